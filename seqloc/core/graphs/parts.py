"""The part of a graph that a test can use."""

from dataclasses import replace

import numpy as np

from seqloc.core.graphs.graph import Graph, noting_dropped, take_vertices, with_notes
from seqloc.core.graphs.pairs import sorted_edges
from seqloc.errors import SeqlocError, counted


def require_testable(graph: Graph, what: str = "The graph") -> None:
    if graph.n == 0:
        raise SeqlocError(f"{what} is empty. A test needs three vertices and an edge.")
    if graph.n < 3:
        vertices = counted(graph.n, "vertex", "vertices")
        raise SeqlocError(f"{what} has only {vertices}. A test needs at least three.")
    if graph.m == 0:
        raise SeqlocError(f"{what} has no edges, self-loops aside. A test needs at least one.")


def keep_largest_component(graph: Graph) -> Graph:
    """The largest component, its vertices in their original relative order."""
    if not graph.component_of.any():
        return graph
    part = take_vertices(graph, np.flatnonzero(graph.component_of == 0))
    return with_notes(
        noting_dropped(part, graph),
        f"Kept the largest component: dropped {counted(graph.n - part.n, 'vertex', 'vertices')} "
        f"and {counted(graph.m - part.m, 'edge')}.",
    )


def simplified(graph: Graph) -> Graph:
    """With parallel edges merged, since swaps are uniform only among simple graphs."""
    if not graph.multigraph:
        return graph
    return replace(graph, edges=sorted_edges(graph, merge=True), multigraph=False)
