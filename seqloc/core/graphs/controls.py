"""A control: something other than distance that may explain which pairs are joined."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import FloatArray, IntArray


@dataclass(frozen=True, eq=False)
class Control:
    """A number or a category's code for each vertex, or a weight for each of a second graph's arcs.

    Those are given as `pairs`, each as source × n + target, in ascending order.
    """

    name: str
    values: FloatArray
    is_indicator: bool  # a category, or a graph without weights
    pairs: IntArray | None = None
    n: int = 0

    def between(self, source: NDArray[Any], target: NDArray[Any]) -> FloatArray:
        """Whether the category is the same, the gap between the numbers, or the graph's weight."""
        if self.pairs is None:
            gap = np.abs(self.values.take(source) - self.values.take(target))
            return 1.0 * (gap == 0) if self.is_indicator else gap
        wanted = source.astype(np.int64) * self.n + target
        place = self.pairs.searchsorted(wanted).clip(max=len(self.pairs) - 1)
        return self.values[place] * (self.pairs[place] == wanted)

    def ends(self) -> tuple[IntArray, IntArray]:
        assert self.pairs is not None
        return np.divmod(self.pairs, self.n)

    def take(self, vertices: IntArray) -> "Control":
        """For the subgraph on these vertices, which are in ascending order."""
        if self.pairs is None:
            return Control(self.name, self.values[vertices], self.is_indicator)
        ends = np.array(self.ends())
        is_kept, n = np.isin(ends, vertices).all(axis=0), len(vertices)
        source, target = vertices.searchsorted(ends[:, is_kept])
        # The loop on vertex 0 is no pair, and keeps the arrays from being empty.
        pairs, values = np.append(0, source * n + target), np.append(0, self.values[is_kept])
        return Control(self.name, values, self.is_indicator, pairs, n)
