"""Adjacency matrices in tables, with or without labels."""

import numpy as np

from seqloc.errors import SeqlocError
from seqloc.graph import FloatArray, Graph, with_notes
from seqloc.readers.build import from_dense
from seqloc.readers.columns import named_endpoints
from seqloc.readers.options import ReadOptions
from seqloc.readers.table import Row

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


def _labelled(rows: list[Row], multigraph: bool) -> Graph | None:
    """Labels along the top and down the side, in any sequence."""
    top, body = rows[0].cells, rows[1:]
    if len(top) - len(body) not in (0, 1) or len(body) < 3:
        return None
    labels, top = [row.cells[0] for row in body], top[-len(body) :]
    if sorted(top) != sorted(labels) or len(set(labels)) < len(labels):
        return None
    if (matrix := _values(body, 1)) is None:
        raise SeqlocError("It is a labelled matrix, but not all its cells are numbers. Mend them.")
    column_of = {label: column for column, label in enumerate(top)}
    matrix = matrix[:, [column_of[label] for label in labels]]
    return from_dense(matrix, labels=labels, multigraph=multigraph)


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
        return from_dense(matrix, labels=labels, multigraph=options.multigraph)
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
        # Only text is a title, so that a matrix with a row too many is not cut to fit.
        if start and not any(map(str.isalpha, "".join(rows[start - 1].cells))):
            break
        if (
            start
            and len(rows[start - 1].cells) > 2
            and _values([rows[start - 1]] * 3, 1) is not None
        ):
            break
        if graph := _labelled(rows[start:], options.multigraph) or _square(rows[start:], options):
            return with_notes(
                graph, *[f"Skipped the title above line {rows[start].line}."] * bool(start)
            )
    return None
