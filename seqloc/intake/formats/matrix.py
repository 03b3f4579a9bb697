"""Adjacency matrices in tables: whole or one triangle, with or without labels."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import FloatArray, with_notes
from seqloc.errors import SeqlocError, a_few
from seqloc.intake.column_names import are_placeholders, matching_labels, named_endpoints
from seqloc.intake.formats.cells import (
    are_numbers,
    counts_up,
    grid,
    has_no_loops,
    is_symmetric,
    numbers,
)
from seqloc.intake.formats.heading import starts_with_units
from seqloc.intake.formats.pivoted import completed, unmatched
from seqloc.intake.formats.table import BLANKS, MAX_TITLE_ROWS, Fit, Row, Table, are_integers
from seqloc.intake.matrices import from_matrix
from seqloc.intake.options import ReadOptions
from seqloc.intake.values import is_number, read_numbers

Cells = list[list[str]]


class _Square(NamedTuple):
    cells: NDArray[Any]
    values: FloatArray
    how: str
    labels: list[str] | None = None
    is_sure: bool = True
    notes: tuple[str, ...] = ()


def matrix(table: Table, options: ReadOptions) -> Fit | None:
    """Evidence: below any title or size, a square or a triangle of numbers."""
    rows = table.rows
    width = max((len(row.cells) for row in rows[: MAX_TITLE_ROWS + 1] + rows[-1:]), default=0)
    is_tall = len(rows) > MAX_TITLE_ROWS + 2 + width and options.format != "matrix"
    if options.two_mode or is_tall:
        return None
    size = None
    for start, row in enumerate(rows[: min(MAX_TITLE_ROWS, len(rows) - 2)]):
        notes = [f"Skipped the title above line {row.line}."] if start else []
        below = table._replace(rows=rows[start:])
        if len(row.cells) > 2 and starts_with_units(rows[start + 1 :]):
            notes.append(f"Skipped the row of units on line {below.rows.pop(1).line}.")
        square = _labelled(_labels_first(below), options) or _unlabelled(below, size, options)
        if square and square.labels and row.cells == [str(len(square.labels) - 1)]:
            square = square if are_integers(square.labels) else None  # a size, not a first label
        if square and size in (None, len(square.values)):
            return _fit(square, notes, options)
        if len(row.cells) <= 2 and row.cells[0].isdecimal() and are_integers(row.cells):
            size = size or int(row.cells[0][:20])
        elif not _is_title(row, width):
            break
    return None


def _fit(square: _Square, notes: list[str], options: ReadOptions) -> Fit:
    return Fit(
        f"an adjacency matrix of {len(square.cells):,} rows{square.how}",
        lambda: with_notes(
            from_matrix(square.cells, options, square.labels), *notes, *square.notes
        ),
        square.is_sure,
    )


def _is_title(row: Row, width: int) -> bool:
    """Text that is no row of the matrix, so that one with a row too many is not cut to fit."""
    is_text = any(map(str.isalpha, "".join(row.cells))) and not are_numbers(row.cells)
    return is_text and (len(row.cells) <= 2 or len(row.cells) not in (width - 1, width))


def _square(cells: Cells, n: int, may_be_short: bool) -> _Square | None:
    """An n by n array from its rows, or from those of a triangle with or without the diagonal."""
    lengths = [len(row) for row in cells]
    if n < 3 or max(lengths) > n or len(cells) not in (n - 1, n):
        return None
    filled = [row for row in cells if row]
    is_solid, steps = all(map(all, cells)), {*np.diff(lengths)}
    if is_solid and steps in ({1}, {-1}) and max(lengths) == len(filled) >= n - 1:
        gap = n - len(filled)
        if steps == {1}:
            cells, how = [[]] * gap + filled, ", from its lower triangle"
        else:
            cells = [[""] * (n - len(row)) + row for row in filled]
            how = ", from its upper triangle"
        if gap:
            how += " without the diagonal"
    elif len(cells) == n and (may_be_short or min(lengths) == n):
        how = ""
    else:
        return None
    values = numbers(square := grid(cells, n))
    return None if values is None else _Square(square, values, how)


def _is_undirected(values: FloatArray) -> bool:
    filled = np.nan_to_num(values)
    return is_symmetric(values) or not (np.tril(filled, -1).any() and np.triu(filled, 1).any())


def _is_plain(values: FloatArray) -> bool:
    """A few weighted edges make a square as well; but their ids are not a diagonal of zeros."""
    is_binary = bool(np.isin(np.nan_to_num(values), (0, 1)).all())
    return has_no_loops(values) or is_binary or (len(values) > 3 and _is_undirected(values))


def _labels_first(table: Table) -> Table:
    """Move the rows' labels to the front from the last column, or from behind row numbers."""
    (line, heading), *body = table.rows
    n = len(body)
    for k, cells in ((1, slice(2, None)), (n, slice(n))):
        side = [label for row in body for label in row.cells[k : k + 1]]
        top = heading[cells]
        if 2 < n == len(top) == len(side) and matching_labels(top, side) and not are_numbers(top):
            moved = (Row(row.line, [row.cells[k], *row.cells[cells]]) for row in body)
            return table._replace(rows=[Row(line, ["", *top]), *moved])
    return table


def _labelled(table: Table, options: ReadOptions) -> _Square | None:
    """Labels along the top and down the side: the same in any sequence, or made up on one side."""
    heading, body = table.rows[0].cells, table.rows[1:]
    side, cells, n = [row.cells[0] for row in body], [row.cells[1:] for row in body], len(body)
    if len(set(side)) < n:
        return None
    top, is_spaced = heading[-n:], table.separator == BLANKS
    square = None
    if len(heading) - n in (0, 1):
        square = _square(cells, n, not is_spaced)
        if (columns := matching_labels(top, side)) and (n > 2 or square):
            if square is None and numbers(grid(cells)) is None:
                raise SeqlocError(
                    "It is a labelled matrix, but not all its cells are numbers. Fix them."
                )
            if square and len(heading) > n and _is_a_row(heading, square.values, options):
                return None
            if square:
                return square._replace(cells=square.cells[:, columns], labels=side)
        if top[1:] == side[:-1] and (shifted := _square(cells, n + 1, False)):  # R's distances
            return shifted._replace(labels=[top[0], *side])
    longest = max(map(len, cells), default=0)
    if found := _by_label(heading, side, cells, square, options):
        return found
    has_top = len(heading) > n or (longest == n and all(top))  # and no corner among its labels
    if square and (has_top or square.how) and (found := _by_place(square, heading, side, options)):
        return found
    if numbers(grid(cells)) is not None:
        _refuse_unmatched(heading, side)
    return None


def _by_label(
    heading: list[str], side: list[str], cells: Cells, square: _Square | None, options: ReadOptions
) -> _Square | None:
    """Numbers below a corner that is a number too are no labels, but the matrix's first row."""
    longest = max(map(len, cells), default=0)
    top = heading[longest < len(heading) :]  # R leaves out the corner
    if longest > len(top) or (square and square.how) or named_endpoints(heading):
        return None
    if top != heading and is_number(heading[0]) and not options.header:
        return None
    if not (found := completed(grid([*cells, top])[:-1], side, top, options)):
        return None
    square = _square(found.cells.tolist(), len(found.labels), True)
    return square and square._replace(labels=found.labels, notes=(found.note,))


def _is_a_row(heading: list[str], inner: FloatArray, options: ReadOptions) -> bool:
    """A symmetric matrix also has the same cells along its top and down its side."""
    if not all(heading) or not are_numbers(heading):
        return False
    if options.header is not None:
        return not options.header
    corner, *labels = np.nan_to_num(read_numbers(heading).values)
    if not are_integers(heading[1:]):
        return bool(np.isin(corner, np.nan_to_num(inner.diagonal())) or inner.diagonal().all())
    if np.nanmax(inner, initial=0) == 1 or (corner and has_no_loops(inner)):
        return False
    if labels != sorted(labels):
        return True
    raise SeqlocError(
        f"The first row of this matrix ({a_few(heading)}) could hold labels or weights. "
        "Set the option 'header' to true or false."
    )


def _by_place(
    square: _Square, heading: list[str], side: list[str], options: ReadOptions
) -> _Square | None:
    """Row k and column k are one vertex, although their labels differ."""
    corner, top, values = heading[: -len(side)], heading[-len(side) :], square.values
    rows_count, columns_count = map(are_placeholders, (side, top))
    is_first_row = are_numbers(top) and not (columns_count and corner in ([], [""]))
    if is_first_row or named_endpoints(heading):
        return None
    square = square._replace(
        labels=top if rows_count and not columns_count else side,
        how=f"{square.how}, whose column {a_few(top[:1])} is the row {a_few(side[:1])} and so on",
    )
    if rows_count and columns_count:
        return square._replace(is_sure=_is_plain(values) or len(values) > 6)
    if (rows_count or columns_count) and (_is_undirected(values) or has_no_loops(values)):
        return square._replace(is_sure=columns_count or _is_undirected(values) or len(top) > 20)
    return square if options.format == "matrix" else None


def _refuse_unmatched(heading: list[str], labels: list[str]) -> None:
    """Most labels stand both on top and at the side: it is a matrix, but not a square one."""
    shared = {label for label in {*heading} & {*labels} if not heading[0] or label[:1].isalpha()}
    if len(shared) >= max(3, len(labels) / 2) and not are_placeholders(heading[1:]):
        raise unmatched([label for label in heading[1:] + labels if label not in shared])


def _unlabelled(table: Table, size: int | None, options: ReadOptions) -> _Square | None:
    """Labels along the top, down the side or nowhere."""
    rows = [row.cells for row in table.rows]
    if named_endpoints(rows[0]):
        return None
    top, side = rows[0], [row[0] for row in rows]
    indent = int(not top[0])
    if all(not any(row[: k + indent]) for k, row in enumerate(rows)):  # an upper triangle in place
        rows = [row[k + indent :] for k, row in enumerate(rows)]
        if not table.text(table.rows[0]).startswith(str(table.separator)):
            size = size or (len(top) if len({row[0] for row in rows}) == 1 else None)
    is_triangle = len({len(row) for row in rows}) == len(rows)
    readings: list[tuple[list[str] | None, Cells, int]] = [
        (top, rows[1:], len(top)),
        (side, [row[1:] for row in rows], len(side)),
        (None, rows, size or len(rows)),
    ]
    for labels, cells, n in readings:
        if labels and (len({*labels} - {""}) < n or (is_triangle and are_numbers(labels))):
            continue
        may_be_short = not all(map(all, cells)) and max(map(len, cells)) == n
        if not (square := _square(cells, n, may_be_short)):
            continue
        values, how = square.values, square.how
        if how and not (labels or size):
            return _triangle_of_unknown_size(cells, square)
        has_names = not labels or not is_number(labels[0]) or are_placeholders(labels)
        is_large = n > 6 and has_names and not (counts_up(values[0]) or counts_up(values[:, 0]))
        if options.format == "matrix" or how or _is_plain(values) or is_large:
            return square._replace(labels=labels)
        if labels is None or is_symmetric(values):
            return square._replace(labels=labels, is_sure=False)
    return None


def _triangle_of_unknown_size(cells: Cells, square: _Square) -> _Square | None:
    """A diagonal holds one value, so a slope that varies lies beside it."""
    values = square.values
    if len(cells) < 4 and not _is_plain(values):
        return None
    if has_no_loops(values):
        return square._replace(how=f"{square.how} with the diagonal")
    if len(set(values.diagonal())) == 1:
        raise SeqlocError(
            f"It is a triangle of a matrix of {len(values)} vertices with the diagonal, or of "
            f"{len(values) + 1} without. Put the number of vertices on a line above it."
        )
    return _square(cells, len(cells) + 1, False)
