"""Make a graph fit for the tests, and report what that changed."""

import hashlib
from dataclasses import dataclass, replace

import numpy as np

from seqloc.errors import SeqlocError, a_few, counted
from seqloc.graphs.attributes import LEFT_OUT, Groups, order_by_attribute, without_incomplete
from seqloc.graphs.conversion import GraphLike, convert
from seqloc.graphs.graph import FloatArray, Graph, edge_array, take_vertices, with_notes
from seqloc.graphs.node_table import TABLE_ROWS, as_node_table, in_default_order, join
from seqloc.graphs.order import Order
from seqloc.graphs.pairs import pair_keys, sorted_edges

_MERGED = "Merged "
_KEPT_LARGEST = "Kept the largest component"
_NO_ATTRIBUTE = "No 'order_attribute' was named"


@dataclass(frozen=True, kw_only=True)
class VertexOptions:
    """What is known of the vertices, and which of it to use. See `prepare`."""

    nodes: object = None
    node_id: str | int | None = None
    order_attribute: str | None = None
    within: Groups | None = None
    date_format: str | None = None

    @property
    def attributes(self) -> list[str]:
        """Those that were asked for by name."""
        asked = self.order_attribute, self.within
        return [str(name) for name in asked if isinstance(name, str | int)]


def prepare(
    graph: GraphLike,
    *,
    multigraph: bool = False,
    largest_component: bool = False,
    weighted: bool = False,
    weight: str | int | None = None,
    nodes: object = None,
    node_id: str | int | None = None,
    order_attribute: str | None = None,
    within: Groups | None = None,
    date_format: str | None = None,
) -> Graph:
    """An undirected graph without self-loops; its `notes` say what changed.

    `graph` may be a networkx or igraph graph, a SciPy or NumPy matrix, an edge list or a
    DataFrame. Parallel edges and reciprocal arcs are merged unless `multigraph` is true.
    `weighted` keeps the weights, and `weight` says which. Every function that takes a graph
    calls this with the defaults, unless you already have.

    `nodes` is a DataFrame with a row for each vertex, whose columns become attributes. Its ids
    are found by matching, or in the column `node_id`. `order_attribute` sorts the vertices by an
    attribute, and `within` names their groups. A vertex without a row, value or group is dropped.
    These four add to an earlier preparation: a multigraph stays one.

    >>> prepare([(1, 2), (2, 1), (2, 3), (3, 3)]).notes
    ('Dropped 1 self-loop.', 'Merged 1 parallel or reciprocal edge.')
    """
    if isinstance(graph, Graph) and any(o is not None for o in (nodes, order_attribute, within)):
        multigraph = multigraph or bool(graph.multigraph)
    graph = convert(graph, multigraph=multigraph, weighted=weighted, weight=weight)
    if multigraph and graph.weights is None and any(n.startswith(_MERGED) for n in graph.notes):
        raise SeqlocError(
            "This graph's parallel edges are already merged. Pass multigraph=True when you "
            "first read or prepare it."
        )
    vertices = VertexOptions(
        nodes=nodes,
        node_id=node_id,
        order_attribute=order_attribute,
        within=within,
        date_format=date_format,
    )
    return prepare_vertices(prepare_rows(graph, multigraph), vertices, largest_component)


def prepare_rows(
    rows: Graph, multigraph: bool = False, largest_component: bool = False, overwrite: bool = False
) -> Graph:
    """Prepare a Graph's edges. Overwriting them spares a copy."""
    return _testable_part(_tidy_edges(rows, multigraph, overwrite), largest_component)


def prepare_vertices(graph: Graph, options: VertexOptions, largest_component: bool) -> Graph:
    """Join the node table, drop what cannot be used, and sort what is left."""
    earlier, rowless = graph.notes, None
    if options.nodes is not None:
        table, n = as_node_table(options.nodes), graph.n
        # Vertices that were dropped with their edges must not return as isolated ones.
        grow = not any(note.startswith((LEFT_OUT, _KEPT_LARGEST)) for note in earlier)
        graph, row_of = join(graph, table, options.node_id, options.attributes, grow=grow)
        graph, rowless = in_default_order(graph, row_of, graph.n - n)
        if options.order_attribute is None and graph.sort_key is None:
            graph = with_notes(graph, _default_order_note(graph, list(table.columns)))
    elif options.node_id is not None:
        raise SeqlocError("'node_id' names a column of the node table. Give that with 'nodes'.")
    graph = without_incomplete(graph, rowless, options.order_attribute, options.within)
    graph = _testable_part(graph, largest_component)
    if options.order_attribute is not None:
        order = order_by_attribute(graph, options.order_attribute, options.date_format)
        graph = renumbered(graph, order)
    elif options.nodes is not None:
        graph = _with_sorted_edges(graph)
    notes = tuple(dict.fromkeys(graph.notes))
    return graph if notes == graph.notes else replace(graph, notes=notes)


def _default_order_note(graph: Graph, columns: list[str]) -> str:
    other = "" if graph.order_origin == TABLE_ROWS else f", not from {TABLE_ROWS}"
    return (
        f"{_NO_ATTRIBUTE}, so the given order is from {graph.order_origin}{other}. "
        f"The table's columns are {a_few(columns, 8)}."
    )


def renumbered(graph: Graph, order: Order) -> Graph:
    """The graph with `order` as its given order."""
    notes = [note for note in graph.notes if not note.startswith(_NO_ATTRIBUTE)]
    graph = replace(
        graph, sort_key=order.sort_key, order_origin=order.origin, notes=(*notes, *order.notes)
    )
    return _with_sorted_edges(take_vertices(graph, order.vertex_at))


def _with_sorted_edges(graph: Graph) -> Graph:
    return replace(_tidy_edges(graph, bool(graph.multigraph), False), notes=graph.notes)


def _testable_part(graph: Graph, largest_component: bool) -> Graph:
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
    if repeats and not (multigraph and graph.multigraph):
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
        f"{_KEPT_LARGEST}: dropped {counted(graph.n - part.n, 'vertex', 'vertices')} "
        f"and {counted(graph.m - part.m, 'edge')}.",
    )


def fingerprint(graph: Graph) -> str:
    """A digest of the vertex count and the edges, whatever their sequence and direction."""
    content = np.append(graph.n, pair_keys(graph)).astype("<i8")
    return hashlib.sha256(content.tobytes()).hexdigest()[:16]
