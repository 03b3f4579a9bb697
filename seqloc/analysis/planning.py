"""Step 1, plan: which tests a case gets, with how many resamples. No test is run yet."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import NamedTuple

from seqloc.analysis import notes
from seqloc.analysis.situation import Description, Situation
from seqloc.core.graphs.direction import Direction
from seqloc.core.inference import table
from seqloc.core.inference.case import Case
from seqloc.core.inference.results import LEAST_RESAMPLES

# Where the limits are not set, these hold for the tests that order every resample.
REDUCE_ABOVE, SKIP_ABOVE = 5_000, 100_000
UNASKED_FIT_UP_TO = 100_000  # edges or vertices, with no resamples
_FIT_SKIPPED = (
    f"With no resamples and over {UNASKED_FIT_UP_TO:,} edges or vertices, the regression was "
    "skipped. --decay auto fits it."
)


class Budget(NamedTuple):
    """How many resamples a graph gets, by the larger of its edge and vertex counts."""

    resamples: int = 999
    reduce_above: int | None = None
    reduced_resamples: int = 199
    skip_above: int | None = None

    def for_size(self, size: int, after_ordering: bool) -> tuple[int, list[str]]:
        """The number of resamples, and a note if it was cut."""
        reduce_above, skip_above = self.reduce_above, self.skip_above
        if after_ordering:
            reduce_above = REDUCE_ABOVE if reduce_above is None else reduce_above
            skip_above = SKIP_ABOVE if skip_above is None else skip_above
        if self.resamples and skip_above is not None and size > skip_above:
            return 0, [f"Monte Carlo was skipped: over {skip_above:,} edges or vertices."]
        if (
            reduce_above is not None
            and size > reduce_above
            and self.reduced_resamples < self.resamples
        ):
            return self.reduced_resamples, [
                f"Monte Carlo was cut to {self.reduced_resamples} resamples: "
                f"over {reduce_above:,} edges or vertices."
            ]
        return self.resamples, []


@dataclass(frozen=True, kw_only=True)
class Plan:
    """All that deciding needs to know of a case. It holds no graph."""

    situation: Situation
    description: Description
    tests: tuple[str, ...]
    left_out: dict[str, str]  # each with its reason
    notes: tuple[str, ...]  # on the order and the direction
    is_estimated: bool
    is_fit_asked: bool
    undirected: "Plan | None"  # the other reading, where the direction was guessed
    resamples: int = 0
    seed: int = 0
    on_resamples: tuple[str, ...] = ()

    def with_resamples(self, resamples: int | Budget, seed: int) -> "Plan":
        said: list[str] = []
        size = max(self.description.n, self.description.m)
        if isinstance(resamples, Budget):
            resamples, said = resamples.for_size(size, self.situation.is_found)
        if 0 < resamples < LEAST_RESAMPLES:
            said.append(
                f"With under {LEAST_RESAMPLES} resamples, "
                "a two-sided test can never reject at the 5% level."
            )
        planned = self
        is_large = size > UNASKED_FIT_UP_TO and not self.is_fit_asked
        has_nothing_to_check = not self.is_estimated and table.TESTS[self.situation.lead].experiment
        if not resamples and (is_large or has_nothing_to_check):
            planned = self._without_fits()
            said += [_FIT_SKIPPED] * self.is_estimated
        return replace(planned, resamples=resamples, seed=seed, on_resamples=tuple(said))

    def _without_fits(self) -> "Plan":
        tests = tuple(key for key in self.tests if not table.TESTS[key].needs_fit)
        other = self.undirected and self.undirected._without_fits()
        return replace(self, tests=tests, is_estimated=False, undirected=other)


def plan(case: Case, only: Collection[str] = table.TESTS) -> Plan:
    reasons = {key: why for key, why in table.asked(case).items() if key in only}
    left_out = {key: why for key, why in reasons.items() if why}
    is_guessed = case.direction is Direction.ASSUMED and not (case.method or case.lead)
    return Plan(
        situation=Situation.of(case),
        description=Description.of(case),
        tests=tuple(key for key in reasons if key not in left_out),
        left_out=left_out,
        notes=tuple(notes.on_the_case(case)),
        is_estimated="decay" in reasons,
        is_fit_asked=bool(case.controls) or case.decay not in (None, "none"),
        undirected=plan(case.undirected, only) if is_guessed else None,
    )
