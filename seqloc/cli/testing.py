"""`seqloc test`."""

import argparse
from typing import Any

from seqloc.cli.common import add_command, print_json, say
from seqloc.cli.inputs import add_graph_arguments, load, ordering_of
from seqloc.errors import counted, require_integer
from seqloc.graphs.graph import FIRST_APPEARANCE, Graph
from seqloc.graphs.order import Order
from seqloc.inference import suite
from seqloc.inference.draws import first_draws
from seqloc.inference.experiment import run_experiments
from seqloc.inference.normal_tests import er_test, orgm_test
from seqloc.inference.results import EnvelopeResult, MonteCarloResult, Result, format_pvalue
from seqloc.inference.verdicts import is_low, verdicts
from seqloc.measures.locality import locality, z_factor
from seqloc.orderings.methods import as_method


def add_commands(commands: Any) -> None:
    parser = add_command(
        commands,
        "test",
        run,
        "edges.csv",
        "edges.csv --order spectral --resamples 199 --seed 1",
        "edges.csv --order order.csv --json",
        "netzschleuder:polbooks --order spectral --resamples 0",
    )
    add_graph_arguments(parser, default_order="given")
    budget, add = suite.Budget(), parser.add_argument_group("tests").add_argument
    add("--bandwidth", type=int, help="fix the in-envelope test's band (default: fit it)")
    add(
        "--resamples",
        type=int,
        help=f"0 skips Monte Carlo (default: {budget.resamples}; {budget.reduced_resamples} above "
        f"{budget.reduce_above:,} edges or vertices; 0 above {budget.skip_above:,})",
    )
    add("--seed", type=int, default=0, help="default: %(default)s")
    add("--workers", type=int, default=1, help="processes; -1 for all cores (default: 1)")
    add("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> None:
    """Run the tests that suit the order, and say what they mean."""
    require_integer("--seed", args.seed, 0)
    require_integer("--resamples", args.resamples or 0, 0)
    graph, order = load(args)
    resamples, notes = args.resamples, suite.resolution_notes(args.resamples or 0)
    if resamples is None:
        resamples, notes = suite.Budget().for_size(max(graph.n, graph.m))
        notes = [f"{note} Set --resamples to choose." for note in notes]
    say(notes)
    results = _results(graph, order, args, resamples)
    said = [*graph.notes, *order.notes, *notes]
    further = _further_notes(results, said)
    say(further)

    summary: dict[str, Any] = {
        "n": graph.n,
        "m": graph.m,
        "order": order.origin,
        "h1": locality(graph, order),
        "z1": er_test(graph, order).statistic,
        "z1_factor": z_factor(graph, order),
        "resamples": resamples,
        "seed": args.seed,
        "verdict": _verdict(results, order),
    }
    if args.json:
        print_json(summary | _test_fields(results) | {"notes": said + further})
    else:
        _print_report(args.graph, summary, results)


def _results(
    graph: Graph, order: Order, args: argparse.Namespace, resamples: int
) -> dict[str, Result]:
    results: dict[str, Result] = {}
    ordering = ordering_of(args)
    if ordering == "given":
        results = {"er": er_test(graph, order), "er_exact": er_test(graph, order, exact=True)}
    if ordering != "given" or args.bandwidth is not None:
        results["orgm"] = orgm_test(graph, order, bandwidth=args.bandwidth)
    if not resamples:
        return results
    if ordering == "given":
        experiments = suite.given_order_experiments(graph, order)
    else:
        experiments = suite.ordering_experiments(graph, as_method(ordering), args.bandwidth)
    outcomes = run_experiments(experiments, first_draws(resamples), args.seed, workers=args.workers)
    return results | {
        key: suite.conclude(key, experiment.observation, outcomes[key], args.seed)
        for key, experiment in experiments.items()
    }


def _further_notes(results: dict[str, Result], said: list[str]) -> list[str]:
    """The tests' own notes, without their advice on which Python function to call."""
    return [
        f"{suite.TEST_NAMES[key]}: {note}"
        for key, result in results.items()
        for note in result.notes
        if note not in said and "_test" not in note
    ]


def _verdict(results: dict[str, Result], order: Order) -> str:
    if order.optimised and "er" in results:
        return (
            "This order was computed from the edges, so these p values overstate its locality. "
            "Name the method instead, as in --order spectral."
        )
    if order.optimised and "orgm_calibrated" not in results:
        return (
            "No verdict: after an optimised ordering the paper's test rejects far too often, "
            "and the calibrated tests need --resamples."
        )
    pvalues = {key: result.pvalue for key, result in results.items()}
    clauses = verdicts(pvalues, {key: is_low(r) for key, r in results.items()})
    condition = f" This is conditional on {order.origin}." * order.optimised
    if order.origin == FIRST_APPEARANCE:
        condition = " But an order of first appearance is local by construction: give --order."
    return f"At the 5% level, {'; '.join(clauses)}.{condition}"


def _test_fields(results: dict[str, Result]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    if isinstance(fit := results.get("orgm"), EnvelopeResult):
        fields = {"bandwidth": fit.bandwidth, "epsilon": fit.epsilon, "p_orgm_calibrated": None}
    for key, result in results.items():
        fields[f"p_{key}"] = result.pvalue
        if isinstance(result, MonteCarloResult):
            fields[f"p_{key}_error"] = result.pvalue_error
        else:
            fields[f"log_p_{key}"] = result.log_pvalue
    return fields


def _print_report(source: str, summary: dict[str, Any], results: dict[str, Result]) -> None:
    print(f"Graph      {source}: {summary['n']:,} vertices, {counted(summary['m'], 'edge')}")
    print(f"Order      from {summary['order']}")
    print(f"H1         {summary['h1']:.4g} (mean edge length; a random order gives 1)")
    print(f"z1         {summary['z1']:.4g}\nz1 factor  {summary['z1_factor']:.4g}")
    if isinstance(fit := results.get("orgm"), EnvelopeResult):
        inside = f"{counted(fit.m_in, 'edge')} inside"
        print(f"Band       r = {fit.bandwidth}, epsilon = {fit.epsilon:.3g}, {inside}")
    print(f"\n{'Test':<32}p value")
    for key, result in results.items():
        error = f" ± {result.pvalue_error:.2g}" if isinstance(result, MonteCarloResult) else ""
        print(f"{suite.TEST_NAMES[key]:<32}{format_pvalue(result.log_pvalue)}{error}")
    if resamples := summary["resamples"]:
        print(f"(± is the sampling error of {resamples:,} resamples, seed {summary['seed']})")
    print(f"\n{summary['verdict']}")
