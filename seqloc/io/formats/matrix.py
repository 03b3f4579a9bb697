"""Adjacency matrices in tables, with or without labels."""

import numpy as np

from seqloc.errors import SeqlocError, a_few
from seqloc.graphs.building import from_dense
from seqloc.graphs.column_names import named_endpoints
from seqloc.graphs.graph import FloatArray, Graph, with_notes
from seqloc.io.formats.table import Row
from seqloc.io.options import ReadOptions

MAX_TITLE_ROWS = 10
_WORDS = {"": 0.0, "-": 0.0, "false": 0.0, "true": 1.0}


def _number(cell: str) -> float:
    word = cell.lower()
    return _WORDS[word] if word in _WORDS else float(word.replace(",", "."))


def _values(rows: list[Row], first_column: int) -> FloatArray | None:
    """The cells as a square of numbers, if they are one."""
    n = len(rows)
    if n < 3 or any(len(row.cells) - first_column > n for row in rows):
        return None
    matrix = np.zeros((n, n))
    try:
        for k, row in enumerate(rows):
            cells = row.cells[first_column:]
            matrix[k, : len(cells)] = [_number(cell) for cell in cells]
    except ValueError:
        return None
    return matrix


def _refuse_unmatched(heading: list[str], labels: list[str]) -> None:
    """Most labels stand both on top and at the side: it is a matrix, but not a square one."""
    shared = {label for label in {*heading} & {*labels} if not heading[0] or label[:1].isalpha()}
    if len(shared) >= max(3, len(labels) / 2):
        odd = [label for label in heading[1:] + labels if label not in shared]
        raise SeqlocError(
            f"It is a labelled matrix, but its rows and columns differ in {a_few(odd)}. "
            "Give each vertex one row and one column, and remove totals and remarks."
        )


def _labelled(rows: list[Row], options: ReadOptions) -> Graph | None:
    """Labels along the top and down the side, in any sequence."""
    heading, body = rows[0].cells, rows[1:]
    labels, top = [row.cells[0] for row in body], heading[-len(body) :]
    if len(body) < 3 or len(set(labels)) < len(labels):
        return None
    if len(heading) - len(body) not in (0, 1) or sorted(top) != sorted(labels):
        _refuse_unmatched(heading, labels)
        return None
    if (matrix := _values(body, 1)) is None:
        raise SeqlocError("It is a labelled matrix, but not all its cells are numbers. Mend them.")
    column_of = {label: column for column, label in enumerate(top)}
    matrix = matrix[:, [column_of[label] for label in labels]]
    return from_dense(matrix, options, labels)


def _square(rows: list[Row], options: ReadOptions) -> Graph | None:
    """A full square of numbers, with labels along the top, down the side or nowhere."""
    width = len(rows[-1].cells)
    if len(rows) == width + 1 and len(set(rows[0].cells)) == width:
        labels, body, first_column = rows[0].cells, rows[1:], 0
    elif len(rows) == width - 1 and len({row.cells[0] for row in rows}) == len(rows):
        labels, body, first_column = [row.cells[0] for row in rows], rows, 1
    elif len(rows) == width:
        labels, body, first_column = None, rows, 0
    else:
        return None
    if any(len(row.cells) != width for row in body) or named_endpoints(rows[0].cells):
        return None
    if (matrix := _values(body, first_column)) is None:
        return None
    # A few weighted edges make a square as well; but their ids are not a diagonal of zeros.
    is_plainly_matrix = not matrix.diagonal().any() or np.isin(matrix, (0, 1)).all()
    if options.format == "matrix" or is_plainly_matrix or len(matrix) > 6:
        return from_dense(matrix, options, labels)
    if labels is None or np.array_equal(matrix, matrix.T):
        raise SeqlocError(
            "This square of numbers could be an adjacency matrix or an edge list. "
            "Set the option 'format' to 'matrix' or 'edgelist'."
        )
    return None


def read_matrix(rows: list[Row], options: ReadOptions) -> Graph | None:
    """The matrix that the rows hold below any title, or None if they hold none."""
    if len(rows) > MAX_TITLE_ROWS + 2 + max(len(row.cells) for row in rows[: MAX_TITLE_ROWS + 1]):
        return None
    for start in range(min(MAX_TITLE_ROWS, len(rows) - 2)):
        if graph := _labelled(rows[start:], options) or _square(rows[start:], options):
            return with_notes(
                graph, *[f"Skipped the title above line {rows[start].line}."] * bool(start)
            )
        if not _is_title(rows[start], len(rows[-1].cells)):
            break
    return None


def _is_title(row: Row, width: int) -> bool:
    """Text that is no row of the matrix, so that one with a row too many is not cut to fit."""
    is_text = any(map(str.isalpha, "".join(row.cells)))
    return is_text and (len(row.cells) <= 2 or len(row.cells) not in (width - 1, width))
