"""Each simulated test as an experiment: a sampler of null cases and a statistic of one case."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seqloc.affinity import Affinity, affinity_table
from seqloc.analytic import OPTIMISED_ORDER, in_envelope
from seqloc.errors import OrderWarning, SeqlocError, require_choice, require_integer
from seqloc.graph import FloatArray, Graph, IntArray
from seqloc.moments import er_moments, random_order_moments
from seqloc.montecarlo import Observation, Outcome, generator, simulate
from seqloc.order import Order
from seqloc.orderings import Ordering, as_order
from seqloc.orgm import ORGM, fit_lengths
from seqloc.permutations import permuted_sums, random_permutations
from seqloc.preparation import keep_largest_component, prepare, require_testable
from seqloc.rewiring import SWAPS_PER_EDGE, rewire
from seqloc.statistics import affinity_sum, length_counts, measure

NULL_MODELS = {"er": "Erdős–Rényi", "degree": "degree-preserving"}


@dataclass(frozen=True, kw_only=True)
class Experiment:
    name: str
    graph: Graph
    order: Order
    observed: float
    stream: str  # experiments on one stream have one sampler, and can share its draws
    sample: Callable[[int, np.random.Generator], Any]  # takes the test's seed and the draw's
    score: Callable[[Any], Any]  # gives `block` rows of Outcome
    block: int = 1
    if_disconnected: str = ""
    notes: tuple[str, ...] = ()

    @property
    def observation(self) -> Observation:
        return Observation(
            test=self.name,
            statistic=self.observed,
            order=self.order.origin,
            n=self.graph.n,
            m=self.graph.m,
            notes=(*self.graph.notes, *self.order.notes, *self.notes),
            if_disconnected=self.if_disconnected,
        )


def run_experiments(
    experiments: Mapping[str, Experiment], numbers: range, seed: int, **options: Any
) -> dict[str, FloatArray]:
    """Each experiment's outcomes for the draws with these `numbers`."""
    outcomes: dict[str, FloatArray] = {}
    for stream in dict.fromkeys(experiment.stream for experiment in experiments.values()):
        group = {key: e for key, e in experiments.items() if e.stream == stream}
        rows = _run_stream(list(group.values()), numbers, seed, **options)
        outcomes |= {key: rows[:, column] for column, key in enumerate(group)}
    return outcomes


def _run_stream(group: list[Experiment], numbers: range, seed: int, **options: Any) -> FloatArray:
    first = group[0]

    def draw(rng: np.random.Generator) -> FloatArray:
        case = first.sample(seed, rng)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", OrderWarning)  # these concern the data, not resamples
            return np.stack([np.reshape(e.score(case), (first.block, -1)) for e in group], axis=1)

    return simulate(draw, numbers, seed=seed, stream=first.stream, block=first.block, **options)


def _null_graphs(graph: Graph, null: str, swaps_per_edge: int) -> dict[str, Any]:
    """An experiment's graph, stream and sampler for an Erdős–Rényi or degree-preserving null."""
    require_choice("null", null, NULL_MODELS)
    if null == "er":
        model = ORGM.erdos_renyi(graph.n, graph.m, multigraph=bool(graph.multigraph))

        def sample(seed: int, rng: np.random.Generator) -> Graph:
            return replace(graph, edges=model.sample(rng).edges)

    else:
        require_integer("swaps_per_edge", swaps_per_edge, 1)
        if graph.multigraph:  # the swaps are uniform only among simple graphs
            graph = prepare(graph)

        # Besag and Clifford (1989): run the chain from the data to a hub, and from the hub to
        # each resample. Data and resamples are then exchangeable however slowly it mixes.
        hubs: dict[int, Graph] = {}

        def sample(seed: int, rng: np.random.Generator) -> Graph:
            if seed not in hubs:
                hubs[seed] = rewire(graph, generator(seed, "hub"), swaps_per_edge)
            return rewire(hubs[seed], rng, swaps_per_edge)

    return {"graph": graph, "stream": f"{NULL_MODELS[null]} graphs", "sample": sample}


def _locality_of(graph: Graph, affinity: Affinity) -> Callable[[Graph, Order], float]:
    """H_J for graphs of this size, with the shared work done once."""
    table = affinity_table(affinity, graph.n)
    unit = er_moments(table, graph.m).mean
    return lambda case, order: affinity_sum(length_counts(case, order), table) / unit


def require_ordering(ordering: object) -> None:
    if not (isinstance(ordering, str) or callable(ordering)):
        raise SeqlocError(
            "This test orders every resample afresh, so it needs a method, not a finished "
            "order. Pass a name such as 'spectral', or your function from a graph to an order."
        )


def degree_experiment(
    graph: Graph,
    order: Order,
    affinity: Affinity = "distance",
    swaps_per_edge: int = SWAPS_PER_EDGE,
) -> Experiment:
    null = _null_graphs(graph, "degree", swaps_per_edge)
    locality = _locality_of(null["graph"], affinity)
    return Experiment(
        name="Degree-preserving test",
        order=order,
        observed=locality(null["graph"], order),
        score=lambda case: Outcome(locality(case, order)),
        notes=(OPTIMISED_ORDER,) * order.optimised,
        **null,
    )


def reordered_experiment(
    graph: Graph,
    ordering: Ordering,
    null_model: str,
    affinity: Affinity = "distance",
    swaps_per_edge: int = SWAPS_PER_EDGE,
) -> Experiment:
    require_ordering(ordering)
    null = _null_graphs(graph, null_model, swaps_per_edge)
    locality, order = _locality_of(null["graph"], affinity), as_order(null["graph"], ordering)

    def score(case: Graph) -> Outcome:
        value = locality(case, as_order(case, ordering, check=False))
        return Outcome(value, disconnected=bool(case.component_of.any()))

    return Experiment(
        name=f"Reordered test, {NULL_MODELS[null_model]} null",
        order=order,
        observed=locality(null["graph"], order),
        score=score,
        if_disconnected="each was ordered whole, like the data",
        **null,
    )


def calibrated_experiment(
    graph: Graph,
    ordering: Ordering,
    bandwidth: int | None = None,
    affinity: Affinity = "distance",
    largest_component: bool = True,
) -> Experiment:
    require_ordering(ordering)
    if largest_component:
        graph = keep_largest_component(graph)
        require_testable(graph, "The largest component")
    multigraph = bool(graph.multigraph)

    def fit_and_score(case: Graph, order: Order, width: int | None) -> tuple[ORGM, float | None]:
        counts = length_counts(case, order)
        fitted = fit_lengths(counts, multigraph, width)
        total, null = in_envelope(counts, fitted, affinity_table(affinity, graph.n)[: case.n])
        return fitted, null.standardise(total) if null.variance else None

    order = as_order(graph, ordering)
    model, observed = fit_and_score(graph, order, bandwidth)

    def sample(seed: int, rng: np.random.Generator) -> Graph:
        # On the data's own vertex numbers, so that no ordering can read the band off them.
        return replace(graph, edges=order.vertex_at[model.sample(rng).edges])

    def score(case: Graph) -> Outcome:
        disconnected, z = bool(case.component_of.any()), None
        if largest_component:
            case = keep_largest_component(case)
        if case.n >= 3:
            width = bandwidth and min(bandwidth, case.n - 1)
            _, z = fit_and_score(case, as_order(case, ordering, check=False), width)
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
