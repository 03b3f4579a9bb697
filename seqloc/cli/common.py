"""What the commands share: declaring them, and writing their output."""

import argparse
import json
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from seqloc.analysis.values import plain
from seqloc.errors import SeqlocError
from seqloc.writing import require_writable, write_file


def add_command(
    commands: Any, name: str, run: Callable[[argparse.Namespace], int | None], *examples: str
) -> argparse.ArgumentParser:
    """Declare a command, described by the docstring of `run`."""
    parser: argparse.ArgumentParser = commands.add_parser(
        name,
        help=run.__doc__,
        description=run.__doc__,
        epilog="examples:\n" + "\n".join(f"  seqloc {name} {example}" for example in examples),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(run=run)
    return parser


def say(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"note: {note}", file=sys.stderr)


def refuse_to_overwrite_input(output: str | None, args: argparse.Namespace) -> None:
    graphs = args.graph if isinstance(args.graph, list) else [args.graph]
    inputs = [("graph", path) for path in graphs] + [("node table", args.nodes)]
    inputs += [("control", path) for path in getattr(args, "control", None) or []]
    for what, path in inputs:
        if output and path and os.path.realpath(output) == os.path.realpath(path):
            raise SeqlocError(f"Writing {output} would replace the {what}. Choose another name.")


def check_outputs(args: argparse.Namespace, report: str | None, table: str | None = None) -> None:
    """Before the work, and not after it."""
    if report and not report.lower().endswith((".html", ".htm")):
        raise SeqlocError(f"--report writes a web page, so give it a name like {report}.html.")
    if table and not table.lower().endswith(".csv"):
        raise SeqlocError(f"--vertices writes CSV, so give it a name like {table}.csv.")
    for output in filter(None, [report, table]):
        refuse_to_overwrite_input(output, args)
        if os.path.realpath(output) == os.path.realpath(args.order):
            raise SeqlocError(f"Writing {output} would replace the order. Choose another name.")
        require_writable(output)


def emit(text: str, output: str | None) -> None:
    if output in (None, "-"):
        sys.stdout.write(text)
    else:
        write_file(str(output), text)


def print_json(values: Mapping[str, Any]) -> None:
    print(json.dumps(plain(dict(values)), indent=2, allow_nan=False))


def show(result: Any, as_json: bool) -> None:
    """An analysis or a comparison, after its notes."""
    say(result.notes)
    if as_json:
        print_json(result.to_dict())
    else:
        print(result)
