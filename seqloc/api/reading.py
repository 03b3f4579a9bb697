"""Read and prepare graphs and orders."""

import os
from collections.abc import Sequence

from seqloc.core.graphs.graph import Graph
from seqloc.core.graphs.order import Order
from seqloc.errors import SeqlocError
from seqloc.intake.attributes import Groups
from seqloc.intake.loading import PathLike, load, load_order
from seqloc.intake.objects import GraphLike
from seqloc.intake.options import ReadOptions
from seqloc.intake.preparation import as_graph


def prepare(
    graph: GraphLike,
    *,
    multigraph: bool = False,
    largest_component: bool = False,
    weighted: bool = False,
    weight: str | int | None = None,
    nodes: object = None,
    node_id: str | int | None = None,
    order_attribute: str | None = None,
    within: Groups | None = None,
    date_format: str | None = None,
    columns: Sequence[str | int] | None = None,
    directed: bool | None = None,
    two_mode: bool = False,
    drop_unplaced: bool = False,
    decimal: str | None = None,
    format: str | None = None,
) -> Graph:
    """Turn any graph object into a `Graph`, without self-loops or parallel edges.

    Every function that takes a graph does this, unless you already have. So on a large graph, call
    it once and pass the result on. A node table, an attribute or groups add to an earlier
    preparation: a multigraph stays one.

    Parameters
    ----------
    graph
        A networkx or igraph graph, a SciPy or NumPy matrix, a list of edges or a data frame.
    multigraph, largest_component, weighted, weight, nodes, node_id, order_attribute, within
        As in `analyse`.
    date_format, columns, directed, two_mode, drop_unplaced, decimal, format
        As in `analyse`.

    Returns
    -------
    Graph
        Its `notes` say what changed.

    Examples
    --------
    >>> import seqloc
    >>> seqloc.prepare([(1, 2), (2, 1), (2, 3), (3, 3)]).notes
    ('Dropped 1 self-loop.', 'Merged 1 parallel or reciprocal edge.')
    """
    if isinstance(graph, str | os.PathLike):
        raise SeqlocError(f"{graph!r} is not a graph. To read a file, use seqloc.read_graph.")
    options = ReadOptions(
        multigraph=multigraph,
        largest_component=largest_component,
        weighted=weighted,
        weight=weight,
        nodes=nodes,
        node_id=node_id,
        order_attribute=order_attribute,
        within=within,
        date_format=date_format,
        columns=columns,
        directed=directed,
        two_mode=two_mode,
        drop_unplaced=drop_unplaced,
        decimal=decimal,
        format=format,
    )
    return load(graph, options)[0]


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
    directed: bool | None = None,
    two_mode: bool = False,
    drop_unplaced: bool = False,
    decimal: str | None = None,
) -> Graph:
    r"""Read and `prepare` an edge or adjacency list, a matrix, or a file in a graph format.

    Parameters
    ----------
    path : str or path
        The file, which may be compressed, a workbook or Netzschleuder's zip. Its format is
        recognised by its content.
    multigraph, largest_component, weighted, weight, nodes, node_id, order_attribute, within
        As in `analyse`.
    format, columns, header, separator, encoding, sheet, date_format, ids_as_text, directed
        As in `analyse`.
    two_mode, drop_unplaced, decimal
        As in `analyse`.

    Returns
    -------
    Graph
        Its `order_origin` says where its order came from, and its `notes` what was ignored or
        changed.

    Examples
    --------
    >>> import pathlib, tempfile, seqloc
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "edges.csv")
    ...     _ = path.write_text("source,target\n1,2\n2,3\n")
    ...     seqloc.read_graph(path)
    Graph(n=3, m=2, order from the integer ids, sorted as numbers)
    """
    options = ReadOptions(
        multigraph=multigraph,
        largest_component=largest_component,
        weighted=weighted,
        weight=weight,
        nodes=nodes,
        node_id=node_id,
        order_attribute=order_attribute,
        within=within,
        format=format,
        columns=columns,
        header=header,
        separator=separator,
        encoding=encoding,
        sheet=sheet,
        date_format=date_format,
        ids_as_text=ids_as_text,
        directed=directed,
        two_mode=two_mode,
        drop_unplaced=drop_unplaced,
        decimal=decimal,
    )
    return load(path, options)[0]


def read_order(
    path: PathLike, graph: GraphLike, *, encoding: str | None = None, date_format: str | None = None
) -> Order:
    r"""Read an order of a graph's vertices from a file.

    Parameters
    ----------
    path : str or path
        The vertices one to a line, or each beside a number or a date to sort by.
    graph
        The graph whose vertices these are.
    encoding, date_format
        As in `analyse`.

    Returns
    -------
    Order
        It keeps the file's values and ties.

    Examples
    --------
    >>> import pathlib, tempfile, seqloc
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "order.csv")
    ...     _ = path.write_text("name,year\noak,1990\nelm,2005\nfir,1972\n")
    ...     list(seqloc.read_order(path, [("oak", "elm"), ("elm", "fir")]))
    ['fir', 'oak', 'elm']
    """
    return load_order(
        path, [as_graph(graph)], ReadOptions(encoding=encoding, date_format=date_format)
    )
