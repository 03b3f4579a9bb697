"""Does an ordering find more locality in a graph than in random ones?"""

from collections.abc import Callable
from functools import partial

import numpy as np

from seqloc.core.graphs.direction import directed_view
from seqloc.core.graphs.graph import Graph, IntArray
from seqloc.core.graphs.parts import simplified
from seqloc.core.inference.monte_carlo.experiment import Experiment, Outcome
from seqloc.core.inference.monte_carlo.serial import Serial
from seqloc.core.measures.affinity import Affinity, affinity_table
from seqloc.core.measures.lengths import affinity_sum, length_counts
from seqloc.core.measures.moments import er_moments
from seqloc.core.models.orgm import ORGM, sampled_edges
from seqloc.core.models.rewiring import DETERMINED, SWAPS_PER_EDGE, SwapChain, degrees_determine
from seqloc.core.orderings.methods import Method
from seqloc.errors import require_choice, require_integer

_MOST_BATCHES = 200  # between two draws, since each takes a pass over the edges
NULL_MODELS = {"er": "Erdős–Rényi", "degree": "degree-preserving"}


def reordered_experiment(
    graph: Graph,
    method: Method,
    null_model: str,
    affinity: Affinity = "distance",
    swaps_per_edge: int = SWAPS_PER_EDGE,
) -> Experiment:
    from seqloc.core.graphs.resamples import with_edges

    require_choice("null", null_model, NULL_MODELS)
    withheld = ""
    sample: Callable[[np.random.Generator], IntArray] | Serial
    if null_model == "er":
        model = ORGM.erdos_renyi(graph.n, graph.m, multigraph=bool(graph.multigraph))
        sample = partial(sampled_edges, model)
    else:
        graph = simplified(graph)
        swaps = require_integer("swaps_per_edge", swaps_per_edge, 1) * graph.m
        arcs = graph if graph.kind_of is None else directed_view(graph)
        # A graph that was kept for being connected has fewer cycles than what stays together of
        # its rewirings, and would look local beside them.
        chain = SwapChain(arcs, stays_connected=True)
        sample = Serial(chain, min(swaps, _MOST_BATCHES * chain.batch))
        withheld = DETERMINED if degrees_determine(graph) else ""
    table, order = affinity_table(affinity, graph.n), method(graph, True)
    unit = er_moments(table, graph.m).mean

    def score(edges: IntArray) -> Outcome:
        case = with_edges(graph, edges)
        total = affinity_sum(length_counts(case, method(case, False)), table)
        return Outcome(total / unit, disconnected=bool(case.component_of.any()))

    return Experiment(
        name=f"Reordered test, {NULL_MODELS[null_model]} null",
        graph=graph,
        order=order,
        observed=affinity_sum(length_counts(graph, order), table) / unit,
        stream=f"{NULL_MODELS[null_model]} graphs",
        sample=sample,
        score=score,
        if_disconnected="each was ordered whole, like the data",
        withheld=withheld,
        distance_unit=unit / graph.m if affinity == "distance" else None,
    )
