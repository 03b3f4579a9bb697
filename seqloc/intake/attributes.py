"""Use the vertices' attributes: as an order, as groups, and to drop those that lack one."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import (
    Graph,
    IntArray,
    Origin,
    noting_dropped,
    take_vertices,
    value_array,
    with_notes,
)
from seqloc.core.graphs.order import Order
from seqloc.errors import SeqlocError, a_few, counted, nearest
from seqloc.intake.frames import as_pandas
from seqloc.intake.options import DROP_UNPLACED, ReadOptions, several
from seqloc.intake.sort_keys import column_values, order_by_values
from seqloc.intake.two_modes import require_both_kinds
from seqloc.intake.values import are_gaps, are_missing, distinct_values

Groups = str | Mapping[Any, Any] | Sequence[Any]  # or a series; a sequence of those is crossed


def find_name(wanted: object, names: Iterable[str]) -> str | None:
    """The name as it is spelled, or else whatever its case."""
    word = str(wanted).strip()
    matches = [name for name in names if str(name).strip().casefold() == word.casefold()]
    return next((name for name in matches if name == word), matches[0] if matches else None)


def attribute_name(graph: Graph, wanted: object) -> str:
    if not isinstance(wanted, str | int):
        raise SeqlocError(f"An attribute is given by its name, not as a {type(wanted).__name__}.")
    if (name := find_name(wanted, graph.attributes)) is not None:
        return name
    names = list(map(str, graph.attributes))
    found = (
        f"The nearest is {nearest(wanted, names)!r}, of {a_few(names, 12)}."
        if names
        else "It has no attributes. Give a table of them with the option 'nodes' (--nodes)."
    )
    raise SeqlocError(f"The graph has no vertex attribute {wanted!r}. {found}")


def order_by_attribute(graph: Graph, name: str, options: ReadOptions) -> Order:
    name = attribute_name(graph, name)
    order = order_by_values(graph, graph.attributes[name], f"the attribute {name!r}", options)
    is_named = not re.fullmatch(r"(V|X|column_?|Unnamed: |\.\.\.)?\d+", str(name))
    if order.sort_key is not None and not order.sort_key.unit and is_named:
        order.sort_key = order.sort_key._replace(unit=f"units of {name!r}")
    return order


def _groups(graph: Graph, within: Groups) -> tuple[NDArray[Any], NDArray[np.bool_], str]:
    """Each vertex's group, whether it lacks one, and what to call that lack."""
    if isinstance(within, str | int):
        values = graph.attributes[name := attribute_name(graph, within)]
        return values, are_gaps(values), f"no value for {name!r}"
    given = as_pandas(within)
    if not hasattr(given, "items") or hasattr(given, "columns"):
        raise SeqlocError(
            "'within' takes an attribute's name, or a mapping or Series from each vertex to its "
            f"group, not a {type(within).__name__}."
        )
    if not hasattr(within, "items") and not {*graph.labels.tolist()} <= {*given.index}:
        raise SeqlocError(
            "This series has no index to say which vertex each group is for. Pass "
            "within=dict(zip(ids, groups)), or the whole frame as nodes= and the column's name."
        )
    pairs = list(
        zip(given.index, column_values(given), strict=True)
        if hasattr(given, "array")
        else given.items()
    )
    group_of = dict(pairs)
    if len(group_of) < len(pairs) and (
        torn := [k for k, group in pairs if str(group_of[k]) != str(group)]
    ):
        raise SeqlocError(f"'within' gives {a_few(torn)} more than one group. Keep one for each.")
    values = value_array(map(group_of.get, graph.labels.tolist()))
    return values, are_missing(values), "no group in 'within'"


def _groupings(graph: Graph, within: Groups | None) -> list[Groups]:
    each = several(within)
    if len(each) >= graph.n or not all(
        isinstance(own, str) or hasattr(own, "items") or len(each) == 1 for own in each
    ):
        raise SeqlocError(
            "'within' takes names of attributes, or a mapping or Series from each vertex to its "
            "group, not a list of groups. Pass within=dict(zip(ids, groups))."
        )
    return each


def group_numbers(graph: Graph, within: Groups) -> IntArray:
    """Each vertex's group, from 0 to k - 1 in the sequence of their first vertices.

    >>> group_numbers(Graph(3, [(0, 1)]), {0: "b", 1: "a", 2: "b"}).tolist()
    [0, 1, 0]
    """
    if len(each := _groupings(graph, within)) != 1:
        numbers = [group_numbers(graph, groups).tolist() for groups in each]
        return distinct_values(zip([0] * graph.n, *numbers, strict=True))[1]
    values, lacking, lack = _groups(graph, each[0])
    if lacking.any():
        raise SeqlocError(
            f"There is {lack} at {a_few(graph.labels[lacking])}. Fill that in, or drop such "
            "vertices with seqloc.prepare(graph, within=...)."
        )
    try:
        return distinct_values(values.tolist())[1]
    except TypeError:
        raise SeqlocError("A group cannot be a list or a set. Give each vertex one.") from None


def without_incomplete(
    graph: Graph, rowless: NDArray[np.bool_] | None, options: ReadOptions
) -> Graph:
    """Drop the vertices that lack a row in the node table, a value to sort by or a group."""
    lacks = {} if rowless is None else {"no row in the node table": rowless}
    if options.order_attribute is not None:
        name = attribute_name(graph, options.order_attribute)
        lacks[f"no value for {name!r}"] = are_gaps(graph.attributes[name])
    if lacks and (options.order_attribute is not None or graph.order_origin == Origin.TABLE_ROWS):
        require_both_kinds(graph, ~np.any(list(lacks.values()), axis=0))
    for groups in _groupings(graph, options.within):
        _, lacking, lack = _groups(graph, groups)
        lacks[lack] = lacking | lacks.get(lack, False)
    for wanted in several(options.control) * options.drop_unplaced:
        if isinstance(wanted, str | int) and (control := find_name(wanted, graph.attributes)):
            lacks[f"no value for {control!r}"] = are_gaps(graph.attributes[control])
    return without_vertices(graph, lacks, options)


def without_vertices(
    graph: Graph, lacks: Mapping[str, NDArray[np.bool_]], options: ReadOptions
) -> Graph:
    """`lacks` says which vertices lack what. Losing most edges takes `drop_unplaced`."""
    dropped, causes = np.zeros(graph.n, dtype=bool), []
    for lack, lacking in lacks.items():
        if len(labels := graph.labels[lacking & ~dropped]):
            causes.append(f"{len(labels):,} with {lack} ({a_few(labels, 3)})")
        dropped |= lacking
    if not causes:
        return graph
    part = take_vertices(graph, np.flatnonzero(~dropped))
    vertices, why = counted(graph.n - part.n, "vertex", "vertices"), "; ".join(causes)
    if not part.m:
        raise SeqlocError(f"No edge is left without {vertices}: {why}. Check that the ids match.")
    if 2 * part.m < graph.m and not options.drop_unplaced:
        raise SeqlocError(
            f"Over half of the edges ({graph.m - part.m:,} of {graph.m:,}) would be dropped with "
            f"{vertices}: {why}. Check that the ids match, and fill in what is missing. To test "
            f"the rest, set {DROP_UNPLACED}."
        )
    note = f"Left out {vertices} and {counted(graph.m - part.m, 'edge')}: {why}."
    return with_notes(noting_dropped(part, graph), note)
