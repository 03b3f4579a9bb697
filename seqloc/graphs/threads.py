"""Work on long arrays a piece at a time."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

import numpy as np

Piece = TypeVar("Piece")
Value = TypeVar("Value")

CHUNK = 2**16
MAX_THREADS = 4


def chunks(length: int, size: int = CHUNK) -> list[slice]:
    """Slices short enough for their temporaries to stay in the processor's cache."""
    return [slice(start, start + size) for start in range(0, length, size)]


def on_threads(work: Callable[[Piece], Value], pieces: Sequence[Piece]) -> list[Value]:
    """`work` on each piece, which pays where NumPy or pandas releases the interpreter's lock."""
    if len(pieces) < 2:
        return list(map(work, pieces))
    _reuse_temporaries()
    with ThreadPoolExecutor(min(MAX_THREADS, os.cpu_count() or 1)) as threads:
        return list(threads.map(work, pieces))


@cache
def _reuse_temporaries() -> None:
    """Free one large block. Until glibc sees that, it maps each temporary afresh, at great cost."""
    np.empty(2**24, dtype=np.uint8)
