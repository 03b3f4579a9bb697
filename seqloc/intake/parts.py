"""Split a graph into parts, by a column of its edges or by an attribute of its vertices."""

import os
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from seqloc.core.graphs.graph import (
    Arcs,
    EdgeGroups,
    FloatArray,
    Graph,
    IntArray,
    edge_array,
    with_facts,
    with_vertices,
)
from seqloc.errors import SeqlocError, a_few, nearest
from seqloc.intake.attributes import find_name
from seqloc.intake.grouping import grouped
from seqloc.intake.loading import load_rows, read_rows
from seqloc.intake.objects import GraphLike, convert
from seqloc.intake.options import ReadOptions
from seqloc.intake.part_names import NO_PART, part_names
from seqloc.intake.preparation import prepare_edges


class Split(NamedTuple):
    whole: Graph
    optimised: bool  # whether the order of `whole` was computed from its edges
    parts: dict[Any, Graph]
    members: dict[Any, IntArray] | None  # each part's vertices in `whole`; None if it has them all
    between: int  # edges that join two parts
    unassigned: int  # edges that have no value, or an end without one


def split_by(source: GraphLike, by: str | int, options: ReadOptions, order: object = None) -> Split:
    """`source`, `options` and `order` are as for `load`.

    A source that `parse_rows` gave has its column only if that was passed `grouped(options, by)`.

    >>> rows = [(1, 2, {"year": 2021}), (2, 3, {"year": 2020}), (1, 2, {"year": 2020})]
    >>> {year: part.m for year, part in split_by(rows, "year", ReadOptions()).parts.items()}
    {2020: 2, 2021: 1}
    """
    asked = grouped(options, by)
    is_path = isinstance(source, str | os.PathLike)
    path: Any = source if is_path else None
    rows = read_rows(path, asked) if is_path else convert(source, asked)
    groups, rows = rows.facts.edge_groups, with_facts(rows, edge_groups=None)
    whole, optimised = load_rows(rows, path, replace(asked, is_attribute=groups is None), order)
    attribute = find_name(by, whole.attributes)
    if groups is None:
        if attribute is None:
            raise _unknown(by, whole)
        return Split(whole, optimised, *_by_attribute(whole, attribute, options))
    if attribute not in (None, whole.facts.id_column):
        raise SeqlocError(
            f"{by!r} is both a column of the edges and an attribute of the vertices. Rename one "
            "of them. A column of an edge list that has a heading can also be given by its number."
        )
    parts, unassigned = _by_column(whole, rows, groups, options)
    return Split(whole, optimised, parts, None, 0, unassigned)


def _unknown(by: str | int, whole: Graph) -> SeqlocError:
    names = [*whole.facts.edge_columns, *map(str, whole.attributes)]
    found = (
        f"The nearest is {nearest(by, names)!r}, of {a_few(names, 12)}."
        if names
        else "Add it to the edges, or give a table of the vertices with 'nodes' (--nodes)."
    )
    return SeqlocError(
        f"There is no {by!r} to split by: no column of the edges besides their ends, and no "
        f"attribute of the vertices. {found}"
    )


def _places(part_of: IntArray, count: int) -> list[IntArray]:
    """For each part, the places that have its number, ascending."""
    sequence = np.argsort(part_of, kind="stable")
    starts = np.searchsorted(part_of[sequence], np.arange(count))
    return np.split(sequence, starts)[1:]


def _dealt(ends: IntArray, weights: FloatArray | None, part_of: IntArray, count: int) -> list[Arcs]:
    """Each part's rows. Those of NO_PART are left out."""
    return [
        Arcs(edge_array(*ends[rows].T), None if weights is None else weights[rows])
        for rows in _places(part_of, count)
    ]


def _by_attribute(
    whole: Graph, attribute: str, options: ReadOptions
) -> tuple[dict[Any, Graph], dict[Any, IntArray], int, int]:
    names, part_of = part_names(whole.attributes[attribute], options)
    members, number = _places(part_of, len(names)), np.zeros(whole.n, dtype=np.int64)
    for vertices in members:
        number[vertices] = np.arange(len(vertices))

    def inside(ends: IntArray, weights: FloatArray | None) -> list[Arcs]:
        first, second = part_of[ends.T]
        return _dealt(number[ends], weights, np.where(first == second, first, NO_PART), len(names))

    edges, arcs = inside(whole.edges, whole.weights), whole.arcs and inside(*whole.arcs)
    parts = {
        name: with_vertices(whole, members[k], edges[k], arcs[k] if arcs else None)
        for k, name in enumerate(names)
    }
    unassigned = int((part_of[whole.edges] == NO_PART).any(axis=1).sum())
    between = whole.m - unassigned - sum(part.m for part in parts.values())
    return parts, dict(zip(names, members, strict=True)), between, unassigned


def _by_column(
    whole: Graph, rows: Graph, groups: EdgeGroups, options: ReadOptions
) -> tuple[dict[Any, Graph], int]:
    """The parts, and the number of edges without a value."""
    names, part_of = part_names(groups.values, options)
    part_of = np.where(part_of == NO_PART, len(names), part_of)[groups.kept]
    vertex = {label: k for k, label in enumerate(whole.labels.tolist())}
    number = np.array([vertex.get(label, -1) for label in rows.labels.tolist()])

    def remaining(ends: IntArray, weights: FloatArray | None, part_of: IntArray) -> list[Arcs]:
        ends = number[ends]
        is_kept = (ends >= 0).all(axis=1)
        return _dealt(ends, weights, np.where(is_kept, part_of, NO_PART), len(names) + 1)

    arcs = listed = remaining(rows.edges, rows.weights, part_of)
    if rows.arcs:  # the rows, and then those without a direction turned round
        is_turned = groups.is_turned if len(rows.arcs.ends) < 2 * rows.m else None
        turned = part_of if is_turned is None else part_of[is_turned]
        arcs = remaining(*rows.arcs, np.append(part_of, turned)[: len(rows.arcs.ends)])
    *parts, rest = (_on_all_vertices(whole, *own) for own in zip(listed, arcs, strict=True))
    return dict(zip(names, parts, strict=True)), rest.m


def _on_all_vertices(whole: Graph, listed: Arcs, arcs: Arcs) -> Graph:
    """`whole` with these rows in place of its own, prepared as its own were."""
    (u, v), weights = listed.ends.T, listed.weights
    is_edge = u != v if weights is None else (u != v) & (weights > 0)
    part = replace(
        with_facts(whole, merged_edges=False),
        edges=listed.ends[is_edge],
        weights=None if weights is None else weights[is_edge],
        arcs=whole.arcs and arcs,
    )
    if not part.m:
        return part
    tidy = prepare_edges(part, ReadOptions(multigraph=bool(whole.multigraph)))
    return replace(tidy, notes=whole.notes)
