"""How much does distance matter, and beyond what? The regression's estimates and its two tests."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.controls import Control
from seqloc.core.graphs.graph import FloatArray
from seqloc.core.inference.given.score import score_result
from seqloc.core.inference.monte_carlo.draws import generator
from seqloc.core.inference.paper.normal_tests import normal_log_pvalue
from seqloc.core.inference.results import DistanceResult
from seqloc.core.measures.measurement import Measurement
from seqloc.core.models.regression.fitting import Fit, fit
from seqloc.core.models.regression.pairs import Model, Pairs, table_of
from seqloc.core.models.regression.sandwich import Z95, Sandwich, sandwich
from seqloc.core.models.regression.terms import (
    BACKWARD,
    DISTANCE,
    TIE,
    Shape,
    Term,
    distance_term,
    mixing_columns,
    other_terms,
)

NOT_IDENTIFIED = "the other terms of the regression leave no difference in distance to estimate"
NOT_CONVERGED = "the regression did not converge"
EXACT_FIT = "the regression fits every pair exactly, so there is no error to compare with"
NO_TIE_TERM = "the regression cannot tell ties from its other terms"
_INFLATED = 1.25  # the standard error at the estimate over that at 0; it is about 1 with no effect
_BISECTIONS = 8  # which fix a bound to three digits or so


class Effect(NamedTuple):
    """The natural logarithm of a ratio, with its 95% interval. Where it is infinite, so is `se`."""

    term: str
    estimate: float
    se: float
    low: float
    high: float
    p: float


class Fitted(NamedTuple):
    """What is kept of a fit, without its arrays of the table's length."""

    alpha: FloatArray
    beta: FloatArray
    log_likelihood: float
    has_converged: bool
    is_aliased: NDArray[np.bool_]
    is_unbounded: NDArray[np.bool_]
    errors: Sandwich

    @classmethod
    def of(cls, found: Fit) -> "Fitted":
        own = (getattr(found, name) for name in cls._fields[:-1])
        return cls(*own, sandwich(found))  # type: ignore[call-arg]


@dataclass(frozen=True, eq=False)
class Regression:
    """One table of pairs, and the fits to it. Each is made once, when it is first needed."""

    measured: Measurement
    model: Model
    controls: Sequence[Control] = ()
    asked: Shape | None = None  # by default the better is quoted, and the exponential tested
    seed: int = 0

    @cached_property
    def pairs(self) -> Pairs:
        rng = generator(self.seed, "sampled pairs")
        return table_of(self.measured, self.model, self.controls, rng)

    @cached_property
    def others(self) -> list[Term]:
        return other_terms(self.pairs, self.controls) if len(self.pairs.y) else []

    @cached_property
    def other_columns(self) -> list[NDArray[Any]]:
        return [column for term in self.others for column in term.columns]

    @cached_property
    def _fits(self) -> dict[Shape, Fitted]:
        return {}

    @property
    def slope(self) -> int:
        """The distance's column. It follows the others, so it is the one to be found aliased."""
        return len(self.other_columns)

    def columns(self, shape: Shape) -> list[NDArray[Any]]:
        return [*self.other_columns, *distance_term(self.pairs, shape).columns]

    @cached_property
    def null(self) -> Fitted:
        """With the exponential's slope held at 0."""
        return Fitted.of(fit(self.pairs, self.columns(Shape.EXPONENTIAL), held=[self.slope]))

    def fitted(self, shape: Shape) -> Fitted:
        if shape not in self._fits:
            beta = [0.0] * self.slope + [_first_guess(self.pairs, shape)]
            self._fits[shape] = Fitted.of(fit(self.pairs, self.columns(shape), beta=beta))
        return self._fits[shape]

    def why_no_slope(self, shape: Shape) -> str:
        if not len(self.pairs.y) or (found := self.fitted(shape)).is_aliased[self.slope]:
            return NOT_IDENTIFIED
        if not found.has_converged:
            return NOT_CONVERGED
        variance, in_model = (
            own[self.slope, self.slope] for own in (found.errors.by_pair, found.errors.by_model)
        )
        is_exact = variance <= 1e-12 * in_model and not found.is_unbounded[self.slope]
        return EXACT_FIT if is_exact and abs(found.beta[self.slope]) < 1e-6 else ""

    @cached_property
    def shape(self) -> Shape:
        """The one that was asked for, or else that with the greater likelihood."""
        if self.asked or self.why_no_slope(Shape.POWER):
            return self.asked or Shape.EXPONENTIAL
        if self.why_no_slope(Shape.EXPONENTIAL):
            return Shape.POWER
        exponential, power = (self.fitted(shape).log_likelihood for shape in Shape)
        return Shape.POWER if power > exponential + 1e-3 else Shape.EXPONENTIAL

    def effect_of_distance(self, shape: Shape) -> Effect:
        """An infinite slope has one bound: the least that a score test does not reject."""
        found, (unit,) = self.fitted(shape), distance_term(self.pairs, shape).contrast
        if not found.is_unbounded[self.slope]:
            return normal_effect(
                DISTANCE, *(unit * value for value in found.errors.of_column(self.slope))
            )
        z, sign = self._z(shape), math.copysign(1, found.beta[self.slope])
        bound = unit * self._bound(shape) if z * sign > Z95 else -sign * math.inf
        low, high = sorted([bound, sign * math.inf])
        return Effect(DISTANCE, sign * math.inf, math.inf, low, high, _pvalue(z))

    def other_effects(self, shape: Shape) -> list[Effect]:
        """A term that the others determine has none."""
        if not len(self.pairs.y) or not (found := self.fitted(shape)).has_converged:
            return []
        columns, first, effects = self.columns(shape), 0, []
        if found.is_unbounded[self.slope]:  # the others may have run off with it
            found, columns = self.null, self.columns(Shape.EXPONENTIAL)
        for term in self.others:
            contrast = np.zeros(len(columns))
            own = range(first, first := first + len(term.columns))
            contrast[own] = term.contrast
            if kept := [k for k in own if not found.is_aliased[k]]:
                effects.append(self._of_term(term.name, found, columns, contrast, kept))
        return effects

    def _of_term(
        self,
        name: str,
        found: Fitted,
        columns: list[NDArray[Any]],
        contrast: FloatArray,
        own: list[int],
    ) -> Effect:
        effect = normal_effect(name, *found.errors.contrast(contrast))
        if not found.is_unbounded[own].any():
            return effect._replace(p=found.errors.wald_pvalue(own)) if len(own) > 1 else effect
        held = own + [self.slope] * (found is self.null)
        effect = effect._replace(p=sandwich(fit(self.pairs, columns, held=held)).wald_pvalue(own))
        if not (found.is_unbounded * contrast).any():
            return effect
        endless = math.copysign(math.inf, contrast @ found.beta)
        return effect._replace(estimate=endless, se=math.inf, low=-math.inf, high=math.inf)

    def effect_beside_mixing(self, shape: Shape) -> Effect | None:
        """None if it is not finite. The one-way model has no such terms to add."""
        if self.model is Model.ONE_WAY:
            return self.effect_of_distance(shape)
        found, (unit,) = (
            self._beside(shape, self._mixing(shape)),
            distance_term(self.pairs, shape).contrast,
        )
        if found.is_unbounded[self.slope] or not found.has_converged:
            return None
        return normal_effect(DISTANCE, *(unit * own for own in found.errors.of_column(self.slope)))

    def _mixing(self, shape: Shape) -> list[NDArray[Any]]:
        coefficients = zip(self.others, self.fitted(shape).beta, strict=False)  # controls come last
        backward = next((beta for term, beta in coefficients if term.name == BACKWARD), 0.0)
        return mixing_columns(self.pairs, backward)

    def _beside(self, shape: Shape, more: Sequence[NDArray[Any]]) -> Fitted:
        found = self.fitted(shape)
        if not more or found.is_unbounded[self.slope]:
            return found
        start: dict[str, Any] = (
            {} if found.is_unbounded.any() else {"beta": found.beta, "alpha": found.alpha}
        )
        return Fitted.of(fit(self.pairs, [*self.columns(shape), *more], **start))

    def _z(self, shape: Shape, more: Sequence[NDArray[Any]] = ()) -> float:
        """Wald's statistic for the slope, beside `more` columns; or the score's, where that fails.

        Near an infinite slope, as in a small and very local graph, the standard error grows faster
        than the estimate (Hauck and Donner, 1977).
        """
        found, k, estimate, error = self._beside(shape, more), self.slope, 0.0, math.inf
        if found.has_converged and not found.is_unbounded[k]:
            estimate, error = found.errors.of_column(k)
            least = self.null.errors.of_column(k)[1] if shape is Shape.EXPONENTIAL else 0.0
            if error > 0 and (abs(estimate) > Z95 * error or error <= _INFLATED * least):
                return estimate / error
        null = Fitted.of(fit(self.pairs, [*self.columns(shape), *more], held=[k]))
        step, null_error = null.errors.of_column(k)
        if self.pairs.is_binary:  # a few residuals can all be small by chance
            null_error = max(null_error, math.sqrt(null.errors.by_model[k, k]))
        if null.has_converged and not 0 < error <= _INFLATED * null_error:
            estimate, error = step, null_error
        return estimate / error if error else 0.0

    def _bound(self, shape: Shape) -> float:
        """With the model's variance, since the residuals vanish as the slope grows."""
        columns, y = self.columns(shape), self.pairs.y[self.pairs.edges]
        dispersion = (y**2).sum() / y.sum()
        rejected, accepted = 0.0, float(self.fitted(shape).beta[self.slope])
        last = fit(self.pairs, columns, held=[self.slope])
        while abs(accepted - rejected) > abs(accepted) / 2**_BISECTIONS and abs(accepted) > 1e-6:
            middle = (rejected + accepted) / 2
            beta = [*last.beta[:-1], middle]
            last = fit(self.pairs, columns, beta=beta, alpha=last.alpha, held=[self.slope])
            if last.step[-1] ** 2 > Z95**2 * dispersion * last.inverse_information[-1, -1]:
                rejected = middle
            else:
                accepted = middle
        return rejected

    def slope_result(self) -> DistanceResult:
        """With the mean distance that the fit without a slope expects."""
        name, shape = "Regression slope", self.asked or Shape.EXPONENTIAL
        if why := self.why_no_slope(shape):
            return score_result(name, self.measured, withheld=why)
        (unit,) = distance_term(self.pairs, Shape.EXPONENTIAL).contrast
        errors, k = self.null.errors, self.slope
        information = 1 / (errors.by_model[k, k] * unit or math.inf)
        excess, error = errors.uncorrected[k] * information, errors.of_column(k)[1] * information
        return _with_z(
            score_result(name, self.measured, float(excess), float(error**2)), self._z(shape)
        )

    def tie_result(self) -> DistanceResult:
        name = "Regression, ties"
        ties = [effect for effect in self.other_effects(self.shape) if effect.term == TIE]
        if not ties:
            return _bare(name, self.measured, withheld=NO_TIE_TERM)
        z = math.copysign(NormalDist().inv_cdf(max(ties[0].p / 2, 1e-300)), ties[0].estimate)
        return _with_z(_bare(name, self.measured), z)

    def mixing_result(self) -> DistanceResult:
        """The same test beside the four columns for how busy vertices mix."""
        name, shape = "Regression slope, beside mixing", self.asked or Shape.EXPONENTIAL
        if why := self.why_no_slope(shape):
            return _bare(name, self.measured, withheld=why)
        return _with_z(_bare(name, self.measured), self._z(shape, self._mixing(shape)))


def _first_guess(pairs: Pairs, shape: Shape) -> float:
    """Steep exponential decay has a mean distance of -1 / slope, which is the column's unit."""
    lengths = pairs.distance[pairs.edges]
    if shape is Shape.POWER or not lengths.any():
        return 0.0
    on_edges = np.average(lengths, weights=pairs.y[pairs.edges] * (lengths > 0))
    stands_for = (pairs.distance > 0) / (pairs.chance if pairs.is_sampled else 1)
    return min(0.0, 2 * float(on_edges / np.average(pairs.distance, weights=stands_for)) - 1)


def _pvalue(z: float) -> float:
    return math.exp(normal_log_pvalue(z))


def normal_effect(term: str, estimate: float, error: float) -> Effect:
    p = _pvalue(estimate / error) if error else float(estimate == 0)
    return Effect(term, estimate, error, estimate - Z95 * error, estimate + Z95 * error, p)


def _bare(name: str, measured: Measurement, withheld: str = "") -> DistanceResult:
    result = score_result(name, measured, withheld=withheld)
    return replace(result, mean_distance=None, null_distance=None, null_range=None)


def _with_z(result: DistanceResult, z: float) -> DistanceResult:
    return replace(result, statistic=z, pvalue=_pvalue(z), log_pvalue=normal_log_pvalue(z))
