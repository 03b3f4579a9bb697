"""Has a graph finer structure than a band, or groups? Two tests on one bootstrap from its ORGM."""

import math
from typing import Any, NamedTuple

import numpy as np

from seqloc.core.graphs.graph import Graph, IntArray
from seqloc.core.graphs.order import Order
from seqloc.core.graphs.parts import keep_largest_component, require_testable
from seqloc.core.inference.monte_carlo.experiment import Experiment, Outcome
from seqloc.core.inference.paper.normal_tests import in_envelope
from seqloc.core.measures.affinity import Affinity, affinity_table
from seqloc.core.measures.lengths import length_counts
from seqloc.core.models.orgm import ORGM, fit_lengths, sampled_edges
from seqloc.core.orderings.methods import Method


class Fitted(NamedTuple):
    """The data or a resample, ordered, with its edges counted by length and its fitted band."""

    graph: Graph
    order: Order
    counts: IntArray
    band: ORGM


class Resample(NamedTuple):
    case: Fitted | None  # None if too little of it hangs together to be ordered
    disconnected: bool


class BandBootstrap:
    """The data, the ORGM that stands for them, and its draws, each ordered once for both tests."""

    def __init__(
        self,
        graph: Graph,
        method: Method,
        bandwidth: int | None = None,
        largest_component: bool = True,
        progress: bool = True,
    ) -> None:
        from seqloc.core.models.hidden_band import fit_hidden_band

        if largest_component:
            graph = keep_largest_component(graph)
            require_testable(graph, "The largest component")
        self.method, self.bandwidth, self.largest_component = method, bandwidth, largest_component
        self.data = _fitted(graph, method(graph, True), bandwidth)
        self.model, self.doubt = self.data.band, ""
        if self.data.order.optimised:
            self.model = fit_hidden_band(graph, bandwidth, progress)
            self.doubt = _too_sparse(graph, self.model)

    def sample(self, rng: np.random.Generator) -> Resample:
        from seqloc.core.graphs.resamples import with_edges

        # On the data's own vertex numbers, so that no ordering can read the band off them.
        edges = self.data.order.vertex_at[sampled_edges(self.model, rng)]
        graph = with_edges(self.data.graph, edges)
        disconnected = bool(graph.component_of.any())
        if self.largest_component and disconnected:
            graph = keep_largest_component(graph)
            graph = with_edges(graph, graph.edges)
        if graph.n < 3:
            return Resample(None, disconnected)
        width = self.bandwidth and min(self.bandwidth, graph.n - 1)
        return Resample(_fitted(graph, self.method(graph, False), width), disconnected)

    def experiment(self, **own: Any) -> Experiment:
        rule = "cut to its largest component" if self.largest_component else "ordered whole"
        return Experiment(
            graph=self.data.graph,
            order=self.data.order,
            stream="ORGM graphs of the set bandwidth" if self.bandwidth else "fitted ORGM graphs",
            sample=self.sample,
            if_disconnected=f"each was {rule}, like the data",
            **own,
        )


def _too_sparse(graph: Graph, band: ORGM) -> str:
    """Why the fitted `band` is no safe null, if so. docs/calibration.md measures this rule.

    With under about ln N neighbours in a narrow band, the search misses the true order and takes
    short edges for long ones. Small simple graphs are searched well enough.
    """
    n, neighbours = graph.n, graph.adjacency.nnz / graph.n * band.m_in / graph.m
    if n < 80 and not graph.multigraph:
        return ""
    needed = 1.5 * math.log(n) if graph.multigraph else math.log(n)
    if neighbours >= needed or band.bandwidth >= n / 5:
        return ""
    return (
        f"the fitted band is narrow and sparse, with {neighbours:.2g} neighbours for a vertex, "
        "and there true bands are rejected too often"
    )


def _fitted(graph: Graph, order: Order, bandwidth: int | None) -> Fitted:
    counts = length_counts(graph, order)
    return Fitted(graph, order, counts, fit_lengths(counts, bool(graph.multigraph), bandwidth))


def calibrated_experiment(bootstrap: BandBootstrap, affinity: Affinity = "distance") -> Experiment:
    table = affinity_table(affinity, bootstrap.data.graph.n)

    def z_of(case: Fitted) -> float | None:
        total, null = in_envelope(case.counts, case.band, table[: case.graph.n])
        return null.standardise(total) if null.variance else None

    observed, width = z_of(bootstrap.data), bootstrap.data.band.bandwidth

    def score(resample: Resample) -> Outcome:
        case, disconnected = resample
        if observed is None:
            return Outcome(0.0, covariate=width)
        if case is None or (z := z_of(case)) is None:
            return Outcome(0.0, disconnected, degenerate=True, covariate=width)
        return Outcome(z, disconnected, covariate=case.band.bandwidth)

    return bootstrap.experiment(
        name="Calibrated in-envelope test",
        observed=observed or 0.0,
        score=score,
        covariate=width,
        withheld=bootstrap.doubt,
    )


def block_experiment(bootstrap: BandBootstrap) -> Experiment:
    from seqloc.core.models.blocks import fit_blocks

    def score(resample: Resample) -> Outcome:
        case, disconnected = resample
        if case is None:
            return Outcome(0.0, disconnected, degenerate=True)
        return Outcome(fit_blocks(case.graph, case.order, case.band).advantage, disconnected)

    def above_the_data(resample: Resample) -> Outcome:
        return Outcome(1.0, resample.disconnected, degenerate=resample.case is None)

    graph, order, _, band = bootstrap.data
    found = fit_blocks(graph, order, band)
    parts = np.split(graph.labels[order.vertex_at], np.cumsum(found.sizes[:-1], dtype=int))
    return bootstrap.experiment(
        name="Block test",
        observed=found.advantage,
        score=score,
        rough_score=above_the_data if found.advantage <= 0 else None,  # then p = 1 in any case
        blocks=[part.tolist() for part in parts],
        withheld=bootstrap.doubt if graph.multigraph else "",  # it holds its level on the others
    )
