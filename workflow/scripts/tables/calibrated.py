"""The tests that hold their level, for every data set, with Holm's adjustment and a verdict."""

from collections.abc import Callable

from seqloc.inference import findings, suite
from seqloc.inference.effect import Effect
from seqloc.inference.results import MonteCarloResult, format_pvalue
from seqloc.inference.verdicts import holm
from support.datasets import UNAVAILABLE, label, simulated_tests, status_notes
from support.job import Job, Record, load, run
from support.tables import Column, Table, shown

HEADINGS = {
    "er_exact": "Given order, Erdős–Rényi",
    "random_order": "Given order, random orders",
    "degree": "Given order, degrees",
    "reordered_er": "Reordered, Erdős–Rényi",
    "reordered_degree": "Reordered, degrees",
    "orgm_calibrated": "In-envelope, calibrated",
}
OPTIMISED = "The given order was computed from the edges, so its tests are left out."


def row_of(record: Record, tests: dict[str, MonteCarloResult], budget: suite.Budget) -> Record:
    row = {"dataset": record["name"], "label": label(record), "status": record["status"], "low": {}}
    row["in_paper"] = "published" in record
    if record["status"] == UNAVAILABLE:
        return row
    view, exact = record["corrected"], record["er_exact"]
    resamples, cut = budget.for_size(max(view["N"], view["M"]), True)
    row |= {key: view[key] for key in ("N", "M", "p_orgm")} | {"resamples": resamples}
    row |= {key: record[key] for key in ("given_order", "ordering", "effect")}
    valid = [key for key in HEADINGS if record["ordering"] != "given" or "reordered" not in key]
    if record["given_order_optimised"]:
        valid = [] if record["ordering"] == "given" else valid[3:]
        cut.append(OPTIMISED)
    else:
        row |= {"p_er": record["er"]["pvalue"], "p_er_exact": exact["pvalue"]}
        row["log_p_er_exact"], row["low"]["er_exact"] = exact["log_pvalue"], exact["statistic"] < 0
    row["caveats"], details = [*record["order_notes"], *cut], []
    for key in filter(tests.__contains__, valid):
        row[f"p_{key}"], row[f"p_{key}_error"] = tests[key].pvalue, tests[key].pvalue_error
        row["low"][key] = findings.Evidence.of(tests[key]).is_low
        details += [f"{HEADINGS[key]}: {n}" for n in tests[key].notes if n not in row["caveats"]]
    return row | {"notes": " ".join([*row["caveats"], *details])}


def adjust(family: list[Record]) -> None:
    for key in HEADINGS:
        tested = [row for row in family if f"p_{key}" in row]
        for row, adjusted in zip(tested, holm([row[f"p_{key}"] for row in tested]), strict=True):
            row[f"p_{key}_holm"] = adjusted


def clauses(row: Record, suffix: str) -> list[str]:
    seen = {key: findings.Evidence(row[f"p_{key}{suffix}"], low) for key, low in row["low"].items()}
    given = findings.on_given_order(seen, Effect(**row["effect"])) if seen else None
    return [
        f.clause for f in (given, findings.on_hidden_order(seen), findings.on_the_band(seen)) if f
    ]


def verdict(row: Record) -> str:
    plain, adjusted = (clauses(row, suffix) for suffix in ("", "_holm"))
    text = "; ".join(
        clause + " (not after Holm's adjustment)" * (clause != other)
        for clause, other in zip(plain, adjusted, strict=True)
    )
    return f"{text[0].upper()}{text[1:]}." if text else "No test was run."


def cell(key: str) -> Callable[[Record], str]:
    def text(row: Record) -> str:
        if f"p_{key}" not in row:
            return ""
        pvalue = (
            format_pvalue(row[f"log_p_{key}"]) if key == "er_exact" else f"{row[f'p_{key}']:.3g}"
        )
        adjusted = row[f"p_{key}_holm"]
        return f"{pvalue} ({f'{adjusted:.2g}' if adjusted >= 0.001 else '<0.001'})"

    return text


def main(job: Job) -> None:
    records = [load(path) for path in job.input.analyses]
    budget = suite.Budget(job.params.resamples, **job.params.limits)
    rows = [
        row_of(*pair, budget) for pair in zip(records, simulated_tests(job, records), strict=True)
    ]
    for in_paper in (True, False):  # so that adding a data set leaves the paper's rows alone
        adjust([row for row in rows if row["in_paper"] == in_paper])
    notes = status_notes(records)
    for row in rows:
        row["verdict"] = verdict(row)
        if row.get("ordering", "spectral") != "spectral":
            notes.append(f"{row['dataset']} uses the ordering '{row['ordering']}'.")
        notes += [f"{row['dataset']}: {caveat}" for caveat in row.get("caveats", [])]
    simulated = [f"p_{key}{part}" for key in [*HEADINGS][1:] for part in ("", "_error", "_holm")]
    Table(
        caption=f"p values from {budget.resamples:,} resamples; the first is analytic. In brackets "
        "is Holm's adjustment for testing several data sets, with the paper's and your own as "
        "separate families. The last three tests are conditional on the ordering, which is "
        "spectral unless noted, and the reordered ones are one-sided. Verdicts are at the 5% "
        "level. The CSV has the sampling errors.",
        rows=rows,
        fields=[
            *("dataset", "N", "M", "given_order", "ordering", "resamples", "p_er", "p_orgm"),
            *("p_er_exact", "log_p_er_exact", "p_er_exact_holm", *simulated),
            *("verdict", "status", "notes"),
        ],
        columns=[
            Column("Data set", shown("label"), width=0.08),
            *(Column(heading, cell(key), width=0.078) for key, heading in HEADINGS.items()),
            Column("Verdict", shown("verdict"), width=0.31),
        ],
        notes=notes,
        rows_per_page=10,
    ).write(job.output)


if __name__ == "__main__":
    run(main)
