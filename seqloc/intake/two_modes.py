"""Graphs whose edges lead from one kind of vertex to another, such as graves to artefacts."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import Graph, IntArray, Origin, edge_array, value_array, with_notes
from seqloc.errors import SeqlocError, a_few

UNKNOWN_KIND = -1  # of a vertex without edges, unless the data declare it
KINDS_IN_TURN = "the two kinds of vertex, one after the other"  # an origin that is no axis
_LISTED_ID = "listed as"  # the attribute that keeps the ids, where the kinds shared some
_ONE_AXIS = (
    "A two-mode graph needs positions for both kinds on one axis. Give the other kind's too, or "
    "order both from the edges with --order spectral."
)


def with_kinds(graph: Graph) -> Graph:
    """The rows, each from kind 0 to kind 1. The kinds are as declared, or else the two columns."""
    kind_of = _declared_kinds(graph)
    if kind_of is None:
        return _kinds_by_column(graph)
    u, v = graph.edges.T
    if len(inside := graph.edges[(kind_of[u] == kind_of[v]) & (u != v)]):
        raise SeqlocError(
            f"An edge joins two vertices of one kind: {a_few(graph.labels[inside[0]])}. "
            "Drop such edges, or leave out 'two_mode' (--two-mode)."
        )
    is_turned = kind_of[u] == 1
    edges = edge_array(np.where(is_turned, v, u), np.where(is_turned, u, v))
    return replace(graph, edges=edges, kind_of=kind_of, directed=True, arcs=None)


def _declared_kinds(graph: Graph) -> IntArray | None:
    """networkx calls the kinds 'bipartite'. igraph's 'type' may as well mean something else."""
    if graph.kind_of is not None:
        return graph.kind_of
    for name in ("bipartite", "type"):
        if name not in graph.attributes:
            continue
        values = list(map(str, graph.attributes[name].tolist()))
        kinds = sorted(set(values) - {"None", ""})
        if len(kinds) != 2:
            continue
        number = {kind: k for k, kind in enumerate(kinds)}
        kind_of = np.array([number.get(value, UNKNOWN_KIND) for value in values])
        ends = kind_of[graph.edges]
        if ends.min(initial=0) == 0 and (name == "bipartite" or (ends.sum(axis=1) == 1).all()):
            return kind_of
    return None


def _kinds_by_column(graph: Graph) -> Graph:
    is_first, is_second = (np.bincount(ends, minlength=graph.n) > 0 for ends in graph.edges.T)
    graph = replace(graph, directed=True, arcs=None)
    if not (shared := is_first & is_second).any():
        return replace(graph, kind_of=np.select([is_first, is_second], [0, 1], UNKNOWN_KIND))
    is_declared = graph.order_origin in (
        Origin.VERTEX_LIST,
        Origin.VERTEX_NUMBERS,
        Origin.NODE_INSERTION,
    )
    if is_declared or graph.attributes or graph.multigraph is not None:  # one id is one vertex
        raise SeqlocError(
            f"Cannot tell the two kinds apart: {a_few(graph.labels[shared], 3)} stand first in "
            "some edges and second in others. Give every vertex the attribute 'bipartite', as 0 "
            "or 1, or leave out 'two_mode' (--two-mode)."
        )
    parts = [np.flatnonzero(part) for part in (is_first, is_second, ~(is_first | is_second))]
    vertices, (u, v) = np.concatenate(parts), graph.edges.T
    parted = replace(
        graph,
        n=len(vertices),
        edges=edge_array(is_first.cumsum()[u] - 1, len(parts[0]) + is_second.cumsum()[v] - 1),
        labels=graph.labels[vertices],
        kind_of=np.repeat([0, 1, UNKNOWN_KIND], list(map(len, parts))),
        order_origin=KINDS_IN_TURN,
        sort_key=None,
    )
    return labelled_by_kind(parted)


def kind_names(graph: Graph) -> tuple[str, str]:
    first, second = graph.facts.ends
    return (first, second) if first and second and first != second else ("source", "target")


def labelled_by_kind(graph: Graph) -> Graph:
    assert graph.kind_of is not None
    names = (*kind_names(graph), "")
    pairs = zip(graph.kind_of.tolist(), graph.labels.tolist(), strict=True)
    labels = value_array(f"{names[kind]} {label}".strip() for kind, label in pairs)
    graph = replace(graph, labels=labels, attributes={_LISTED_ID: graph.labels})
    return with_notes(graph, f"The two kinds share ids, so vertices are named {_like(graph)}.")


def own_ids(graph: Graph) -> NDArray[Any]:
    """The labels as they were given, without the name of a kind."""
    has_kinds = graph.kind_of is not None and _LISTED_ID in graph.attributes
    return np.asarray(graph.attributes[_LISTED_ID]) if has_kinds else graph.labels


def _like(graph: Graph) -> str:
    first, second = (a_few(graph.labels[graph.kind_of == kind][:1]) for kind in (0, 1))
    return f"like {first} and {second}"


def require_both_kinds(graph: Graph, is_placed: NDArray[np.bool_]) -> None:
    if graph.kind_of is None or not is_placed.any():
        return
    for kind in (0, 1):
        if not is_placed[members := graph.kind_of == kind].any():
            raise SeqlocError(
                f"Only one kind of vertex has positions: there is none for "
                f"{a_few(graph.labels[members], 3)}. {_ONE_AXIS}"
            )


@contextmanager
def minding_shared_ids(graph: Graph) -> Iterator[None]:
    """Say why vertices are not found by their bare ids, where the two kinds share some."""
    try:
        yield
    except SeqlocError as error:
        if _LISTED_ID not in graph.attributes:
            raise
        raise SeqlocError(
            f"{error} The two kinds share ids, so an id alone is ambiguous: it does not say which "
            f"vertex a position is for. Name the vertices {_like(graph)}, or give the kinds "
            "different ids. If one id is one vertex, use --directed in place of --two-mode."
        ) from None
