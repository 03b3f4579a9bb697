"""The rules of the decision, from a table: facts and results in, a conclusion out."""

import numpy as np
import pytest

from seqloc.analysis.decision import RULES, Caveat, Claim, Conclusion, decision_on
from seqloc.analysis.situation import Situation
from seqloc.analysis.verdict import CAVEATS, CLAIMS, DOUBTS
from seqloc.core.graphs.direction import Direction
from seqloc.core.graphs.first_appearance import Numbering
from seqloc.core.inference.doubts import Doubt
from seqloc.core.inference.results import DistanceResult, MonteCarloResult

COMMON = {
    "test": "",
    "log_pvalue": 0,
    "alternative": "two-sided",
    "order": "",
    "n": 9,
    "m": 9,
    "notes": (),
}
SHORT = DistanceResult(statistic=-3, pvalue=0.01, **COMMON)
LONG = DistanceResult(statistic=3, pvalue=0.01, **COMMON)
BARELY = DistanceResult(statistic=-2, pvalue=0.05, **COMMON)
NOTHING = DistanceResult(statistic=-1, pvalue=0.051, **COMMON)
WITHHELD = DistanceResult(statistic=-3, pvalue=0.01, withheld="of its own reason", **COMMON)
NINE_DRAWS = MonteCarloResult(
    statistic=-3, pvalue=0.2, pvalue_error=0, null_mean=0, n_resamples=9, seed=0,
    null_distribution=np.zeros(9), **COMMON,
)  # fmt: skip
LOCAL = {"degree": SHORT, "mixing": SHORT}
ONE_WAY = {"lead": "one_way", "is_one_way": True}
FOUND = {"lead": "reordered_degree", "is_found": True, "is_optimised": True}

# The facts that differ from a plain graph's, the results, and then the conclusion with its lead.
VERDICTS = [
    ({}, LOCAL, "shorter", "degree"),
    ({}, {"degree": BARELY, "mixing": BARELY}, "shorter", "degree"),
    ({}, {"degree": LONG, "mixing": LONG}, "longer", "degree"),
    ({}, {"degree": NOTHING, "decay": SHORT, "mixing": SHORT}, "no evidence", "degree"),
    ({}, {"decay": SHORT, "mixing": SHORT, "er_exact": LONG}, "shorter", "decay"),
    ({}, {"degree": NINE_DRAWS, "decay": NOTHING, "er_exact": SHORT}, "no evidence", "decay"),
    ({}, {"degree": SHORT, "tie": LONG, "decay": NOTHING}, "no evidence", "decay"),
    ({}, {**LOCAL, "tie": LONG, "decay": SHORT}, "shorter", "degree"),
    (
        {"lead": "directed"},
        {"directed": NOTHING, "tie": LONG, "decay": SHORT, "mixing": SHORT},
        "shorter",
        "decay",
    ),
    ({"is_lead_chosen": True}, {"degree": SHORT, "mixing": NOTHING}, "shorter", "degree"),
    (ONE_WAY, {"one_way": SHORT}, "shorter", "one_way"),
    (ONE_WAY | {"lead": "decay"}, {"one_way": NOTHING, "decay": SHORT}, "shorter", "decay"),
    ({"direction": Direction.IN_DOUBT}, {**LOCAL, "one_way": SHORT}, "shorter", "degree"),
    (FOUND, {"reordered_degree": SHORT, "blocks": NOTHING}, "structure", "reordered_degree"),
    (FOUND, {"reordered_degree": SHORT, "blocks": LONG}, "groups", "blocks"),
    (FOUND, {"reordered_degree": NOTHING, "blocks": LONG}, "no evidence", "reordered_degree"),
]
WITHHOLDING = [
    ({"is_optimised": True}, LOCAL, Doubt.OPTIMISED_ORDER),
    (FOUND | {"is_weighted": True}, {}, Doubt.ORDERED_BY_WEIGHTS),
    ({"weights_hold_the_signal": True}, LOCAL, Doubt.WEIGHTS_IGNORED),
    ({"kinds_lie_apart": True}, LOCAL, Doubt.KINDS_APART),
    ({"numbering": Numbering.FIRST_APPEARANCE}, LOCAL, Doubt.FIRST_APPEARANCE),
    ({"degrees_determine": True}, {}, Doubt.DEGREES_DETERMINE),
    ({}, {"degree": SHORT, "tie": LONG, "decay": WITHHELD}, Doubt.ONLY_TIES),
    ({}, {"degree": WITHHELD, "decay": SHORT, "mixing": SHORT}, Doubt.WITHHELD_BY_TEST),
    (ONE_WAY | {"lead": "decay"}, {"one_way": WITHHELD, "decay": SHORT}, Doubt.WITHHELD_BY_TEST),
    ({}, {"degree": NINE_DRAWS, "er_exact": SHORT}, Doubt.TOO_FEW_RESAMPLES),
    (FOUND, {}, Doubt.TOO_FEW_RESAMPLES),
    ({"direction": Direction.IN_DOUBT}, {**LOCAL, "one_way": NOTHING}, Doubt.GUESSED_DIRECTION),
    (ONE_WAY, {"one_way": LONG}, Doubt.HEAD_START),
    (ONE_WAY | {"is_lead_chosen": True}, {"one_way": LONG}, Doubt.HEAD_START),
    ({"lead": "strength"}, {"strength": SHORT}, Doubt.CHECK_SKIPPED),
    ({}, {"degree": SHORT, "mixing": WITHHELD}, Doubt.CHECK_FAILED),
    ({}, {"degree": SHORT, "mixing": NOTHING}, Doubt.MIXING),
    ({"lead": "directed"}, {"directed": SHORT, "mixing": LONG}, Doubt.MIXING),
]


def decide(facts, results, undirected=None):
    return decision_on(Situation(**{"lead": "degree"} | facts), results, undirected)


@pytest.mark.parametrize(("facts", "results", "conclusion", "lead"), VERDICTS)
def test_conclusions(facts, results, conclusion, lead):
    decision = decide(facts, results)
    assert (decision.conclusion, decision.lead, decision.doubt) == (conclusion, lead, None)


@pytest.mark.parametrize(("facts", "results", "doubt"), WITHHOLDING)
def test_doubts(facts, results, doubt):
    decision = decide(facts, results)
    assert (decision.conclusion, decision.lead, decision.doubt) == ("no verdict", None, doubt)


@pytest.mark.parametrize("result", [SHORT, NOTHING])
@pytest.mark.parametrize(
    "other", [Conclusion.SHORTER, Conclusion.NO_EVIDENCE, Conclusion.NO_VERDICT]
)
def test_a_guessed_direction_needs_the_other_reading_to_agree(result, other):
    facts, results = ONE_WAY | {"direction": Direction.ASSUMED}, {"one_way": result}
    alone = decide(facts, results).conclusion
    assert decide(facts, results, other).conclusion == (alone if alone == other else "no verdict")


@pytest.mark.parametrize(
    ("facts", "results", "claim", "caveats"),
    [
        ({"is_short": False}, LOCAL, Claim.LONG_YET_SHORTER, ()),
        ({}, {"degree": NOTHING, "random_order": SHORT}, Claim.EXPLAINED_BY_NULL, ()),
        ({}, {"degree": NOTHING, "tie": LONG, "decay": NOTHING}, Claim.ONLY_TIES, ()),
        ({"numbering": Numbering.COMPATIBLE}, LOCAL, Claim.LOCAL, (Caveat.NUMBERING,)),
        ({"backward_share": 0.8}, LOCAL, Claim.LOCAL, (Caveat.RARER_ARCS,)),
        ({"is_lead_chosen": True}, {"degree": SHORT}, Claim.LOCAL, (Caveat.NOT_CONFIRMED,)),
        (
            FOUND | {"lead": "reordered_degree_largest"},
            {"reordered_degree": SHORT, "reordered_degree_largest": NOTHING},
            Claim.NO_STRUCTURE,
            (Caveat.LARGEST_COMPONENT, Caveat.COMPONENTS_EXPLAIN),
        ),
    ],
)
def test_claims_and_caveats(facts, results, claim, caveats):
    decision = decide(facts, results)
    assert (decision.finding.claim, decision.caveats) == (claim, caveats)


def test_every_doubt_has_a_rule_a_case_above_and_words_without_flags():
    assert (
        {doubt for doubt, _ in RULES} == {case[-1] for case in WITHHOLDING} == {*DOUBTS} == {*Doubt}
    )
    assert ({*CAVEATS}, {*CLAIMS}) == ({*Caveat}, {*Claim})
    assert not [words.text for words in (DOUBTS | CAVEATS).values() if "--" in words.text]
