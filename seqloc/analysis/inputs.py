"""From a path or an object, and any way of naming its order, to the case that is tested."""

import os
from dataclasses import fields
from pathlib import Path

from seqloc.api.arguments import (
    OrderLike,
    as_order,
    in_sequence,
    loaded,
    method_of,
    place,
    refuse_two_orders,
)
from seqloc.core.graphs.graph import Graph
from seqloc.core.graphs.order import Order
from seqloc.core.inference.case import Case
from seqloc.core.orderings.methods import ORDERINGS
from seqloc.errors import SeqlocError
from seqloc.intake.downloads.catalogue import CATALOGUE, Catalogue
from seqloc.intake.listing import direction_of
from seqloc.intake.loading import PathLike
from seqloc.intake.objects import GraphLike
from seqloc.intake.options import ReadOptions
from seqloc.intake.preparation import as_graph


def take_in(
    source: GraphLike,
    order: OrderLike | PathLike,
    options: ReadOptions,
    catalogue: Catalogue | None,
) -> tuple[Graph, Order]:
    if isinstance(order, str) and order == "given":
        order = None
    refuse_two_orders(order, options.order_attribute)
    if catalogue and isinstance(source, str) and source.startswith(CATALOGUE):
        source = catalogue.rows(source, options)
    if isinstance(order, os.PathLike) or (isinstance(order, str) and order not in ORDERINGS):
        if not os.path.exists(order):  # noqa: PTH110  Path.exists raises on an overlong name
            methods = ", ".join(ORDERINGS)
            raise SeqlocError(f"The order {order} is neither a file nor one of {methods}.")
        return loaded(source, Path(order), options)
    if isinstance(source, Graph) and source.multigraph is not None and _are_defaults(options):
        return as_graph(source), as_order(source, order)  # it has been prepared
    return loaded(source, order, options)


def _are_defaults(options: ReadOptions) -> bool:
    return all(getattr(options, item.name) is item.default for item in fields(options))


def case_of(
    source: GraphLike,
    order: OrderLike | PathLike,
    options: ReadOptions,
    catalogue: Catalogue | None = None,
    distance: str | None = None,
    circular: bool = False,
    period: float | None = None,
) -> Case:
    method = method_of(order)
    asked = {
        "--distance value": distance == "value",
        "--circular": circular,
        "--period": period is not None,
        "--within": options.within is not None,
    }
    if method and (flags := [flag for flag in asked if asked[flag]]):
        raise SeqlocError(
            f"{flags[0]} describes an order that you give, but an ordering method computes one "
            "of places on a line. Leave out one of the two."
        )
    graph, resolved = take_in(source, order, options, catalogue)
    measured = place(graph, resolved, distance, circular, period, options.within)
    if method is None:
        measured = in_sequence(measured)
    return Case(measured, method, direction_of(measured.graph, measured.positions))
