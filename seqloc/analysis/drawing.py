"""Step 2, draw: run the planned tests. The resamples can be drawn in any number of chunks."""

from dataclasses import replace
from typing import NamedTuple

from seqloc.analysis.planning import Plan
from seqloc.core.graphs.graph import FloatArray
from seqloc.core.inference.case import Case
from seqloc.core.inference.given.estimate import Estimate, estimate_of
from seqloc.core.inference.monte_carlo.experiment import Observation, run_experiments
from seqloc.core.inference.results import Result
from seqloc.core.inference.table import TESTS, regression_of


class Draws(NamedTuple):
    """One chunk. The first also holds all that needs no resamples."""

    outcomes: dict[str, FloatArray]
    observations: dict[str, Observation]
    computed: dict[str, Result]
    undirected: dict[str, Result]  # what is computed in the other reading, if there is one
    estimate: Estimate | None


def draw(
    case: Case, plan: Plan, chunk: range, workers: int | None = 1, only_pvalues: bool = False
) -> Draws:
    """The resamples with these numbers. With `only_pvalues` a null's values may be rough."""
    tests, numbers = (
        [TESTS[key] for key in plan.tests],
        range(plan.resamples)[chunk.start : chunk.stop],
    )
    experiments = {test.key: test.experiment(case) for test in tests if test.experiment and numbers}
    if only_pvalues:
        experiments = {
            k: replace(e, score=e.rough_score or e.score) for k, e in experiments.items()
        }
    outcomes = run_experiments(
        experiments,
        numbers,
        plan.seed,
        total=plan.resamples,
        workers=workers,
        progress=case.progress,
    )
    if chunk.start > 0:
        return Draws(outcomes, {}, {}, {}, None)
    return Draws(
        outcomes,
        {key: experiment.observation(plan.seed) for key, experiment in experiments.items()},
        _computed(case, plan),
        _computed(case.undirected, plan.undirected) if plan.undirected else {},
        estimate_of(regression_of(case)) if plan.is_estimated else None,
    )


def _computed(case: Case, plan: Plan) -> dict[str, Result]:
    return {key: compute(case) for key in plan.tests if (compute := TESTS[key].compute)}
