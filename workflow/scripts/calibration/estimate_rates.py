"""How often each trial of the regression comes out so."""

from collections import defaultdict

from scipy.stats import binomtest

from calibration.estimate_trials import study
from support.job import Job, load, run
from support.tables import Column, Table, shown


def main(job: Job) -> None:
    outcomes, trials, rows = defaultdict(list), study(), []
    for path in job.input.chunks:
        for question, family, outcome in load(path):
            outcomes[question, family].append(outcome)
    for (question, family), found in outcomes.items():
        rate, (least, most) = sum(found) / len(found), trials[question, family].bounds
        low, high = map(float, binomtest(round(sum(found)), len(found)).proportion_ci())
        about = {"question": question, "family": family, "graphs": len(found)}
        rows.append(
            about | {"rate": rate, "low": low, "high": high, "within_bounds": least <= rate <= most}
        )
    missed = [f"{row['question']}, {row['family']}" for row in rows if not row["within_bounds"]]
    Table(
        caption="The regression on simulated graphs. Intervals should cover 92 to 98% of the time, "
        "and at most 7% of findings should be false. The rates' own intervals are Clopper and "
        "Pearson's.",
        rows=rows,
        fields=list(rows[0]),
        columns=[
            Column("Question", shown("question"), width=0.28),
            Column("Family", shown("family"), width=0.24),
            Column("Trials", shown("graphs")),
            Column("Rate", shown("rate", "{:.1%}")),
            Column("95% interval", lambda row: f"{row['low']:.1%} to {row['high']:.1%}"),
        ],
        notes=[f"Outside those bounds: {'; '.join(missed)}."] if missed else [],
    ).write(job.output)


if __name__ == "__main__":
    run(main)
