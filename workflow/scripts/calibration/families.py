"""The families of graphs on which the tests are calibrated, and the tests' results on one."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

import seqloc
from seqloc import ORGM, Envelope, Graph
from seqloc.analysis.deciding import decide
from seqloc.analysis.drawing import draw
from seqloc.analysis.planning import plan
from seqloc.api.arguments import place
from seqloc.core.graphs.graph import SortKey, edge_array, take_vertices
from seqloc.core.graphs.parts import keep_largest_component
from seqloc.core.inference import table
from seqloc.core.inference.case import Case
from seqloc.core.inference.monte_carlo.draws import as_seed
from seqloc.core.inference.results import Result
from seqloc.core.orderings.methods import ORDERINGS

_IN_GIVEN_ORDER = "er", "er_exact", "random_order", "degree"
_AFTER_ORDERING = "reordered_er", "reordered_degree", "orgm", "orgm_calibrated", "blocks"
TESTS = {key: table.TESTS[key].name for key in (*_IN_GIVEN_ORDER, *_AFTER_ORDERING)} | {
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
    attribute_values: int | None = None
    weight_spread: float = 0.0
    weight_decay: float = 0.0
    tests: Collection[str] | None = None

    def tested_by(self) -> list[str]:
        """The chosen `tests`, or else all that suit these graphs."""
        suitable: Collection[str] = TESTS
        if self.weight_spread or self.weight_decay:
            suitable = ("random_order",)
        elif self.attribute_values:
            suitable = "er_exact", "random_order", "degree"
        return [test for test in TESTS if test in (self.tests or suitable)]

    def is_null_of(self, test: str) -> bool:
        if self.attribute_values and test in ("er_exact", "random_order", "degree"):
            return True
        has_envelope = bool(self.bandwidth or self.blocks or self.decay)
        is_uniform = not has_envelope and not self.hub_exponent
        is_band = not (self.blocks or self.hub_exponent or self.decay)
        return {
            "er": is_uniform,
            "er_exact": is_uniform,
            "reordered_er": is_uniform,
            "random_order": (is_uniform and not self.weight_decay) or self.shuffle,
            "degree": not has_envelope and not self.multigraph,
            "reordered_degree": not has_envelope and not self.multigraph,
            "orgm": is_band,
            "orgm_calibrated": is_band,
            "blocks": is_band,
            "orgm_given": is_uniform or (is_band and not self.shuffle),
        }[test]

    def sample(self, rng: np.random.Generator) -> Graph:
        is_orgm = not (self.hub_exponent or self.decay)
        graph = self._model().sample(rng) if is_orgm else self._independent_edges(rng)
        if self.weight_spread or self.weight_decay:
            noise = rng.normal(0, self.weight_spread, graph.m)
            lengths = np.abs(graph.edges[:, 0] - graph.edges[:, 1])
            weights = np.exp(noise - self.weight_decay * lengths)
            graph = seqloc.prepare(Graph(self.n, graph.edges, weights=weights), weighted=True)
        if self.shuffle:
            graph = replace(graph, edges=rng.permutation(self.n)[graph.edges])
        if self.attribute_values:  # vertices that tie stay in the sequence of the graph's own order
            values = rng.permutation(self.n) % self.attribute_values
            graph = replace(graph, sort_key=SortKey(values))
            graph = take_vertices(graph, np.argsort(values, kind="stable"))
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


def results(
    graph: Graph, tests: Collection[str], resamples: int, rng: np.random.Generator
) -> dict[str, Result]:
    """Each test by its row in the library's table, with no others."""
    given = Case(place(graph, ORDERINGS["given"](graph, True)), seed=as_seed(rng), progress=False)
    ordered = replace(given, method=ORDERINGS["spectral"])
    found: dict[str, Result] = {}
    for case in (given, ordered):
        planned = plan(case, {*tests} - {"orgm"}).with_resamples(resamples, given.seed)
        found |= decide(planned, [draw(case, planned, range(resamples))]).results
    if "orgm_given" in tests:
        found["orgm_given"] = seqloc.orgm_test(graph)
    if "orgm" in tests:
        found["orgm"] = seqloc.orgm_test(keep_largest_component(graph), "spectral")
    return found
