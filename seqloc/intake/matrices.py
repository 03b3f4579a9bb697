"""From a matrix to a graph, whether it is dense or sparse, of numbers or of their text."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import (
    FloatArray,
    Graph,
    Origin,
    edge_array,
    require_vertex_count,
    value_array,
    with_facts,
    with_notes,
)
from seqloc.errors import SeqlocError, a_few
from seqloc.intake.column_names import TOTAL
from seqloc.intake.directions import both_ways
from seqloc.intake.edge_weights import ignoring_weights
from seqloc.intake.options import ReadOptions
from seqloc.intake.two_modes import KINDS_IN_TURN, labelled_by_kind
from seqloc.intake.values import Numbers, point_notes, read_numbers

MAX_MATRIX_EDGES = 200_000_000
_ZEROS = {"", "-", "–", "."}  # unlike NA, these say that there is no edge
Labels = Sequence[Any] | None


def from_matrix(
    matrix: Any, options: ReadOptions, rows: Labels = None, columns: Labels = None
) -> Graph:
    """With `two_mode`, edges lead from the `rows` to the `columns`. Else those are the same."""
    if len(matrix.shape) != 2 or (matrix.shape[0] != matrix.shape[1] and not options.two_mode):
        raise SeqlocError(
            f"An array of shape {matrix.shape} is not a graph. Pass a square adjacency matrix, "
            "the edges as an array with two columns, or with a third and weighted=True. "
            "For a matrix of one kind of thing by another, pass two_mode=True (--two-mode)."
        )
    (height, width), notes = matrix.shape, list[str]()
    if hasattr(matrix, "tocoo"):
        cells = matrix.tocoo(copy=True)
        cells.sum_duplicates()
        u, v, values = cells.row, cells.col, cells.data
    else:
        dense, notes = (matrix, []) if matrix.dtype.kind in "biufc" else _numbers(matrix, options)
        height -= _ends_with_total(dense, rows)
        width = width - _ends_with_total(dense.T, columns) if options.two_mode else height
        dense = dense[:height, :width]
        if dense.dtype.kind == "f" and not options.two_mode and np.isnan(dense).any():
            dense = _without_unused_cells(dense)
        u, v = np.nonzero(dense)
        values = dense[u, v]
    rows, columns = rows and rows[:height], columns and columns[:width]
    if options.two_mode:
        graph = from_cells(height + width, u, v + height, values, options)
        graph = _with_two_kinds(graph, height, rows, columns)
    else:
        graph = from_cells(height, u, v, values, options, rows)
    if (height, width) != matrix.shape:
        notes.append("Skipped the totals at the edge of the matrix.")
    return with_notes(graph, *notes)


def read_cells(cells: NDArray[Any], decimal: str | None = None) -> Numbers:
    """All at once, so that the marks are decided for the whole matrix."""
    flat = ["0" if isinstance(cell, str) and cell in _ZEROS else cell for cell in cells.flat]
    return read_numbers(flat, decimal)


def _numbers(cells: NDArray[Any], options: ReadOptions) -> tuple[FloatArray, list[str]]:
    found = read_cells(cells, options.decimal)
    if found.is_odd.any():
        odd = a_few(dict.fromkeys(map(str, cells.ravel()[found.is_odd])), 3)
        raise SeqlocError(f"A matrix must hold only numbers. Fix the others: {odd}.")
    if not (options.uses_weights or options.multigraph):
        return found.values.reshape(cells.shape), []
    return found.sure().reshape(cells.shape), point_notes(found.doubtful_point, [])


def _ends_with_total(values: FloatArray, labels: Labels) -> bool:
    if not labels or not TOTAL.fullmatch(str(labels[-1])):
        return False
    return np.allclose(np.nansum(values[:-1], axis=0), np.nan_to_num(values[-1]))


def _with_two_kinds(graph: Graph, height: int, rows: Labels, columns: Labels) -> Graph:
    """Without any labels, the columns' numbers follow the rows'."""
    width = graph.n - height
    graph = replace(
        with_facts(graph, layout="a two-mode matrix", ends=("row", "column")),
        kind_of=np.repeat([0, 1], [height, width]),
        order_origin=KINDS_IN_TURN,
        directed=True,
    )
    if not (rows or columns):
        return graph
    rows, columns = rows or range(1, height + 1), columns or range(1, width + 1)
    if len(set(rows)) < height or len(set(columns)) < width:
        raise SeqlocError("Rows or columns of the matrix share a label. Give each its own.")
    graph = replace(graph, labels=value_array([*rows, *columns]))
    return graph if {*map(str, rows)}.isdisjoint(map(str, columns)) else labelled_by_kind(graph)


def _without_unused_cells(values: FloatArray) -> FloatArray:
    """Zeros for a missing diagonal, and for a triangle that is missing as a whole."""
    missing, below = np.isnan(values), np.tri(len(values), k=-1, dtype=bool)
    unused = np.eye(len(values), dtype=bool)
    unused |= below if missing[below].all() else below.T & missing[below.T].all()
    return np.where(missing & unused, 0, values)


def from_cells(
    n: int, rows: Any, columns: Any, values: Any, options: ReadOptions, labels: Any = None
) -> Graph:
    """Every non-zero cell is an edge; in a multigraph, whole values count parallel edges."""
    from scipy.sparse import csr_array

    require_vertex_count(n)
    if not np.isfinite(values).all():
        raise SeqlocError(
            "The matrix has missing or infinite entries, such as NA, #N/A or #DIV/0!. "
            "Fix them, or write 0 for no edge."
        )
    if labels is not None and len(set(labels)) < n:
        raise SeqlocError("Rows of the matrix share a label. Give each its own.")
    rows, columns, values = (array[values != 0] for array in (rows, columns, values))
    if options.weight is not None:
        raise SeqlocError("A matrix's entries are its weights. Set 'weighted' instead of 'weight'.")
    may_count = options.multigraph and not options.weighted and values.dtype.kind != "c"
    are_counts = may_count and bool(((values > 0) & (values % 1 == 0)).all())
    are_used = are_counts or options.weighted
    if are_used and values.dtype.kind == "c":
        raise SeqlocError("The matrix has complex entries. Take their absolute values as weights.")
    amounts = values.astype(float) if are_used else np.ones(len(values))
    if are_counts and amounts.sum() > 2 * MAX_MATRIX_EDGES:
        raise SeqlocError(
            f"The matrix counts more than {MAX_MATRIX_EDGES:,} edges, which is the limit. "
            "If its entries are weights, do not read it as a multigraph."
        )
    matrix, edges = csr_array((amounts, (rows, columns)), shape=(n, n)), edge_array(rows, columns)
    is_symmetric = not ((abs(matrix - matrix.T) - 1e-9 * abs(matrix)).data > 0).any()
    directed = None  # one triangle may be all that was saved of a symmetric matrix
    if is_symmetric:
        directed, edges, amounts = False, edges[rows <= columns], amounts[rows <= columns]
    elif (rows < columns).any() and (rows > columns).any():
        directed = True
    if are_counts:
        edges = np.repeat(edges, amounts.astype(np.int64), axis=0)
    # A diagonal is dropped later, so it may be negative.
    weights = amounts * (edges[:, 0] != edges[:, 1]) if options.weighted else None
    graph = Graph(
        n, edges, labels, weights=weights, order_origin=Origin.MATRIX_ROWS, directed=directed
    )
    graph = with_facts(graph, layout="an adjacency matrix")
    if not are_used and (values != 1).any():
        graph = ignoring_weights(graph, "Edge weights")
    return both_ways(graph) if is_symmetric and options.directed else graph


def holds_weighted_edges(array: Any, options: ReadOptions) -> bool:
    """Whether an array of three columns is a list of edges, and no matrix."""
    if array.shape[1] != 3 or not options.uses_weights:
        return False
    if array.dtype.kind == "f" and (array[:, :2] % 1 > 0).any():
        return False
    if options.weight is not None or (len(array) != 3 and not options.two_mode):
        return True
    if options.two_mode or (array.diagonal().any() and (array != array.T).any()):
        raise SeqlocError(
            f"A {len(array)} by 3 array could be a matrix or weighted edges. "
            "Pass weight=3 for edges, or a sparse matrix."
        )
    return False
