"""Random simple graphs with given degrees, by a chain of edge swaps."""

import copy
import math
from dataclasses import replace
from typing import Self

import numpy as np

from seqloc.core.graphs.direction import mutual_arcs
from seqloc.core.graphs.graph import FloatArray, Graph, IntArray

DETERMINED = "the degrees determine this graph, so there is nothing to compare it with"
SWAPS_PER_EDGE = 10  # after which a chain has forgotten its start
_SWAPS_AT_ONCE = 2**20  # between two looks at Ctrl-C


class SwapChain:
    """A walk among the simple graphs with the degrees of `graph`, which is where it starts.

    A swap undoes itself, and a refused one counts as a step. So the chain is reversible, and
    in the long run uniform among the graphs that it can reach.

    If the edges are arcs, it keeps in-degrees and out-degrees. A pair that is joined both ways
    moves as one undirected edge, so each vertex also keeps its number of such partners.
    With `group_of`, it keeps the number of edges from each group to each. With positions
    `along` a line, it keeps the numbers of arcs that point forward, backward and between ties.
    With `stays_connected`, a connected graph does.
    """

    def __init__(
        self,
        graph: Graph,
        group_of: IntArray | None = None,
        along: FloatArray | None = None,
        stays_connected: bool = False,
    ) -> None:
        from seqloc.core.models.edge_swaps import fill_edge_set

        self._graph = graph
        # In a graph more than half full most swaps are refused; its complement mixes faster.
        self._is_dense = graph.m > _possible_edges(graph) / 2
        edges = _complement(graph, graph.edges) if self._is_dense else graph.edges
        self._arc_ends = 0
        if graph.edges_are_arcs:
            edges, arcs = _single_arcs_first(graph.n, edges)
            self._arc_ends = 2 * arcs
        self._ends, self.moving_edges = edges.flatten(), len(edges)
        self._rank = np.empty(0, dtype=np.int32)
        if along is not None:
            self._rank = np.unique(along, return_inverse=True)[1].astype(np.int32)
        self._peers = np.empty(0, dtype=np.int64), np.empty((0, 2), dtype=np.int64)
        if group_of is not None:
            self._peers = _peers(group_of[self._ends], self._arc_ends)
        self.batch, self._vertices = _SWAPS_AT_ONCE, 0
        if stays_connected and not self._is_dense and not graph.component_of.any():
            # Vertices of degree 1 and 2 are what breaks off. The batch must follow from the degrees
            # alone, or the data would not be like any other state.
            fragile = int((graph.degrees <= 2).sum())
            self.batch = min(self.batch, math.ceil(graph.m**2 / (graph.m + fragile**2)))
            self._vertices = graph.n
        # A sparse set is quicker to probe, for as long as it stays in the cache.
        slots = len(self._ends) * (8 if len(self._ends) < 2**13 else 2)
        self._keys = np.zeros(1 << slots.bit_length(), dtype=np.int64)
        fill_edge_set(self._ends, self._keys)

    def copy(self) -> Self:
        """A chain that goes on from here by itself."""
        other = copy.copy(self)
        other._ends, other._keys = self._ends.copy(), self._keys.copy()
        return other

    def advance(self, swaps: int, rng: np.random.Generator) -> int:
        """Try this many swaps, in whole batches, and count those that are made."""
        from seqloc.core.models.edge_swaps import swap_ends

        rules, made = (self._arc_ends, self._rank, *self._peers), 0
        at_once = _SWAPS_AT_ONCE // self.batch * self.batch
        if self._vertices:
            swaps, at_once = (
                math.ceil(swaps / self.batch) * self.batch,
                min(at_once, 256 * self.batch),
            )
        for done in range(0, swaps if len(self._ends) else 0, at_once):
            draws = rng.bit_generator.random_raw(min(at_once, swaps - done))
            parent = np.empty(self._vertices, dtype=np.int64)
            made += swap_ends(self._ends, self._keys, draws, *rules, self.batch, parent)
        return made

    def edges(self) -> IntArray:
        """The edges now, as an array of their own."""
        pairs = self._ends.reshape(-1, 2)
        returned = pairs[self._arc_ends // 2 :] if self._graph.edges_are_arcs else pairs[:0]
        edges = np.empty((len(pairs) + len(returned), 2), dtype=np.int64, order="F")
        edges[: len(pairs)], edges[len(pairs) :] = pairs, returned[:, ::-1]
        return _complement(self._graph, edges) if self._is_dense else edges


def _single_arcs_first(n: int, arcs: IntArray) -> tuple[IntArray, int]:
    """The arcs that are not returned and then each mutual pair once, and how many the first are."""
    there, back = mutual_arcs(n, arcs)
    single = np.delete(arcs, np.append(there, back), axis=0)
    return np.concatenate([single, arcs[there]]), len(single)


def _peers(group_of_end: IntArray, arc_ends: int) -> tuple[IntArray, IntArray]:
    """The ends sorted by group and role, and for each end the slice that it shares both with."""
    sort = 3 * group_of_end
    sort[0:arc_ends:2] += 1
    sort[1:arc_ends:2] += 2
    starts = np.append(0, np.bincount(sort).cumsum())
    return sort.argsort(kind="stable"), np.column_stack([starts[sort], starts[sort + 1]])


def _senders_and_receivers(graph: Graph) -> tuple[IntArray, IntArray]:
    if graph.edges_are_arcs and graph.kind_of is not None:
        return np.flatnonzero(graph.kind_of == 0), np.flatnonzero(graph.kind_of == 1)
    return np.arange(graph.n), np.arange(graph.n)


def _possible_edges(graph: Graph) -> int:
    if not graph.edges_are_arcs:
        return math.comb(graph.n, 2)
    if graph.kind_of is None:
        return math.perm(graph.n, 2)
    return math.prod(map(len, _senders_and_receivers(graph)))


def _complement(graph: Graph, edges: IntArray) -> IntArray:
    senders, receivers = _senders_and_receivers(graph)
    if graph.edges_are_arcs:
        is_absent = senders[:, None] != receivers
        is_absent[senders.searchsorted(edges[:, 0]), receivers.searchsorted(edges[:, 1])] = False
    else:
        is_absent = senders[:, None] < receivers
        is_absent[edges.min(axis=1), edges.max(axis=1)] = False
    rows, columns = is_absent.nonzero()
    return np.column_stack([senders[rows], receivers[columns]])


def rewire(graph: Graph, rng: np.random.Generator, swaps_per_edge: int = SWAPS_PER_EDGE) -> Graph:
    """One graph, after that many tried swaps for each edge."""
    chain = SwapChain(graph)
    chain.advance(swaps_per_edge * graph.m, rng)
    return replace(graph, edges=chain.edges())


def degrees_determine(graph: Graph) -> bool:
    """Whether no other simple graph gives each vertex the same degree.

    That holds for the threshold graphs: those which vanish as isolated vertices, and vertices
    joined to all that are left, are taken away.
    """
    ascending, low, high, taken = np.sort(graph.degrees), 0, graph.n - 1, 0
    while low <= high:
        if ascending[low] == taken:
            low = int(ascending.searchsorted(taken, side="right"))
        elif ascending[high] - taken == high - low:
            high, taken = high - 1, taken + 1
        else:
            return False
    return True
