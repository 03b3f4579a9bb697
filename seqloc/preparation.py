"""Make a graph fit for the tests, and report what that changed."""

import hashlib
from dataclasses import replace
from typing import Any

import numpy as np

from seqloc.convert import convert
from seqloc.errors import SeqlocError, counted
from seqloc.graph import (
    Graph,
    pair_keys,
    sorted_edges,
    take_vertices,
    with_notes,
)

_MERGED = "Merged "


def prepare(graph: Any, *, multigraph: bool = False, largest_component: bool = False) -> Graph:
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
    graph = _tidy_edges(graph, multigraph)
    require_testable(graph)
    if largest_component:
        graph = keep_largest_component(graph)
        require_testable(graph, "The largest component")
    return graph


def as_graph(graph: Any) -> Graph:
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


def _tidy_edges(graph: Graph, multigraph: bool) -> Graph:
    notes = []
    loops = graph.edges[:, 0] == graph.edges[:, 1]
    if loops.any():
        notes.append(f"Dropped {counted(int(loops.sum()), 'self-loop')}.")
        graph = replace(graph, edges=graph.edges.T.compress(~loops, axis=1).T)
    edges = sorted_edges(graph, merge=True)
    if repeats := graph.m - len(edges):
        what = counted(repeats, "parallel or reciprocal edge")
        notes.append(f"Kept {what}." if multigraph else f"{_MERGED}{what}.")
        edges = sorted_edges(graph, merge=False) if multigraph else edges
    return replace(graph, edges=edges, multigraph=multigraph, notes=(*graph.notes, *notes))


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
