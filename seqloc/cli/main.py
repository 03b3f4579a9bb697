"""The `seqloc` command."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence

from seqloc.cli import models, orders, reproduce, testing
from seqloc.errors import OrderWarning, SeqlocError
from seqloc.version import __version__


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="seqloc",
        description="Test whether a graph's edges join vertices that lie close in an order.",
        epilog="Each command has examples: seqloc test --help",
    )
    parser.add_argument("--version", action="version", version=f"seqloc {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for group in (testing, orders, models, reproduce):
        group.add_commands(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # redirected output may default to a code page
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    args = build_parser().parse_args(arguments)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", OrderWarning)  # printed as notes instead
            status = args.run(args) or 0
        sys.stdout.flush()
    except SeqlocError as error:
        print(f"seqloc: error: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print(
            "seqloc: error: Out of memory. Use a smaller graph or a larger machine.",
            file=sys.stderr,
        )
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (KeyboardInterrupt, SystemError) as error:
        if not _was_interrupted(error):
            raise
        return 130
    return status


def _was_interrupted(error: BaseException | None) -> bool:
    """Ctrl-C arrives wrapped in a SystemError if a compiled loop was returning its arrays."""
    while isinstance(error, SystemError):
        error = error.__cause__
    return isinstance(error, KeyboardInterrupt)
