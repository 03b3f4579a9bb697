"""Each data set's type, I to IV, by a stated rule and in both conventions."""

from seqloc.core.inference.results import ALPHA
from support.analyses import decided, reordered_null
from support.datasets import CONVENTION_NAMES, label, printed_rows, status_notes
from support.job import Job, Record, load, run
from support.paths import PRINTED
from support.tables import Column, Table, shown


def type_of(p_reordered: float, view: Record) -> str:
    if p_reordered > ALPHA:
        return "IV"
    if not view["p_orgm"] <= ALPHA:
        return "II"
    return "I" if view["z_orgm"] < 0 else "III"


def main(job: Job) -> None:
    printed, records = printed_rows(PRINTED), list(map(load, job.input.analyses))
    rows, notes = [], status_notes(records)
    for record, tests in zip(records, decided(job), strict=True):
        name = record["name"]
        row = {"dataset": name, "label": label(record), "status": record["status"]}
        row["paper"] = printed.get(name, {}).get("type")
        for convention in CONVENTION_NAMES:
            if "p_orgm" in record.get(convention, {}) and (
                test := reordered_null(tests, convention)
            ):
                row[convention] = type_of(test.pvalue, record[convention])
                row[f"p_reordered_{convention}"] = test.pvalue
                if abs(test.pvalue - ALPHA) < 2 * test.pvalue_error:
                    notes.append(f"{name}, {convention}: p is within two standard errors of 0.05.")
        if "corrected" in record and "corrected" not in row:
            why = (
                "Monte Carlo was skipped"
                if record["is_plain"]
                else "the rule is for plain ranks and edges"
            )
            notes.append(f"{name} has no type, because {why}.")
        rows.append(row)
    pvalues = {convention: f"p_reordered_{convention}" for convention in CONVENTION_NAMES}
    Table(
        caption="Types by rule, beside those that the paper assigns by eye. IV: H1 is not below "
        "that of re-ordered Erdős–Rényi graphs (one-sided p above 0.05). Otherwise I, II or III: "
        "the in-envelope H1 is below, inside or above the ORGM's 95% interval.",
        rows=rows,
        fields=["dataset", "paper", *CONVENTION_NAMES, *pvalues.values(), "status"],
        columns=[
            Column("Data set", shown("label"), width=0.2),
            *(Column(key.title(), shown(key)) for key in ("paper", *CONVENTION_NAMES)),
            *(Column(f"p, {name}", shown(key, "{:.3g}")) for name, key in pvalues.items()),
        ],
        notes=notes,
        rows_per_page=35,
    ).write(job.output)


if __name__ == "__main__":
    run(main)
