"""From a public function's arguments to a prepared graph, its order and its positions."""

import os
import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypedDict, cast

import numpy as np

from seqloc.api.reading import prepare
from seqloc.core.graphs.graph import Graph
from seqloc.core.graphs.order import Order
from seqloc.core.graphs.positions import break_ties, positions_of
from seqloc.core.measures.affinity import Affinity
from seqloc.core.measures.measurement import Measurement
from seqloc.core.orderings.methods import ORDERINGS, Method
from seqloc.errors import OrderWarning, SeqlocError, require_choice, warn_of
from seqloc.intake.attributes import group_numbers
from seqloc.intake.loading import load
from seqloc.intake.objects import GraphLike
from seqloc.intake.options import ReadOptions
from seqloc.intake.order_conversion import finished_order
from seqloc.intake.preparation import as_graph, renumbered

Ordering = str | Callable[[Graph], "OrderLike"]
OrderLike = Order | Ordering | Iterable[object] | None
_ON_VALUES = frozenset({"drop_unplaced", "decimal"})


class Options(TypedDict, total=False):
    """The keywords that say where the vertices are and what the edges weigh; see `locality`."""

    distance: str | None
    circular: bool
    period: float | None
    within: Any
    weighted: bool
    weight: str | int | None
    nodes: Any
    node_id: str | None
    order_attribute: str | None
    directed: bool | None
    two_mode: bool
    drop_unplaced: bool
    decimal: str | None


def measure(
    graph: GraphLike,
    order: OrderLike,
    affinity: Affinity = "distance",
    *,
    warn: bool = True,
    distance: str | None = None,
    circular: bool = False,
    period: float | None = None,
    **preparation: Any,
) -> Measurement:
    if unknown := [name for name in preparation if name not in Options.__annotations__]:
        known = ", ".join(Options.__annotations__)
        raise TypeError(f"Unexpected keyword {unknown[0]!r}. The options are {known}.")
    graph, order = ordered(graph, order, warn=warn, **preparation)
    return place(graph, order, distance, circular, period, preparation.get("within"), affinity)


def place(
    graph: Graph,
    order: Order,
    distance: str | None = None,
    circular: bool = False,
    period: float | None = None,
    within: Any = None,
    affinity: Affinity = "distance",
) -> Measurement:
    """`measure` for a prepared graph and its order."""
    group_of = None if within is None else group_numbers(graph, within)
    positions = positions_of(
        graph, order, distance=distance, circular=circular, period=period, group_of=group_of
    )
    return Measurement(graph, positions, affinity)


def in_sequence(measured: Measurement) -> Measurement:
    """With the vertices numbered as they are ordered, as reading an order file leaves them.

    Resamples depend on the numbering, so this gives one answer however the order was passed.
    """
    positions, order, numbers = measured.positions, measured.order, np.arange(measured.graph.n)
    if np.array_equal(order.vertex_at, numbers):
        return measured
    graph = replace(renumbered(measured.graph, order), notes=measured.graph.notes)
    same = Order(
        vertex_at=numbers,
        vertex_labels=graph.labels,
        origin=order.origin,
        optimised=order.optimised,
        notes=order.notes,
        sort_key=graph.sort_key,
    )
    group_of = positions.group_of
    if group_of is not None:
        group_of = group_numbers(graph, dict(zip(measured.graph.labels, group_of, strict=True)))
    moved = replace(positions, order=same, x=positions.x[order.vertex_at], group_of=group_of)
    return Measurement(graph, moved, measured.affinity)


def ordered(
    graph: GraphLike, order: OrderLike, *, warn: bool = True, **preparation: Any
) -> tuple[Graph, Order]:
    """The prepared graph and its order, as the public functions take them."""
    refuse_two_orders(order, preparation.get("order_attribute"))
    asked = asked_for(preparation)
    is_path = isinstance(graph, str | os.PathLike)
    if is_path or (is_finished(order) and not _ON_VALUES.isdisjoint(asked)):
        graph, resolved = loaded(graph, order, ReadOptions(**asked))
    else:
        graph = prepare(graph, **asked) if asked else as_graph(graph)
        resolved = as_order(graph, order)
    if warn and resolved is not order:
        warn_of(resolved.notes)
    return graph, resolved


def prepared(graph: GraphLike) -> Graph:
    return (
        load(graph, ReadOptions())[0] if isinstance(graph, str | os.PathLike) else as_graph(graph)
    )


def is_finished(order: object) -> bool:
    """Whether it is an order itself, and not a way to find one."""
    return not (order is None or isinstance(order, str) or callable(order))


def loaded(source: GraphLike, order: OrderLike | Path, options: ReadOptions) -> tuple[Graph, Order]:
    """A finished order or an order file is read with the `options`, and numbers the vertices."""
    if isinstance(source, Graph) and source.multigraph:
        options = replace(options, multigraph=True)
    if not is_finished(order):
        graph = load(source, options)[0]
        return graph, as_order(graph, cast(OrderLike, order))
    graph, was_optimised = load(source, options, order)
    resolved = as_order(graph, None)
    resolved.optimised = was_optimised
    return graph, resolved


def asked_for(options: dict[str, Any]) -> dict[str, Any]:
    """Those that are not left at their default. False is an answer to `directed` and `header`."""
    return {
        name: value
        for name, value in options.items()
        if value is not None and (value is not False or name in ("directed", "header"))
    }


def refuse_two_orders(order: object, attribute: str | None) -> None:
    if order is not None and attribute is not None:
        raise SeqlocError("Give either an order or order_attribute, not both.")


def method_of(order: object) -> Method | None:
    """The ordering that `order` names, or None for an order that is given."""
    if callable(order) or (isinstance(order, str) and order in ORDERINGS and order != "given"):
        return as_method(order)
    return None


def as_method(ordering: OrderLike) -> Method:
    """Resolve a method's name, or the user's function."""
    if callable(ordering):
        return partial(_from_function, function=ordering)
    if not isinstance(ordering, str):
        raise SeqlocError(
            "This test orders every resample afresh, so it needs a method, not a finished "
            "order. Pass a name such as 'spectral', or your function from a graph to an order."
        )
    require_choice("ordering", ordering, ORDERINGS)
    return ORDERINGS[ordering]


def as_order(graph: Graph, order: OrderLike) -> Order:
    """Resolve None, a method's name, a function, an Order, labels in sequence or label → key."""
    if order is None or isinstance(order, str) or callable(order):
        return as_method("given" if order is None else order)(graph, True)
    return finished_order(graph, order)


def _from_function(graph: Graph, check: bool, function: Callable[[Graph], OrderLike]) -> Order:
    name = getattr(function, "__name__", type(function).__name__)
    with warnings.catch_warnings():
        if not check:  # a resample, and such warnings concern only the data
            warnings.simplefilter("ignore", OrderWarning)
        returned = function(graph)
    if returned is None:
        raise SeqlocError(f"The ordering {name} returned None. Return the labels in sequence.")
    order = as_order(graph, returned)
    return Order(
        vertex_at=break_ties(order, 0).vertex_at,
        sort_key=order.sort_key,
        vertex_labels=graph.labels,
        origin=f"the function {name}",
        optimised=True,
    )
