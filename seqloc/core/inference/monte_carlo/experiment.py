"""A simulated test as an experiment: a sampler of null cases, a statistic, and the data's rank."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from seqloc.core.graphs.graph import FloatArray, Graph
from seqloc.core.graphs.order import Order
from seqloc.core.inference.monte_carlo.draws import generator, simulate
from seqloc.core.inference.monte_carlo.serial import Serial, tail_correlation_time
from seqloc.core.inference.monte_carlo.workers import (
    Workers,
    progress_bar,
    require_workers,
    worker_count,
)
from seqloc.core.inference.results import (
    ALPHA,
    ALTERNATIVES,
    NO_VARIANCE,
    BlockResult,
    MonteCarloResult,
)
from seqloc.errors import counted, require_choice

THREADS_FROM = 10_000_000  # edges × draws
PROCESSES_FROM = 6  # seconds; each takes about two to start
ROUNDING = 1e-10  # statistics this close are the same sum, added up in another sequence
# Hubs narrow the band's lead over blocks, and would pass for groups if that were enough.
BAND_FITS_BETTER = "No blocks fit better than the band, so p = 1."
TOO_FEW_GRAPHS = "so few other graphs have these degrees that no result could be significant"
ALL_ALIKE = "what its null keeps also fixed the mean distance in every resample"
TOO_MANY_TIES = "so many resamples tie that no result could be significant without more resamples"


def sampled_pvalue(
    observed: float, null: FloatArray, alternative: str, is_chain: bool = False
) -> tuple[float, float]:
    """(b + 1)/(B + 1) with ties counted, doubled if two-sided, and its standard error.

    With `is_chain` the draws are correlated, and listed as the chain passed through them.
    """
    require_choice("alternative", alternative, ALTERNATIVES)
    rounding = ROUNDING * max(1.0, abs(observed))
    less, greater = null <= observed + rounding, null >= observed - rounding
    in_tail, sides = {
        "less": (less, 1),
        "greater": (greater, 1),
        "two-sided": (min(less, greater, key=np.count_nonzero), 2),
    }[alternative]
    tail = (int(in_tail.sum()) + 1) / (len(null) + 1)
    worth = len(null) / (tail_correlation_time(null, in_tail) if is_chain else 1)
    return min(1.0, sides * tail), sides * math.sqrt(tail * (1 - tail) / worth)


def why_none_rejects(pool: FloatArray, alternative: str) -> str:
    """Why none of these values would be significant as the data's; empty if one would.

    This treats the data like a resample, so choosing by it costs no level.
    """
    ends = {"less": [pool.min()], "greater": [pool.max()]}.get(
        alternative, [pool.min(), pool.max()]
    )
    ties = min(np.isclose(pool, end, rtol=ROUNDING, atol=ROUNDING).sum() for end in ends)
    allowed = len(pool) * ALPHA / len(ends)
    if ties <= max(1, allowed + ROUNDING):
        return ""
    if ties == len(pool):
        return ALL_ALIKE
    # Of few resamples, several may tie at an extreme that is rare in truth.
    return TOO_FEW_GRAPHS if ties > allowed + 5 + 3 * allowed**0.5 else TOO_MANY_TIES


def central_range(null: FloatArray) -> tuple[float, float]:
    """The draws outside which a two-sided p value is at most 5%; with too few, the extremes."""
    depth, ascending = max(1, int((len(null) + 1) * ALPHA / 2 + ROUNDING)), np.sort(null)
    return float(ascending[depth - 1]), float(ascending[-depth])


def at_covariate(null: FloatArray, others: FloatArray, observed: float, own: float) -> FloatArray:
    """Slide each resample's statistic along a fitted line, to the data's `own` covariate.

    The data count in the line like any resample, so the two stay exchangeable.
    """
    x, y = np.append(others, own), np.append(null, observed)
    if x.min() == x.max():
        return null
    x -= x.mean()
    return null - float((x * y).sum() / (x * x).sum()) * (others - own)


class Outcome(NamedTuple):
    """One resample's statistic, and whether a rule for special cases applied to it."""

    value: float
    disconnected: bool = False
    degenerate: bool = False
    covariate: float = 0.0  # resamples are compared with the data as if this were the same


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
    is_chain: bool = False
    covariate: float = 0.0
    withheld: str = ""
    blocks: list[list[Any]] | None = None
    distance_unit: float | None = None
    far_from_data: FloatArray | None = None  # a chain's statistics, if its resamples lie too near

    def conclude(self, outcomes: FloatArray, seed: int, alternative: str) -> MonteCarloResult:
        """Rank the statistic among `outcomes`, which has one Outcome to a row."""
        values, disconnected, degenerate, covariates = outcomes.T
        null = at_covariate(values, covariates, self.statistic, self.covariate)
        pvalue, error = sampled_pvalue(self.statistic, null, alternative, self.is_chain)
        notes, withheld = list(self.notes), self.withheld
        if self.is_chain:
            withheld = withheld or why_none_rejects(np.append(null, self.statistic), alternative)
        if self.blocks is not None and self.statistic <= 0:
            pvalue, error = 1.0, 0.0
            notes.append(BAND_FITS_BETTER)
        for flags, what, rule in (
            (disconnected, "disconnected", self.if_disconnected),
            (degenerate, "degenerate", "the statistic of each counts as 0"),
        ):
            if count := int(flags.sum()):
                share = f"{count:,} of {counted(len(null), 'resample')}"
                notes.append(f"{share} {'was' if count == 1 else 'were'} {what}; {rule}.")
        if np.allclose(values, self.statistic, rtol=ROUNDING, atol=ROUNDING):
            notes.append(NO_VARIANCE)
        result = MonteCarloResult(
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
            withheld=withheld,
            **self._distances(null),
        )
        return result if self.blocks is None else BlockResult(**vars(result), blocks=self.blocks)

    def _distances(self, null: FloatArray) -> dict[str, Any]:
        if self.distance_unit is None:
            return {}
        if self.far_from_data is None:
            null = null * self.distance_unit
            limits = central_range(null)
        else:  # too few and too alike for quantiles
            null = self.far_from_data * self.distance_unit
            reach = NormalDist().inv_cdf(1 - ALPHA / 2) * float(null.std(ddof=1))
            limits = max(0.0, float(null.mean()) - reach), float(null.mean()) + reach
        return {
            "mean_distance": self.statistic * self.distance_unit,
            "null_distance": float(null.mean()),
            "null_range": limits,
        }


@dataclass(frozen=True, kw_only=True)
class Experiment:
    name: str
    graph: Graph
    order: Order
    observed: float
    stream: str  # names the random numbers, so that no other test can move them
    sample: Callable[[np.random.Generator], Any] | Serial  # independent cases, or a chain
    score: Callable[[Any], Any]  # gives `block` rows of Outcome
    rough_score: Callable[[Any], Any] | None = None  # a quicker one that gives the same p value
    block: int = 1
    is_quick: bool = False  # the work stays in compiled loops, so threads can share it
    if_disconnected: str = ""
    notes: tuple[str, ...] = ()
    covariate: float = 0.0
    withheld: str = ""
    blocks: list[list[Any]] | None = None
    distance_unit: float | None = None  # the statistic times this is the mean distance

    def observation(self, seed: int) -> Observation:
        far = None
        if isinstance(self.sample, Serial) and self.distance_unit is not None:
            far = self.sample.far_from_data(lambda edges: self.score(edges)[0], seed)
        return Observation(
            test=self.name,
            statistic=self.observed,
            order=self.order.origin,
            n=self.graph.n,
            m=self.graph.m,
            notes=self.notes,
            if_disconnected=self.if_disconnected,
            is_chain=isinstance(self.sample, Serial),
            covariate=self.covariate,
            withheld=self.withheld,
            blocks=self.blocks,
            distance_unit=self.distance_unit,
            far_from_data=far,
        )


def run_experiments(
    experiments: Mapping[str, Experiment],
    numbers: range,
    seed: int,
    *,
    total: int | None = None,
    workers: int | None = 1,
    progress: bool = True,
) -> dict[str, FloatArray]:
    """Each experiment's outcomes for the draws with these `numbers`, out of `total`.

    Experiments with one sampler share its draws. With `workers` None, all cores are used where the
    work repays it.
    """
    require_workers(workers)
    outcomes: dict[str, FloatArray] = {}
    for sample in dict.fromkeys(experiment.sample for experiment in experiments.values()):
        group = {key: e for key, e in experiments.items() if e.sample == sample}
        rows = _run(list(group.values()), numbers, total or numbers.stop, seed, workers, progress)
        outcomes |= {key: rows[:, column] for column, key in enumerate(group)}
    return outcomes


def _run(
    group: list[Experiment],
    numbers: range,
    total: int,
    seed: int,
    workers: int | None,
    progress: bool,
) -> FloatArray:
    first = group[0]
    sample, stream = first.sample, first.stream

    def score(case: Any) -> FloatArray:
        rows = np.array([experiment.score(case) for experiment in group], dtype=float)
        return rows.reshape(len(group), first.block, -1).swapaxes(0, 1)

    if workers is None:
        workers = -1 if _repays_workers(first, score, len(numbers)) else 1
    if isinstance(sample, Serial):
        with progress_bar(stream, len(numbers), progress) as advance:
            team = Workers(worker_count(workers), first.is_quick, advance)
            return sample.draw(score, numbers, total, seed, stream, team)
    return simulate(
        lambda rng: score(sample(rng)),
        numbers,
        seed=seed,
        stream=stream,
        block=first.block,
        workers=workers,
        on_threads=first.is_quick,
        progress=progress,
    )


def _repays_workers(experiment: Experiment, score: Callable[[Any], object], draws: int) -> bool:
    if experiment.is_quick:
        return experiment.graph.m * draws >= THREADS_FROM
    sample, seconds = experiment.sample, []
    for _ in range(3):  # the first may load compiled code
        start = time.perf_counter()
        score(sample.chain.edges() if isinstance(sample, Serial) else sample(generator(0, "trial")))
        seconds.append(time.perf_counter() - start)
    return min(seconds) * draws >= PROCESSES_FROM
