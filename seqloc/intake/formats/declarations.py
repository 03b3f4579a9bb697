"""What KONECT's and SNAP's comments, and Gephi's Type column, declare about an edge list."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import Graph, Origin, with_notes
from seqloc.errors import SeqlocError, counted
from seqloc.intake.building import from_numbered
from seqloc.intake.edge_weights import Column
from seqloc.intake.formats.table import Table, column
from seqloc.intake.options import ReadOptions
from seqloc.intake.values import read_numbers

_IS_DIRECTED = {"directed": True, "asym": True, "undirected": False, "sym": False}


def _comment(table: Table, index: int) -> str:
    cells = [cell for row in table.comments[index : index + 1] for cell in row.cells]
    return " ".join(cells).lower().lstrip("%# ")


def is_konect(table: Table) -> bool:
    return bool(re.match(r"(a?sym|bip)\b", _comment(table, 0)))


def is_dynamic(table: Table) -> bool:
    """Declared so, or declared to have no negative weights although it has -1."""
    first = _comment(table, 0)
    if re.match(r"(a?sym|bip) (unweighted|positive)\b", first):
        return any(row.cells[2:3] == ["-1"] for row in table.rows)
    return is_konect(table) and "dynamic" in first


def header(table: Table) -> list[str]:
    """The names of KONECT's columns, which its files leave out."""
    third = "sign" if is_dynamic(table) else "weight"
    return ["source", "target", third, "time"] if is_konect(table) else []


def gives_directions(other: Column) -> bool:
    """Whether it is Gephi's Type, or a column 'directed' of true and false."""
    words = {str(value).lower() for value in other.values[:100]} - {"", "nan", "none"}
    if other.name.casefold() == "directed":
        return bool(words) and words <= {"true", "false", "1", "0"}
    return bool(words) and words <= {"directed", "undirected", "mutual"}


def are_arcs(others: list[Column]) -> NDArray[np.bool_] | None:
    """Whether each edge has a direction, if a column says. In Gephi, a blank has one."""
    if not (found := next(filter(gives_directions, others), None)):
        return None
    words = {"undirected", "mutual", "false", "0"}
    lacking = {value for value in set(found.values) if str(value).lower() in words}
    return ~np.fromiter(map(lacking.__contains__, found.values), bool, len(found.values))


def applied(graph: Graph, table: Table, options: ReadOptions) -> Graph:
    """The graph of the table's rows as its comments declare it."""
    kind = _comment(table, 0).partition(" ")[0]
    if kind == "bip" and not options.two_mode:
        raise SeqlocError(
            "It is a bipartite (two-mode) KONECT file, in which one id names two vertices. "
            "Set the option 'two_mode' (--two-mode)."
        )
    sizes = re.fullmatch(r"\d+ (\d{1,99}) \1", _comment(table, 1))
    if kind in ("sym", "asym") and sizes and graph.order_origin == Origin.INTEGER_IDS:
        n = int(sizes[1])
        if graph.labels.dtype.kind == "i" and graph.labels[0] >= 1 and n > graph.n:
            whole = from_numbered(n, *graph.labels[graph.edges.T])
            graph = replace(whole, facts=graph.facts)
    if kind in _IS_DIRECTED:
        graph = replace(graph, directed=_IS_DIRECTED[kind])
    return _after_last_event(graph, table, kind != "sym") if is_dynamic(table) else graph


def _after_last_event(graph: Graph, table: Table, is_directed: bool) -> Graph:
    """In a dynamic network +1 adds an edge and -1 removes it."""
    signs, times = (
        read_numbers([cell or "0" for cell in column(table.rows, k)]).values for k in (2, 3)
    )
    if len(signs) != graph.m or not (np.abs(signs) == 1).all() or np.isnan(times).any():
        raise SeqlocError(
            "It is a dynamic KONECT network, but not every line has two ends, then +1 or -1, "
            "and perhaps a time. Fix those lines."
        )
    u, v = (graph.edges if is_directed else np.sort(graph.edges, axis=1)).T
    latest_first = np.argsort(times, kind="stable")[::-1]
    last = latest_first[np.unique((u * graph.n + v)[latest_first], return_index=True)[1]]
    kept = np.sort(last[signs[last] > 0])
    return with_notes(
        replace(graph, edges=graph.edges[kept]),
        "Read as a dynamic network after its last event: "
        f"{counted(len(last) - len(kept), 'edge')} had been removed by -1.",
    )
