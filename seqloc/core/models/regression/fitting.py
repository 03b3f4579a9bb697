"""Newton's method for the regression, with the fixed effects partialled out at each step.

With W the working weights and D the fixed effects' design, the residualised columns are
E = X - D Z for Z = (D' W D)⁻¹ D' W X, and the information is I = E' W E. No sum depends on the
number of cores: the rows are cut into the same pieces, and BLAS sees only tiny matrices.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import FloatArray
from seqloc.core.graphs.threads import MAX_THREADS, on_threads
from seqloc.core.models.regression.pairs import Mask, Model, Pairs

_MAX_STEPS, _MAX_HALVINGS = 100, 30
_SETTLED = 1e-5  # the squared length of Newton's step, in standard errors
_ROUGH, _FINE = 1e-3, 1e-6  # the tolerances of conjugate gradients
_STILL_MOVING = 0.01  # of a coefficient: a step this long, with nothing left to gain, never ends
_ROWS_FOR_A_THREAD = 100_000


class _Point(NamedTuple):
    alpha: FloatArray  # the fixed effects
    beta: FloatArray
    log_likelihood: float
    sums: FloatArray  # as `evaluate` gives them, with a row for each column
    products: FloatArray

    @property
    def totals(self) -> FloatArray:
        return np.maximum(self.sums[-1], 1e-280)


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit:
    """At the maximum, with the parts of the sandwich. For held columns `step` is a score test's."""

    pairs: Pairs
    columns: NDArray[np.float32]
    alpha: FloatArray
    beta: FloatArray
    log_likelihood: float
    has_converged: bool
    is_aliased: Mask  # the terms before it determine it
    is_unbounded: Mask  # the likelihood rises without end as it grows
    step: FloatArray  # one more of Newton's, with every column free
    inverse_information: FloatArray
    fitted_columns: FloatArray  # Z
    totals: FloatArray  # of the working weights, for each fixed effect
    weight: FloatArray
    residual: FloatArray


def over_rows(pairs: Pairs, work: Callable[[int, int], Sequence[Any]]) -> list[Any]:
    """The sums of what `work` gives from each piece's start to its stop. No cut parts a pair."""
    rows = len(pairs.y)
    count = min(MAX_THREADS, rows // _ROWS_FOR_A_THREAD)
    cuts = [rows * k // count for k in range(1, count)]
    cuts = [r + int(pairs.source[r] == pairs.target[r - 1]) for r in cuts]
    pieces = on_threads(lambda ends: work(*ends), list(pairwise([0, *cuts, rows])))
    return [sum(own[1:], own[0]) for own in zip(*pieces, strict=True)]


def fit(
    pairs: Pairs,
    columns: Sequence[NDArray[Any]],
    *,
    beta: Sequence[float] | FloatArray = (),
    alpha: FloatArray | None = None,
    held: Sequence[int] = (),
    offset: FloatArray | None = None,
) -> Fit:
    """From these starting values, which are otherwise 0. The `held` coefficients keep theirs."""
    from seqloc.core.models.regression.loops import invert

    newton = _Newton(pairs, columns, offset)
    start = np.append(beta, np.zeros(len(columns) - len(beta)))
    point = newton.evaluate(_independence(pairs) if alpha is None else alpha, start)
    information = newton.information(point, _FINE)[0]
    first = invert(information, point.products.diagonal().copy(), np.ones(len(start), bool))
    is_identified = first.diagonal() > 0
    is_free = is_identified.copy()
    is_free[list(held)] = False
    point, has_settled = newton.climb(point, is_free)

    information, is_solved = newton.information(point, _FINE)
    squares, score = point.products.diagonal().copy(), newton.score(point)
    free_inverse = invert(information.copy(), squares, is_free)
    is_unbounded = np.abs(free_inverse @ score) > _STILL_MOVING * np.maximum(
        np.abs(point.beta), np.sqrt(first.diagonal())
    )
    inverse = invert(information, squares, is_identified)
    is_lost = is_identified & (inverse.diagonal() == 0)  # the rows that told of it have vanished
    is_unbounded |= is_lost & (np.abs(point.beta - start) > 1)
    return Fit(
        pairs=pairs,
        columns=newton.columns,
        alpha=point.alpha,
        beta=point.beta,
        log_likelihood=point.log_likelihood,
        has_converged=has_settled and is_solved,
        is_aliased=(~is_identified | is_lost) & ~is_unbounded,
        is_unbounded=is_unbounded,
        step=inverse @ score,
        inverse_information=inverse,
        fitted_columns=newton.solutions[:-1],
        totals=point.totals,
        weight=newton.weight,
        residual=newton.residual,
    )


def _independence(pairs: Pairs) -> FloatArray:
    """Fixed effects under which each vertex has about its total, whatever its partners."""
    rows = pairs.totals(1 / pairs.chance.astype(float) if pairs.is_sampled else None)
    totals = pairs.totals(pairs.y[pairs.edges], pairs.edges)
    density = math.log(totals.sum() / rows.sum())
    own = np.log(np.divide(totals, rows, out=np.ones(len(rows)), where=totals > 0))
    each = 3 if len(pairs.fixed_effects[2]) else 2
    return own - density * (each - 1) / each


class _Newton:
    def __init__(
        self, pairs: Pairs, columns: Sequence[NDArray[Any]], offset: FloatArray | None
    ) -> None:
        self.pairs, rows = pairs, len(pairs.y)
        self.columns = np.empty((len(columns), rows), dtype=np.float32)
        for own, column in zip(self.columns, columns, strict=True):
            own[:] = column
        self.offset = np.asarray(() if offset is None else offset, dtype=np.float32)
        self.weight, self.residual = np.empty(rows), np.empty(rows)
        # Z, and in the last row the fixed effects' own step.
        self.solutions = np.zeros((len(columns) + 1, pairs.fixed_effects[3]))

    def evaluate(self, alpha: FloatArray, beta: FloatArray) -> _Point:
        from seqloc.core.models.regression.loops import evaluate

        pairs, k = self.pairs, len(beta)
        table = *pairs.fixed_effects[:3], pairs.y, pairs.chance, pairs.is_binary

        def of_piece(start: int, stop: int) -> tuple[float, FloatArray, FloatArray]:
            sums, products = np.zeros((len(alpha), k + 2)), np.zeros((k + 1, k))
            model = self.columns, self.offset, alpha, beta
            found = self.weight, self.residual, sums, products
            return evaluate(*table, *model, start, stop, *found), sums, products

        log_likelihood, sums, products = over_rows(pairs, of_piece)
        return _Point(alpha, beta, log_likelihood, sums.T.copy(), products)

    def information(
        self, point: _Point, tolerance: float, damping: FloatArray | None = None
    ) -> tuple[FloatArray, bool]:
        """I, whose error is of the order of the tolerance's square, and whether that was met.

        Without `damping`, the fixed effects' own step is not found.
        """
        from seqloc.core.models.regression.loops import solve

        totals, k = point.totals, len(point.beta)
        residuals = point.sums[: k + (damping is not None)].copy()
        enough = tolerance**2 * point.products.diagonal()
        ridge = 1e-11 * totals
        if damping is not None:
            ridge += damping
            self.solutions[k] = 0
            own = (residuals[k] * (residuals[k] / (totals + ridge))).sum()
            enough = np.append(enough, max(1e-3 * own, 1e-16))

        sources = self.pairs.measured.graph.n if self.pairs.model is Model.DIRECTED else 0

        def of_rows(rows: slice) -> bool:
            system = *self.pairs.fixed_effects[:3], self.weight, totals, ridge, sources
            return solve(*system, enough[rows], self.solutions[rows], residuals[rows])

        size = 1 if len(self.weight) >= 2 * _ROWS_FOR_A_THREAD else k + 1
        solved = on_threads(of_rows, [slice(c, c + size) for c in range(0, len(enough), size)])
        explained = np.einsum("ap,bp->ab", self.solutions[:k], point.sums[:k] + residuals[:k])
        return point.products[:k] - (explained + explained.T) / 2, all(solved)

    def score(self, point: _Point) -> FloatArray:
        """E' (y - μ)."""
        return point.products[-1] - np.einsum("kp,p->k", self.solutions[:-1], point.sums[-2])

    def climb(self, point: _Point, is_free: Mask) -> tuple[_Point, bool]:
        from seqloc.core.models.regression.loops import invert

        tolerance = _ROUGH
        for _ in range(_MAX_STEPS):
            information = self.information(point, tolerance, _damping(point))[0]
            squares, score = point.products.diagonal().copy(), self.score(point)
            inverse = invert(information, squares, is_free)
            # A column that the fixed effects nearly determine needs its fit to be finer.
            tolerance = max(
                _FINE, _ROUGH / math.sqrt((inverse.diagonal() * squares).max(initial=1))
            )
            of_beta, own = inverse @ score, self.solutions[-1]
            if of_beta @ score + (own * point.sums[-2]).sum() < _SETTLED:
                return point, True
            of_alpha = own - np.einsum("k,kp->p", of_beta, self.solutions[:-1])
            for halvings in range(_MAX_HALVINGS):
                share = 0.5**halvings
                moved = self.evaluate(point.alpha + share * of_alpha, point.beta + share * of_beta)
                if moved.log_likelihood >= point.log_likelihood - 1e-12 * abs(point.log_likelihood):
                    break
            else:
                break
            point = moved
        return self.evaluate(point.alpha, point.beta), False


def _damping(point: _Point) -> FloatArray:
    """Levenberg's, so that a fixed effect whose total is x times too small moves by about log x."""
    totals = point.totals
    excess = np.maximum(np.abs(point.sums[-2]), 2 * totals)
    logarithm = np.log(excess + totals) - np.log(totals)
    return np.maximum(0, excess * math.log(3) / logarithm - 2 * totals)
