"""Work on long arrays a piece at a time."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Piece = TypeVar("Piece")
Value = TypeVar("Value")

CHUNK = 2**16
MAX_THREADS = 4


def chunks(length: int) -> list[slice]:
    """Slices short enough for their temporaries to stay in the processor's cache."""
    return [slice(start, start + CHUNK) for start in range(0, length, CHUNK)]


def on_threads(work: Callable[[Piece], Value], pieces: Sequence[Piece]) -> list[Value]:
    """`work` on each piece, which pays where NumPy or pandas releases the interpreter's lock."""
    if len(pieces) < 2:
        return list(map(work, pieces))
    with ThreadPoolExecutor(min(MAX_THREADS, os.cpu_count() or 1)) as threads:
        return list(threads.map(work, pieces))
