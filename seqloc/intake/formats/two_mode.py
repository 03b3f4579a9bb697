"""Matrices of one kind of thing by another, such as species by plots."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import FloatArray, with_notes
from seqloc.errors import SeqlocError, a_few
from seqloc.intake.column_names import (
    are_placeholders,
    endpoint_columns,
    heads_ids,
    is_about_edges,
    named_endpoints,
)
from seqloc.intake.formats import declarations
from seqloc.intake.formats.cells import are_numbers, are_places, counts_up, grid, numbers
from seqloc.intake.formats.heading import starts_with_units
from seqloc.intake.formats.table import BLANKS, MAX_TITLE_ROWS, Fit, Table
from seqloc.intake.matrices import from_matrix
from seqloc.intake.options import ReadOptions
from seqloc.intake.values import is_number, read_numbers

_SAMPLE = 1000


class Block(NamedTuple):
    """Numbers that may be a matrix."""

    cells: NDArray[Any]
    side: list[str]  # the labels of the rows, if they have any
    top: list[str]
    is_sure: bool  # that the rows are no edges
    notes: tuple[str, ...] = ()

    def __str__(self) -> str:
        rows, columns = (f" ({a_few(labels, 2)})" if labels else "" for labels in self[1:3])
        height, width = self.cells.shape
        return f"a two-mode matrix of {height:,} rows{rows} by {width:,} columns{columns}"


def two_mode(table: Table, options: ReadOptions) -> Fit | None:
    if not (block := find_block(table, options)):
        return None
    cells, side, top, is_sure, notes = block
    has_gaps = table.separator == BLANKS and (cells == "").any()  # blanks cannot mark a gap
    if is_sure and (has_gaps or 0 < len(top) < cells.shape[1]):
        raise SeqlocError(f"It is {block}, but its rows differ in length. Complete them.")
    return Fit(
        str(block), lambda: with_notes(from_matrix(cells, options, side, top), *notes), is_sure
    )


def find_block(table: Table, options: ReadOptions) -> Block | None:
    """Evidence: numbers whose rows are no edges. Without `two_mode` they are refused."""
    is_asked = options.two_mode and options.format == "matrix"
    rows = [row.cells for row in table.rows]
    width = max(map(len, rows[:_SAMPLE][-MAX_TITLE_ROWS:]), default=0)
    start = next((k for k, row in enumerate(rows) if len(row) >= max(2, width - 1)), len(rows))
    if width < 3 - is_asked or start >= min(MAX_TITLE_ROWS, len(rows) - 2):
        return None
    has_heading = options.header if options.two_mode else None
    if has_heading is None:
        has_heading = _is_heading(rows[start], rows[start + 1 : _SAMPLE])
    heading = rows[start] if has_heading else []
    is_list = any(map(is_about_edges, heading)) and (width < 7 or endpoint_columns(heading))
    if not is_asked and (is_list or named_endpoints(heading) or declarations.is_konect(table)):
        return None
    has_units = bool(heading) and starts_with_units(table.rows[start + 1 : _SAMPLE])
    body = rows[start + bool(heading) + has_units :]
    side = [row[0] for row in body[:_SAMPLE]]
    are_names = not are_numbers(side)
    has_side = are_names or (bool(heading) and (not heading[0] or len(heading) < width))
    values = numbers(grid([row[has_side:] for row in body[:_SAMPLE]]))
    if values is None or (has_side and len(set(side)) < len(side) and not is_asked):
        return None
    if options.two_mode and not has_side:
        is_named = options.ids_as_text and len(set(side)) == len(side)
        if is_named or _are_labels(values[:, 0], values[:, 1:], heading):
            has_side, values = True, values[:, 1:]
    count, top = values.shape[1], heading[-values.shape[1] :]
    is_sure = is_asked or (count >= 3 - are_names and len(body) > 2 and _are_no_edges(values))
    if count > 2:
        is_labelled = has_side and bool(heading) and not are_placeholders(top)
        is_sure |= is_labelled and (are_names or count == len(body))
        is_sure |= (are_names and not heading) or [*map(str, values.shape)] in rows[:start]
    if options.two_mode and heading:
        is_sure |= (are_names and not heading[0]) or (
            are_placeholders(top) and count > 3 - are_names
        )
        is_sure |= has_side and (count > 4 or (count > 2 and (values == 0).mean() > 0.2))
    may_be = (
        count > 3 or count == len(body) or (not endpoint_columns(heading) if heading else are_names)
    )
    if not (is_sure or (options.two_mode and may_be)):
        return None
    cells = grid([row[has_side:] for row in (*body, heading)])[:-1]
    side = [row[0] for row in body] if has_side else []
    block = Block(cells, side, heading[-cells.shape[1] :], is_sure)
    if options.two_mode:
        notes = _doubts_about_labels(block, values, heading, options) if is_sure else ()
        return block._replace(notes=notes)
    other = (
        "If row k and column k are the same vertex, set the option 'format' to 'matrix'."
        if count == len(body)
        else "If it is an edge list, name its ends with the option 'columns'."
    )
    raise SeqlocError(
        f"It is {block}. To read edges from its rows to its columns, set the option 'two_mode' "
        f"(--two-mode). {other}"
    )


def _is_heading(first: list[str], rest: list[list[str]]) -> bool:
    if not (first[0] and are_numbers(first[1:])) or are_placeholders(first):
        return True
    below = numbers(grid([row[1:] for row in rest]))
    top = read_numbers(first[1:]).values
    return not is_number(first[0]) and below is not None and _are_labels(top, below, first)


def _are_labels(values: FloatArray, others: FloatArray, heading: list[str]) -> bool:
    """Whether the numbers along one side are ids or years, and none of the cells."""
    if len(np.unique(values)) < max(3, len(values)):
        return False
    if any(map(heads_ids, heading[:1])):
        return True
    are_whole = bool((values == values.round()).all())
    return are_whole and (counts_up(values) or _is_apart(values, others))


def _is_apart(values: FloatArray, others: FloatArray) -> bool:
    return bool(np.median(values) > np.nan_to_num(others).max(initial=0))


def _doubts_about_labels(
    block: Block, values: FloatArray, heading: list[str], options: ReadOptions
) -> tuple[str, ...]:
    """Rooms such as 2.011 and depths such as 0.5 look like cells. Only `format` says they are."""
    stems = {re.sub(r"\d+", "0", name) for name in heading}
    is_series = len(stems) == 1 and not are_placeholders(heading)  # plot1, plot2, ...
    notes = []
    for k, turn in () if block.side or is_series else ((0, 1), (-1, -1)):
        texts = block.cells[: len(values), k]
        if _may_be_labels(texts, values[:, ::turn]):
            name = repr(heading[k]) if heading else k % values.shape[1] + 1
            doubt = (
                f"The column {name} ({a_few(texts[:3])}) could hold the rows' names or cells "
                "of the matrix. For names, put it first and set the option 'ids_as_text' "
                "(--ids-as-text), or make it a frame's index."
            )
            if options.format != "matrix":
                raise SeqlocError(f"{doubt} For cells, set 'format' to 'matrix' (--format).")
            notes.append(f"{doubt} It was read as cells.")
    if not heading and options.header is None and _may_be_labels(block.cells[0], values.T):
        raise SeqlocError(
            f"The first row ({a_few(block.cells[0], 3)}) could hold the columns' names or cells of "
            "the matrix. Set the option 'header' to true or false."
        )
    return tuple(notes)


def _may_be_labels(texts: NDArray[Any], values: FloatArray) -> bool:
    """Whether the first column has fractions that all differ, and is unlike the others."""
    first, others = np.nan_to_num(values[:, 0], posinf=0, neginf=0), values[:, 1:]
    if len(set(texts)) < max(3, len(texts)) or not (first % 1).any():
        return False
    rises = [(np.diff(cells) > 0).all() for cells in values.T]
    are_whole = np.array_equal(others, others.round(), equal_nan=True)
    return are_whole or (rises[0] and not any(rises[1:])) or _is_apart(first, others)


def _are_no_edges(values: FloatArray) -> bool:
    """Whether the first two columns are like all the others, and make a poor list of edges."""
    values = np.nan_to_num(values, posinf=0, neginf=0)
    (count, width), ends = values.shape, values[:, :2]
    loops = int((ends[:, 0] == ends[:, 1]).sum())
    repeats = count - len(np.unique(ends, axis=0))
    if np.isin(values, (0, 1)).all():
        return True
    if (ends % 1).any() and len(np.unique(ends)) > 0.9 * ends.size:
        return count > 4  # measurements: hardly any of them recurs
    if width == 3 and are_places(*ends.T):
        return False
    if width < 7 and ends[0, 0] < ends[-1, 0] and (np.diff(ends[:, 0]) >= 0).all():
        return False  # a list that is sorted by its sources, times or layers
    zeros = values == 0
    is_sparse = zeros[:, :2].mean() >= 0.25 and zeros.any(axis=0).mean() > 0.7
    peaks = np.abs(values).max(axis=0)
    is_even = (peaks <= 3 * np.median(peaks)).all() and (3 * peaks >= np.median(peaks)).all()
    if width > 6:
        return bool(is_even or (zeros.mean() > 0.25 and (is_sparse or zeros[:, :2].all(1).any())))
    is_poor = loops > 0 and (3 if width == 3 else 5) * (loops + repeats) >= count > 3
    if is_poor and width > 2 and (is_sparse or (is_even and width > 3 and loops > 1)):
        return bool(width > 3 or repeats)
    # Counts of one kind share a level, and bunch around it where ids would spread out.
    is_level = np.ptp(values.mean(axis=0)) < 5 * values.std(axis=0).mean() / np.sqrt(count)
    is_bunched = values.var() < (1.3 if width == 3 else 2) * values.mean()
    is_odd = width > 2 and (loops or ends.min() > 1 or (width > 3 and repeats))
    return bool(count > 5 and is_level and is_bunched and is_odd)
