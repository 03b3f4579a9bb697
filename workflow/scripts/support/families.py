"""The families of graphs on which the tests are calibrated, and the tests' p values on one."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

import seqloc
from seqloc import ORGM, Envelope, Graph
from seqloc.graphs.graph import edge_array
from seqloc.inference import suite
from seqloc.inference.draws import as_seed
from seqloc.inference.experiment import run_experiments
from seqloc.measures.options import measure
from seqloc.orderings.methods import as_method

TESTS = suite.TEST_NAMES | {
    "orgm": "In-envelope, spectral order, as in the paper",
    "orgm_given": "In-envelope, true order",
}
# The paper's tests, which are measured for comparison. The others must hold their level.
UNCALIBRATED = "er", "orgm", "orgm_given"


@dataclass(frozen=True)
class Family:
    """See `calibration.settings` in the config's schema."""

    n: int
    m: int
    bandwidth: int | None = None
    blocks: int | None = None
    epsilon: float = 0.0
    hub_exponent: float = 0.0
    decay: float = 0.0
    multigraph: bool = False
    shuffle: bool = False

    def is_null_of(self, test: str) -> bool:
        has_envelope = bool(self.bandwidth or self.blocks or self.decay)
        is_uniform = not has_envelope and not self.hub_exponent
        is_band = not (self.blocks or self.hub_exponent or self.decay)
        return {
            "er": is_uniform,
            "er_exact": is_uniform,
            "reordered_er": is_uniform,
            "random_order": is_uniform or self.shuffle,
            "degree": not has_envelope and not self.multigraph,
            "reordered_degree": not has_envelope and not self.multigraph,
            "orgm": is_band,
            "orgm_calibrated": is_band,
            "orgm_given": is_uniform or (is_band and not self.shuffle),
        }[test]

    def sample(self, rng: np.random.Generator) -> Graph:
        is_orgm = not (self.hub_exponent or self.decay)
        graph = self._model().sample(rng) if is_orgm else self._independent_edges(rng)
        if self.shuffle:
            graph = replace(graph, edges=rng.permutation(self.n)[graph.edges])
        return graph

    def _model(self) -> ORGM:
        if self.blocks:
            parts = np.array_split(np.arange(self.n), self.blocks)
            envelope = Envelope.blocks([len(part) for part in parts])
        else:
            envelope = Envelope.band(self.n, self.bandwidth or self.n - 1)
        return ORGM.from_epsilon(envelope, self.m, self.epsilon, multigraph=self.multigraph)

    def _independent_edges(self, rng: np.random.Generator) -> Graph:
        """m edges on average, with any hubs in the middle of the order.

        Without decay this is the beta model, which is exactly uniform given its degrees. So it
        checks the rewiring without using it.
        """
        from scipy.optimize import brentq
        from scipy.special import expit

        rank = np.argsort(np.argsort(np.abs(np.arange(self.n) - self.n / 2), kind="stable"))
        log_weight = -self.hub_exponent * np.log(rank + 1)
        u, v = np.triu_indices(self.n, 1)
        if self.m >= len(u):
            raise seqloc.SeqlocError(f"{self.n} vertices cannot hold that many edges. Lower m.")
        log_odds = log_weight[u] + log_weight[v] - self.decay * (v - u)
        shift = brentq(lambda s: expit(log_odds + s).sum() - self.m, -50, 50 - log_odds.min())
        linked = rng.random(len(u)) < expit(log_odds + shift)
        return seqloc.prepare(Graph(self.n, edge_array(u[linked], v[linked])))


def pvalues(
    graph: Graph, tests: Collection[str], resamples: int, rng: np.random.Generator
) -> dict[str, float]:
    """Each test as a user would run it, with its defaults."""
    core = seqloc.prepare(graph, multigraph=bool(graph.multigraph), largest_component=True)
    found = {
        "er": seqloc.er_test(graph).pvalue,
        "er_exact": seqloc.er_test(graph, exact=True).pvalue,
        "orgm_given": seqloc.orgm_test(graph).pvalue,
        "orgm": seqloc.orgm_test(core, "spectral").pvalue,
    }
    experiments = (
        suite.given_order_experiments(measure(graph, None))
        | suite.ordering_experiments(graph, as_method("spectral"))
        | {
            "orgm_calibrated": suite.ordering_experiments(core, as_method("spectral"))[
                "orgm_calibrated"
            ]
        }
    )
    experiments = {key: experiment for key, experiment in experiments.items() if key in tests}
    seed = as_seed(rng)
    for key, outcomes in run_experiments(
        experiments, range(resamples), seed, progress=False
    ).items():
        found[key] = suite.conclude(key, experiments[key].observation, outcomes, seed).pvalue
    return {test: found[test] for test in tests}
