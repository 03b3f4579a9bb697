"""Find the weights among what is known of each edge, and use them or say that they are unused."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import (
    EdgeGroups,
    FloatArray,
    Graph,
    IntArray,
    value_array,
    with_facts,
    with_notes,
)
from seqloc.core.graphs.threads import kept_rows
from seqloc.errors import SeqlocError, a_few, counted
from seqloc.intake.building import by_key
from seqloc.intake.column_names import is_amount_name, is_never_weight, is_weight_name
from seqloc.intake.directions import with_directions
from seqloc.intake.grouping import asked_by
from seqloc.intake.options import ReadOptions
from seqloc.intake.two_modes import with_kinds
from seqloc.intake.values import (
    Numbers,
    are_gaps,
    is_number,
    point_notes,
    read_numbers,
    spreadsheet_errors,
)

_SAMPLE = 1000


class Column(NamedTuple):
    """A value for each edge: a column of a table, or an attribute."""

    name: str  # empty without a header
    values: Any
    number: int | None = None  # from 1

    def __str__(self) -> str:
        return repr(self.name) if self.name else f"column {self.number}"


def record_columns(records: Sequence[Mapping[Any, Any]]) -> list[Column]:
    return [Column(str(key), cells) for key, cells in by_key(records).items()]


def grouping_column(columns: list[Column], options: ReadOptions) -> Column | None:
    """The one by which the edges are to be split."""
    return next((c for by in asked_by(options) for c in _called(columns, by)), None)


def weight_candidates(columns: Iterable[Column], options: ReadOptions) -> list[Column]:
    """The column that was asked for, or those named like weights, or else those of numbers."""
    columns = list(columns)
    grouping = grouping_column(columns, options)
    columns = [column for column in columns if column is not grouping]
    if options.weight is not None:
        return [_chosen(columns, options.weight)]
    others = [c for c in columns if not is_never_weight(c.name)]
    return (
        [c for c in columns if c.name.casefold() == "weight"]
        or [c for c in columns if is_weight_name(c.name)]
        or [c for c in others if _holds_numbers(c)]
        or [c for c in others if _holds_quantities(c)]
    )


def _holds_numbers(column: Column) -> bool:
    texts = value_array({str(value) for value in column.values[:_SAMPLE]})
    filled = texts[~are_gaps(texts)]
    return len(filled) > 0 and all(map(is_number, filled))


def _holds_quantities(column: Column) -> bool:
    found = read_numbers(column.values[:_SAMPLE])
    return bool(found.unit) and not found.is_odd.any()


def _called(columns: list[Column], wanted: str | int) -> list[Column]:
    """Those of this name or number, the likeliest first."""
    word = str(wanted).strip()
    by_name = [c for c in columns if c.name.casefold() == word.casefold() != ""]
    by_name.sort(key=lambda column: column.name != word)
    by_number = [c for c in columns if str(c.number) == word]
    return by_number + by_name if isinstance(wanted, int) else by_name + by_number


def _chosen(columns: list[Column], wanted: str | int) -> Column:
    if found := _called(columns, wanted):
        return found[0]
    has = ", ".join(map(str, columns[:8])) or "nothing"
    raise SeqlocError(
        f"The option 'weight' names {wanted!r}, but besides their ends the edges have {has}. "
        + ("Name one of those." if columns else "Leave it out.")
    )


def with_weights(
    graph: Graph,
    columns: Iterable[Column],
    options: ReadOptions,
    lines: Sequence[int] = (),
    is_arc: NDArray[np.bool_] | None = None,
) -> Graph:
    """Weigh the edges if that was asked for. Either way, weight 0 is no edge.

    `is_arc` says of each edge whether it has a direction, where the data do.
    """
    if options.two_mode:  # first, since a row of weight 0 also shows its vertices' kinds
        graph, is_arc = with_kinds(graph), None
    found = weight_candidates(columns := list(columns), options)
    graph = with_facts(graph, edge_columns=tuple(c.name for c in columns if c.name))
    grouping = grouping_column(columns, options)
    columns = [column for column in columns if column is not grouping]
    if len(found) != 1 and columns and not (found and options.uses_weights) and is_melted(graph):
        found = _cells_of_melted(graph, found or columns) or found
    kept: Any = slice(None)
    if options.uses_weights:
        graph = (
            _weighed(graph, found, columns, options, lines) if found else counting_repeats(graph)
        )
    elif len(found) != 1:
        graph = ignoring_columns(graph, found)
    else:
        numbers = read_numbers(found[0].values, options.decimal)
        if not numbers.values.all() or numbers.is_gap.any():
            graph, kept = _without_absent_edges(graph, found[0], numbers)
        are_telling = (numbers.values != 1)[kept].any()
        if are_telling and (found[0].name or not _are_times(graph, numbers.values[kept])):
            graph = ignoring_columns(graph, found)
    is_arc = None if is_arc is None else is_arc[kept]
    if grouping:
        is_turned = None if is_arc is None else ~is_arc
        groups = EdgeGroups(value_array(grouping.values), kept, is_turned)
        graph = with_facts(graph, edge_groups=groups)
    return graph if is_arc is None else with_directions(graph, is_arc)


def is_melted(graph: Graph) -> bool:
    """Whether there is a row for each cell of the matrix, or of one of its triangles."""
    all_pairs = graph.n * (graph.n - 1) // 2
    if graph.kind_of is not None:
        all_pairs = int((graph.kind_of == 0).sum() * (graph.kind_of == 1).sum())
    if not all_pairs <= graph.m <= graph.n**2:
        return False
    return graph.m == _count_distinct(_arcs(graph)) and _count_pairs(graph)[0] == all_pairs


def _cells_of_melted(graph: Graph, columns: list[Column]) -> list[Column]:
    """The column that has 0 or FALSE for the pairs that are no edges."""
    is_pair = graph.edges[:, 0] != graph.edges[:, 1]
    zeros = [(c, read_numbers(c.values).values[is_pair] == 0) for c in columns]
    found = [c for c, zero in zeros if zero.any() and not (zero.all() or is_never_weight(c.name))]
    if len(found) > 1:
        raise SeqlocError(
            f"It lists every pair of vertices, and a 0 in {' or '.join(map(str, found[:8]))} could "
            "mark those that are no edges. Choose with the option 'weight'."
        )
    return found


def ignoring_weights(graph: Graph, what: str) -> Graph:
    note = f"{what} were ignored. To use them, set the option 'weighted'."
    return with_notes(with_facts(graph, ignored_weights=True), note)


def ignoring_columns(graph: Graph, found: list[Column]) -> Graph:
    if not found:
        return graph
    return ignoring_weights(graph, f"Weights in {' or '.join(map(str, found[:5]))}")


def _weighed(
    graph: Graph,
    found: list[Column],
    columns: list[Column],
    options: ReadOptions,
    lines: Sequence[int],
) -> Graph:
    if len(found) > 1:
        raise SeqlocError(
            f"The weights could be in {' or '.join(map(str, found[:8]))}. "
            "Choose with the option 'weight'."
        )
    column = found[0]
    numbers = read_numbers(column.values, options.decimal)
    weights = numbers.values
    if options.weight is None and not column.name and _are_times(graph, weights):
        raise SeqlocError(
            f"The numbers in {column} look like times. If they are weights, set the option "
            f"'weight' to {column.number}. To count repeated edges instead, head it 'time'."
        )
    if len(bad := np.flatnonzero(~(np.isfinite(weights) & (weights >= 0)))):
        first = bad[0]
        where = f"line {lines[first]}" if lines else f"the edge {_ends(graph, first)}"
        fault, fix = (
            ("negative", "Drop such edges, take absolute values, or test without weights.")
            if weights[first] < 0
            else ("missing or no number", "Write all numbers in one way, or drop such edges.")
        )
        raise SeqlocError(
            f"The weight of {where} is {fault}: {a_few([column.values[first]])} in {column}. {fix}"
        )
    if options.weight is None:
        graph = with_notes(graph, f"Read the weights from {column}.")
    try:
        notes = point_notes(numbers.doubtful_point, (other.values for other in columns))
        graph = replace(with_notes(graph, *notes), weights=numbers.sure())
    except SeqlocError as error:
        raise SeqlocError(f"Cannot take the weights from {column}. {error}") from None
    return with_facts(graph, weight_column=column.name or column.number)


def _ends(graph: Graph, edge: int) -> str:
    return " to ".join(a_few([label]) for label in graph.labels[graph.edges[edge]])


def _arcs(graph: Graph) -> IntArray:
    return graph.edges[:, 0] * graph.n + graph.edges[:, 1]


def _count_distinct(values: IntArray | FloatArray) -> int:
    """By sorting, which is many times faster on millions than np.unique's hashing."""
    ascending = np.sort(values)
    return len(values) - int((ascending[1:] == ascending[:-1]).sum())


def _count_pairs(graph: Graph) -> tuple[int, int]:
    """How many pairs of different vertices are listed, and how many times in all."""
    u, v = graph.edges.T
    keys = (np.minimum(u, v) * graph.n + np.maximum(u, v))[u != v]
    return _count_distinct(keys), len(keys)


def counting_repeats(graph: Graph) -> Graph:
    """Weights for data without any: preparation adds up the ones of repeated edges."""
    pairs, listed = _count_pairs(graph)
    if pairs == listed > 0:
        raise SeqlocError(
            "Weights were asked for, but none were found and no edge is repeated. "
            "Name them with the option 'weight', or leave out 'weighted'."
        )
    arcs = graph.arcs and graph.arcs._replace(weights=np.ones(len(graph.arcs.ends)))
    graph = replace(with_facts(graph, counted_repeats=True), weights=np.ones(graph.m), arcs=arcs)
    return with_notes(graph, "No weights were found, so each edge weighs as often as it is listed.")


def _are_times(graph: Graph, values: FloatArray) -> bool:
    """Seconds since 1970, years, or a long log of edges that come back as the numbers rise."""
    sample = values[:: 1 + len(values) // _SAMPLE]
    if not len(sample) or (sample % 1).any():
        return False
    if sample.min() >= 1e8 or 1800 <= sample.min() <= sample.max() <= 2100:
        return True
    start = _arcs(replace(graph, edges=graph.edges[: 100 * _SAMPLE]))
    return len(sample) >= 10 and _rises(sample) and _count_distinct(start) < len(start)


def _rises(values: FloatArray) -> bool:
    steps = np.diff(values)
    return bool((steps >= 0).all() and (steps > 0).sum() >= min(2, len(steps)))


def _without_absent_edges(graph: Graph, column: Column, numbers: Numbers) -> tuple[Graph, Any]:
    """The graph and its rows without weight 0, unless that is rather a time, a kind or a key."""
    values = numbers.values
    absent, is_matrix = values == 0, is_melted(graph)
    is_whole = graph.kind_of is not None or 2 * graph.m > graph.n * (graph.n - 1)
    if is_matrix and is_whole:  # where NA stands for an empty cell
        absent |= numbers.is_gap
        is_pair = graph.edges[:, 0] != graph.edges[:, 1]
        if errors := spreadsheet_errors(value_array(column.values)[numbers.is_gap & is_pair]):
            raise SeqlocError(
                f"It has the spreadsheet's error {a_few(errors)} in {column}. "
                "Fix those cells, or write 0 for no edge."
            )
    if not absent.any():
        return graph, slice(None)
    if _are_keys(graph, absent):
        return graph, slice(None)
    rows = counted(int(absent.sum()), "edge")
    is_weight = is_amount_name(column.name) or (is_matrix and not _rises(values))
    if is_weight or not (column.name or _edges_recur(graph) or _is_clock(column, values)):
        graph = replace(graph, edges=kept_rows(graph.edges, ~absent))
        return with_notes(graph, f"Dropped {rows} of weight 0 in {column}."), ~absent
    note = f"Kept {rows} with 0 in {column}. Headed 'weight', a 0 there would be no edge."
    return with_notes(graph, note), slice(None)


def _are_keys(graph: Graph, is_zero: NDArray[np.bool_]) -> bool:
    """Whether every edge has a row with 0, where networkx's keys start. One row mostly says no."""
    rows = np.append(np.argmin(is_zero), np.flatnonzero(is_zero))
    arcs = _arcs(replace(graph, edges=graph.edges[rows]))
    return arcs[0] in arcs[1:] and _count_distinct(arcs) == _count_distinct(_arcs(graph))


def _edges_recur(graph: Graph) -> bool:
    return _count_distinct(_arcs(graph)) < 0.95 * graph.m


def _is_clock(column: Column, values: FloatArray) -> bool:
    """Whether unnamed numbers are times from 0 rather than weights. Kinds from 0 are refused."""
    if _rises(values):
        return True
    sample, zeros = values[:_SAMPLE], int((values == 0).sum())
    if (sample % 1 > 0).any():
        return False
    is_varied = len(set(sample)) > max(50, len(sample) / 2)
    if (is_varied and 50 * zeros <= len(values)) or {*sample} == {*range(len(sample))}:
        return True
    kinds, counts = np.unique(values, return_counts=True)
    if zeros > max(0.75 * counts.mean(), counts.max() / 3) and kinds[-1] < len(kinds):
        raise SeqlocError(
            f"Some rows have 0 in {column}: no edge if it is a weight, but an edge if it is a "
            f"time or a kind. Set the option 'weight' to {column.number}, or add a header "
            "such as 'source target weight' or 'source target type'."
        )
    return False
