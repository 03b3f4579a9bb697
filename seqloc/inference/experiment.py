"""A simulated test as an experiment: a sampler of null cases, a statistic, and the data's rank.

The tests share four options. `n_resamples` sets the resolution, 1/(n_resamples + 1) on one side.
`rng` is a seed or a NumPy generator. `workers` counts processes (-1 for all cores) and never
changes the answer. `progress` shows a bar on standard error once a run has taken two seconds.
"""

import math
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from seqloc.errors import OrderWarning, counted, require_choice
from seqloc.graphs.graph import FloatArray, Graph
from seqloc.graphs.order import Order
from seqloc.inference.draws import Seed, as_seed, first_draws, simulate
from seqloc.inference.results import ALTERNATIVES, NO_VARIANCE, MonteCarloResult


def sampled_pvalue(observed: float, null: FloatArray, alternative: str) -> tuple[float, float]:
    """(b + 1)/(B + 1) with ties counted, doubled if two-sided, and its standard error."""
    require_choice("alternative", alternative, ALTERNATIVES)
    rounding = 1e-12 * max(1.0, abs(observed))
    less = int((null <= observed + rounding).sum())
    greater = int((null >= observed - rounding).sum())
    count, sides = {
        "less": (less, 1),
        "greater": (greater, 1),
        "two-sided": (min(less, greater), 2),
    }[alternative]
    tail = (count + 1) / (len(null) + 1)
    return min(1.0, sides * tail), sides * math.sqrt(tail * (1 - tail) / len(null))


class Outcome(NamedTuple):
    """One resample's statistic, and whether a rule for special cases applied to it."""

    value: float
    disconnected: bool = False
    degenerate: bool = False


@dataclass(frozen=True, kw_only=True)
class Observation:
    """The data's side of a simulated test, as plain values that can be stored."""

    test: str
    statistic: float
    order: str
    n: int
    m: int
    notes: tuple[str, ...]
    if_disconnected: str

    def conclude(self, outcomes: FloatArray, seed: int, alternative: str) -> MonteCarloResult:
        """Rank the statistic among `outcomes`, which has one Outcome to a row."""
        null, disconnected, degenerate = outcomes.T
        pvalue, error = sampled_pvalue(self.statistic, null, alternative)
        notes = list(self.notes)
        for flags, what, rule in (
            (disconnected, "disconnected", self.if_disconnected),
            (degenerate, "degenerate", "each counts as z = 0"),
        ):
            if count := int(flags.sum()):
                share = f"{count:,} of {counted(len(null), 'resample')}"
                notes.append(f"{share} {'was' if count == 1 else 'were'} {what}; {rule}.")
        if np.allclose(null, self.statistic, rtol=1e-12, atol=1e-12):
            notes.append(NO_VARIANCE)
        return MonteCarloResult(
            test=self.test,
            statistic=self.statistic,
            pvalue=pvalue,
            log_pvalue=math.log(pvalue),
            alternative=alternative,
            order=self.order,
            n=self.n,
            m=self.m,
            notes=tuple(notes),
            pvalue_error=error,
            null_mean=float(null.mean()),
            n_resamples=len(null),
            seed=seed,
            null_distribution=null,
        )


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


def run_alone(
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
