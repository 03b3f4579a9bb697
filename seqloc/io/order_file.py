"""Order files: a list of the vertices, or a table of each vertex and a value to sort by."""

from collections.abc import Callable
from typing import Any

import numpy as np

from seqloc.errors import SeqlocError, a_few
from seqloc.graphs.building import as_integer
from seqloc.graphs.column_names import simplified
from seqloc.graphs.graph import Graph, value_array
from seqloc.graphs.order import Order, vertices_named
from seqloc.graphs.sort_keys import order_by_values
from seqloc.io.formats.matrix import MAX_TITLE_ROWS
from seqloc.io.formats.table import COMMENT, text_table, without_margin, workbook_table
from seqloc.io.options import ReadOptions
from seqloc.io.unpacking import decode, decompress, is_zip, zip_members
from seqloc.io.writing import csv_text, unguard_formula

_VERTEX_HEADINGS = "vertex", "node", "id", "name", "label"
_KEY_HEADINGS = "position", "rank", "order", "date", "time", "timestamp", "year"
_METHOD_HEADING = "computed_by"
Rows = list[list[str]]


def order_text(order: Order) -> str:
    """The file that `parse_order` reads back. It records an order that was optimised."""
    method = [order.origin] * order.optimised
    header = ["vertex", "position", *[_METHOD_HEADING] * order.optimised]
    return csv_text([header, *([str(label), k, *method] for k, label in enumerate(order, 1))])


def _label_finder(graph: Graph) -> Callable[[str], Any]:
    """Map a cell to the label that it spells, or to None."""
    spelled = {str(label): label for label in graph.labels.tolist()}

    def find(cell: str) -> Any:
        for text in (unguard_formula(cell), cell, str(as_integer(cell))):
            if text in spelled and (text != "None" or cell == "None"):
                return spelled[text]
        return None

    return find


def _rows(data: bytes, find: Callable[[str], Any], options: ReadOptions) -> Rows:
    data = decompress(data)
    if is_zip(data):
        zip_members(data)  # refuses one that is damaged or too large
        return [row.cells for row in without_margin(workbook_table(data).rows)]
    text, _ = decode(data, options.encoding)
    lines = [line.strip() for line in text.split("\n") if line.strip(" \t,;")]
    lines = [line for line in lines if find(line) is not None or not COMMENT.match(line)]
    if 2 * sum(find(line) is not None for line in lines) >= len(lines):
        return [[line] for line in lines]  # names may contain blanks and commas
    table = text_table(text)
    rows = [row.cells for row in without_margin(table.rows)]
    return [[cell] for cell in rows[0]] if len(rows) == 1 else rows


def parse_order(data: bytes, name: str, graphs: list[Graph], options: ReadOptions) -> Order:
    """The order of the first of `graphs` that it fits: a graph, then perhaps a part of it."""
    find = _label_finder(graphs[0])
    header, body = _split_header(_rows(data, find, options), find, graphs)
    if not body:
        raise SeqlocError("It names no vertex of the graph. List the vertices, one to a line.")
    vertex, key = _columns(header, body, find)
    cells = [[*row, *[""] * (max(vertex, key or 0) + 1 - len(row))] for row in body]
    labels = [row[vertex] if (found := find(row[vertex])) is None else found for row in cells]
    graph = next((g for g in graphs if set(labels) == set(g.labels.tolist())), graphs[0])
    vertices, origin = vertices_named(graph, labels), f"the file {name}"
    if key is None:
        return Order(vertex_at=vertices, vertex_labels=graph.labels, origin=origin)
    values = value_array(cells[k][key] for k in np.argsort(vertices))
    order = order_by_values(graph, values, origin, options.date_format, as_text=False)
    order.optimised = simplified(_METHOD_HEADING) in header
    return order


def _split_header(
    rows: Rows, find: Callable[[str], Any], graphs: list[Graph]
) -> tuple[list[str], Rows]:
    """Rows on top that name no vertex are a title and a header."""
    for k, row in enumerate(rows[:MAX_TITLE_ROWS]):
        names = [simplified(cell) for cell in row]
        is_header = len(row) > 1 and {*names} & {*_VERTEX_HEADINGS} and {*names} & {*_KEY_HEADINGS}
        if is_header:
            return names, rows[k + 1 :]
    for k, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if any(find(cell) is not None for cell in row):
            # If too few rows are left, those on top were meant as vertices.
            if len(rows) - k < graphs[-1].n and len(rows) == graphs[0].n:
                return [], rows
            return [simplified(cell) for cell in rows[k - 1]] if k else [], rows[k:]
    return [], rows


def _columns(header: list[str], body: Rows, find: Callable[[str], Any]) -> tuple[int, int | None]:
    """The column of vertices, and the one to sort by."""
    width = max(map(len, body))
    if width == 1:
        return 0, None
    vertex = [header.index(name) for name in _VERTEX_HEADINGS if name in header][:1]
    key = [header.index(name) for name in _KEY_HEADINGS if name in header][:1]
    if not vertex:
        known = [len({find(row[k]) for row in body if k < len(row)} - {None}) for k in range(width)]
        vertex = [k for k in range(width) if known[k] == max(known) and k not in key]
    key = key or [k for k in range(width) if k not in vertex]
    if len(vertex) != 1 or len(key) != 1:
        raise SeqlocError(
            f"Cannot tell which column of {a_few(body[0])} holds the vertices and which the order. "
            "Head them 'vertex' and 'position', or list only the vertices."
        )
    return vertex[0], key[0]
