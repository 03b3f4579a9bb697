"""The tests whose p values come from a normal approximation."""

import math
from dataclasses import replace
from statistics import NormalDist
from typing import Any

import numpy as np

from seqloc.core.graphs.graph import FloatArray, Graph, IntArray
from seqloc.core.graphs.order import Order
from seqloc.core.inference.results import ALTERNATIVES, NO_VARIANCE, DistanceResult, EnvelopeResult
from seqloc.core.measures.affinity import Affinity, affinity_table
from seqloc.core.measures.lengths import affinity_sum, length_counts
from seqloc.core.measures.measurement import Measurement
from seqloc.core.measures.moments import Moments, er_moments, exact_ensemble, region_moments
from seqloc.core.models.orgm import ORGM, fit_lengths
from seqloc.errors import require_choice, require_probability

ROUGH = (
    "a few distances are large beside the spread of their sum, so the normal approximation is rough"
)


def normal_log_pvalue(z: float, alternative: str = "two-sided") -> float:
    from scipy.special import log_ndtr

    require_choice("alternative", alternative, ALTERNATIVES)
    if alternative == "two-sided":
        return min(0.0, math.log(2) + float(log_ndtr(-abs(z))))
    return float(log_ndtr(z if alternative == "less" else -z))


def normal_outcome(
    graph: Graph, order: Order, total: float, null: Moments, alternative: str, *notes: str
) -> dict[str, Any]:
    """The fields that every analytic result has, its name aside."""
    z = null.standardise(total)
    log_pvalue = normal_log_pvalue(z, alternative)
    if null.variance == 0:
        log_pvalue, notes = 0.0, (*notes, NO_VARIANCE)
    return {
        "statistic": z,
        "pvalue": math.exp(log_pvalue),
        "log_pvalue": log_pvalue,
        "alternative": alternative,
        "order": order.origin,
        "n": graph.n,
        "m": graph.m,
        "notes": notes,
    }


def er_result(
    measured: Measurement, exact: bool = False, alternative: str = "two-sided"
) -> DistanceResult:
    graph, positions = measured.graph, measured.positions
    null = measured.in_random_graphs(exact_ensemble(graph.multigraph) if exact else "independent")
    result = DistanceResult(
        test="Erdős–Rényi test, exact variance" if exact else "Erdős–Rényi test",
        **normal_outcome(graph, measured.order, measured.total, null, alternative),
    )
    if not measured.is_of_distances:
        return result
    one_edge, is_rough = null.divided_by(graph.m), False
    if positions.has_ties or not positions.are_ranks:
        longest = min(float(np.ptp(positions.x)), positions.period / 2)
        is_rough = longest - one_edge.mean > null.std / 2 > 0
    return replace(
        result,
        mean_distance=measured.total / graph.m,
        null_distance=one_edge.mean,
        null_range=normal_interval(one_edge),
        withheld=ROUGH if is_rough else "",
    )


def in_envelope(counts: IntArray, model: ORGM, table: FloatArray) -> tuple[float, Moments]:
    """The summed affinity of the edges inside a banded model's envelope, and its null moments."""
    total = affinity_sum(counts, np.where(np.arange(model.n) <= model.bandwidth, table, 0.0))
    cells = model.envelope.cells_by_distance()
    return total, region_moments(table, cells, model.m_in, exact_ensemble(model.multigraph))


def envelope_result(
    graph: Graph,
    order: Order,
    bandwidth: int | None = None,
    affinity: Affinity = "distance",
    alternative: str = "two-sided",
    confidence_level: float = 0.95,
) -> EnvelopeResult:
    counts, table = length_counts(graph, order), affinity_table(affinity, graph.n)
    model = fit_lengths(counts, bool(graph.multigraph), bandwidth)
    total, null = in_envelope(counts, model, table)
    caveats = []
    if model.epsilon > 1:
        caveats.append("The band is sparser than the rest of the matrix (epsilon above 1).")
    one_cell = region_moments(table, model.envelope.cells_by_distance(), 1, "independent").mean
    longest = float(table[1 : model.bandwidth + 1].max())
    return EnvelopeResult(
        test="In-envelope test",
        **normal_outcome(graph, order, total, null, alternative, *caveats),
        **_in_units_of_h(total, null, er_moments(table, model.m_in).mean, confidence_level),
        bandwidth=model.bandwidth,
        epsilon=model.epsilon,
        m_in=model.m_in,
        max_mean_ratio=longest / one_cell if one_cell else 1.0,
    )


def _in_units_of_h(total: float, null: Moments, unit: float, level: float) -> dict[str, Any]:
    if unit == 0:
        return dict.fromkeys(("h", "mean", "interval"))
    null = null.divided_by(unit)
    return {"h": total / unit, "mean": null.mean, "interval": normal_interval(null, level)}


def normal_interval(null: Moments, level: float = 0.95) -> tuple[float, float]:
    require_probability("confidence_level", level)
    half_width = NormalDist().inv_cdf((1 + level) / 2) * null.std
    return null.mean - half_width, null.mean + half_width


def sweep_bandwidths(n: int, fitted: int, points: int = 30) -> list[int]:
    """Evenly spaced bandwidths from 1 to N - 1, or to six times the fitted one, that include it."""
    top = min(n - 1, max(6 * fitted, points))
    spacing = math.ceil(top / points)
    return list(range((fitted - 1) % spacing + 1, top + 1, spacing))


def sweep_point(graph: Graph, order: Order, bandwidth: int) -> dict[str, float]:
    """The in-envelope H1 with the ORGM's mean and 95% interval; NaN if the band is empty."""
    result = envelope_result(graph, order, bandwidth)
    values = result.h, result.mean, *(result.interval or (None, None))
    names = "h", "mean", "low", "high"
    return {k: math.nan if v is None else v for k, v in zip(names, values, strict=True)} | {
        "z": result.statistic,
        "pvalue": result.pvalue,
    }
