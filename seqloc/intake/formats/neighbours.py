"""Tables with a vertex and several of its neighbours on each row: adjacency lists and SIF."""

import re
from dataclasses import replace

import numpy as np

from seqloc.core.graphs.graph import Graph, Origin, with_facts, with_notes
from seqloc.errors import SeqlocError, a_few
from seqloc.intake.building import from_pairs
from seqloc.intake.column_names import named_endpoints
from seqloc.intake.edge_weights import with_weights
from seqloc.intake.formats.heading import (
    below_header,
    has_short_header,
    is_marked,
    stands_apart,
    without_marked_comments,
)
from seqloc.intake.formats.table import BLANKS, MAX_TITLE_ROWS, Fit, Row, Table, are_integers
from seqloc.intake.formats.typed_names import tidied_names
from seqloc.intake.options import ReadOptions
from seqloc.intake.values import is_number

_RELATION = re.compile(r"(?i)p[pdrm]|rc|cr|gl|mp|interacts.*|<?(--?|==?)>?")
_FIRST_VERTEX = re.compile(r'\s*("(?:[^"]|"")*"|[^:\t;,|]+?)\s*(:|->|[\t;,|]|$)(.*)')
_WORD_AND_COLON = re.compile(r"\s*[^\s:,;]+ ?(:(\s.*)?)?")
_SAMPLE = 1000


def sif(table: Table, options: ReadOptions) -> Fit | None:
    """Evidence: the second cells are a few words that name no vertex."""
    is_asked = options.format == "sif"
    second = [cell for row in table.rows[:_SAMPLE] for cell in row.cells[1:2]]
    if not is_asked and (not second or 2 * len(set(second)) > len(second) + 1):
        return None
    rows = without_marked_comments(table)[0].rows
    has_header = any(named_endpoints(row.cells) for row in rows[:MAX_TITLE_ROWS])
    if not is_asked and (has_header or has_short_header(rows)):
        return None
    rows = rows[has_header if options.header is None else options.header :]
    relations = {cell for row in rows for cell in row.cells[1:2]}
    sources = {row.cells[0] for row in rows}
    targets = {cell for row in rows for cell in row.cells[2:]}
    short = next((row for row in rows if len(row.cells) == 2), None)
    if is_asked and short:
        raise SeqlocError(
            f"Line {short.line} ({a_few(short.cells)}) lacks a relation or a target, which SIF "
            "needs. Fix it, or set the option 'format' to 'edgelist' or 'adjlist'."
        )
    if (
        not is_asked
        and options.header is None
        and rows[1:]
        and len(rows[0].cells) > 1
        and stands_apart(rows)
    ):
        return None
    if short or not targets or (not is_asked and relations & (sources | targets)):
        return None
    is_known = is_asked or all(map(_RELATION.fullmatch, relations))
    if (is_sure := is_known or _judge_relations(rows, sources, relations, targets)) is None:
        return None
    lists = [Row(row.line, [row.cells[0], *row.cells[2:]]) for row in rows]
    what = f"SIF (a vertex, a relation such as {a_few([min(relations)])}, and its targets)"
    return Fit(what, lambda: _read(lists, "SIF", options), is_sure)


def _judge_relations(
    rows: list[Row], sources: set[str], relations: set[str], targets: set[str]
) -> bool | None:
    """True for SIF, False for what may be, and None for people, their clubs and some details."""
    if any(map(is_number, relations)) or len(targets) <= len(relations) or "" in targets:
        return None
    if _shapes(targets) - _shapes(sources) - {"text"} or len(relations) > len(sources):
        return None
    if are_integers(sources) and len(_shapes(targets)) > 1:  # a layer, two names and a weight
        return None
    shared, is_single = len(sources & targets) / len(targets), len(relations) == 1
    if (_is_ragged(rows) and (is_single or shared)) or (is_single and shared > 0.25):
        return True
    if shared > (0.5 if are_integers([*targets]) else 0.25):
        return not are_integers([*targets]) or 2 * len(sources & targets) > len(sources)
    is_star = len(sources) == len(rows)  # around the one word, with a remark on each edge
    is_narrow = max(len(row.cells) for row in rows) == 3
    may_be = is_single and is_narrow and _shapes(targets) == _shapes(sources)
    return False if may_be and (shared or not is_star) else None


def _shapes(cells: set[str]) -> set[str]:
    """Whether the cells are integers, other numbers or dates, or text."""
    return {
        "integer" if are_integers([cell]) else "text" if re.search(r"[^\W\d]", cell) else "number"
        for cell in cells
    }


def _is_ragged(rows: list[Row]) -> bool:
    return len({len(row.cells) for row in rows} - {1}) > 1


def adjacency_list(table: Table, options: ReadOptions) -> Fit | None:
    """Evidence: each vertex starts one row, and the cells after the second name vertices too."""
    layout, is_asked = "an adjacency list", options.format == "adjlist"
    what = f"{layout} (a vertex and its neighbours)"
    sample = table.rows[MAX_TITLE_ROWS:_SAMPLE]
    packed = _unpacked(table, options)
    if not (is_asked or packed) and len({row.cells[0] for row in sample}) < len(sample):
        return None
    rows = packed or below_header(_unpadded(without_marked_comments(table)[0].rows), options.header)
    is_sure = True if is_asked or packed else _judge(rows, table.separator == BLANKS)
    return None if is_sure is None else Fit(what, lambda: _read(rows, layout, options), is_sure)


def _unpadded(rows: list[Row]) -> list[Row]:
    """Without the count before each row's neighbours, or the NA with which R fills it up."""
    if _is_ragged(rows[1:]) and all(
        row.cells[1:2] == [str(len(row.cells) - 2)] for row in rows[1:]
    ):
        first = rows[0].cells[1:2] == [str(len(rows[0].cells) - 2)]
        return [*rows[: not first], *(Row(k, c[:1] + c[2:]) for k, c in rows[not first :])]
    if len({len(row.cells) for row in rows}) > 1 or any(row.cells[0] == "NA" for row in rows):
        return rows
    cut = [Row(k, c[: c.index("NA")] if "NA" in c else c) for k, c in rows]
    is_padding = all({*a.cells[len(b.cells) :]} <= {"NA"} for a, b in zip(rows, cut, strict=True))
    return cut if is_padding and len({len(row.cells) for row in cut}) > 2 else rows


def _judge(rows: list[Row], is_split_at_blanks: bool) -> bool | None:
    """True for an adjacency list, False for what may be one, and None for anything else."""
    widths = [len(row.cells) for row in rows]
    heads = {row.cells[0] for row in rows}
    if max(widths, default=0) < 3 or len(heads) < len(rows) or has_short_header(rows):
        return None
    if rows[0].cells == [str(len(rows) - 1)] and {*widths[1:]} == {len(rows) - 1}:
        return None  # a matrix below its size
    listed = [cell for row in rows for cell in row.cells[1:]]
    repeats = sum(widths) - sum(len(set(row.cells)) for row in rows)
    if "" in listed or "" in heads or 4 * repeats > len(listed) or named_endpoints(rows[0].cells):
        return None
    neighbours, further = set(listed), {cell for row in rows for cell in row.cells[2:]}
    are_numbers = are_integers([*further])
    if neighbours <= heads and (not are_numbers or (len(set(widths)) > 1 and {*widths} != {2, 3})):
        return True
    if neighbours <= heads and not repeats:
        arcs = {(row.cells[0], cell) for row in rows for cell in row.cells[1:]}
        if len(rows) > 3 and all((v, u) in arcs for u, v in arcs):
            return True
    if repeats or _shapes(further) - _shapes(neighbours - further | heads) or _is_triangle(widths):
        return None
    known = further & (heads | {row.cells[1] for row in rows if len(row.cells) > 1})
    is_tree = len(neighbours) == len(listed) and len(heads - neighbours) == 1 < len(heads) - 1
    is_tree &= 3 * len(further & heads) > len(heads) - 1 or max(widths) - min(widths) > 1
    if not _is_ragged(rows):  # or numbers that follow each edge of a tree or a ring
        is_varied = 2 * len(further) > len(rows) > 5
        if not are_numbers and 3 * len(further & heads) >= 2 * len(further):
            return False
        return False if is_tree or (is_varied and neighbours <= heads) else None
    if not is_tree and 2 * len(known) < len(further):
        return None
    if is_split_at_blanks and not are_numbers:  # or names of several words
        return max(widths) > 3 and 3 * len(neighbours & heads) >= 2 * len(neighbours)
    return max(widths) > 3 or not are_numbers


def _is_triangle(widths: list[int]) -> bool:
    return len(widths) > 3 and {*np.diff(widths)} in ({1}, {-1})


def _unpacked(table: Table, options: ReadOptions) -> list[Row] | None:
    """The rows of '1: 2 3' or '1;"2,3"', whose neighbours have a separator of their own."""
    rows = [row for row in table.rows if not is_marked(row)]
    rows = rows[any(not row.cells[0] for row in rows[:1]) :]  # pandas leaves the corner empty
    if len(rows) > _SAMPLE and not _split_twice(table, rows[:_SAMPLE]):
        return None
    if not (lists := _split_twice(table, rows)):
        return None
    has_header = bool(named_endpoints(lists[0].cells))
    lists = lists[1:] if has_header else below_header(lists, options.header)
    if all(_WORD_AND_COLON.fullmatch(table.text(row)) for row in lists):
        return lists if any(row.cells[1:] for row in lists) else None
    is_listed = len({row.cells[0] for row in lists}) == len(lists)
    are_ids = are_integers([cell for row in lists for cell in row.cells])
    if not _is_ragged(lists) or (are_ids and not is_listed):  # or columns, with mixed separators
        return lists if _judge(lists, is_split_at_blanks=False) else None
    if are_ids and max(len(row.cells) for row in lists) > 3 and table.separator != BLANKS:
        return lists
    # Names may hold commas and blanks too, but their parts are not vertices elsewhere.
    whole = {cell for row in lists for cell in row.cells[: 1 + (len(row.cells) == 2)]}
    parts = {cell for row in lists if len(row.cells) > 2 for cell in row.cells[1:]}
    further = {cell for row in lists for cell in row.cells[2:]}
    return lists if further & whole and 2 * len(parts & whole) >= len(parts) else None


def _split_twice(table: Table, rows: list[Row]) -> list[Row] | None:
    texts = (table.text(row) or "\t".join(row.cells) for row in rows)
    parts = [match.groups() for match in map(_FIRST_VERTEX.match, texts) if match]
    leads, rests = {lead for _, lead, _ in parts} - {""}, "\n".join(rest for *_, rest in parts)
    if len(parts) < len(rows) or len(leads) != 1:
        return None
    if (lead := leads.pop()) in re.sub(r'"[^"\n]*"', "", rests):
        return None
    mark = next((mark for mark in ",;|\t" if mark in rests), " " if lead != "," else None)
    if mark is None and not are_integers(rests.replace('"', "").split()[1:]):
        return None
    cells = ([head, *rest.split(mark)] for head, _, rest in parts)
    trimmed = ([cell.strip("[]{}'\" \t") for cell in row] for row in cells)
    return [
        Row(row.line, [head, *filter(None, rest)])
        for row, (head, *rest) in zip(rows, trimmed, strict=True)
    ]


def _read(rows: list[Row], layout: str, options: ReadOptions) -> Graph:
    """Names that each start one row keep the rows' order; numbers are sorted as ever."""
    heads = [row.cells[0] for row in rows]
    if not heads or "" in heads:
        raise SeqlocError(
            "Each row must start with a vertex. Fix that, or set the option 'header'."
        )
    is_listed = len(set(heads)) == len(heads)
    # A vertex is declared by a self-loop that is then left out.
    loops = [
        (row.cells[0], row.cells[0], row.line) for row in rows if is_listed or not row.cells[1:]
    ]
    edges = ((row.cells[0], cell, row.line) for row in rows for cell in row.cells[1:] if cell)
    firsts, seconds, lines = zip(*loops, *edges, strict=True)
    sources, targets, notes = tidied_names([*firsts], [*seconds], lines, options)
    graph = from_pairs(sources, targets, options)
    if is_listed and graph.n == len(heads) and graph.order_origin == Origin.FIRST_APPEARANCE:
        graph = replace(graph, order_origin=Origin.VERTEX_LIST)
    graph = replace(with_notes(graph, *notes), edges=graph.edges[len(loops) :])
    return with_weights(with_facts(graph, layout=layout), [], options)
