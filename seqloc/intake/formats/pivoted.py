"""Matrices in which some vertices lack a row or a column, as when a list of edges is pivoted."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import FloatArray
from seqloc.errors import SeqlocError, a_few
from seqloc.intake.column_names import TOTAL, are_placeholders, unmangled
from seqloc.intake.formats.cells import has_no_loops, is_symmetric, numbers
from seqloc.intake.options import ReadOptions
from seqloc.intake.values import NUMBER, natural_key


class Completed(NamedTuple):
    cells: NDArray[Any]  # a square
    labels: list[str]
    note: str


def completed(
    cells: NDArray[Any], side: list[str], top: list[str], options: ReadOptions
) -> Completed | None:
    """Match rows and columns by label, if the labels overlap but differ. That takes `format`."""
    if len(set(side)) < len(side) or len(set(top)) < len(top) or "" in (*side, *top):
        return None
    top = _spelled_as(side, top)
    shared = {*side} & {*top}
    odd = [label for label in side + top if label not in shared]
    if not (shared and odd) or (values := numbers(cells)) is None:
        return None
    is_asked = options.format == "matrix"
    has_total = any(map(TOTAL.fullmatch, odd))
    if is_asked and not has_total and (slips := _slips(side, top)):
        note = (
            f"Read the columns {a_few(slips.values())} as the rows {a_few(slips)}, which are in "
            "the same places. If they are other vertices, give each a row and a column."
        )
        return Completed(cells, side, note)
    if _is_by_place(values, side, top):
        return None
    may_be_edges = len(top) <= 3 and are_placeholders(top)  # as pandas numbers rows and columns
    if not is_asked and (may_be_edges or len(shared) < max(3, len(side) / 2)):
        return None
    if has_total or not is_asked:
        raise unmatched(odd)
    labels = _in_sequence(side, top)
    place = {label: k for k, label in enumerate(labels)}
    square = np.full((len(labels), len(labels)), "0", dtype=object)
    square[np.ix_([place[label] for label in side], [place[label] for label in top])] = cells
    note = f"Matched rows and columns by label. Only one of the two is there for {a_few(odd)}."
    return Completed(square, labels, note)


def unmatched(odd: Sequence[str]) -> SeqlocError:
    fault = f"its rows and columns differ in {a_few(odd)}" if odd else "it lacks some cells"
    return SeqlocError(
        f"It is a labelled matrix, but {fault}. Spell the labels alike, and remove totals and "
        "remarks. If a label is just misspelt, or a vertex lacks its row or column, set 'format' "
        "to 'matrix' (--format). If they name two kinds of thing, set 'two_mode' (--two-mode)."
    )


def _spelled_as(side: list[str], top: list[str]) -> list[str]:
    """The columns' labels, with a row's own spelling where R or a float changed it."""
    rows = {unmangled(label): label for label in side if label not in top}
    spelled = [label if label in side else rows.get(unmangled(label), label) for label in top]
    return spelled if len(set(spelled)) == len(top) else top


def _slips(side: list[str], top: list[str]) -> dict[str, str]:
    """The rows whose columns are spelled otherwise, if all the rest are in line.

    Rising labels that differ only in a number, as s05 and s06 do, are other vertices.
    """
    if len(side) != len(top):
        return {}
    differing = {a: b for a, b in zip(side, top, strict=True) if a != b}
    if differing.keys() & {*top} or {*differing.values()} & {*side}:
        return {}
    stems = {re.sub(r"[\d.]+", "0", label) for pair in differing.items() for label in pair}
    are_rising = all(x in (sorted(x), sorted(x, key=natural_key)) for x in (side, top))
    return {} if len(stems) == 1 and are_rising else differing


def _is_by_place(values: FloatArray, side: list[str], top: list[str]) -> bool:
    """Whether row k is column k all the same, as when one counts from 0 and the other from 1."""
    if len(side) != len(top):
        return False
    filled = np.nan_to_num(values)
    if is_symmetric(values) and np.triu(filled, 1).any():
        return True
    is_numbered = are_placeholders(side) and are_placeholders(top)
    if is_numbered and not (filled.any(axis=0).all() and filled.any(axis=1).all()):
        return True  # a pivoted list has no empty row or column
    has_loops_by_label = filled[np.equal.outer(np.array(side), np.array(top))].any()
    is_level = has_no_loops(values) or (is_numbered and len({*filled.diagonal()}) == 1)
    return is_level and bool(has_loops_by_label)


def _in_sequence(side: list[str], top: list[str]) -> list[str]:
    """That of a side that has them all, or sorted as both sides are, or else the rows first."""
    if side and side[-1:] == top[-1:] and TOTAL.fullmatch(side[-1]):  # totals stay last
        return [*_in_sequence(side[:-1], top[:-1]), side[-1]]
    labels = list(dict.fromkeys(side + top))
    if len(labels) in (len(side), len(top)):
        return side if len(labels) == len(side) else top
    keys: list[Any] = [float] if all(map(NUMBER.fullmatch, labels)) else []
    for key in [*keys, natural_key, str]:
        if side == sorted(side, key=key) and top == sorted(top, key=key):
            return sorted(labels, key=key)
    return labels
