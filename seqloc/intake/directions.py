"""Which way the edges point, and whether their listing shows that."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import Arcs, Graph, IntArray, Origin, with_facts, with_notes
from seqloc.core.graphs.threads import chunks
from seqloc.errors import SeqlocError
from seqloc.intake.values import natural_key

_SAMPLE = 200


def with_directions(graph: Graph, is_arc: NDArray[np.bool_]) -> Graph:
    """For data that say of each edge whether it has a direction."""
    if is_arc.all() or not is_arc.any():
        return replace(graph, directed=bool(is_arc.any()))
    return replace(both_ways(graph, ~is_arc), directed=True)


def both_ways(graph: Graph, which: Any = slice(None)) -> Graph:
    """The graph with an arc each way for these edges. The edges themselves stay as they are."""
    ends = np.concatenate([graph.edges, graph.edges[which, ::-1]])
    weights = None if graph.weights is None else np.append(graph.weights, graph.weights[which])
    return replace(graph, arcs=Arcs(ends, weights))


def as_listed(graph: Graph) -> Graph:
    """The rows that a prepared graph was made of, as far as they are known."""
    if graph.multigraph is None or graph.arcs is None:
        return graph
    return replace(graph, edges=graph.arcs.ends, weights=graph.arcs.weights, multigraph=None)


def with_arcs(graph: Graph, directed: bool | None) -> Graph:
    """Keep the rows as arcs unless they have no direction. `directed` overrules the data."""
    is_prepared, declared = graph.multigraph is not None, graph.directed
    if directed is None:
        directed = declared
    if directed is False:
        graph = replace(graph, directed=False, arcs=None)
        return with_notes(graph, "Edge directions were ignored, as asked.") if declared else graph
    if graph.arcs is None and not is_prepared:
        graph = with_facts(graph, rows_follow_ids=_rows_follow_ids(graph))
        graph = replace(graph, arcs=Arcs(graph.edges, graph.weights))
    if not directed or (declared and is_prepared):
        return graph
    if graph.arcs is None:
        raise SeqlocError(
            "This graph was prepared as an undirected one, so the directions of its edges are "
            "lost. Pass directed=True when you first read or prepare it."
        )
    note = "Edge directions are kept for the directed tests, and ignored by the others."
    return with_notes(replace(graph, directed=True), note)


def _rows_follow_ids(graph: Graph) -> bool:
    """Numbers and dates are in sequence already. Programs sort names in several ways."""
    if graph.order_origin != Origin.FIRST_APPEARANCE and _point_one_way(graph.edges):
        return True
    if graph.labels.dtype.kind in "iufM":
        return _point_one_way(graph.edges, graph.labels)
    sample = graph.labels[graph.edges[:: 1 + graph.m // _SAMPLE]].ravel()
    return any(
        _point_one_way(_ranks(sample, key).reshape(-1, 2))
        and _point_one_way(graph.edges, _ranks(graph.labels, key))
        for key in (str, str.casefold, natural_key)
    )


def _ranks(labels: NDArray[Any], key: Any) -> IntArray:
    keys = [key(str(label)) for label in labels.tolist()]
    rank = {value: k for k, value in enumerate(sorted(set(keys)))}
    return np.array([rank[value] for value in keys], dtype=np.int64)


def _point_one_way(edges: IntArray, places: NDArray[Any] | None = None) -> bool:
    rises = falls = False
    for part in chunks(len(edges)):
        u, v = edges[part].T if places is None else places[edges[part].T]
        rises, falls = rises or bool((u < v).any()), falls or bool((u > v).any())
        if rises and falls:
            return False
    return True
