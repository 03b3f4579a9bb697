"""What is reported of the regression: its effects, and the curve that checks its shape."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from seqloc.core.graphs.graph import FloatArray
from seqloc.core.inference.given.decay import Effect, Regression
from seqloc.core.inference.results import ALPHA
from seqloc.core.models.regression.fitting import fit
from seqloc.core.models.regression.pairs import Model, Pairs
from seqloc.core.models.regression.sandwich import Z95, sandwich
from seqloc.core.models.regression.terms import DISTANCE, Shape, distance_term

MISFIT = 1.25  # the factor by which the curve must surely leave the shape, for that to matter
_MOST_BINS, _LEAST_EDGES = 12, 5
_USELESS_ERROR = 10  # of a log ratio


class Point(NamedTuple):
    """The odds or mean weight at this distance over that at the curve's `reference`."""

    distance: float
    ratio: float
    low: float
    high: float


class Curve(NamedTuple):
    points: tuple[Point, ...] = ()
    reference: float = math.nan  # the edges' mean distance; for a power law, their geometric mean
    fits_shape: bool = True
    peak: float | None = None  # its distance, if the curve surely rises to it and falls again


class ControlFacts(NamedTuple):
    is_graph: bool
    compares: tuple[float, float] | None  # a small and a large gap, unless it is an indicator


class Estimate(NamedTuple):
    model: Model
    is_binary: bool
    sampled_rows: int  # 0 if every pair was used
    shape: Shape | None  # None if there is no slope
    is_chosen: bool  # by the user
    withheld: str  # why there is no slope
    effects: tuple[Effect, ...]
    controls: dict[str, ControlFacts]
    curve: Curve

    def effect(self, term: str = DISTANCE) -> Effect | None:
        return next((effect for effect in self.effects if effect.term == term), None)


def estimate_of(regression: Regression) -> Estimate:
    pairs, shape = regression.pairs, regression.shape
    effects, curve = regression.other_effects(shape), Curve()
    if not (withheld := regression.why_no_slope(shape)):
        effects.insert(0, regression.effect_of_distance(shape))
        if math.isfinite(effects[0].estimate):
            curve = curve_of(regression, shape)
    compares = {term.name: term.compares for term in regression.others}
    return Estimate(
        model=pairs.model,
        is_binary=pairs.is_binary,
        sampled_rows=len(pairs.y) * pairs.is_sampled,
        shape=None if withheld else shape,
        is_chosen=regression.asked is not None,
        withheld=withheld,
        effects=tuple(effects),
        controls={
            control.name: ControlFacts(control.pairs is not None, compares.get(control.name))
            for control in regression.controls
        },
        curve=curve,
    )


def curve_of(regression: Regression, shape: Shape) -> Curve:
    """The fit with a term for each bin of distance, which measures the departure from the shape."""
    pairs, found, k = regression.pairs, regression.fitted(shape), regression.slope
    if len(bounds := _bounds(pairs, shape)) < 2:
        return Curve()
    bin_of = bounds.searchsorted(pairs.distance).astype(np.int8)
    bin_of[pairs.distance == 0] = -1
    edges = pairs.edges[bin_of[pairs.edges] >= 0]
    weights, lengths = pairs.y[edges], shape.of(pairs.distance[edges])
    shares = np.bincount(bin_of[edges], weights)
    places, shares = np.bincount(bin_of[edges], weights * lengths) / shares, shares / shares.sum()

    term, count = distance_term(pairs, shape), len(bounds)
    bins = [bin_of == number for number in range(1, count)]
    bins[-1] |= bin_of == count
    offset = found.beta[k] * term.columns[0]
    columns = [*regression.other_columns, *bins]
    binned = fit(pairs, columns, beta=found.beta[:k], alpha=found.alpha, offset=offset)
    if not binned.has_converged:
        return Curve()
    errors, is_finite = sandwich(binned), ~(binned.is_aliased | binned.is_unbounded)[k:]
    contrasts = np.zeros((count, len(columns)))
    contrasts[:, k:] = (np.eye(count) - shares)[:, 1:]
    departures, margins = np.array([errors.contrast(own) for own in contrasts]).T
    if not is_finite.all() or margins.max() > _USELESS_ERROR:
        return Curve()

    slope, centre = found.beta[k] * term.contrast[0], float((shares * places).sum())
    heights = slope * (places - centre) + departures
    distances, reference = (
        (np.exp(places), math.exp(centre)) if shape is Shape.POWER else (places, centre)
    )
    ratios = np.exp(np.clip([heights, heights - Z95 * margins, heights + Z95 * margins], -300, 300))
    sure = NormalDist().inv_cdf(1 - ALPHA / 2 / count) * margins  # for all bins at once
    top = int(heights.argmax())
    has_peak = heights[top] - sure[top] > max(heights[0] + sure[0], heights[-1] + sure[-1])
    return Curve(
        points=tuple(Point(*row) for row in np.array([distances, *ratios]).T.tolist()),
        reference=reference,
        fits_shape=bool((np.abs(departures) - sure <= math.log(MISFIT)).all()),
        peak=float(distances[top]) if has_peak else None,
    )


def _bounds(pairs: Pairs, shape: Shape) -> FloatArray:
    """Each bin's greatest distance: midway between bins of one width and of equally many edges."""
    lengths, counts = np.unique(pairs.distance[pairs.edges], return_counts=True)
    lengths, counts = lengths[lengths > 0], counts[lengths > 0].cumsum()
    if len(lengths) < 2:
        return lengths
    on_axis = shape.of(lengths) - shape.of(lengths[0])
    progress = (on_axis / on_axis[-1] + counts / counts[-1]) / 2
    wanted = int(np.clip(math.sqrt(counts[-1]) / 3, 4, _MOST_BINS))
    ends, before = [], 0
    for end in np.unique(progress.searchsorted(np.arange(1, wanted) / wanted)):
        if min(counts[end] - before, counts[-1] - counts[end]) >= _LEAST_EDGES:
            ends.append(end)
            before = int(counts[end])
    bounds = lengths[[*ends, -1]]
    if pairs.is_binary:  # a bin of nothing but edges has no finite odds, so it joins the next
        unjoined = pairs.distance[(pairs.y == 0) & (pairs.distance > 0)]
        is_open = np.bincount(bounds.searchsorted(unjoined), minlength=len(bounds))[: len(ends)] > 0
        bounds = bounds[np.append(is_open, True)]
    return bounds
