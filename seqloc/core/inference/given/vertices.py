"""Which vertices reach further, or less far, than the fitted decay expects?

Rank a vertex's possible partners by distance, each weighted by its fitted mean μ, and centre those
ranks r by the working weights w. Its score is Σ (y - μ) r, with the variance Σ φ w r² for the
dispersion φ. Ranks keep the tails light at small degrees.
"""

from typing import NamedTuple

import numpy as np

from seqloc.core.graphs.graph import FloatArray, IntArray
from seqloc.core.inference.given.decay import Regression
from seqloc.core.models.regression.fitting import Fit, fit
from seqloc.core.models.stretches import ratio, sums_by

_DISPERSIONS = 10  # classes of pairs, by their fitted mean


class Reach(NamedTuple):
    """An entry for each vertex. It is NaN where there is no edge, or nothing to test."""

    degree: IntArray
    distance: FloatArray  # the mean of its edges
    expected: FloatArray
    p: FloatArray
    q: FloatArray  # Benjamini and Hochberg's


def reach_of(regression: Regression) -> Reach:
    graph, metric = regression.measured.graph, regression.measured.metric
    ends, weights = graph.edges.T.ravel(), np.tile(1 if graph.weights is None else graph.weights, 2)
    weights = np.resize(weights / weights.max(), len(ends))
    totals = np.where(graph.degrees > 0, sums_by(ends, weights / weights.mean(), graph.n), np.nan)
    lengths = np.tile(metric.costs(*graph.edges.T), 2) * weights / weights.mean()
    distance, unknown = sums_by(ends, lengths, graph.n) / totals, np.full(graph.n, np.nan)
    if (
        not len(regression.pairs.y)
        or not (found := regression.fitted(regression.shape)).has_converged
    ):
        return Reach(graph.degrees, distance, unknown, unknown, unknown)
    pairs = regression.pairs
    model = fit(pairs, regression.columns(regression.shape), beta=found.beta, alpha=found.alpha)
    excess = sum(
        sums_by(end, model.residual * pairs.distance, graph.n)
        for end in (pairs.source, pairs.target)
    )
    p = np.where(graph.degrees > 0, _pvalues(model), np.nan)
    return Reach(graph.degrees, distance, distance - excess / totals, p, _benjamini_hochberg(p))


def _pvalues(model: Fit) -> FloatArray:
    pairs, n = model.pairs, model.pairs.measured.graph.n
    is_first_way = (pairs.source[1:] != pairs.target[:-1]) | (pairs.target[1:] != pairs.source[:-1])
    rows = np.flatnonzero(np.append(True, is_first_way))
    mean, weight, residual = (
        np.add.reduceat(values, rows)
        for values in (pairs.y - model.residual, model.weight, model.residual)
    )
    variance = weight * _dispersion(weight, residual, pairs.is_binary)

    # Each pair once for either end, sorted by that vertex and then by distance.
    nearest_first = pairs.distance[rows].argsort()
    vertex = np.column_stack([pairs.source[rows], pairs.target[rows]])[nearest_first].ravel()
    sorter = vertex.argsort(kind="stable")
    vertex, pair = vertex[sorter], nearest_first[sorter // 2]
    is_new = np.append(True, (np.diff(vertex) != 0) | (np.diff(pairs.distance[rows][pair]) != 0))
    tie_of, share = is_new.cumsum() - 1, ratio(mean[pair], sums_by(vertex, mean[pair], n)[vertex])
    tied = sums_by(tie_of, share)
    rank = (tied.cumsum() - tied / 2)[tie_of]

    def total(values: FloatArray, power: int) -> FloatArray:
        return sums_by(vertex, values[pair] * rank**power, n)

    rank -= ratio(total(weight, 1), total(weight, 0))[vertex]
    spread = total(variance, 2)
    if not pairs.is_binary:  # one heavy weight must not name a vertex
        spread = np.maximum(spread, total(residual**2, 2))
    spread[spread < 1e-9 * total(variance, 0) + 1e-6] = 0  # its partners are all fixed or tied
    z = ratio(total(residual, 1), np.sqrt(spread))
    return _two_sided(z, ratio(total(ratio(variance**2, weight), 3), spread**1.5))


def _dispersion(weight: FloatArray, residual: FloatArray, is_binary: bool) -> FloatArray:
    """For weights it may grow with the mean. For arcs it holds what a pair's two ways share."""
    ascending = np.sort(weight)
    steps = np.arange(1, _DISPERSIONS) / _DISPERSIONS * weight.sum()
    class_of = ascending[ascending.cumsum().searchsorted(steps)].searchsorted(weight)
    if is_binary:
        return np.full(len(weight), max(1, (residual**2).sum() / weight.sum()))
    return ratio(sums_by(class_of, residual**2), sums_by(class_of, weight))[class_of]


def _two_sided(z: FloatArray, skewness: FloatArray) -> FloatArray:
    """On the side of the longer tail, that of a Poisson variable with the same three moments."""
    from scipy.special import gammainc, ndtr

    mean = np.where(z * skewness > 0, np.abs(skewness), 0).clip(1e-3) ** -2
    return np.minimum(
        1, 2 * np.maximum(ndtr(-np.abs(z)), gammainc(mean + np.abs(z) * mean**0.5, mean))
    )


def _benjamini_hochberg(p: FloatArray) -> FloatArray:
    ascending, q = p.argsort()[: np.count_nonzero(~np.isnan(p))], np.full(len(p), np.nan)
    scaled = p[ascending] * len(ascending) / np.arange(1, len(ascending) + 1)
    q[ascending] = np.minimum.accumulate(scaled[::-1])[::-1]
    return q
