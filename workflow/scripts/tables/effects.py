"""The regression's estimates, for the data sets that bring an order of their own."""

from seqloc.analysis.terminal import effect_cells
from seqloc.analysis.values import plain
from support.analyses import GIVEN, decided
from support.datasets import label, status_notes
from support.job import Job, load, run
from support.tables import Column, Table, shown

HEADINGS = "Term", "Log ratio", "95% interval", "p value"


def main(job: Job) -> None:
    records, rows = [load(path) for path in job.input.analyses], []
    notes = status_notes(records)
    for record, answers in zip(records, decided(job), strict=True):
        if not (given := answers.get(GIVEN)):
            continue
        if not (given.estimate and given.estimate.shape):
            notes.append(f"{record['name']} has no estimate of decay.")
        elif given.decision.doubt:
            notes.append(f"{record['name']} has no verdict, and its estimates share that doubt.")
        about = {
            "dataset": record["name"],
            "label": label(record),
            "decay": given.estimate and given.estimate.shape,
            "unit": given.plan.description.unit,
            "conclusion": given.decision.conclusion,
        }
        for effect in given.estimate.effects if given.estimate else ():
            cells = dict(zip(HEADINGS, effect_cells(effect), strict=True))
            rows.append(about | plain(effect._asdict()) | cells)
    Table(
        caption="Natural logarithms of ratios of the odds of an edge, or of mean weights. That of "
        "distance is for one unit of it if the decay is exponential, and is the exponent of a "
        "power law. The verdicts put each in words.",
        rows=rows,
        fields=[
            "dataset",
            "term",
            "estimate",
            "se",
            "low",
            "high",
            "p",
            "decay",
            "unit",
            "conclusion",
        ],
        columns=[
            Column("Data set", shown("label"), width=0.15),
            Column("Decay", shown("decay"), width=0.1),
            Column("Unit", shown("unit"), width=0.14),
            Column("Term", shown("Term"), width=0.14),
            *(Column(heading, shown(heading)) for heading in HEADINGS[1:]),
        ],
        notes=notes,
    ).write(job.output)


if __name__ == "__main__":
    run(main)
