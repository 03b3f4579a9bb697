"""From several graphs, or one and a name to split it by, to a case for each part."""

import os
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from seqloc.analysis.inputs import finished, led_by, placed_case, rows_of
from seqloc.api.arguments import as_order, method_of, refuse_two_orders
from seqloc.core.graphs.graph import Graph, Origin
from seqloc.core.graphs.positions import positions_of
from seqloc.core.inference.case import Case
from seqloc.core.measures.measurement import Measurement
from seqloc.errors import SeqlocError, counted
from seqloc.intake.downloads.catalogue import Catalogue
from seqloc.intake.grouping import grouped
from seqloc.intake.loading import load_rows, naming, read_rows
from seqloc.intake.objects import convert
from seqloc.intake.options import ReadOptions
from seqloc.intake.parts import split_by
from seqloc.intake.values import dense_ranks

LEAST_EDGES = 10


class Part(NamedTuple):
    name: Any
    n: int
    m: int
    case: Case | None
    reason: str = ""  # why it has none


class Parts(NamedTuple):
    parts: list[Part]
    wholes: list[Case]  # the graphs as they were read
    between: int = 0  # edges that join two parts
    unassigned: int = 0
    has_one_unit: bool = True
    is_moved_to_values: bool = False  # since ranks would not have been one unit


class Settings(NamedTuple):
    order: Any
    options: ReadOptions
    catalogue: Catalogue | None = None
    distance: str | None = None
    circular: bool = False
    period: float | None = None
    decay: str | None = None
    seed: int = 0
    lead: str | None = None


def parts_of(graphs: Any, by: str | int | None, asked: Settings) -> Parts:
    if method_of(asked.order) or asked.decay == "none":
        raise SeqlocError(
            "A comparison is of estimates of decay, so it needs an order that you give, and a "
            "decay other than none. An order that is found from a graph makes any edges short."
        )
    refuse_two_orders(finished(asked.order), asked.options.order_attribute)
    if isinstance(graphs, list | tuple) and all(isinstance(g, str | os.PathLike) for g in graphs):
        graphs = _by_name(graphs) if by is None or len(graphs) != 1 else graphs[0]
    if by is not None and not isinstance(graphs, Mapping):
        return _split(graphs, by, asked)
    if by is not None or not isinstance(graphs, Mapping) or len(graphs) < 2:
        raise SeqlocError(
            "Give either two or more graphs, as files or as a mapping from names to graphs, or "
            "one graph with the option 'by' (--by) to split it."
        )
    return _several(graphs, asked)


def _by_name(paths: Any) -> dict[str, Any]:
    """Each under its name without the folder and the ending, if those differ."""
    names = [Path(path).name.partition(".")[0] for path in paths]
    if len(set(names)) < len(paths) or not all(names):
        names = list(map(os.fspath, paths))
    if len(set(names)) < len(paths):
        raise SeqlocError("A file is named twice. Name each once.")
    return dict(zip(names, paths, strict=True))


def _several(graphs: Mapping[Any, Any], asked: Settings) -> Parts:
    loaded, found, options = {}, {}, asked.options
    for name, source in graphs.items():
        source = rows_of(source, options, asked.catalogue)
        path = source if isinstance(source, str | os.PathLike) else None
        with nullcontext() if path else naming(f"the graph {name!r}"):
            rows = read_rows(path, options) if path else convert(source, options)
            if rows.m < LEAST_EDGES:
                found[name] = _too_small(name, rows)
                continue
            own = replace(options, multigraph=True) if rows.multigraph else options
            loaded[name] = load_rows(rows, path, own, finished(asked.order))
    sets = {frozenset(graph.labels.tolist()) for graph, _ in loaded.values()}
    distance, unit = _one_unit([graph for graph, _ in loaded.values()], len(sets) < 2, asked)
    wholes = []
    for name, (graph, is_optimised) in loaded.items():
        with naming(f"the graph {name!r}"):
            wholes.append(case := _case(graph, is_optimised, asked._replace(distance=distance)))
        found[name] = Part(name, graph.n, graph.m, case)
    if len(units := {case.measured.positions.unit for case in wholes}) > 1:
        raise SeqlocError(
            f"The graphs' positions are in {' and '.join(sorted(units))}. Give all one unit."
        )
    return Parts([found[name] for name in graphs], wholes, **unit)


def _split(source: Any, by: str | int, asked: Settings) -> Parts:
    source = rows_of(source, grouped(asked.options, by), asked.catalogue)
    split = split_by(source, by, asked.options, finished(asked.order))
    distance, unit = _one_unit([split.whole], split.members is None, asked)
    whole = _case(split.whole, split.optimised, asked._replace(distance=distance))

    def case_for(name: Any, graph: Graph) -> Case:
        if split.members is None:
            return replace(whole, measured=Measurement(graph, whole.measured.positions))
        members = split.members[name]
        groups = whole.measured.positions.group_of
        positions = positions_of(
            graph,
            as_order(graph, None),
            distance=distance,
            circular=asked.circular,
            period=asked.period,
            group_of=None if groups is None else dense_ranks(groups[members]),
        )
        controls = tuple(control.take(members) for control in whole.controls)
        return replace(whole, measured=Measurement(graph, positions), controls=controls)

    parts = [_part(name, graph, case_for) for name, graph in split.parts.items()]
    if len(parts) < 2:
        raise SeqlocError(
            f"{by!r} has only one value, so there is nothing to compare. Name another."
        )
    return Parts(parts, [whole], split.between, split.unassigned, **unit)


def _one_unit(
    graphs: list[Graph], is_one_set: bool, asked: Settings
) -> tuple[str | None, dict[str, bool]]:
    """A place is longer among fewer vertices. So different sets are measured in their values."""
    if is_one_set or asked.distance == "value" or asked.period is not None:
        return asked.distance, {}
    has_values = all(
        graph.sort_key.values is not None
        if graph.sort_key
        else graph.order_origin == Origin.INTEGER_IDS
        for graph in graphs
    )
    if has_values and asked.distance is None and not asked.circular:
        return "value", {"is_moved_to_values": True}
    return asked.distance, {"has_one_unit": False}


def _case(graph: Graph, is_optimised: bool, asked: Settings) -> Case:
    order = as_order(graph, None)
    order.optimised = is_optimised
    where = asked.distance, asked.circular, asked.period
    case = replace(
        placed_case(graph, order, None, asked.options, *where, asked.decay), seed=asked.seed
    )
    return case if asked.lead is None else led_by(case, asked.lead)


def _part(name: Any, graph: Graph, case_for: Callable[[Any, Graph], Case]) -> Part:
    if graph.m < LEAST_EDGES:
        return _too_small(name, graph)
    try:
        return Part(name, graph.n, graph.m, case_for(name, graph))
    except SeqlocError as error:  # such as a part whose vertices all tie
        return Part(name, graph.n, graph.m, None, str(error).partition(". ")[0].lower())


def _too_small(name: Any, graph: Graph) -> Part:
    reason = f"it has {counted(graph.m, 'edge')}, and a fit needs {LEAST_EDGES}"
    return Part(name, graph.n, graph.m, None, reason)
