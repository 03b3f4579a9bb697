"""The directed view of a graph, for the tests that use direction."""

from dataclasses import replace
from enum import StrEnum

import numpy as np

from seqloc.core.graphs.graph import Arcs, Graph, IntArray, edge_array


class Direction(StrEnum):
    """Whether the edges are taken to have a direction, and on what ground."""

    NONE = "none"
    DECLARED = "declared"
    ASSUMED = "assumed"  # a bare list, in which far more rows point one way than the other
    NOT_SHOWN = "not shown"  # a bare list with no such sign
    IN_DOUBT = "in doubt"  # the rows point one way, but they also just follow the ids

    @property
    def is_used(self) -> bool:
        return self in (Direction.DECLARED, Direction.ASSUMED)


class Digraph(Graph):
    """A graph whose `edges` are distinct arcs, each from its first vertex to its second."""

    edges_are_arcs = True


def directed_view(graph: Graph) -> Digraph:
    """Each listed arc once, without loops. A repeated arc has the sum of its weights."""
    from scipy.sparse import coo_array

    assert graph.arcs is not None
    (sources, targets), weights = graph.arcs.ends.T, graph.arcs.weights
    is_weighted = graph.weights is not None and weights is not None
    values = (sources != targets) * (weights if is_weighted else 1.0)
    matrix = coo_array((values, (sources, targets)), shape=(graph.n, graph.n)).tocsr()
    matrix.eliminate_zeros()
    arcs = matrix.tocoo()
    return Digraph(
        graph.n,
        edge_array(arcs.row, arcs.col),
        graph.labels,
        weights=arcs.data if is_weighted else None,
        order_origin=graph.order_origin,
        multigraph=False,
        directed=True,
        kind_of=graph.kind_of,
        facts=graph.facts,
    )


def counted(graph: Graph, as_arcs: bool) -> Graph:
    """A multigraph with each edge or arc once, weighted by how often it is there."""
    assert graph.arcs is not None or not as_arcs
    ends = graph.arcs.ends if as_arcs and graph.arcs else np.sort(graph.edges, axis=1)
    rows = replace(graph, weights=np.ones(graph.m), arcs=Arcs(ends, np.ones(len(ends))))
    view = directed_view(rows)
    return view if as_arcs else replace(rows, edges=view.edges, weights=view.weights, arcs=None)


def mutual_arcs(n: int, arcs: IntArray) -> tuple[IntArray, IntArray]:
    """For each pair that is joined both ways, the numbers of its two arcs, which are distinct.

    >>> mutual_arcs(3, np.array([(0, 1), (1, 2), (1, 0)]))
    (array([0]), array([2]))
    """
    sources, targets = arcs.T
    pairs = np.sort(np.minimum(sources, targets) * n + np.maximum(sources, targets))
    low, high = np.divmod(pairs[1:][pairs[1:] == pairs[:-1]], n)
    keys = sources * n + targets
    sorter = keys.argsort(kind="stable")  # quick, since arcs mostly come sorted
    there, back = sorter[keys.searchsorted([low * n + high, high * n + low], sorter=sorter)]
    return there, back
