"""Find the edges in a table: past titles, comments and the header, in the right two columns."""

import re
from collections import Counter
from typing import NamedTuple

from seqloc.errors import SeqlocError, a_few, counted
from seqloc.graphs.building import INTEGER_TEXT
from seqloc.graphs.column_names import (
    chosen_columns,
    endpoint_columns,
    ignored_columns_note,
    named_endpoints,
)
from seqloc.graphs.edge_weights import Column, record_columns, weight_candidates
from seqloc.graphs.values import NUMBER
from seqloc.io.formats.matrix import MAX_TITLE_ROWS
from seqloc.io.formats.table import BLANKS, Row, Table
from seqloc.io.options import ReadOptions

_TOTAL = re.compile(r"(?i)((grand )?totals?|sum):?")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE)!)")
_DICT_ITEM = re.compile(r"'([^']*)': ?(?:np\.\w+\()?([^,)}]*)")
_NAME_THE_COLUMNS = "Name the two ends with the option 'columns'."


class Layout(NamedTuple):
    rows: list[Row]
    ends: tuple[int, int]
    notes: list[str]
    weights: list[Column]  # the columns that may hold them


def find_layout(table: Table, options: ReadOptions) -> Layout:
    rows, comments, notes = _without_marked_comments(table)
    header, start = _find_header(rows, options)
    if start > bool(header):
        notes.append(f"Skipped the title above line {rows[start - bool(header)].line}.")
    if header and not named_endpoints(header):
        notes.append(f"Read line {rows[start - 1].line} as the header.")
    body = [row for row in rows[start:] if row.cells != header]  # joined files repeat it
    if not body:
        return Layout([], (0, 1), notes, [])
    width = _usual_width(body)
    if not header:
        header = _header_in_comment(comments, body[0], width, options)
    if header and len(header) == width - 1 and named_endpoints(header, short=True):
        header = _with_unnamed_column(header, body)
    if options.columns:
        ends = chosen_columns(options.columns, header, max(width, len(header)))
    elif len(header) >= max(width, 2) or named_endpoints(header):
        ends = endpoint_columns(header, _NAME_THE_COLUMNS)
    else:
        ends = 0, 1
        _require_edge_list(body, width, options)
    if 0 not in ends and len(body) > 1 and _TOTAL.fullmatch(body[-1].cells[0]):
        notes.append(f"Skipped the totals on line {body.pop().line}.")
    _require_regular(body, ends, max(width, len(header)), table.separator, options)
    weights = weight_candidates(_other_columns(table, header, body, ends), options)
    if len(header) >= width:
        used = {*ends, *(column.number - 1 for column in weights if column.number)}
        notes += ignored_columns_note(header, used)
    elif any(len(row.cells) > 2 for row in body):
        notes.append(f"Read columns {ends[0] + 1} and {ends[1] + 1} as the ends of the edges.")
    return Layout(body, ends, notes, weights)


def _other_columns(
    table: Table, header: list[str], body: list[Row], ends: tuple[int, int]
) -> list[Column]:
    if any(cell.startswith("{'") for row in body for cell in row.cells[2:3]):  # from networkx
        return record_columns([dict(_DICT_ITEM.findall(",".join(r.cells[2:]))) for r in body])
    if table.comments and re.match(r"%? ?a?sym\b", " ".join(table.comments[0].cells)):
        header = header or ["source", "target", "weight", "time"]  # KONECT's
    width = max(len(row.cells) for row in body)
    return [
        Column(name, [row.cells[k] if k < len(row.cells) else "" for row in body], k + 1)
        for k, name in enumerate([*header, *[""] * width][:width])
        if k not in ends and (name or k > min(ends))  # not row numbers
    ]


def _usual_width(rows: list[Row]) -> int:
    return Counter(len(row.cells) for row in reversed(rows[:1000])).most_common(1)[0][0]


def _has_integer_ends(row: Row) -> bool:
    return len(row.cells) > 1 and all(map(INTEGER_TEXT.fullmatch, row.cells[:2]))


def _without_marked_comments(table: Table) -> tuple[list[Row], list[Row], list[str]]:
    """Among integer ids a row that starts with # or % is a comment. Among names it is an edge."""
    marked = [row for row in table.rows if row.cells[0].startswith(("#", "%"))]
    marked = [row for row in marked if not _SPREADSHEET_ERROR.fullmatch(row.cells[0])]
    if not marked:
        return table.rows, table.comments, []
    lines = {row.line for row in marked}
    plain = [row for row in table.rows if row.line not in lines]
    if plain and all(map(_has_integer_ends, plain[1:] or plain)):
        comments = marked
    else:
        width, first_plain = _usual_width(table.rows), plain[0].line if plain else 0
        comments = [row for row in marked if row.line < first_plain and len(row.cells) != width]
    lines = {row.line for row in comments}
    notes = [f"Skipped {counted(len(comments), 'comment line')}."] * bool(comments)
    if len(comments) < len(marked):
        notes.append("Names that start with # or % were read as names, not as comments.")
    rows = [row for row in table.rows if row.line not in lines]
    return rows, sorted(table.comments + comments), notes


def _is_header(cells: list[str], options: ReadOptions) -> bool:
    wanted = {
        c.casefold() for c in options.columns or () if isinstance(c, str) and not c.isdecimal()
    }
    if wanted:
        return wanted <= {cell.lstrip("#% ").casefold() for cell in cells}
    return named_endpoints(cells) is not None


def _header_in_comment(
    comments: list[Row], first: Row, width: int, options: ReadOptions
) -> list[str]:
    above = [row.cells for row in comments if row.line < first.line and len(row.cells) == width]
    return above[-1] if above and _is_header(above[-1], options) else []


def _with_unnamed_column(header: list[str], body: list[Row]) -> list[str]:
    """R leaves its row numbers, on the left, without a name; others leave out a weight's."""
    if [row.cells[0] for row in body] == [str(k + 1) for k in range(len(body))]:
        return ["", *header]
    return [*header, ""]


def _find_header(rows: list[Row], options: ReadOptions) -> tuple[list[str], int]:
    """The header's cells, if there is one, and the index of the first row of edges."""
    if not rows:
        return [], 0
    width, top = _usual_width(rows), rows[:MAX_TITLE_ROWS]
    counts = Counter(cell for row in rows for cell in set(row.cells))

    def recurs(row: Row) -> bool:
        return any(counts[cell] > 1 for cell in row.cells[:2] if cell)

    if options.header is not False:
        for k, row in enumerate(top):
            is_title = len(row.cells) > width + 1 and k + 1 < len(top) and not options.columns
            if _is_header(row.cells, options) and not (
                is_title and _is_header(top[k + 1].cells, options)
            ):
                if k and any(
                    recurs(r) and len(r.cells) == width for r in top[:k] if r.cells != row.cells
                ):
                    break  # an edge between vertices that are called 'from' and 'to'
                return row.cells, k + 1
            if _has_integer_ends(row):
                break

    start = 0
    while start < len(top) - 1 and _is_title(
        rows[start], rows[start + 1], width, recurs(rows[start])
    ):
        start += 1
    first, rest = rows[start], rows[start + 1 :]
    has_header = options.header
    if has_header is None:
        has_header = _guess_header(first, rest, recurs(first))
    return (first.cells, start + 1) if has_header else ([], start)


def _is_title(row: Row, following: Row, width: int, recurs: bool) -> bool:
    if _has_integer_ends(row) or width < 2:
        return False
    if len(row.cells) == 1:
        return not recurs or not INTEGER_TEXT.fullmatch(row.cells[0])
    is_wordy = not any(map(NUMBER.fullmatch, following.cells[:2]))
    return len(row.cells) != width and not recurs and (is_wordy or len(row.cells) > width)


def _guess_header(first: Row, rest: list[Row], recurs: bool) -> bool:
    if not rest or len(first.cells) < 2:
        return False
    if not first.cells[0]:  # pandas and R leave the corner empty
        return True
    # Text on top of a column of numbers is a heading.
    headed = [
        not NUMBER.fullmatch(cell.replace(",", "."))
        and all(
            len(row.cells) > k and NUMBER.fullmatch(row.cells[k].replace(",", ".")) for row in rest
        )
        for k, cell in enumerate(first.cells)
    ]
    if any(headed) and not recurs:
        return True
    if _has_integer_ends(first):
        is_unclear = _could_be_sizes(first, rest)
    else:
        is_unclear = any(headed[:2]) or not (recurs or all(map(NUMBER.fullmatch, first.cells[:2])))
    if is_unclear:
        raise SeqlocError(
            f"Line {first.line} ({a_few(first.cells)}) could be a header or an edge. "
            "Set the option 'header' to true or false."
        )
    return False


def _could_be_sizes(first: Row, rest: list[Row]) -> bool:
    """Whether the row reads 'N M', with M no vertex's id."""
    if first.cells[-1] != str(len(rest)):
        return False
    ids = {cell for row in rest for cell in row.cells[:2]}
    return first.cells[0] == str(len(ids)) and first.cells[-1] not in ids


def _require_edge_list(body: list[Row], width: int, options: ReadOptions) -> None:
    """Refuse unnamed columns of which the first two are probably not the ends."""
    if width < 3 or options.format == "edgelist":
        return
    sample = [row.cells for row in body[:5000] if len(row.cells) >= 3]
    first, second, third = ({cells[k] for cells in sample} for k in range(3))
    if len(second) <= 2 and "0" in second and len(sample) > 2 and (width > 3 or len(first) <= 2):
        raise SeqlocError(
            f"It looks like a matrix, but it has {len(body)} rows of {width} cells and no matching "
            "labels. Make it square, or set the option 'format' to 'edgelist'."
        )
    # Row numbers, dates or a relation's name in front: the vertices recur in other columns.
    is_counter = len(first) == len(sample) > len(second | third)
    is_elsewhere = not first & second or is_counter
    if is_elsewhere and len(third) > 2 and 2 * len(third & (first | second)) > len(third):
        raise SeqlocError(
            f"It has {width} columns and no header, and the first two may not be the ends. "
            + _NAME_THE_COLUMNS
        )


def _require_regular(
    body: list[Row], ends: tuple[int, int], width: int, separator: str | None, options: ReadOptions
) -> None:
    (source, target), needed = ends, max(ends) + 1
    for line, cells in body:
        if len(cells) < needed or not cells[source] or not cells[target]:
            raise SeqlocError(
                f"Line {line} ({a_few(cells)}) lacks an end of its edge. Complete or remove it, "
                "or set the option 'separator' if the columns were split wrongly."
            )
    if options.columns:
        return
    for line, cells in body:
        if len(cells) > width or (separator == BLANKS and len(cells) != width):
            raise SeqlocError(
                f"Line {line} ({a_few(cells)}) has {len(cells)} cells where most have {width}. "
                "Quote names that contain the separator, and give one edge to a line. If the other "
                "cells do not matter, name the ends with the option 'columns', such as 1 and 2."
            )
