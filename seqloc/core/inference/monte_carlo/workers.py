"""Spread pieces of work over cores, and show their progress. Neither changes a result."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from seqloc.core.graphs.graph import FloatArray
from seqloc.core.graphs.threads import allowed_cores
from seqloc.errors import SeqlocError

Piece = TypeVar("Piece")
Value = TypeVar("Value")
SECONDS_BEFORE_PROGRESS = 2


class Workers(NamedTuple):
    size: int = 1
    are_threads: bool = False  # which suit only work that stays in compiled loops
    advance: Callable[[int], object] = lambda rows: None

    def each(self, work: Callable[[Piece], Value], pieces: Iterable[Piece]) -> Iterator[Value]:
        """What each piece gives, in sequence."""
        if self.size == 1:
            return map(work, pieces)
        from joblib import Parallel, delayed

        kind = "threads" if self.are_threads else "processes"
        parallel = Parallel(n_jobs=self.size, prefer=kind, return_as="generator")
        return iter(parallel(map(delayed(work), pieces)))

    def rows(
        self, rows_of: Callable[[Piece], ArrayLike], pieces: Iterable[Piece]
    ) -> list[FloatArray]:
        found = []
        for part in self.each(rows_of, pieces):
            found.append(np.asarray(part, dtype=float))
            self.advance(len(found[-1]))
        return found


def require_workers(workers: int | None) -> None:
    if workers not in (None, -1) and not (isinstance(workers, int) and workers >= 1):
        raise SeqlocError(f"workers must be at least 1, or -1 for all cores, not {workers!r}.")


def worker_count(workers: int) -> int:
    require_workers(workers)
    if workers != -1:
        return workers
    from joblib import cpu_count  # it knows a container's quota

    return min(cpu_count(), allowed_cores())


@contextmanager
def progress_bar(title: str, total: int, is_shown: bool) -> Iterator[Callable[[int], object]]:
    if not is_shown:
        yield lambda count: None
        return
    from tqdm import tqdm

    timing = {"delay": SECONDS_BEFORE_PROGRESS, "mininterval": 1}
    with tqdm(desc=title, total=total, leave=False, **timing) as bar:
        yield bar.update
