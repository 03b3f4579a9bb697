"""The tests whose p values come from simulation.

They share four options. `n_resamples` sets the resolution, 1/(n_resamples + 1) on one side.
`rng` is a seed or a NumPy generator. `workers` counts processes (-1 for all cores) and never
changes the answer. `progress` shows a bar on standard error once a run has taken two seconds.
"""

import warnings
from typing import Any

from seqloc.affinity import Affinity
from seqloc.errors import OrderWarning, require_choice
from seqloc.experiments import (
    Experiment,
    calibrated_experiment,
    degree_experiment,
    random_order_experiment,
    reordered_experiment,
    run_experiments,
)
from seqloc.montecarlo import Seed, as_seed, first_draws
from seqloc.orderings import Ordering, OrderLike, as_order
from seqloc.preparation import as_graph
from seqloc.results import ALTERNATIVES, MonteCarloResult
from seqloc.rewiring import SWAPS_PER_EDGE


def _run(
    experiment: Experiment,
    alternative: str,
    n_resamples: int,
    rng: Seed,
    workers: int,
    progress: bool,
) -> MonteCarloResult:
    require_choice("alternative", alternative, ALTERNATIVES)
    for note in experiment.order.notes:
        warnings.warn(note, OrderWarning, stacklevel=3)
    seed, numbers = as_seed(rng), first_draws(n_resamples)
    outcomes = run_experiments({"": experiment}, numbers, seed, workers=workers, progress=progress)
    return experiment.observation.conclude(outcomes[""], seed, alternative)


def random_order_test(
    graph: Any,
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
    return _run(experiment, alternative, n_resamples, rng, workers, progress)


def degree_test(
    graph: Any,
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
    return _run(experiment, alternative, n_resamples, rng, workers, progress)


def reordered_test(
    graph: Any,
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
    experiment = reordered_experiment(as_graph(graph), ordering, null, affinity, swaps_per_edge)
    return _run(experiment, alternative, n_resamples, rng, workers, progress)


def calibrated_orgm_test(
    graph: Any,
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
    graph = as_graph(graph)
    experiment = calibrated_experiment(graph, ordering, bandwidth, affinity, largest_component)
    return _run(experiment, alternative, n_resamples, rng, workers, progress)
