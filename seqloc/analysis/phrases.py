"""The parts that verdicts are made of: numbers, the evidence, and what is said of the data."""

from seqloc.analysis.decision import Results
from seqloc.analysis.situation import Description
from seqloc.core.inference.results import DistanceResult, MonteCarloResult, Result, format_pvalue
from seqloc.core.inference.table import TESTS

_FEW_ISOLATED = 0.05  # of the vertices


def told_apart(first: float, *others: float) -> list[str]:
    """All to three digits, or to four or five if that tells the first from the rest.

    >>> told_apart(12.04, 31234.5), told_apart(0.12341, 0.12339), told_apart(2, 2)
    (['12', '31,200'], ['0.12341', '0.12339'], ['2', '2'])
    """
    tries = [[rounded(value, digits) for value in (first, *others)] for digits in (3, 4, 5)]
    return next((texts for texts in tries if texts[0] not in texts[1:]), tries[0])


def rounded(value: float, digits: int = 3) -> str:
    return f"{float(f'{value:.{digits}g}'):,.12g}"


def amount(number: str, unit: str) -> str:
    """The unit is singular after 1, if it is one of seqloc's own plural words."""
    word, space, rest = unit.partition(" ")
    if number == "1" and word in ("places", "units", "years", "days", "hours", "minutes"):
        word = word.removesuffix("s")
    return f"{number} {word}{space}{rest}"


def listed(items: list[str]) -> str:
    """Such as 'a, b and c'."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def named(part: object) -> str:
    return repr(part) if isinstance(part, str) and not part.isdecimal() else str(part)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def p_equals(pvalue: float) -> str:
    text = format_pvalue(pvalue)
    return f"p {text}" if text[0] == "<" else f"p = {text}"


def percent(share: float) -> str:
    """Never rounded to none or to all."""
    texts = (f"{share:.{digits}%}" for digits in range(9))
    return next(text for text in texts if share in (0, 1) or 0 < float(text[:-1]) < 100)


def span(data: Description, distance: str) -> str:
    """Such as 'Edges span 12 days on average'."""
    subject = "Weighted edges" if data.is_weighted else "Edges"
    where = " round the circle" if data.is_circular else ""
    return f"{subject} span {amount(distance, data.unit)}{where} on average"


def kept_by(key: str, data: Description) -> str:
    """What a test's null allows for, such as 'the degrees and groups'."""
    groups = ["groups"] if data.is_within_groups else []
    controls = map(repr, data.controls if TESTS[key].needs_fit else ())
    return f"the {listed([*TESTS[key].keeps, *groups, *controls])}"


def null_of(key: str, data: Description) -> str:
    null = TESTS[key].null
    return f"{null}, keeping the totals between groups" if data.is_within_groups else null


def distances(key: str, result: Result, data: Description) -> list[str]:
    """The mean distance beside that of the null which the p value comes from, if it has one."""
    if not isinstance(result, DistanceResult) or result.null_range is None:
        return []
    assert result.mean_distance is not None
    assert result.null_distance is not None
    seen, expected, low, high = told_apart(
        result.mean_distance, result.null_distance, *result.null_range
    )
    return [
        f"{span(data, seen)}, against {expected} (95% range {low} to {high}) "
        f"in {null_of(key, data)}."
    ]


def citation(key: str, result: Result) -> str:
    cited = f"{TESTS[key].cited_as}, {p_equals(result.pvalue)}"
    if isinstance(result, MonteCarloResult) and result.pvalue <= result.least_pvalue:
        cited += f", the least that {result.n_resamples:,} resamples can give"
    return cited


def withheld(results: Results) -> list[str]:
    """A sentence for each reason for which a test gives no verdict."""
    tests: dict[str, dict[str, None]] = {}
    for key, result in results.items():
        if (
            isinstance(result, DistanceResult)
            and result.withheld
            and TESTS[key].holds_level
            and not TESTS[key].needs_fit
        ):
            tests.setdefault(result.withheld, {})[f"the {TESTS[key].cited_as}"] = None
    return [
        f"The verdict of {listed([*names])} is withheld: {why}." for why, names in tests.items()
    ]


def end_names(data: Description) -> tuple[str, str]:
    source, target = data.ends
    if source and target:
        return repr(source), repr(target)
    return "the source", "the target"


def on_direction(data: Description) -> list[str]:
    if data.backward_share is None:
        return []
    share, (source, target) = percent(data.backward_share), end_names(data)
    return [f"Going from {source} to {target}, {share} of the edges point backward."]


def on_isolated(data: Description) -> list[str]:
    if data.isolated < max(1, _FEW_ISOLATED * data.n) or not data.is_in_ranks:
        return []
    verbs = ("has", "it counts") if data.isolated == 1 else ("have", "they count")
    return [
        f"{data.isolated:,} of the {data.n:,} vertices {verbs[0]} no edge, yet {verbs[1]} in the "
        "ranks."
    ]


def on_dropped_edges(data: Description) -> list[str]:
    if not (dropped := data.dropped_edges):
        return []
    total = dropped + data.m
    return [
        f"Of the {total:,} edges in the data, {dropped:,} ({percent(dropped / total)}) "
        f"{'was' if dropped == 1 else 'were'} dropped with the vertices that were left out."
    ]
