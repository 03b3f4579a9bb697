"""Fit every part, choose one shape for all, and pool the slopes."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from seqloc.analysis.comparison.parts import Part
from seqloc.core.inference.case import Case
from seqloc.core.inference.given.decay import Effect, Regression
from seqloc.core.inference.given.estimate import Estimate, estimate_of
from seqloc.core.inference.given.pooling import Pooled, pooled
from seqloc.core.inference.monte_carlo.workers import Workers, progress_bar, worker_count
from seqloc.core.inference.results import ALPHA
from seqloc.core.inference.table import regression_of
from seqloc.core.models.regression.terms import Shape

Value = TypeVar("Value")
FEW_PARTS = 6  # whose curves can be told apart in one picture
_INFINITE = "its slope is infinite, since distance parts its edges from its other pairs"
_NO_ERROR = "the regression fits every pair exactly, so its slope has no error"
_THREADS_FROM = 100  # vertices in a part; below that the time goes on Python
_PROCESSES_FROM = 2_000  # parts


class Row(NamedTuple):
    part: Any
    n: int
    m: int
    slope: Effect | None
    reason: str  # why it has none, or none to pool


class Slopes(NamedTuple):
    rows: list[Row]
    shape: Shape
    pooled: Pooled | None  # None with under two slopes
    estimates: dict[Any, Estimate]  # with their curves; of the first part alone if there are many
    is_confirmed: bool  # any difference remains beside the terms for how busy vertices mix

    @property
    def differ(self) -> bool:
        return self.pooled is not None and self.pooled.p_differ <= ALPHA


class _Fit(NamedTuple):
    slope: Effect | None
    reason: str
    log_likelihood: float = 0.0


def slopes_of(parts: list[Part], workers: int | None, progress: bool) -> Slopes:
    cases = [part.case for part in parts if part.case]
    each = partial(_each, workers=workers, progress=progress)
    shapes = [shape for shape in Shape if any(case.decay == shape for case in cases)] or [*Shape]
    fits = each(partial(_fits, shapes=shapes), cases)
    lead = sum(
        own[-1].log_likelihood - own[0].log_likelihood
        for own in fits
        if own[0].slope and own[-1].slope
    )
    best = -1 if lead > 1e-3 else 0
    shape, chosen = shapes[best], iter(own[best] for own in fits)
    rows = [
        Row(*part[:3], *(next(chosen)[:2] if part.case else (None, part.reason))) for part in parts
    ]

    fitted = {
        row.part: part.case
        for row, part in zip(rows, parts, strict=True)
        if part.case and not row.reason
    }
    shown = [*fitted][: FEW_PARTS if len(fitted) <= FEW_PARTS else 1]
    estimates = each(partial(_estimate, shape=shape), [fitted[name] for name in shown])
    found = _pooled([row.slope for row in rows if not row.reason])
    slopes = Slopes(rows, shape, found, dict(zip(shown, estimates, strict=True)), True)
    if slopes.differ:
        checked = _pooled(each(partial(_beside_mixing, shape=shape), [*fitted.values()]))
        return slopes._replace(is_confirmed=checked is not None and checked.p_differ <= ALPHA)
    return slopes


def _each(
    work: Callable[[Case], Value], cases: list[Case], workers: int | None, progress: bool
) -> list[Value]:
    are_large = bool(cases) and np.mean([case.measured.graph.n for case in cases]) >= _THREADS_FROM
    if workers is None:
        workers = -1 if are_large or len(cases) >= _PROCESSES_FROM else 1
    size = min(worker_count(workers), max(1, len(cases)))
    with progress_bar("parts", len(cases), progress) as advance:
        found = []
        for value in Workers(size, bool(are_large)).each(work, cases):
            found.append(value)
            advance(1)
    return found


def _regression(case: Case) -> Regression:
    """On a copy of the case, so that each part's table is dropped when it has been used."""
    return regression_of(replace(case))


def _fits(case: Case, shapes: list[Shape]) -> list[_Fit]:
    regression, fits = _regression(case), []
    for shape in shapes:
        if why := regression.why_no_slope(shape):
            fits.append(_Fit(None, why))
            continue
        slope = regression.effect_of_distance(shape)
        why = _INFINITE if math.isinf(slope.se) else "" if slope.se else _NO_ERROR
        fits.append(_Fit(slope, why, regression.fitted(shape).log_likelihood))
    return fits


def _estimate(case: Case, shape: Shape) -> Estimate:
    estimate = estimate_of(_regression(replace(case, decay=shape)))
    return estimate._replace(is_chosen=case.decay == shape)


def _beside_mixing(case: Case, shape: Shape) -> Effect | None:
    return _regression(case).effect_beside_mixing(shape)


def _pooled(slopes: list[Effect | None]) -> Pooled | None:
    known = np.array([(slope.estimate, slope.se) for slope in slopes if slope and slope.se])
    return pooled(*known.T) if len(known) > 1 else None
