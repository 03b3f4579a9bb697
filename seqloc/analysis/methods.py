"""A paragraph on the methods, with its references, that can go into a paper."""

from seqloc.analysis.deciding import Answer
from seqloc.analysis.phrases import end_names, null_of, on_dropped_edges
from seqloc.core.inference.results import MonteCarloResult
from seqloc.core.inference.table import TESTS
from seqloc.version import __version__

REFERENCES = {
    "Besag and Clifford, 1989": "J. Besag and P. Clifford (1989). Generalized Monte Carlo "
    "significance tests. Biometrika 76, 633–642.",
    "Kawamoto and Kobayashi, 2021": "T. Kawamoto and T. Kobayashi (2021). Sequential locality of "
    "graphs and its hypothesis testing. arXiv:2111.11267.",
    "Santos Silva and Tenreyro, 2006": "J. M. C. Santos Silva and S. Tenreyro (2006). The log of "
    "gravity. The Review of Economics and Statistics 88, 641–658.",
}
_PAPER = "Kawamoto and Kobayashi, 2021"


def methods(answer: Answer) -> tuple[str, list[str]]:
    """The paragraph, and the references that it cites."""
    data = answer.plan.description
    paragraph = " ".join(
        [
            f"We measured sequential locality ({_PAPER}) with seqloc {__version__}, in a graph of "
            f"{data.n:,} vertices and {data.m:,} joined pairs, ordered by {data.order}.",
            *on_dropped_edges(data),
            _statistic(answer),
            *_testing(answer),
        ]
    )
    return paragraph, [text for name, text in REFERENCES.items() if name in paragraph]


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
    if "blocks" in answer.results:
        sentences.append(f"{TESTS['blocks'].method}.")
    sides = "two-sided" if result.alternative == "two-sided" else "one-sided"
    draws = ""
    if isinstance(result, MonteCarloResult):
        draws = f", with {result.n_resamples:,} resamples (seed {result.seed})"
    return [*sentences, f"Testing was {sides} and at the 5% level{draws}."]
