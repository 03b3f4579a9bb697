"""`seqloc test`."""

import argparse
from typing import Any

from seqloc.analysis.entry import analyse
from seqloc.analysis.planning import REDUCE_ABOVE, SKIP_ABOVE, Budget
from seqloc.analysis.result import VERTEX_COLUMNS
from seqloc.api.arguments import method_of
from seqloc.cli.common import add_command, check_outputs, show
from seqloc.cli.inputs import (
    add_graph_arguments,
    add_position_arguments,
    add_regression_arguments,
    add_running_arguments,
    analysis_options,
    order_of,
)
from seqloc.errors import SeqlocError
from seqloc.writing import csv_text, write_file


def add_commands(commands: Any) -> None:
    parser = add_command(
        commands,
        "test",
        run,
        "edges.csv",
        "edges.csv --order spectral --resamples 199 --seed 1",
        "edges.csv --order order.csv --json",
        "citations.csv --directed --nodes papers.csv --order-attribute date --report report.html",
        "citations.csv --directed --nodes papers.csv --order-attribute date --control series",
        "netzschleuder:polbooks --order spectral --resamples 0",
    )
    add_graph_arguments(parser, default_order="given")
    add_position_arguments(parser)
    add_regression_arguments(parser)
    budget = Budget()
    add = add_running_arguments(
        parser,
        f"0 skips Monte Carlo (default: {budget.resamples}; after an ordering, "
        f"{budget.reduced_resamples} above {REDUCE_ABOVE:,} edges or vertices, "
        f"and 0 above {SKIP_ABOVE:,})",
    )
    add("--vertices", metavar="FILE.csv", help="also write how far each vertex's edges reach")
    add("--bandwidth", type=int, help="fix the in-envelope test's band (default: fit it)")


def run(args: argparse.Namespace) -> None:
    """Run the tests that suit the data, and say what they mean."""
    check_outputs(args, args.report, args.vertices)
    if args.vertices and (args.decay == "none" or method_of(order_of(args))):
        raise SeqlocError(
            "--vertices compares each vertex with the fitted decay, so it needs an order that you "
            "give, and a --decay other than none."
        )
    result = analyse(
        args.graph,
        order_of(args),
        decay=args.decay or ("auto" if args.vertices else None),
        bandwidth=args.bandwidth,
        **analysis_options(args),
    )
    show(result, args.json)
    if args.report:
        write_file(args.report, result._html(as_page=True))
    if args.vertices:
        write_file(args.vertices, csv_text([VERTEX_COLUMNS, *result._vertex_rows()]))
