"""`seqloc compare`."""

import argparse
from typing import Any

from seqloc.analysis.comparison.entry import compare
from seqloc.cli.common import add_command, check_outputs, show
from seqloc.cli.inputs import (
    add_graph_arguments,
    add_position_arguments,
    add_regression_arguments,
    add_running_arguments,
    analysis_options,
    order_of,
)
from seqloc.writing import write_file


def add_commands(commands: Any) -> None:
    parser = add_command(
        commands,
        "compare",
        run,
        "before.csv after.csv --nodes papers.csv --order-attribute date --directed",
        "citations.csv --by series --nodes papers.csv --order-attribute date --report series.html",
    )
    add_graph_arguments(parser, default_order="given", takes_several=True)
    parser.add_argument(
        "--by",
        metavar="NAME",
        help="split one graph by a column of its edges, or an attribute of its vertices",
    )
    add_position_arguments(parser)
    add_regression_arguments(parser)
    add_running_arguments(parser, "has no effect, since nothing is resampled")


def run(args: argparse.Namespace) -> None:
    """Estimate the effect of distance in several graphs or parts, and test whether it differs."""
    check_outputs(args, args.report)
    result = compare(
        args.graph, order_of(args), by=args.by, decay=args.decay, **analysis_options(args)
    )
    show(result, args.json)
    if args.report:
        write_file(args.report, result._html(f"Sequential locality in {', '.join(args.graph)}"))
