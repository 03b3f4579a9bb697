"""A paragraph on the methods, with its references, that can go into a paper."""

from seqloc.analysis.deciding import Answer
from seqloc.analysis.phrases import end_names, listed, null_of, on_dropped_edges
from seqloc.analysis.situation import Description
from seqloc.core.inference.doubts import Doubt
from seqloc.core.inference.given.estimate import Estimate
from seqloc.core.inference.results import MonteCarloResult
from seqloc.core.inference.table import TESTS
from seqloc.core.models.regression.pairs import Model
from seqloc.core.models.regression.terms import BACKWARD, TIE, Shape
from seqloc.version import __version__

REFERENCES = {
    "Besag and Clifford, 1989": "J. Besag and P. Clifford (1989). Generalized Monte Carlo "
    "significance tests. Biometrika 76, 633–642.",
    "Cordeiro and McCullagh, 1991": "G. M. Cordeiro and P. McCullagh (1991). Bias correction in "
    "generalized linear models. Journal of the Royal Statistical Society B 53, 629–643.",
    "DerSimonian and Laird, 1986": "R. DerSimonian and N. Laird (1986). Meta-analysis in clinical "
    "trials. Controlled Clinical Trials 7, 177–188.",
    "Fafchamps and Gubert, 2007": "M. Fafchamps and F. Gubert (2007). The formation of risk "
    "sharing networks. Journal of Development Economics 83, 326–350.",
    "Kawamoto and Kobayashi, 2021": "T. Kawamoto and T. Kobayashi (2021). Sequential locality of "
    "graphs and its hypothesis testing. arXiv:2111.11267.",
    "Santos Silva and Tenreyro, 2006": "J. M. C. Santos Silva and S. Tenreyro (2006). The log of "
    "gravity. The Review of Economics and Statistics 88, 641–658.",
}
PAPER = "Kawamoto and Kobayashi, 2021"
_VERTEX_TERMS = {
    Model.UNDIRECTED: "each vertex",
    Model.DIRECTED: "each source, each target",
    Model.ONE_WAY: "each source",
}
_LOGIT = (
    "a logistic regression over pairs of vertices, less its first-order bias (Cordeiro and "
    "McCullagh, 1991)"
)
_POISSON = (
    "a Poisson pseudo-likelihood regression over pairs of vertices (Santos Silva and Tenreyro, "
    "2006)"
)
_TERMS = {TIE: "ties", BACKWARD: "pointing backward"}


def methods(answer: Answer) -> tuple[str, list[str]]:
    """The paragraph, and the references that it cites."""
    data = answer.plan.description
    paragraph = " ".join(
        [
            f"We measured sequential locality ({PAPER}) with seqloc {__version__}, in a graph of "
            f"{data.n:,} vertices and {data.m:,} joined pairs, ordered by {data.order}.",
            *on_dropped_edges(data),
            _statistic(answer),
            *_testing(answer),
            *(regression(answer.estimate, data) if answer.estimate else []),
        ]
    )
    return paragraph, cited_in(paragraph)


def cited_in(paragraph: str) -> list[str]:
    return [text for name, text in REFERENCES.items() if name in paragraph]


def _statistic(answer: Answer) -> str:
    data = answer.plan.description
    mean = "weighted mean" if data.is_weighted else "mean"
    scale = "ranks, with midranks for ties" if data.is_in_ranks else data.unit
    sentence = f"The statistic was the {mean} distance between the two ends of an edge, in {scale}"
    if data.is_circular:
        sentence += ", the shorter way round a circle"
    if data.is_directed and not answer.plan.situation.is_found:
        sentence += "; edges were directed from {} to {}".format(*end_names(data))
    return f"{sentence}."


def _testing(answer: Answer) -> list[str]:
    if answer.decision.doubt:
        return ["No test supported a conclusion, for the reason that the verdict gives."]
    test, result = TESTS[answer.decision.test], answer.results[answer.decision.test]
    sentences = [f"We compared it with that in {null_of(test.key, answer.plan.description)}."]
    if test.method:
        sentences.append(
            f"{test.method} ({test.reference})." if test.reference else f"{test.method}."
        )
    if (
        Doubt.MIXING in test.doubts
        and "mixing" in answer.results
        and not answer.plan.situation.is_lead_chosen
    ):
        sentences.append(
            "A rejection stood only if a regression's slope on distance kept its sign and "
            "significance beside four terms for how vertices of high degree mix."
        )
    if "blocks" in answer.results:
        sentences.append(f"{TESTS['blocks'].method}.")
    sides = "two-sided" if result.alternative == "two-sided" else "one-sided"
    draws = ""
    if isinstance(result, MonteCarloResult):
        draws = f", with {result.n_resamples:,} resamples (seed {result.seed})"
    return [*sentences, f"Testing was {sides} and at the 5% level{draws}."]


def regression(estimate: Estimate, data: Description) -> list[str]:
    if estimate.shape is None:
        return []
    is_one_way = estimate.model is Model.ONE_WAY
    family = _LOGIT if estimate.is_binary else _POISSON
    terms = [_VERTEX_TERMS[estimate.model], *["each two groups"] * data.is_within_groups]
    terms += [words for term, words in _TERMS.items() if estimate.effect(term)]
    for name, (is_graph, compares) in estimate.controls.items():
        if compares:
            terms.append(f"a linear spline of the {'weight' if is_graph else 'gap'} in {name!r}")
        else:
            terms.append(f"{'being joined in' if is_graph else 'sharing'} {name!r}")
    shape, other = ("distance", "its logarithm")
    if estimate.shape is Shape.POWER:
        shape, other = "the logarithm of distance", "distance itself"
    if not estimate.is_chosen:
        shape += f", which fitted at least as well as {other}"
    clusters = "by target" if is_one_way else "by vertex (Fafchamps and Gubert, 2007)"
    clusters = listed(
        ["by pair", clusters, *["by pair of tied values"] * bool(estimate.effect(TIE))]
    )
    sentences = [
        f"We estimated the effect of distance by {family}, with terms for {listed(terms)}.",
        f"The slope was on {shape}.",
        f"Intervals use the largest of the sandwich variances clustered {clusters}.",
    ]
    if estimate.sampled_rows:
        sentences.append(
            f"The fit used every edge and a sample of the other pairs, {estimate.sampled_rows:,} "
            "rows in all, and allowed for each one's chance of being drawn."
        )
    return sentences
