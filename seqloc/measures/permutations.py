"""Many orders of one graph at once."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.graphs.graph import FloatArray, Graph

_INDEX_BITS = 10


def random_permutations(rng: np.random.Generator, count: int, n: int) -> NDArray[np.integer]:
    """One uniform permutation to a row."""
    if n > 2**_INDEX_BITS:
        return rng.permuted(np.tile(np.arange(n), (count, 1)), axis=1)
    # Sorting random keys that end in their index beats shuffling. A row with a tie is shuffled.
    index = np.uint32(2**_INDEX_BITS - 1)
    keys = rng.integers(2**32, size=(count, n), dtype=np.uint32)
    keys &= ~index
    keys |= np.arange(n, dtype=np.uint32)
    keys.sort(axis=1)
    has_tie = (keys[:, 1:] ^ keys[:, :-1]).min(axis=1) <= index
    keys &= index
    keys[has_tie] = rng.permuted(keys[has_tie], axis=1)
    return keys


def permuted_sums(graph: Graph, positions: NDArray[np.integer], table: FloatArray) -> FloatArray:
    """The summed affinity under each row of `positions`."""
    # Vertex-major and narrow, so that an edge's lengths in all the orders are one short run.
    by_vertex: Any = positions.T.astype(np.int16 if graph.n <= 2**15 else np.int32, order="C")
    lengths = by_vertex.take(graph.edges[:, 0], axis=0)
    lengths -= by_vertex.take(graph.edges[:, 1], axis=0)
    np.abs(lengths, out=lengths)
    if np.array_equal(table, np.arange(graph.n)):
        # Sum in the narrow type for as long as it cannot overflow, which spares most casts.
        run = min(graph.m, np.iinfo(lengths.dtype).max // (graph.n - 1))
        whole, rest = np.split(lengths, [graph.m - graph.m % run])
        partial = whole.reshape(run, -1, len(positions)).sum(axis=0, dtype=lengths.dtype)
        return partial.sum(axis=0, dtype=float) + rest.sum(axis=0, dtype=float)
    sums: FloatArray = table[lengths].sum(axis=0)
    return sums
