"""The cost of a pair of vertices: an affinity of the distance between their positions."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import FloatArray
from seqloc.core.graphs.positions import Positions
from seqloc.core.measures.affinity import Affinity, affinity_table
from seqloc.errors import SeqlocError


class Metric(NamedTuple):
    """A pair costs its distance d, or `table[d]` if there is a table. Then `x` is whole."""

    x: FloatArray
    period: float = math.inf
    table: FloatArray = np.empty(0)

    def costs(self, u: NDArray[Any], v: NDArray[Any]) -> FloatArray:
        distances = np.abs(self.x.take(u) - self.x.take(v))
        if self.period < math.inf:
            np.minimum(distances, self.period - distances, out=distances)
        return self.table[distances.astype(np.int64)] if len(self.table) else distances


def metric_of(positions: Positions, affinity: Affinity = "distance") -> Metric:
    x = positions.x.astype(float)
    if affinity == "distance":
        return Metric(x, float(positions.period))
    if not positions.are_ranks or positions.group_of is not None:
        raise SeqlocError(
            "Distances by value, and groups, need the affinity 'distance'. "
            "Leave out the affinity, or transform the values themselves."
        )
    steps = 2 if positions.has_ties else 1  # midranks move in halves
    return Metric(
        steps * x, float(steps * positions.period), affinity_table(affinity, len(x), steps)
    )
