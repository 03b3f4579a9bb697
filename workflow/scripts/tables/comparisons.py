"""Each part's slope and the pooled one, for the data sets that are split into parts."""

from seqloc.analysis.comparison.result import HEADINGS, PART_COLUMNS
from support.analyses import taken_over
from support.datasets import label, status_notes
from support.job import Job, load, run
from support.tables import Column, Table, shown

POOLED = "pooled", "pooled_low", "pooled_high"


def main(job: Job) -> None:
    records, rows = [load(path) for path in job.input.analyses], []
    notes = status_notes(records)
    for record, found in zip(records, map(taken_over, job.input.comparisons), strict=True):
        if found is None:
            continue
        values = found.to_dict()
        about = {"dataset": record["name"], "label": label(record)}
        about |= {key: values[key] for key in ("decay", "unit", "p_differ", "verdict")}
        about |= dict(
            zip(POOLED, map((values["pooled"] or {}).get, ("estimate", "low", "high")), strict=True)
        )
        for part, cells in zip(values["parts"], found._cells(), strict=False):
            rows.append(about | part | dict(zip(HEADINGS, cells, strict=True)))
        notes += [
            f"{record['name']}: {note}" for note in found.notes if note not in record["preparation"]
        ]
    Table(
        caption="Each part's slope on distance: the natural logarithm of a ratio for one unit of "
        "it, or the exponent of a power law. The CSV has the pooled slope and the test too.",
        rows=rows,
        fields=["dataset", *PART_COLUMNS, "decay", "unit", *POOLED, "p_differ", "verdict"],
        columns=[
            Column("Data set", shown("label"), width=0.15),
            Column("Part", shown("Part"), width=0.15),
            *(Column(heading, shown(heading)) for heading in HEADINGS[1:-1]),
            Column(HEADINGS[-1], shown(HEADINGS[-1]), width=0.25),
        ],
        notes=notes,
    ).write(job.output)


if __name__ == "__main__":
    run(main)
