"""From what a user names as a control, an attribute or a second graph, to its values."""

import math
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from seqloc.core.graphs.controls import Control
from seqloc.core.graphs.graph import FloatArray, Graph, value_array
from seqloc.core.graphs.positions import Positions
from seqloc.errors import SeqlocError, a_few, counted
from seqloc.intake.attributes import attribute_name, find_name
from seqloc.intake.directions import as_listed
from seqloc.intake.loading import naming, read_rows
from seqloc.intake.objects import convert
from seqloc.intake.options import DROP_UNPLACED, ReadOptions
from seqloc.intake.sort_keys import order_by_values
from seqloc.intake.values import are_gaps, dense_ranks, distinct_values

_OWN_TERMS = "distance", "tie", "backward"
_NEARLY_COMPLETE = 0.9  # of its pairs, from which a second graph is a table that lists everyone


def controls_of(
    graph: Graph, positions: Positions, options: ReadOptions
) -> tuple[tuple[Control, ...], list[str]]:
    """The controls, and notes on how each was read."""
    controls: dict[str, Control] = {}
    notes = []
    for name, source in _named(options.control, graph):
        if _is_by_vertex(source, graph):  # as if it were an attribute
            by_label = dict(source.items())
            column = value_array(map(by_label.get, graph.labels.tolist()))
            source = name = str(getattr(source, "name", None) or name.replace("graph", "control"))
            graph = replace(graph, attributes={**graph.attributes, name: column})
        is_text = isinstance(source, str | int)
        if is_text and (find_name(source, graph.attributes) or not os.path.exists(str(source))):  # noqa: PTH110
            control, note = _of_attribute(graph, source, positions, options)
            if (own := controls.get(control.name)) and own.pairs is None:
                continue  # named twice
        else:
            control, note = _of_graph(graph, name, source)
        while control.name in (*_OWN_TERMS, *controls):
            control = replace(control, name=f"{control.name} (control)")
        controls[control.name] = control
        notes.append(f"The control {control.name!r} was read as {note}.")
    return tuple(controls.values()), notes


def _is_by_vertex(source: Any, graph: Graph) -> bool:
    """Whether it is a mapping or a Series from the vertices' labels to values."""
    if not hasattr(source, "items") or getattr(source, "ndim", 1) != 1 or hasattr(source, "tocoo"):
        return False
    return 2 * len({*source.keys()} & {*graph.labels.tolist()}) > int(
        np.count_nonzero(graph.degrees)
    )


def _named(wanted: Any, graph: Graph) -> list[tuple[str, Any]]:
    """A list of edges is one graph, and any other list holds several controls."""
    if isinstance(wanted, Mapping) and not _is_by_vertex(wanted, graph):
        return [(str(name), source) for name, source in wanted.items()]
    is_several = isinstance(wanted, list | tuple) and not any(map(_is_edge, wanted))
    return [
        (Path(source).name if isinstance(source, str | os.PathLike) else f"graph {k}", source)
        for k, source in enumerate(wanted if is_several else [wanted], start=1)
        if source is not None
    ]


def _is_edge(item: Any) -> bool:
    return isinstance(item, list | tuple) and not any(isinstance(end, list | tuple) for end in item)


def _of_attribute(
    graph: Graph, wanted: str | int, positions: Positions, options: ReadOptions
) -> tuple[Control, str]:
    try:
        name = attribute_name(graph, wanted)
    except SeqlocError as error:
        raise SeqlocError(f"The control {wanted!r} is no file. {error}") from None
    cells, is_joined = graph.attributes[name], graph.degrees > 0
    if (is_missing := are_gaps(cells) & is_joined).any():
        raise SeqlocError(
            f"The control {name!r} is missing for {counted(is_missing.sum(), 'vertex', 'vertices')}"
            f": {a_few(graph.labels[is_missing])}. Fill it in, or drop those vertices with "
            f"{DROP_UNPLACED}."
        )
    cells = np.where(is_joined, cells, cells[is_joined.argmax()])  # the others are in no pair
    distinct, codes = distinct_values(str(cell).strip() for cell in cells.tolist())
    numbers = _numbers(graph, cells, options) if len(distinct) > 2 else None
    values = codes.astype(float) if numbers is None else numbers
    ranks, places = dense_ranks(values[is_joined]), dense_ranks(positions.x[is_joined])
    if not ranks.any():
        raise SeqlocError(
            f"The control {name!r} is constant, so it explains nothing. Leave it out."
        )
    if numbers is None and len(distinct) == is_joined.sum():
        raise SeqlocError(
            f"The control {name!r} is different for every vertex and holds text, such as "
            f"{a_few(distinct[:2])}, so no two vertices share it. Name a category or a number."
        )
    if numbers is None:
        is_the_order = ranks.max() == places.max() == len({*zip(ranks, places, strict=True)}) - 1
    else:
        is_the_order = (ranks == places).all() or (ranks == places.max() - places).all()
    if is_the_order:
        raise SeqlocError(
            f"The control {name!r} is the same as the order, so their effects cannot be told "
            "apart. Leave it out; ties have a term of their own."
        )
    if numbers is None:
        return Control(str(name), values, True), f"a category with {len(distinct):,} values"
    return Control(str(name), values, False), "a number, by the gap between an edge's ends"


def _numbers(graph: Graph, cells: Any, options: ReadOptions) -> FloatArray | None:
    """Numbers or dates; None for text. The order's format of dates need not be the control's."""
    for own in (replace(options, date_format=None), options):
        try:
            key = order_by_values(graph, cells, "a control", own).sort_key
        except SeqlocError:
            continue
        if key is not None and key.values is not None:
            return key.values
    return None


def _of_graph(graph: Graph, name: str, source: Any) -> tuple[Control, str]:
    """Its vertices are matched by label. A pair that it does not list has the weight 0."""
    with naming(f"the control {name!r}"):
        second = _read(source, ReadOptions())
        if second.facts.ignored_weights and not isinstance(source, Graph):
            second = _read(source, ReadOptions(weighted=True))
    if second.directed:
        second = as_listed(second)
    number = {str(label): k for k, label in enumerate(graph.labels.tolist())}
    vertex_of = np.array([number.get(str(label), -1) for label in second.labels.tolist()], int)
    lacking = np.setdiff1d(np.flatnonzero(graph.degrees), vertex_of)
    ends = vertex_of[second.edges]
    is_kept = (ends >= 0).all(axis=1) & (ends[:, 0] != ends[:, 1])
    weights = np.ones(second.m) if second.weights is None else second.weights
    is_table = len(np.unique(np.sort(second.edges), axis=0)) >= _NEARLY_COMPLETE * math.comb(
        second.n, 2
    )
    if not (is_kept & (weights > 0)).any() or (
        len(lacking) and is_table and second.weights is not None
    ):
        found = (
            f"is missing for {a_few(graph.labels[lacking])}" if len(lacking) else "joins no pair"
        )
        raise SeqlocError(
            f"The control {name!r} {found}. Its vertices are {a_few(second.labels)}. Give it the "
            "graph's ids, and its edges or weights between them."
        )
    ends, weights = ends[is_kept], weights[is_kept]
    if not (second.directed and graph.directed):
        ends, weights = np.concatenate([ends, ends[:, ::-1]]), np.tile(weights, 2)
    pairs, pair_of = np.unique(ends[:, 0] * graph.n + ends[:, 1], return_inverse=True)
    means = np.bincount(pair_of, weights) / np.bincount(pair_of)  # a list may give both ways
    is_indicator = len(np.unique(means[means > 0])) == 1
    if is_indicator and (means > 0).sum() == math.perm(graph.n, 2):
        raise SeqlocError(
            f"The control {name!r} is constant, so it explains nothing. Leave it out."
        )
    note = "a second graph" if is_indicator else "a second graph, by its weight on each pair"
    if len(lacking):
        note += f", in which {counted(len(lacking), 'vertex has', 'vertices have')} no edge"
    return Control(name, means, is_indicator, pairs, graph.n), note


def _read(source: Any, options: ReadOptions) -> Graph:
    is_path = isinstance(source, str | os.PathLike)
    return read_rows(source, options) if is_path else convert(source, options)
