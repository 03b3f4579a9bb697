"""The `seqloc` command."""

import argparse
import errno
import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from seqloc.errors import OrderWarning, SeqlocError
from seqloc.version import __version__

_CANNOT_WRITE = errno.ENOSPC, errno.EDQUOT, errno.EFBIG


def build_parser() -> argparse.ArgumentParser:
    # Imported here, where Ctrl-C is handled, because they take most of the start-up.
    from seqloc.cli import comparing, models, orders, reproduce, testing

    parser = argparse.ArgumentParser(
        prog="seqloc",
        description="Test whether a graph's edges join vertices that lie close in an order.",
        epilog="Each command has examples: seqloc test --help",
    )
    parser.add_argument("--version", action="version", version=f"seqloc {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for group in (testing, comparing, orders, models, reproduce):
        group.add_commands(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    if sys.stdout is None:
        return _fail("Standard output is closed. Send it to a file or a terminal.")
    if isinstance(sys.stdout, io.TextIOWrapper):  # redirected output may default to a code page
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        return _run(arguments)
    except SeqlocError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("Out of memory. Use a smaller graph or a larger machine.")
    except BrokenPipeError:
        _discard_output()
        return 141
    except (KeyboardInterrupt, Exception) as error:
        if _was_interrupted(error):
            return 130
        if not (isinstance(error, OSError) and error.errno in _CANNOT_WRITE):
            raise
        _discard_output()
        target = error.filename or "the output"
        return _fail(f"Cannot write {target}: {error.strerror}. Free some space, or redirect it.")


def _run(arguments: Sequence[str] | None) -> int:
    with _leaving_at_once_on_ctrl_c():
        parser = build_parser()
    try:
        args = parser.parse_args(arguments)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", OrderWarning)  # printed as notes instead
            return args.run(args) or 0
    finally:
        sys.stdout.flush()


@contextmanager
def _leaving_at_once_on_ctrl_c() -> Iterator[None]:
    """A module that is being imported may swallow a KeyboardInterrupt, or report it as damage."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: os._exit(130))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _fail(message: str) -> int:
    with suppress(OSError):  # standard error may be on the full disk too
        print(f"seqloc: error: {message}", file=sys.stderr)
    return 2


def _discard_output() -> None:
    """Or else Python tries again to write it as it exits."""
    with suppress(io.UnsupportedOperation):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _was_interrupted(error: BaseException | None) -> bool:
    """Ctrl-C arrives wrapped in another error from a compiled loop, or from an import."""
    while error and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None
