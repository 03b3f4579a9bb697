"""Read graphs and orders from files."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path

import numpy as np

from seqloc.core.graphs.graph import Graph
from seqloc.core.graphs.order import Order
from seqloc.errors import SeqlocError
from seqloc.intake.attributes import without_vertices
from seqloc.intake.formats.recognition import parse_rows
from seqloc.intake.node_file import parse_nodes
from seqloc.intake.objects import GraphLike, convert
from seqloc.intake.options import ReadOptions
from seqloc.intake.order_conversion import finished_order, restricted
from seqloc.intake.order_file import parse_order
from seqloc.intake.preparation import (
    prepare_edges,
    prepare_vertices,
    renumbered,
    testable_part,
)
from seqloc.intake.two_modes import minding_shared_ids
from seqloc.intake.unpacking import opened, read_bytes

PathLike = str | os.PathLike[str]


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Put the file's name in front of any error about its content."""
    try:
        yield
    except SeqlocError as error:
        raise SeqlocError(f"Cannot use {source}: {error}") from None
    except OverflowError:
        raise SeqlocError(f"Cannot use {source}: A number in it is too large. Fix it.") from None


def read_rows(path: PathLike, options: ReadOptions) -> Graph:
    with naming(path), opened(Path(path)) as file:
        return parse_rows(file, Path(path).name, options)


def _with_table_read(options: ReadOptions, graph: Graph) -> ReadOptions:
    if not isinstance(path := options.nodes, str | os.PathLike):
        return options
    asked = options.attributes
    if options.node_id is not None:
        asked.append(str(options.node_id))
    with naming(path):
        table = parse_nodes(read_bytes(Path(path)), graph, asked, options.encoding)
    return replace(options, nodes=table)


def load_order(path: PathLike, graphs: list[Graph], options: ReadOptions) -> Order:
    with naming(path), minding_shared_ids(graphs[0]):
        return parse_order(read_bytes(Path(path)), Path(path).name, graphs, options)


def load(source: GraphLike, options: ReadOptions, order: object = None) -> tuple[Graph, bool]:
    """The prepared graph, numbered in its given order, and whether that order was optimised.

    `source` is a path, a graph in memory, or what `parse_rows` gave. `order` is a path or a
    finished order. A file may list the vertices that preparation drops, or just those it keeps.
    """
    if isinstance(source, str | os.PathLike):
        return load_rows(read_rows(source, options), source, options, order, overwrite=True)
    return load_rows(convert(source, options), None, options, order)


def load_rows(
    rows: Graph, path: PathLike | None, options: ReadOptions, order: object, overwrite: bool = False
) -> tuple[Graph, bool]:
    """The same for what was read from `path`, or converted. Overwriting it spares a copy."""
    with naming(path) if path else nullcontext():
        whole = prepare_edges(rows, options, overwrite)
    is_file = isinstance(options.nodes, str | os.PathLike)
    blame = naming(f"{path} with {options.nodes}" if is_file else path) if path else nullcontext()
    options = _with_table_read(options, whole)
    if options.order_attribute is not None:
        order = None
    is_dropping = options.drop_unplaced and order is not None
    with blame:  # the largest component is that of the vertices that have a position
        first = replace(options, largest_component=False) if is_dropping else options
        graph = prepare_vertices(whole, first)
    if order is None:
        return graph, False
    if isinstance(order, str | os.PathLike):
        found = load_order(order, [graph] if is_dropping else [whole, graph], options)
    else:
        found = finished_order(graph, order, options)
    if is_dropping:
        graph = testable_part(_placed_part(graph, found, options), options.largest_component)
    return renumbered(graph, restricted(found, graph)), found.optimised


def _placed_part(graph: Graph, order: Order, options: ReadOptions) -> Graph:
    placed = set(order)
    lacking = np.array([label not in placed for label in graph.labels.tolist()])
    return without_vertices(graph, {"no single position in the order": lacking}, options)
