"""The tests that hold their level, for every data set, with Holm's adjustment and a verdict."""

from functools import partial

import numpy as np

from seqloc.analysis.deciding import Answer
from seqloc.analysis.phrases import withheld
from seqloc.core.inference.results import BlockResult, MonteCarloResult, format_pvalue
from seqloc.core.inference.table import TESTS, Test, Topic
from support.analyses import GIVEN, TESTED, decided
from support.datasets import UNAVAILABLE, label, status_notes
from support.job import Job, Record, load, run
from support.tables import Column, Table, shown
from tables.verdicts import verdict_cells, verdicts_table

CALIBRATED = [test for test in TESTS.values() if test.holds_level]
DESCRIBED = "h1", "mean_distance", "expected_distance", "unit", "backward_share"
# Programs may count on the places of these. The columns of every other test follow them.
RELEASED_FIELDS = """
    dataset N M given_order ordering resamples p_er p_orgm p_er_exact log_p_er_exact p_er_exact_holm
    p_random_order p_random_order_error p_random_order_holm p_degree p_degree_error p_degree_holm
    p_reordered_er p_reordered_er_error p_reordered_er_holm p_reordered_degree
    p_reordered_degree_error p_reordered_degree_holm p_orgm_calibrated p_orgm_calibrated_error
    p_orgm_calibrated_holm verdict status notes p_blocks p_blocks_error p_blocks_holm
    p_reordered_er_largest p_reordered_er_largest_error p_reordered_er_largest_holm
    p_reordered_degree_largest p_reordered_degree_largest_error p_reordered_degree_largest_holm
    block_count withheld resamples_after_ordering h1 mean_distance expected_distance unit
    first_appearance is_local hidden_order band_or_groups directed backward_share p_directed
    p_directed_error p_directed_holm p_one_way p_one_way_holm p_strength p_strength_holm conclusion
    lead observed_distance null_distance null_low null_high
"""


def row_of(record: Record, answers: dict[str, Answer]) -> Record:
    row = {"dataset": record["name"], "label": label(record), "status": record["status"]}
    row |= {"in_paper": "published" in record, "caveats": []}
    if record["status"] == UNAVAILABLE:
        return row | {"verdict": "No test was run."}
    given, tested = answers[GIVEN], answers[TESTED]
    data, results = given.plan.description, given.results | tested.results
    row |= {"N": data.n, "M": data.m, "directed": data.is_directed}
    row |= {key: getattr(data, key) for key in DESCRIBED}
    row |= {key: record[key] for key in ("given_order", "ordering", "has_own_order")}
    row |= {"first_appearance": record["first_appearance"], "resamples": given.plan.resamples}
    row["resamples_after_ordering"] = tested.plan.resamples
    for key, result in results.items():
        row[f"p_{key}"], row[f"log_p_{key}"] = result.pvalue, result.log_pvalue
        if isinstance(result, MonteCarloResult):
            row[f"p_{key}_error"] = result.pvalue_error
        if isinstance(result, BlockResult):
            row["block_count"] = len(result.blocks)
    of_the_band = {key: found for key, found in results.items() if TESTS[key].topic is Topic.BAND}
    row["withheld"] = " ".join(withheld(of_the_band))
    cuts = [*given.plan.on_resamples]
    if tested.plan.tests:
        cuts += [f"After ordering, {cut}" for cut in tested.plan.on_resamples if cut not in cuts]
    row["caveats"] = [*record["order_notes"], *cuts, *withheld(results)]
    notes = [*row["caveats"], *given.notes_on_results, *tested.notes_on_results]
    return row | {"notes": " ".join(dict.fromkeys(notes))}


def holm(pvalues: list[float]) -> list[float]:
    """Holm's step-down adjustment for a family of tests."""
    ascending = np.argsort(pvalues)
    scaled = np.array(pvalues)[ascending] * np.arange(len(pvalues), 0, -1)
    return [*np.minimum(np.maximum.accumulate(scaled), 1.0)[np.argsort(ascending)].tolist()]


def adjust(family: list[Record]) -> None:
    for key in (test.key for test in CALIBRATED):
        tested = [row for row in family if f"p_{key}" in row]
        for row, adjusted in zip(tested, holm([row[f"p_{key}"] for row in tested]), strict=True):
            row[f"p_{key}_holm"] = adjusted


def cell(row: Record, test: Test) -> str:
    if f"p_{test.key}" not in row:
        return ""
    adjusted = row[f"p_{test.key}_holm"]
    in_brackets = f"{adjusted:.2g}" if adjusted >= 0.001 else "<0.001"
    return f"{format_pvalue(row[f'p_{test.key}'])} ({in_brackets})"


def columns(rows: list[Record]) -> list[Column]:
    """One for each test that some data set had."""
    ran = [test for test in CALIBRATED if any(cell(row, test) for row in rows)]
    width = round(0.88 / max(7, len(ran)) - 0.018, 3)  # the rest is the space between them
    return [
        Column("Data set", shown("label"), width=0.1),
        *(Column(test.name, partial(cell, test=test), width=width) for test in ran),
    ]


def fields() -> list[str]:
    of_tests = [
        f"p_{test.key}{part}"
        for test in CALIBRATED
        for part in (("", "_error", "_holm") if test.experiment else ("", "_holm"))
    ]
    return list(dict.fromkeys([*RELEASED_FIELDS.split(), *of_tests]))


def caveat_notes(rows: list[Record]) -> list[str]:
    """Each caveat once, with the data sets that it concerns."""
    names: dict[str, list[str]] = {}
    for row in rows:
        for caveat in row["caveats"]:
            names.setdefault(caveat, []).append(row["dataset"])
    return [f"{', '.join(concerned)}: {caveat}" for caveat, concerned in names.items()]


def main(job: Job) -> None:
    records, answers = [load(path) for path in job.input.analyses], decided(job)
    rows = list(map(row_of, records, answers))
    for in_paper in (True, False):  # so that adding a data set leaves the paper's rows alone
        adjust([row for row in rows if row["in_paper"] == in_paper])
    notes = status_notes(records)
    for row, own in zip(rows, answers, strict=True):
        if own:
            row |= verdict_cells(row, own)
        if row.get("ordering", "spectral") != "spectral":
            notes.append(f"{row['dataset']} uses the ordering '{row['ordering']}'.")
    verdicts_table(rows, status_notes(records)).write(job.output.verdicts)
    Table(
        caption=f"p values from {job.params.resamples:,} resamples, or analytic. In brackets "
        "is Holm's adjustment for testing several data sets, with the paper's and your own as "
        "separate families. The tests before the reordered ones are of the given order. The rest "
        "are conditional on the ordering, which is spectral unless noted. The reordered and block "
        "tests are one-sided, and the latter gives 1 where no blocks fit better than the band. The "
        "CSV has the sampling errors.",
        rows=rows,
        fields=fields(),
        columns=columns(rows),
        notes=[*notes, *caveat_notes(rows)],
        rows_per_page=20,
    ).write(job.output.calibrated)


if __name__ == "__main__":
    run(main)
