"""`seqloc sample` and `seqloc power`."""

import argparse
from typing import Any

from seqloc.cli.common import add_command, emit, print_json, say
from seqloc.core.inference.monte_carlo.draws import as_seed
from seqloc.core.inference.paper.power import analytic_power, edges_needed, simulated_power
from seqloc.core.inference.results import ALTERNATIVES
from seqloc.core.measures.affinity import AFFINITIES
from seqloc.core.models.envelope import Envelope
from seqloc.core.models.orgm import ORGM
from seqloc.errors import SeqlocError, counted


def add_commands(commands: Any) -> None:
    parser = add_command(
        commands,
        "sample",
        run_sample,
        "-n 100 -m 400 --bandwidth 20 --epsilon 0.05 -o band.csv",
        "--blocks 30 30 -m 200 --seed 1 -o blocks.net",
    )
    _add_model_arguments(parser)
    add = parser.add_argument
    add("-m", "--edges", type=int, required=True)
    add("--multigraph", action="store_true", help="allow parallel edges")
    add("-o", "--output", metavar="FILE", help="CSV, or Pajek for .net (default: standard output)")

    parser = add_command(
        commands,
        "power",
        run_power,
        "-n 50 -m 200 --bandwidth 37",
        "-n 50 --bandwidth 37 --target 0.9   # how many edges do I need?",
    )
    _add_model_arguments(parser)
    question = parser.add_mutually_exclusive_group().add_argument
    question("-m", "--edges", type=int, help="find the power with this many edges")
    question(
        "--target", type=float, default=0.8, help="find the edges for this power (default: 0.8)"
    )
    add = parser.add_argument
    add("--alpha", type=float, default=0.05, help="the test's level (default: %(default)s)")
    add("--alternative", choices=ALTERNATIVES, default="less", help="default: %(default)s")
    add("--affinity", choices=AFFINITIES, default="distance", help="default: %(default)s")
    add("--resamples", type=int, default=0, help="also simulate this many graphs")
    add("--json", action="store_true", help="print one JSON object")


def _add_model_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-n", "--vertices", type=int)
    shape = parser.add_mutually_exclusive_group().add_argument
    shape("-r", "--bandwidth", type=int, help="default: N - 1, which is Erdős–Rényi")
    shape(
        "--blocks", type=int, nargs="+", metavar="SIZE", help="diagonal blocks in place of a band"
    )
    parser.add_argument(
        "--epsilon", type=float, default=0.0, help="density outside over inside (default: 0)"
    )
    parser.add_argument("--seed", type=int, default=0, help="default: %(default)s")


def _envelope(args: argparse.Namespace) -> Envelope:
    n = args.vertices
    if args.blocks:
        if n not in (None, sum(args.blocks)):
            raise SeqlocError(
                f"The blocks hold {sum(args.blocks)} vertices, not {n}. Leave out -n."
            )
        return Envelope.blocks(args.blocks)
    if n is None:
        raise SeqlocError("Give the number of vertices with -n, or block sizes with --blocks.")
    return Envelope.band(n, n - 1 if args.bandwidth is None else args.bandwidth)


def run_sample(args: argparse.Namespace) -> None:
    """Draw a graph from the ordered random graph model."""
    model = ORGM.from_epsilon(_envelope(args), args.edges, args.epsilon, multigraph=args.multigraph)
    graph = model.sample(as_seed(args.seed))
    if (args.output or "").lower().endswith(".net"):
        header, separator = f"*Vertices {graph.n}\n*Edges\n", " "
    else:
        header, separator = "source,target\n", ","
        if isolated := int((graph.degrees == 0).sum()):
            lost = counted(isolated, "isolated vertex", "isolated vertices")
            say([f"An edge list leaves out the {lost}. Write a .net file to keep every vertex."])
    lines = (f"{u}{separator}{v}\n" for u, v in zip(*(graph.edges.T + 1).tolist(), strict=True))
    emit(header + "".join(lines), args.output)


def run_power(args: argparse.Namespace) -> None:
    """Find the Erdős–Rényi test's power, or the edges that it needs."""
    envelope = _envelope(args)
    test = {"alpha": args.alpha, "alternative": args.alternative, "affinity": args.affinity}
    m = args.edges
    if m is None:
        m = edges_needed(envelope, args.epsilon, power=args.target, **test)
    model = ORGM.from_epsilon(envelope, m, args.epsilon)
    answer = model.to_dict() | test | {"power": analytic_power(model, **test)}
    lines = [
        f"With {model.n:,} vertices and {counted(m, 'edge')} ({model.m_in:,} inside the envelope), "
        f"the power at level {args.alpha:g} is {answer['power']:.4f}."
    ]
    if args.edges is None:
        lines.insert(0, f"You need {counted(m, 'edge')} for power {args.target:g}.")
    if args.resamples:
        share, error = simulated_power(model, n_resamples=args.resamples, rng=args.seed, **test)
        answer |= {"simulated_power": share, "simulated_power_error": error}
        lines.append(f"Simulated from {args.resamples:,} graphs, it is {share:.4f} ± {error:.4f}.")
    if args.json:
        print_json(answer)
    else:
        print("\n".join(lines))
