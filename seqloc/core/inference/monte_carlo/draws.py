"""Seeded draws that can be split in any way.

Draw number k depends on the seed, the stream's name and k alone. So workers, chunks and
interruptions cannot change a result, and more draws extend the earlier ones.
"""

import math
import zlib
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from seqloc.core.graphs.graph import FloatArray
from seqloc.core.inference.monte_carlo.workers import Workers, progress_bar, worker_count
from seqloc.errors import require_integer

Seed = int | np.random.Generator | None
MAX_RESAMPLES = 100_000_000


def as_seed(rng: Seed) -> int:
    if rng is None or isinstance(rng, np.random.Generator):
        return int(np.random.default_rng(rng).integers(2**53))
    return require_integer("The seed", rng, 0)


def generator(seed: int, stream: str, number: int = 0) -> np.random.Generator:
    key = zlib.crc32(stream.encode()), number
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def first_draws(n_resamples: int) -> range:
    return range(require_integer("The number of resamples", n_resamples, 1, MAX_RESAMPLES))


def simulate(
    draw: Callable[[np.random.Generator], ArrayLike],
    numbers: range,
    *,
    seed: int,
    stream: str,
    block: int = 1,
    workers: int = 1,
    on_threads: bool = False,
    progress: bool = True,
) -> FloatArray:
    """The draws with these `numbers`, one to a row. Each call of `draw` gives `block` rows."""
    blocks = range(numbers.start // block, math.ceil(numbers.stop / block))

    def run(number: int) -> ArrayLike:
        return draw(generator(seed, stream, number))

    with progress_bar(stream, len(blocks) * block, progress) as advance:
        rows = np.concatenate(Workers(worker_count(workers), on_threads, advance).rows(run, blocks))
    skipped = numbers.start % block
    return rows[skipped : skipped + len(numbers)]
