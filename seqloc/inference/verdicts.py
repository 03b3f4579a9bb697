"""What a set of p values says, in words."""

from collections.abc import Mapping

import numpy as np

from seqloc.inference.results import MonteCarloResult, Result

ALPHA = 0.05


def is_low(result: Result) -> bool:
    """Whether the edges are shorter than the null hypothesis expects."""
    return result.statistic < (result.null_mean if isinstance(result, MonteCarloResult) else 0)


def verdicts(pvalues: Mapping[str, float], low: Mapping[str, bool]) -> list[str]:
    """What the tests at hand say at the 5% level: one clause for each question they answer."""
    rejects = {key: pvalue <= ALPHA for key, pvalue in pvalues.items()}
    clauses = []
    if "er_exact" in rejects:
        clauses.append(f"the given order {_given_order_verdict(rejects, low)}")
    if "reordered_degree" in rejects:
        finding = "no more locality than in random graphs"
        if rejects["reordered_degree"]:
            finding = "more locality than the degrees explain"
        elif rejects["reordered_er"]:
            finding = "locality, but no more than the degrees explain"
        clauses.append(f"ordering finds {finding}")
    if "orgm_calibrated" in rejects:
        finding = "no evidence against a uniform band"
        if rejects["orgm_calibrated"]:
            length = "shorter" if low["orgm_calibrated"] else "longer"
            finding = f"{length} edges inside the band than a uniform band explains"
        clauses.append(f"there {'are' if rejects['orgm_calibrated'] else 'is'} {finding}")
    return clauses


def _given_order_verdict(rejects: Mapping[str, bool], low: Mapping[str, bool]) -> str:
    def kind(test: str) -> str:
        return "is local" if low[test] else "has longer edges than chance"

    if rejects.get("degree"):
        return f"{kind('degree')}, beyond what the degrees explain"
    if not rejects["er_exact"]:
        return "shows no significant locality"
    if "degree" in rejects:
        return f"{kind('er_exact')}, but the degrees may explain that"
    return f"{kind('er_exact')}, compared with Erdős–Rényi graphs"


def holm(pvalues: list[float]) -> list[float]:
    """Holm's step-down adjustment for a family of tests.

    >>> holm([0.01, 0.04, 0.03])
    [0.03, 0.06, 0.06]
    """
    ascending = np.argsort(pvalues)
    scaled = np.array(pvalues)[ascending] * np.arange(len(pvalues), 0, -1)
    return [*np.minimum(np.maximum.accumulate(scaled), 1.0)[np.argsort(ascending)].tolist()]
