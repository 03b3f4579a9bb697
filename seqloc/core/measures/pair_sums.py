"""Sums and counts over all pairs of vertices, in O(N log N) time and linear memory."""

import math

import numpy as np

from seqloc.core.graphs.graph import FloatArray, IntArray
from seqloc.core.measures.metric import Metric


class SortedGroups:
    """The vertices sorted by group and position, with running sums of the positions."""

    def __init__(self, x: FloatArray, period: float, group_of: IntArray) -> None:
        self.period, self.sizes = period, np.bincount(group_of)
        self.starts = np.append(0, self.sizes.cumsum())
        self._distinct, rank = np.unique(x, return_inverse=True)
        keys = group_of * (len(self._distinct) + 1) + rank
        self.vertices = keys.argsort(kind="stable")
        self._keys = keys[self.vertices]
        self.x: FloatArray = x[self.vertices]
        self.group: IntArray = group_of[self.vertices]
        # Measured from each group's median, so that large offsets do not cost the sums digits.
        self._centres = self.x[self.starts[:-1] + self.sizes // 2]
        centred = self.x - self._centres[self.group]
        self._sums, self._squares = (np.append(0, a.cumsum()) for a in (centred, centred**2))

    def place(self, points: FloatArray, groups: IntArray) -> IntArray:
        """Where each point would stand among the members of its group."""
        rank = self._distinct.searchsorted(points)
        return self._keys.searchsorted(groups * (len(self._distinct) + 1) + rank)

    def distance_sums(self, points: FloatArray, groups: IntArray) -> tuple[FloatArray, FloatArray]:
        """The sums of d, and of d², from each point to all the members of a group."""
        # Each stretch of members lies to one side of the point, or of its image a period away.
        stretches = [(0.0, -1), (0.0, 1)]
        cuts = [0.0]
        if self.period < math.inf:
            stretches = [(-self.period, 1), *stretches, (self.period, -1)]
            cuts = [-self.period / 2, 0.0, self.period / 2]
        inner = (self.place(points + cut, groups) for cut in cuts)
        bounds = [self.starts[groups], *inner, self.starts[groups + 1]]
        sums, squares = np.zeros(len(points)), np.zeros(len(points))
        for (shift, side), low, high in zip(stretches, bounds, bounds[1:], strict=False):
            image = points - self._centres[groups] + shift
            total = self._sums[high] - self._sums[low]
            sums += side * (total - (high - low) * image)
            squares += self._squares[high] - self._squares[low]
            squares += image * ((high - low) * image - 2 * total)
        return sums, squares

    def mean_between(self, first: IntArray, second: IntArray) -> FloatArray:
        """The mean distance between two different groups, for each pair of them."""
        is_smaller = self.sizes[first] <= self.sizes[second]
        small, large = np.where(is_smaller, first, second), np.where(is_smaller, second, first)
        totals, work = np.empty(len(small)), self.sizes[small].cumsum()
        piece_starts = np.flatnonzero(np.diff(work // len(self.x))) + 1
        for piece in np.split(np.arange(len(small)), piece_starts):
            sizes = self.sizes[small[piece]]
            pair = np.repeat(np.arange(len(piece)), sizes)
            member = np.arange(len(pair)) + (self.starts[small[piece] + 1] - sizes.cumsum())[pair]
            sums, _ = self.distance_sums(self.x[member], large[piece][pair])
            totals[piece] = np.bincount(pair, sums)
        return totals / (self.sizes[first] * self.sizes[second])


def table_sums(metric: Metric, offset: float) -> tuple[FloatArray, FloatArray]:
    """Each vertex's sums of J - `offset`, and of its square, over the others, by convolution."""
    from scipy.fft import irfft, next_fast_len, rfft

    place, width = metric.x.astype(np.int64), len(metric.table)
    apart = np.abs(np.arange(1 - width, width))
    costs = metric.table[np.minimum(apart, metric.period - apart).astype(np.int64)] - offset
    size = next_fast_len(2 * width, real=True)
    crowd = rfft(np.bincount(place), size)
    sums, squares = (
        irfft(crowd * rfft(values, size), size)[place + width - 1] - values[width - 1]
        for values in (costs, costs**2)
    )
    return sums, squares
