"""Make a graph fit for the tests, and report what that changed."""

import hashlib
from dataclasses import replace

import numpy as np

from seqloc.errors import SeqlocError, counted
from seqloc.graphs.conversion import GraphLike, convert
from seqloc.graphs.graph import FloatArray, Graph, edge_array, take_vertices, with_notes
from seqloc.graphs.pairs import pair_keys, sorted_edges

_MERGED = "Merged "


def prepare(
    graph: GraphLike, *, multigraph: bool = False, largest_component: bool = False
) -> Graph:
    """An undirected graph without self-loops; its `notes` say what changed.

    `graph` may be a networkx or igraph graph, a SciPy or NumPy matrix, an edge list or a
    DataFrame. Parallel edges and reciprocal arcs are merged unless `multigraph` is true.
    Every function that takes a graph calls this with the defaults, unless you already have.

    >>> prepare([(1, 2), (2, 1), (2, 3), (3, 3)]).notes
    ('Dropped 1 self-loop.', 'Merged 1 parallel or reciprocal edge.')
    """
    graph = convert(graph, multigraph=multigraph)
    if multigraph and any(note.startswith(_MERGED) for note in graph.notes):
        raise SeqlocError(
            "This graph's parallel edges are already merged. Pass multigraph=True when you "
            "first read or prepare it."
        )
    return prepare_rows(graph, multigraph, largest_component)


def prepare_rows(
    rows: Graph, multigraph: bool = False, largest_component: bool = False, overwrite: bool = False
) -> Graph:
    """`prepare` for a Graph. Overwriting its edges spares a copy of them."""
    graph = _tidy_edges(rows, multigraph, overwrite)
    require_testable(graph)
    if largest_component:
        graph = keep_largest_component(graph)
        require_testable(graph, "The largest component")
    return graph


def as_graph(graph: GraphLike) -> Graph:
    """The graph itself if it has been prepared; otherwise its default preparation."""
    if isinstance(graph, Graph) and graph.multigraph is not None:
        require_testable(graph)
        return graph
    return prepare(graph)


def require_testable(graph: Graph, what: str = "The graph") -> None:
    if graph.n == 0:
        raise SeqlocError(f"{what} is empty. A test needs three vertices and an edge.")
    if graph.n < 3:
        vertices = counted(graph.n, "vertex", "vertices")
        raise SeqlocError(f"{what} has only {vertices}. A test needs at least three.")
    if graph.m == 0:
        raise SeqlocError(f"{what} has no edges, self-loops aside. A test needs at least one.")


def _tidy_edges(graph: Graph, multigraph: bool, overwrite: bool) -> Graph:
    notes = []
    loops = np.flatnonzero(graph.edges[:, 0] == graph.edges[:, 1])
    if len(loops):
        notes.append(f"Dropped {counted(len(loops), 'self-loop')}.")
    if graph.weights is not None:
        return _add_weights(with_notes(graph, *notes), graph.weights)
    edges = sorted_edges(graph, merge=not multigraph, drop=loops, overwrite=overwrite)
    repeats = graph.m - len(loops) - len(edges)
    if multigraph:
        repeats = int((edges[1:] == edges[:-1]).all(axis=1).sum())
    if repeats:
        what = counted(repeats, "parallel or reciprocal edge")
        notes.append(f"Kept {what}." if multigraph else f"{_MERGED}{what}.")
    return replace(graph, edges=edges, multigraph=multigraph, notes=(*graph.notes, *notes))


def _add_weights(graph: Graph, weights: FloatArray) -> Graph:
    """Each pair once, with the sum of its weights. Weight 0 is no edge."""
    u, v = graph.edges.T
    kept = (u != v) & (weights > 0)
    keys = (np.minimum(u, v) * graph.n + np.maximum(u, v))[kept]
    pairs, pair_of = np.unique(keys, return_inverse=True)
    notes = []
    if zeros := int(((u != v) & ~kept).sum()):
        notes.append(f"Dropped {counted(zeros, 'edge')} of weight 0.")
    if repeats := len(keys) - len(pairs):
        what = counted(repeats, "parallel or reciprocal edge")
        notes.append(f"{_MERGED}{what}, adding the weights.")
    return replace(
        with_notes(graph, *notes),
        edges=edge_array(*np.divmod(pairs, graph.n)),
        weights=np.bincount(pair_of, weights[kept], len(pairs)).astype(float),
        multigraph=False,
    )


def keep_largest_component(graph: Graph) -> Graph:
    """The largest component, its vertices in their original relative order."""
    if not graph.component_of.any():
        return graph
    part = take_vertices(graph, np.flatnonzero(graph.component_of == 0))
    return with_notes(
        part,
        f"Kept the largest component: dropped {counted(graph.n - part.n, 'vertex', 'vertices')} "
        f"and {counted(graph.m - part.m, 'edge')}.",
    )


def fingerprint(graph: Graph) -> str:
    """A digest of the vertex count and the edges, whatever their sequence and direction."""
    content = np.append(graph.n, pair_keys(graph)).astype("<i8")
    return hashlib.sha256(content.tobytes()).hexdigest()[:16]
