"""Each component sorted by its second eigenvector."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from seqloc.graphs.graph import FloatArray, Graph, IntArray
from seqloc.graphs.order import Order

if TYPE_CHECKING:
    from seqloc.orderings.fiedler import Matrix

TIE_TOLERANCE = 1e-10
DENSE_COMPONENT = 64
_REPEATED_EIGENVALUE = (
    "The second eigenvalue is repeated, so the spectral order is one of several equally "
    "good ones. The same one is returned each time."
)


def rank_by_value(values: FloatArray) -> IntArray:
    """Sort an eigenvector. Its first clear entry is made negative, and ties go by vertex number."""
    values = values / np.abs(values).max()
    values = values * -np.sign(values[np.argmax(np.abs(values) > 1e-6)])
    ascending = np.argsort(values, kind="stable")
    ordered_values = values[ascending]
    # Entries crowd together in a large graph, where a fixed tolerance would tie distinct ones.
    is_step = ordered_values[1:] - ordered_values[:-1] > min(TIE_TOLERANCE, 0.1 / len(values) ** 2)
    return ascending[np.lexsort((ascending, np.append(0, is_step.cumsum())))]


def spectral(graph: Graph, check: bool, *, normalized: bool) -> Order:
    from seqloc.orderings.fiedler import fiedler_vector, one_thread

    vertex_at = np.argsort(graph.component_of, kind="stable")
    sizes = np.bincount(graph.component_of)
    adjacency = graph.adjacency if len(sizes) == 1 else graph.adjacency[vertex_at]
    is_arbitrary, start, rank = False, 0, np.argsort(vertex_at).astype(np.int32)
    with one_thread():
        for stop in sizes[sizes > 2].cumsum().tolist():
            block = adjacency if len(sizes) == 1 else _block(adjacency, rank, start, stop)
            vector, repeated = fiedler_vector(block, normalized=normalized, check_repeats=check)
            vertex_at[start:stop] = vertex_at[start:stop][rank_by_value(vector)]
            is_arbitrary, start = is_arbitrary or repeated, stop
    return Order(
        vertex_at=vertex_at,
        vertex_labels=graph.labels,
        origin="spectral ordering" if normalized else "unnormalised spectral ordering",
        optimised=True,
        notes=(_REPEATED_EIGENVALUE,) * is_arbitrary,
    )


def _block(rows: "Matrix", rank: NDArray[np.int32], start: int, stop: int) -> "Matrix":
    """One component's adjacency matrix, from rows grouped by component; dense if it is tiny."""
    from scipy.sparse import csr_array

    size, pointers = stop - start, rows.indptr[start : stop + 1]
    cells = slice(pointers[0], pointers[-1])
    weights, columns = rows.data[cells], rank[rows.indices[cells]] - start
    if size > DENSE_COMPONENT:
        return csr_array((weights, columns, pointers - pointers[0]), shape=(size, size))
    matrix = np.zeros((size, size))
    matrix[np.repeat(np.arange(size), np.diff(pointers)), columns] = weights
    return matrix
