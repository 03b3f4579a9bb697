"""`seqloc order` and `seqloc plot`."""

import argparse
import sys
import warnings
from pathlib import Path
from typing import Any

from seqloc.cli.common import (
    add_command,
    emit,
    refuse_to_overwrite_input,
)
from seqloc.cli.inputs import add_graph_arguments, load
from seqloc.errors import require_choice
from seqloc.io.order_file import order_text
from seqloc.io.writing import atomic
from seqloc.models.orgm import fit_orgm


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
    parser.add_argument("--bandwidth", type=int, help="the band to shade (default: fit it)")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="PNG, PDF or SVG")


def run_order(args: argparse.Namespace) -> None:
    """Write an order as CSV, for --order to read."""
    refuse_to_overwrite_input(args)
    graph, order = load(args)
    emit(order_text(order), args.output)
    print(f"Listed {graph.n:,} vertices in the order from {order.origin}.", file=sys.stderr)


def run_plot(args: argparse.Namespace) -> None:
    """Draw the ordered matrix, each vertex's locality and the bandwidth sweep."""
    kind = Path(args.output).suffix[1:].lower()
    require_choice("picture format", kind, ("png", "pdf", "svg"))
    refuse_to_overwrite_input(args)
    graph, order = load(args)
    model = fit_orgm(graph, order, bandwidth=args.bandwidth)

    from matplotlib import rc_context
    from matplotlib.figure import Figure

    from seqloc import plot
    from seqloc.plot.drawing import UNDATED

    figure = Figure(figsize=(12, 4.2), layout="constrained")
    matrix, vertices, sweep = figure.subplots(1, 3)
    plot.adjacency(graph, order, envelope=model.envelope, ax=matrix)
    matrix.set_title(f"Shaded outside $r$ = {model.bandwidth}")
    plot.vertex_locality(graph, order, ax=vertices).set_title("Distance to neighbours")
    plot.bandwidth_sweep(graph, order, ax=sweep).set_title("In-envelope test, uncalibrated")
    figure.suptitle(f"{Path(args.graph).name}: order from {order.origin}", parse_math=False)
    with (
        atomic(args.output) as partial,
        rc_context({"svg.hashsalt": ""}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph")
        figure.savefig(partial, format=kind, dpi=150, metadata=UNDATED[kind])
