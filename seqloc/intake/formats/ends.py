"""Which two columns of a table are the ends of its edges."""

import itertools
from typing import NamedTuple

import numpy as np

from seqloc.core.graphs.graph import value_array
from seqloc.errors import SeqlocError, a_few
from seqloc.intake.column_names import (
    are_placeholders,
    chosen_columns,
    endpoint_columns,
    is_about_edges,
    named_endpoints,
)
from seqloc.intake.formats.contact_lists import contact_notes
from seqloc.intake.formats.likeness import Pair, has_row_names, may_be_an_end, rival_pairs
from seqloc.intake.formats.table import Row, Table, column, usual_width
from seqloc.intake.grouping import asked_by, grouping_place
from seqloc.intake.naming import UNKNOWN
from seqloc.intake.node_file import listed_names
from seqloc.intake.options import ReadOptions

_NAME_THEM = "Name the two ends with the option 'columns' (--columns)"
_SAMPLE = 2000
_MAX_WIDTH = 30


class Ends(NamedTuple):
    places: Pair
    header: list[str]  # with a cell for each column, or empty if it has no names of its own
    notes: list[str]


def find_ends(table: Table, header: list[str], options: ReadOptions) -> Ends:
    """Those that were asked for, or that the header names, or else the first two.

    Where others may be meant, a node table decides, or else the user.
    """
    width, notes = usual_width(table.rows), []
    if 1 < len(header) == width - 1:
        header = _completed(table, header, options)
        if header[:1] == [""]:
            notes.append("Read the first column as row names: the header is one cell short.")
    width = max(width, len(header))
    is_made_up = are_placeholders(header[header[:1] == [""] :])
    if options.columns:
        places = chosen_columns(options.columns, header, width)
        notes += contact_notes([Row(0, header), *table.rows[:_SAMPLE]], places)
    elif not is_made_up and (named := named_endpoints(header, short=True)):
        places = named
    else:
        header = header if len(header) >= max(width, 2) else []
        places = _unnamed_ends(table.rows, header, width, is_made_up or not header, options)
        if any(len(row.cells) > 2 for row in table.rows):
            notes.append(
                f"Read columns {places[0] + 1} and {places[1] + 1} as the ends of the edges. "
                "For others, set the option 'columns'."
            )
    is_asked = isinstance(options.weight, str) or any(by in header for by in asked_by(options))
    return Ends(places, header if is_asked or not is_made_up else [], notes)


def _completed(table: Table, header: list[str], options: ReadOptions) -> list[str]:
    """A header that is one cell short, with a blank for R's row names or for the last column."""
    named = named_endpoints(header, short=True)
    if options.columns and all(str(wanted).isdecimal() for wanted in options.columns):
        is_shifted = "1" not in map(str, options.columns)
    else:
        places = named
        if options.columns:
            asked = chosen_columns(options.columns, header, len(header) + 1)
            places = asked if max(asked) < len(header) else named
        is_shifted = has_row_names(table, header, places)
    if is_shifted:
        return ["", *header]
    return [*header, ""] if named or options.columns else []


def _unnamed_ends(
    rows: list[Row], header: list[str], width: int, is_unnamed: bool, options: ReadOptions
) -> Pair:
    """The column by which the edges are to be split is no end."""
    free, k = list(range(max(width, 2))), grouping_place(header, width, options)
    if k is not None and width > 2:
        has_row_numbers = is_unnamed and header[:1] == [""] and width > 3
        free = [place for place in free[has_row_numbers:] if place != k]
        rows = [Row(line, [cells[j] for j in free if j < len(cells)]) for line, cells in rows]
        header = [] if is_unnamed else [header[j] for j in free]
    source, target = _guessed(rows, header, free, is_unnamed, options)
    return free[source], free[target]


def _guessed(
    rows: list[Row], header: list[str], free: list[int], is_unnamed: bool, options: ReadOptions
) -> Pair:
    """`free` has the place in the file of each of these columns."""
    width = len(free)
    guess = endpoint_columns(header) if header else (0, 1)
    if guess is None:
        pairs = list(itertools.combinations(range(min(width, _MAX_WIDTH)), 2))
        doubt = (
            f"Cannot tell which of the columns {a_few(header, 8)} are the ends. {_NAME_THEM}. "
            "For a matrix of one kind of thing by another, set 'two_mode' (--two-mode)."
        )
    elif (
        is_unnamed
        and options.format != "edgelist"
        and (rivals := rival_pairs(rows, width, guess[0]))
    ):
        pairs = [guess, *rivals]
        first, second = (
            f"{free[a] + 1} and {free[b] + 1} ({a_few([rows[0].cells[a], rows[0].cells[b]])})"
            if b < len(rows[0].cells)
            else f"{free[a] + 1} and {free[b] + 1}"
            for a, b in pairs[:2]
        )
        doubt = f"The ends could be the columns {first}, or {second}. {_NAME_THEM}."
    elif guess == (1, 2) and header[0] and not is_about_edges(header[0]) and may_be_an_end(rows):
        pairs = [(0, 1), guess]
        doubt = f"The column {header[0]!r} could number the rows or hold an end. {_NAME_THEM}."
    else:
        return guess
    if (listed := _listed_pair(rows, pairs, options)) is None:
        raise SeqlocError(doubt)
    return listed


def _listed_pair(rows: list[Row], pairs: list[Pair], options: ReadOptions) -> Pair | None:
    """The pair that matches the node table. Several may, if they give the same edges."""
    rows = rows[:: 1 + len(rows) // _SAMPLE]
    cells = {k: value_array(column(rows, k)) for k in set(itertools.chain(*pairs))}
    matches = []
    for names in listed_names(options, set(itertools.chain(*cells.values()))):
        vertices = {k: names.vertices(values) for k, values in cells.items()}
        for a, b in pairs:
            edges = np.array([vertices[a], vertices[b]])
            is_edge = (edges != UNKNOWN).all(axis=0) & (edges[0] != edges[1])
            matches.append((is_edge.sum() / max(len(rows), 1), (a, b), edges))
    if not (matches and rows):
        return None
    share, best, edges = max(matches, key=lambda match: match[0])
    close = [other for part, pair, other in matches if part > 0.8 * share and pair != best]
    agree = all((other == edges).all(axis=0).mean() > 0.7 * share for other in close)
    return best if share > 0.25 and agree else None
