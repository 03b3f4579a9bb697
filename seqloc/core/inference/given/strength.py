"""The strength test: is weight concentrated on near pairs, beyond what the totals explain?

It is the score test for distance in a gravity model. The variance comes from the residuals, so the
weights may be counts or amounts, with any spread. With μ a pair's fitted mean and e its
residualised distance, the score is U = Σ y e, and its sandwich variance is Σ ((y - μ) e / (1 - h))²
for the leverage h.
"""

from itertools import product
from typing import NamedTuple, Self

import numpy as np

from seqloc.core.graphs.direction import mutual_arcs
from seqloc.core.graphs.graph import FloatArray
from seqloc.core.inference.given.score import TOO_MANY_GROUPS, score_result
from seqloc.core.inference.results import DistanceResult
from seqloc.core.measures.measurement import Measurement
from seqloc.core.models.gravity import fit_gravity, observed_margins, split, summed
from seqloc.core.models.stretches import Stretches, TooManyGroups, ratio

NAME = "Strength test"
MAX_LEVERAGE = 0.9
NOT_FITTED = "no model of the vertices' totals could be fitted to these weights"
TOTALS_FIX_DISTANCE = "the vertices' totals fix the mean distance, so there is nothing to compare"
TOTALS_FIX_WEIGHTS = "the vertices' totals explain every weight, so there is nothing to compare"


class _Expected(NamedTuple):
    """For every pair, μ e: its mean weight times its residualised distance.

    That is the distance less its μ-weighted least-squares fit by g_i + h_j + k.
    """

    pairs: Stretches
    stretch_factor: FloatArray
    target_factor: FloatArray
    stretch_fit: FloatArray
    target_fit: FloatArray

    @classmethod
    def of(cls, pairs: Stretches, factors: FloatArray, fit: FloatArray, reverse: bool) -> Self:
        """With `reverse`, each pair has the values of the pair that points the other way."""
        (a, b, c), (g, h, k), block = split(pairs, factors), split(pairs, fit), pairs.block
        if reverse:
            a, b, g, h, block = b, a, h, g, pairs.reverse_block
        return cls(pairs, a[pairs.source] * c[block], b, g[pairs.source] + k[block], h)

    def on_edges(self, distances: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The edges' mean weights, and their `distances` residualised."""
        stretch, target = self.pairs.of_edge, self.pairs.edge_target
        means = self.stretch_factor.take(stretch) * self.target_factor.take(target)
        return means, distances - self.stretch_fit.take(stretch) - self.target_fit.take(target)

    def dot(self, other: Self) -> float:
        """The sum over all pairs of this times the other."""
        pairs, factor = self.pairs, self.target_factor * other.target_factor
        by_stretch = sum(
            first * second * pairs.over_targets(factor * of_first * of_second)
            for (first, of_first), (second, of_second) in product(
                self._residualised(), other._residualised()
            )
        )
        return pairs.total(self.stretch_factor * other.stretch_factor * by_stretch)

    def _residualised(self) -> list[tuple[FloatArray | float, FloatArray | float]]:
        """e as three products, each of a stretch's value and a target's."""
        pairs = self.pairs
        return [(pairs.offset - self.stretch_fit, 1), (pairs.sign, pairs.x), (-1, self.target_fit)]


def strength_result(measured: Measurement) -> DistanceResult:
    try:
        pairs = Stretches(measured)
    except TooManyGroups:
        return score_result(NAME, measured, withheld=TOO_MANY_GROUPS)
    totals = observed_margins(pairs)
    model = fit_gravity(pairs, totals)
    if not model.matches(totals):
        return score_result(NAME, measured, withheld=NOT_FITTED)
    fit, distances = model.additive_fit(model.distance_margins(), 1e-5), pairs.edge_distances()
    expected = _Expected.of(pairs, model.factors, fit, reverse=False)
    means, residualised = expected.on_edges(distances)
    if np.abs(residualised).max() <= 1e-3 * distances.mean():
        return score_result(NAME, measured, withheld=TOTALS_FIX_DISTANCE)

    terms = (pairs.weights - means) * residualised / (1 - _leverage(pairs, totals, means))
    # The score has a term for every pair. Take each as if it had no edge, then correct the edges.
    baseline, without_edge = expected.dot(expected), -means * residualised
    variance = baseline + (terms**2 - without_edge**2).sum()
    if pairs.is_directed:  # the two ways between two vertices tend to go together
        returned = _Expected.of(pairs, model.factors, fit, reverse=True)
        corrections, (there, back) = (
            terms - without_edge,
            mutual_arcs(pairs.n, measured.graph.edges),
        )
        variance += expected.dot(returned)
        variance -= 2 * (corrections * np.multiply(*returned.on_edges(distances))).sum()
        variance += 2 * (corrections[there] * corrections[back]).sum()
    if variance <= 1e-7 * baseline:
        return score_result(NAME, measured, withheld=TOTALS_FIX_WEIGHTS)
    variance = max(float(variance), _pooled_variance(expected, means))
    excess = float((pairs.weights * residualised).sum())
    return score_result(NAME, measured, excess, variance)


def _pooled_variance(expected: _Expected, means: FloatArray) -> float:
    """With Pearson's one dispersion for all pairs.

    Residuals miss the variance of a few pairs of outlying positions that happen to have no edge.
    """
    pairs = expected.pairs
    count = pairs.total(
        (expected.stretch_factor > 0) * pairs.over_targets(expected.target_factor > 0)
    )
    dispersion = (ratio(pairs.weights**2, means).sum() - pairs.weights.sum()) / count
    residualised = expected._replace(stretch_factor=np.ones(1), target_factor=np.ones(1))
    return float(dispersion * expected.dot(residualised))


def _leverage(pairs: Stretches, totals: FloatArray, means: FloatArray) -> FloatArray:
    """Roughly, how much of its own weight an edge's mean follows: its share of its margins."""
    own, target = summed(pairs, ratio(np.ones(len(totals)), totals))
    shares = means * (own.take(pairs.of_edge) + target.take(pairs.edge_target))
    return np.minimum(shares, MAX_LEVERAGE)
