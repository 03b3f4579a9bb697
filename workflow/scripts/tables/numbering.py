"""Whether each given order could have come from first appearance in an edge list."""

import numpy as np

from seqloc.api.arguments import place
from seqloc.core.graphs.first_appearance import (
    count_exceptions,
    is_own_numbering,
    order_of_shuffled_rows,
)
from seqloc.core.inference.monte_carlo.draws import generator
from support.analyses import GIVEN, taken_over
from support.datasets import UNAVAILABLE, label, status_notes
from support.job import Job, Record, load, run
from support.tables import Column, Table, shown

DRAWS = 200
_WORK = 2_000_000  # a graph gets no more draws than this over its size, and at least one


def row_of(record: Record, plans: str, seed: int) -> Record:
    row = {"dataset": record["name"], "label": label(record), "status": record["status"]}
    if record["status"] == UNAVAILABLE:
        return row
    row["first_appearance"] = record["first_appearance"]
    row["z1_factor"] = record["corrected"]["z1_factor"]
    given = taken_over(plans)[GIVEN][0].measured
    if not is_own_numbering(given.order):
        return row
    row["strangers"] = count_exceptions(given.graph)  # the column's released name
    if not given.positions.is_plain:
        return row
    graph, rng = given.graph, generator(seed, "shuffled rows")
    draws = range(max(1, min(DRAWS, _WORK // (graph.n + graph.m))))
    totals = [place(graph, order_of_shuffled_rows(graph, rng)).total for _ in draws]
    return row | {
        "z1_factor_renumbered": given.in_random_orders.standardise(float(np.mean(totals))),
    }


def main(job: Job) -> None:
    records = [load(path) for path in job.input.analyses]
    Table(
        caption="Software often numbers vertices as it first meets them in an edge list, and such "
        "an order is local in any graph. In it each vertex has a lower neighbour or is joined to "
        "the next, so there are no exceptions. The last column is the mean z1 factor of the same "
        f"graph when it is numbered so from its edges in random sequence, over up to {DRAWS} "
        "draws. An order that you supplied is not examined.",
        rows=[
            row_of(*pair, job.params.seed) for pair in zip(records, job.input.plans, strict=True)
        ],
        fields=[
            "dataset",
            "strangers",
            "first_appearance",
            "z1_factor",
            "z1_factor_renumbered",
            "status",
        ],
        columns=[
            Column("Data set", shown("label"), width=0.15),
            Column("Exceptions", shown("strangers")),
            Column(
                "Compatible with first appearance",
                shown("strangers", lambda exceptions: "no" if exceptions else "yes"),
                width=0.15,
            ),
            Column("z1 factor", shown("z1_factor", "{:.1f}"), "$z_1$ factor"),
            Column("From renumbering alone", shown("z1_factor_renumbered", "{:.1f}")),
        ],
        notes=status_notes(records),
        rows_per_page=35,
    ).write(job.output)


if __name__ == "__main__":
    run(main)
