"""H1 of each data set in its given order and in three computed ones."""

from support.analyses import GIVEN, taken_over
from support.datasets import label, status_notes
from support.job import Job, load, run
from support.tables import Column, Table, shown

HEADINGS = {
    "given": "Given",
    "rcm": "Reverse Cuthill–McKee",
    "spectral": "Spectral",
    "minla": "minla",
}


def main(job: Job) -> None:
    records, rows = [load(path) for path in job.input.analyses], []
    notes = status_notes(records)
    for record, chunk in zip(records, map(taken_over, job.input.chunks), strict=True):
        row = {"dataset": record["name"], "label": label(record), "status": record["status"]}
        if "orders" in chunk:
            found = chunk["orders"] | {"given": chunk["plans"][GIVEN].description.h1}
            row |= {f"h1_{name}": h1 for name, h1 in found.items()}
            row |= {key: record["corrected"][key] for key in "NM"}
            if "minla" not in found:
                notes.append(
                    f"{record['name']} is larger than 'skip_above', so it has no minla order."
                )
        rows.append(row)
    Table(
        caption="H1 in each order; lower is more local. minla is the order with the least total "
        "edge length that was found. The given order is measured as its data set asks, and the "
        "others in places on a line. Any graph has H1 below 1 in a computed order.",
        rows=rows,
        fields=["dataset", "N", "M", *(f"h1_{name}" for name in HEADINGS), "status"],
        columns=[
            Column("Data set", shown("label"), width=0.2),
            *(Column(heading, shown(f"h1_{name}", "{:.3f}")) for name, heading in HEADINGS.items()),
        ],
        notes=notes,
        rows_per_page=35,
    ).write(job.output)


if __name__ == "__main__":
    run(main)
