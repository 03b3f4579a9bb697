"""Seeded draws that can be split in any way.

Draw number k depends on the seed, the stream's name and k alone. So workers, chunks and
interruptions cannot change a result, and more draws extend the earlier ones.
"""

import math
import zlib
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from seqloc.errors import SeqlocError, require_integer
from seqloc.graphs.graph import FloatArray

Seed = int | np.random.Generator | None
MAX_RESAMPLES = 100_000_000
SECONDS_BEFORE_PROGRESS = 2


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
    progress: bool = True,
) -> FloatArray:
    """The draws with these `numbers`, one to a row. Each call of `draw` gives `block` rows."""
    if workers != -1 and not (isinstance(workers, int) and workers >= 1):
        raise SeqlocError(f"workers must be at least 1, or -1 for all cores, not {workers!r}.")
    blocks = range(numbers.start // block, math.ceil(numbers.stop / block))

    def run(number: int) -> FloatArray:
        return np.asarray(draw(generator(seed, stream, number)), dtype=float)

    parts: Iterable[Any] = map(run, blocks)
    if workers != 1:
        from joblib import Parallel, delayed

        parts = Parallel(n_jobs=workers, return_as="generator")(map(delayed(run), blocks))
    if progress:
        from tqdm import tqdm

        parts = tqdm(
            parts,
            desc=stream,
            total=len(blocks),
            unit_scale=block > 1 and block,
            delay=SECONDS_BEFORE_PROGRESS,
            mininterval=1,
            leave=False,
        )
    skipped = numbers.start % block
    return np.concatenate(list(parts))[skipped : skipped + len(numbers)]
