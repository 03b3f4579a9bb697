"""Test an order that is given."""

from typing import Unpack

from seqloc.api.arguments import Options, OrderLike, in_sequence, measure
from seqloc.api.running import order_caveats, refuse_if_left_out, run_alone, with_context
from seqloc.core.graphs.positions import break_ties
from seqloc.core.inference.given.swaps import degree_experiment
from seqloc.core.inference.monte_carlo.draws import Seed
from seqloc.core.inference.paper.normal_tests import envelope_result, er_result
from seqloc.core.inference.paper.random_order import random_order_experiment
from seqloc.core.inference.results import DistanceResult, EnvelopeResult, MonteCarloResult
from seqloc.core.measures.affinity import Affinity
from seqloc.core.measures.measurement import Measurement
from seqloc.intake.objects import GraphLike

_UNCALIBRATED = (
    "After an optimised ordering this test rejects far too often. "
    "Use calibrated_orgm_test for a p value that allows for the ordering."
)


def er_test(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    exact: bool = False,
    affinity: Affinity = "distance",
    alternative: str = "two-sided",
    **options: Unpack[Options],
) -> DistanceResult:
    r"""Is a given order more local than in an Erdős–Rényi graph with the same N and M?

    It needs no resamples, but hubs can fool it. `degree_test` allows for them.

    Parameters
    ----------
    graph, order
        As in `analyse`.
    exact : bool
        Use the variance of uniform simple graphs, or of multigraphs if the graph is one. The
        paper's test treats the edges as independent, which is too cautious on dense graphs.
    affinity
        As in `locality`.
    alternative
        As in `degree_test`.
    **options
        As in `analyse`: distance, circular, period, within, weighted, weight, nodes, node_id,
        order_attribute, directed, two_mode, drop_unplaced, decimal. Weights, groups and two modes
        are refused.

    Returns
    -------
    DistanceResult
        The standard score of H, and its p value from the normal distribution.

    Notes
    -----
    With the defaults, the statistic is

    .. math:: z_1 = \sqrt{\frac{2M(N + 1)}{N - 2}} (H_1 - 1)

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, equations 7–9.

    Examples
    --------
    >>> import seqloc
    >>> round(seqloc.er_test([(0, 1), (0, 2), (1, 2), (2, 3)]).statistic, 3)
    -1.118
    """
    measured = measure(graph, order, affinity, **options)
    refuse_if_left_out("er", measured.graph, measured.positions)
    return with_context(
        er_result(measured, exact, alternative), measured.graph, measured.order, _caveats(measured)
    )


def random_order_test(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    affinity: Affinity = "distance",
    alternative: str = "two-sided",
    n_resamples: int = 999,
    rng: Seed = None,
    workers: int = 1,
    progress: bool = True,
    **options: Unpack[Options],
) -> MonteCarloResult:
    """Is a given order more local than random orders of the same graph?

    Hubs in the middle of the order are enough to make it reject. `analyse` allows for them.

    Parameters
    ----------
    graph, order, n_resamples, rng, workers, progress
        As in `analyse`.
    affinity
        As in `locality`.
    alternative
        As in `degree_test`.
    **options
        As in `analyse`: distance, circular, period, within, weighted, weight, nodes, node_id,
        order_attribute, directed, two_mode, drop_unplaced, decimal. Two modes are refused.

    Returns
    -------
    MonteCarloResult
        The statistic is the `z_factor`, or H where edges join two groups of `within`.

    Notes
    -----
    If b of B random orders are at least as local as the given one, the one-sided p value is

    .. math:: p = (b + 1) / (B + 1)

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, section IV.

    Examples
    --------
    >>> import seqloc
    >>> seqloc.random_order_test([(i, i + 1) for i in range(20)], rng=0).pvalue
    0.002
    """
    measured = in_sequence(measure(graph, order, affinity, warn=False, **options))
    refuse_if_left_out("random_order", measured.graph, measured.positions)
    experiment = random_order_experiment(measured)
    result = run_alone(experiment, alternative, n_resamples, rng, workers, progress)
    return with_context(result, measured.graph, measured.order, _caveats(measured))


def degree_test(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    affinity: Affinity = "distance",
    swaps_per_edge: int | None = None,
    alternative: str = "two-sided",
    n_resamples: int = 999,
    rng: Seed = None,
    workers: int = 1,
    progress: bool = True,
    **options: Unpack[Options],
) -> MonteCarloResult:
    """Is a given order more local than its vertices' degrees explain?

    H is ranked among that of simple graphs in which every vertex keeps its place and its degree.
    Direction is ignored, so for a directed graph use `analyse`.

    Parameters
    ----------
    graph, order, n_resamples, rng, workers, progress
        As in `analyse`.
    affinity
        As in `locality`.
    swaps_per_edge : int, optional
        The swaps tried between two resamples, for each edge. By default 1, with more on small
        graphs and fewer on large. Too few cost power, but the p value stays exact.
    alternative : {"two-sided", "less", "greater"}
        "less" asks whether edges are shorter than under the null, and "greater" whether they are
        longer. "two-sided" doubles the smaller of those p values.
    **options
        As in `analyse`: distance, circular, period, within, weighted, weight, nodes, node_id,
        order_attribute, directed, two_mode, drop_unplaced, decimal. Weights and two modes are
        refused.

    Returns
    -------
    MonteCarloResult
        The statistic is H, as `locality` gives it.

    Notes
    -----
    The resamples are states of one chain of edge swaps, in which the data take a random place. If
    b of the B states are at least as local as the data, the one-sided p value is

    .. math:: p = (b + 1) / (B + 1)

    References
    ----------
    J. Besag and P. Clifford (1989), Generalized Monte Carlo significance tests, Biometrika 76,
    633–642.

    Examples
    --------
    >>> import seqloc
    >>> seqloc.degree_test([(i, i + 1) for i in range(20)], n_resamples=99, rng=0).pvalue
    0.02
    """
    measured = in_sequence(measure(graph, order, affinity, warn=False, **options))
    refuse_if_left_out("degree", measured.graph, measured.positions)
    experiment = degree_experiment(measured, swaps_per_edge)
    result = run_alone(experiment, alternative, n_resamples, rng, workers, progress)
    return with_context(result, measured.graph, measured.order, _caveats(measured))


def orgm_test(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    bandwidth: int | None = None,
    affinity: Affinity = "distance",
    alternative: str = "two-sided",
    confidence_level: float = 0.95,
    rng: Seed = 0,
    **options: Unpack[Options],
) -> EnvelopeResult:
    r"""Are the edges inside the band uniform, as in the ORGM? The paper's in-envelope test.

    For an order that was computed from the edges it rejects far too often. Use
    `calibrated_orgm_test` there.

    Parameters
    ----------
    graph, order
        As in `analyse`.
    bandwidth, rng
        As in `fit_orgm`.
    affinity
        As in `locality`.
    alternative
        As in `degree_test`.
    confidence_level : float
        The chance, under the ORGM, that `h` lies in the result's `interval`.
    **options
        As in `analyse`: distance, circular, period, within, weighted, weight, nodes, node_id,
        order_attribute, directed, two_mode, drop_unplaced, decimal. Weights, groups, two modes,
        values and circles are refused.

    Returns
    -------
    EnvelopeResult
        The band, and the p value from the normal distribution.

    Notes
    -----
    With h the H of the edges inside the band, and its exact moments under the ORGM,

    .. math:: z = (h - \mathrm{E} h) / \sqrt{\mathrm{Var} h}

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, section III and equations F3–F5.

    Examples
    --------
    >>> import seqloc
    >>> result = seqloc.orgm_test([(0, 1), (1, 2), (2, 3), (3, 4), (0, 2), (0, 4)], bandwidth=2)
    >>> result.m_in, round(result.h, 2), round(result.mean, 2)
    (5, 0.6, 0.71)
    """
    measured = measure(graph, order, **options)
    refuse_if_left_out("orgm", measured.graph, measured.positions)
    graph, order = measured.graph, break_ties(measured.order, rng)
    result = envelope_result(graph, order, bandwidth, affinity, alternative, confidence_level)
    return with_context(result, graph, order, [_UNCALIBRATED] if order.optimised else [])


def _caveats(measured: Measurement) -> list[str]:
    notes = order_caveats(measured)
    if measured.order.optimised:
        notes.append(
            "This order was computed from the edges, which alone makes a graph look local. "
            "Use reordered_test instead."
        )
    return notes
