"""The arguments that name a graph, its order and its positions."""

import argparse
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields
from typing import Any

from seqloc.core.graphs.positions import DISTANCES
from seqloc.core.inference.case import DECAYS
from seqloc.core.orderings.methods import ORDERINGS
from seqloc.errors import require_integer
from seqloc.intake.downloads.catalogue import CATALOGUE, MAX_TIMEOUT, Catalogue
from seqloc.intake.downloads.client import TIMEOUT
from seqloc.intake.formats.recognition import FORMATS
from seqloc.intake.options import ReadOptions


def add_graph_arguments(
    parser: argparse.ArgumentParser, default_order: str, takes_several: bool = False
) -> None:
    parser.add_argument(
        "graph",
        metavar="FILE",
        nargs="+" if takes_several else None,
        help=f"a graph file, or {CATALOGUE}NAME[/NET]",
    )
    order = parser.add_mutually_exclusive_group().add_argument
    order(
        "--order",
        default=default_order,
        help=f"an order file, or one of {', '.join(ORDERINGS)} (default: %(default)s)",
    )
    order("--order-attribute", metavar="NAME", help="sort by a vertex attribute, such as a date")
    add = parser.add_argument
    add("--nodes", metavar="FILE", help="a table of the vertices, whose columns are attributes")
    add("--node-id", metavar="COLUMN", help="the node table's ids (default: those that match)")
    add(
        "--within",
        metavar="NAME",
        action="append",
        help="allow for the groups that this attribute names; if repeated, for their combinations",
    )
    add("--weighted", action="store_true", help="use the edges' weights")
    add("--weight", metavar="COLUMN", help="use these weights: a name, or a number from 1")
    add("--multigraph", action="store_true", help="keep parallel edges (default: merge them)")
    add("--drop-unplaced", action="store_true", help="drop vertices that have no single position")
    add("--two-mode", action="store_true", help="an edge's two ends are different kinds of vertex")
    direction = parser.add_mutually_exclusive_group().add_argument
    direction("--directed", action="store_const", const=True, help="use the edges' direction")
    direction(
        "--undirected",
        action="store_const",
        const=False,
        dest="directed",
        help="ignore the edges' direction",
    )
    add("--largest-component", action="store_true", help="drop the other components")

    add = parser.add_argument_group("options for ambiguous files").add_argument
    add("--format", choices=FORMATS, help="default: found from the content")
    add(
        "--columns",
        nargs=2,
        metavar=("SOURCE", "TARGET"),
        help="the two ends, by name or by number from 1",
    )
    add("--header", action=argparse.BooleanOptionalAction, help="is the first row a header?")
    add("--separator", help="one character, 'tab' or 'space'")
    add("--encoding", help="of the text, such as cp1251")
    add("--sheet", help="the sheet of a workbook")
    add("--date-format", help="of the dates, such as %%d/%%m/%%Y")
    add(
        "--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark, a point or a comma"
    )
    add("--ids-as-text", action="store_true", help="do not read ids as numbers or dates")

    add = parser.add_argument_group("downloads").add_argument
    add(
        "--netzschleuder-url",
        metavar="URL",
        help="default: $SEQLOC_NETZSCHLEUDER_URL, or the live service",
    )
    add("--offline", action="store_true", help="use only the cache, $XDG_CACHE_HOME/seqloc")
    add(
        "--timeout",
        metavar="SECONDS",
        type=_seconds,
        default=TIMEOUT,
        help=f"how long to wait for the server to answer (default: {TIMEOUT})",
    )


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) <= MAX_TIMEOUT:
            return float(text)
    raise argparse.ArgumentTypeError(f"give seconds above 0 and up to {MAX_TIMEOUT}, not {text!r}")


def add_position_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("distances in a given order").add_argument
    add(
        "--distance",
        choices=DISTANCES,
        help="in places, or in the values sorted by (default: rank)",
    )
    add("--circular", action="store_true", help="the last place is next to the first")
    add("--period", type=float, metavar="P", help="the values lie on a circle of this length")


def add_regression_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the estimate").add_argument
    add("--decay", choices=DECAYS, help="the shape to fit (default: auto, the better of the two)")
    add(
        "--control",
        metavar="NAME",
        action="append",
        help="allow for a vertex attribute, or for the file of a second graph; may be repeated",
    )


def add_running_arguments(parser: argparse.ArgumentParser, on_resamples: str) -> Callable[..., Any]:
    """Gives the way to add more to their group."""
    add = parser.add_argument_group("tests and output").add_argument
    add("--lead", metavar="KEY", help="the test to rest the verdict on, such as p_directed")
    add("--resamples", type=int, help=on_resamples)
    add("--seed", type=int, default=0, help="default: %(default)s")
    add("--workers", type=int, help="cores to use (default: all, where the work repays it)")
    add("--json", action="store_true", help="print one JSON object")
    add("--report", metavar="FILE.html", help="also write the analysis as one page")
    return add


def analysis_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords that `analyse` and `compare` share."""
    require_integer("--seed", args.seed, 0)
    require_integer("--resamples", args.resamples or 0, 0)
    same = (
        "distance",
        "circular",
        "period",
        "lead",
        "workers",
        "netzschleuder_url",
        "offline",
        "timeout",
    )
    renamed = {"n_resamples": args.resamples, "rng": args.seed}
    return {name: getattr(args, name) for name in same} | renamed | reading_options(args)


def order_of(args: argparse.Namespace) -> str | None:
    """An attribute takes the place of the command's default order."""
    return args.order if args.order_attribute is None else None


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    return {
        item.name: getattr(args, item.name) for item in fields(ReadOptions) if item.name in args
    }


def catalogue_of(args: argparse.Namespace) -> Catalogue:
    return Catalogue(args.netzschleuder_url, args.offline, args.timeout)
