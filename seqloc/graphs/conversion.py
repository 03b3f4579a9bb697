"""Turn other libraries' graphs, matrices and tables into a Graph, edge for edge."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from seqloc.errors import SeqlocError
from seqloc.graphs.building import (
    DIRECTIONS_IGNORED,
    WEIGHTS_IGNORED,
    from_cells,
    from_declared,
    from_dense,
    from_pairs,
    is_integer,
)
from seqloc.graphs.column_names import endpoint_columns, ignored_columns_note
from seqloc.graphs.graph import NODE_INSERTION, VERTEX_LIST, VERTEX_NUMBERS, Graph, with_notes

GraphLike = object  # whatever `convert` recognises; only public functions take it


def convert(data: Any, *, multigraph: bool = False) -> Graph:
    """Recognise `data` by its type's home, so that no optional library is imported."""
    if isinstance(data, Graph):
        return data
    homes = {kind.__module__.split(".")[0] for kind in type(data).__mro__}
    if "networkx" in homes and hasattr(data, "is_directed"):
        return _from_networkx(data)
    if "igraph" in homes and hasattr(data, "get_edgelist"):
        return _from_igraph(data)
    if hasattr(data, "tocoo"):
        _require_square(data.shape)
        cells = data.tocoo(copy=True)
        cells.sum_duplicates()
        return from_cells(data.shape[0], cells.row, cells.col, cells.data, multigraph=multigraph)
    if "pandas" in homes and hasattr(data, "columns"):
        return _from_frame(data, multigraph)
    if isinstance(data, np.ndarray):
        return _from_array(np.asarray(data), multigraph)
    if isinstance(data, str | bytes | os.PathLike):
        raise SeqlocError(f"{data!r} is not a graph. To read a file, use seqloc.read_graph.")
    if isinstance(data, Iterable) and not isinstance(data, Mapping):
        return _from_rows(list(data))
    raise SeqlocError(
        f"Cannot use a {type(data).__name__} as a graph. Pass a networkx or igraph graph, "
        "a matrix, a list of edges or a DataFrame."
    )


def _ignored(directed: bool, weighted: bool) -> list[str]:
    return [DIRECTIONS_IGNORED] * directed + [WEIGHTS_IGNORED] * weighted


def _from_networkx(source: Any) -> Graph:
    nodes, origin = list(source), NODE_INSERTION
    notes = _ignored(source.is_directed(), any("weight" in e[2] for e in source.edges(data=True)))
    if all(map(is_integer, nodes)):
        if nodes != sorted(nodes):
            notes.append("Integer nodes were sorted; to test them as added, pass order=list(G).")
        nodes, origin = sorted(nodes), VERTEX_NUMBERS
    records = [source.nodes[node] for node in nodes]
    graph = from_declared(nodes, list(source.edges()), records=records, origin=origin)
    return with_notes(graph, *notes)


def _from_igraph(source: Any) -> Graph:
    attributes = {name: source.vs[name] for name in source.vs.attributes()}
    names: Any = attributes.get("name")
    if not names or len(set(names)) < len(names):
        names = None
    return Graph(
        source.vcount(),
        source.get_edgelist(),
        names,
        attributes=attributes,
        order_origin=VERTEX_LIST,
        notes=tuple(_ignored(source.is_directed(), "weight" in source.es.attributes())),
    )


def _require_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise SeqlocError(
            f"An array of shape {shape} is not a graph. Pass a square adjacency matrix, "
            "or the edges as an array with two columns."
        )


def _from_array(array: Any, multigraph: bool) -> Graph:
    if array.ndim == 2 and array.shape[1] == 2:
        return from_pairs(array[:, 0], array[:, 1])
    _require_square(array.shape)
    return from_dense(array, multigraph=multigraph)


def _from_frame(frame: Any, multigraph: bool) -> Graph:
    rows, columns = list(map(str, frame.index[: frame.shape[1] + 1])), list(map(str, frame.columns))
    if len(columns) > 2 and sorted(rows) == sorted(columns):
        matrix = frame.to_numpy()[:, [columns.index(name) for name in rows]]
        return from_dense(matrix, labels=list(frame.index), multigraph=multigraph)
    source, target = endpoint_columns(columns, "Pass a DataFrame of just those two columns.")
    ends = frame.iloc[:, [source, target]]
    if ends.isna().any(axis=None):
        raise SeqlocError("The DataFrame has edges with a missing end. Drop or fill those rows.")
    graph = from_pairs(ends.iloc[:, 0].to_numpy(), ends.iloc[:, 1].to_numpy())
    return with_notes(graph, *ignored_columns_note(columns, (source, target)))


def _from_rows(rows: list[Any]) -> Graph:
    sizes = {len(row) if isinstance(row, tuple | list | np.ndarray) else 0 for row in rows}
    could_be_matrix = sizes == {len(rows)} and len(rows) > 2 and not isinstance(rows[0], tuple)
    if not sizes <= {2, 3} or could_be_matrix:
        raise SeqlocError(
            "Give each edge as a tuple (source, target) or (source, target, weight). "
            "Give an adjacency matrix as a NumPy array."
        )
    graph = from_pairs([row[0] for row in rows], [row[1] for row in rows])
    return with_notes(graph, *_ignored(False, 3 in sizes))
