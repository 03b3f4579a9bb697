"""`seqloc order` and `seqloc plot`."""

import argparse
import sys
import textwrap
from dataclasses import replace
from pathlib import Path
from typing import Any

from seqloc.analysis.inputs import case_of, take_in
from seqloc.cli.common import add_command, emit, refuse_to_overwrite_input, say
from seqloc.cli.inputs import (
    add_graph_arguments,
    add_position_arguments,
    catalogue_of,
    order_of,
    reading_options,
)
from seqloc.core.graphs.positions import TIES_BROKEN
from seqloc.core.inference.given.estimate import estimate_of
from seqloc.core.inference.table import TESTS, is_estimated, reach_in, regression_of
from seqloc.errors import require_choice, require_integer
from seqloc.intake.options import ReadOptions
from seqloc.intake.order_file import order_text
from seqloc.writing import atomic


def add_commands(commands: Any) -> None:
    parser = add_command(
        commands, "order", run_order, "edges.csv -o order.csv", "edges.csv --order rcm"
    )
    add_graph_arguments(parser, default_order="spectral")
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")

    parser = add_command(
        commands,
        "plot",
        run_plot,
        "edges.csv -o edges.png",
        "edges.csv --order spectral -o band.pdf",
    )
    add_graph_arguments(parser, default_order="given")
    add_position_arguments(parser)
    parser.add_argument("--seed", type=int, default=0, help="default: %(default)s")
    parser.add_argument(
        "--blocks", action="store_true", help="outline the best blocks, not the band"
    )
    parser.add_argument("--bandwidth", type=int, help="the band to shade (default: fit it)")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="PNG, PDF or SVG")


def run_order(args: argparse.Namespace) -> None:
    """Write an order as CSV, for --order to read."""
    refuse_to_overwrite_input(args.output, args)
    options = ReadOptions(**reading_options(args))
    graph, order = take_in(args.graph, order_of(args), options, catalogue_of(args))
    say([*graph.notes, *order.notes])
    emit(order_text(order, graph), args.output)
    print(f"Listed {graph.n:,} vertices in the order from {order.origin}.", file=sys.stderr)


def run_plot(args: argparse.Namespace) -> None:
    """Draw the ordered matrix, the edges by distance, each vertex's locality and the band."""
    kind = Path(args.output).suffix[1:].lower()
    require_choice("picture format", kind, ("png", "pdf", "svg"))
    refuse_to_overwrite_input(args.output, args)
    require_integer("--seed", args.seed, 0)
    options, positions = (
        ReadOptions(**reading_options(args)),
        (args.distance, args.circular, args.period),
    )
    case = case_of(args.graph, order_of(args), options, catalogue_of(args), *positions)
    case = replace(case, bandwidth=args.bandwidth, seed=args.seed)
    measured = case.measured
    say([*measured.graph.notes, *measured.order.notes])
    if measured.positions.has_ties:
        say([TIES_BROKEN])
    if reason := TESTS["orgm"].why_not(measured.graph, measured.positions):
        say([f"No band or blocks are drawn, since {reason}."])

    from matplotlib.figure import Figure

    from seqloc.plot.drawing import save
    from seqloc.plot.overview import draw_overview

    estimate = estimate_of(regression_of(case)) if is_estimated(case) else None
    reach = reach_in(case) if estimate and estimate.shape else None
    draw_overview(figure := Figure(), case, not reason, args.blocks, estimate, reach)
    title = f"{Path(args.graph).name}: order from {measured.order.origin}"
    figure.suptitle(textwrap.fill(title, 100), parse_math=False)
    with atomic(args.output) as partial:
        save(figure, partial, kind)
