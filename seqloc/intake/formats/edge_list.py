"""From a table with one edge to a row to a graph, whether it was a file or a DataFrame."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from numpy.typing import NDArray

from seqloc.core.graphs.graph import Graph, value_array, with_facts
from seqloc.errors import SeqlocError, a_few, counted
from seqloc.intake.building import from_pairs
from seqloc.intake.column_names import ignored_columns_note, named_endpoints
from seqloc.intake.edge_weights import (
    Column,
    grouping_column,
    record_columns,
    weight_candidates,
    with_weights,
)
from seqloc.intake.formats import declarations
from seqloc.intake.formats.ends import Ends, find_ends
from seqloc.intake.formats.footer import count_totals
from seqloc.intake.formats.heading import (
    HeaderInDoubt,
    Heading,
    could_be_sizes,
    find_header,
    without_marked_comments,
)
from seqloc.intake.formats.table import BLANKS, Fit, Row, Table, are_integers, column, usual_width
from seqloc.intake.formats.typed_names import refuse_split_tuples, tidied_names
from seqloc.intake.grouping import asked_by, grouping_place
from seqloc.intake.naming import spellings
from seqloc.intake.node_file import listed_names
from seqloc.intake.options import ReadOptions
from seqloc.intake.values import are_missing

_DICT_ITEM = re.compile(r"'([^']*)': ?(?:np\.\w+\()?([^,)}]*)")


class EdgeList(NamedTuple):
    table: Table  # the rows of edges, or a sample of them, and the comments
    ends: Ends
    others: list[Column]
    notes: list[str]


def edge_graph(
    found: EdgeList, sources: Any, targets: Any, options: ReadOptions, lines: Sequence[int] = ()
) -> Graph:
    """An edge for each row that has both ends. A row with one end declares that vertex."""
    sources, targets = value_array(sources), value_array(targets)
    has_source, has_target = ~are_missing(sources), ~are_missing(targets)
    is_edge, is_lone, notes = has_source & has_target, has_source ^ has_target, [*found.notes]
    if is_edge.all():
        return with_details(from_pairs(sources, targets, options), found, options, lines)
    left, right = found.ends.places
    doubts = _doubts_about_blanks(*((sources, targets) if left < right else (targets, sources)))
    # A lone end stands in as a self-loop, which keeps its place among the vertices.
    sources, targets, is_used = sources.astype(object), targets.astype(object), is_edge | is_lone
    sources[~has_source], targets[~has_target] = targets[~has_source], sources[~has_target]
    graph = from_pairs(sources[is_used], targets[is_used], options)
    if len(lone := graph.labels[graph.edges[is_lone[is_used], 0]]):
        count = counted(len(lone), "row")
        notes.append(f"Read {count} with a blank end as a vertex and no edge: {a_few(lone)}.")
    if empty := int((~is_used).sum()):
        notes.append(f"Skipped {counted(empty, 'row')} with no end.")
    notes += doubts
    others = [other._replace(values=value_array(other.values)[is_edge]) for other in found.others]
    graph = replace(graph, edges=graph.edges[is_edge[is_used]])
    found = found._replace(others=others, notes=notes)
    return with_details(graph, found, options, list(itertools.compress(lines, is_edge)))


def _doubts_about_blanks(firsts: NDArray[Any], seconds: NDArray[Any]) -> list[str]:
    """Each first end stands once, above blanks, as merged cells do once they are saved as text.

    A row that only declared its second end would not repeat one that is known already.
    It is refused if most first ends stand above a blank.
    """
    is_blank, has_second = are_missing(firsts), ~are_missing(seconds)
    named, lone = spellings(firsts[~is_blank]), spellings(seconds[is_blank & has_second])
    if is_blank[0] or len(set(named)) < len(named):
        return []
    counts = Counter(spellings(seconds[has_second]))
    if not 2 * sum(counts[end] > 1 for end in lone) > len(lone) > 1:
        return []
    doubt = (
        f"The first end is blank in {len(lone):,} rows, which may continue the row above, as "
        "merged cells do. If so, give the workbook itself, or fill those ends down."
    )
    if 2 * (is_blank[1:] & ~is_blank[:-1]).sum() > len(named):
        raise SeqlocError(f"{doubt} If such rows are no edges, remove them.")
    return [doubt]


def with_details(
    graph: Graph, found: EdgeList, options: ReadOptions, lines: Sequence[int] = ()
) -> Graph:
    """Add what the header, the comments and the other columns say of the edges."""
    (source, target), header, notes = found.ends
    used = {source, target, *(c.number - 1 for c in used_columns(found, options) if c.number)}
    notes = [*found.notes, *notes, *ignored_columns_note(header, used)]
    names = (header[source], header[target]) if max(source, target) < len(header) else ("", "")
    columns = names[0] or source + 1, names[1] or target + 1
    graph = with_facts(graph, layout="an edge list", ends=names, end_columns=columns)
    declared = declarations.applied(graph, found.table, options)
    if notes:
        declared = replace(declared, notes=(*notes, *declared.notes))
    others = found.others if declared.m == graph.m else []
    return with_weights(declared, others, options, lines, declarations.are_arcs(others))


def used_columns(found: EdgeList, options: ReadOptions) -> list[Column]:
    """Those that may hold the weights, or give each edge's direction or its part."""
    grouping = grouping_column(found.others, options)
    kinds = [c for c in found.others if c is grouping or declarations.gives_directions(c)]
    return [*weight_candidates(found.others, options), *kinds]


def edge_list(table: Table, options: ReadOptions) -> Fit:
    def read() -> Graph:
        found = find_edges(table, options)
        sources, targets = (column(found.table.rows, end) for end in found.ends.places)
        lines = [row.line for row in found.table.rows]
        sources, targets, notes = tidied_names(sources, targets, lines, options)
        return edge_graph(
            found._replace(notes=found.notes + notes), sources, targets, options, lines
        )

    return Fit("an edge list", read)


def find_edges(table: Table, options: ReadOptions) -> EdgeList:
    table, notes = without_marked_comments(table)
    refuse_split_tuples(table.rows)
    header, body, skipped, row = _heading(table, options)
    notes += skipped
    if row and not named_endpoints(header):
        notes.append(f"Read line {row.line} as the header.")
    if not body:
        return EdgeList(table._replace(rows=[]), Ends((0, 1), [], []), [], notes)
    if row and table.text(row).count('"') >= 2 * len(header):  # all in quotes, as from R
        body = [_without_r_missing(table, row) if "NA" in row.cells else row for row in body]
    if not header and options.header is None:
        notes += _doubt_about_first_row(table, body)
    ends = find_ends(table._replace(rows=body), header, options)
    width = max(usual_width(body), len(ends.header))
    if totals := count_totals(body, ends.places):
        notes.append(f"Skipped the totals on line {body[-totals].line}.")
    table = table._replace(rows=body[: len(body) - totals])
    found = EdgeList(table, ends, _other_columns(table, ends, options), notes)
    used = {*ends.places, *(c.number - 1 for c in used_columns(found, options) if c.number)}
    spare = {*range(len(ends.header))} - used
    table.require_values(but=() if options.weighted and len(used) == 2 else spare)
    _require_regular(table, ends.places, width, options)
    return found


def _heading(table: Table, options: ReadOptions) -> Heading:
    """A first row in doubt is an edge if the node table has both its ends, a header if none."""
    asked = [*(options.columns or ()), *asked_by(options)]
    try:
        return find_header(table, asked, has_header=options.header)
    except HeaderInDoubt as doubt:
        cells = {cell for row in table.rows[:1000] for cell in row.cells[:2]}
        listed = listed_names(options, cells)
        ids = max(listed, key=lambda names: sum(cell in names for cell in cells), default=())
        are_listed = {cell in ids for cell in doubt.row.cells[:2]}
        if len(are_listed) > 1 or 2 * sum(cell in ids for cell in cells) < len(cells):
            raise
        return find_header(table, asked, has_header=are_listed == {False})


def _doubt_about_first_row(table: Table, body: list[Row]) -> list[str]:
    first, rest = body[0], body[1:]
    if first.cells == [str(k) for k in range(max(2, len(first.cells)))]:
        if table.separator == BLANKS and any("0" in row.cells[:2] for row in rest):
            return []
        rival = "is the header that pandas makes up"
    elif len(first.cells) > 1 and could_be_sizes(first, rest):
        rival = "counts the vertices and edges"
    else:
        return []
    return [
        f"Read line {first.line} ({a_few(first.cells)}) as an edge. If it {rival}, "
        "set the option 'header' to true."
    ]


def _without_r_missing(table: Table, row: Row) -> Row:
    """R quotes every name, so that a bare NA is a missing value."""
    text = table.text(row)
    if re.search(r'"\s*NA\s*"', text) or not ('"' in text or are_integers(row.cells[:1])):
        return row
    return Row(row.line, ["" if cell == "NA" else cell for cell in row.cells])


def _other_columns(table: Table, ends: Ends, options: ReadOptions) -> list[Column]:
    body = table.rows
    if any(cell.startswith("{'") for row in body for cell in row.cells[2:3]):  # from networkx
        return record_columns([dict(_DICT_ITEM.findall(",".join(r.cells[2:]))) for r in body])
    header = ends.header or declarations.header(table)
    width = usual_width(body)
    wider = (row.cells for row in body if len(row.cells) > width)
    further = {k for cells in wider for k, cell in enumerate(cells) if cell}
    places = {*range(width), *further, *(k for _, k in table.unstored)} - {*ends.places}
    names, grouping = dict(enumerate(header)), grouping_place(header, width, options)
    return [
        Column(names.get(k, ""), column(body, k), k + 1)
        for k in sorted(places)
        if names.get(k) or k > min(ends.places) or k == grouping  # not row numbers
    ]


def _require_regular(table: Table, ends: tuple[int, int], width: int, options: ReadOptions) -> None:
    """Refuse lines that were cut off or split wrongly, and remarks."""
    sources, targets = (column(table.rows, end) for end in ends)
    lone = {k for k, pair in enumerate(zip(sources, targets, strict=True)) if not all(pair)}
    linked = {end[k] for end in (sources, targets) for k in range(len(end)) if k not in lone}
    most_words = max((len(name.split()) for name in linked), default=0) if lone else 0
    for k in sorted(lone):
        row, name = table.rows[k], sources[k] or targets[k]
        words = re.split(r"[\s,;|]+", name)
        is_declared = len(row.cells) > 1 or table.ends_with_blank_cell(row)
        is_declared |= (
            name not in linked and row.line < len(table.lines) and 2 * len(lone) < len(sources)
        )
        is_remark = ": " in name or len(words) > most_words + 2
        is_remark |= len(words) > 1 and linked.issuperset(words[:2])
        if not (linked and is_declared) or (is_remark and name not in linked):
            raise SeqlocError(
                f"Line {row.line} ({a_few(row.cells)}) lacks an end of its edge. Complete or "
                "remove it, or set the option 'separator' if the columns were split wrongly."
            )
    if options.columns:
        return
    for k, (line, cells) in enumerate(table.rows):
        is_short = table.separator == BLANKS and len(cells) < width and k not in lone
        if len(cells) > width or is_short:
            raise SeqlocError(
                f"Line {line} ({a_few(cells)}) has {len(cells)} cells where most have {width}. "
                "Quote names that contain the separator. If the other cells do not matter, name "
                "the ends with the option 'columns', such as 1 and 2. If they are further "
                "neighbours, set the option 'format' to 'adjlist'."
            )
