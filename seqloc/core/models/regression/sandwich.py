"""A fit's coefficients less their bias, with variances that do not trust the model.

Each variance is I⁻¹ M I⁻¹, where M sums the squared scores of clusters that are taken as
independent. The largest is used:
- by pair;
- by vertex, where all pairs that share a vertex may go together (Fafchamps and Gubert, 2007), or in
  the one-way model by target;
- where positions tie, by each two values, since two classes may like each other for any reason.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from seqloc.core.graphs.graph import FloatArray
from seqloc.core.models.regression.fitting import Fit, over_rows
from seqloc.core.models.regression.pairs import Indices, Model

Z95 = 1.959963984540054
_MAX_LEVELS = 256  # with more values than this, few pairs share both


class Sandwich(NamedTuple):
    uncorrected: FloatArray
    coefficients: FloatArray
    by_pair: FloatArray
    by_vertex: FloatArray
    by_values: FloatArray
    values_freedom: int  # the degrees of freedom of that
    by_model: FloatArray  # I⁻¹, which holds for the logit if the model does

    def contrast(self, weights: FloatArray) -> tuple[float, float]:
        """The estimate and the standard error of a weighted sum of the coefficients."""
        pair, vertex, values = (
            float(weights @ own @ weights) for own in (self.by_pair, self.by_vertex, self.by_values)
        )
        variance = max(pair, vertex, 0.0)
        if values > variance:
            from scipy.special import stdtrit

            # Few clusters estimate their part roughly: Satterthwaite's degrees of freedom.
            freedom = self.values_freedom * (values / (values - variance)) ** 2
            variance = values * (float(stdtrit(freedom, 0.975)) / Z95) ** 2
        return float(weights @ self.coefficients), math.sqrt(variance)

    def of_column(self, k: int) -> tuple[float, float]:
        return self.contrast(1.0 * (np.arange(len(self.coefficients)) == k))

    def wald_pvalue(self, columns: Sequence[int]) -> float:
        """That all these coefficients are 0. In each direction it takes the larger variance."""
        from scipy.special import chdtrc

        if not (columns := [k for k in columns if self.by_model[k, k] > 0]):
            return 1.0
        among = np.ix_(columns, columns)
        scale = self.by_model[among].diagonal() ** -0.5
        sizes, axes = np.linalg.eigh(scale * self.by_pair[among] * scale[:, None])
        is_kept = sizes > 1e-12 * sizes.max()
        whiten = scale[:, None] * axes[:, is_kept] / np.sqrt(sizes[is_kept])
        ratios, axes = np.linalg.eigh(whiten.T @ self.by_vertex[among] @ whiten)
        z = self.coefficients[list(columns)] @ whiten @ axes
        return float(chdtrc(len(z), (z**2 / np.maximum(ratios, 1)).sum())) if len(z) else 1.0


def sandwich(fit: Fit) -> Sandwich:
    from seqloc.core.models.regression.loops import sum_scores

    pairs, k, n = fit.pairs, len(fit.beta), fit.pairs.measured.graph.n
    level = _levels(fit)
    levels = int(level.max(initial=0)) + 1
    table = *pairs.fixed_effects[:3], pairs.source, pairs.target, pairs.y, pairs.chance
    model = pairs.is_binary, fit.columns, fit.weight, fit.residual, fit.totals
    last_step = fit.fitted_columns.T.copy(), fit.step

    def of_piece(start: int, stop: int) -> list[FloatArray]:
        sums = [np.zeros(shape) for shape in ((k, k), (2, n, k), (levels, levels, k), k)]
        sum_scores(*table, *model, *last_step, level, start, stop, *sums)
        return sums

    by_pair, by_end, by_values, bias = over_rows(pairs, of_piece)
    if pairs.model is Model.ONE_WAY:
        by_vertex = _squares(by_end[1])
    else:
        by_vertex = _squares(by_end[0] + by_end[1]) - by_pair
    clusters = int(by_values.any(axis=2).sum())
    freedom = max(1, clusters - levels - 2)  # less a term for each value, the tie and the slope
    by_values = _squares(by_values.reshape(-1, k)) * clusters / freedom
    bread = fit.inverse_information
    by_pair, by_vertex, by_values = (
        bread @ meat @ bread for meat in (by_pair, by_vertex, by_values)
    )
    found = fit.beta + fit.step
    # The expansion fails next to an infinite estimate, and must not turn one round.
    most = np.maximum(np.abs(found) / 2, np.sqrt(bread.diagonal()))
    return Sandwich(
        found,
        found + (bread @ bias).clip(-most, most),
        by_pair,
        by_vertex,
        by_values,
        freedom,
        bread,
    )


def _squares(scores: FloatArray) -> FloatArray:
    return np.einsum("ca,cb->ab", scores, scores)


def _levels(fit: Fit) -> Indices:
    """Each vertex's number among the tied values; empty if there are none, or too many."""
    positions = fit.pairs.measured.positions
    if (
        positions.has_ties
        and (level := np.unique(positions.x, return_inverse=True)[1]).max() < _MAX_LEVELS
    ):
        return level.astype(np.int32)
    return np.empty(0, dtype=np.int32)
