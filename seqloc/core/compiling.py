"""Compile a loop over plain arrays. Import a module that uses this only where it is needed."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from threading import Lock
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

Loop = TypeVar("Loop", bound=Callable[..., Any])


def compiled(loop: Loop) -> Loop:
    """For one that Python calls. Numba caches by file, so keep the loops that it calls there."""
    dispatchers: list[Any] = []
    lock = Lock()

    @wraps(loop)
    def call(*arguments: Any) -> Any:
        if not dispatchers:
            with lock:
                dispatchers.append(dispatchers[0] if dispatchers else _loaded(loop, arguments))
        return dispatchers[0](*arguments)

    return cast(Loop, call)


def _loaded(loop: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """From numba's cache. If that is damaged, full or missing, it costs only time to compile."""
    try:
        dispatcher = numba.njit(nogil=True, cache=True)(loop)
        dispatcher.compile(tuple(map(numba.typeof, arguments)))
    except Exception:  # a damaged pickle can raise anything
        with suppress(RuntimeError, OSError):
            # This empties the index, which may be damaged or name an older version's code.
            numba.njit(cache=True)(loop).recompile()
        return numba.njit(nogil=True)(loop)
    return dispatcher


def inner(loop: Loop) -> Loop:
    """For one that only compiled loops call."""
    return register_jitable(loop)
