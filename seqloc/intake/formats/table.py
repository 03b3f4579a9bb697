"""A table of rows of trimmed cells, and how delimited text becomes one."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from seqloc.core.graphs.graph import Graph
from seqloc.errors import SeqlocError
from seqloc.intake.building import INTEGER_TEXT
from seqloc.intake.frames import has_own_index

IsVertex = Callable[[str], bool]

BLANKS = " "
MAX_TITLE_ROWS = 10
NO_BREAK_SPACES = "\xa0\u2007\u202f"
_SEPARATORS = "\t", ";", "|", ","
_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": BLANKS, "comma": ",", "semicolon": ";"}
_SAMPLE_LINES = 500
# A mark that stands alone starts a comment. One that is joined to a word may be part of a name.
COMMENT = re.compile(r"\s*(?:[#%]+|//)(?:\s|$)|\s*[#%]{2}|```\w*\s*$")
WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
_UNBROKEN_WORD = re.compile(rf"{WORD.pattern[:-1]}(?:[{NO_BREAK_SPACES}]+\S+)*)")
_QUOTED = re.compile(r'"[^"]*"')
_PADDED = re.compile(r"[,;|] |\t")  # blanks beside another separator separate nothing
_EXCEL_HINT = re.compile(r"\A\s*\"?sep=(.)\"?[^\n]*", re.IGNORECASE)

csv.field_size_limit(max(csv.field_size_limit(), 2**30))


class Row(NamedTuple):
    line: int
    cells: list[str]  # without the empty ones at the end


class Table(NamedTuple):
    rows: list[Row]  # without the empty ones
    comments: list[Row]
    separator: str | None = None
    lines: Sequence[str] = ()  # a workbook has none
    unstored: Sequence[tuple[int, int]] = ()  # the line and column of formulas with no value
    sheet: str | None = None

    def text(self, row: Row) -> str:
        """The row as it was typed, with its quotes and its empty cells."""
        return self.lines[row.line - 1] if self.lines else ""

    def ends_with_blank_cell(self, row: Row) -> bool:
        marks = str(self.separator), " ", "\t"
        return not self.lines or self.text(row).rstrip('"').endswith(marks)

    def require_values(self, but: Collection[int] = ()) -> None:
        """Refuse formulas that were never calculated, except in columns that go unused."""
        if lines := [line for line, k in self.unstored if k not in but]:
            raise SeqlocError(
                f"It has formulas with no stored value, the first in row {lines[0]}, as scripts "
                "write them. Open it in a spreadsheet program and save it, or write the values "
                "themselves."
            )


class Fit(NamedTuple):
    """One way to read a table."""

    what: str
    read: Callable[[], Graph]
    is_sure: bool = True  # or else the table may as well have a later layout


def usual_width(rows: list[Row]) -> int:
    """The commonest number of cells, leaving aside rows that hold only one."""
    widths = Counter(len(row.cells) for row in reversed(rows[:1000]) if len(row.cells) > 1)
    return widths.most_common(1)[0][0] if widths else 1


def column(rows: Iterable[Row], k: int) -> list[str]:
    return [row.cells[k] if k < len(row.cells) else "" for row in rows]


def are_integers(cells: Iterable[str]) -> bool:
    return all(map(INTEGER_TEXT.fullmatch, cells))


def trimmed(cells: Iterable[str]) -> list[str]:
    kept = [cell.strip() for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return kept


def split_words(line: str) -> list[str]:
    """Split at blanks, except inside double quotes. A no-break space splits only if it must."""
    if line.isascii() and '"' not in line:
        return line.split()
    words = _UNBROKEN_WORD.findall(line)
    if len(words) < 2 or not any(map(str.isalpha, line)):
        words = WORD.findall(line)
    return [quoted.replace('""', '"') or bare for quoted, bare in words]


def _split_line(line: str, separator: str) -> list[str]:
    if separator == BLANKS:
        return split_words(line)
    return trimmed(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))


def text_table(text: str, separator: str | None = None, is_vertex: IsVertex | None = None) -> Table:
    if hint := _EXCEL_HINT.match(text):
        separator, text = separator or hint[1], "\n" * hint[0].count("\n") + text[hint.end() :]
    lines = text.split("\n")
    separator = _SEPARATOR_NAMES.get(separator or "", separator) or _guess_separator(
        lines, is_vertex
    )
    if len(separator) != 1 or separator in '"\n\r':
        raise SeqlocError(f"The separator {separator!r} must be one character, 'tab' or 'space'.")
    table = Table([], [], separator, lines)
    numbered = enumerate(lines, start=1)
    for number, line in numbered:
        is_marked = COMMENT.match(line)
        if is_vertex and (is_marked or separator not in line) and is_vertex(line.strip()):
            table.rows.append(Row(number, [line.strip()]))  # whatever marks or quotes it has
        elif is_marked:
            table.comments.append(Row(number, _split_line(line.lstrip("#%/ \t"), separator)))
        elif separator == BLANKS:
            table.rows.append(Row(number, _without_remark(split_words(line))))
        elif '"' in line:
            table.rows.append(Row(number, _quoted_cells(line, numbered, separator, number)))
        else:
            table.rows.append(Row(number, trimmed(line.split(separator))))
    rows = [row for row in table.rows if row.cells]
    if left := margin(rows):
        rows = [Row(row.line, row.cells[left:]) for row in rows]
    return table._replace(rows=rows)


def _without_remark(words: list[str]) -> list[str]:
    """Drop a remark after an edge, and networkx's {'weight': 1}, whose blanks separate nothing."""
    for k in range(2, len(words)):
        if words[k] in ("#", "%", "{}"):
            return words[:k]
        if words[k].startswith("{'"):
            return [*words[:k], " ".join(words[k:])]
    return words


def _quoted_cells(
    line: str, rest: Iterator[tuple[int, str]], separator: str, number: int
) -> list[str]:
    """One record, which takes further lines from `rest` while a quote is open."""
    between = re.escape(separator)
    record = (
        re.sub(f'"[ \xa0]+(?={between}|$)', '"', part) + "\n"
        for part in itertools.chain([line], (more for _, more in rest))
    )
    try:
        cells = next(csv.reader(record, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise SeqlocError(
            f"Line {number} has a quotation mark that is not closed at the end of its cell. "
            "Close it, and double any that belongs to a name."
        ) from None
    return trimmed(cells)


def _guess_separator(lines: list[str], is_vertex: IsVertex | None) -> str:
    """The one that gives a column of vertices: known ones, or else values that recur."""
    content = (line for line in lines if line.strip(" \t,;|") and not COMMENT.match(line))
    sample = list(itertools.islice(content, _SAMPLE_LINES))
    splits = {s: [_split_line(line, s) for line in sample] for s in (*_SEPARATORS, BLANKS)}
    if is_vertex:
        if 2 * sum(bool(_PADDED.search(_QUOTED.sub("", line))) for line in sample) > len(sample):
            del splits[BLANKS]
        return max(
            splits, key=lambda s: (_most_named(splits[s], is_vertex), sum(s in x for x in sample))
        )
    if any(line.lstrip().startswith("[,1] ") for line in sample[:1]):  # as R prints a matrix
        return BLANKS
    usable = [s for s in _SEPARATORS if 2 * sum(len(row) > 1 for row in splits[s]) >= len(sample)]
    if not usable and not any(len(row) > 1 for row in splits[BLANKS]):  # mostly lone vertices
        usable = [s for s in _SEPARATORS if _has_recurring_value(splits[s])]
    for separator in usable:
        if _has_recurring_value(splits[separator]):
            return separator
    ends = [row[:2] for row in splits[BLANKS]]
    are_ids = all(len(row) == 2 and are_integers(row) for row in ends[1:])
    is_regular = len({len(row) for row in splits[BLANKS][1:]}) == 1
    if not usable or (ends[1:] and are_ids) or (is_regular and _has_recurring_value(ends)):
        return BLANKS
    return usable[0]


def _most_named(rows: list[list[str]], is_vertex: IsVertex) -> int:
    """The most vertices that one column names. A single row may list them side by side."""
    columns = rows if len(rows) == 1 else itertools.zip_longest(*rows, fillvalue="")
    counts = (sum(map(is_vertex, set(cells))) for cells in itertools.islice(columns, 100))
    return max(counts, default=0)


def _has_recurring_value(rows: list[list[str]]) -> bool:
    places = {(cell, column) for row in rows for column, cell in enumerate(row) if cell}
    return max(Counter(cell for cell, _ in places).values(), default=0) > 1


def margin(rows: list[Row]) -> int:
    """How many columns on the left are empty in every row."""
    count = 0
    while rows and not any(row.cells[count] for row in rows):
        count += 1
    return count


def cell_text(value: Any) -> str:
    """A typed cell as text that reads back the same: a fourth decimal shows that 1.234 is small."""
    if isinstance(value, float):
        return re.sub(r"^-?[1-9]\d{0,2}\.\d{3}$", r"\g<0>0", str(value).removesuffix(".0"))
    return "" if value is None else str(value)


def frame_rows(frame: Any) -> list[Row]:
    cells = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    rows = (Row(line, trimmed(map(cell_text, row))) for line, row in enumerate(cells, start=2))
    return [row for row in rows if row.cells]


def frame_table(frame: Any) -> Table:
    """A DataFrame as it would be saved, with its index if that holds labels."""
    header = list(map(str, frame.columns))
    if has_own_index(frame):
        header = [str(frame.index.name or ""), *header]
        frame = frame.set_axis(frame.index.to_flat_index()).reset_index(allow_duplicates=True)
    return Table([Row(1, header), *frame_rows(frame)], [])
