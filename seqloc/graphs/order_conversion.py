"""Turn a finished order, as users have it, into an Order of a graph."""

import copy
from collections.abc import Iterable, Mapping

import numpy as np

from seqloc.errors import SeqlocError
from seqloc.graphs.graph import Graph
from seqloc.graphs.order import Order, vertices_named
from seqloc.graphs.values import order_by_values


def finished_order(graph: Graph, order: Order | Iterable[object]) -> Order:
    """Resolve an Order, labels in sequence, or a mapping from label to sort key."""
    if isinstance(order, Order):
        return _matched_to(graph, order)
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
