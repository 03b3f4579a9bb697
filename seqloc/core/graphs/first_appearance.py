"""The mark of a numbering that software made, by numbering vertices as it met them in a list.

Such an order is local in any graph. In it every vertex k has a neighbour below k, or is joined to
k + 1. Having no exception to that is no proof: a dense band has none either.
"""

from enum import Enum, auto

import numpy as np

from seqloc.core.graphs.graph import Graph, Origin
from seqloc.core.graphs.order import Order
from seqloc.core.graphs.threads import chunks

COMPATIBLE = (
    "The numbering is compatible with first appearance in an edge list, which makes any graph "
    "look local. Give an order from outside the edges."
)
_NEARLY_ALL = 0.9
_OWN_NUMBERINGS = {
    Origin.FIRST_APPEARANCE,
    Origin.INTEGER_IDS,
    Origin.MATRIX_ROWS,
    Origin.NODE_INSERTION,
    Origin.VERTEX_LIST,
    Origin.VERTEX_NUMBERS,
}


class Numbering(Enum):
    INDEPENDENT = auto()  # of the edges, as far as can be seen
    COMPATIBLE = auto()  # with first appearance
    FIRST_APPEARANCE = auto()


def count_exceptions(graph: Graph) -> int:
    is_introduced = np.zeros(graph.n, dtype=bool)
    for part in chunks(graph.m):
        u, v = graph.edges[part].T
        later = np.maximum(u, v)
        is_introduced[later] = True
        is_introduced[later[np.abs(u - v) == 1] - 1] = True
    return graph.n - int(is_introduced.sum())


def is_own_numbering(order: Order) -> bool:
    """Whether the order is just how the data number their vertices."""
    return order.origin in _OWN_NUMBERINGS


def numbering_of(graph: Graph, order: Order) -> Numbering:
    if order.origin == Origin.FIRST_APPEARANCE:
        return Numbering.FIRST_APPEARANCE
    if is_own_numbering(order) and count_exceptions(graph) == 0 and not _is_sorted_grid(graph):
        return Numbering.COMPATIBLE
    return Numbering.INDEPENDENT


def _is_sorted_grid(graph: Graph) -> bool:
    """A sorted list that joins nearly each vertex to the next, as in Hi-C, shows nothing."""
    u, v = graph.edges.T
    if len(np.unique(np.minimum(u, v)[np.abs(u - v) == 1])) < _NEARLY_ALL * (graph.n - 1):
        return False
    return graph.arcs is None or any((end[1:] >= end[:-1]).all() for end in graph.arcs.ends.T)


def order_of_shuffled_rows(graph: Graph, rng: np.random.Generator) -> Order:
    """First appearance in a list of the edges in random sequence and direction."""
    ends = rng.permuted(rng.permutation(graph.edges), axis=1).ravel()
    first_seen = len(ends) + rng.permutation(graph.n)  # isolated vertices come last
    np.minimum.at(first_seen, ends, np.arange(len(ends)))
    return Order(vertex_at=first_seen.argsort(), vertex_labels=graph.labels)
