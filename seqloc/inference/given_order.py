"""Is a given order local? The tests that resample orders or graphs."""

import numpy as np

from seqloc.graphs.conversion import GraphLike
from seqloc.graphs.graph import FloatArray, Graph, IntArray
from seqloc.graphs.order import Order
from seqloc.graphs.preparation import as_graph
from seqloc.inference.draws import Seed
from seqloc.inference.experiment import Experiment, Outcome, run_alone
from seqloc.inference.normal_tests import OPTIMISED_ORDER
from seqloc.inference.reordered import locality_of, null_graphs
from seqloc.inference.results import MonteCarloResult
from seqloc.measures.affinity import Affinity
from seqloc.measures.locality import measure
from seqloc.measures.moments import random_order_moments
from seqloc.measures.permutations import permuted_sums, random_permutations
from seqloc.models.rewiring import SWAPS_PER_EDGE
from seqloc.orderings.methods import OrderLike, as_order


def random_order_test(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    affinity: Affinity = "distance",
    alternative: str = "two-sided",
    n_resamples: int = 999,
    rng: Seed = None,
    workers: int = 1,
    progress: bool = True,
) -> MonteCarloResult:
    """Is a given order more local than random orders of the same graph?

    The statistic is the z1 factor, ranked among those of sampled permutations.

    >>> random_order_test([(i, i + 1) for i in range(20)], rng=0).pvalue
    0.002
    """
    graph = as_graph(graph)
    experiment = random_order_experiment(graph, as_order(graph, order), affinity)
    return run_alone(experiment, alternative, n_resamples, rng, workers, progress)


def random_order_experiment(
    graph: Graph, order: Order, affinity: Affinity = "distance"
) -> Experiment:
    total, table = measure(graph, order, affinity)
    null = random_order_moments(graph, table)
    block = max(1, min(250, 4_000_000 // (graph.n + graph.m)))

    def score(positions: IntArray) -> FloatArray:
        outcomes = np.zeros((block, len(Outcome._fields)))
        if null.variance:
            outcomes[:, 0] = (permuted_sums(graph, positions, table) - null.mean) / null.std
        return outcomes

    return Experiment(
        name="Random-order test",
        graph=graph,
        order=order,
        observed=null.standardise(total),
        stream="random orders",
        sample=lambda seed, rng: random_permutations(rng, block, graph.n),
        score=score,
        block=block,
        notes=(OPTIMISED_ORDER,) * order.optimised,
    )


def degree_test(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    affinity: Affinity = "distance",
    swaps_per_edge: int = SWAPS_PER_EDGE,
    alternative: str = "two-sided",
    n_resamples: int = 999,
    rng: Seed = None,
    workers: int = 1,
    progress: bool = True,
) -> MonteCarloResult:
    """Is a given order more local than its vertices' degrees explain?

    H1 is ranked among that of simple graphs in which every vertex keeps its place and degree.

    >>> degree_test([(i, i + 1) for i in range(20)], n_resamples=99, rng=0).pvalue
    0.02
    """
    graph = as_graph(graph)
    experiment = degree_experiment(graph, as_order(graph, order), affinity, swaps_per_edge)
    return run_alone(experiment, alternative, n_resamples, rng, workers, progress)


def degree_experiment(
    graph: Graph,
    order: Order,
    affinity: Affinity = "distance",
    swaps_per_edge: int = SWAPS_PER_EDGE,
) -> Experiment:
    null = null_graphs(graph, "degree", swaps_per_edge)
    locality = locality_of(null["graph"], affinity)
    return Experiment(
        name="Degree-preserving test",
        order=order,
        observed=locality(null["graph"], order),
        score=lambda case: Outcome(locality(case, order)),
        notes=(OPTIMISED_ORDER,) * order.optimised,
        **null,
    )
