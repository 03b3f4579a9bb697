"""Edge lists and matrices in delimited text and workbooks, KONECT's included."""

import re
from dataclasses import replace

from seqloc.errors import SeqlocError, a_few
from seqloc.graphs.building import (
    DIRECTIONS_IGNORED,
    INTEGER_TEXT,
    from_numbered,
    from_pairs,
)
from seqloc.graphs.edge_weights import with_weights
from seqloc.graphs.graph import INTEGER_IDS, Graph
from seqloc.io.formats.layout import Layout, find_layout
from seqloc.io.formats.matrix import read_matrix
from seqloc.io.formats.table import Table, text_table, without_margin
from seqloc.io.options import ReadOptions


def read_text(text: str, options: ReadOptions) -> Graph:
    return read_table(text_table(text, options.separator), options)


def read_table(table: Table, options: ReadOptions) -> Graph:
    table = table._replace(rows=without_margin(table.rows))
    if table.rows and options.format != "edgelist" and not options.columns:
        if graph := read_matrix(table.rows, options):
            return graph
        if options.format == "matrix":
            raise SeqlocError(
                "It is not a square of numbers with matching labels. Mend it, or unset 'format'."
            )
    layout = find_layout(table, options)
    sources, targets = ([row.cells[end] for row in layout.rows] for end in layout.ends)
    if not options.ids_as_text:
        _refuse_stray_names(layout)
    graph = from_pairs(
        sources, targets, date_format=options.date_format, ids_as_text=options.ids_as_text
    )
    lines = [row.line for row in layout.rows]
    return with_weights(with_declarations(graph, table, layout), layout.weights, options, lines)


def _refuse_stray_names(layout: Layout) -> None:
    """A word or two among integer ids is a footer or a missing value more often than a vertex."""
    strays = []
    for row in layout.rows:
        if odd := [row.cells[k] for k in layout.ends if not INTEGER_TEXT.fullmatch(row.cells[k])]:
            strays.append((row.line, odd))
            if len(strays) > len(layout.rows) / 4:
                return
    if strays:
        line, odd = strays[0]
        raise SeqlocError(
            f"Line {line} has {a_few(odd)} where the other ids are integers. Mend or remove such "
            "lines, or set the option 'ids_as_text' if they are vertices."
        )


def with_declarations(graph: Graph, table: Table, layout: Layout) -> Graph:
    """Apply what KONECT's and SNAP's comments and Gephi's Type column declare."""
    comments = [" ".join(row.cells).lower().lstrip("%# ") for row in table.comments[:2]]
    first, second = [*comments, "", ""][:2]
    if re.match(r"bip\b", first):
        raise SeqlocError(
            "It is a bipartite KONECT file, in which one id names two vertices. "
            "Give the two sides different ids, and remove the '% bip' line."
        )
    sizes = re.fullmatch(r"\d+ (\d{1,99}) \1", second)
    if re.match(r"a?sym\b", first) and sizes and graph.order_origin == INTEGER_IDS:
        n = int(sizes[1])
        if graph.labels.dtype.kind == "i" and graph.labels[0] >= 1 and n > graph.n:
            graph = from_numbered(n, *graph.labels[graph.edges.T])
    is_directed = re.match(r"(asym|directed)\b", first) or any(
        cell.lower() == "directed" for row in layout.rows[:1000] for cell in row.cells[2:]
    )
    notes = *layout.notes, *[DIRECTIONS_IGNORED] * bool(is_directed)
    return replace(graph, notes=notes + graph.notes) if notes else graph
