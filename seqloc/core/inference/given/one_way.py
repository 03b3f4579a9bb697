"""The one-way test: does a source choose near targets among those that it could choose?

Each source keeps its arcs, or its weight, to each group, and spreads them evenly over the side to
which most arcs point. Targets may differ in appeal, but it must have no trend along the order.
Arcs that point the rarer way are left out: errors in the positions make some, and only short ones.
"""

import math

import numpy as np

from seqloc.core.graphs.graph import FloatArray
from seqloc.core.inference.given.score import TOO_MANY_GROUPS, score_result
from seqloc.core.inference.results import DistanceResult
from seqloc.core.measures.measurement import Measurement
from seqloc.core.models.regression.sandwich import Z95
from seqloc.core.models.stretches import Stretches, TooManyGroups, ratio, sums_by

NAME = "One-way test"
NO_CHOICE = "no vertex can choose between nearer and farther targets"
APART = (
    "all sources lie to one side of all targets, so a short edge cannot be told from a "
    "popular target"
)
UNDECLARED_KINDS = "no vertex both sends and receives, so the graph seems to have two modes"
ONLY_THE_CHOSEN = (
    "the graph lists no target that nobody chose, and leaving those out may explain the result"
)
_ADVICE = {
    UNDECLARED_KINDS: "If the graph has two modes, use --two-mode.",
    ONLY_THE_CHOSEN: "If there are targets that nobody chose, list them with --nodes.",
}
_ROUNDING = 1e-9


def _even_choice(measured: Measurement, pairs: Stretches) -> tuple[FloatArray, FloatArray]:
    """A pair's mean weight, as a factor for its stretch and one for its target."""
    kind_of = measured.graph.kind_of
    can_receive = np.ones(pairs.n) if kind_of is None else 1.0 * (kind_of[pairs.vertices] == 1)
    sent = sums_by(pairs.of_edge, pairs.weights, len(pairs.source))
    return ratio(sent, pairs.over_targets(can_receive)), can_receive


def one_way_result(measured: Measurement) -> DistanceResult:
    """For arcs on a line."""
    try:
        pairs = Stretches(measured)
    except TooManyGroups:
        return score_result(NAME, measured, withheld=TOO_MANY_GROUPS)
    share, can_receive = _even_choice(measured, pairs)
    is_counted = pairs.sign == (1 if pairs.sign[pairs.of_edge].sum() > 0 else -1)
    share, weights = share * is_counted, pairs.weights * is_counted[pairs.of_edge]
    choices = pairs.over_targets(can_receive)
    mean = ratio(pairs.distances_by_stretch(can_receive), choices)

    # The score is U = Σ (y - μ)(d - d̄), where μ and d̄ are the means of a pair's stretch. If all
    # targets have one appeal, its variance is that of permuting the k weights of each stretch:
    # Σ (d - d̄)² Σ (y - μ)² / (k - 1).
    squares, sums = (pairs.over_targets(can_receive * pairs.x**power) for power in (2, 1))
    distance_squares = squares - ratio(sums**2, choices)
    weight_squares = sums_by(pairs.of_edge, weights**2, len(share)) - share**2 * choices
    permutation_variance = ratio(distance_squares * weight_squares, choices - 1).sum()
    if permutation_variance <= _ROUNDING * (weights**2).sum() * pairs.x.var():
        return score_result(NAME, measured, withheld=NO_CHOICE)

    # The cluster-robust variance, Σ U_j² over the targets j, allows for popular ones.
    excess = weights * (pairs.edge_distances() - mean[pairs.of_edge])
    expected_excess = pairs.distances_by_target(share) - pairs.over_stretches(share * mean)
    expected_excess *= can_receive
    clustered = ((sums_by(pairs.edge_target, excess, pairs.n) - expected_excess) ** 2).sum()

    # It is too small in a sample where the outlying targets all happen to be unpopular. So take
    # appeal as a random effect too. With its variance τ² estimated from the targets' totals, it
    # adds τ² Σ_j (Σ_i μ (d - d̄))².
    expected = can_receive * pairs.over_stretches(share)
    residuals = sums_by(pairs.edge_target, weights, pairs.n) - expected
    appeal_variance = max(0, (residuals**2).sum() - weight_squares.sum()) / (expected**2).sum()
    random_effects = permutation_variance + appeal_variance * (expected_excess**2).sum()

    variance, total = float(max(clustered, random_effects)), float(excess.sum())
    doubt = _only_appeal(measured, pairs)
    least = Z95 * math.sqrt(variance)  # that is significant
    unbiased = total - _of_forced_arcs(pairs, excess, can_receive)
    if not doubt and abs(total) >= least > unbiased * math.copysign(1, total):
        doubt = ONLY_THE_CHOSEN
    advice = _ADVICE.get(doubt, "")
    return score_result(NAME, measured, total, variance, withheld=doubt, advice=advice)


def _of_forced_arcs(pairs: Stretches, excess: FloatArray, can_receive: FloatArray) -> float:
    """The excess of one average arc of each target that is listed only because it was chosen.

    An edge list omits what nobody chose, so a target that few could choose seems popular. Taking
    away one arc undoes that if appeal is exponential, and overdoes it if appeal varies less.
    """
    sent, received = (
        np.bincount(end, minlength=pairs.n) for end in (pairs.edge_source, pairs.edge_target)
    )
    if (can_receive * (sent + received == 0)).any():
        return 0.0  # the unchosen are listed too
    by_target = sums_by(pairs.edge_target, excess, pairs.n)
    return float(ratio(by_target, received.astype(float))[sent == 0].sum())


def _only_appeal(measured: Measurement, pairs: Stretches) -> str:
    """Why the test would measure nothing but a trend in appeal; empty if it would not."""
    sources, targets = pairs.x[pairs.edge_source], pairs.x[pairs.edge_target]
    if sources.min() >= targets.max() or sources.max() <= targets.min():
        return APART
    sends = np.bincount(pairs.edge_source, minlength=pairs.n) > 0
    if measured.graph.kind_of is None and not sends[pairs.edge_target].any():
        return UNDECLARED_KINDS
    return ""
