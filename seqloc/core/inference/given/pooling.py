"""Do independent slopes differ, and what is their mean? A random-effects meta-analysis."""

import math
from typing import NamedTuple

import numpy as np

from seqloc.core.graphs.graph import FloatArray
from seqloc.core.inference.given.decay import Effect, normal_effect


class Pooled(NamedTuple):
    mean: Effect
    spread: float  # τ, the standard deviation of the true slopes
    p_differ: float


def pooled(estimates: FloatArray, errors: FloatArray) -> Pooled:
    """Cochran's Q = Σ w (b - b̄)² for w = 1 / se², and DerSimonian and Laird's (1986) τ²."""
    from scipy.special import chdtrc

    unit = float(errors.max())  # so that no square overflows
    b, variances = estimates / unit, np.maximum(errors / unit, 1e-9) ** 2
    w, freedom = 1 / variances, len(b) - 1
    q = float((w * (b - np.average(b, weights=w)) ** 2).sum())
    between = max(0.0, (q - freedom) / max(float(w.sum() - (w**2).sum() / w.sum()), 1.0))
    w = 1 / (variances + between)
    mean = normal_effect(
        "pooled", unit * float(np.average(b, weights=w)), unit / math.sqrt(w.sum())
    )
    return Pooled(mean, unit * math.sqrt(between), float(chdtrc(freedom, q)))
