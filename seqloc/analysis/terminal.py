"""An analysis as plain text."""

from collections.abc import Mapping
from typing import Any

from seqloc.analysis.deciding import Answer
from seqloc.analysis.decision import Conclusion, Results
from seqloc.analysis.phrases import told_apart
from seqloc.core.inference.given.decay import Effect
from seqloc.core.inference.results import (
    BlockResult,
    DistanceResult,
    EnvelopeResult,
    MonteCarloResult,
    Result,
    format_pvalue,
)
from seqloc.core.inference.table import TESTS
from seqloc.errors import counted


def headline_facts(source: str, summary: Mapping[str, Any], results: Results) -> dict[str, str]:
    size = f"{summary['n']:,} vertices, {counted(summary['m'], 'edge')}"
    if summary["directed"]:
        size += ", directed"
    facts = {
        "Graph": f"{source}: {size}" if source else size,
        "Read": summary["read"],
        "Order": f"from {summary['order']}",
        "H1": f"{summary['h1']:.4g} (mean edge length; a random order gives 1)",
    }
    for key, name in (("z1", "z1"), ("z1_factor", "z1 factor")):
        if summary[key] is not None:
            facts[name] = f"{summary[key]:.4g}"
    if isinstance(fit := results.get("orgm"), EnvelopeResult):
        inside = f"{counted(fit.m_in, 'edge')} inside"
        facts["Band"] = f"r = {fit.bandwidth}, epsilon = {fit.epsilon:.3g}, {inside}"
    if (
        isinstance(blocks := results.get("blocks"), BlockResult)
        and summary["conclusion"] == Conclusion.GROUPS
    ):
        facts["Blocks"] = f"{len(blocks.blocks):,}, whose vertices are under 'blocks' in the JSON"
    return facts


def pvalue_text(result: Result) -> str:
    text = format_pvalue(result.pvalue)
    # Below a few resamples in the tail, a standard error describes nothing.
    if isinstance(result, MonteCarloResult) and 0 < 2 * result.pvalue_error < result.pvalue:
        text += f" ± {result.pvalue_error:.2g}"
    if isinstance(result, DistanceResult) and result.withheld:
        text += "  (withheld)"
    return text


def effect_cells(effect: Effect) -> list[str]:
    """Its name, estimate, interval and p value."""
    return [effect.term, *interval_cells(effect), format_pvalue(effect.p)]


def interval_cells(effect: Effect) -> list[str]:
    estimate, low, high = told_apart(effect.estimate, effect.low, effect.high)
    return [estimate, f"{low} to {high}"]


def aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) + 3 for column in zip(*rows, strict=True)]
    return ["".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def as_text(source: str, summary: Mapping[str, Any], answer: Answer) -> str:
    results = answer.results
    lines = [f"{name:<11}{fact}" for name, fact in headline_facts(source, summary, results).items()]
    width = max([30, *(len(TESTS[key].name) for key in results)]) + 2
    if results:
        lines += ["", f"{'Test':<{width}}p value"]
    for key, result in results.items():
        mark = "  (leads)" if summary["lead"] == f"p_{key}" else ""
        lines.append(f"{TESTS[key].name:<{width}}{pvalue_text(result)}{mark}")
    if any(isinstance(result, MonteCarloResult) for result in results.values()):
        lines.append(
            "({resamples:,} resamples, seed {seed}; ± is their sampling error)".format(**summary)
        )
    if answer.estimate and answer.estimate.effects:
        heading = [
            f"Term, {summary['decay'] or 'no'} decay",
            "Log ratio",
            "95% interval",
            "p value",
        ]
        lines += ["", *aligned([heading, *map(effect_cells, answer.estimate.effects)])]
        lines += ["(these are open to the same doubt as the verdict)"] * bool(answer.decision.doubt)
    return "\n".join([*lines, "", summary["verdict"]])
