"""Compare the parts of one data set."""

from dataclasses import replace
from pathlib import Path

from seqloc.analysis.comparison.parts import Settings, parts_of
from seqloc.analysis.comparison.result import Comparison, comparison_of
from seqloc.intake.options import ReadOptions
from support.analyses import hand_on
from support.datasets import UNAVAILABLE
from support.fetched import fetched_rows
from support.job import Job, Record, load, run


def comparison(job: Job, record: Record) -> Comparison:
    method, options, by = job.params.method, ReadOptions(**job.params.reading), job.params.by
    rows, vertices = fetched_rows(record, job.input.data, options, by), dict(method["vertices"])
    order = Path(vertices.pop("order_file")) if "order_file" in vertices else None
    options = replace(options, largest_component=method["largest_component"], **vertices)
    asked = Settings(
        order, options, seed=job.params.seed, lead=method["lead"], **method["positions"]
    )
    return comparison_of(parts_of(rows, by, asked), workers=1, progress=False)


def main(job: Job) -> None:
    record = load(job.input.record)
    hand_on(job.output[0], None if record["status"] == UNAVAILABLE else comparison(job, record))


if __name__ == "__main__":
    run(main)
