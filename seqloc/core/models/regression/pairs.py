"""The table of pairs: every one that could be joined, or every edge and a sample of the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.controls import Control
from seqloc.core.graphs.graph import FloatArray, IntArray
from seqloc.core.graphs.threads import chunks, on_threads, sort_in_halves
from seqloc.core.measures.measurement import Measurement
from seqloc.core.models.stretches import sums_by

Indices = NDArray[np.int32]
Mask = NDArray[np.bool_]
ROWS = 1_000_000  # so many pairs are all listed, and a sample aims at no fewer
_DRAWS_EACH = 12  # the partners that a vertex draws, besides two for each of its edges
_ENOUGH_ROWS = 6_000_000  # beyond which a vertex draws fewer, down to half as many


class Model(Enum):
    UNDIRECTED = auto()  # b = a
    DIRECTED = auto()
    ONE_WAY = auto()  # distance is then a sum of vertex terms, so there is no b


@dataclass(frozen=True, eq=False)
class Pairs:
    """Each array has an entry for each row. The two ways of a pair are neighbouring rows."""

    measured: Measurement
    model: Model
    is_binary: bool  # so that the link is the logit, and not the logarithm
    source: Indices
    target: Indices
    y: FloatArray  # in units of the mean weight of an edge
    chance: NDArray[np.float32]  # of being sampled, for a pair with no edge; empty if all are

    @property
    def is_sampled(self) -> bool:
        return len(self.chance) > 0

    @cached_property
    def distance(self) -> FloatArray:
        return self.measured.metric.costs(self.source, self.target)

    @cached_property
    def edges(self) -> IntArray:
        return np.flatnonzero(self.y)

    @cached_property
    def fixed_effects(self) -> tuple[Indices, Indices, Indices, int]:
        """Each row's numbers of a, b and c in one vector, and its length. c may be empty."""
        n, second, size = self.measured.graph.n, self.target, self.measured.graph.n
        block = np.empty(0, dtype=np.int32)
        if self.model is Model.DIRECTED:
            second, size = self.target + np.int32(n), 2 * n
        if self.measured.positions.group_of is not None:
            codes = _blocks(self.measured, self.model, self.source, self.target)
            joined = _joined_blocks(self.measured, self.model)
            block, size = (size + joined.searchsorted(codes)).astype(np.int32), size + len(joined)
        if self.model is Model.ONE_WAY:  # c takes the place of b, and is at least a constant
            second = block if len(block) else np.full(len(self.y), size, dtype=np.int32)
            block, size = block[:0], size + 1
        return self.source, second, block, size

    def totals(self, values: FloatArray | None, rows: IntArray | slice = slice(None)) -> FloatArray:
        """The sum of a value of these `rows`, or their number, for each fixed effect."""
        *numbers, size = self.fixed_effects
        return np.sum([np.bincount(own[rows], values, size) for own in numbers if len(own)], axis=0)

    def take(self, rows: Mask) -> "Pairs":
        chance = self.chance[rows] if self.is_sampled else self.chance
        return replace(
            self, source=self.source[rows], target=self.target[rows], y=self.y[rows], chance=chance
        )


def table_of(
    measured: Measurement, model: Model, controls: Sequence[Control], rng: np.random.Generator
) -> Pairs:
    """`measured` has distinct edges, which are arcs unless the model is undirected."""
    graph = measured.graph
    weights = np.ones(graph.m) if graph.weights is None else graph.weights / graph.weights.max()
    weights = weights / weights.mean()
    edge_keys, ends = _keys(graph.n, model, *graph.edges.T), _Ends.of(measured, model)
    rates = _DRAWS_EACH + sums_by(graph.edges.T.ravel(), np.tile(1 + weights, 2), graph.n)
    rates *= ends.sends | ends.receives
    ways = 2 if model is Model.DIRECTED else 1  # the rows that a draw gives
    rates *= max(ROWS / rates.sum() / ways, np.clip(_ENOUGH_ROWS / rates.sum() / ways, 0.5, 1))
    sampler = None
    if ends.count() <= graph.m + ways * rates.sum():
        keys = ends.all_keys()
    else:
        sampler = _Sampler(measured, controls, rates)
        keys = np.concatenate([edge_keys, *on_threads(ends.keys_between, sampler.draw(rng))])
    sort_in_halves(keys)
    keys = keys[np.append(True, keys[1:] != keys[:-1])]
    y = np.zeros(len(keys))
    y[keys.searchsorted(edge_keys)] = weights
    low, high = (end.astype(np.int32) for end in np.divmod(keys >> 1, graph.n))
    is_reversed = (keys & 1).astype(bool)
    source, target = np.where(is_reversed, high, low), np.where(is_reversed, low, high)
    chance = sampler.chances(low, high) if sampler else np.empty(0, dtype=np.float32)
    is_binary = graph.weights is None and model is not Model.ONE_WAY
    return _without_fixed_rows(Pairs(measured, model, is_binary, source, target, y, chance))


def _keys(n: int, model: Model, source: IntArray, target: IntArray) -> IntArray:
    """Sorted by these, the two ways of a pair come together."""
    keys = 2 * (np.minimum(source, target) * n + np.maximum(source, target))
    return keys if model is Model.UNDIRECTED else keys + (source > target)


def _blocks(
    measured: Measurement, model: Model, source: IntArray | Indices, target: IntArray | Indices
) -> IntArray:
    first, second = _groups(measured).take(source), _groups(measured).take(target)
    if model is Model.UNDIRECTED:
        first, second = np.minimum(first, second), np.maximum(first, second)
    return first * measured.graph.n + second


def _groups(measured: Measurement) -> IntArray:
    group_of = measured.positions.group_of
    return np.zeros(measured.graph.n, dtype=np.int64) if group_of is None else group_of


def _joined_blocks(measured: Measurement, model: Model) -> IntArray:
    if measured.positions.group_of is None:
        return np.zeros(1, dtype=np.int64)
    return np.unique(_blocks(measured, model, *measured.graph.edges.T))


@dataclass(frozen=True)
class _Ends:
    """Which pairs could be joined: from a sender to a receiver, in groups that an edge joins."""

    measured: Measurement
    model: Model
    sends: Mask
    receives: Mask
    joined: IntArray

    @classmethod
    def of(cls, measured: Measurement, model: Model) -> "_Ends":
        graph = measured.graph
        sends, receives = (np.bincount(end, minlength=graph.n) > 0 for end in graph.edges.T)
        if model is Model.UNDIRECTED:
            sends = receives = sends | receives
        elif model is Model.ONE_WAY:  # a target that nobody chose still counts
            receives = np.ones(graph.n, bool) if graph.kind_of is None else graph.kind_of == 1
        return cls(measured, model, sends, receives, _joined_blocks(measured, model))

    def _members(self) -> list[tuple[IntArray, IntArray, IntArray]]:
        """Senders, then receivers, sorted by group; and each block's start and size among them."""
        group_of, found = _groups(self.measured), []
        groups = np.divmod(self.joined, self.measured.graph.n)
        for is_end, group in zip((self.sends, self.receives), groups, strict=True):
            members = np.flatnonzero(is_end)
            sizes = np.bincount(group_of[members], minlength=group.max() + 1)
            members = members[group_of[members].argsort(kind="stable")]
            found.append((members, (sizes.cumsum() - sizes)[group], sizes[group]))
        return found

    def count(self) -> float:
        (_, _, senders), (_, _, receivers) = self._members()
        is_inside = np.equal(*np.divmod(self.joined, self.measured.graph.n))
        halved = is_inside & (self.model is not Model.DIRECTED)
        return float((senders * receivers / (1 + halved)).sum())

    def all_keys(self) -> IntArray:
        (senders, first, heights), (receivers, second, widths) = self._members()
        source, block = senders[_ranges(first, heights)], np.arange(len(first)).repeat(heights)
        source, target = (
            source.repeat(widths[block]),
            receivers[_ranges(second[block], widths[block])],
        )
        return _keys(self.measured.graph.n, self.model, source, target)[source != target]

    def keys_between(self, ends: tuple[IntArray, IntArray]) -> IntArray:
        """Those of the ways between these vertices that could be joined."""
        keys = []
        for source, target in [ends] if self.model is Model.UNDIRECTED else [ends, ends[::-1]]:
            is_possible = self.sends[source] & self.receives[target]
            if self.measured.positions.group_of is not None:
                is_possible &= np.isin(
                    _blocks(self.measured, self.model, source, target), self.joined
                )
            keys.append(_keys(len(self.sends), self.model, source, target)[is_possible])
        return np.concatenate(keys)


def _ranges(starts: IntArray, lengths: IntArray) -> IntArray:
    return np.arange(lengths.sum()) + (starts - lengths.cumsum() + lengths).repeat(lengths)


class _Sampler:
    """Each vertex draws a Poisson number of partners, so that a pair's chance is known.

    It draws them by their gap in a sequence. Edges crowd where vertices are alike, so there is a
    sequence for the order, the groups and each control.
    """

    def __init__(
        self, measured: Measurement, controls: Sequence[Control], rates: FloatArray
    ) -> None:
        x, group_of = measured.metric.x, measured.positions.group_of
        sorts: list[NDArray[Any]] = [
            control.values for control in controls if control.pairs is None
        ]
        if group_of is not None:
            sorts.append(group_of)
        if group_of is None or measured.crosses_groups:
            sorts.append(x)
        active = np.flatnonzero(rates)
        self.rates, self.size = rates / len(sorts), len(active)
        self.sequences = [active[np.lexsort((x[active], sort[active]))] for sort in sorts]
        self.places = np.zeros((len(sorts), len(rates)), dtype=np.int64)
        for place, sequence in zip(self.places, self.sequences, strict=True):
            place[sequence] = np.arange(self.size)
        u, v = measured.graph.edges.T
        self.of_gaps = [
            _gap_chances(np.abs(place[u] - place[v]), self.size) for place in self.places
        ]
        # A second graph with no more edges than the sample has is listed whole.
        graphs = [control for control in controls if control.pairs is not None]
        self.listed = [control for control in graphs if len(control.values) <= rates.sum()]

    def draw(self, rng: np.random.Generator) -> list[tuple[IntArray, IntArray]]:
        ends = [control.ends() for control in self.listed]
        for sequence, of_gap in zip(self.sequences, self.of_gaps, strict=True):
            drawers = np.arange(self.size).repeat(rng.poisson(self.rates[sequence]))
            gaps = rng.permutation(
                np.arange(self.size).repeat(rng.multinomial(len(drawers), of_gap))
            )
            for part in chunks(len(drawers), 2**18):
                place = drawers[part]
                ends.append((sequence[place], sequence[(place + gaps[part]) % self.size]))
        return ends

    def chances(self, low: Indices, high: Indices) -> NDArray[np.float32]:
        def of_part(part: slice) -> NDArray[np.float32]:
            u, v = low[part], high[part]
            sequences = zip(self.places, self.of_gaps, strict=True)
            draws = sum(of_gap[np.abs(place[u] - place[v])] for place, of_gap in sequences)
            chance = -np.expm1(-draws * (self.rates[u] + self.rates[v]))
            for control in self.listed:
                chance[(control.between(u, v) > 0) | (control.between(v, u) > 0)] = 1
            return chance.astype(np.float32)

        return np.concatenate(on_threads(of_part, chunks(len(low))))


def _gap_chances(of_edges: IntArray, size: int) -> FloatArray:
    """The chance of each gap round a circle of this size.

    Most draws go where the edges are, octave by octave: a vertex whose only near rows were its
    edges would have an infinite slope of its own. The rest are even in the gap's logarithm, and in
    the gap.
    """
    gaps = np.arange(1, size)
    octave = np.log2(np.minimum(gaps, size - gaps)).astype(np.int64)
    widths, edges = (
        np.bincount(octave),
        np.bincount(octave[of_edges - 1], minlength=octave.max() + 1),
    )
    shares = 0.75 * edges / edges.sum() + 0.125 / len(widths) + 0.125 * widths / len(gaps)
    return np.append(0, (shares / widths)[octave])


def _without_fixed_rows(pairs: Pairs) -> Pairs:
    """Rows that the data fix carry nothing: those of a term with no edge, or with every edge."""
    if pairs.model is not Model.UNDIRECTED or pairs.measured.positions.has_ties:
        x = pairs.measured.metric.x
        way = 1 + np.sign(x[pairs.target] - x[pairs.source]).astype(np.int8)
        each_way = np.bincount(way[pairs.edges], minlength=3)
        is_kept = each_way > 0
        if pairs.model is Model.UNDIRECTED or pairs.measured.positions.is_circular:
            is_kept[::2] = True
        elif not is_kept[::2].any():
            is_kept[::2] = True  # so that the ties have something to be compared with
        elif pairs.model is Model.ONE_WAY:
            is_kept[0 if each_way[0] < each_way[2] else 2] = False
        if not (is_possible := is_kept[way]).all():
            pairs = pairs.take(is_possible)
    while len(pairs.y):
        edges, rows = pairs.totals(None, pairs.edges), pairs.totals(None)
        is_fixed = ((edges == 0) | (pairs.is_binary & (edges == rows))) & (rows > 0)
        if not is_fixed.any():
            break
        pairs = pairs.take(
            ~np.any([is_fixed[own] for own in pairs.fixed_effects[:3] if len(own)], 0)
        )
    return pairs
