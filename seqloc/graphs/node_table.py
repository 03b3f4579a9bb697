"""Join a table of vertices to a graph: find its id column, and make the others attributes."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.errors import SeqlocError, a_few, counted
from seqloc.graphs.attributes import find_name
from seqloc.graphs.building import as_integer
from seqloc.graphs.graph import (
    FIRST_APPEARANCE,
    INTEGER_IDS,
    NODE_INSERTION,
    VERTEX_NUMBERS,
    Graph,
    IntArray,
    take_vertices,
    value_array,
    with_notes,
)
from seqloc.graphs.naming import (
    UNKNOWN,
    Names,
    count_named,
    heads_ids,
    heads_values,
    names_of,
    plain_spelling,
    spellings,
)
from seqloc.graphs.sort_keys import column_values, distinct_values
from seqloc.graphs.values import NUMBER, are_gaps

TABLE_ROWS = "the rows of the node table"
INDEX = "index"  # the name of a DataFrame's index, or of a first column, that has none
_NODE_ID = "the option 'node_id' (--node-id)"
_TOTAL = re.compile(r"(?i)((grand )?totals?|sum|mean|average):?")
_RIVAL_SHARE = 0.8  # of the vertices that the best column names


class NodeTable(NamedTuple):
    columns: dict[str, NDArray[Any]]
    notes: tuple[str, ...] = ()


class _Match(NamedTuple):
    column: str
    names: Names
    vertices: IntArray  # for each row
    named: int


def node_table(headings: list[str], columns: list[NDArray[Any]], *notes: str) -> NodeTable:
    """Give each column a name of its own."""
    named: dict[str, NDArray[Any]] = {}
    for number, (heading, column) in enumerate(zip(headings, columns, strict=True), start=1):
        name = heading or str(number)
        while name in named:
            name += f" ({number})"
        named[name] = column
    return NodeTable(named, notes)


def as_node_table(nodes: Any) -> NodeTable:
    """A DataFrame's index is its last column, since it may hold the ids."""
    if isinstance(nodes, NodeTable):
        return nodes
    if not hasattr(nodes, "iloc"):
        raise SeqlocError(
            f"'nodes' must be a pandas DataFrame, not a {type(nodes).__name__}. "
            "To read a file, use seqloc.read_graph(edges, nodes=path)."
        )
    frame = nodes if hasattr(nodes, "columns") else nodes.to_frame()
    index = frame.index.to_flat_index()
    return node_table(
        [*map(str, frame.columns), INDEX if index.name is None else str(index.name)],
        [*(column_values(column) for _, column in frame.items()), column_values(index)],
    )


def join(
    graph: Graph, table: NodeTable, node_id: str | int | None, used: Collection[str], *, grow: bool
) -> tuple[Graph, IntArray]:
    """The graph with the table's columns, and each vertex's row or UNKNOWN.

    `used` are the attributes that were asked for. With `grow`, other rows become new vertices.
    """
    used = [name for wanted in used if (name := find_name(wanted, table.columns)) is not None]
    match = _id_column(graph, table, node_id, used)
    ids = table.columns[match.column]
    vertex_of = match.vertices.copy()
    by = f" to the attribute {match.names.attribute!r}" * (match.names.attribute is not None)
    notes = [
        *table.notes,
        f"Matched the node table's column {match.column!r}{by or ' to the ids'}.",
    ]

    rest = np.flatnonzero(vertex_of == UNKNOWN)
    is_no_vertex = are_gaps(ids[rest])
    if len(rest) and rest[-1] == len(ids) - 1 and _TOTAL.fullmatch(str(ids[-1])):
        is_no_vertex[-1] = True
    if skipped := int(is_no_vertex.sum()):
        notes.append(f"Skipped {counted(skipped, 'row')} of the node table without an id.")
    rest = rest[~is_no_vertex]
    if len(rest) and grow:
        added, codes = distinct_values(_new_labels(graph, ids[rest], match.names))
        vertex_of[rest] = graph.n + codes
        graph = _with_isolated(graph, added)
        vertices = counted(len(added), "isolated vertex", "isolated vertices")
        notes.append(f"Added {vertices} from the node table: {a_few(added, 3)}.")
    elif len(rest):
        notes.append(
            f"Skipped {counted(len(rest), 'row')} of the node table that the graph lacks, since "
            "it had lost vertices before."
        )

    rows = np.flatnonzero(vertex_of != UNKNOWN)
    row_of = np.full(graph.n, UNKNOWN)
    listed, first = np.unique(vertex_of[rows], return_index=True)
    row_of[listed] = rows[first]
    repeats = rows[row_of[vertex_of[rows]] != rows]
    torn = _torn_columns(table, match.column, repeats, row_of[vertex_of[repeats]], used)
    if torn:
        notes.append(f"Ignored the columns {a_few(torn)}, in which a vertex's rows disagree.")
    # A vertex without a row borrows the last one until it is dropped.
    columns = {name: cells[row_of] for name, cells in table.columns.items() if name not in torn}
    graph = replace(graph, attributes={**graph.attributes, **columns})
    return with_notes(graph, *notes), row_of


def in_default_order(graph: Graph, row_of: IntArray, added: int) -> tuple[Graph, NDArray[np.bool_]]:
    """The graph's own order where it has one with a place for every vertex, else the rows'.

    Also says which vertices have no row.
    """
    origin, sequence = graph.order_origin, np.arange(graph.n)
    by_number = origin in (INTEGER_IDS, VERTEX_NUMBERS) and graph.labels.dtype.kind in "iu"
    if added and by_number:
        sequence = np.argsort(graph.labels)
    elif added or origin in (FIRST_APPEARANCE, NODE_INSERTION):
        origin, sequence = TABLE_ROWS, np.argsort(row_of, kind="stable")
    graph = replace(take_vertices(graph, sequence), order_origin=origin)
    return graph, row_of[sequence] == UNKNOWN


def _new_labels(graph: Graph, ids: NDArray[Any], names: Names) -> NDArray[Any]:
    """Labels of the kind that the graph has."""
    if names.attribute is None:
        has_integers = graph.labels.dtype.kind in "iu" or isinstance(graph.labels[0], int)
        integers = [as_integer(label) for label in ids.tolist()] if has_integers else [None]
        if None not in integers and set(integers).isdisjoint(graph.labels.tolist()):
            return value_array(integers)
        if ids.dtype.kind == "O" and not isinstance(graph.labels[0], str) and not has_integers:
            return ids
    return value_array(spellings(ids))


def _with_isolated(graph: Graph, added: list[Any]) -> Graph:
    labels = value_array([*graph.labels.tolist(), *added])
    if all(type(label) is int and abs(label) < 2**63 for label in labels):
        labels = labels.astype(np.int64)
    attributes = {
        name: value_array([*values, *[None] * len(added)])
        for name, values in graph.attributes.items()
    }
    return replace(graph, n=len(labels), labels=labels, attributes=attributes, sort_key=None)


def _torn_columns(
    table: NodeTable, id_column: str, repeats: IntArray, firsts: IntArray, used: list[str]
) -> list[str]:
    """The columns in which repeated rows disagree. None that is used may."""
    torn = []
    for name, cells in table.columns.items():
        pairs = zip(repeats, spellings(cells[firsts]), spellings(cells[repeats]), strict=True)
        differing = (p for p in pairs if p[1] != p[2] and len({*map(plain_spelling, p[1:])}) > 1)
        if name in (id_column, INDEX) or not (clash := next(differing, None)):
            continue
        if name in used or not used:
            raise SeqlocError(
                f"The node table repeats {a_few([table.columns[id_column][clash[0]]])} with "
                f"different values of {name!r}: {a_few(clash[1:])}. Keep one row for each vertex, "
                f"or name another column of ids than {id_column!r} with {_NODE_ID}."
            )
        torn.append(name)
    return torn


def _id_column(
    graph: Graph, table: NodeTable, node_id: str | int | None, used: list[str]
) -> _Match:
    headings = list(table.columns) if node_id is None else [_named_column(table, node_id)]
    all_names = names_of(graph)

    def matched(column: str, among: list[Names], thorough: bool) -> _Match:
        texts = spellings(table.columns[column])
        found = [(names, names.vertices(texts, thorough=thorough)) for names in among]
        matches = [_Match(column, names, rows, count_named(rows)) for names, rows in found]
        return max(matches, key=lambda match: match.named)

    matches = [matched(column, all_names, node_id is not None) for column in headings]
    if not any(match.named for match in matches):
        raise SeqlocError(
            f"The graph's vertices, such as {a_few(graph.labels[:3])}, are not in the node "
            f"table's {'columns' if node_id is None else 'column'} {a_few(headings, 12)}. Check "
            f"that the table belongs to this graph, spells them alike, and {_NODE_ID}."
        )
    if node_id is not None:
        return matches[0]
    best = _beyond_doubt(table, matches, used)
    is_complete = best.named == graph.n or UNKNOWN not in best.vertices
    return best if is_complete else matched(best.column, [best.names], True)


def _named_column(table: NodeTable, wanted: str | int) -> str:
    headings = list(table.columns)
    if (name := find_name(wanted, headings)) is not None:
        return name
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(headings):
        return headings[int(wanted) - 1]
    raise SeqlocError(
        f"The node table has no column {wanted!r}. Set {_NODE_ID} to one of "
        f"{a_few(headings, 12)}, or to a number from 1."
    )


def _beyond_doubt(table: NodeTable, matches: list[_Match], used: list[str]) -> _Match:
    """Names match by design, but ranks, ages and row numbers match integer ids by accident."""
    most = max(match.named for match in matches)
    rivals = [
        match
        for match in matches
        if match.named >= most * (0.5 if heads_ids(match.column) else _RIVAL_SHARE)
    ]

    def holds_names(match: _Match) -> bool:
        cells = table.columns[match.column][match.vertices != UNKNOWN][:100]
        return not all(NUMBER.fullmatch(plain_spelling(text)) for text in spellings(cells))

    def holds_values(match: _Match) -> bool:
        return heads_values(match.column) or (match.column in used and not heads_ids(match.column))

    def repeats(match: _Match) -> bool:
        return match.named < int((match.vertices != UNKNOWN).sum())

    left = [m for m in rivals if holds_names(m)] or [m for m in rivals if not holds_values(m)]
    if any(heads_ids(match.column) for match in left):
        left = [m for m in left if heads_ids(m.column) or not (m.column == INDEX or repeats(m))]
    if left:
        best = max(left, key=lambda match: (match.named, heads_ids(match.column)))
        if all(((m.vertices == best.vertices) | (m.vertices == UNKNOWN)).all() for m in left):
            return best
    raise SeqlocError(
        "Cannot tell which column of the node table holds the vertices' ids: they match "
        f"{a_few(match.column for match in rivals)}. Name it with {_NODE_ID}."
    )
