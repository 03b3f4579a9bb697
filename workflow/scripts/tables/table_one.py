"""Table I, by the published recipe or by the paper's equations."""

from functools import partial

from seqloc.core.inference.results import format_pvalue
from support.datasets import QUANTITIES, as_printed, label, status_notes
from support.job import Job, load, run
from support.tables import Column, Table, shown

CAPTIONS = {
    "published": "Table I, recomputed by the recipe that gives the printed numbers.",
    "corrected": "Table I by the paper's equations.",
}
MEANING = (
    " r* is the fitted bandwidth and p the two-sided p value of the in-envelope test, both after "
    "ordering. The z1 factor compares the given order with random ones."
)
EXTRA_FIELDS = {
    "published": ["z_orgm"],
    "corrected": ["z_orgm", "M_in", "length_sum", "log_p_orgm", "epsilon", "max_mean_ratio", "h1"],
}


def main(job: Job) -> None:
    convention, records = job.params.convention, [load(path) for path in job.input.analyses]
    numbers = [*QUANTITIES, *EXTRA_FIELDS[convention]]
    rows = [
        {"dataset": record["name"], "label": label(record), "status": record["status"]}
        | {key: record.get(convention, {}).get(key) for key in numbers}
        | about
        for record, about in zip(records, job.params.about, strict=True)
    ]
    notes, pvalue = status_notes(records), shown("p_orgm", partial(as_printed, "p_orgm"))
    if convention == "corrected":
        pvalue = shown("p_orgm", format_pvalue)
        for record in records:
            if record.get("ordering", "spectral") != "spectral":
                notes.append(
                    f"{record['name']} is tested in the order from {record['tested_order']}."
                )
            if record.get("bandwidth"):
                notes.append(f"The bandwidth of {record['name']} is fixed, not fitted.")
            notes += [f"{record['name']}: {note}" for note in record.get("order_notes", [])]
    Table(
        caption=CAPTIONS[convention] + MEANING,
        rows=rows,
        fields=["dataset", *numbers, "status", "description", "credit"],
        columns=[
            Column("Data set", shown("label"), width=0.12),
            Column("N", shown("N"), "$N$"),
            Column("M", shown("M"), "$M$"),
            Column("r*", shown("r_star"), "$r^*$"),
            Column("p (ORGM)", pvalue, "$p$ value (ORGM)"),
            Column("z1 factor", shown("z1_factor", "{:.3f}"), "$z_1$ factor (rand.\\ seq.)"),
            Column("Description", shown("description"), width=0.26),
            Column("Credit", shown("credit"), width=0.16),
        ],
        notes=notes,
    ).write(job.output)


if __name__ == "__main__":
    run(main)
