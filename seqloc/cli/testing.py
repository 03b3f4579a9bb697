"""`seqloc test`."""

import argparse
from typing import Any

from seqloc.analysis.entry import analyse
from seqloc.analysis.planning import REDUCE_ABOVE, SKIP_ABOVE, Budget
from seqloc.analysis.result import VERTEX_COLUMNS
from seqloc.api.arguments import method_of
from seqloc.cli.common import add_command, check_outputs, print_json, say
from seqloc.cli.inputs import (
    add_graph_arguments,
    add_position_arguments,
    add_regression_arguments,
    order_of,
    reading_options,
)
from seqloc.errors import SeqlocError, require_integer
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
        "friends.csv --nodes pupils.csv --order-attribute age --distance value --control class",
        "netzschleuder:polbooks --order spectral --resamples 0",
    )
    add_graph_arguments(parser, default_order="given")
    add_position_arguments(parser)
    add_regression_arguments(parser)
    budget, add = Budget(), parser.add_argument_group("tests").add_argument
    add("--lead", metavar="KEY", help="the test to rest the verdict on, such as p_directed")
    add("--bandwidth", type=int, help="fix the in-envelope test's band (default: fit it)")
    add(
        "--resamples",
        type=int,
        help=f"0 skips Monte Carlo (default: {budget.resamples}; after an ordering, "
        f"{budget.reduced_resamples} above {REDUCE_ABOVE:,} edges or vertices, "
        f"and 0 above {SKIP_ABOVE:,})",
    )
    add("--seed", type=int, default=0, help="default: %(default)s")
    add("--workers", type=int, help="cores to use (default: all, where the work repays it)")
    add("--json", action="store_true", help="print one JSON object")
    add("--report", metavar="FILE.html", help="also write the analysis as one page")
    add("--vertices", metavar="FILE.csv", help="also write how far each vertex's edges reach")


def run(args: argparse.Namespace) -> None:
    """Run the tests that suit the data, and say what they mean."""
    require_integer("--seed", args.seed, 0)
    require_integer("--resamples", args.resamples or 0, 0)
    check_outputs(args, args.report, args.vertices)
    if args.vertices and (args.decay == "none" or method_of(order_of(args))):
        raise SeqlocError(
            "--vertices compares each vertex with the fitted decay, so it needs an order that you "
            "give, and a --decay other than none."
        )
    result = analyse(
        args.graph,
        order_of(args),
        distance=args.distance,
        circular=args.circular,
        period=args.period,
        decay=args.decay or ("auto" if args.vertices else None),
        lead=args.lead,
        bandwidth=args.bandwidth,
        n_resamples=args.resamples,
        rng=args.seed,
        workers=args.workers,
        netzschleuder_url=args.netzschleuder_url,
        offline=args.offline,
        timeout=args.timeout,
        **reading_options(args),
    )
    say(result.notes)
    if args.json:
        print_json(result.to_dict())
    else:
        print(result)
    if args.report:
        write_file(args.report, result._html(as_page=True))
    if args.vertices:
        write_file(args.vertices, csv_text([VERTEX_COLUMNS, *result._vertex_rows()]))
