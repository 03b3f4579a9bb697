"""Figure 6: the data sets after ordering, and their tests."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from figures.style import footnote, letter, list_datasets, new_figure, panels, rows_for, save
from seqloc import Envelope
from seqloc.core.graphs.graph import FloatArray, IntArray
from seqloc.plot.drawing import BLUE, RED, SKY, draw_matrix
from support.analyses import decided, reordered_null
from support.datasets import CONVENTION_NAMES
from support.job import Job, Record, load, run

COLUMNS = 5
MAX_CELLS = 120
MARKS: dict[str, dict[str, Any]] = {
    "h1": {"marker": "^", "color": "black", "markersize": 4.5, "label": "Observed, all edges"},
    "mean": {"marker": "|", "color": RED, "markersize": 6, "label": "ORGM, in-envelope, 95%"},
    "h": {"marker": "o", "color": BLUE, "markersize": 4, "label": "Observed, in-envelope"},
}


def draw_ordered(ax: Axes, view: Record, positions: IntArray, weights: FloatArray | None) -> None:
    envelope = Envelope.band(view["N"], view["r_star"]) if "r_star" in view else None
    draw_matrix(ax, view["N"], positions, envelope=envelope, weights=weights, max_cells=MAX_CELLS)
    ax.set(xlabel="", ylabel="")  # the panels share theirs


def draw_tests(ax: Axes, row: int, view: Record, null: Any) -> None:
    envelope, upper, lower = view.get("envelope"), row - 0.17, row + 0.2
    if null is not None and np.ptp(null.null_distribution) > 1e-9:
        shape: dict[str, Any] = {"orientation": "horizontal", "widths": 0.55, "showextrema": False}
        bodies: Any = ax.violinplot(null.null_distribution, [upper], **shape)["bodies"]
        bodies[0].set(facecolor=SKY, alpha=1)
    ax.plot(view["h1"], upper, **MARKS["h1"])
    if envelope is None:
        return
    ax.hlines(lower, envelope["low"], envelope["high"], color=RED, linewidth=1.6)
    ax.plot(envelope["mean"], lower, **MARKS["mean"])
    ax.plot(envelope["h"], lower, markerfacecolor="none", **MARKS["h"])


def main(job: Job) -> None:
    convention, records = job.params.convention, [load(path) for path in job.input.analyses]
    found = zip(records, job.input.arrays, decided(job), strict=True)
    drawn = [
        (r, arrays, reordered_null(tests, convention))
        for r, arrays, tests in found
        if convention in r
    ]
    present = [record for record, _, _ in drawn]
    heights = 0.45 + max(2.2, 1.55 * rows_for(len(drawn), COLUMNS)), 1.2 + 0.3 * len(drawn)
    figure = new_figure(sum(heights) + 0.2)
    top, bottom = figure.subfigures(2, 1, height_ratios=heights, squeeze=False).flat
    letter(top, "a", f"Ordered adjacency matrices, {CONVENTION_NAMES[convention]}")
    letter(bottom, "b", "Tests")
    top.supxlabel("Position")
    top.supylabel("Position")
    matrices, ax = panels(top, present, min(COLUMNS, max(1, len(drawn)))), bottom.subplots()
    for row, (record, arrays, null) in enumerate(drawn):
        view = record[convention]
        with np.load(arrays) as stored:
            weights = stored.get("weights") if convention == "corrected" else None
            draw_ordered(matrices[row], view, stored[convention], weights)
        draw_tests(ax, row, view, null)
    list_datasets(ax, present)
    ax.set_xlabel("$H_1$")
    ax.set_xlim(left=0)
    handles = [
        Line2D([], [], linestyle="", **MARKS["h1"]),
        Patch(color=SKY, label="Re-ordered Erdős–Rényi"),
        Line2D([], [], linestyle="", markerfacecolor="none", **MARKS["h"]),
        Line2D([], [], **MARKS["mean"]),
    ]
    ax.legend(handles=handles, loc="lower right", bbox_to_anchor=(1, 1), ncols=4, columnspacing=1)
    skipped = ", ".join(record["name"] for record, _, null in drawn if null is None)
    notes = [f"There are no re-ordered graphs for {skipped}."] if skipped else []
    save(
        figure,
        job,
        f"The data sets, {CONVENTION_NAMES[convention]}",
        "(a) Each ordered adjacency matrix, with its band outlined and the rest shaded. A large "
        "one is binned. (b) For each data set, above: H1 of all edges against Erdős–Rényi "
        "graphs of the same size that were ordered in the same way. Below: H1 of the edges in the "
        "envelope against the fitted ORGM's mean and 95% interval."
        + footnote(figure, records, *notes),
    )


if __name__ == "__main__":
    run(main)
