"""Edges by distance, for the data sets that bring an order of their own."""

from figures.style import WIDTH, footnote, new_figure, panels, rows_for, save
from seqloc.plot.drawing import draw_profile
from support.analyses import taken_over
from support.job import Job, load, run


def main(job: Job) -> None:
    records = [load(path) for path in job.input.analyses]
    chunks = map(taken_over, job.input.chunks)
    found = [(r, c["profile"]) for r, c in zip(records, chunks, strict=True) if "profile" in c]
    columns = min(3, max(1, len(found)))
    figure = new_figure(0.3 + 2.4 * rows_for(len(found), columns), WIDTH if columns > 1 else 4.5)
    axes = panels(figure, [record for record, _ in found], columns)
    for ax, (_, profile) in zip(axes, found, strict=True):
        draw_profile(ax, profile)
    save(
        figure,
        job,
        "Edges by distance in the given order",
        "The share of pairs that are joined, or their mean weight, against their distance. At "
        "each distance, the band holds 95% of what the leading test's null gives."
        + footnote(figure, records),
    )


if __name__ == "__main__":
    run(main)
