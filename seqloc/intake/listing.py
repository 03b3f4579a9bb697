"""Whether the rows of a bare edge list show a direction."""

import numpy as np

from seqloc.core.graphs.direction import Direction, directed_view
from seqloc.core.graphs.first_appearance import is_own_numbering
from seqloc.core.graphs.graph import Graph, Origin
from seqloc.core.graphs.positions import Positions

_FAR_FROM_FAIR = 0.001  # the chance that a fair coin gives a split as uneven


def direction_of(graph: Graph, positions: Positions) -> Direction:
    """What was declared; or else what the rows show in the tested order."""
    order = positions.order
    if graph.arcs is None or graph.directed is False:
        return Direction.NONE
    if graph.directed:
        return Direction.DECLARED
    if order.optimised or order.origin == Origin.FIRST_APPEARANCE or positions.is_circular:
        return Direction.NOT_SHOWN  # such an order has no forward and backward of its own
    if graph.facts.rows_follow_ids and is_own_numbering(order):
        return Direction.NOT_SHOWN
    if not _point_one_way(graph, positions):
        return Direction.NOT_SHOWN
    return Direction.IN_DOUBT if graph.facts.rows_follow_ids else Direction.ASSUMED


def _point_one_way(graph: Graph, positions: Positions) -> bool:
    """A sign test in which each pair counts once: for the way that it is listed, or weighs more."""
    from scipy.special import bdtr

    arcs = directed_view(graph)
    sources, targets = arcs.edges.T
    way = np.sign(positions.x[targets] - positions.x[sources])
    weights = np.ones(arcs.m) if arcs.weights is None else arcs.weights
    pairs = np.minimum(sources, targets) * graph.n + np.maximum(sources, targets)
    pair_of = np.unique(pairs, return_inverse=True)[1]
    lean = np.bincount(pair_of, way * weights) / np.bincount(pair_of, weights)
    forward, backward = int((lean > 1e-9).sum()), int((lean < -1e-9).sum())
    return bool(2 * bdtr(min(forward, backward), forward + backward, 0.5) < _FAR_FROM_FAIR)
