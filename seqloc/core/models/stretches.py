"""Sums over all the pairs that could be joined, in linear time and memory.

Sort the vertices by group and position. The possible targets of a source then form a few
*stretches* of that list, in each of which the distance is linear in the target's position. A sum
over a stretch is the difference of two running sums.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import FloatArray, IntArray
from seqloc.core.measures.measurement import Measurement

MAX_ROWS = 2_000_000  # of a source and a group, which keeps the memory under 1 GB


def sums_by(index: NDArray[Any], values: FloatArray | None, length: int = 0) -> FloatArray:
    return np.asarray(np.bincount(index, values, length), dtype=float)


def ratio(top: FloatArray, bottom: FloatArray) -> FloatArray:
    """0 where there is nothing to divide by."""
    return np.divide(top, bottom, out=np.zeros(len(top)), where=bottom > 0)


class TooManyGroups(Exception):
    """The stretches would not fit in memory."""


class Stretches:
    """Vertices are numbered as sorted. Every array but `x` has an entry for each stretch or edge.

    Stretch s holds the pairs from `source[s]` to each j from `low[s]` up to `high[s]`, which lie
    `sign[s] * x[j] + offset[s]` apart. Stretches of one `block` join the same two groups and, if
    arcs lie on a line, point the same way. Groups that no edge joins have no stretches.
    Edge k lies in the stretch `of_edge[k]`. An undirected pair is in two, once from each end.
    """

    def __init__(self, measured: Measurement) -> None:
        graph, members = measured.graph, measured.members
        self._members, self.n, self.is_directed = members, graph.n, graph.edges_are_arcs
        self.x = members.x - np.median(members.x)  # large offsets would cost the sums digits
        self.vertices = members.vertices
        self.edge_source, self.edge_target = self.vertices.argsort()[graph.edges.T]
        self.mean_weight = measured.weight / graph.m  # the unit, so that no square overflows
        self.weights = (
            np.ones(graph.m) if graph.weights is None else graph.weights / self.mean_weight
        )
        self._cut(*self._rows())
        firsts = self.source * self.n + self.low
        self.of_edge = (
            firsts.searchsorted(self.edge_source * self.n + self.edge_target, "right") - 1
        )

    def _rows(self) -> tuple[IntArray, IntArray, IntArray, IntArray]:
        """Each source with each group joined to its own, and that pair's number each way."""
        members, count = self._members, len(self._members.sizes)
        if count == 1:
            zeros = np.zeros(self.n, dtype=np.int64)
            return np.arange(self.n), zeros, zeros, zeros
        joined = np.unique(
            members.group[self.edge_source] * count + members.group[self.edge_target]
        )
        joined = np.union1d(joined, joined % count * count + joined // count)
        first, second = np.divmod(joined, count)
        pair, reverse = np.arange(len(joined)), joined.searchsorted(second * count + first)
        if not self.is_directed:
            pair = reverse = np.minimum(pair, reverse)
        partners = np.bincount(first, minlength=count)
        rows = partners[members.group]
        if rows.sum() > max(MAX_ROWS, self.n):
            raise TooManyGroups
        source = np.repeat(np.arange(self.n), rows)
        which = np.arange(len(source)) + (partners.cumsum()[members.group] - rows.cumsum())[source]
        return source, second[which], pair[which], reverse[which]

    def _cut(self, source: IntArray, group: IntArray, pair: IntArray, reverse: IntArray) -> None:
        members, period = self._members, self._members.period
        at = members.x[source]
        start, stop = members.starts[group], members.starts[group + 1]
        ties, after = members.place(at, group), members.place(np.nextafter(at, np.inf), group)
        itself, past_itself = source.clip(ties, after), (source + 1).clip(ties, after)
        # Each part has its bounds, the sign of its distances, and how far the source is shifted.
        parts = [(ties, itself, 0, 0.0), (past_itself, after, 0, 0.0)]
        if period == np.inf:
            parts = [(start, ties, -1, 0.0), *parts, (after, stop, 1, 0.0)]
        else:
            behind, ahead = (members.place(at + half, group) for half in (-period / 2, period / 2))
            parts = [(start, behind, 1, -period), (behind, ties, -1, 0.0), *parts]
            parts += [(after, ahead, 1, 0.0), (ahead, stop, -1, period)]
        lows, highs, signs, shifts = zip(*parts, strict=True)
        low, high = np.column_stack(lows).ravel(), np.column_stack(highs).ravel()
        kept = np.flatnonzero(low < high)
        row, part = np.divmod(kept, len(parts))
        self.source, self.low, self.high = source[row], low[kept], high[kept]
        self.block, self.reverse_block, sign = pair[row], reverse[row], np.array(signs)[part]
        if self.is_directed and period == np.inf:
            self.block = 3 * self.block + 1 + sign
            self.reverse_block = 3 * self.reverse_block + 1 - sign
        self.sign, self.ones = sign.astype(float), np.ones(len(sign))
        self.offset = -self.sign * (self.x[self.source] + np.array(shifts)[part])

    def edge_distances(self) -> FloatArray:
        spans = self.sign.take(self.of_edge) * self.x.take(self.edge_target)
        return spans + self.offset.take(self.of_edge)

    def total(self, by_stretch: FloatArray) -> float:
        """Their sum, with each undirected pair counted once."""
        return float(by_stretch.sum()) / (1 if self.is_directed else 2)

    def over_targets(self, of_target: NDArray[Any]) -> FloatArray:
        """For each stretch, the sum of a value of its targets."""
        running = np.zeros(self.n + 1)
        np.cumsum(of_target, out=running[1:])
        return running.take(self.high) - running.take(self.low)

    def over_stretches(self, of_stretch: FloatArray) -> FloatArray:
        """For each target, the sum of a value of the stretches that hold it."""
        opened, closed = (np.bincount(at, of_stretch, self.n + 1) for at in (self.low, self.high))
        return (opened - closed).cumsum()[:-1]

    def distances_by_stretch(self, of_target: FloatArray) -> FloatArray:
        """As `over_targets`, with each value times the pair's distance."""
        spans = self.sign * self.over_targets(of_target * self.x)
        return spans + self.offset * self.over_targets(of_target)

    def distances_by_target(self, of_stretch: FloatArray) -> FloatArray:
        """As `over_stretches`, with each value times the pair's distance."""
        spans = self.x * self.over_stretches(of_stretch * self.sign)
        return spans + self.over_stretches(of_stretch * self.offset)
