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
    if _is_contact_list(rows):
        refuse(*HI_C)


def contact_notes(rows: list[Row], ends: tuple[int, int]) -> list[str]:
    """For ends that were chosen all the same, if they are numbers."""
    are_positions = all(are_integers(column(rows[1:_SAMPLE], k)) for k in ends)
    if not (are_positions and _is_contact_list(rows)):
        return []
    return [f"It looks like {HI_C[0]}, whose chromosomes these two columns merge. {HI_C[1]}."]


def _is_contact_list(rows: list[Row]) -> bool:
    top, body = rows[:MAX_TITLE_ROWS], rows[1:_SAMPLE]
    if len(body) < 2 or not 4 <= len(body[-1].cells) <= 50:
        return False
    if any(named_endpoints(row.cells) for row in top):
        return False
    body = [row for row in body if len(row.cells) == len(body[-1].cells)]
    columns = [column(body, k) for k in range(len(body[-1].cells))]
    chromosomes = next(filter(None, (_in_header(row.cells) for row in top)), _in_loci(columns))
    if chromosomes and _has_own_ids(columns, chromosomes[0]):
        return False
    return bool(chromosomes) or _has_bins(columns)


def _in_header(cells: list[str]) -> list[int]:
    """The places of two chromosomes, if there are two positions as well."""
    names = list(map(simplified, cells))
    places = [k for k, name in enumerate(names) if _HEADING.fullmatch(name)]
    return places if min(len(places), sum(map(bool, map(_POSITION.fullmatch, names)))) > 1 else []


def _in_loci(columns: list[list[str]]) -> list[int]:
    """Two chromosomes, each before a position. They are spelled as such, or come with strands."""
    before = [k for k in range(len(columns) - 1) if are_integers(columns[k + 1])]
    named = [k for k in before if _CHROMOSOME.fullmatch(columns[k][0])]
    strands = [cells for cells in columns if {*cells} <= _STRANDS]
    if len(named) > 1:
        return named
    return before if len(before) > 1 and len(strands) == 2 and len(columns) >= 7 else []


def _has_own_ids(columns: list[list[str]], first: int) -> bool:
    """Whether the loci only describe ends such as genes, which are neither reads nor strands."""
    leading = [{*cells} for cells in columns[:first][:2]]
    if not leading or any(len(ids) <= len(_STRANDS) for ids in leading):
        return False
    others = (cells for cells in columns[first + 1 :] if not are_integers(cells))
    return len(leading) == 2 or not all(map(leading[0].isdisjoint, others))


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
