"""The share of pairs that are joined, by their distance, and the range that chance allows."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from seqloc.core.graphs.graph import FloatArray, IntArray
from seqloc.core.inference.case import Case
from seqloc.core.inference.given.one_way import even_choice
from seqloc.core.inference.given.swaps import default_step
from seqloc.core.inference.monte_carlo.draws import generator, simulate
from seqloc.core.inference.monte_carlo.serial import Serial
from seqloc.core.inference.table import TESTS, leading_test
from seqloc.core.measures.measurement import Measurement
from seqloc.core.measures.pair_sums import SortedGroups
from seqloc.core.models.gravity import fit_gravity, observed_margins, split
from seqloc.core.models.rewiring import SWAPS_PER_EDGE
from seqloc.core.models.stretches import Stretches, TooManyGroups, sums_by

_LINEAR_UP_TO = 64  # times the shortest distance; beyond that the bins grow geometrically
_OFF_THE_GRID = 0.9993  # so that rounding cannot put a whole distance on both sides of a bound
_REORDERED_UP_TO = 5_000  # edges or vertices


class Profile(NamedTuple):
    """For each bin of distance, its mean weight for each pair, and the central 95% of a null."""

    distance: FloatArray
    observed: FloatArray
    low: FloatArray
    high: FloatArray
    is_logarithmic: bool
    is_weighted: bool
    unit: str
    legend: str = "95% of random orders"


class _Band(NamedTuple):
    """For each bin: the two ends of its weight's range, and the mean of the null's tallies."""

    low: FloatArray
    high: FloatArray
    tally: FloatArray
    legend: str


def distance_profile(case: Case) -> Profile:
    """The band is that of the leading test, or of random orders where that has none."""
    is_directed = case.direction.is_used and case.method is None
    measured = case.arcs if is_directed else case.measured
    graph = measured.graph
    bounds, pairs, is_logarithmic = _bins(measured)
    band = _leading_band(case, measured, bounds) or _in_random_orders(case, measured, bounds)
    seen = _tally(measured.metric.costs(*graph.edges.T), graph.weights, bounds)
    weights, lengths = seen + band.tally
    shown = weights > 1e-9 * weights.sum()
    return Profile(
        lengths[shown] / weights[shown],
        (seen[0] / pairs)[shown],
        (band.low / pairs)[shown],
        (band.high / pairs)[shown],
        is_logarithmic,
        graph.weights is not None,
        measured.positions.unit,
        band.legend,
    )


def _tally(distances: FloatArray, weights: FloatArray | None, bounds: FloatArray) -> FloatArray:
    """Each bin's weight, and its sum of weight × distance."""
    bins = bounds.searchsorted(distances, side="right")
    lengths = distances if weights is None else weights * distances
    return np.array([np.bincount(bins, values, len(bounds) + 1) for values in (weights, lengths)])


def _leading_band(case: Case, measured: Measurement, bounds: FloatArray) -> _Band | None:
    lead, graph = leading_test(case).key, measured.graph
    if lead in ("one_way", "strength"):
        try:
            pairs = Stretches(measured)
        except TooManyGroups:
            return None
        if lead == "one_way":
            return _fitted(pairs, *even_choice(measured, pairs), bounds, "95% with even choice")
        model = fit_gravity(pairs, observed_margins(pairs))
        a, b, c = split(pairs, model.factors)
        of_stretch = a[pairs.source] * c[pairs.block]
        return _fitted(pairs, of_stretch, b, bounds, "95% with the same totals")
    if (method := case.method) is None:
        return _rewired(case, lead, bounds, lambda edges: measured.metric.costs(*edges.T))
    if graph.weights is not None or max(graph.n, graph.m) > _REORDERED_UP_TO:
        return None
    from seqloc.core.graphs.resamples import with_edges

    def after_ordering(edges: IntArray) -> FloatArray:
        places = method(with_edges(case.strict, edges), False).position_of.astype(float)
        return measured.metric._replace(x=places).costs(*edges.T)

    return _rewired(case, "reordered_degree", bounds, after_ordering)


def _rewired(
    case: Case, key: str, bounds: FloatArray, distances: Callable[[IntArray], FloatArray]
) -> _Band | None:
    """From the test's own chain, once that has forgotten the data."""
    set_up = TESTS[key].experiment
    if set_up is None or not isinstance((experiment := set_up(case)).sample, Serial):
        return None
    if experiment.graph.m != (case.arcs if key == "directed" else case.measured).graph.m:
        return None  # the swaps merge parallel edges, which the plot counts
    chain, m = experiment.sample.chain.copy(), experiment.graph.m
    chain.advance(SWAPS_PER_EDGE * m, generator(case.seed, "the profile's start"))
    draws = 39 if case.method else _draws(experiment.graph.n + m)
    tallies = Serial(chain, default_step(m)).draw(
        lambda edges: _tally(distances(edges), None, bounds)[None],
        range(draws),
        draws,
        case.seed,
        "profile",
    )
    return _sampled(
        tallies, "95% rewired and reordered" if case.method else "95% with the same degrees"
    )


def _in_random_orders(case: Case, measured: Measurement, bounds: FloatArray) -> _Band:
    graph, group_of = measured.graph, measured.positions.group_of

    def draw(rng: np.random.Generator) -> FloatArray:
        shuffled, x = rng.permutation(graph.n), np.empty(graph.n)
        if group_of is not None:
            shuffled = shuffled[group_of[shuffled].argsort(kind="stable")]
        x[shuffled] = measured.members.x
        distances = measured.metric._replace(x=x).costs(*graph.edges.T)
        return _tally(distances, graph.weights, bounds)[None]

    numbers = range(_draws(graph.n + graph.m))
    tallies = simulate(draw, numbers, seed=case.seed, stream="profile", progress=case.progress)
    return _sampled(tallies, "95% of random orders")


def _draws(size: int) -> int:
    """Of 39, 79, ... draws, the first, second, ... from each end bound 95% exactly."""
    return 40 * min(5, max(1, 500_000 // size)) - 1


def _sampled(tallies: FloatArray, legend: str) -> _Band:
    weights, depth = np.sort(tallies[:, 0], axis=0), (len(tallies) + 1) // 40
    return _Band(weights[depth - 1], weights[-depth], tallies.mean(axis=0), legend)


def _fitted(
    pairs: Stretches, of_stretch: FloatArray, of_target: FloatArray, bounds: FloatArray, legend: str
) -> _Band:
    """A normal range round a model's means. The residuals, summed by target, give its width."""
    ends = [pairs.edge_target] if pairs.is_directed else [pairs.edge_target, pairs.edge_source]
    bins = bounds.searchsorted(pairs.edge_distances(), side="right")
    before, length_before, rows = np.zeros(pairs.n), 0.0, []
    for k, bound in enumerate([*bounds, np.inf]):
        near = pairs.closer_than(bound) if k < len(bounds) else pairs
        due = of_target * near.over_stretches(of_stretch)
        length = pairs.total(of_stretch * near.distances_by_stretch(of_target))
        inside = np.flatnonzero(bins == k)
        received = sum(sums_by(end[inside], pairs.weights[inside], pairs.n) for end in ends)
        variance = pairs.total((received - (due - before)) ** 2)
        rows.append((pairs.total(due - before), length - length_before, variance))
        before, length_before = due, length
    means, lengths, variances = np.array(rows).T
    pooled = means * variances.sum() / means.sum()  # for the bins that happen to be empty
    reach = 1.96 * np.sqrt(np.maximum(variances, pooled)) * pairs.mean_weight
    tally = np.array([means, lengths]) * pairs.mean_weight
    return _Band((tally[0] - reach).clip(0), tally[0] + reach, tally, legend)


def _bins(measured: Measurement) -> tuple[FloatArray, FloatArray, bool]:
    """The inner bounds and the pairs of bins in each of which chance puts an edge or more.

    Pairs of one kind do not count, nor pairs across groups that no edge leaves.
    """
    graph, metric, group_of = measured.graph, measured.metric, measured.positions.group_of
    if group_of is None or measured.crosses_groups:
        group_of = np.zeros(graph.n, dtype=np.int64)
    counted = slice(None) if graph.kind_of is None else graph.kind_of >= 0  # of a known kind

    def sorted_by(sort: IntArray) -> SortedGroups:
        numbers = np.unique(sort[counted], return_inverse=True)[1]
        return SortedGroups(metric.x[counted], metric.period, numbers)

    members = sorted_by(group_of)
    alike = None if graph.kind_of is None else sorted_by(2 * group_of + graph.kind_of)

    def pairs(count: Callable[[SortedGroups], int]) -> int:
        if alike is not None:
            return count(members) - count(alike)
        return count(members) * (2 if graph.edges_are_arcs else 1)

    gaps = np.diff(members.x)[np.diff(members.group) == 0]
    spans = members.x[members.starts[1:] - 1] - members.x[members.starts[:-1]]
    longest = min(float(spans.max()), members.period / 2)
    shortest = min(float(np.quantile(gaps[gaps > 0], 0.1, method="lower")), longest)
    is_logarithmic = longest > _LINEAR_UP_TO * shortest
    spacing = np.geomspace if is_logarithmic else np.linspace
    count = int(np.clip(np.sqrt(graph.m), 8, 24))
    total = pairs(lambda groups: int((groups.sizes * (groups.sizes - 1) // 2).sum()))
    bounds, closer, least = [], [0], max(1, total / graph.m)
    for bound in _OFF_THE_GRID * spacing(shortest, longest, count, endpoint=False):
        within = pairs(partial(SortedGroups.pairs_closer_than, distance=bound))
        if min(within - closer[-1], total - within) >= least:
            bounds.append(bound)
            closer.append(within)
    return np.array(bounds), np.diff([*closer, total]).astype(float), is_logarithmic
