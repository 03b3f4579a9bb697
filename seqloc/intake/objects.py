"""Turn other libraries' graphs, matrices and tables into a Graph, edge for edge."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from seqloc.core.graphs.graph import Facts, Graph, Origin, SortKey, with_facts, with_notes
from seqloc.errors import SeqlocError
from seqloc.intake.building import from_declared, from_pairs, is_integer
from seqloc.intake.directions import both_ways
from seqloc.intake.edge_weights import Column, counting_repeats, record_columns, with_weights
from seqloc.intake.formats.data_frame import from_frame
from seqloc.intake.frames import as_pandas, homes
from seqloc.intake.matrices import from_matrix, holds_weighted_edges
from seqloc.intake.options import ReadOptions
from seqloc.intake.screening import screened, with_moderate_weights

GraphLike = object  # whatever `convert` recognises; only public functions take it


def convert(data: Any, options: ReadOptions) -> Graph:
    if isinstance(data, Graph):
        return with_moderate_weights(_from_graph(data, options))
    return screened(_from_object(data, options), options)


def _from_object(data: Any, options: ReadOptions) -> Graph:
    """Recognise `data` by its type's home, so that no optional library is imported."""
    packages = homes(data := as_pandas(data))
    if "networkx" in packages and hasattr(data, "is_directed"):
        return _with_both_ways(_from_networkx(data, options), options)
    if "networkx" in packages and type(data).__name__.endswith("EdgeView"):  # G.edges
        return _from_rows(list(data(data=True)), options)
    if "igraph" in packages and hasattr(data, "get_edgelist"):
        return _with_both_ways(_from_igraph(data, options), options)
    if hasattr(data, "tocoo"):
        return from_matrix(data, options)
    if "pandas" in packages and hasattr(data, "columns"):
        return from_frame(data, options)
    if "pandas" in packages and hasattr(data, "iloc") and data.index.nlevels > 1:  # a Series
        return from_frame(data.to_frame("value" if data.name is None else data.name), options)
    if isinstance(data, np.ndarray):
        return _from_array(data, options)
    if isinstance(data, str | bytes | os.PathLike):
        raise SeqlocError(f"{data!r} is not a graph. To read a file, use seqloc.read_graph.")
    if isinstance(data, Iterable) and not isinstance(data, Mapping):
        return _from_rows(list(data), options)
    raise SeqlocError(
        f"Cannot use a {type(data).__name__} as a graph. Pass a networkx or igraph graph, "
        "a matrix, a list of edges or a DataFrame."
    )


def _from_graph(graph: Graph, options: ReadOptions) -> Graph:
    if graph.weights is not None or not options.uses_weights:
        return graph
    if graph.multigraph is False or options.weight is not None or graph.facts.ignored_weights:
        raise SeqlocError(
            "This graph has no weights any more. Pass weighted=True, or weight=..., when you "
            "first read or prepare it."
        )
    return counting_repeats(graph)


def _with_both_ways(graph: Graph, options: ReadOptions) -> Graph:
    """An undirected graph lists its ends in no sequence that a direction could follow."""
    return both_ways(graph) if options.directed and not graph.directed else graph


def _from_networkx(source: Any, options: ReadOptions) -> Graph:
    nodes, origin = list(source), Origin.NODE_INSERTION
    notes = []
    if all(map(is_integer, nodes)):
        if nodes != sorted(nodes):
            notes.append("Integer nodes were sorted; to test them as added, pass order=list(G).")
        nodes, origin = sorted(nodes), Origin.VERTEX_NUMBERS
    records = [source.nodes[node] for node in nodes]
    graph = from_declared(nodes, list(source.edges()), records=records, origin=origin)
    if origin == Origin.VERTEX_NUMBERS and max(map(abs, nodes), default=0) < 2**63:
        graph = replace(graph, sort_key=SortKey(np.arange(graph.n), np.array(nodes, dtype=float)))
    graph = replace(graph, directed=source.is_directed(), facts=Facts("a networkx graph"))
    columns = record_columns([edge[2] for edge in source.edges(data=True)])
    return with_weights(with_notes(graph, *notes), columns, options)


def _from_igraph(source: Any, options: ReadOptions) -> Graph:
    attributes = {name: source.vs[name] for name in source.vs.attributes()}
    names: Any = attributes.get("name")
    if not names or len(set(names)) < len(names):
        names = None
    graph = Graph(
        source.vcount(),
        source.get_edgelist(),
        names,
        attributes=attributes,
        order_origin=Origin.VERTEX_LIST,
        directed=source.is_directed(),
        facts=Facts("an igraph graph"),
    )
    columns = [Column(name, source.es[name]) for name in source.es.attributes()]
    return with_weights(graph, columns, options)


def _from_ends(sources: Any, targets: Any, options: ReadOptions) -> Graph:
    graph = from_pairs(sources, targets, options)
    return with_facts(graph, layout="an edge list", end_columns=(1, 2))


def _from_array(given: Any, options: ReadOptions) -> Graph:
    array, hidden = np.asarray(given), np.ma.getmask(given)
    if array.ndim != 2 or array.shape[1] != 2 + holds_weighted_edges(array, options):
        return from_matrix(np.where(hidden, 0, array) if hidden.any() else array, options)
    if hidden.any():
        array = array[~hidden.any(axis=1)]
    columns = [Column("weight", column, 3) for column in array.T[2:]]
    return with_weights(_from_ends(array[:, 0], array[:, 1], options), columns, options)


def _from_rows(rows: list[Any], options: ReadOptions) -> Graph:
    sizes = {len(row) if isinstance(row, tuple | list | np.ndarray) else 0 for row in rows}
    could_be_matrix = sizes == {len(rows)} and len(rows) > 2 and not isinstance(rows[0], tuple)
    if not sizes <= {2, 3} or could_be_matrix:
        raise SeqlocError(
            "Give each edge as a tuple (source, target) or (source, target, weight). "
            "Give an adjacency matrix as a NumPy array."
        )
    graph = _from_ends([row[0] for row in rows], [row[1] for row in rows], options)
    thirds: list[Any] = [row[2] if len(row) == 3 else None for row in rows] if 3 in sizes else []
    if all(isinstance(third, Mapping) for third in thirds):  # networkx's G.edges(data=True)
        return with_weights(graph, record_columns(thirds), options)
    return with_weights(graph, [Column("weight", thirds, 3)], options)
