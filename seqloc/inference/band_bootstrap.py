"""Has a graph finer structure than a band? A bootstrap from the fitted ORGM."""

from dataclasses import replace

import numpy as np

from seqloc.graphs.conversion import GraphLike
from seqloc.graphs.graph import Graph
from seqloc.graphs.order import Order
from seqloc.graphs.positions import without_ties
from seqloc.graphs.preparation import as_graph, keep_largest_component, require_testable
from seqloc.inference.draws import Seed, as_seed
from seqloc.inference.experiment import Experiment, Outcome, run_alone
from seqloc.inference.normal_tests import in_envelope
from seqloc.inference.results import MonteCarloResult
from seqloc.inference.soundness import against_the_band, refuse_if
from seqloc.measures.affinity import Affinity, affinity_table
from seqloc.measures.lengths import length_counts
from seqloc.models.orgm import ORGM, fit_lengths
from seqloc.orderings.methods import Method, Ordering, as_method


def calibrated_orgm_test(
    graph: GraphLike,
    ordering: Ordering = "spectral",
    *,
    bandwidth: int | None = None,
    largest_component: bool = True,
    affinity: Affinity = "distance",
    alternative: str = "two-sided",
    n_resamples: int = 999,
    rng: Seed = None,
    workers: int = 1,
    progress: bool = True,
) -> MonteCarloResult:
    """Has the graph finer structure than a band, beyond what the ordering itself creates?

    Graphs drawn from the fitted ORGM go through the same steps as the data (largest component,
    ordering, fit, in-envelope z), and the observed z is ranked among theirs. The answer is
    conditional on the ordering. A resample whose z has no variance counts as z = 0.

    >>> from seqloc import ORGM, Envelope
    >>> banded = ORGM(Envelope.band(40, 8), m_in=150).sample(rng=1)
    >>> calibrated_orgm_test(banded, n_resamples=99, rng=0).pvalue > 0.05
    True
    """
    seed, method = as_seed(rng), as_method(ordering)
    graph = without_ties(as_graph(graph), seed)
    experiment = calibrated_experiment(graph, method, bandwidth, affinity, largest_component)
    return run_alone(experiment, alternative, n_resamples, seed, workers, progress)


def calibrated_experiment(
    graph: Graph,
    method: Method,
    bandwidth: int | None = None,
    affinity: Affinity = "distance",
    largest_component: bool = True,
) -> Experiment:
    refuse_if(against_the_band(graph), "calibrated test")
    if largest_component:
        graph = keep_largest_component(graph)
        require_testable(graph, "The largest component")
    multigraph = bool(graph.multigraph)

    def fit_and_score(case: Graph, order: Order, width: int | None) -> tuple[ORGM, float | None]:
        counts = length_counts(case, order)
        fitted = fit_lengths(counts, multigraph, width)
        total, null = in_envelope(counts, fitted, affinity_table(affinity, graph.n)[: case.n])
        return fitted, null.standardise(total) if null.variance else None

    order = method(graph, True)
    model, observed = fit_and_score(graph, order, bandwidth)

    def sample(rng: np.random.Generator) -> Graph:
        # On the data's own vertex numbers, so that no ordering can read the band off them.
        return replace(graph, edges=order.vertex_at[model.sample(rng).edges])

    def score(case: Graph) -> Outcome:
        disconnected, z = bool(case.component_of.any()), None
        if largest_component:
            case = keep_largest_component(case)
        if case.n >= 3:
            width = bandwidth and min(bandwidth, case.n - 1)
            _, z = fit_and_score(case, method(case, False), width)
        return Outcome(z or 0.0, disconnected, degenerate=z is None)

    def no_evidence(case: Graph) -> Outcome:
        return Outcome(0.0)

    rule = "cut to its largest component" if largest_component else "ordered whole"
    return Experiment(
        name="Calibrated in-envelope test",
        graph=graph,
        order=order,
        observed=observed or 0.0,
        stream="fitted ORGM graphs",
        sample=sample,
        score=no_evidence if observed is None else score,
        if_disconnected=f"each was {rule}, like the data",
    )
