"""Timing, and the rows of the table."""

import resource
import statistics
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

Work = Callable[[], object]


class Row(NamedTuple):
    work: str
    ours: str
    peer: str
    result: str
    target: str
    met: bool | None  # None where there is no target


def medians(repeats: int, *works: Work) -> list[float]:
    """Each work's median seconds. They take turns, so that a busy spell slows them all."""
    seconds: list[list[float]] = [[] for _ in works]
    for _ in range(repeats):
        for work, times in zip(works, seconds, strict=True):
            start = time.perf_counter()
            work()
            times.append(time.perf_counter() - start)
    return [statistics.median(times) for times in seconds]


def peak_gb(of: int = resource.RUSAGE_SELF) -> float:
    """This process's, or its children's, greatest resident memory so far."""
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(of).ru_maxrss * unit / 1e9


def at_most(work: str, ours: float, peer: float, ratio: float) -> Row:
    found = ours / peer
    return Row(
        work, f"{ours:.3g} s", f"{peer:.3g} s", f"{found:.2f}×", f"≤ {ratio}×", found <= ratio
    )


def faster(work: str, ours: float, peer: float, ratio: float) -> Row:
    found = peer / ours
    times = f"{ours:.3g} s", f"{peer:.3g} s"
    return Row(work, *times, f"{found:.1f}× as fast", f"≥ {ratio}×", found >= ratio)


def within(work: str, value: float, limit: float, unit: str) -> Row:
    return Row(work, f"{value:.3g} {unit}", "", "", f"≤ {limit} {unit}", value <= limit)


def without_target(row: Row) -> Row:
    return row._replace(target="", met=None)
