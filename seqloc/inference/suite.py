"""The tests that the command line and the pipeline run together, and their resamples."""

from typing import NamedTuple

from seqloc.graphs.graph import FloatArray, Graph
from seqloc.graphs.order import Order
from seqloc.inference.band_bootstrap import calibrated_experiment
from seqloc.inference.experiment import Experiment, Observation
from seqloc.inference.given_order import degree_experiment, random_order_experiment
from seqloc.inference.reordered import reordered_experiment
from seqloc.inference.results import MonteCarloResult
from seqloc.inference.verdicts import ALPHA
from seqloc.orderings.methods import Method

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
    graph: Graph, method: Method, bandwidth: int | None = None
) -> dict[str, Experiment]:
    # A graph that is tested in several pieces has its resamples kept whole as well.
    is_connected = not graph.component_of.any()
    return {
        "reordered_er": reordered_experiment(graph, method, "er"),
        "reordered_degree": reordered_experiment(graph, method, "degree"),
        "orgm_calibrated": calibrated_experiment(
            graph, method, bandwidth, largest_component=is_connected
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
