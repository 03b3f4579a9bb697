"""From the cells that a sheet stores to the table that it shows."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from seqloc.errors import SeqlocError
from seqloc.intake.formats.table import COMMENT, Row, Table, cell_text, margin
from seqloc.intake.unpacking import MAX_IMPLIED_CELLS
from seqloc.intake.values import NUMBER, SPREADSHEET_ERROR

MAX_REPEATED_ROWS = 100_000
Rows = dict[int, list[str]]  # by their lines


class Area(NamedTuple):
    line: int  # from 1
    column: int  # from 0
    height: int = 1
    width: int = 1

    @property
    def lines(self) -> range:
        return range(self.line, self.line + self.height)

    @property
    def columns(self) -> range:
        return range(self.column, self.column + self.width)


@dataclass
class Sheet:
    name: str
    is_hidden: bool
    texts: list[tuple[Area, str]] = field(default_factory=list)  # each cell of the area has it
    merged: list[Area] = field(default_factory=list)
    unstored: list[tuple[int, int]] = field(default_factory=list)  # as in a Table

    def put(self, area: Area, value: Any) -> None:
        if text := cell_text(value).strip():
            self.texts.append((area, text))

    @property
    def is_filled(self) -> bool:
        return bool(self.unstored) or not all(COMMENT.match(text) for _, text in self.texts)

    @property
    def has_columns(self) -> bool:
        """Whether a row has several cells, as a page of remarks has not."""
        lines = [area.line for area, _ in self.texts]
        return len(set(lines)) < len(lines) or bool(self.unstored)


def stored_number(text: str) -> int | float:
    """Whole numbers stay exact."""
    return int(text) if re.fullmatch(r"-?\d+", text) else float(text)


def error_text(shown: str) -> str:
    """An error as it is shown, unless that is in a language whose errors are not known."""
    return shown if SPREADSHEET_ERROR.fullmatch(shown) else "#VALUE!"


def sheet_table(sheet: Sheet) -> Table:
    cells = _spread_out(sheet)
    _unmerge(cells, sheet)
    filled = [Row(line, cells[line]) for line in sorted(cells)]
    rows = [row for row in filled if not COMMENT.match(row.cells[0])]
    left = min([margin(rows), *(k for _, k in sheet.unstored)])
    return Table(
        [Row(row.line, row.cells[left:]) for row in rows] if left else rows,
        [row for row in filled if COMMENT.match(row.cells[0])],
        unstored=[(line, k - left) for line, k in sheet.unstored],
        sheet=sheet.name,
    )


def _spread_out(sheet: Sheet) -> Rows:
    _require_compact(sheet)
    rows: Rows = defaultdict(list)
    for area, text in sheet.texts:
        for line in area.lines:
            _write(rows[line], area.columns, text)
    return dict(rows)


def _write(row: list[str], columns: range, text: str) -> None:
    row += [""] * (columns.start - len(row))
    row[columns.start : columns.stop] = [text] * len(columns)


def _require_compact(sheet: Sheet) -> None:
    """Refuse, before it is built, a table that is mostly repeats or the gaps before far cells."""
    widths = {(area.line, area.height): area.columns.stop for area, _ in sheet.texts}
    height, width = sum(times for _, times in widths), max(widths.values(), default=0)
    in_rows = sum(times * length for (_, times), length in widths.items())
    in_use = sum(map(len, {area.columns for area, _ in sheet.texts}))
    implied = max(in_rows, height * (width - in_use)) - len(sheet.texts)
    if implied > MAX_IMPLIED_CELLS or height - len(widths) > MAX_REPEATED_ROWS:
        raise SeqlocError(
            f"The sheet {sheet.name!r} spreads {len(sheet.texts):,} stored cells over {height:,} "
            f"rows and {width:,} columns, which is beyond the limit. Delete the repeated or stray "
            "cells, or save the table as CSV."
        )


def _unmerge(rows: Rows, sheet: Sheet) -> None:
    """A merged cell counts in each of its rows that holds something, as pandas writes an index.

    A number also counts in each such column. Text that runs across is a title or a remark.
    """
    if not sheet.merged:
        return
    lines = sorted(rows)
    columns = sorted({area.column for area, _ in sheet.texts})
    heading = _tall_heading(rows, lines, sheet.merged)
    for area in sorted(sheet.merged):
        first = rows.get(area.line, [])
        if area.line == heading or not (text := "".join(first[area.column : area.column + 1])):
            continue
        is_value = NUMBER.fullmatch(text) and any(first[: area.column])
        for k in _among(columns, area.columns) if is_value else [area.column]:
            _fill_down((rows[line] for line in _among(lines, area.lines)), k, text)


def _fill_down(rows: Iterable[list[str]], k: int, text: str) -> None:
    """Up to the next value, since pandas overstates the areas in ods."""
    for row in rows:
        if k < len(row) and row[k] not in ("", text):
            return
        _write(row, range(k, k + 1), text)


def _tall_heading(rows: Rows, lines: list[int], merged: list[Area]) -> int | None:
    """The line of a header of two levels: the first full row, with several cells merged."""
    top = next((line for line in lines if len(list(filter(None, rows[line]))) > 1), None)
    areas = [area for area in merged if area.line == top]
    spanned = (cell for area in areas for line in _among(lines, area.lines) for cell in rows[line])
    return top if len(areas) > 1 and not any(map(NUMBER.fullmatch, spanned)) else None


def _among(ascending: list[int], span: range) -> Iterable[int]:
    places = range(bisect_left(ascending, span.start), bisect_left(ascending, span.stop))
    return (ascending[place] for place in places)
