"""A DataFrame as a graph. It is judged as a file's table is, but its values keep their types."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import Graph, value_array, with_notes
from seqloc.errors import SeqlocError
from seqloc.intake.column_names import are_placeholders, matching_labels, named_endpoints
from seqloc.intake.edge_weights import Column
from seqloc.intake.formats.cells import has_no_loops, is_symmetric
from seqloc.intake.formats.contact_lists import refuse_contact_list
from seqloc.intake.formats.edge_list import EdgeList, edge_graph
from seqloc.intake.formats.ends import find_ends
from seqloc.intake.formats.frame_index import (
    index_notes,
    may_hold_ends,
    require_whole_pair,
    with_index_first,
    with_levels_last,
)
from seqloc.intake.formats.heading import starts_with_units
from seqloc.intake.formats.pivoted import completed
from seqloc.intake.formats.table import Row, Table, frame_rows, frame_table
from seqloc.intake.formats.two_mode import find_block
from seqloc.intake.frames import frame_sample, has_own_index
from seqloc.intake.grouping import asked_by, has_grouping
from seqloc.intake.matrices import from_matrix, holds_weighted_edges
from seqloc.intake.options import ReadOptions

_SAMPLE = 1000


def from_frame(frame: Any, options: ReadOptions) -> Graph:
    """The ends may be in the index, as they would be the first columns of the frame's CSV file."""
    is_indexed = may_hold_ends(frame, options)
    flat = with_index_first(frame) if is_indexed else frame
    if flat.shape[1] < 2:
        raise SeqlocError("A DataFrame of edges needs two columns, such as source and target.")
    header = list(map(str, flat.columns))
    is_named = bool(options.columns or named_endpoints(header))
    if not is_named:
        refuse_contact_list([Row(1, header), *frame_rows(flat.iloc[:100])])
    is_list = options.format == "edgelist" if options.format else has_grouping(header, options)
    if not (is_named or is_list) and (graph := _matrix(frame, options)):
        return graph
    if is_indexed:
        found, ends = _edge_list(flat, is_named, options)
        if min(found.ends.places) < frame.index.nlevels:
            if not (is_named or options.nodes is not None):
                require_whole_pair(frame, found.ends.places)
            return edge_graph(found, *ends, options)
    frame = with_levels_last(frame, [options.weight, *asked_by(options)])
    found, ends = _edge_list(frame, is_named, options)
    if not is_named:
        found = found._replace(notes=found.notes + index_notes(frame))
    return edge_graph(found, *ends, options)


def _edge_list(
    frame: Any, is_named: bool, options: ReadOptions
) -> tuple[EdgeList, tuple[NDArray[Any], NDArray[Any]]]:
    """Its layout, and its sources and targets."""
    header, notes = list(map(str, frame.columns)), []
    if starts_with_units(frame_rows(frame.iloc[:30])):
        frame = frame.iloc[1:]
        notes.append("Skipped the first row, which holds units.")
    rows = frame_rows(frame.iloc[:30] if is_named else frame_sample(frame))
    ends = find_ends(table := Table(rows, []), header, options)
    others = [
        Column(name if ends.header else "", _values(frame, k), k + 1)
        for k, name in enumerate(header)
        if k not in ends.places
    ]
    source, target = ends.places
    return EdgeList(table, ends, others, notes), (_values(frame, source), _values(frame, target))


def _values(frame: Any, k: int) -> NDArray[Any]:
    column = frame.iloc[:, k]
    if column.dtype.name in ("str", "string"):  # one object for each name, and not for each cell
        codes, names = column.factorize()
        return value_array([*names, None])[codes]
    would_round = column.dtype.kind in "iu" and column.hasnans
    return np.asarray(column.to_numpy(object if would_round else None))


def _matrix(frame: Any, options: ReadOptions) -> Graph | None:
    """The labels of its rows are the index, or else its first column."""
    if frame.shape[1] < 3 - has_own_index(frame):
        return None
    labelled = frame.iloc[:, 1:].set_axis(frame.iloc[:, 0])
    if not options.two_mode and (graph := _square(frame, options) or _square(labelled, options)):
        return graph
    known = replace(options, header=True, ids_as_text=options.ids_as_text or has_own_index(frame))
    if not (block := find_block(frame_table(frame.iloc[:_SAMPLE]), known)):
        return None
    if not (block.is_sure or (has_own_index(frame) and frame.index.nlevels == 1)):
        raise SeqlocError(
            f"It could be {block}, or an edge list. Make the labels of its rows the index, "
            "with a name, or name the two ends with the option 'columns'."
        )
    if block.side and not has_own_index(frame):
        frame = labelled
    graph = from_matrix(frame.to_numpy(), options, list(frame.index), list(frame.columns))
    return with_notes(graph, *block.notes)


def _square(frame: Any, options: ReadOptions) -> Graph | None:
    if found := _by_label(frame, options):
        return found
    if not 2 < len(frame) == frame.shape[1]:
        return None
    top, side, cells = list(map(str, frame.columns)), list(map(str, frame.index)), frame.to_numpy()
    if places := matching_labels(top, side):
        if top == ["0", "1", "2"] and holds_weighted_edges(cells, options):
            return None
        return from_matrix(cells[:, places], options, list(frame.index))
    if not _is_matrix_by_place(frame, top, side):
        return None
    labels = frame.index if are_placeholders(top) else frame.columns
    graph = from_matrix(cells, options, list(labels))
    return with_notes(graph, "Read as an adjacency matrix, whose column k is its row k.")


def _by_label(frame: Any, options: ReadOptions) -> Graph | None:
    """Row numbers that pandas made up are no labels."""
    is_tall = len(frame) > 2 * frame.shape[1] and options.format != "matrix"
    if is_tall or not (has_own_index(frame) or frame.columns.name):
        return None
    top, side = list(map(str, frame.columns)), list(map(str, frame.index))
    if not (found := completed(frame.to_numpy(), side, top, options)):
        return None
    label_of = dict(zip(top + side, [*frame.columns, *frame.index], strict=True))
    graph = from_matrix(found.cells, options, [label_of[text] for text in found.labels])
    return with_notes(graph, found.note)


def _is_matrix_by_place(frame: Any, top: list[str], side: list[str]) -> bool:
    """A square of numbers that has names of its own on one side at most."""
    if not (are_placeholders(side) or are_placeholders(top)):
        return False
    if any(kind.kind not in "biuf" for kind in frame.dtypes):
        return False
    values = np.nan_to_num(frame.to_numpy(float))
    return is_symmetric(values) or has_no_loops(values) or (len(top) > 3 and are_placeholders(top))
