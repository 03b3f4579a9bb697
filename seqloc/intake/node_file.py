"""Read a file with a row for each vertex: a node table, or an order."""

import gc
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import Graph, value_array
from seqloc.errors import SeqlocError, a_few
from seqloc.intake.attributes import find_name
from seqloc.intake.column_names import INDEX, heads_ids
from seqloc.intake.contents import VERTICES, content
from seqloc.intake.formats.heading import TOP_ROWS, Heading, find_header
from seqloc.intake.formats.table import IsVertex, Row, Table, column, frame_table, text_table
from seqloc.intake.naming import Names, names_of
from seqloc.intake.node_table import NodeTable, as_node_table, node_table
from seqloc.intake.options import ReadOptions
from seqloc.intake.unpacking import decode, read_bytes
from seqloc.writing import unguard_formula


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Rows hold no cycles, and searching a million of them for some triples the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def vertex_test(names: list[Names]) -> IsVertex:
    return lambda cell: bool(cell) and any(unguard_formula(cell) in some for some in names)


def vertex_rows(
    found: Any, is_vertex: IsVertex, asked: Collection[str], encoding: str | None
) -> tuple[Table, Heading]:
    """The table in a file's `content`, and its header and rows without remarks."""
    notes: list[str] = []
    if isinstance(found, bytes):
        text, notes = _text(found, encoding)
        found = text_table(text, None, is_vertex)
    table = found if isinstance(found, Table) else frame_table(found)
    header, body, skipped, _ = find_header(table, asked, is_vertex=is_vertex)
    body = [row for row in body if not _is_remark(row, is_vertex)]
    if header:
        header = _fitted([header[0].lstrip("#% "), *header[1:]], body, is_vertex)
    return table, Heading(header, body, notes + skipped)


@_collector_paused()
def parse_nodes(
    data: bytes, graph: Graph, asked: Collection[str], encoding: str | None = None
) -> NodeTable:
    """The graph's vertices and the columns that were `asked` for help to find the header."""
    found, is_vertex = content(data, "", VERTICES)[0], vertex_test(names_of(graph))
    if not isinstance(found, bytes | Table):
        return as_node_table(found)
    table, (header, body, notes, _) = vertex_rows(found, is_vertex, asked, encoding)
    spare = [k for k, name in enumerate(header) if k and not heads_ids(name)]
    table.require_values(but=[k for k in spare if not find_name(header[k], asked)])
    if not body:
        raise SeqlocError("It has no rows of vertices. Give a header, and a row for each vertex.")
    if not header:
        notes.append("The node table has no header, so its columns go by their numbers from 1.")
    width = max(len(header), *(len(row.cells) for row in body))
    cells = np.array(
        [c if len(c) == width else c + [""] * (width - len(c)) for _, c in body], object
    )
    headings = [header[0] or INDEX, *header[1:]] if header else [""] * width
    return node_table(headings, [*map(_unguarded, cells.T)], *notes)._replace(sheet=table.sheet)


def listed_names(options: ReadOptions, cells: Collection[str]) -> list[Names]:
    """The node table's columns that could be its ids, to settle what the edges' file leaves open.

    `cells` are some of that file's. A fault of the node table is left for its own turn.
    """
    nodes, asked = options.nodes, [] if options.node_id is None else [str(options.node_id)]
    if nodes is None:
        return []
    try:
        if isinstance(nodes, str | os.PathLike):
            stand_in = Graph(len(cells), np.empty(0, np.int64), value_array(sorted(cells)))
            data = read_bytes(Path(nodes))
            nodes = parse_nodes(data, stand_in, asked + options.attributes, options.encoding)
        columns = as_node_table(nodes).columns
    except SeqlocError:
        return []
    named = [name for word in asked if (name := find_name(word, columns))]
    others = [name for name in columns if heads_ids(name) or name not in options.attributes]
    return [Names(columns[name]) for name in named or others]


def _text(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """`encoding` may be meant for the edges only, so it yields to a file that shows its own."""
    try:
        text, guessed = decode(data)
    except SeqlocError:
        return decode(data, encoding)
    return decode(data, encoding) if guessed and encoding else (text, guessed)


def _unguarded(cells: NDArray[Any]) -> NDArray[Any]:
    return value_array(map(unguard_formula, cells)) if "'" in "".join(cells) else cells


def _is_remark(row: Row, is_vertex: IsVertex) -> bool:
    return len(row.cells) == 1 and row.cells[0][0] in "#%" and not is_vertex(row.cells[0])


def _fitted(header: list[str], body: list[Row], is_vertex: IsVertex) -> list[str]:
    """R leaves the column of row names without a heading. Any other extra cell is a fault."""
    wider = [row for row in body if len(row.cells) > len(header)]
    if not wider:
        return header
    if 2 * len(wider) > len(body) and all(len(row.cells) == len(header) + 1 for row in wider):
        first, second = (sum(map(is_vertex, column(wider[:TOP_ROWS], k))) for k in (0, 1))
        if not heads_ids(header[0]) or 2 * second >= first:
            return ["", *header]
    line, cells = wider[0]
    raise SeqlocError(
        f"Line {line} ({a_few(cells)}) has {len(cells)} cells and the header {len(header)}. "
        "Head every column, and quote cells that contain the separator."
    )
