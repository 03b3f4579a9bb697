"""Make a graph fit for the tests, and report what that changed."""

from dataclasses import replace
from typing import Any

import numpy as np

from seqloc.core.graphs.graph import (
    FloatArray,
    Graph,
    Origin,
    edge_array,
    take_vertices,
    with_facts,
    with_notes,
)
from seqloc.core.graphs.order import Order
from seqloc.core.graphs.pairs import sorted_edges
from seqloc.core.graphs.parts import keep_largest_component, require_testable
from seqloc.errors import SeqlocError, a_few, counted
from seqloc.intake.attributes import attribute_name, order_by_attribute, without_incomplete
from seqloc.intake.directions import as_listed, with_arcs
from seqloc.intake.node_table import as_node_table, in_default_order, join
from seqloc.intake.objects import GraphLike, convert
from seqloc.intake.options import ReadOptions
from seqloc.intake.two_modes import with_kinds

_REPEAT = "parallel or reciprocal edge"


def prepare_edges(graph: Graph, options: ReadOptions, overwrite: bool = False) -> Graph:
    """Settle kinds and directions, and tidy the edges. Overwriting them spares a copy."""
    multigraph, asked = options.multigraph, (options.nodes, options.order_attribute, options.within)
    is_added_to = options.directed is not None or options.two_mode or options.drop_unplaced
    if graph.multigraph and (is_added_to or any(option is not None for option in asked)):
        multigraph = True  # these options add to an earlier preparation
    if multigraph and graph.weights is None and graph.facts.merged_edges:
        raise SeqlocError(
            "This graph's parallel edges are already merged. Pass multigraph=True when you "
            "first read or prepare it."
        )
    if options.two_mode and graph.kind_of is None:
        graph = replace(with_kinds(as_listed(graph)), multigraph=None)
    graph = with_arcs(graph, options.directed)
    graph = _tidy_edges(graph, multigraph, overwrite and graph.arcs is None)
    require_testable(graph)
    return graph


def prepare_vertices(graph: Graph, options: ReadOptions) -> Graph:
    """Join the node table, drop what cannot be used, and sort what is left."""
    rowless, added = None, []
    if options.nodes is not None:
        table, n = as_node_table(options.nodes), graph.n
        graph, row_of = join(graph, table, options)
        added = graph.labels[n:].tolist()
        graph, rowless = in_default_order(graph, row_of, len(added))
    elif options.node_id is not None:
        raise SeqlocError("'node_id' names a column of the node table. Give that with 'nodes'.")
    graph = without_incomplete(graph, rowless, options)
    graph = _noting_added(testable_part(graph, options.largest_component), added)
    if options.order_attribute is not None:
        order = order_by_attribute(graph, options.order_attribute, options)
        name = attribute_name(graph, options.order_attribute)
        graph = with_facts(renumbered(graph, order), order_column=name)
    elif options.nodes is not None:
        graph = _with_sorted_edges(graph)
        if graph.sort_key is None:
            graph = with_notes(graph, _default_order_note(graph, list(table.columns)))
    notes = tuple(dict.fromkeys(graph.notes))
    return graph if notes == graph.notes else replace(graph, notes=notes)


def _noting_added(graph: Graph, added: list[Any]) -> Graph:
    """Those of the node table's own vertices that have not been dropped again."""
    kept = set(graph.labels.tolist()) if added else set()
    if not (added := [label for label in added if label in kept]):
        return graph
    vertices = counted(len(added), "isolated vertex", "isolated vertices")
    graph = with_facts(graph, added_vertices=graph.facts.added_vertices + len(added))
    return with_notes(graph, f"Added {vertices} from the node table: {a_few(added, 3)}.")


def _default_order_note(graph: Graph, columns: list[str]) -> str:
    other = "" if graph.order_origin == Origin.TABLE_ROWS else f", not from {Origin.TABLE_ROWS}"
    return (
        "No 'order_attribute' was named, so unless another is given, the order is from "
        f"{graph.order_origin}{other}. The table's columns are {a_few(columns, 8)}."
    )


def renumbered(graph: Graph, order: Order) -> Graph:
    """The graph with `order` as its given order."""
    graph = with_facts(with_notes(graph, *order.notes), order_column=None)
    graph = replace(graph, sort_key=order.sort_key, order_origin=order.origin)
    return _with_sorted_edges(take_vertices(graph, order.vertex_at))


def _with_sorted_edges(graph: Graph) -> Graph:
    return replace(_tidy_edges(graph, bool(graph.multigraph), False), notes=graph.notes)


def testable_part(graph: Graph, largest_component: bool) -> Graph:
    require_testable(graph)
    if largest_component:
        graph = keep_largest_component(graph)
        require_testable(graph, "The largest component")
    return graph


def as_graph(graph: GraphLike) -> Graph:
    """The graph itself if it has been prepared; otherwise its default preparation."""
    if isinstance(graph, Graph) and graph.multigraph is not None:
        require_testable(graph)
        return graph
    return prepare_edges(convert(graph, ReadOptions()), ReadOptions())


def _tidy_edges(graph: Graph, multigraph: bool, overwrite: bool) -> Graph:
    notes = []
    loops = np.flatnonzero(graph.edges[:, 0] == graph.edges[:, 1])
    if len(loops):
        notes.append(f"Dropped {counted(len(loops), 'self-loop')}.")
    if graph.weights is not None:
        return _add_weights(with_notes(graph, *notes), graph.weights)
    listed = graph.m - len(loops)
    edges = sorted_edges(graph, merge=not multigraph, drop=loops, overwrite=overwrite)
    tidy = replace(graph, edges=edges, multigraph=multigraph)
    if tidy.m < listed:
        notes.append(f"Merged {counted(listed - tidy.m, _REPEAT)}.")
        tidy = with_facts(tidy, merged_edges=True)
    elif multigraph and not graph.multigraph:
        repeats = int((edges[1:] == edges[:-1]).all(axis=1).sum())
        if repeats:
            notes.append(f"Kept {counted(repeats, _REPEAT)}.")
    return with_notes(tidy, *notes)


def _add_weights(graph: Graph, weights: FloatArray) -> Graph:
    """Each pair once, with the sum of its weights. Weight 0 is no edge."""
    u, v = graph.edges.T
    kept = (u != v) & (weights > 0)
    keys = (np.minimum(u, v) * graph.n + np.maximum(u, v))[kept]
    pairs, pair_of = np.unique(keys, return_inverse=True)
    notes = []
    if zeros := int(((u != v) & ~kept).sum()):
        notes.append(f"Dropped {counted(zeros, 'edge')} of weight 0.")
    if repeats := len(keys) - len(pairs):
        notes.append(f"Merged {counted(repeats, _REPEAT)}, adding the weights.")
        graph = with_facts(graph, merged_edges=True)
    return replace(
        with_notes(graph, *notes),
        edges=edge_array(*np.divmod(pairs, graph.n)),
        weights=np.bincount(pair_of, weights[kept], len(pairs)).astype(float),
        multigraph=False,
    )
