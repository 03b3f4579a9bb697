"""The one Monte Carlo mechanism: seeded draws that can be split in any way, and their p value.

Draw number k depends on the seed, the stream's name and k alone. So workers, chunks and
interruptions cannot change a result, and more draws extend the earlier ones.
"""

import math
import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from seqloc.errors import SeqlocError, counted, require_choice, require_integer
from seqloc.graph import FloatArray
from seqloc.results import ALTERNATIVES, NO_VARIANCE, MonteCarloResult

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


def sampled_pvalue(observed: float, null: FloatArray, alternative: str) -> tuple[float, float]:
    """(b + 1)/(B + 1) with ties counted, doubled if two-sided, and its standard error."""
    require_choice("alternative", alternative, ALTERNATIVES)
    rounding = 1e-12 * max(1.0, abs(observed))
    less = int((null <= observed + rounding).sum())
    greater = int((null >= observed - rounding).sum())
    count, sides = {
        "less": (less, 1),
        "greater": (greater, 1),
        "two-sided": (min(less, greater), 2),
    }[alternative]
    tail = (count + 1) / (len(null) + 1)
    return min(1.0, sides * tail), sides * math.sqrt(tail * (1 - tail) / len(null))


class Outcome(NamedTuple):
    """One resample's statistic, and whether a rule for special cases applied to it."""

    value: float
    disconnected: bool = False
    degenerate: bool = False


@dataclass(frozen=True, kw_only=True)
class Observation:
    """The data's side of a simulated test, as plain values that can be stored."""

    test: str
    statistic: float
    order: str
    n: int
    m: int
    notes: tuple[str, ...]
    if_disconnected: str

    def conclude(self, outcomes: FloatArray, seed: int, alternative: str) -> MonteCarloResult:
        """Rank the statistic among `outcomes`, which has one Outcome to a row."""
        null, disconnected, degenerate = outcomes.T
        pvalue, error = sampled_pvalue(self.statistic, null, alternative)
        notes = list(self.notes)
        for flags, what, rule in (
            (disconnected, "disconnected", self.if_disconnected),
            (degenerate, "degenerate", "each counts as z = 0"),
        ):
            if count := int(flags.sum()):
                share = f"{count:,} of {counted(len(null), 'resample')}"
                notes.append(f"{share} {'was' if count == 1 else 'were'} {what}; {rule}.")
        if np.allclose(null, self.statistic, rtol=1e-12, atol=1e-12):
            notes.append(NO_VARIANCE)
        return MonteCarloResult(
            test=self.test,
            statistic=self.statistic,
            pvalue=pvalue,
            log_pvalue=math.log(pvalue),
            alternative=alternative,
            order=self.order,
            n=self.n,
            m=self.m,
            notes=tuple(notes),
            pvalue_error=error,
            null_mean=float(null.mean()),
            n_resamples=len(null),
            seed=seed,
            null_distribution=null,
        )
