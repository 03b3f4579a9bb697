"""What stands above a table's data: comments, a title, the header and a row of units."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from seqloc.core.graphs.graph import value_array
from seqloc.errors import SeqlocError, a_few, counted
from seqloc.intake.column_names import (
    TOTAL,
    are_placeholders,
    heads_ids,
    heads_values,
    is_about_edges,
    named_endpoints,
)
from seqloc.intake.formats.table import (
    BLANKS,
    MAX_TITLE_ROWS,
    IsVertex,
    Row,
    Table,
    are_integers,
    column,
    usual_width,
)
from seqloc.intake.values import SPREADSHEET_ERROR, are_gaps, is_number, read_numbers

TOP_ROWS = 30  # in which to look for the header
_NO_NAME = re.compile(r"(?i)\W*|[(\[].*[)\]]|units?:?|id|name|text|string|code")
CountAsked = Callable[[list[str]], int]


class HeaderInDoubt(SeqlocError):
    def __init__(self, row: Row) -> None:
        super().__init__(
            f"Line {row.line} ({a_few(row.cells)}) could be a header or an edge. "
            "Set the option 'header' to true or false."
        )
        self.row = row


class Heading(NamedTuple):
    header: list[str]  # empty if there is none
    body: list[Row]
    notes: list[str]
    row: Row | None = None  # the header's, unless that is a comment


def find_header(
    table: Table,
    asked: Iterable[object] = (),
    *,
    is_vertex: IsVertex | None = None,
    has_header: bool | None = None,
) -> Heading:
    """The header stands above the first row of vertices, and has the columns that were `asked` for.

    `is_vertex` knows them for a node table or an order. In a list of edges they are what recurs.
    """
    if not (rows := table.rows):
        return Heading([], [], [])
    width = usual_width(rows)
    # A small number is that of a column, and a larger one may be a heading such as 1990.
    words = {str(word).strip().casefold() for word in asked}
    wanted = {word for word in words if not word.isdecimal() or (is_vertex and int(word) > width)}

    def count_asked(cells: list[str]) -> int:
        return len(wanted.intersection(cell.lstrip("#% ").casefold() for cell in cells))

    if is_vertex:
        place, has_header = _above_vertices(rows, count_asked, is_vertex)
    else:
        place, has_header = _above_edges(table, count_asked, has_header)
    notes = [f"Skipped the title above line {rows[place].line}."] if place else []
    if not has_header:
        above = [row.cells for row in table.comments if row.line < rows[place].line]
        headers = [
            cells
            for cells in above
            if len(cells) == width
            and (count_asked(cells) or _has_known_heading(cells, is_vertex, short=True))
        ]
        return Heading(headers[-1] if headers else [], rows[place:], notes)
    header, body = rows[place].cells, rows[place + 1 :]
    if not are_integers(header):  # files that were joined repeat it
        body = [row for row in body if row.cells != header]
    if starts_with_units(body, is_vertex):
        notes.append(f"Skipped the row of units on line {body[0].line}.")
        body = body[1:]
    return Heading(header, body, notes, rows[place])


def _has_known_heading(cells: list[str], is_vertex: IsVertex | None, short: bool = False) -> bool:
    if is_vertex:
        return any(heads_ids(cell) and not is_vertex(cell) for cell in cells)
    return named_endpoints(cells, short=short) is not None


def starts_with_units(body: list[Row], is_vertex: IsVertex | None = None) -> bool:
    """Whether the first row names no vertex, and has a word where the others have amounts."""
    if len(body) < 3 or any(map(is_number, cells := body[0].cells)):
        return False
    if not cells[0] and not any(map(str.isalnum, "".join(cells))):  # dashes for no unit
        return True
    if is_vertex:
        has_no_names = not any(map(is_vertex, cells))
    else:
        has_no_names = any(map(_NO_NAME.fullmatch, cells[:2])) or cells[:1] == cells[1:2]
    below = {cell for row in body[1:TOP_ROWS] for cell in row.cells if not _NO_NAME.fullmatch(cell)}
    if not (has_no_names and below.isdisjoint(cells)):
        return False
    for k in np.flatnonzero(read_numbers(cells).is_odd).tolist():
        others = value_array(column(body[1:TOP_ROWS], k))
        amounts = others[~are_gaps(others)]  # or dates
        if len(amounts) and all(re.match(r"[-+.]?\d", amount) for amount in amounts):
            return True
    return False


def _above_vertices(
    rows: list[Row], count_asked: CountAsked, is_vertex: IsVertex
) -> tuple[int, bool]:
    """The place of the header, or else of the first row, and whether there is a header."""
    width = Counter(len(row.cells) for row in reversed(rows[:1000])).most_common(1)[0][0]
    top = [row.cells for row in rows[:TOP_ROWS]]

    def merit(cells: list[str]) -> tuple[bool, ...]:
        is_asked, is_known = count_asked(cells) > 0, _has_known_heading(cells, is_vertex)
        shortest = width - (not cells[0].startswith(("#", "%")))  # R's header is one cell short
        is_wordy = not any(map(is_number, cells)) or _has_known_heading(cells[:1], is_vertex)
        if len(cells) < shortest or not (is_asked or is_wordy):
            return ()
        return is_asked, len(cells) >= width, is_known

    named = (
        k for k, row in enumerate(top) if len(row) >= min(width, 2) and any(map(is_vertex, row))
    )
    first = next(named, len(top))
    merits = [merit(cells) for cells in top[:first]]
    if first < len(top) and not any(map(any, merits)):
        # A heading may be some vertex's name too, and then needs more evidence.
        cells = top[first]
        is_pair = len(cells) > 1 and any(map(heads_ids, cells)) and any(map(heads_values, cells))
        if is_pair or count_asked(cells) or _has_known_heading(cells[:1], is_vertex):
            merits.append(merit(cells))
    return (merits.index(max(merits)), True) if any(merits) else (0, False)


def _above_edges(
    table: Table, count_asked: CountAsked, has_header: bool | None
) -> tuple[int, bool]:
    """The same for a list of edges."""
    rows, width, top = table.rows, usual_width(table.rows), table.rows[:MAX_TITLE_ROWS]
    counts = Counter(cell for row in rows for cell in set(row.cells))

    def recurs(row: Row) -> bool:
        return any(counts[cell] > 1 for cell in row.cells[:2] if cell)

    if has_header is not False:
        merits = []
        for row in top:  # down to the first edge, whose vertices may be called 'from' and 'to'
            is_named = count_asked(row.cells) > 1 or _has_known_heading(row.cells, None)
            is_named |= count_asked(row.cells) == 1 and not recurs(row)
            merits.append((is_named, count_asked(row.cells), len(row.cells) <= width + 1))
            is_edge = _has_integer_ends(row) or (recurs(row) and len(row.cells) == width)
            if is_edge and not is_named:
                break
        if max(merits)[0]:
            return merits.index(max(merits)), True
        if has_short_header(rows):
            return 0, True
    place = 0
    while place < len(top) - 1 and _is_title(table, place, width, recurs(rows[place])):
        place += 1
    if has_header is None:
        has_header = is_header(rows[place], rows[place + 1 :], recurs(rows[place]))
    if has_header is None:
        raise HeaderInDoubt(rows[place])
    return place, has_header


def below_header(rows: list[Row], has_header: bool | None) -> list[Row]:
    """The same for lists of neighbours, whose widths say nothing of a title."""
    if has_header is not None or len(rows) < 2:
        return rows[bool(has_header) :]
    first, rest = rows[0].cells, rows[1:]
    below = {cell for row in rest for cell in row.cells}
    if are_integers(first):  # the numbers of vertices and edges
        listed = sum(len(row.cells) - 1 for row in rest)
        sizes = [[str(len(below)), *map(str, m)] for m in ([], [listed], [listed // 2])]
        has_header = first in sizes and (first[0] not in below or first[0] in column(rest, 0))
    elif stands_apart(rows) and not any(map(is_about_edges, first)):
        is_short = len(first) + 1 < max(len(row.cells) for row in rest)
        is_numbered = len(first) > 2 and len(stems(first[1:])) == 1
        has_header = (len(first) > 1 or are_integers(below)) and (is_short or is_numbered)
    return rest if has_header else rows


def stands_apart(rows: list[Row]) -> bool:
    """Whether the first row shares no cell with the others."""
    return {cell for row in rows[1:] for cell in row.cells}.isdisjoint(rows[0].cells)


def _has_integer_ends(row: Row) -> bool:
    return len(row.cells) > 1 and are_integers(row.cells[:2])


def has_short_header(rows: list[Row]) -> bool:
    """Whether words that do not recur stand above rows that are one cell longer, as R's are."""
    header, rest = (rows[0].cells if rows else []), rows[1:]
    if len(header) < 2 or any(map(is_number, header)) or not rest:
        return False
    if any(len(row.cells) != len(header) + 1 for row in rest):
        return False
    below = {cell for row in rest[1:] for cell in row.cells}
    is_title = not any(cell in below or is_number(cell) for cell in rest[0].cells[1:])
    start_alike = len(stems(column(rest, 0))) == 1
    return below.isdisjoint(header) and (are_placeholders(header) or not is_title or start_alike)


def stems(cells: Iterable[str]) -> set[str]:
    """One for cells that differ only in their numbers, like e1 and e2."""
    return {re.sub(r"\d+", "0", cell) for cell in cells}


def _is_title(table: Table, index: int, width: int, recurs: bool) -> bool:
    row, following = table.rows[index : index + 2]
    if _has_integer_ends(row) or width < 2:
        return False
    if len(row.cells) == 1:  # a title or a count, unless it is an id beside a blank target
        are_ids = are_integers([*row.cells, *following.cells[:2]])
        return not (are_ids and table.separator != BLANKS and table.ends_with_blank_cell(row))
    is_wordy = not any(map(is_number, following.cells[:2]))
    return len(row.cells) != width and not recurs and (is_wordy or len(row.cells) > width)


def is_header(first: Row, rest: list[Row], recurs: bool) -> bool | None:
    """Whether a first row with no well-known heading is a header, or None if it may be."""
    if len(rest) > 1 and TOTAL.fullmatch(rest[-1].cells[0]):
        rest = rest[:-1]
    if not rest or len(first.cells) < 2:
        return False
    if not first.cells[0]:  # pandas and R leave the corner empty
        return True
    if are_placeholders(first.cells) and any(
        stems(first.cells[:1]).isdisjoint(stems(column(rest, k))) for k in (0, 1)
    ):
        return True
    # Text on top of a column of numbers is a heading.
    rest = rest[1:] if starts_with_units(rest) else rest
    headed = [
        not is_number(cell) and all(map(is_number, column(rest, k)))
        for k, cell in enumerate(first.cells)
    ]
    if any(headed) and not recurs:
        return True
    if _has_integer_ends(first):
        is_vertex = any(first.cells[-1] in row.cells[:2] for row in rest)
        return None if could_be_sizes(first, rest) and not is_vertex else False
    return (
        None if any(headed[:2]) or not (recurs or all(map(is_number, first.cells[:2]))) else False
    )


def could_be_sizes(first: Row, rest: list[Row]) -> bool:
    """Whether the row may count the vertices and the edges below it."""
    if first.cells[-1] != str(len(rest)):
        return False
    return first.cells[0] == str(len({cell for row in rest for cell in row.cells[:2]}))


def is_marked(row: Row) -> bool:
    """Whether it starts as a comment does, and not with an error such as #N/A."""
    return row.cells[0].startswith(("#", "%")) and not SPREADSHEET_ERROR.match(row.cells[0])


def without_marked_comments(table: Table) -> tuple[Table, list[str]]:
    """Among integer ids a row that starts with # or % is a comment. Among names it is an edge."""
    marked = list(filter(is_marked, table.rows))
    if not marked:
        return table, []
    lines = {row.line for row in marked}
    plain = [row for row in table.rows if row.line not in lines]
    if plain and all(are_integers(row.cells[:2]) for row in plain[1:] or plain):
        comments = marked
    elif table.lines[1:] and table.lines[1].startswith("# GMT"):  # networkx names the program
        comments = [row for row in marked if row.line == 1]
    else:
        width, first_plain = usual_width(table.rows), plain[0].line if plain else 0
        comments = [row for row in marked if row.line < first_plain and len(row.cells) != width]
    lines = {row.line for row in comments}
    notes = [f"Skipped {counted(len(comments), 'comment line')}."] if comments else []
    if len(comments) < len(marked):
        notes.append("Names that start with # or % were read as names, not as comments.")
    rows = [row for row in table.rows if row.line not in lines]
    return table._replace(rows=rows, comments=sorted(table.comments + comments)), notes
