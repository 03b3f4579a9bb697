"""Join a table of vertices to a graph: find its id column, and make the others attributes."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import (
    Graph,
    IntArray,
    Origin,
    take_vertices,
    value_array,
    with_facts,
    with_notes,
)
from seqloc.errors import SeqlocError, a_few, counted
from seqloc.intake.attributes import find_name
from seqloc.intake.building import as_integer
from seqloc.intake.column_names import INDEX, ROW_NUMBERS
from seqloc.intake.frames import as_pandas
from seqloc.intake.id_column import NODE_ID, Match, id_column
from seqloc.intake.naming import (
    UNKNOWN,
    Names,
    name_nothing,
    plain_spelling,
    spellings,
)
from seqloc.intake.options import DROP_UNPLACED, ReadOptions
from seqloc.intake.sort_keys import column_values
from seqloc.intake.two_modes import UNKNOWN_KIND, minding_shared_ids
from seqloc.intake.values import distinct_values

_SHIFTED = (
    "The ids seem to count from 0 in one of the graph and the node table, and from 1 in the "
    "other. If so, every vertex got the wrong row: renumber one of them."
)


class NodeTable(NamedTuple):
    columns: dict[str, NDArray[Any]]
    notes: tuple[str, ...] = ()
    sheet: str | None = None


def node_table(headings: list[str], columns: list[NDArray[Any]], *notes: str) -> NodeTable:
    """Give each column a name of its own."""
    named: dict[str, NDArray[Any]] = {}
    for number, (heading, column) in enumerate(zip(headings, columns, strict=True), start=1):
        name = heading or str(number)
        while name in named:
            name += f" (#{number})"
        named[name] = column
    return NodeTable(named, notes)


def as_node_table(nodes: Any) -> NodeTable:
    """A DataFrame's index and its named levels are its last columns: they may hold the ids."""
    if isinstance(nodes, NodeTable):
        return nodes
    if not hasattr(nodes := as_pandas(nodes), "iloc"):
        raise SeqlocError(f"'nodes' must be a DataFrame or a path, not a {type(nodes).__name__}.")
    frame = nodes if hasattr(nodes, "columns") else nodes.to_frame()
    index = frame.index.to_flat_index()
    headings, name = list(map(str, frame.columns)), INDEX if index.name is None else str(index.name)
    columns = [column for _, column in frame.items()]
    for k, level in enumerate(frame.index.names if frame.index.nlevels > 1 else []):
        if level is not None and str(level) not in headings:
            headings.append(str(level))
            columns.append(frame.index.get_level_values(k))
    return node_table(
        [*headings, f"{name} (index)" if name in headings else name],
        list(map(column_values, [*columns, index])),
    )


def join(graph: Graph, table: NodeTable, options: ReadOptions) -> tuple[Graph, IntArray]:
    """The graph with the table's columns, and each vertex's row or UNKNOWN.

    Rows that name no vertex of the graph become its last vertices.
    """
    asked = (find_name(wanted, table.columns) for wanted in options.attributes)
    used = [name for name in asked if name is not None]
    if twice := [name for name in used if any(h.startswith(f"{name} (#") for h in table.columns)]:
        raise SeqlocError(f"The node table has two columns {twice[0]!r}. Rename one.")
    with minding_shared_ids(graph):
        match = id_column(graph, table.columns, options.node_id, used)
    attribute = match.names.attribute
    to = "the ids" if attribute is None else f"the attribute {attribute!r}"
    note = f"Matched the node table's column {match.column!r} to {to}."
    graph = with_notes(graph, *table.notes, note)
    graph = with_facts(graph, node_sheet=table.sheet, id_column=match.column)
    graph, vertex_of = _with_other_rows(graph, table.columns[match.column], match)

    rows = np.flatnonzero(vertex_of != UNKNOWN)
    row_of = np.full(graph.n, UNKNOWN)
    listed, first = np.unique(vertex_of[rows], return_index=True)
    row_of[listed] = rows[first]
    repeats = rows[row_of[vertex_of[rows]] != rows]
    firsts = row_of[vertex_of[repeats]]

    columns, ignored = {}, []
    for name, cells in table.columns.items():
        columns[name] = cells[row_of]  # a vertex without a row borrows the last until it is dropped
        differ = _differ(cells[firsts], cells[repeats])
        if name in (match.column, *ROW_NUMBERS) or not differ.any():
            continue
        torn = np.unique(vertex_of[repeats[differ]])
        if used and name not in used:
            ignored.append(name)
            del columns[name]
        elif options.drop_unplaced and used:
            columns[name] = _blanked(columns[name], torn)
            note = f"Took no value of {name!r} where a vertex has several: "
            graph = with_notes(graph, f"{note}{a_few(graph.labels[torn], 3)}.")
        else:
            pair = spellings(cells[[firsts[differ][0], repeats[differ][0]]])
            vertex = a_few(graph.labels[vertex_of[repeats[differ][:1]]])
            raise SeqlocError(
                f"The node table repeats {vertex} with different values of {name!r}: "
                f"{a_few(pair)}. Keep one row for each vertex, drop such vertices with "
                f"{DROP_UNPLACED} and 'order_attribute', or name another column of ids than "
                f"{match.column!r} with {NODE_ID}."
            )
    if ignored:
        note = f"Ignored the columns {a_few(ignored)}, in which a vertex's rows disagree."
        graph = with_notes(graph, note)
    return replace(graph, attributes={**graph.attributes, **columns}), row_of


def _with_other_rows(graph: Graph, ids: NDArray[Any], match: Match) -> tuple[Graph, IntArray]:
    """The graph with a vertex for each further id, and each row's vertex."""
    vertex_of = match.vertices.copy()
    is_no_vertex = name_nothing(ids, vertex_of == UNKNOWN)
    if skipped := int(is_no_vertex.sum()):
        note = f"Skipped {counted(skipped, 'row')} of the node table without an id."
        graph = with_notes(graph, note)
    if not len(rest := np.flatnonzero((vertex_of == UNKNOWN) & ~is_no_vertex)):
        return graph, vertex_of
    if graph.facts.dropped_vertices:  # they must not return as isolated ones
        note = (
            f"Skipped {counted(len(rest), 'row')} of the node table that the graph lacks, since "
            "it had lost vertices before."
        )
        return with_notes(graph, note), vertex_of
    added, codes = distinct_values(_new_labels(graph, ids[rest], match.names).tolist())
    vertex_of[rest] = graph.n + codes
    if _seem_shifted(graph, added, vertex_of):
        graph = with_notes(graph, _SHIFTED)
    return _with_isolated(graph, added), vertex_of


def _differ(cells: NDArray[Any], others: NDArray[Any]) -> NDArray[np.bool_]:
    pairs = zip(spellings(cells), spellings(others), strict=True)
    return np.array([a != b and plain_spelling(a) != plain_spelling(b) for a, b in pairs], bool)


def _blanked(values: NDArray[Any], places: IntArray) -> NDArray[Any]:
    values = values.astype(values.dtype if values.dtype.kind in "fmM" else object)
    values[places] = None
    return values


def in_default_order(graph: Graph, row_of: IntArray, added: int) -> tuple[Graph, NDArray[np.bool_]]:
    """The graph's own order where it has one with a place for every vertex, else the rows'.

    Also says which vertices have no row.
    """
    origin = graph.order_origin
    by_number = (
        origin in (Origin.INTEGER_IDS, Origin.VERTEX_NUMBERS) and graph.labels.dtype.kind in "iu"
    )
    if added and by_number:
        sequence = np.argsort(graph.labels)
    elif added or origin in (Origin.FIRST_APPEARANCE, Origin.NODE_INSERTION):
        origin, sequence = Origin.TABLE_ROWS, np.argsort(row_of, kind="stable")
    else:
        return graph, row_of == UNKNOWN
    graph = replace(take_vertices(graph, sequence), order_origin=origin)
    return graph, row_of[sequence] == UNKNOWN


def _seem_shifted(graph: Graph, added: list[Any], vertex_of: IntArray) -> bool:
    """Ids from 0 on one side and from 1 on the other match nearly everywhere, and all wrongly."""
    if graph.labels.dtype.kind != "i":
        return False
    low, high = graph.labels.argmin(), graph.labels.argmax()
    edges_from_0 = (
        graph.labels[low] == 0 and low not in vertex_of and graph.labels[high] + 1 in added
    )
    table_from_0 = 0 in added and high not in vertex_of
    return bool(edges_from_0 or table_from_0)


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
    are_integers = all(type(label) is int and abs(label) < 2**63 for label in added)
    if are_integers and graph.labels.dtype.kind == "i":
        labels = np.append(graph.labels, added)
    else:
        labels = value_array([*graph.labels.tolist(), *added])
        if are_integers and all(type(label) is int and abs(label) < 2**63 for label in labels):
            labels = labels.astype(np.int64)
    attributes = {
        name: value_array([*values, *[None] * len(added)])
        for name, values in graph.attributes.items()
    }
    kind_of = graph.kind_of
    if kind_of is not None:
        kind_of = np.append(kind_of, [UNKNOWN_KIND] * len(added))
    return replace(
        graph, n=len(labels), labels=labels, attributes=attributes, kind_of=kind_of, sort_key=None
    )
