"""The decision in words. A verdict can go into a paper, so flags and advice go in the notes."""

from typing import NamedTuple

from seqloc.analysis import effects, phrases
from seqloc.analysis.decision import Caveat, Claim, Conclusion, Decision, Finding, Results
from seqloc.analysis.situation import Description
from seqloc.core.inference.doubts import Doubt
from seqloc.core.inference.given.estimate import Estimate
from seqloc.core.inference.results import LEAST_RESAMPLES, DistanceResult
from seqloc.core.inference.table import TESTS, Topic
from seqloc.core.models.rewiring import DETERMINED


class Words(NamedTuple):
    text: str
    advice: str = ""


_OWN_ORDER = "Give an order from outside the edges, with --order or --nodes"
_DIRECTION = "Say whether the edges have a direction, with --directed or --undirected."
DOUBTS = {
    Doubt.OPTIMISED_ORDER: Words(
        "this order was computed from the edges, so the p values overstate its locality",
        "To test what an ordering finds, name the method, as in --order spectral.",
    ),
    Doubt.ORDERED_BY_WEIGHTS: Words(
        "any graph looks local in the order from {order}, and the tests that allow for that do "
        "not apply to weights"
    ),
    Doubt.WEIGHTS_IGNORED: Words(
        "nearly every pair is joined and the weights were ignored, so the test can see nothing of "
        "them",
        "To use the weights, set --weighted.",
    ),
    Doubt.KINDS_APART: Words(
        "one kind of vertex lies wholly before the other, so the degrees fix the mean distance",
        "Give both kinds positions on one axis, or use --order spectral.",
    ),
    Doubt.FIRST_APPEARANCE: Words(
        "the order is that of first appearance in the edge list, in which any graph looks local",
        f"{_OWN_ORDER}, or find one with --order spectral.",
    ),
    Doubt.WITHHELD_BY_TEST: Words("{withheld}"),
    Doubt.DEGREES_DETERMINE: Words(DETERMINED),
    Doubt.TOO_FEW_RESAMPLES: Words(
        f"the test that suits these data needs {LEAST_RESAMPLES} or more resamples",
        f"For a verdict, set --resamples to {LEAST_RESAMPLES} or more.",
    ),
    Doubt.GUESSED_DIRECTION: Words(
        "the answer depends on whether the edges have a direction", _DIRECTION
    ),
    Doubt.ONLY_TIES: Words(
        "ties matter, and beside them there is no difference in distance to estimate, so the order "
        "of the values shows nothing"
    ),
    Doubt.HEAD_START: Words(
        "edges are longer than an even choice gives, but where they point one way that is also "
        "what a head start gives: early targets have had longer to become popular"
    ),
    Doubt.CHECK_SKIPPED: Words(
        "the {test} rejects, but it was not checked whether busy vertices that lie together "
        "explain that",
        "For a verdict, set --decay auto, or allow resamples.",
    ),
    Doubt.CHECK_FAILED: Words(
        "the {test} rejects, but busy vertices that lie together could explain that, and the check "
        "on them failed, since {unchecked}"
    ),
    Doubt.MIXING: Words(
        "the {test} rejects ({p}), but the slope is not confirmed once the regression allows for "
        "how busy vertices mix, so where they lie in the order may explain the result"
    ),
}
CAVEATS = {
    Caveat.NUMBERING: Words(
        "The numbering is compatible with first appearance in an edge list, which makes any graph "
        "look local."
    ),
    Caveat.READ_AS_DIRECTED: Words("The list was read as directed, since most rows point one way."),
    Caveat.READ_AS_UNDIRECTED: Words(
        "The rows point one way in this order, but they also just follow the ids, so they were "
        "read as undirected."
    ),
    Caveat.RARER_ARCS: Words(
        "This rests on the edges that point the rarer way. If those are only errors in the "
        "positions, they are short for that reason."
    ),
    Caveat.NOT_CONFIRMED: Words(
        "The check on busy vertices does not confirm this, so where they lie may explain it."
    ),
    Caveat.LARGEST_COMPONENT: Words("These figures are those of the largest component."),
    Caveat.COMPONENTS_EXPLAIN: Words(
        "In the whole graph, the separate components may account for what ordering finds."
    ),
}
_NOT_LOCAL = "the given order shows no significant locality beyond what {kept} explain"
# Each in a few words for a table, and as a clause.
CLAIMS = {
    Claim.LOCAL: ("local", "the given order is local, beyond what {kept} explain"),
    Claim.LONG: ("longer than chance", "edges are longer than {kept} explain"),
    Claim.LONG_YET_SHORTER: (
        "long, but shorter than {kept} explain",
        "edges are shorter than {kept} explain",
    ),
    Claim.SHORT_YET_LONGER: (
        "short, but longer than {kept} explain",
        "edges are longer than {kept} explain",
    ),
    Claim.NOT_LOCAL: ("no evidence", _NOT_LOCAL),
    Claim.ONLY_TIES: (
        "only ties matter",
        "ties matter, but the order of the values shows no significant locality",
    ),
    Claim.EXPLAINED_BY_NULL: ("{kept} may explain it", _NOT_LOCAL),
    Claim.STRUCTURE: ("structure beyond the degrees", "there is structure beyond the degrees"),
    Claim.EXPLAINED_BY_DEGREES: (
        "no more than the degrees explain",
        "ordering finds locality, but no more than the degrees explain",
    ),
    Claim.NO_STRUCTURE: ("no evidence", "ordering finds no more locality than chance allows"),
    Claim.GROUPS: ("groups", "groups fit better than a band"),
    Claim.GROUPS_OR_HUBS: (
        "groups, but the degrees may explain that",
        "groups fit better than a band, but the degrees may explain that",
    ),
    Claim.NO_GROUPS: (
        "no evidence of groups",
        "there is no evidence of groups, though two groups, or many small ones, are easily missed",
    ),
    Claim.UNIFORM_BAND: (
        "no evidence against a band",
        "there is no evidence against a uniform band",
    ),
    Claim.SHORTER_IN_BAND: (
        "not a uniform band",
        "there are shorter edges inside the band than a uniform band explains",
    ),
    Claim.LONGER_IN_BAND: (
        "not a uniform band",
        "there are longer edges inside the band than a uniform band explains",
    ),
}


def text(decision: Decision, data: Description, results: Results, estimate: Estimate | None) -> str:
    """The finding, the size of the effect, what it assumes, and what was left out."""
    is_given = TESTS[decision.test].topic is Topic.GIVEN_ORDER
    sizes = effects.on_estimate(estimate, data, decision.conclusion) if estimate else []
    if decision.doubt:
        sentences = [f"No verdict: {reason(decision, data, results)}.", *sizes]
        if is_given:
            sentences.append(f"{phrases.span(data, phrases.rounded(data.mean_distance))}.")
    elif is_given:
        sentences = _on_given_order(decision, data, results, sizes)
    else:
        sentences = _after_ordering(decision, data, results)
    sentences += phrases.on_direction(data)
    sentences += [CAVEATS[caveat].text for caveat in decision.caveats]
    if is_given:
        sentences += phrases.on_isolated(data)
    return " ".join([*sentences, *phrases.on_dropped_edges(data)])


def reason(decision: Decision, data: Description, results: Results) -> str:
    assert decision.doubt is not None
    return DOUBTS[decision.doubt].text.format(
        order=data.order,
        test=TESTS[decision.test].cited_as,
        p=phrases.p_equals(getattr(results.get(decision.test), "pvalue", 1)),
        withheld=getattr(results.get(decision.test), "withheld", ""),
        unchecked=getattr(results.get("mixing"), "withheld", ""),
    )


def advice(decision: Decision, data: Description) -> list[str]:
    said = [CAVEATS[caveat].advice for caveat in decision.caveats]
    if decision.doubt:
        said.append(DOUBTS[decision.doubt].advice)
    elif data.is_one_way:
        said.append("If it is the other end that chooses, turn the two round with --columns.")
    return [sentence for sentence in said if sentence]


def brief(decision: Decision, data: Description) -> str:
    if decision.finding is None:
        return Conclusion.NO_VERDICT.value
    if Caveat.COMPONENTS_EXPLAIN in decision.caveats:
        return "separate components account for it"
    return CLAIMS[decision.finding.claim][0].format(kept=phrases.kept_by(decision.test, data))


def shape_brief(decision: Decision, results: Results) -> str:
    """Where ordering finds nothing, there is no band to speak of."""
    shape = decision.shape
    if decision.conclusion is Conclusion.NO_EVIDENCE:
        shape = tuple(finding for finding in shape if "blocks" in finding.tests)
    if shape:
        return CLAIMS[shape[-1].claim][0]
    return "withheld" if getattr(results.get("orgm_calibrated"), "withheld", "") else ""


def sentence(findings: list[Finding], data: Description, results: Results) -> str:
    """Each finding with the tests that it rests on."""
    clauses = "; ".join(
        CLAIMS[claim][1].format(kept=phrases.kept_by(tests[0], data))
        + f" ({'; '.join(phrases.citation(key, results[key]) for key in tests)})"
        for claim, tests in findings
    )
    return f"{phrases.capitalised(clauses)}."


def _on_given_order(
    decision: Decision, data: Description, results: Results, sizes: list[str]
) -> list[str]:
    assert decision.finding is not None
    key = decision.test
    sentences = [sentence([decision.finding], data, results), *sizes]
    sentences += phrases.distances(key, results[key], data)
    if decision.finding.claim is Claim.EXPLAINED_BY_NULL:
        side, kept = "shorter" if data.h1 < 1 else "longer", phrases.kept_by(key, data)
        sentences.append(
            f"The edges are {side} than in random orders, but {kept} may explain that."
        )
    if assumption := TESTS["one_way" if data.is_one_way else key].assumption:
        source, target = phrases.end_names(data)
        sentences.append(assumption.format(source=source, target=target))
    return sentences


def _after_ordering(decision: Decision, data: Description, results: Results) -> list[str]:
    assert decision.finding is not None
    findings, limits = [decision.finding], []
    if decision.conclusion is not Conclusion.NO_EVIDENCE:
        findings += decision.shape
        limits.append(
            "Clustering alone, as in triangles or teams, gives such a result, so it does not "
            "show that the structure is a line."
        )
    if decision.conclusion is Conclusion.STRUCTURE:
        of_the_band = {
            key: result
            for key, result in results.items()
            if TESTS[key].topic is Topic.BAND and isinstance(result, DistanceResult)
        }
        limits += phrases.withheld(of_the_band)
    scope = f"It is conditional on {data.order}"
    if data.is_directed and not data.is_two_mode:
        scope += "; the edges' direction plays no part"
    return [
        sentence(findings, data, results),
        *phrases.distances(decision.test, results[decision.test], data),
        *limits,
        f"{scope}.",
    ]
