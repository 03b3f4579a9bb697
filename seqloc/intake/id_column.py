"""Which column of a node table holds the vertices' ids."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import Graph, IntArray
from seqloc.errors import SeqlocError, a_few
from seqloc.intake.attributes import find_name
from seqloc.intake.column_names import ROW_NUMBERS, heads_ids, heads_values
from seqloc.intake.naming import (
    UNKNOWN,
    Names,
    count_named,
    names_of,
    plain_spelling,
    spellings,
)
from seqloc.intake.values import NUMBER

Columns = dict[str, NDArray[Any]]
NODE_ID = "the option 'node_id' (--node-id)"
_SAMPLE = 2000


class Match(NamedTuple):
    column: str
    names: Names
    vertices: IntArray  # for each row
    named: int  # how many different ones

    @property
    def repeats(self) -> bool:
        return self.named < int((self.vertices != UNKNOWN).sum())


def id_column(graph: Graph, columns: Columns, node_id: str | int | None, used: list[str]) -> Match:
    """The column `node_id`, or else the one that names the vertices. `used` are attributes."""
    headings = list(columns) if node_id is None else [_named_column(columns, node_id)]
    matches = [
        max((_matched(columns, column, names) for names in among), key=lambda match: match.named)
        for column, among in _promising(columns, headings, names_of(graph)).items()
    ]
    if node_id is None and max((match.named for match in matches), default=0) < 2:
        raise _no_ids(graph, columns)
    if not any(match.named for match in matches):
        raise SeqlocError(
            f"The graph's vertices, such as {a_few(graph.labels[:3])}, are not in the node "
            f"table's column {a_few(headings)}. Check that the table belongs to this graph and "
            f"spells them alike, and check {NODE_ID}."
        )
    return _beyond_doubt(graph, columns, matches, used) if node_id is None else matches[0]


def _no_ids(graph: Graph, columns: Columns) -> SeqlocError:
    return SeqlocError(
        f"The node table has no column of ids: the graph's vertices, such as "
        f"{a_few(graph.labels[:3])}, are not in the node table's columns {a_few(columns, 12)}. "
        "If its rows are the vertices in sequence, add a column that numbers them as the edges "
        f"do. If it has one, check that it spells them alike, or name it with {NODE_ID}."
    )


def _promising(columns: Columns, headings: list[str], every: list[Names]) -> dict[str, list[Names]]:
    """Spare matching the columns of a long table in which a sample names far fewer vertices."""
    length = len(columns[headings[0]])
    if length <= _SAMPLE:
        return dict.fromkeys(headings, every)
    rows = np.random.default_rng(0).choice(length, _SAMPLE, replace=False)
    named = {
        (column, names): count_named(names.vertices(columns[column][rows]))
        for column in headings
        for names in every
    }
    least = max(named.values()) // 4
    found = {column: [n for n in every if named[column, n] >= least] for column in headings}
    return {c: among or every[:1] for c, among in found.items() if among or heads_ids(c)}


def _matched(columns: Columns, column: str, names: Names) -> Match:
    vertices = names.vertices(columns[column])
    return Match(column, names, vertices, count_named(vertices))


def _named_column(columns: Columns, wanted: str | int) -> str:
    headings = list(columns)
    if (name := find_name(wanted, headings)) is not None:
        return name
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(headings):
        return headings[int(wanted) - 1]
    raise SeqlocError(
        f"The node table has no column {wanted!r}. Set {NODE_ID} to one of "
        f"{a_few(headings, 12)}, or to a number from 1."
    )


def _agreed(matches: list[Match]) -> Match | None:
    """The fullest, completed by the others, if no row names two different vertices."""
    if not matches:
        return None
    best = max(matches, key=lambda match: (match.named, heads_ids(match.column)))
    vertices = best.vertices
    for other in (match.vertices for match in matches):
        both = (other != UNKNOWN) & (best.vertices != UNKNOWN)
        if not both.any() or (other != best.vertices)[both].any():
            return None
        vertices = np.where((vertices == UNKNOWN) & ~np.isin(other, vertices), other, vertices)
    return best._replace(vertices=vertices)


def _beyond_doubt(graph: Graph, columns: Columns, matches: list[Match], used: list[str]) -> Match:
    """Names match by design, but ranks, ages and row numbers match integer ids by accident."""
    most = max(match.named for match in matches)
    rivals = [
        match
        for match in matches
        if match.named >= most * (0.8 if match.repeats and not heads_ids(match.column) else 0.5)
    ]

    def holds_names(match: Match) -> bool:
        cells = columns[match.column][np.flatnonzero(match.vertices != UNKNOWN)[:100]]
        return not all(NUMBER.fullmatch(plain_spelling(text)) for text in spellings(cells))

    def holds_values(match: Match) -> bool:
        return heads_values(match.column) or (match.column in used and not heads_ids(match.column))

    def beats(match: Match, other: Match) -> bool:
        if heads_ids(other.column):  # such as 'parent_id'
            is_fuller = match.named > other.named and other.repeats and not match.repeats
            return is_fuller and heads_ids(match.column)
        if heads_ids(match.column):
            return other.repeats or other.column in ROW_NUMBERS
        if other.column not in ROW_NUMBERS or match.named < other.named:
            return False
        # The row numbers in another sequence could be ranks.
        return not np.array_equal(np.sort(match.vertices), np.sort(other.vertices))

    headed = [match for match in rivals if match.column not in ROW_NUMBERS]
    left = [m for m in rivals if holds_names(m)] or [m for m in rivals if not holds_values(m)]
    left = [m for m in left if not any(beats(other, m) for other in left if other is not m)]
    if found := _agreed(left) or (len(headed) > 1 and _agreed(headed)):
        return found
    if not left and most < graph.n / 2:
        raise _no_ids(graph, columns)
    raise SeqlocError(
        "Cannot tell which column of the node table holds the vertices' ids: they match "
        f"{a_few(match.column for match in rivals)}. Name it with {NODE_ID}."
    )
