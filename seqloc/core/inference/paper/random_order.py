"""The random-order test: is the given order more local than a shuffled one?"""

import numpy as np

from seqloc.core.graphs.graph import FloatArray
from seqloc.core.inference.monte_carlo.experiment import Experiment, Outcome
from seqloc.core.measures.measurement import Measurement


def random_order_experiment(measured: Measurement) -> Experiment:
    from seqloc.core.measures.permutations import block_size, permuted_sums, shuffled_positions

    graph, metric, group_of = measured.graph, measured.metric, measured.positions.group_of
    block = block_size(graph)
    if measured.crosses_groups:
        centre, scale, observed = 0.0, measured.expected_total, measured.h
    else:
        null = measured.in_random_orders
        centre, scale, observed = null.mean, null.std, null.standardise(measured.total)

    def score(positions: FloatArray) -> FloatArray:
        outcomes = np.zeros((block, len(Outcome._fields)))
        if scale:
            outcomes[:, 0] = (permuted_sums(graph, positions, metric) - centre) / scale
        return outcomes

    return Experiment(
        name="Random-order test" if group_of is None else "Random-order test, within groups",
        graph=graph,
        order=measured.order,
        observed=observed,
        stream="random orders",
        sample=lambda rng: shuffled_positions(metric.x, group_of, block, rng),
        score=score,
        block=block,
        is_quick=True,
    )
