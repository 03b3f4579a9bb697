"""The gravity model without distance: a pair's mean weight is a_i b_j c, with a c for each block.

It is fitted by Poisson pseudo-likelihood (Santos Silva and Tenreyro, 2006), which matches the
total weight of every source, target and block. These three kinds of *margin* are kept end to end
in one vector. An undirected edge counts as two arcs.
"""

from functools import cached_property

import numpy as np

from seqloc.core.graphs.graph import FloatArray
from seqloc.core.models.stretches import Stretches, ratio, sums_by

TOLERANCE = 1e-4  # of each margin; the strength test's error is of the order of its square
_MAX_ROUNDS, _MAX_ITERATIONS = 50, 200
_LONGEST_STEP = 2.0  # in a factor's logarithm


class Gravity:
    """The mean weight of a pair is the product of its source's, target's and block's factors."""

    def __init__(self, pairs: Stretches, factors: FloatArray) -> None:
        self.pairs, self.factors = pairs, factors

    @cached_property
    def margins(self) -> FloatArray:
        return self._margins(self.pairs.ones, self.pairs.ones, np.zeros(self.pairs.n))

    def distance_margins(self) -> FloatArray:
        """The margins of mean weight × distance."""
        return self._margins(self.pairs.offset, self.pairs.sign, self.pairs.x)

    def _additive_margins(self, terms: FloatArray) -> FloatArray:
        """The margins of mean weight × the sum of a pair's three terms."""
        own, target = summed(self.pairs, terms)
        return self._margins(own, self.pairs.ones, target)

    def _margins(self, own: FloatArray, slope: FloatArray, term: FloatArray) -> FloatArray:
        from seqloc.core.models.gravity_loops import margins_of

        pairs = self.pairs
        stretches = pairs.source, pairs.block, pairs.low, pairs.high
        return margins_of(*stretches, self.factors, own, slope, term)

    def additive_fit(self, margins: FloatArray, tolerance: float) -> FloatArray:
        """The terms g_i + h_j + k that give these margins: least squares, weighted by the means.

        By conjugate gradients. SciPy's use BLAS, whose sums depend on the number of cores.
        """
        scale = ratio(np.ones(len(margins)), self.margins)
        terms, residual, direction = np.zeros(len(margins)), margins.copy(), margins * scale
        size = (residual * direction).sum()
        enough = tolerance**2 * size
        for _ in range(_MAX_ITERATIONS):
            change = self._additive_margins(direction)
            if (curvature := (direction * change).sum()) <= 0:
                break
            terms += size / curvature * direction
            residual -= size / curvature * change
            last, size = size, (residual * residual * scale).sum()
            if size <= enough:
                break
            direction = residual * scale + size / last * direction
        return terms

    def matches(self, totals: FloatArray) -> bool:
        return bool((np.abs(self.margins - totals) <= TOLERANCE * totals).all())


def observed_margins(pairs: Stretches) -> FloatArray:
    by_stretch = sums_by(pairs.of_edge, pairs.weights, len(pairs.source))
    sent, blocks = sums_by(pairs.source, by_stretch, pairs.n), sums_by(pairs.block, by_stretch)
    received = sums_by(pairs.edge_target, pairs.weights, pairs.n)
    if pairs.is_directed:
        return np.concatenate([sent, received, blocks])
    return np.concatenate([sent + received, sent + received, 2 * blocks])


def fit_gravity(pairs: Stretches, totals: FloatArray) -> Gravity:
    """Rescaling is safe but can crawl, so a step of Newton's method follows each round of it."""
    sent, received, blocks = split(pairs, totals)
    model = Gravity(pairs, np.concatenate([sent, received, blocks > 0]))
    for _ in range(_MAX_ROUNDS):
        model = _rescaled(model, totals)
        if model.matches(totals):
            break
        model = _after_newton_step(model, totals)
        if model.matches(totals):
            break
    return model


def _rescaled(model: Gravity, totals: FloatArray) -> Gravity:
    """Match the blocks' totals, then the sources', then the targets'."""
    pairs, factors = model.pairs, model.factors.copy()
    (a, b, c), (sent, received, blocks) = split(pairs, factors), split(pairs, totals)
    reached = pairs.over_targets(b)
    c[:] = ratio(blocks, sums_by(pairs.block, a.take(pairs.source) * reached))
    of_block = c.take(pairs.block)
    a[:] = ratio(sent, sums_by(pairs.source, of_block * reached, pairs.n))
    b[:] = ratio(received, pairs.over_stretches(of_block * a.take(pairs.source)))
    return Gravity(pairs, factors)


def _after_newton_step(model: Gravity, totals: FloatArray) -> Gravity:
    step = model.additive_fit(totals - model.margins, 0.01)
    step *= _LONGEST_STEP / max(_LONGEST_STEP, np.abs(step).max())
    moved = Gravity(model.pairs, model.factors * np.exp(step))
    added_weight = (moved.margins - model.margins)[: model.pairs.n].sum()
    return moved if (totals * step).sum() >= added_weight else model  # if the likelihood rose


def split(pairs: Stretches, vector: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Views of the entries for sources, targets and blocks."""
    return vector[: pairs.n], vector[pairs.n : 2 * pairs.n], vector[2 * pairs.n :]


def summed(pairs: Stretches, terms: FloatArray) -> tuple[FloatArray, FloatArray]:
    """A pair's three terms as two: one for its stretch and one for its target."""
    of_source, of_target, of_block = split(pairs, terms)
    return of_source.take(pairs.source) + of_block.take(pairs.block), of_target
