"""Number the vertices of edges between integer ids, in linear time."""

import numpy as np

from seqloc.core.graphs.graph import Graph, IntArray, Origin
from seqloc.core.graphs.threads import chunks, on_threads
from seqloc.errors import counted

HASHED_FROM = 100_000  # scattered ids, from which hashing beats sorting
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio, which scatters any steps


def from_integer_ids(ends: IntArray) -> Graph:
    """Number the ids in a (2, M) array, which is used up. Large ids allocate nothing large."""
    if not ends.size:
        return Graph(0, ends.T)
    low = int(ends.min())
    span = int(ends.max()) - low + 1
    if span <= 4 * ends.size:
        if low:
            ends -= low
        ids = _renumber(ends, span) + low
    else:
        ends = np.ascontiguousarray(ends)
        ids = _renumber_scattered(ends.reshape(-1))
    notes = gap_note(low, low + span - 1, len(ids))
    return Graph(len(ids), ends.T, ids, order_origin=Origin.INTEGER_IDS, notes=notes)


def _renumber(ends: IntArray, span: int) -> IntArray:
    """Close the gaps between ids below `span`, in place. Returns the ids that occurred."""
    occurs, parts = np.zeros(span, dtype=bool), chunks(ends.shape[1])

    def mark(part: slice) -> None:
        for column in ends[:, part]:
            occurs[column] = True

    on_threads(mark, parts)
    if not occurs.all():
        number = occurs.cumsum() - 1
        on_threads(lambda part: np.copyto(ends[:, part], number.take(ends[:, part])), parts)
    return np.flatnonzero(occurs)


def _renumber_scattered(values: IntArray, rounds: int = 3) -> IntArray:
    """The same by a hash table. Each slot keeps one id, and those that lose theirs go on."""
    if len(values) < HASHED_FROM or not rounds:
        ids, values[:] = np.unique(values, return_inverse=True)
        return ids
    bits, parts, first = len(values).bit_length() - 3, chunks(len(values)), values[0]
    owner = np.full(2**bits, first)

    def slots(ids: IntArray) -> IntArray:
        return (ids.view(np.uint64) * _GOLDEN >> np.uint64(64 - bits)).view(np.int64)

    def claim_slots(part: slice) -> None:
        sample = values[part][::rounds]  # ids repeat, so a sample holds most of them
        owner[slots(sample)] = sample

    def replace_by_slots(part: slice) -> tuple[IntArray, IntArray]:
        ids, places = values[part], slots(values[part])
        lost = np.flatnonzero(owner.take(places) != ids)
        losers, ids[:] = ids[lost], places
        return lost + part.start, losers

    on_threads(claim_slots, parts)
    lost, losers = map(np.concatenate, zip(*on_threads(replace_by_slots, parts), strict=True))
    others = _renumber_scattered(losers, rounds - 1)
    owners = owner.compress(owner != first)
    ids = np.sort(np.concatenate([[first], owners, others[others != first]]))
    owning = np.flatnonzero(owner.take(places := slots(ids)) == ids)
    number = np.empty(len(owner), dtype=np.int32)
    number[places[owning]] = owning
    on_threads(lambda part: np.copyto(values[part], number.take(values[part])), parts)
    values[lost] = ids.searchsorted(others).take(losers)
    return ids


def gap_note(low: int, high: int, count: int) -> tuple[str, ...]:
    if (unused := high - low + 1 - count) <= 0:
        return ()
    return (
        f"The edges' ids from {low} to {high} have gaps of {counted(unused, 'number')}, which are "
        "vertices only if a node table lists them.",
    )
