"""Does an ordering find more locality in a graph than in random ones?"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from seqloc.errors import require_choice, require_integer
from seqloc.graphs.conversion import GraphLike
from seqloc.graphs.graph import Graph
from seqloc.graphs.order import Order
from seqloc.graphs.preparation import as_graph, prepare_rows
from seqloc.inference.draws import Seed, generator
from seqloc.inference.experiment import Experiment, Outcome, run_alone
from seqloc.inference.results import MonteCarloResult
from seqloc.measures.affinity import Affinity, affinity_table
from seqloc.measures.locality import affinity_sum, length_counts
from seqloc.measures.moments import er_moments
from seqloc.models.orgm import ORGM
from seqloc.models.rewiring import SWAPS_PER_EDGE, rewire
from seqloc.orderings.methods import Method, Ordering, as_method

NULL_MODELS = {"er": "Erdős–Rényi", "degree": "degree-preserving"}


def reordered_test(
    graph: GraphLike,
    ordering: Ordering = "spectral",
    *,
    null: str = "er",
    affinity: Affinity = "distance",
    swaps_per_edge: int = SWAPS_PER_EDGE,
    alternative: str = "less",
    n_resamples: int = 999,
    rng: Seed = None,
    workers: int = 1,
    progress: bool = True,
) -> MonteCarloResult:
    """Does the ordering find more locality in this graph than it finds in random ones?

    H1 after ordering is ranked among that of null graphs ordered in the same way. `null` is
    "er" (the same N and M) or "degree" (the same degrees). `ordering` is a method's name or a
    function from a Graph to an order. A disconnected graph or resample is ordered whole.

    >>> ladder = [(i, i + step) for i in range(30) for step in (1, 2)]
    >>> reordered_test(ladder, n_resamples=99, rng=0).pvalue
    0.01
    """
    graph, method = as_graph(graph), as_method(ordering)
    experiment = reordered_experiment(graph, method, null, affinity, swaps_per_edge)
    return run_alone(experiment, alternative, n_resamples, rng, workers, progress)


def reordered_experiment(
    graph: Graph,
    method: Method,
    null_model: str,
    affinity: Affinity = "distance",
    swaps_per_edge: int = SWAPS_PER_EDGE,
) -> Experiment:
    null = null_graphs(graph, null_model, swaps_per_edge)
    locality, order = locality_of(null["graph"], affinity), method(null["graph"], True)

    def score(case: Graph) -> Outcome:
        value = locality(case, method(case, False))
        return Outcome(value, disconnected=bool(case.component_of.any()))

    return Experiment(
        name=f"Reordered test, {NULL_MODELS[null_model]} null",
        order=order,
        observed=locality(null["graph"], order),
        score=score,
        if_disconnected="each was ordered whole, like the data",
        **null,
    )


def null_graphs(graph: Graph, null: str, swaps_per_edge: int) -> dict[str, Any]:
    """An experiment's graph, stream and sampler for an Erdős–Rényi or degree-preserving null."""
    require_choice("null", null, NULL_MODELS)
    if null == "er":
        model = ORGM.erdos_renyi(graph.n, graph.m, multigraph=bool(graph.multigraph))

        def sample(seed: int, rng: np.random.Generator) -> Graph:
            return replace(graph, edges=model.sample(rng).edges)

    else:
        require_integer("swaps_per_edge", swaps_per_edge, 1)
        if graph.multigraph:  # the swaps are uniform only among simple graphs
            graph = prepare_rows(graph)

        # Besag and Clifford (1989): run the chain from the data to a hub, and from the hub to
        # each resample. Data and resamples are then exchangeable however slowly it mixes.
        hubs: dict[int, Graph] = {}

        def sample(seed: int, rng: np.random.Generator) -> Graph:
            if seed not in hubs:
                hubs[seed] = rewire(graph, generator(seed, "hub"), swaps_per_edge)
            return rewire(hubs[seed], rng, swaps_per_edge)

    return {"graph": graph, "stream": f"{NULL_MODELS[null]} graphs", "sample": sample}


def locality_of(graph: Graph, affinity: Affinity) -> Callable[[Graph, Order], float]:
    """H_J for graphs of this size, with the shared work done once."""
    table = affinity_table(affinity, graph.n)
    unit = er_moments(table, graph.m).mean
    return lambda case, order: affinity_sum(length_counts(case, order), table) / unit
