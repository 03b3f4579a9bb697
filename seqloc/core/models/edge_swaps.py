"""The compiled swap of two edges' ends. Importing this loads numba.

The edges are also kept in a hash set, with open addressing and linear probing, so that a swap
which would join a pair twice is found and refused in constant time.
"""

import numpy as np
from numpy.typing import NDArray

from seqloc.core.compiling import compiled, inner
from seqloc.core.graphs.graph import IntArray

_EMPTY = 0  # the key of the self-loop on vertex 0, which never occurs
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


@inner
def _key(a: int, b: int) -> int:
    return min(a, b) << 32 | max(a, b)


@inner
def _home(key: int, mask: int) -> int:
    return int(np.int64(np.uint64(key) * _GOLDEN >> np.uint64(32))) & mask


@inner
def _slot(keys: IntArray, key: int) -> int:
    """Where the key is, or the empty slot in which it belongs."""
    mask = len(keys) - 1
    slot = _home(key, mask)
    while keys[slot] != _EMPTY and keys[slot] != key:
        slot = (slot + 1) & mask
    return slot


@inner
def _remove(keys: IntArray, key: int) -> None:
    """Close the gap with any later key that could no longer be found across it."""
    mask = len(keys) - 1
    gap = _slot(keys, key)
    slot = (gap + 1) & mask
    while keys[slot] != _EMPTY:
        if (slot - _home(keys[slot], mask)) & mask >= (slot - gap) & mask:
            keys[gap] = keys[slot]
            gap = slot
        slot = (slot + 1) & mask
    keys[gap] = _EMPTY


@compiled
def fill_edge_set(ends: IntArray, keys: IntArray) -> None:
    """`ends` lists each edge's two ends in turn. `keys` is zeros, a power of two of them."""
    for k in range(0, len(ends), 2):
        key = _key(ends[k], ends[k + 1])
        keys[_slot(keys, key)] = key


@compiled
def swap_ends(
    ends: IntArray,
    keys: IntArray,
    draws: NDArray[np.uint64],
    arc_ends: int,
    rank: NDArray[np.int32],
    peers: IntArray,
    peer_range: IntArray,
    batch: int,
    parent: IntArray,
) -> int:
    """Try a swap for each draw, and count those that are made.

    Given room in `parent` for each vertex, a `batch` of swaps that leaves the graph in pieces is
    undone. The chain then stays reversible, and uniform among the connected graphs.
    """
    made, last_ends, last_keys = 0, ends[:0], keys[:0]
    for start in range(0, len(draws), batch):
        if len(parent):
            last_ends, last_keys = ends.copy(), keys.copy()
        count = _swap(ends, keys, draws[start : start + batch], arc_ends, rank, peers, peer_range)
        if len(parent) and count and not _is_connected(ends, parent):
            _restore(ends, last_ends)
            _restore(keys, last_keys)
        else:
            made += count
    return made


@inner
def _restore(array: IntArray, saved: IntArray) -> None:
    for k in range(len(array)):
        array[k] = saved[k]


@inner
def _is_connected(ends: IntArray, parent: IntArray) -> bool:
    """By Rem's union of sets."""
    pieces = len(parent)
    for u in range(len(parent)):
        parent[u] = u
    for k in range(0, len(ends), 2):
        u, v = ends[k], ends[k + 1]
        while parent[u] != parent[v]:
            if parent[u] < parent[v]:
                u, v = v, u
            pieces -= parent[u] == u
            parent[u], u = parent[v], parent[u]
    return pieces == 1


@inner
def _swap(
    ends: IntArray,
    keys: IntArray,
    draws: NDArray[np.uint64],
    arc_ends: int,
    rank: NDArray[np.int32],
    peers: IntArray,
    peer_range: IntArray,
) -> int:
    """For each draw, whose halves pick two ends of one sort, exchange them unless it is refused.

    The first `arc_ends` ends are sources and targets in turn, which makes three sorts with the
    undirected rest. Given `peers`, the sort of end k is instead their slice `peer_range[k]`.
    Given a `rank` for each vertex, a swap must keep the ties and the number of arcs each way.
    """
    made = 0
    for draw in draws:
        first = np.int64(draw >> np.uint64(32)) * len(ends) >> 32
        pick = np.int64(draw & np.uint64(0xFFFFFFFF))
        if len(peers):
            start, stop = peer_range[first, 0], peer_range[first, 1]
            second = peers[start + (pick * (stop - start) >> 32)]
        elif first < arc_ends:
            second = (pick * arc_ends >> 32) & ~1 | first & 1
        else:
            second = arc_ends + (pick * (len(ends) - arc_ends) >> 32)
        a, b, c, d = ends[first ^ 1], ends[first], ends[second ^ 1], ends[second]
        if a == d or c == b:
            continue
        if len(rank):
            ra, rb, rc, rd = rank[a], rank[b], rank[c], rank[d]
            if (ra == rb) + (rc == rd) != (ra == rd) + (rc == rb):
                continue
            if first < arc_ends and (ra < rb) + (rc < rd) != (ra < rd) + (rc < rb):
                continue
        one, other = _key(a, d), _key(c, b)
        free = _slot(keys, one)
        if keys[free] != _EMPTY or keys[_slot(keys, other)] != _EMPTY:
            continue
        keys[free] = one
        keys[_slot(keys, other)] = other
        _remove(keys, _key(a, b))
        _remove(keys, _key(c, d))
        ends[first], ends[second] = d, b
        made += 1
    return made
