"""Read graphs and orders from files."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from seqloc.errors import SeqlocError
from seqloc.graphs.attributes import Groups
from seqloc.graphs.conversion import GraphLike
from seqloc.graphs.graph import Graph
from seqloc.graphs.naming import spellings
from seqloc.graphs.node_table import as_node_table
from seqloc.graphs.order import Order
from seqloc.graphs.order_conversion import restricted
from seqloc.graphs.preparation import (
    VertexOptions,
    as_graph,
    prepare_rows,
    prepare_vertices,
    renumbered,
)
from seqloc.io.formats.recognition import parse_file
from seqloc.io.node_file import parse_nodes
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


def read_rows(path: PathLike, options: ReadOptions, nodes: object = None) -> Graph:
    with naming(path), opened(Path(path)) as file:
        return parse_rows(file, Path(path).name, options, nodes)


def parse_rows(file: BinaryIO, name: str, options: ReadOptions, nodes: object = None) -> Graph:
    """The graph before preparation. A node table may tell a header from an edge."""

    def parse(header: bool | None) -> Graph:
        file.seek(0)
        return parse_file(file, name, replace(options, header=header))

    try:
        return parse(options.header)
    except SeqlocError as doubt:
        if nodes is None or options.header is not None or "option 'header'" not in str(doubt):
            raise
        with_first, without_first = parse(False), parse(True)
        table = _with_table_read(VertexOptions(nodes=nodes), without_first, options.encoding)
        first = {*spellings(with_first.labels)} - {*spellings(without_first.labels)}
        columns = as_node_table(table.nodes).columns.values()
        listed = max(len(first.intersection(spellings(column))) for column in columns)
        if not first or 0 < listed < len(first):
            raise
        return with_first if listed else without_first


def read_graph(
    path: PathLike,
    *,
    multigraph: bool = False,
    largest_component: bool = False,
    weighted: bool = False,
    weight: str | int | None = None,
    nodes: object = None,
    node_id: str | int | None = None,
    order_attribute: str | None = None,
    within: Groups | None = None,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    date_format: str | None = None,
    ids_as_text: bool = False,
) -> Graph:
    """Read and `prepare` an edge or adjacency list, a matrix, or a file in a graph format.

    The file may be compressed, a workbook or Netzschleuder's zip. The graph's `order_origin`
    says where its order came from, and its `notes` what was ignored or changed. The options from
    `format` on are found from the file; if it is ambiguous, the error names the one to set.
    `columns` are the two ends, by name or by number from 1. `nodes` is a table of the
    vertices, as a path or a DataFrame; the options before `format` are those of `prepare`.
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
        weighted=weighted,
        weight=weight,
    )
    vertices = VertexOptions(
        nodes=nodes,
        node_id=node_id,
        order_attribute=order_attribute,
        within=within,
        date_format=date_format,
    )
    rows = read_rows(path, options, nodes)
    with naming(path):
        graph = prepare_rows(rows, multigraph, overwrite=True)
    vertices = _with_table_read(vertices, graph, encoding)
    with naming(path if not isinstance(nodes, str | os.PathLike) else f"{path} with {nodes}"):
        return prepare_vertices(graph, vertices, largest_component)


def _with_table_read(options: VertexOptions, graph: Graph, encoding: str | None) -> VertexOptions:
    if not isinstance(path := options.nodes, str | os.PathLike):
        return options
    asked = options.attributes + [str(options.node_id)] * (options.node_id is not None)
    with naming(path):
        return replace(options, nodes=parse_nodes(read_bytes(Path(path)), graph, asked, encoding))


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
    nodes: object = None,
    node_id: str | int | None = None,
    within: Groups | None = None,
) -> tuple[Graph, bool]:
    """Prepare a graph and renumber it in the order given. Also says if that was an optimised one.

    An order file may list the vertices that preparation drops, or just those that it keeps.
    """
    vertices = VertexOptions(
        nodes=nodes,
        node_id=node_id,
        order_attribute=order_attribute,
        within=within,
        date_format=options.date_format,
    )
    whole = prepare_rows(rows, options.multigraph)
    vertices = _with_table_read(vertices, whole, options.encoding)
    graph = prepare_vertices(whole, vertices, largest_component)
    if order_file is None or order_attribute is not None:
        return graph, False
    order = restricted(_read_order(order_file, [whole, graph], options), graph)
    return renumbered(graph, order), order.optimised
