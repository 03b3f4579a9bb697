"""The decision: from the situation and the tests' results to a conclusion at the 5% level.

It is a pure function, and holds no sentence. The first of `RULES` that applies withholds the
verdict. If none does, the leading test's result is the conclusion.
"""

from collections.abc import Callable, Mapping
from enum import Enum, StrEnum, auto
from typing import NamedTuple

import numpy as np

from seqloc.analysis.situation import Situation
from seqloc.core.graphs.direction import Direction
from seqloc.core.graphs.first_appearance import Numbering
from seqloc.core.inference.doubts import Doubt
from seqloc.core.inference.results import ALPHA, DistanceResult, MonteCarloResult, Result
from seqloc.core.inference.table import LARGEST, TESTS

Results = Mapping[str, Result]
_LOPSIDED = 0.25  # the share of the arcs that point the rarer way


class Conclusion(StrEnum):
    SHORTER = "shorter"
    LONGER = "longer"
    GROUPS = "groups"
    STRUCTURE = "structure"
    NO_EVIDENCE = "no evidence"
    NO_VERDICT = "no verdict"


class Claim(Enum):
    """What a finding says."""

    LOCAL = auto()
    LONG = auto()
    LONG_YET_SHORTER = auto()  # than the leading null, though longer than in random orders
    SHORT_YET_LONGER = auto()
    NOT_LOCAL = auto()
    ONLY_TIES = auto()
    EXPLAINED_BY_NULL = auto()  # random orders reject, but the leading null does not
    STRUCTURE = auto()
    EXPLAINED_BY_DEGREES = auto()
    NO_STRUCTURE = auto()
    GROUPS = auto()
    GROUPS_OR_HUBS = auto()
    NO_GROUPS = auto()
    UNIFORM_BAND = auto()
    SHORTER_IN_BAND = auto()
    LONGER_IN_BAND = auto()


class Caveat(Enum):
    """What a verdict must say besides."""

    NUMBERING = auto()
    READ_AS_DIRECTED = auto()
    READ_AS_UNDIRECTED = auto()
    RARER_ARCS = auto()
    NOT_CONFIRMED = auto()
    LARGEST_COMPONENT = auto()
    COMPONENTS_EXPLAIN = auto()


class Finding(NamedTuple):
    claim: Claim
    tests: tuple[str, ...]  # the keys of those that it rests on


class Decision(NamedTuple):
    conclusion: Conclusion
    test: str  # the key of the test that was judged
    doubt: Doubt | None = None
    finding: Finding | None = None  # None just when there is a doubt
    shape: tuple[Finding, ...] = ()  # after an ordering: groups, or a band?
    caveats: tuple[Caveat, ...] = ()

    @property
    def lead(self) -> str | None:
        """The key of the test that the conclusion rests on."""
        if self.conclusion is Conclusion.GROUPS:
            return self.shape[0].tests[0]
        return None if self.doubt else self.test


def side_of(result: Result | None) -> Conclusion:
    """How the edges compare with the null's. No verdict if the test could not have rejected."""
    if not isinstance(result, DistanceResult) or result.withheld:
        return Conclusion.NO_VERDICT
    if isinstance(result, MonteCarloResult) and result.least_pvalue > ALPHA:
        return Conclusion.NO_VERDICT
    if result.pvalue > ALPHA:
        return Conclusion.NO_EVIDENCE
    centre = np.median(result.null_distribution) if isinstance(result, MonteCarloResult) else 0
    return Conclusion.SHORTER if result.statistic < centre else Conclusion.LONGER


class Evidence(NamedTuple):
    facts: Situation
    results: Results
    lead: str
    undirected: Conclusion | None = None  # what that reading gives, where the direction is a guess

    def side(self, key: str | None = None) -> Conclusion:
        return side_of(self.results.get(key or self.lead))

    def rejects(self, key: str | None = None) -> bool:
        return self.side(key) in (Conclusion.SHORTER, Conclusion.LONGER)


def _withheld_by(seen: Evidence) -> str | None:
    """The regression of a one-way graph is open to the one-way test's doubts."""
    keys = [seen.lead, *["one_way"] * seen.facts.is_one_way]
    return next((key for key in keys if getattr(seen.results.get(key), "withheld", "")), None)


def _readings_differ(seen: Evidence) -> bool:
    if seen.facts.direction is Direction.IN_DOUBT and not seen.facts.is_lead_chosen:
        return seen.rejects() and seen.side("one_way") not in (seen.side(), Conclusion.NO_VERDICT)
    return seen.undirected not in (None, seen.side())


def _needs_check(seen: Evidence) -> bool:
    """Busy vertices that lie together pass for locality, unless they mix by a product."""
    is_open_to_it = Doubt.MIXING in TESTS[seen.lead].doubts and not seen.facts.is_one_way
    return is_open_to_it and seen.rejects() and seen.side("mixing") is not seen.side()


def _fails_check(seen: Evidence) -> bool:
    return _needs_check(seen) and not seen.facts.is_lead_chosen


Rule = tuple[Doubt, Callable[[Evidence], bool]]
# No test could answer the question.
_ON_THE_DATA: list[Rule] = [
    (Doubt.OPTIMISED_ORDER, lambda seen: seen.facts.is_optimised and not seen.facts.is_found),
    (Doubt.ORDERED_BY_WEIGHTS, lambda seen: seen.facts.is_found and seen.facts.is_weighted),
    (Doubt.WEIGHTS_IGNORED, lambda seen: seen.facts.weights_hold_the_signal),
    (Doubt.KINDS_APART, lambda seen: seen.facts.kinds_lie_apart),
    (Doubt.FIRST_APPEARANCE, lambda seen: seen.facts.numbering is Numbering.FIRST_APPEARANCE),
]
RULES: list[Rule] = [
    *_ON_THE_DATA,
    # The leading test could not.
    (Doubt.DEGREES_DETERMINE, lambda seen: seen.facts.degrees_determine and not seen.rejects()),
    (
        Doubt.ONLY_TIES,
        lambda seen: seen.rejects("tie") and seen.side("decay") is Conclusion.NO_VERDICT,
    ),
    (Doubt.WITHHELD_BY_TEST, lambda seen: _withheld_by(seen) is not None),
    (Doubt.TOO_FEW_RESAMPLES, lambda seen: seen.side() is Conclusion.NO_VERDICT),
    # Something other than distance may have given its result.
    (Doubt.GUESSED_DIRECTION, _readings_differ),
    (Doubt.HEAD_START, lambda seen: seen.facts.is_one_way and seen.side() is Conclusion.LONGER),
    (Doubt.CHECK_SKIPPED, lambda seen: _fails_check(seen) and "mixing" not in seen.results),
    (
        Doubt.CHECK_FAILED,
        lambda seen: _fails_check(seen) and seen.side("mixing") is Conclusion.NO_VERDICT,
    ),
    (Doubt.MIXING, _fails_check),
]


def decision_on(
    facts: Situation, results: Results, undirected: Conclusion | None = None
) -> Decision:
    seen = Evidence(facts, results, facts.lead, undirected)
    if _regression_leads(seen):
        seen = seen._replace(lead="decay")
    doubt = next((doubt for doubt, holds in RULES if holds(seen)), None)
    decision = _after_ordering(seen, doubt) if facts.is_found else _on_given_order(seen, doubt)
    if doubt is Doubt.WITHHELD_BY_TEST:
        decision = decision._replace(test=_withheld_by(seen) or seen.lead)
    if doubt:
        return decision._replace(conclusion=Conclusion.NO_VERDICT, doubt=doubt, finding=None)
    return decision


def doubt_before_testing(facts: Situation) -> Doubt | None:
    seen = Evidence(facts, {}, facts.lead)
    return next((doubt for doubt, holds in _ON_THE_DATA if holds(seen)), None)


def _regression_leads(seen: Evidence) -> bool:
    """For want of resamples; or where ties matter, since they may be all that the lead saw."""
    if seen.facts.is_lead_chosen or seen.facts.is_one_way or "decay" not in seen.results:
        return False
    if seen.side() is Conclusion.NO_VERDICT and not _withheld_by(seen):
        return True
    return seen.rejects("tie") and seen.side("decay") is not seen.side()


def _on_given_order(seen: Evidence, doubt: Doubt | None) -> Decision:
    facts, side = seen.facts, seen.side()
    if side is Conclusion.SHORTER:
        claim = Claim.LOCAL if facts.is_short else Claim.LONG_YET_SHORTER
    elif side is Conclusion.LONGER:
        claim = Claim.SHORT_YET_LONGER if facts.is_short else Claim.LONG
    elif seen.rejects("tie"):
        claim = Claim.ONLY_TIES
    else:
        claim = Claim.EXPLAINED_BY_NULL if seen.rejects("random_order") else Claim.NOT_LOCAL
    share = 0.5 if facts.backward_share is None else facts.backward_share
    is_lopsided = not facts.is_one_way and min(share, 1 - share) < _LOPSIDED
    caveats = {
        Caveat.NUMBERING: facts.numbering is Numbering.COMPATIBLE,
        Caveat.RARER_ARCS: is_lopsided and side is Conclusion.SHORTER and not doubt,
        Caveat.NOT_CONFIRMED: _needs_check(seen) and not doubt,
        Caveat.READ_AS_DIRECTED: facts.direction is Direction.ASSUMED,
        Caveat.READ_AS_UNDIRECTED: facts.direction is Direction.IN_DOUBT,
    }
    said = tuple(caveat for caveat, holds in caveats.items() if holds)
    return Decision(side, seen.lead, finding=Finding(claim, (seen.lead,)), caveats=said)


def _after_ordering(seen: Evidence, doubt: Doubt | None) -> Decision:
    """Separate components look like an order, so only the largest counts."""
    suffix = LARGEST if seen.lead.endswith(LARGEST) else ""
    conclusion, finding = Conclusion.NO_EVIDENCE, Finding(Claim.NO_STRUCTURE, (seen.lead,))
    if seen.rejects():
        conclusion, finding = Conclusion.STRUCTURE, Finding(Claim.STRUCTURE, (seen.lead,))
    elif seen.rejects(er := f"reordered_er{suffix}"):
        finding = Finding(Claim.EXPLAINED_BY_DEGREES, (seen.lead, er))
    shape = _shape(seen)
    if seen.rejects() and shape and shape[0].claim is Claim.GROUPS:
        conclusion = Conclusion.GROUPS
    caveats = [Caveat.LARGEST_COMPONENT] if suffix and not doubt else []
    if caveats and _nulls_rejected(seen, "") > _nulls_rejected(seen, LARGEST):
        caveats.append(Caveat.COMPONENTS_EXPLAIN)
    return Decision(conclusion, seen.lead, finding=finding, shape=shape, caveats=tuple(caveats))


def _nulls_rejected(seen: Evidence, suffix: str) -> int:
    if seen.rejects(f"reordered_degree{suffix}"):
        return 2
    return int(seen.rejects(f"reordered_er{suffix}"))


def _shape(seen: Evidence) -> tuple[Finding, ...]:
    """Hubs alone can look like a group. Where groups fit better, a word on bands would mislead."""
    if seen.rejects("blocks"):
        may_be_hubs = seen.side() is Conclusion.NO_EVIDENCE
        return (Finding(Claim.GROUPS_OR_HUBS if may_be_hubs else Claim.GROUPS, ("blocks",)),)
    claims = {
        ("blocks", Conclusion.NO_EVIDENCE): Claim.NO_GROUPS,
        ("orgm_calibrated", Conclusion.NO_EVIDENCE): Claim.UNIFORM_BAND,
        ("orgm_calibrated", Conclusion.SHORTER): Claim.SHORTER_IN_BAND,
        ("orgm_calibrated", Conclusion.LONGER): Claim.LONGER_IN_BAND,
    }
    return tuple(
        Finding(claim, (key,)) for (key, side), claim in claims.items() if seen.side(key) is side
    )
