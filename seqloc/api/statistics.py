"""Measure how local an order is, without testing it."""

from typing import Any, Unpack

import numpy as np

from seqloc.api.arguments import Options, OrderLike, measure, ordered
from seqloc.core.graphs.positions import TIES_BROKEN, break_ties, has_ties
from seqloc.core.inference.monte_carlo.draws import Seed
from seqloc.core.inference.paper.exact_distributions import NullDistribution, over_orders
from seqloc.core.measures.affinity import Affinity
from seqloc.core.measures.neighbours import neighbour_distances
from seqloc.core.models.orgm import ORGM, fit_band
from seqloc.errors import SeqlocError, warn_of
from seqloc.intake.objects import GraphLike


def locality(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    affinity: Affinity = "distance",
    **options: Unpack[Options],
) -> float:
    r"""How local is the order? H is 1 on average in a random order, and below 1 in a local one.

    Parameters
    ----------
    graph, order
        As in `analyse`.
    affinity : str or callable
        The cost J(d) of a distance d: "distance" for d itself, which gives H1; "squared";
        "logarithmic" for -log(1 - d/N), which gives H_G; a `step`; or your own function.
    **options
        As in `analyse`: distance, circular, period, within, weighted, weight, nodes, node_id,
        order_attribute, directed, two_mode, drop_unplaced, decimal.

    Returns
    -------
    float
        The edges' mean cost over that of all pairs of vertices.

    Notes
    -----
    With N vertices at the places :math:`\pi_i` and M edges, the default is

    .. math:: H_1 = \frac{3}{M(N + 1)} \sum_{(i, j) \in E} |\pi_i - \pi_j|

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, equations 1–3.

    Examples
    --------
    >>> import seqloc
    >>> seqloc.locality([(0, 1), (1, 2), (2, 3), (3, 4)])
    0.5
    >>> seqloc.locality([("a", "b"), ("b", "c")], {"a": 0, "b": 1, "c": 9}, distance="value")
    0.75
    """
    return measure(graph, order, affinity, **options).h


def random_order_variance(
    graph: GraphLike, *, affinity: Affinity = "distance", **options: Unpack[Options]
) -> float:
    r"""How much does z vary over all the orders of this graph?

    Parameters
    ----------
    graph
        As in `analyse`.
    affinity
        As in `locality`.
    **options
        As in `analyse`: distance, circular, period, within, weighted, weight, nodes, node_id,
        order_attribute, directed, two_mode, drop_unplaced, decimal. Weights and groups are refused.

    Returns
    -------
    float
        The exact variance, parallel edges included.

    Notes
    -----
    With z the statistic of `er_test`, whose mean over the orders :math:`\pi` is 0,

    .. math:: \mathrm{Var}_\pi z = \frac{1}{N!} \sum_\pi z(\pi)^2

    It is computed from the degrees, without listing the orders.

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, equations 18 and 19.

    Examples
    --------
    >>> import seqloc
    >>> round(seqloc.random_order_variance([(0, 1), (0, 2), (1, 2), (2, 3)]), 6)
    0.4
    """
    measured = measure(graph, None, affinity, warn=False, **options)
    if measured.graph.weights is not None or measured.positions.group_of is not None:
        raise SeqlocError("z_J does not apply to weights or groups. Use z_factor, which does.")
    unit = measured.in_random_graphs().variance
    return measured.in_random_orders.variance / unit if unit else 0.0


def z_factor(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    affinity: Affinity = "distance",
    **options: Unpack[Options],
) -> float:
    r"""How far is the order from a random one, in standard deviations?

    Parameters
    ----------
    graph, order
        As in `analyse`.
    affinity
        As in `locality`.
    **options
        As in `analyse`: distance, circular, period, within, weighted, weight, nodes, node_id,
        order_attribute, directed, two_mode, drop_unplaced, decimal. Edges between two groups are
        refused.

    Returns
    -------
    float
        The z1 factor. It is negative for a local order, and 0 if all orders give the same value.

    Notes
    -----
    With the exact mean and variance of H over all orders :math:`\pi`, it is

    .. math:: (H - \mathrm{E}_\pi H) / \sqrt{\mathrm{Var}_\pi H}

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, equations 18 and 19.

    Examples
    --------
    >>> import seqloc
    >>> round(seqloc.z_factor([(0, 1), (0, 2), (1, 2), (2, 3)]), 3)
    -1.768
    """
    return measure(graph, order, affinity, **options).z_factor


def vertex_locality(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    summary: str = "median",
    **options: Unpack[Options],
) -> dict[Any, float]:
    r"""How far is each vertex from its neighbours?

    Parameters
    ----------
    graph, order
        As in `analyse`.
    summary : {"median", "max"}
        What to take of a vertex's distances. The median is weighted if the edges are.
    **options
        As in `analyse`: distance, circular, period, within, weighted, weight, nodes, node_id,
        order_attribute, directed, two_mode, drop_unplaced, decimal.

    Returns
    -------
    dict
        The distance for each label, first to last. An isolated vertex has NaN.

    Notes
    -----
    .. math:: h_i = \mathrm{median} \{ d_{ij} : A_{ij} > 0 \}

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, figure 1.

    Examples
    --------
    >>> import seqloc
    >>> seqloc.vertex_locality([(0, 1), (0, 3), (1, 2)], summary="max")
    {0: 3.0, 1: 1.0, 2: 1.0, 3: 3.0}
    """
    measured = measure(graph, order, **options)
    values = neighbour_distances(measured, summary)[measured.order.vertex_at]
    return dict(zip(measured.order, values.tolist(), strict=True))


def fit_orgm(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    bandwidth: int | None = None,
    rng: int | np.random.Generator | None = 0,
) -> ORGM:
    r"""Which band about the diagonal best explains the ordered matrix?

    Parameters
    ----------
    graph, order
        As in `analyse`.
    bandwidth : int, optional
        Fix the bandwidth, and only count the edges inside and outside.
    rng : int, numpy.random.Generator or None
        The seed by which ties in the order are broken, with a warning.

    Returns
    -------
    ORGM
        The banded model of greatest likelihood.

    Notes
    -----
    A band of width r has :math:`\Omega_{in}` cells, which hold :math:`M_{in}` of the edges. The fit
    is the least r from 1 to N - 1 that minimises the number of such graphs,

    .. math:: \binom{\Omega_{in}}{M_{in}} \binom{\Omega_{out}}{M_{out}}

    with multiset coefficients for a multigraph.

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, equations G1 and H7.

    Examples
    --------
    >>> import seqloc
    >>> seqloc.fit_orgm([(0, 1), (1, 2), (2, 3), (3, 4), (0, 2), (1, 3), (2, 4)]).bandwidth
    2
    """
    graph, order = ordered(graph, order)
    if has_ties(order):
        warn_of([TIES_BROKEN])
    return fit_band(graph, break_ties(order, rng), bandwidth)


def permutation_distribution(
    graph: GraphLike,
    *,
    affinity: Affinity = "distance",
    n_resamples: int | None = None,
    rng: Seed = None,
) -> NullDistribution:
    r"""Which values does H take over all the orders of this graph?

    Parameters
    ----------
    graph, rng
        As in `analyse`.
    affinity
        As in `locality`.
    n_resamples : int, optional
        Sample this many orders. Without it all are listed, for at most 9 vertices.

    Returns
    -------
    NullDistribution
        The values and their probabilities.

    Notes
    -----
    .. math:: P(h) = | \{ \pi : H(\pi) = h \} | / N!

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, equations 20 and 21.

    Examples
    --------
    >>> import seqloc
    >>> seqloc.permutation_distribution([(0, 1), (1, 2)]).probabilities.round(3).tolist()
    [0.333, 0.667]
    """
    return over_orders(measure(graph, None, affinity, warn=False), n_resamples, rng)
