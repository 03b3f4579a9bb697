"""What the cells of a table look like as a matrix."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import FloatArray
from seqloc.intake.matrices import read_cells
from seqloc.intake.values import read_numbers


def grid(rows: list[list[str]], size: int = 0) -> NDArray[Any]:
    """The rows as an array, filled up with blanks to a rectangle, or to a square of that size."""
    cells = np.full((size or len(rows), size or max(map(len, rows), default=0)), "", dtype=object)
    for k, row in enumerate(rows):
        cells[k, : len(row)] = row
    return cells


def numbers(cells: NDArray[Any]) -> FloatArray | None:
    """The cells as numbers, if they all are. This serves to judge a layout."""
    found = read_cells(cells)
    return None if found.is_odd.any() else found.values.reshape(cells.shape)


def counts_up(values: FloatArray) -> bool:
    """Whether the numbers are rather labels, such as ids or years."""
    return len(values) > 2 and bool((np.diff(values) > 0).all() and not (values % 1).any())


def are_places(rows: FloatArray, columns: FloatArray) -> bool:
    """Whether they list cells of a matrix, each once: of one triangle, or of both alike.

    Such a list may well have a diagonal, so its loops do not speak against it.
    """
    pairs, ids = set(zip(rows.tolist(), columns.tolist(), strict=True)), {*rows, *columns}
    if len(pairs) < len(rows) or len(pairs) <= len(ids):
        return False
    is_triangle = (rows <= columns).all() or (rows >= columns).all()
    is_mirrored = 2 * sum((v, u) in pairs for u, v in pairs) > len(pairs)
    return bool(is_mirrored or (is_triangle and 2 * len({*rows} & {*columns}) > len(ids)))


def is_symmetric(values: FloatArray) -> bool:
    return np.allclose(values, values.T, equal_nan=True)


def has_no_loops(values: FloatArray) -> bool:
    return not np.nan_to_num(values.diagonal()).any()


def are_numbers(cells: list[str]) -> bool:
    """Without a unit, which would make numbers of labels such as 1a."""
    found = read_numbers(cells)
    return not found.is_odd.any() and found.units == ("",)
