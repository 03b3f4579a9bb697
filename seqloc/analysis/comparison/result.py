"""What `compare` returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from seqloc.analysis.comparison import wording
from seqloc.analysis.comparison.parts import Parts
from seqloc.analysis.comparison.slopes import Slopes, slopes_of
from seqloc.analysis.decision import doubt_before_testing
from seqloc.analysis.methods import cited_in
from seqloc.analysis.phrases import amount
from seqloc.analysis.situation import Description, Situation
from seqloc.analysis.terminal import aligned, interval_cells
from seqloc.analysis.values import frame, plain
from seqloc.analysis.verdict import DOUBTS
from seqloc.core.graphs.direction import Direction
from seqloc.core.inference.doubts import Doubt
from seqloc.errors import SeqlocError

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

PART_COLUMNS = "part", "n", "m", "estimate", "se", "low", "high", "reason"
HEADINGS = ["Part", "Vertices", "Edges", "Slope", "95% interval"]


def comparison_of(parts: Parts, workers: int | None, progress: bool) -> Comparison:
    if not parts.wholes:
        raise SeqlocError("Every graph is too small to fit. Check that the files were read whole.")
    slopes = slopes_of(parts.parts, workers, progress)
    data = Description.of(parts.wholes[0])
    data = data._replace(
        m=sum(case.measured.graph.m for case in parts.wholes),
        dropped_edges=sum(case.measured.graph.facts.dropped_edges for case in parts.wholes),
    )
    doubts = (doubt_before_testing(Situation.of(case)) for case in parts.wholes)
    doubt = next(filter(None, doubts), None)
    if not doubt and any(case.direction is Direction.ASSUMED for case in parts.wholes):
        other = [part._replace(case=part.case and part.case.undirected) for part in parts.parts]
        if slopes_of(other, workers, progress).differ != slopes.differ:
            doubt = Doubt.GUESSED_DIRECTION
    reason, advice = DOUBTS[doubt] if doubt else ("", "")
    return Comparison(
        verdict=wording.verdict(slopes, parts, data, reason),
        notes=tuple(filter(None, [*wording.notes(slopes, parts), advice])),
        _slopes=slopes,
        _data=data,
        _between=parts.between,
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Comparison:
    """The effect of distance in each part, and whether it differs.

    Printed, it is the output of `seqloc compare`. In a notebook it is the page of `--report`.

    Attributes
    ----------
    verdict : str
        A few sentences to quote.
    notes : tuple of str
        How the data were read, and what was left out.

    Examples
    --------
    >>> import seqloc
    >>> bands = {r: seqloc.ORGM(seqloc.Envelope.band(60, r), 150, 30).sample(0) for r in (5, 20)}
    >>> seqloc.compare(bands).parts["part"].tolist()
    [5, 20]
    """

    verdict: str
    notes: tuple[str, ...]
    _slopes: Slopes
    _data: Description
    _between: int

    @property
    def parts(self) -> pd.DataFrame:
        """Each `part` with its `n`, `m`, `estimate`, `se`, `low` and `high`, or a `reason`."""
        return frame(self._rows(), PART_COLUMNS)

    @property
    def pooled(self) -> dict[str, float] | None:
        """The mean slope's `estimate`, `se`, `low`, `high` and `p`, and the slopes' `spread`."""
        if (found := self._slopes.pooled) is None:
            return None
        return dict(zip(found.mean._fields[1:], found.mean[1:], strict=True)) | {
            "spread": found.spread
        }

    @property
    def p_differ(self) -> float | None:
        """The p value of the test that the parts' slopes differ."""
        return self._slopes.pooled.p_differ if self._slopes.pooled else None

    @property
    def decay(self) -> str:
        """The shape that all parts were fitted with: 'exponential' or 'power'."""
        return self._slopes.shape.value

    @property
    def methods(self) -> str:
        """A paragraph on the methods for a paper, followed by its references."""
        paragraph = wording.methods(self._slopes, self._data)
        return "\n\n".join([paragraph, *cited_in(paragraph)])

    def to_dict(self) -> dict[str, Any]:
        """Everything as plain values: what `seqloc compare --json` prints."""
        rows = [
            (row[0] if isinstance(row[0], int | float) else str(row[0]), *row[1:])
            for row in self._rows()
        ]
        values = {
            "read": self._data.read,
            "unit": self._data.unit,
            "decay": self.decay,
            "parts": [dict(zip(PART_COLUMNS, row, strict=True)) for row in rows],
            "pooled": self.pooled,
            "p_differ": self.p_differ,
            "edges_between": self._between,
            "verdict": self.verdict,
            "notes": list(self.notes),
        }
        return dict(plain(values))

    def plot(self) -> Figure:
        """The estimates side by side or as a trend, and the curves if they are few."""
        import matplotlib.pyplot as plt

        return self._draw(plt.figure())

    def _draw(self, figure: Any) -> Any:
        from seqloc.plot.comparison import draw_comparison

        slopes = self._slopes
        known = {row.part: row.slope for row in slopes.rows if row.slope and not row.reason}
        curves = slopes.estimates if len(slopes.estimates) > 1 else {}
        mean = slopes.pooled.mean if slopes.pooled else None
        draw_comparison(figure, known, mean, curves, slopes.shape, self._data.unit)
        return figure

    def _rows(self) -> list[tuple[Any, ...]]:
        unknown = (float("nan"),) * 4
        return [
            (*row[:3], *(row.slope[1:5] if row.slope else unknown), row.reason or None)
            for row in self._slopes.rows
        ]

    def _cells(self) -> list[list[str]]:
        cells = [
            [
                str(row.part),
                f"{row.n:,}",
                f"{row.m:,}",
                *(interval_cells(row.slope) if row.slope else ["", row.reason]),
            ]
            for row in self._slopes.rows
        ]
        if found := self._slopes.pooled:
            cells.append(["Pooled", "", "", *interval_cells(found.mean)])
        return cells

    def _facts(self) -> dict[str, str]:
        step = "1 in log distance" if self.decay == "power" else amount("1", self._data.unit)
        return {
            "Read": self._data.read,
            "Order": f"from {self._data.order}",
            "Slope": f"the log ratio for a step of {step} ({self.decay} decay)",
        }

    def __repr__(self) -> str:
        lines = [f"{name:<11}{fact}" for name, fact in self._facts().items()]
        return "\n".join([*lines, "", *aligned([HEADINGS, *self._cells()]), "", self.verdict])

    def _repr_html_(self) -> str:
        return self._html(None)

    def _html(self, title: str | None) -> str:
        from matplotlib.figure import Figure

        from seqloc.analysis.page import render

        paragraph, *references = self.methods.split("\n\n")
        return render(
            "comparison.html",
            title,
            self._draw(Figure()),
            verdict=self.verdict,
            headings=HEADINGS,
            cells=self._cells(),
            facts=self._facts(),
            notes=self.notes,
            methods=paragraph,
            references=references,
        )
