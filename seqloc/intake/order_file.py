"""Order files: a list of the vertices, or a table of each vertex and a value to sort by."""

from collections.abc import Callable
from typing import Any

import numpy as np

from seqloc.core.graphs.graph import Graph
from seqloc.core.graphs.order import Order
from seqloc.errors import SeqlocError, a_few
from seqloc.intake.column_names import ID_WORDS, KEY_WORDS, heads_ids, simplified
from seqloc.intake.contents import VERTICES, content
from seqloc.intake.formats.heading import TOP_ROWS
from seqloc.intake.formats.table import column
from seqloc.intake.naming import UNKNOWN, names_of
from seqloc.intake.node_file import vertex_rows, vertex_test
from seqloc.intake.options import ReadOptions
from seqloc.intake.order_conversion import listed_order
from seqloc.intake.sort_keys import CHOOSE_A_COLUMN
from seqloc.intake.two_modes import kind_names
from seqloc.intake.values import decimal_comma, point_notes, read_numbers
from seqloc.writing import csv_text, unguard_formula

_KIND, _METHOD = "kind", "computed_by"
_SAMPLE_ROWS = 100_000
Columns = list[list[str]]


def order_text(order: Order, graph: Graph | None = None) -> str:
    """The file that `parse_order` reads back.

    It records ties, an order that was optimised, and each vertex's kind in a two-mode `graph`.
    """
    places = np.arange(len(order))
    if order.sort_key is not None:
        ranks = order.sort_key.ranks[order.vertex_at]
        places = np.searchsorted(ranks, ranks)
    columns = {"vertex": list(map(str, order)), "position": (places + 1).tolist()}
    if graph is not None and graph.kind_of is not None:
        names = np.array([*kind_names(graph), ""])  # the last is for a kind that is unknown
        kind_of = dict(zip(graph.labels.tolist(), names[graph.kind_of].tolist(), strict=True))
        columns[_KIND] = [kind_of[label] for label in order]
    if order.optimised:
        columns[_METHOD] = [order.origin] * len(order)
    return csv_text([list(columns), *zip(*columns.values(), strict=True)])


def parse_order(data: bytes, name: str, graphs: list[Graph], options: ReadOptions) -> Order:
    """The order of the first of `graphs` that it fits: a graph, then perhaps a part of it."""
    is_vertex = vertex_test([names for graph in graphs for names in names_of(graph)])
    found = content(data, name, VERTICES)[0]
    table, (header, body, _, _) = vertex_rows(found, is_vertex, (), options.encoding)
    table.require_values()
    if not header:  # what stands above the first vertex is a title
        top = (k for k, row in enumerate(body[:TOP_ROWS]) if any(map(is_vertex, row.cells)))
        body = body[next(top, 0) :]
    if not body:
        raise SeqlocError("It names no vertex of the graph. List the vertices, one to a line.")
    width = max(len(row.cells) for row in body)
    columns = [body[0].cells] if len(body) == 1 else [column(body, k) for k in range(width)]
    find = _label_finder(graphs, columns)
    vertex, key = _vertex_and_key(header, columns, find) if len(columns) > 1 else (0, None)
    labels = [cell if (label := find(cell)) is None else label for cell in columns[vertex]]
    origin = f"the file {name}"
    if key is None:
        return listed_order(graphs, labels, None, origin, options)
    if len(columns) > 2 and decimal_comma(columns):  # it refuses a point that could group digits
        point_notes(read_numbers(columns[key], options.decimal).doubtful_point, columns)
    names = {*map(simplified, header)}
    if len(header) > key and len(names - {_KIND, simplified(_METHOD)}) > 2:  # one of several
        origin = f"the column {header[key]!r} of {origin}"
    order = listed_order(graphs, labels, columns[key], origin, options)
    order.optimised = simplified(_METHOD) in names
    return order


def _label_finder(graphs: list[Graph], columns: Columns) -> Callable[[str], Any]:
    """Map a cell to the label of the vertex that it names, or to None.

    The file may use an attribute such as Netzschleuder's 'name' in place of the labels.
    """
    choices = [(g.labels.tolist(), names) for g in graphs for names in names_of(g)]
    attribute = None
    if any(names.attribute for _, names in choices):
        named = [
            max(len({*map(names.find, cells[:_SAMPLE_ROWS])} - {UNKNOWN}) for cells in columns)
            for _, names in choices
        ]
        attribute = choices[named.index(max(named))][1].attribute
    choices = [(labels, names) for labels, names in choices if names.attribute == attribute]

    def find(cell: str) -> Any:
        for text in (unguard_formula(cell), cell):
            for labels, names in choices:
                if (vertex := names.find(text)) != UNKNOWN:
                    return labels[vertex]
        return None

    return find


def _vertex_and_key(
    header: list[str], columns: Columns, find: Callable[[str], Any]
) -> tuple[int, int]:
    """The column of vertices, and the one to sort by."""
    names, every = list(map(simplified, header[: len(columns)])), range(len(columns))
    known = [_named(cells, find) for cells in columns]
    key = [names.index(name) for name in KEY_WORDS if name in names][:1]
    headed = [names.index(name) for name in ID_WORDS if name in names]
    vertex = sorted(headed, key=lambda k: -known[k][0])[:1]
    vertex = vertex or [k for k in every if known[k] == max(known) and k not in key]
    key = key or [k for k in every if k not in vertex]
    if len(vertex) != 1 or len(key) != 1:
        raise SeqlocError(
            f"Cannot tell which column of {a_few(header or (cells[0] for cells in columns))} holds "
            "the vertices and which the order. Head them 'vertex' and 'position'. "
            f"{CHOOSE_A_COLUMN}"
        )
    if key[0] < len(header) and heads_ids(header[key[0]]):
        raise SeqlocError(f"Its column {header[key[0]]!r} holds names. {CHOOSE_A_COLUMN}")
    return vertex[0], key[0]


def _named(cells: list[str], find: Callable[[str], Any]) -> tuple[int, int]:
    """How many vertices the cells name, and how many to the letter: 007 rather than 7."""
    labels = {*map(find, cells)} - {None}
    return len(labels), len(labels.intersection(cells))
