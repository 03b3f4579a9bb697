"""Matrices in which some vertices lack a row or a column, as when a list of edges is pivoted."""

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
    if _is_by_place(values, side, top):
        return None
    is_asked = options.format == "matrix"
    may_be_edges = len(top) <= 3 and are_placeholders(top)  # as pandas numbers rows and columns
    if not is_asked and (may_be_edges or len(shared) < max(3, len(side) / 2)):
        return None
    is_in_line = len(side) == len(top) and all(
        a == b for a, b in zip(side, top, strict=True) if a in shared
    )
    may_be_slips = is_in_line and not all(map(NUMBER.fullmatch, odd))
    if may_be_slips or any(map(TOTAL.fullmatch, odd)) or not is_asked:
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
        "remarks. If a vertex just lacks its row or column, set 'format' to 'matrix' (--format). "
        "If they name two kinds of thing, set 'two_mode' (--two-mode)."
    )


def _spelled_as(side: list[str], top: list[str]) -> list[str]:
    """The columns' labels, with a row's own spelling where R or a float changed it."""
    rows = {unmangled(label): label for label in side if label not in top}
    spelled = [label if label in side else rows.get(unmangled(label), label) for label in top]
    return spelled if len(set(spelled)) == len(top) else top


def _is_by_place(values: FloatArray, side: list[str], top: list[str]) -> bool:
    """Whether row k is column k all the same, as when one counts from 0 and the other from 1."""
    if len(side) != len(top):
        return False
    filled = np.nan_to_num(values)
    if is_symmetric(values) and np.triu(filled, 1).any():
        return True
    has_loops_by_label = filled[np.equal.outer(np.array(side), np.array(top))].any()
    return has_no_loops(values) and bool(has_loops_by_label)


def _in_sequence(side: list[str], top: list[str]) -> list[str]:
    """That of a side that has them all, or sorted as both sides are, or else the rows first."""
    labels = list(dict.fromkeys(side + top))
    if len(labels) in (len(side), len(top)):
        return side if len(labels) == len(side) else top
    keys: list[Any] = [float] if all(map(NUMBER.fullmatch, labels)) else []
    for key in [*keys, natural_key, str]:
        if side == sorted(side, key=key) and top == sorted(top, key=key):
            return sorted(labels, key=key)
    return labels
