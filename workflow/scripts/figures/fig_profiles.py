"""The effect of distance, for the data sets that bring an order of their own."""

from figures.style import WIDTH, footnote, new_figure, panels, rows_for, save
from seqloc.plot.estimates import draw_curve
from support.analyses import GIVEN, taken_over
from support.job import Job, load, run


def main(job: Job) -> None:
    records, chunks = list(map(load, job.input.analyses)), map(taken_over, job.input.chunks)
    found, lacking = [], []
    for record, chunk in zip(records, chunks, strict=True):
        estimate = chunk["draws"] and chunk["draws"][GIVEN].estimate
        if estimate and estimate.curve.points:
            found.append((record, estimate, chunk["plans"][GIVEN].description.unit))
        else:
            lacking.append(record["name"])
    columns = min(3, max(1, len(found)))
    figure = new_figure(0.3 + 2.4 * rows_for(len(found), columns), WIDTH if columns > 1 else 4.5)
    axes = panels(figure, [record for record, _, _ in found], columns)
    for ax, (_, estimate, unit) in zip(axes, found, strict=True):
        draw_curve(ax, estimate, unit)
    notes = [f"There is no curve for {', '.join(lacking)}."] if lacking else []
    save(
        figure,
        job,
        "The effect of distance in the given order",
        "The odds of an edge, or the mean weight, at each distance, over that at the distance of a "
        "typical edge. The regression allows for each vertex's total, and for any controls."
        + footnote(figure, records, *notes),
    )


if __name__ == "__main__":
    run(main)
