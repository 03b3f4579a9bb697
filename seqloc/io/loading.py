"""Read graphs and orders from files."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from seqloc.errors import SeqlocError
from seqloc.graphs.conversion import GraphLike
from seqloc.graphs.graph import Graph, take_vertices, with_notes
from seqloc.graphs.order import Order
from seqloc.graphs.preparation import as_graph, prepare_rows
from seqloc.graphs.values import order_by_attribute
from seqloc.io.formats.recognition import parse_file
from seqloc.io.options import ReadOptions
from seqloc.io.order_file import parse_order
from seqloc.io.unpacking import opened, read_bytes

PathLike = str | os.PathLike[str]


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Put the file's name in front of any error about its content."""
    try:
        yield
    except SeqlocError as error:
        raise SeqlocError(f"Cannot use {source}: {error}") from None
    except OverflowError:
        raise SeqlocError(f"Cannot use {source}: A number in it is too large. Mend it.") from None


def read_rows(path: PathLike, options: ReadOptions) -> Graph:
    """The graph before preparation."""
    with naming(path), opened(Path(path)) as file:
        return parse_file(file, Path(path).name, options)


def read_graph(
    path: PathLike,
    *,
    multigraph: bool = False,
    largest_component: bool = False,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    date_format: str | None = None,
    ids_as_text: bool = False,
) -> Graph:
    """Read and `prepare` an edge list, a matrix, GML, GraphML, Pajek or Matrix Market.

    The file may be compressed, a workbook or Netzschleuder's zip. The graph's `order_origin`
    says where its order came from, and its `notes` what was ignored or changed. The options from
    `format` on are found from the file; if it is ambiguous, the error names the one to set.
    `columns` are the two ends, by name or by number from 1.
    """
    options = ReadOptions(
        format=format,
        columns=columns,
        header=header,
        separator=separator,
        encoding=encoding,
        sheet=sheet,
        date_format=date_format,
        ids_as_text=ids_as_text,
        multigraph=multigraph,
    )
    rows = read_rows(path, options)
    with naming(path):
        return prepare_rows(rows, multigraph, largest_component, overwrite=True)


def read_order(
    path: PathLike, graph: GraphLike, *, encoding: str | None = None, date_format: str | None = None
) -> Order:
    """Read an order of `graph`: its vertices one to a line, or each beside a number or a date."""
    return _read_order(
        path, [as_graph(graph)], ReadOptions(encoding=encoding, date_format=date_format)
    )


def _read_order(path: PathLike, graphs: list[Graph], options: ReadOptions) -> Order:
    with naming(path):
        return parse_order(read_bytes(Path(path)), Path(path).name, graphs, options)


def prepare_in_order(
    rows: Graph,
    options: ReadOptions,
    *,
    largest_component: bool,
    order_file: PathLike | None = None,
    order_attribute: str | None = None,
) -> tuple[Graph, bool]:
    """Prepare a graph and renumber it in the order given. Also says if that was an optimised one.

    With `largest_component`, an order file may list the whole graph or just that component.
    """
    graph = prepare_rows(rows, options.multigraph, largest_component)
    if order_attribute is not None:
        order = order_by_attribute(graph, order_attribute, options.date_format)
    elif order_file is not None:
        order = _read_order(order_file, [rows, graph], options)
    else:
        return graph, False
    vertex_at = order.vertex_at
    if len(order) > graph.n:
        kept = np.flatnonzero(rows.component_of == 0)
        vertex_at = np.argsort(order.position_of[kept])
    graph = replace(take_vertices(graph, vertex_at), order_origin=order.origin)
    return with_notes(graph, *order.notes), order.optimised
