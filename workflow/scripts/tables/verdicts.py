"""A data set's answers to the three questions: in a few words each, and as a verdict to quote."""

from dataclasses import replace

from seqloc.analysis import phrases, verdict
from seqloc.analysis.deciding import Answer
from support.analyses import GIVEN, TESTED
from support.job import Record
from support.tables import Column, Table, shown

QUESTIONS = {
    "is_local": "Is the given order local?",
    "hidden_order": "What does ordering find?",
    "band_or_groups": "Band or groups?",
}
VERDICT_FIELDS = "conclusion", "lead", "observed_distance", "null_distance", "null_low", "null_high"
_MARKS = {
    "†": "Not after Holm's adjustment.",
    "‡": "The numbering is compatible with first appearance in an edge list, so its locality need "
    "say nothing about the system.",
}


def verdict_cells(row: Record, answers: dict[str, Answer]) -> Record:
    """`row` has each test's p value after Holm's adjustment."""
    given, tested, is_ordered = answers[GIVEN], answers[TESTED], row["ordering"] != "given"

    def briefs_of(given: Answer, tested: Answer) -> Record:
        found = given.brief, tested.brief if is_ordered else "", tested.shape_brief
        return dict(zip(QUESTIONS, found, strict=True))

    sentences = [given.verdict]
    if is_ordered:
        sentences.append(f"After ordering: {tested.verdict}")
    elif shape := tested.decision.shape:
        sentences.append(verdict.sentence([*shape], tested.plan.description, tested.results))
    briefs, after = briefs_of(given, tested), briefs_of(_holm(given, row), _holm(tested, row))
    if fragile := [question for question in QUESTIONS if briefs[question] != after[question]]:
        listed = " and ".join(f"“{briefs[question]}”" for question in fragile)
        sentences.append(f"Holm's adjustment for several data sets does not bear out {listed}.")
    for question in fragile:
        briefs[question] += " †"
    if row["first_appearance"]:
        briefs["is_local"] += " ‡"
    fields = (tested if is_ordered else given).fields()
    fields["null_low"], fields["null_high"] = fields.pop("null_range") or (None, None)
    return briefs | fields | {"verdict": " ".join(sentences), "span": _span(given)}


def _holm(answer: Answer, row: Record) -> Answer:
    results = {
        key: replace(result, pvalue=row.get(f"p_{key}_holm", result.pvalue))
        for key, result in answer.results.items()
    }
    return replace(answer, results=results)


def _span(given: Answer) -> str:
    fields = given.fields()
    if fields["null_distance"] is None:
        return ""
    seen, expected = phrases.told_apart(fields["observed_distance"], fields["null_distance"])
    return f"{phrases.amount(seen, given.plan.description.unit)}, against {expected}"


def verdicts_table(rows: list[Record], notes: list[str]) -> Table:
    said = "".join(row.get(question, "") for row in rows for question in QUESTIONS)
    return Table(
        caption="What the tests say at the 5% level. An empty cell was not tested. The CSV has "
        "each verdict in full, and names the leading null.",
        rows=rows,
        fields=["dataset", *QUESTIONS, "verdict", "status", *VERDICT_FIELDS],
        columns=[
            Column("Data set", shown("label"), width=0.12),
            Column(
                "Mean edge in the given order, against the leading null", shown("span"), width=0.2
            ),
            *(Column(text, shown(question), width=0.19) for question, text in QUESTIONS.items()),
        ],
        notes=[*(f"{mark} {text}" for mark, text in _MARKS.items() if mark in said), *notes],
        rows_per_page=20,
    )
