"""Locality statistics of a graph in an order."""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from seqloc.errors import require_choice
from seqloc.graphs.conversion import GraphLike
from seqloc.graphs.graph import FloatArray, Graph, IntArray
from seqloc.graphs.order import Order
from seqloc.graphs.preparation import as_graph
from seqloc.graphs.threads import chunks, on_threads
from seqloc.measures.affinity import Affinity, affinity_table
from seqloc.measures.moments import er_moments, random_order_moments
from seqloc.orderings.methods import OrderLike, ordered

# Each living graph's last positions and counts: several tests of one order are the usual case.
_LAST_COUNTS: WeakKeyDictionary[Graph, tuple[IntArray, IntArray]] = WeakKeyDictionary()


def length_counts(graph: Graph, order: Order) -> IntArray:
    """How many edges have each length from 0 to n - 1. Every statistic follows from this."""
    if graph in _LAST_COUNTS and np.array_equal(_LAST_COUNTS[graph][0], order.position_of):
        return _LAST_COUNTS[graph][1]
    narrow = np.int32 if graph.m < 2**31 else np.int64  # so that more stays in the cache
    position, tally = order.position_of.astype(narrow), np.zeros(graph.n, dtype=narrow)

    def lengths(part: slice) -> IntArray:
        u, v = graph.edges[part].T
        return np.abs(position.take(u) - position.take(v))

    for some in on_threads(lengths, chunks(graph.m)):
        np.add.at(tally, some.astype(np.int64), narrow(1))
    counts = tally.astype(np.int64)
    _LAST_COUNTS[graph] = order.position_of, counts
    return counts


def affinity_sum(counts: IntArray, table: FloatArray) -> float:
    return float((counts * table).sum())


def measure(graph: Graph, order: Order, affinity: Affinity) -> tuple[float, FloatArray]:
    """The sum of the edges' affinities, and the affinity's table."""
    table = affinity_table(affinity, graph.n)
    return affinity_sum(length_counts(graph, order), table), table


def locality(
    graph: GraphLike, order: OrderLike = None, *, affinity: Affinity = "distance"
) -> float:
    """H_J: the edges' mean affinity over that of all vertex pairs. Below 1 is local.

    The default gives H1 = 3 Σ|π_i - π_j| / (M(N + 1)), and "logarithmic" gives H_G.

    >>> locality([(0, 1), (1, 2), (2, 3), (3, 4)])
    0.5
    """
    graph, order = ordered(graph, order)
    total, table = measure(graph, order, affinity)
    return total / er_moments(table, graph.m).mean


def random_order_variance(graph: GraphLike, *, affinity: Affinity = "distance") -> float:
    """The exact variance of z_J over all orders of the graph, parallel edges included.

    >>> round(random_order_variance([(0, 1), (0, 2), (1, 2), (2, 3)]), 6)
    0.4
    """
    graph = as_graph(graph)
    table = affinity_table(affinity, graph.n)
    unit = er_moments(table, graph.m).variance
    return random_order_moments(graph, table).variance / unit if unit else 0.0


def z_factor(
    graph: GraphLike, order: OrderLike = None, *, affinity: Affinity = "distance"
) -> float:
    """The z1 factor, z1 / sqrt(Var_π z1): how far the order is from a random one.

    It is 0 where every order gives the same value.

    >>> round(z_factor([(0, 1), (0, 2), (1, 2), (2, 3)]), 3)
    -1.768
    """
    graph, order = ordered(graph, order)
    total, table = measure(graph, order, affinity)
    return random_order_moments(graph, table).standardise(total)


def vertex_locality(
    graph: GraphLike, order: OrderLike = None, *, summary: str = "median"
) -> dict[Any, float]:
    """h_i: the "median" or "max" distance from each vertex to its neighbours.

    The keys are the labels, first to last. An isolated vertex has NaN.

    >>> vertex_locality([(0, 1), (0, 3), (1, 2)], summary="max")
    {0: 3.0, 1: 1.0, 2: 1.0, 3: 3.0}
    """
    graph, order = ordered(graph, order)
    return dict(zip(order, neighbour_distances(graph, order, summary).tolist(), strict=True))


def neighbour_distances(graph: Graph, order: Order, summary: str) -> FloatArray:
    """h_i, from the first vertex to the last."""
    require_choice("summary", summary, ("median", "max"))
    neighbours, position = graph.adjacency, order.position_of
    counts = np.diff(neighbours.indptr)
    vertex = np.repeat(np.arange(graph.n), counts)
    distances = np.abs(position[vertex] - position[neighbours.indices])
    distances = np.sort(vertex * graph.n + distances) % graph.n  # ascending within each vertex
    linked = counts > 0
    start, count = neighbours.indptr[:-1][linked], counts[linked]
    low, high = (count - 1, count - 1) if summary == "max" else ((count - 1) // 2, count // 2)
    values = np.full(graph.n, np.nan)
    values[linked] = (distances[start + low] + distances[start + high]) / 2
    return values[order.vertex_at]
