"""What `analyse` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from seqloc.analysis.deciding import Answer
from seqloc.analysis.decision import Conclusion
from seqloc.analysis.methods import methods
from seqloc.analysis.terminal import as_text
from seqloc.analysis.values import frame, plain
from seqloc.core.inference.case import Case
from seqloc.core.inference.given.decay import Effect
from seqloc.core.inference.given.estimate import Point
from seqloc.core.inference.given.vertices import Reach
from seqloc.core.inference.results import (
    ALPHA,
    BlockResult,
    DistanceResult,
    EnvelopeResult,
    MonteCarloResult,
    Result,
)
from seqloc.core.inference.table import reach_in

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

VERTEX_COLUMNS = "vertex", "position", "degree", "distance", "expected", "p", "q"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Analysis:
    """The verdict on a graph and its order, with the tests behind it.

    Printed, it is the output of `seqloc test`. In a notebook it is the page of `--report`.

    Attributes
    ----------
    tests : mapping of str to Result
        Each test that ran, by its key, such as "degree".
    left_out : mapping of str to str
        For each test that does not apply to these data, the reason.
    notes : tuple of str
        How the data were read, and what was dropped or assumed. A wrong guess shows here.

    Examples
    --------
    >>> import seqloc
    >>> result = seqloc.analyse([(i, i + 1) for i in range(20)], n_resamples=99)
    >>> result.tests["degree"].mean_distance, result.to_dict()["conclusion"]
    (1.0, 'shorter')
    """

    tests: Mapping[str, Result]
    left_out: Mapping[str, str]
    notes: tuple[str, ...]
    _answer: Answer
    _case: Case
    _source: str

    @property
    def verdict(self) -> str:
        """A few sentences to quote."""
        return self._answer.verdict

    @property
    def conclusion(self) -> str:
        """'shorter', 'longer', 'groups', 'structure', 'no evidence' or 'no verdict', at 5%."""
        return self._answer.decision.conclusion.value

    @property
    def lead(self) -> str | None:
        """The key in `to_dict()` of the p value that the verdict rests on."""
        return self._answer.fields()["lead"]

    @property
    def pvalue(self) -> float | None:
        """That p value, or None with no verdict."""
        return None if (lead := self._answer.decision.lead) is None else self.tests[lead].pvalue

    @property
    def observed_distance(self) -> float | None:
        """The mean distance that the leading test saw. For a directed test it counts each arc."""
        return self._answer.fields()["observed_distance"]

    @property
    def null_distance(self) -> float | None:
        """The mean distance that the leading null expects."""
        return self._answer.fields()["null_distance"]

    @property
    def null_range(self) -> tuple[float, float] | None:
        """The central 95% of the mean distance under the leading null."""
        return self._answer.effect.null_range if self._answer.effect else None

    @property
    def effects(self) -> pd.DataFrame:
        """The regression's `term`, `estimate`, `se`, `low`, `high` and `p`; no rows without a fit.

        An estimate is the natural logarithm of a ratio, and `low` to `high` its 95% interval.
        """
        estimate = self._answer.estimate
        return frame(estimate.effects if estimate else (), Effect._fields)

    @property
    def curve(self) -> pd.DataFrame:
        """For bins of `distance`, the `ratio` to a typical edge's, from `low` to `high`."""
        estimate = self._answer.estimate
        return frame(estimate.curve.points if estimate else (), Point._fields)

    @property
    def vertices(self) -> pd.DataFrame:
        """Each vertex's mean `distance`, what the fit `expected`, and the gap's `p` and `q`."""
        return frame(self._vertex_rows(), VERTEX_COLUMNS).astype(
            dict.fromkeys(VERTEX_COLUMNS[3:], float)
        )

    @cached_property
    def _reach(self) -> Reach | None:
        return reach_in(self._case) if self._answer.estimate else None

    def _vertex_rows(self) -> list[tuple[Any, ...]]:
        if self._reach is None:
            return []
        measured = self._case.measured
        columns = measured.graph.labels, measured.positions.x, *self._reach
        return [
            tuple(plain(list(row))) for row in zip(*(own.tolist() for own in columns), strict=True)
        ]

    @property
    def methods(self) -> str:
        """A paragraph on the methods for a paper, followed by its references."""
        paragraph, references = methods(self._answer)
        return "\n\n".join([paragraph, *references])

    def to_dict(self) -> dict[str, Any]:
        """Everything as plain values: what `seqloc test --json` prints."""
        plan, data = self._answer.plan, self._answer.plan.description
        estimate = self._answer.estimate
        values = {
            "read": data.read,
            "n": data.n,
            "m": data.m,
            "dropped_edges": data.dropped_edges,
            "order": data.order,
            "directed": data.is_directed,
            "backward_share": data.backward_share,
            "h1": data.h1,
            "mean_distance": data.mean_distance,
            "expected_distance": data.expected_distance,
            "unit": data.unit,
            "z1": data.z1,
            "z1_factor": data.z1_factor,
            "first_appearance": data.first_appearance,
            "resamples": plan.resamples,
            "seed": plan.seed,
            "verdict": self.verdict,
            **self._answer.fields(),
            "decay": estimate and estimate.shape and estimate.shape.value,
            "effects": [own._asdict() for own in estimate.effects] if estimate else [],
            "curve": [own._asdict() for own in estimate.curve.points] if estimate else [],
            "p_decay": None,
            **_test_fields(self.tests),
            "left_out": dict(self.left_out),
            "notes": list(self.notes),
        }
        return dict(plain(values))

    def plot(self) -> Figure:
        """The ordered matrix, the edges by distance beside the leading null, and each vertex."""
        import matplotlib.pyplot as plt

        return self._draw(plt.figure())

    def _draw(self, figure: Figure) -> Figure:
        from seqloc.plot.overview import draw_overview

        has_blocks, estimate = self.conclusion == Conclusion.GROUPS, self._answer.estimate
        draw_overview(figure, self._case, "orgm" in self.tests, has_blocks, estimate, self._reach)
        return figure

    def __repr__(self) -> str:
        return as_text(self._source, self.to_dict(), self._answer)

    def _repr_html_(self) -> str:
        return self._html(as_page=False)

    def _html(self, as_page: bool) -> str:
        from matplotlib.figure import Figure

        from seqloc.analysis.page import render_analysis

        named = [row for row in self._vertex_rows() if row[-1] is not None and row[-1] <= ALPHA]
        picture = self._draw(Figure())
        return render_analysis(as_page, self._source, self.to_dict(), self._answer, named, picture)


def _test_fields(results: Mapping[str, Result]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    if isinstance(fit := results.get("orgm"), EnvelopeResult):
        fields = {"bandwidth": fit.bandwidth, "epsilon": fit.epsilon, "p_orgm_calibrated": None}
    for key, result in results.items():
        fields[f"p_{key}"] = result.pvalue
        if isinstance(result, MonteCarloResult):
            fields[f"p_{key}_error"] = result.pvalue_error
        else:
            fields[f"log_p_{key}"] = result.log_pvalue
        if isinstance(result, DistanceResult) and result.withheld:
            fields.setdefault("withheld", {})[key] = result.withheld
    if isinstance(blocks := results.get("blocks"), BlockResult):
        fields["blocks"] = [list(block) for block in blocks.blocks]
    return fields
