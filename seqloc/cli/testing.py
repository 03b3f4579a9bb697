"""`seqloc test`."""

import argparse
from typing import Any

from seqloc.analysis.entry import analyse
from seqloc.analysis.planning import REDUCE_ABOVE, SKIP_ABOVE, Budget
from seqloc.cli.common import add_command, print_json, refuse_to_overwrite_input, say
from seqloc.cli.inputs import add_graph_arguments, add_position_arguments, order_of, reading_options
from seqloc.errors import SeqlocError, require_integer
from seqloc.writing import require_writable, write_file


def add_commands(commands: Any) -> None:
    parser = add_command(
        commands,
        "test",
        run,
        "edges.csv",
        "edges.csv --order spectral --resamples 199 --seed 1",
        "edges.csv --order order.csv --json",
        "citations.csv --directed --nodes papers.csv --order-attribute date --report report.html",
        "netzschleuder:polbooks --order spectral --resamples 0",
    )
    add_graph_arguments(parser, default_order="given")
    add_position_arguments(parser)
    budget, add = Budget(), parser.add_argument_group("tests").add_argument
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


def run(args: argparse.Namespace) -> None:
    """Run the tests that suit the data, and say what they mean."""
    require_integer("--seed", args.seed, 0)
    require_integer("--resamples", args.resamples or 0, 0)
    refuse_to_overwrite_input(args.report, args)
    if args.report and not args.report.lower().endswith((".html", ".htm")):
        raise SeqlocError(f"--report writes a web page, so give it a name like {args.report}.html.")
    if args.report:
        require_writable(args.report)
    result = analyse(
        args.graph,
        order_of(args),
        distance=args.distance,
        circular=args.circular,
        period=args.period,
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
        write_file(args.report, result._html("page.html"))
