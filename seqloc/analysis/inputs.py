"""From a path or an object, and any way of naming its order, to the case that is tested."""

import os
from dataclasses import fields, replace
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
from seqloc.core.graphs.graph import Graph, with_notes
from seqloc.core.graphs.order import Order
from seqloc.core.inference.case import DECAYS, Case
from seqloc.core.inference.table import TESTS
from seqloc.core.orderings.methods import ORDERINGS, Method
from seqloc.errors import SeqlocError, require_choice
from seqloc.intake.controls import controls_of
from seqloc.intake.downloads.catalogue import CATALOGUE, Catalogue
from seqloc.intake.listing import direction_of
from seqloc.intake.loading import PathLike
from seqloc.intake.objects import GraphLike
from seqloc.intake.options import ReadOptions, several
from seqloc.intake.preparation import as_graph


def finished(order: OrderLike | PathLike) -> OrderLike | Path:
    """With None for the given order, and a Path for a file."""
    if isinstance(order, os.PathLike) or (isinstance(order, str) and order not in ORDERINGS):
        if not os.path.exists(order):  # noqa: PTH110  Path.exists raises on an overlong name
            methods = ", ".join(ORDERINGS)
            raise SeqlocError(f"The order {order} is neither a file nor one of {methods}.")
        return Path(order)
    return None if isinstance(order, str) and order == "given" else order


def rows_of(source: GraphLike, options: ReadOptions, catalogue: Catalogue | None) -> GraphLike:
    """A name in the catalogue is downloaded. Anything else is left as it is."""
    if catalogue and isinstance(source, str) and source.startswith(CATALOGUE):
        return catalogue.rows(source, options)
    return source


def take_in(
    source: GraphLike,
    order: OrderLike | PathLike,
    options: ReadOptions,
    catalogue: Catalogue | None,
) -> tuple[Graph, Order]:
    order = finished(order)
    refuse_two_orders(order, options.order_attribute)
    source = rows_of(source, options, catalogue)
    if isinstance(order, Path):
        return loaded(source, order, options)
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
    decay: str | None = None,
) -> Case:
    method = method_of(order)
    require_decay(decay, options)
    asked = {
        "--distance value": distance == "value",
        "--circular": circular,
        "--period": period is not None,
        "--within": bool(several(options.within)),
        "--control": bool(several(options.control)),
    }
    if method and (flags := [flag for flag in asked if asked[flag]]):
        raise SeqlocError(
            f"{flags[0]} describes an order that you give, but an ordering method computes one "
            "of places on a line. Leave out one of the two."
        )
    graph, resolved = take_in(source, order, options, catalogue)
    return placed_case(graph, resolved, method, options, distance, circular, period, decay)


def placed_case(
    graph: Graph,
    order: Order,
    method: Method | None,
    options: ReadOptions,
    distance: str | None,
    circular: bool,
    period: float | None,
    decay: str | None,
) -> Case:
    measured = place(graph, order, distance, circular, period, options.within)
    if method is None:
        measured = in_sequence(measured)
    controls, notes = controls_of(measured.graph, measured.positions, options)
    measured = replace(measured, graph=with_notes(measured.graph, *notes)) if notes else measured
    direction = direction_of(measured.graph, measured.positions)
    return Case(measured, method, direction, controls=controls, decay=decay)


def require_decay(decay: str | None, options: ReadOptions) -> None:
    require_choice("decay", "auto" if decay is None else decay, DECAYS)
    if decay == "none" and several(options.control):
        raise SeqlocError("A control is a term of the regression, so leave out --decay none.")


def led_by(case: Case, lead: str) -> Case:
    """The case with the test that the user chose, by its key with or without 'p_'."""
    chosen = (replace(case, lead=key) for key, test in TESTS.items() if test.method and test.keeps)
    possible = {f"p_{own.lead}": own for own in chosen if _can_lead(own)}
    if (key := f"p_{str(lead).removeprefix('p_')}") in possible:
        return possible[key]
    if case.method:
        raise SeqlocError("--lead chooses among the tests of a given order. Leave it out.")
    raise SeqlocError(
        f"The test {lead!r} cannot lead for these data. Choose from: {', '.join(possible)}."
        + " The tests of direction need --directed." * (not case.direction.is_used)
    )


def _can_lead(case: Case) -> bool:
    assert case.lead is not None
    test, measured = TESTS[case.lead], case.measured
    is_guess = case.lead == "one_way" and not case.direction.is_used
    return test.is_asked(case) and not (
        is_guess or test.why_not(measured.graph, measured.positions)
    )
