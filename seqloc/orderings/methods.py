"""Ordering methods, and every other way of naming an order.

All methods are deterministic and place components one after another, the largest first.
"""

import copy
import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

from seqloc.errors import OrderWarning, SeqlocError, require_choice
from seqloc.graph import FIRST_APPEARANCE, NODE_INSERTION, FloatArray, Graph, IntArray
from seqloc.order import Order, vertices_named
from seqloc.preparation import as_graph
from seqloc.readers.sort_keys import order_by_values

Ordering = str | Callable[[Graph], Any]
OrderLike = Order | Ordering | Iterable[Any] | None

TIE_TOLERANCE = 1e-10
DENSE_COMPONENT = 64

_REPEATED_EIGENVALUE = (
    "The second eigenvalue is repeated, so the spectral order is one of several equally "
    "good ones. The same one is returned each time."
)
_ORIGIN_CAVEATS = {
    FIRST_APPEARANCE: "The order is that in which names first appear in the edge list. Such an "
    "order is local by construction; give the order that you mean to test.",
    NODE_INSERTION: "The order is that in which the nodes were added. If they were added with "
    "their edges, it is local by construction; give the order that you mean to test.",
}


def rank_by_value(values: FloatArray) -> IntArray:
    """Sort an eigenvector. Its first clear entry is made negative, and ties go by vertex number."""
    values = values / np.abs(values).max()
    values = values * -np.sign(values[np.argmax(np.abs(values) > 1e-6)])
    ascending = np.argsort(values, kind="stable")
    ordered_values = values[ascending]
    # Entries crowd together in a large graph, where a fixed tolerance would tie distinct ones.
    is_step = ordered_values[1:] - ordered_values[:-1] > min(TIE_TOLERANCE, 0.1 / len(values) ** 2)
    return ascending[np.lexsort((ascending, np.append(0, is_step.cumsum())))]


def _spectral(graph: Graph, check: bool, *, normalized: bool) -> Order:
    from seqloc.fiedler import fiedler_vector, one_thread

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


def _block(rows: Any, rank: Any, start: int, stop: int) -> Any:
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


def _rcm(graph: Graph, check: bool) -> Order:
    """Breadth-first from each component's least-degree vertex, neighbours by degree, reversed.

    SciPy's routine breaks its ties by an unstable sort, which differs between processors.
    """
    from scipy.sparse import csgraph, csr_array, vstack

    n, by_degree = graph.n, np.argsort(np.diff(graph.adjacency.indptr), kind="stable")
    component = graph.component_of[by_degree]
    roots = np.sort(np.unique(component, return_index=True)[1])
    # One extra vertex, joined to every root, lets a single search cover all components.
    extra = csr_array((np.ones(len(roots)), roots, [0, len(roots)]), shape=(1, n))
    searched = vstack([graph.adjacency[by_degree][:, by_degree], extra], format="csr")
    searched.resize(n + 1, n + 1)
    searched.sort_indices()
    visited = csgraph.breadth_first_order(searched, n, return_predecessors=False)[:0:-1]
    return Order(
        vertex_at=by_degree[visited[np.argsort(component[visited], kind="stable")]],
        vertex_labels=graph.labels,
        origin="reverse Cuthill–McKee ordering",
        optimised=True,
    )


def _given(graph: Graph, check: bool) -> Order:
    caveat = _ORIGIN_CAVEATS.get(graph.order_origin)
    return Order(
        vertex_at=np.arange(graph.n),
        vertex_labels=graph.labels,
        origin=graph.order_origin,
        notes=(caveat,) if caveat else (),
    )


# Each takes the graph, and whether to spend time on finding faults in its own result.
ORDERINGS: dict[str, Callable[[Graph, bool], Order]] = {
    "given": _given,
    "spectral": partial(_spectral, normalized=True),
    "spectral_unnormalized": partial(_spectral, normalized=False),
    "rcm": _rcm,
}


def spectral_order(graph: Any, *, normalized: bool = True) -> Order:
    """Sort by the second eigenvector of (D - A)v = λDv, or of D - A if not `normalized`.

    Parallel edges act as weights. Warns if a repeated eigenvalue makes the order arbitrary.

    >>> list(spectral_order([("b", "c"), ("a", "b"), ("c", "d")]))
    ['a', 'b', 'c', 'd']
    """
    return ordered(graph, "spectral" if normalized else "spectral_unnormalized")[1]


def rcm_order(graph: Any) -> Order:
    """The reverse Cuthill–McKee order.

    >>> list(rcm_order([("b", "c"), ("a", "b"), ("c", "d")]))
    ['d', 'c', 'b', 'a']
    """
    return ordered(graph, "rcm")[1]


def ordered(graph: Any, order: OrderLike) -> tuple[Graph, Order]:
    """The prepared graph and its order, as the public functions take them."""
    graph = as_graph(graph)
    resolved = as_order(graph, order)
    if resolved is not order:
        for note in resolved.notes:
            warnings.warn(note, OrderWarning, stacklevel=3)
    return graph, resolved


def as_order(graph: Graph, order: OrderLike, *, check: bool = True) -> Order:
    """Resolve None, a method's name, a function, an Order, labels in sequence or label → key."""
    if order is None or isinstance(order, str):
        method = "given" if order is None else order
        require_choice("ordering", method, ORDERINGS)
        return ORDERINGS[method](graph, check)
    if isinstance(order, Order):
        return _matched_to(graph, order)
    if callable(order):
        return _from_function(graph, order)
    if isinstance(order, Mapping) or hasattr(order, "items"):
        labels, values = zip(*order.items(), strict=True) if len(order) else ((), ())  # type: ignore[arg-type]
        by_vertex = np.argsort(vertices_named(graph, labels))
        return order_by_values(graph, [values[k] for k in by_vertex], "the values passed in")
    if not isinstance(order, Iterable) or isinstance(order, set | frozenset):
        raise SeqlocError(f"A {type(order).__name__} is not an order. Pass a list of the labels.")
    if isinstance(order, np.ndarray) and order.dtype.kind in "iu":
        raise SeqlocError(
            "An integer array could list vertices or positions. Say which, with "
            "Order(vertex_at=array) or Order(position_of=array), or pass a list of the labels."
        )
    return Order(vertex_at=vertices_named(graph, order), vertex_labels=graph.labels)


def _from_function(graph: Graph, function: Callable[[Graph], Any]) -> Order:
    name = getattr(function, "__name__", type(function).__name__)
    returned = function(graph)
    if returned is None:
        raise SeqlocError(f"The ordering {name} returned None. Return the labels in sequence.")
    return Order(
        vertex_at=as_order(graph, returned).vertex_at,
        vertex_labels=graph.labels,
        origin=f"the function {name}",
        optimised=True,
    )


def _matched_to(graph: Graph, order: Order) -> Order:
    """An order of the same labels applies even to a graph that numbers them differently."""
    labels = order.vertex_labels
    if labels is graph.labels:
        return order
    if labels is None and len(order) != graph.n:
        raise SeqlocError(
            f"The order has {len(order):,} vertices and the graph {graph.n:,}. "
            "Compute the order from the graph that you test."
        )
    if labels is None or np.array_equal(labels, graph.labels):
        relabelled = copy.copy(order)
        relabelled.vertex_labels = graph.labels
        return relabelled
    return Order(
        vertex_at=vertices_named(graph, order),
        vertex_labels=graph.labels,
        origin=order.origin,
        optimised=order.optimised,
        notes=order.notes,
    )
