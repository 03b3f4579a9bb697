"""Step 3, decide: join the chunks into results, and apply the rules to them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from seqloc.analysis import effects, notes, verdict
from seqloc.analysis.decision import Decision, decision_on
from seqloc.analysis.drawing import Draws
from seqloc.analysis.planning import Plan
from seqloc.core.inference.given.estimate import Estimate
from seqloc.core.inference.results import DistanceResult, Result
from seqloc.core.inference.table import TESTS


def decide(plan: Plan, chunks: Sequence[Draws]) -> "Answer":
    first = chunks[0]
    results = dict(first.computed)
    for key, observation in first.observations.items():
        outcomes = np.concatenate(
            [chunk.outcomes[key] for chunk in chunks if key in chunk.outcomes]
        )
        results[key] = observation.conclude(outcomes, plan.seed, TESTS[key].alternative)
    results = {key: results[key] for key in plan.tests if key in results}
    return Answer(plan, results, first.estimate, first.undirected)


@dataclass(frozen=True)
class Answer:
    """The results, and all that follows from them."""

    plan: Plan
    results: dict[str, Result]
    estimate: Estimate | None
    undirected: dict[str, Result]  # those that differ, where the direction was guessed

    @cached_property
    def decision(self) -> Decision:
        other = None
        if self.plan.undirected:
            other = decision_on(self.plan.undirected.situation, self.results | self.undirected)
        return decision_on(self.plan.situation, self.results, other and other.conclusion)

    @property
    def verdict(self) -> str:
        return verdict.text(self.decision, self.plan.description, self.results, self.estimate)

    @property
    def brief(self) -> str:
        """The finding in a few words, for a table."""
        return verdict.brief(self.decision, self.plan.description)

    @property
    def shape_brief(self) -> str:
        return verdict.shape_brief(self.decision, self.results)

    @property
    def notes(self) -> list[str]:
        plan = self.plan
        left_out = notes.on_left_out(plan.left_out)
        said = [*plan.on_resamples, *plan.notes, *left_out, *self.notes_on_results]
        return list(dict.fromkeys(said))

    @property
    def notes_on_results(self) -> list[str]:
        said = effects.notes_on(self.estimate) if self.estimate else []
        advice = verdict.advice(self.decision, self.plan.description)
        return [*notes.on_results(self.results), *said, *advice]

    @property
    def effect(self) -> DistanceResult | None:
        """The test whose null the distances are set against, unless there is no verdict."""
        result = None if self.decision.doubt else self.results[self.decision.test]
        return result if isinstance(result, DistanceResult) else None

    def fields(self) -> dict[str, Any]:
        """What programs read of the verdict, under the names that the JSON and the tables share."""
        effect, lead = self.effect, self.decision.lead
        return {
            "conclusion": self.decision.conclusion.value,
            "lead": lead and f"p_{lead}",
            "observed_distance": effect and effect.mean_distance,
            "null_distance": effect and effect.null_distance,
            "null_range": list(effect.null_range) if effect and effect.null_range else None,
        }
