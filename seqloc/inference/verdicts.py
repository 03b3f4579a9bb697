"""The simulated tests that the command line and the pipeline run together, and their meaning."""

from collections.abc import Mapping
from typing import NamedTuple

from seqloc.experiments import (
    Experiment,
    calibrated_experiment,
    degree_experiment,
    random_order_experiment,
    reordered_experiment,
)
from seqloc.graph import FloatArray, Graph
from seqloc.montecarlo import Observation
from seqloc.order import Order
from seqloc.orderings import Ordering
from seqloc.results import MonteCarloResult, Result

ALPHA = 0.05
TEST_NAMES = {
    "er": "Erdős–Rényi, paper's variance",
    "er_exact": "Erdős–Rényi, exact variance",
    "random_order": "Random orders",
    "degree": "Degree-preserving",
    "reordered_er": "Reordered Erdős–Rényi",
    "reordered_degree": "Reordered degree-preserving",
    "orgm": "In-envelope, as in the paper",
    "orgm_calibrated": "In-envelope, calibrated",
}


def given_order_experiments(graph: Graph, order: Order) -> dict[str, Experiment]:
    return {
        "random_order": random_order_experiment(graph, order),
        "degree": degree_experiment(graph, order),
    }


def ordering_experiments(
    graph: Graph, ordering: Ordering, bandwidth: int | None = None
) -> dict[str, Experiment]:
    # A graph that is tested in several pieces has its resamples kept whole as well.
    is_connected = not graph.component_of.any()
    return {
        "reordered_er": reordered_experiment(graph, ordering, "er"),
        "reordered_degree": reordered_experiment(graph, ordering, "degree"),
        "orgm_calibrated": calibrated_experiment(
            graph, ordering, bandwidth, largest_component=is_connected
        ),
    }


def conclude(key: str, seen: Observation, outcomes: FloatArray, seed: int) -> MonteCarloResult:
    """The result, with the alternative that the test's public function has by default."""
    return seen.conclude(outcomes, seed, "less" if key.startswith("reordered") else "two-sided")


class Budget(NamedTuple):
    """How many resamples a graph gets, by the larger of its edge and vertex counts."""

    resamples: int = 999
    reduce_above: int = 5_000
    reduced_resamples: int = 199
    skip_above: int = 100_000

    def for_size(self, size: int) -> tuple[int, list[str]]:
        """The number of resamples, and a note if it was cut."""
        if self.resamples and size > self.skip_above:
            return 0, [f"Monte Carlo was skipped: over {self.skip_above:,} edges or vertices."]
        if size > self.reduce_above and self.reduced_resamples < self.resamples:
            return self.reduced_resamples, [
                f"Monte Carlo was cut to {self.reduced_resamples} resamples: "
                f"over {self.reduce_above:,} edges or vertices."
            ]
        return self.resamples, resolution_notes(self.resamples)


def resolution_notes(resamples: int) -> list[str]:
    least = round(2 / ALPHA) - 1
    too_few = f"With under {least} resamples, a two-sided test can never reject at the 5% level."
    return [too_few] * (0 < resamples < least)


def is_low(result: Result) -> bool:
    """Whether the edges are shorter than the null hypothesis expects."""
    return result.statistic < (result.null_mean if isinstance(result, MonteCarloResult) else 0)


def verdicts(pvalues: Mapping[str, float], low: Mapping[str, bool]) -> list[str]:
    """What the tests at hand say at the 5% level: one clause for each question they answer."""
    rejects = {key: pvalue <= ALPHA for key, pvalue in pvalues.items()}
    clauses = []
    if "er_exact" in rejects:
        clauses.append(f"the given order {_given_order_verdict(rejects, low)}")
    if "reordered_degree" in rejects:
        finding = "no more locality than in random graphs"
        if rejects["reordered_degree"]:
            finding = "more locality than the degrees explain"
        elif rejects["reordered_er"]:
            finding = "locality, but no more than the degrees explain"
        clauses.append(f"ordering finds {finding}")
    if "orgm_calibrated" in rejects:
        finding = "no evidence against a uniform band"
        if rejects["orgm_calibrated"]:
            length = "shorter" if low["orgm_calibrated"] else "longer"
            finding = f"{length} edges inside the band than a uniform band explains"
        clauses.append(f"there {'are' if rejects['orgm_calibrated'] else 'is'} {finding}")
    return clauses


def _given_order_verdict(rejects: Mapping[str, bool], low: Mapping[str, bool]) -> str:
    def kind(test: str) -> str:
        return "is local" if low[test] else "has longer edges than chance"

    if rejects.get("degree"):
        return f"{kind('degree')}, beyond what the degrees explain"
    if not rejects["er_exact"]:
        return "shows no significant locality"
    if "degree" in rejects:
        return f"{kind('er_exact')}, but the degrees may explain that"
    return f"{kind('er_exact')}, compared with Erdős–Rényi graphs"
