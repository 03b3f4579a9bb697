"""How often the verdict finds an effect of distance, in each family."""

from collections import Counter, defaultdict

from scipy.stats import binomtest

from calibration.verdict_chunk import study
from seqloc.analysis.decision import Conclusion
from support.job import Job, Record, load, run
from support.tables import Column, Table, shown

HIGHEST_LEVEL, LOWEST_POWER = 0.07, 0.8
SHORTER, LONGER, NO_VERDICT = Conclusion.SHORTER, Conclusion.LONGER, Conclusion.NO_VERDICT


def rate(verdicts: list[tuple[str, str | None]], has_decay: bool) -> Record:
    """With decay only 'shorter' is a success; without it, any finding is a false verdict."""
    conclusions, graphs = Counter(conclusion for conclusion, _ in verdicts), len(verdicts)
    leads = Counter(lead for _, lead in verdicts if lead)
    found = (
        conclusions[SHORTER]
        if has_decay
        else graphs - conclusions[NO_VERDICT] - conclusions[Conclusion.NO_EVIDENCE]
    )
    low, high = map(float, binomtest(found, graphs).proportion_ci())
    share = found / graphs
    return {
        "graphs": graphs,
        "lead": ", ".join(lead for lead, _ in leads.most_common()),
        "shorter": conclusions[SHORTER] / graphs,
        "longer": conclusions[LONGER] / graphs,
        "no_verdict": conclusions[NO_VERDICT] / graphs,
        "rate": share,
        "low": low,
        "high": high,
        "within_bounds": share >= LOWEST_POWER if has_decay else share <= HIGHEST_LEVEL,
    }


def main(job: Job) -> None:
    settings, verdicts = job.params.settings, defaultdict(list)
    for path in job.input.chunks:
        for name, variant, conclusion, lead in load(path):
            verdicts[name, variant].append((conclusion, lead))
    families = study()
    rows = [
        {"family": name, "variant": variant} | rate(found, bool(families[name, variant].decay))
        for (name, variant), found in verdicts.items()
    ]
    missed = [f"{row['family']}, {row['variant']}" for row in rows if not row["within_bounds"]]
    notes = [
        f"{len(rows) - len(missed)} of {len(rows)} rates are at most {HIGHEST_LEVEL:.0%}, or with "
        f"decay at least {LOWEST_POWER:.0%}."
    ]
    if missed:
        notes.append(f"Outside: {'; '.join(missed)}.")
    Table(
        caption="The share of graphs that the verdict calls shorter, longer, structure or groups "
        "where distance plays "
        f"no part ({settings['resamples']} resamples), and shorter where edges decay with it "
        f"({settings['power_resamples']} resamples). Intervals are Clopper and Pearson's.",
        rows=rows,
        fields=list(rows[0]),
        columns=[
            Column("Family", shown("family"), width=0.22),
            Column("Variant", shown("variant"), width=0.13),
            Column("Led by", shown("lead"), width=0.15),
            Column("Graphs", shown("graphs")),
            Column("Effect found", shown("rate", "{:.1%}")),
            Column("95% interval", lambda row: f"{row['low']:.1%} to {row['high']:.1%}"),
            Column("No verdict", shown("no_verdict", "{:.1%}")),
        ],
        notes=notes,
        rows_per_page=40,
    ).write(job.output)


if __name__ == "__main__":
    run(main)
