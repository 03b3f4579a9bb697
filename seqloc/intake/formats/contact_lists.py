"""Hi-C's lists of pairs, which are refused: no single column names an end."""

import re

from seqloc.intake.column_names import named_endpoints, simplified
from seqloc.intake.formats.foreign import HI_C, refuse
from seqloc.intake.formats.table import MAX_TITLE_ROWS, Row, are_integers, column

_SAMPLE = 1000
_HEADING = re.compile(r"(?:chr|chrom|chromosome|seqnames)([12ab])")
_CHROMOSOME = re.compile(r"(?i)chr(om|omosome)?_?(\d+[a-z]?|[xyzwm]|mt|[ivx]+)")
_POSITION = re.compile(r"(?:pos|position|start|x|y)([12ab])")
_STRANDS = {"+", "-"}


def refuse_contact_list(rows: list[Row]) -> None:
    """`rows` begin with the header, if there is one."""
    top, body = rows[:MAX_TITLE_ROWS], rows[1:_SAMPLE]
    if len(body) < 2 or not 4 <= len(body[-1].cells) <= 50:
        return
    if any(named_endpoints(row.cells) for row in top):
        return
    body = [row for row in body if len(row.cells) == len(body[-1].cells)]
    columns = [column(body, k) for k in range(len(body[-1].cells))]
    if any(_is_header(row.cells) for row in top) or _has_loci(columns) or _has_bins(columns):
        refuse(*HI_C)


def _is_header(cells: list[str]) -> bool:
    names = list(map(simplified, cells))
    return all(sum(map(bool, map(word.fullmatch, names))) > 1 for word in (_HEADING, _POSITION))


def _has_loci(columns: list[list[str]]) -> bool:
    """Two chromosomes, each before a position. They are spelled as such, or come with strands."""
    before = [cells for k, cells in enumerate(columns[:-1]) if are_integers(columns[k + 1])]
    named = [cells for cells in before if _CHROMOSOME.fullmatch(cells[0])]
    strands = [cells for cells in columns if {*cells} <= _STRANDS]
    return len(named) > 1 or (len(before) > 1 and len(strands) == 2 and len(columns) >= 7)


def _has_bins(columns: list[list[str]]) -> bool:
    """Twice a chromosome of any name, a start and an end, with bins of one size."""
    if len(columns) < 6 or {*columns[0]}.isdisjoint(columns[3]):
        return False
    sizes = []
    for starts, ends in (columns[1:3], columns[4:6]):
        if not all(cell.isdecimal() and len(cell) < 19 for cell in starts + ends):
            return False
        sizes.append([int(end) - int(start) for start, end in zip(starts, ends, strict=True)])
    return min(map(min, sizes)) > 0 and max(sizes[0]) == max(sizes[1])
