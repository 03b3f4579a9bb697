"""Each part's slope, for the data sets that are split into parts."""

from figures.style import footnote, new_figure, save, short_label
from support.analyses import taken_over
from support.job import Job, load, run


def main(job: Job) -> None:
    records, comparisons = (
        list(map(load, job.input.analyses)),
        map(taken_over, job.input.comparisons),
    )
    found = [pair for pair in zip(records, comparisons, strict=True) if pair[1]]
    figure = new_figure(0.2 + 3 * max(1, len(found)))
    rows = figure.subfigures(max(1, len(found)), squeeze=False).flat
    for row, (record, comparison) in zip(rows, found, strict=False):
        row.suptitle(short_label(record, 60), x=0.005, ha="left", weight="bold", parse_math=False)
        comparison._draw(row)
    save(
        figure,
        job,
        "The effect of distance in each part",
        "Each part is fitted with its own vertex terms. The lower a slope, the more local the part."
        + footnote(figure, records),
    )


if __name__ == "__main__":
    run(main)
