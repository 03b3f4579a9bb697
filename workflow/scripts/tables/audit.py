"""Each cell of Table I as printed, as reproduced and as corrected, and why they differ."""

import itertools
import math
from statistics import NormalDist

from seqloc.core.inference.results import ALPHA
from seqloc.published import DEPARTURES
from support.datasets import QUANTITIES, as_printed, label, printed_rows, status_notes
from support.job import Job, Record, load, run
from support.paths import PRINTED
from support.tables import Column, Table, shown

HEADINGS = {"N": "N", "M": "M", "r_star": "r*", "p_orgm": "p (ORGM)", "z1_factor": "z1 factor"}
# The z behind each conclusion, and the conclusion if it is low, not significant or high.
CONCLUSIONS = {
    "p_orgm": ("z_orgm", "below the interval", "not rejected", "above the interval"),
    "z1_factor": ("z1_factor", "local", "not significant", "less local than chance"),
}
NUMBERING = "strangers", "first_appearance", "z1_factor_renumbered"


def conclusion(quantity: str, cells: Record) -> str | None:
    if quantity not in CONCLUSIONS:
        return None
    key, low, neither, high = CONCLUSIONS[quantity]
    if not abs(cells[key]) >= NormalDist().inv_cdf(1 - ALPHA / 2):
        return neither
    return low if cells[key] < 0 else high


def rounded(quantity: str, value: float) -> str:
    return f"{value:.3g}" if quantity == "p_orgm" else as_printed(quantity, value)


def causes_of(steps: list[tuple[str, float]]) -> dict[str, float]:
    """The steps that move the value, without any that later ones undo."""
    path: list[tuple[str, float]] = []
    for name, value in steps:
        visited = [k for k, (_, earlier) in enumerate(path) if math.isclose(earlier, value)]
        path = path[: visited[0] + 1] if visited else [*path, (name, value)]
    return dict(path[1:])


def comparison(quantity: str, steps: list[tuple[str, Record]], printed: str) -> Record:
    corrected, reproduced = steps[0][1], steps[-1][1]
    causes = causes_of([(name, cells[quantity]) for name, cells in steps])
    old, new = conclusion(quantity, reproduced), conclusion(quantity, corrected)
    return {
        "reproduced": reproduced[quantity],
        "corrected": corrected[quantity],
        "matches_printed": as_printed(quantity, reproduced[quantity]) == printed,
        "cause": "; ".join(DEPARTURES[name] for name in causes),
        "steps": "; ".join(f"{DEPARTURES[k]} ({rounded(quantity, v)})" for k, v in causes.items()),
        "published_conclusion": old,
        "corrected_conclusion": new,
        "conclusion_changes": old != new,
    }


def value_cell(key: str) -> Column:
    return Column(key.title(), lambda row: rounded(row["quantity"], row[key]) if key in row else "")


def change_cell(row: Record) -> str:
    if row.get("conclusion_changes"):
        return f"yes: {row['published_conclusion']} → {row['corrected_conclusion']}"
    return "no" if row.get("published_conclusion") else ""


def numbering_notes(rows: list[Record]) -> list[str]:
    marked = [
        f"{row['label']} {row['corrected']:.1f} ({row['z1_factor_renumbered']:.1f})"
        for row in rows
        if row.get("strangers") == 0 and row["z1_factor_renumbered"] is not None
    ]
    note = (
        "These numberings are compatible with first appearance in an edge "
        "list, so their locality need say nothing about the system. Each has its z1 factor and, "
        f"in brackets, the one that renumbering alone gives: {', '.join(marked)}."
    )
    return [note] if marked else []


def main(job: Job) -> None:
    printed, records = printed_rows(PRINTED), list(map(load, job.input.analyses))
    numbering = {row["dataset"]: row for row in load(job.input.numbering)["rows"]}
    rows = []
    for record, quantity in itertools.product(records, QUANTITIES):
        cell = printed[record["name"]][quantity]
        row = {"dataset": record["name"], "quantity": quantity, "printed": cell}
        if "steps" in record:
            row |= comparison(quantity, record["steps"], cell)
            if quantity == "z1_factor":
                row |= {key: numbering[record["name"]].get(key) for key in NUMBERING}
        rows.append(row | {"label": label(record), "status": record["status"]})
    fields = (
        "dataset quantity printed reproduced corrected matches_printed cause steps "
        "published_conclusion corrected_conclusion conclusion_changes status"
    )
    Table(
        caption="Each cell of Table I. Starting from the corrected value, the recipe's departures "
        "are added one at a time; those that move it are listed, each with the value it leads to. "
        "Conclusions are two-sided at the 5% level.",
        rows=rows,
        fields=[*fields.split(), *NUMBERING],
        columns=[
            Column("Data set", shown("label"), width=0.12),
            Column("Cell", shown("quantity", HEADINGS.__getitem__), width=0.07),
            Column("Printed", shown("printed")),
            value_cell("reproduced"),
            value_cell("corrected"),
            Column("Cause of the difference", shown("steps"), width=0.32),
            Column("Conclusion changes", change_cell, width=0.18),
        ],
        notes=[*status_notes(records), *numbering_notes(rows)],
        rows_per_page=25,
    ).write(job.output)


if __name__ == "__main__":
    run(main)
