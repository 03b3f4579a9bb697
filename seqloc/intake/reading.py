"""Say in one line what was read, so that a misread is seen at once."""

from seqloc.core.graphs.graph import ColumnKey, Graph


def what_was_read(graph: Graph) -> str:
    """The sheet, the two ends, the weight, and the node table's columns of ids and of the order.

    >>> what_was_read(Graph(3, [(0, 1), (1, 2)]))
    'a graph in memory; no weights'
    """
    facts = graph.facts
    edges = facts.layout + _in_sheet(facts.sheet)
    if facts.end_columns:
        edges += ", from {} to {}".format(*map(_column, facts.end_columns))
    parts = [edges, _weights(graph)]
    if facts.id_column is not None:
        parts.append(f"a node table{_in_sheet(facts.node_sheet)}, ids in {facts.id_column!r}")
    if facts.order_column is not None:
        parts.append(f"order by {facts.order_column!r}")
    return "; ".join(parts)


def _in_sheet(sheet: str | None) -> str:
    return "" if sheet is None else f" in the sheet {sheet!r}"


def _column(key: ColumnKey) -> str:
    return repr(key) if isinstance(key, str) else f"column {key}"


def _weights(graph: Graph) -> str:
    if graph.weights is None:
        return "weights not used" if graph.facts.ignored_weights else "no weights"
    if graph.facts.weight_column is not None:
        return f"weights in {_column(graph.facts.weight_column)}"
    return "weights from repeated edges" if graph.facts.counted_repeats else "its values as weights"
