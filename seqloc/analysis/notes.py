"""What to tell the user about the data and the tests, beside the verdict."""

from collections.abc import Mapping

from seqloc.analysis.decision import Results
from seqloc.analysis.phrases import withheld
from seqloc.api.running import order_caveats
from seqloc.core.graphs.direction import Direction
from seqloc.core.graphs.positions import TIES_BROKEN
from seqloc.core.inference.case import Case
from seqloc.core.inference.results import MonteCarloResult
from seqloc.core.inference.table import TESTS
from seqloc.core.measures.measurement import ACROSS_GROUPS

_DIRECTION = {
    Direction.ASSUMED: "The list was read as directed, since far more rows point one way in the "
    "order than the other. --undirected decides otherwise.",
    Direction.NOT_SHOWN: "The list shows no direction, so it was read as undirected. "
    "--directed decides otherwise.",
    Direction.IN_DOUBT: "The list was read as undirected, since its rows just follow the ids. "
    "--directed decides otherwise.",
}


def on_the_case(case: Case) -> list[str]:
    """On the order and the direction. Those on reading are the graph's own."""
    measured = case.measured
    notes = [*measured.order.notes, *order_caveats(measured)]
    if case.direction in _DIRECTION and case.method is None:
        notes.append(_DIRECTION[case.direction])
    if case.bandwidth is not None and measured.positions.has_ties:
        notes.append(TIES_BROKEN)
    if measured.crosses_groups:
        notes.append(ACROSS_GROUPS)
    if measured.order.optimised and case.decay != "none":
        notes.append(
            "There is no estimate of decay: an order that was found from the graph makes any "
            "graph's edges short."
        )
    return notes


def on_left_out(reasons: Mapping[str, str]) -> list[str]:
    names: dict[str, list[str]] = {}
    for key, reason in reasons.items():
        names.setdefault(reason, []).append(TESTS[key].name)
    return [f"Left out, since {reason}: {'; '.join(tests)}." for reason, tests in names.items()]


def on_results(results: Results) -> list[str]:
    """The tests' own notes, each once."""
    notes: dict[str, str] = {}
    for key, result in results.items():
        if isinstance(result, MonteCarloResult) and result.withheld:
            continue  # its one reason says enough
        for note in result.notes:
            notes.setdefault(note, f"{TESTS[key].name}: {note}")
    return [*notes.values(), *withheld(results)]
