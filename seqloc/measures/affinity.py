"""Affinities: the cost J(d) of an edge whose ends lie d places apart."""

from collections.abc import Callable
from typing import Any

import numpy as np

from seqloc.errors import SeqlocError, require_choice, require_integer
from seqloc.graphs.graph import FloatArray

Affinity = str | Callable[[Any], Any]

AFFINITIES: dict[str, Callable[[FloatArray, int], FloatArray]] = {
    "distance": lambda d, n: d,
    "squared": lambda d, n: d * d,
    "logarithmic": lambda d, n: -np.log1p(-d / n),
}


def step(radius: int) -> Affinity:
    """The affinity that counts the edges longer than `radius`.

    >>> affinity_table(step(2), 5).tolist()
    [0.0, 0.0, 0.0, 1.0, 1.0]
    """
    require_integer("The step's radius", radius, 1)
    return lambda distance: distance > radius


def affinity_table(affinity: Affinity, n: int) -> FloatArray:
    """J(d) for d from 0 to n - 1, with J(0) = 0."""
    distances = np.arange(1.0, n)
    if callable(affinity):
        try:
            values = np.asarray(affinity(distances.copy()), dtype=float)
        except (TypeError, ValueError):  # written for one distance at a time
            values = np.array([affinity(d) for d in range(1, n)], dtype=float)
        is_usable = values.shape == distances.shape and np.isfinite(values).all()
        if not is_usable or values @ (n - distances) <= 0:
            raise SeqlocError(
                f"An affinity must give a finite number for each distance from 1 to {n - 1}, "
                "with a positive mean. Adding a constant to it changes no p value."
            )
    else:
        require_choice("affinity", affinity, AFFINITIES)
        values = AFFINITIES[affinity](distances, n)
    return np.append(0.0, values)
