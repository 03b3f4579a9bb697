"""The share of pairs that are joined, by their distance, as the table of pairs shows it."""

from typing import NamedTuple

import numpy as np

from seqloc.core.graphs.graph import FloatArray
from seqloc.core.inference.given.decay import Regression
from seqloc.core.models.regression.fitting import fit
from seqloc.core.models.regression.sandwich import Z95

_BINS = 16
_LINEAR_UP_TO = 64  # times the shortest distance; beyond that the bins grow geometrically


class Profile(NamedTuple):
    """For each bin of distance, the mean weight of a pair."""

    distance: FloatArray
    observed: FloatArray
    band: FloatArray | None  # the central 95% in the regression without distance, in two rows
    is_logarithmic: bool


def distance_profile(regression: Regression, with_band: bool) -> Profile:
    pairs, measured = regression.pairs, regression.measured
    if not len(apart := pairs.distance[pairs.distance > 0]):
        return Profile(np.empty(0), np.empty(0), None, False)
    is_logarithmic = bool(apart.max() > _LINEAR_UP_TO * apart.min())
    bounds = (np.geomspace if is_logarithmic else np.linspace)(apart.min(), apart.max(), _BINS + 1)
    bin_of = bounds[:-1].searchsorted(pairs.distance, side="right")
    stands_for = np.where(pairs.y > 0, 1, 1 / pairs.chance) if pairs.is_sampled else 1 + 0 * pairs.y
    count = np.bincount(bin_of, stands_for)

    def mean(values: FloatArray) -> FloatArray:
        return np.bincount(bin_of, values)[count > 0] / count[count > 0]

    unit, band = measured.weight / measured.graph.m, None
    if with_band:
        null = fit(pairs, regression.other_columns)
        spread = null.weight * (
            1 if pairs.is_binary else (null.residual**2).sum() / null.weight.sum()
        )
        reach = Z95 * np.sqrt(mean(spread) / count[count > 0])
        band = unit * (mean(pairs.y - null.residual) + np.array([-reach, reach])).clip(0)
    return Profile(mean(stands_for * pairs.distance), unit * mean(pairs.y), band, is_logarithmic)
