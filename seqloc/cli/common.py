"""What the commands share: declaring them, reading their graph, and writing their output."""

import argparse
import json
import math
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from seqloc.errors import SeqlocError
from seqloc.graphs.graph import Graph
from seqloc.graphs.order import Order
from seqloc.io.download import Client
from seqloc.io.formats.recognition import FORMATS, parse_graph
from seqloc.io.loading import naming, prepare_in_order, read_rows
from seqloc.io.netzschleuder import DEFAULT_URL, cache_name, fetch_network
from seqloc.io.options import ReadOptions
from seqloc.io.writing import write_file
from seqloc.orderings.methods import ORDERINGS, as_order

_CATALOGUE = "netzschleuder:"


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


def add_graph_arguments(parser: argparse.ArgumentParser, default_order: str) -> None:
    parser.add_argument("graph", metavar="FILE", help=f"a graph file, or {_CATALOGUE}NAME[/NET]")
    order = parser.add_mutually_exclusive_group().add_argument
    order(
        "--order",
        default=default_order,
        help=f"an order file, or one of {', '.join(ORDERINGS)} (default: %(default)s)",
    )
    order("--order-attribute", metavar="NAME", help="sort by a vertex attribute, such as a date")
    add = parser.add_argument
    add("--multigraph", action="store_true", help="keep parallel edges (default: merge them)")
    add("--largest-component", action="store_true", help="drop the other components")

    add = parser.add_argument_group("options for ambiguous files").add_argument
    add("--format", choices=FORMATS)
    add("--columns", nargs=2, metavar=("SOURCE", "TARGET"), help="by name, or by number from 1")
    add("--header", action=argparse.BooleanOptionalAction, help="is the first row a header?")
    add("--separator", help="one character, 'tab' or 'space'")
    add("--encoding", help="such as cp1251")
    add("--sheet", help="the sheet of a workbook")
    add("--date-format", help="such as %%d/%%m/%%Y")
    add("--ids-as-text", action="store_true", help="do not read ids as numbers or dates")

    add = parser.add_argument_group("downloads").add_argument
    add(
        "--netzschleuder-url",
        metavar="URL",
        default=os.environ.get("SEQLOC_NETZSCHLEUDER_URL", DEFAULT_URL),
        help="default: $SEQLOC_NETZSCHLEUDER_URL, or the live service",
    )
    add("--offline", action="store_true", help="use only the cache, $XDG_CACHE_HOME/seqloc")


def load(args: argparse.Namespace) -> tuple[Graph, Order]:
    """The graph and the order that the arguments name. Their notes go to standard error."""
    options = ReadOptions(**{item.name: getattr(args, item.name) for item in fields(ReadOptions)})
    is_method = args.order in ORDERINGS
    if not is_method and not Path(args.order).exists():
        raise SeqlocError(
            f"--order {args.order} is neither a file nor one of {', '.join(ORDERINGS)}."
        )
    is_remote = args.graph.startswith(_CATALOGUE)
    rows = _download(args, options) if is_remote else read_rows(args.graph, options)
    graph, was_optimised = prepare_in_order(
        rows,
        options,
        largest_component=args.largest_component,
        order_file=None if is_method else args.order,
        order_attribute=args.order_attribute,
    )
    order = as_order(graph, ordering_of(args))
    order.optimised |= was_optimised
    say([*graph.notes, *order.notes])
    return graph, order


def ordering_of(args: argparse.Namespace) -> str:
    """The ordering method; "given" for an order from the graph, a file or an attribute."""
    return args.order if args.order in ORDERINGS and args.order_attribute is None else "given"


def _download(args: argparse.Namespace, options: ReadOptions) -> Graph:
    network = args.graph.removeprefix(_CATALOGUE)
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    path = cache / "seqloc" / cache_name(network)
    if os.path.exists(path):  # noqa: PTH110  Path.exists raises on an overlong name
        return read_rows(path, options)
    with naming(args.graph):
        data = fetch_network(Client(offline=args.offline), network, args.netzschleuder_url)
        graph = parse_graph(data, path.name, options)
    write_file(path, data)
    return graph


def say(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"note: {note}", file=sys.stderr)


def refuse_to_overwrite_input(args: argparse.Namespace) -> None:
    if args.output and Path(args.output).resolve() == Path(args.graph).resolve():
        raise SeqlocError(f"Writing {args.output} would replace the graph. Choose another name.")


def emit(text: str, output: str | None) -> None:
    if output in (None, "-"):
        sys.stdout.write(text)
    else:
        write_file(str(output), text)


def print_json(values: Mapping[str, Any]) -> None:
    """JSON has no infinity, so such a value is null."""
    finite = {k: None if isinstance(v, float) and math.isinf(v) else v for k, v in values.items()}
    print(json.dumps(finite, indent=2, allow_nan=False))
