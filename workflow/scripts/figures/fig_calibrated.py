"""The p values of the calibrated table, beside those of the paper's tests."""

from typing import Any

from matplotlib.transforms import offset_copy

from figures.style import footnote, letter, list_datasets, new_figure, save
from seqloc.core.inference.results import ALPHA
from seqloc.core.inference.table import LARGEST, TESTS, Topic
from seqloc.plot.drawing import BLUE, GREEN, GREY, ORANGE, RED, SHADE, SKY
from support.datasets import UNAVAILABLE
from support.job import Job, load, run

FLOOR = 1e-4
PANELS = {
    Topic.GIVEN_ORDER: "Is the given order local?",
    Topic.ORDERING: "Locality after ordering?",
    Topic.BAND: "Finer structure than a band?",
}
NOT_SHOWN = "er", *(key for key in TESTS if key.endswith(LARGEST))
MARKERS, COLORS = "sDo>PvX^<", (ORANGE, GREEN, BLUE, RED, SKY, "black", GREY)


def main(job: Job) -> None:
    records = [row | {"name": row["dataset"]} for row in load(job.input[0])["rows"]]
    rows = [row for row in records if row["status"] != UNAVAILABLE]
    figure = new_figure(1.7 + 0.3 * max(len(rows), 2))
    axes = figure.subplots(1, 3, sharey=True)
    for name, (topic, title), ax in zip("abc", PANELS.items(), axes, strict=True):
        ax.axvspan(FLOOR / 2, ALPHA, color=SHADE, alpha=0.6, linewidth=0)
        tests = [key for key in TESTS if TESTS[key].topic is topic and key not in NOT_SHOWN]
        ran = [key for key in tests if any(f"p_{key}" in row for row in rows)]
        for k, key in enumerate(ran):
            marker, color = MARKERS[k % len(MARKERS)], COLORS[k % len(COLORS)]
            shift = 0.78 / max(3, len(ran)) * (k - (len(ran) - 1) / 2)
            tested = {y + shift: row for y, row in enumerate(rows) if f"p_{key}" in row}
            pvalues = [max(row[f"p_{key}"], FLOOR) for row in tested.values()]
            errors = [row.get(f"p_{key}_error", 0) for row in tested.values()]
            below = [e if e < 0.99 * p else 0 for p, e in zip(pvalues, errors, strict=True)]
            style: dict[str, Any] = {"color": color, "markersize": 3.5, "linewidth": 0.7}
            bars = [below, errors]  # none below a p value that is at its resolution
            ax.errorbar(pvalues, [*tested], xerr=bars, fmt=marker, label=TESTS[key].name, **style)
        ax.set(xscale="log", xlim=(FLOOR / 2, 1.5), xlabel="$p$ value")
        ax.set_xticks([FLOOR, 0.002, ALPHA, 1], [f"≤{FLOOR:g}", "0.002", f"{ALPHA}", "1"])
        ax.minorticks_off()
        list_datasets(ax, rows)
        below_label = offset_copy(ax.transAxes, figure, y=-0.38, units="inches")
        if ran:
            ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), bbox_transform=below_label)
        letter(ax, name, title)
    skipped = ", ".join(row["name"] for row in rows if not row["resamples"])
    withheld = ", ".join(row["name"] for row in rows if row.get("withheld"))
    notes = []
    if skipped:
        notes.append(f"Monte Carlo was skipped for {skipped}.")
    if withheld:
        notes.append(f"The calibrated test's verdict is withheld for {withheld}.")
    save(
        figure,
        job,
        "Tests that hold their level",
        "Unadjusted p values, with one standard error of sampling. The shaded range is below 0.05. "
        "A simulated p value cannot fall below the resolution of its resamples. Panel (c) sets the "
        "paper's in-envelope test beside the calibrated one and the block test, which allow "
        "for the ordering." + footnote(figure, records, *notes),
    )


if __name__ == "__main__":
    run(main)
