"""The graph: a vertex count, an integer edge array and the user's labels."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.errors import SeqlocError, counted, require_integer

if TYPE_CHECKING:
    from scipy.sparse import csr_array

IntArray = NDArray[np.int64]
FloatArray = NDArray[np.float64]
ColumnKey = str | int  # a heading, or without one a number from 1

MAX_VERTICES = 50_000_000


class Origin(StrEnum):
    """Where a numbering came from. The public `order_origin` is text, so each is its words too."""

    VERTEX_NUMBERS = "the vertex numbers"
    INTEGER_IDS = "the integer ids, sorted as numbers"
    DATE_IDS = "the ids, sorted as dates"
    VERTEX_LIST = "the declared vertex list"
    MATRIX_ROWS = "the rows of the matrix"
    FIRST_APPEARANCE = "the names' first appearance in the edge list"
    NODE_INSERTION = "the order in which the nodes were added"
    TABLE_ROWS = "the rows of the node table"

    def __repr__(self) -> str:
        return repr(self.value)


def require_vertex_count(n: object) -> int:
    """Refuse a declared size before anything of that size is allocated."""
    if isinstance(n, int | np.integer) and n > MAX_VERTICES:
        raise SeqlocError(
            f"The graph declares {n:,} vertices; the limit is {MAX_VERTICES:,}. "
            "Check the count, or give the graph as an edge list."
        )
    return require_integer("The vertex count", n, 0)


def value_array(values: Iterable[Any]) -> NDArray[Any]:
    """One array entry for each value, without NumPy's coercion of tuples and mixed types."""
    if isinstance(values, np.ndarray) and values.ndim == 1:
        return values
    return np.fromiter(values, dtype=object)


def edge_array(sources: Any, targets: Any) -> IntArray:
    """An (M, 2) array whose two columns are each contiguous."""
    return np.array([sources, targets], dtype=np.int64).T


class SortKey(NamedTuple):
    """What the vertices were sorted by, with an entry for each vertex."""

    ranks: IntArray  # equal where vertices tie
    values: FloatArray | None = None  # None if only their sequence has a meaning, as for text
    unit: str = ""  # of `values`: "days" for dates

    def take(self, vertices: IntArray) -> SortKey:
        values = None if self.values is None else self.values[vertices]
        return SortKey(self.ranks[vertices], values, self.unit)


class Arcs(NamedTuple):
    """The edges as they were listed, each from its source to its target. Some may repeat."""

    ends: IntArray
    weights: FloatArray | None = None


class EdgeGroups(NamedTuple):
    """The column by which a graph is to be split, on its way from the reader."""

    values: NDArray[Any]
    kept: NDArray[np.bool_] | slice  # those of the values whose rows are edges
    is_turned: NDArray[np.bool_] | None  # the edges that are an arc each way, if only some are


class Facts(NamedTuple):
    """What later steps need to know of how a graph came about. Notes are only for people."""

    layout: str = "a graph in memory"  # or "an edge list", "GML" and so on
    sheet: str | None = None
    end_columns: tuple[ColumnKey, ColumnKey] | None = None  # in an edge list
    weight_column: ColumnKey | None = None
    edge_columns: tuple[str, ...] = ()  # the names of what else is known of the edges
    edge_groups: EdgeGroups | None = None  # only until the graph is prepared
    counted_repeats: bool = False  # an edge weighs as often as it is listed
    node_sheet: str | None = None
    id_column: str | None = None  # of the node table
    order_column: str | None = None  # of the node table, or an attribute
    ends: tuple[str, str] = ("", "")  # the data's names for the source and the target, if any
    rows_follow_ids: bool = False  # the lower id is always listed first, or always last
    ignored_weights: bool = False
    merged_edges: bool = False
    dropped_vertices: bool = False
    dropped_edges: int = 0  # those that went with such vertices
    added_vertices: int = 0  # isolated ones that only the node table names


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """An undirected graph on the vertices 0 to n - 1. Their numbering is the *given order*.

    It usually comes from `read_graph` or `prepare`. Each parameter is an attribute too.

    Parameters
    ----------
    n : int
        The number of vertices.
    edges : array of int, of shape (M, 2)
        The two ends of each edge.
    labels : array, optional
        Your name for each vertex. By default its number.
    attributes : mapping of str to array
        For each attribute, its value at each vertex.
    weights : array of float, optional
        A number for each edge. None stands for weights of 1.
    order_origin : str
        Where the numbering came from, in words.
    notes : tuple of str
        What reading and preparation ignored or changed.
    multigraph : bool, optional
        Whether `prepare` kept parallel edges; None before it has run.
    directed : bool, optional
        What the source or you declared; None if neither did.
    sort_key, arcs, kind_of, facts
        Internal: the order's ties and values, the edges as they were listed, each vertex's kind
        in a two-mode graph (0 if edges leave it, 1 if they reach it, -1 if unknown), and how the
        data were read.

    Examples
    --------
    >>> import seqloc
    >>> seqloc.Graph(3, [(0, 1), (1, 2)], ["a", "b", "c"])
    Graph(n=3, m=2, order from the vertex numbers)
    """

    n: int
    edges: IntArray
    labels: NDArray[Any] = None  # type: ignore[assignment]  # None stands for 0 to n - 1
    _: KW_ONLY
    attributes: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    weights: FloatArray | None = None
    order_origin: str = Origin.VERTEX_NUMBERS
    sort_key: SortKey | None = None
    notes: tuple[str, ...] = ()
    # Set by `prepare`: None before it, then whether parallel edges were kept.
    multigraph: bool | None = None
    directed: bool | None = None
    arcs: Arcs | None = None
    kind_of: IntArray | None = None
    facts: Facts = field(default_factory=Facts)
    edges_are_arcs: ClassVar[bool] = False

    def __post_init__(self) -> None:
        n = require_vertex_count(self.n)
        edges = np.asarray(self.edges)
        if edges.size == 0:
            edges = np.empty((0, 2), dtype=np.int64)
        if edges.ndim != 2 or edges.shape[1] != 2 or edges.dtype.kind not in "iu":
            raise SeqlocError("Edges must be pairs of integers. For names, use seqloc.prepare.")
        edges = np.asfortranarray(edges, dtype=np.int64).view()
        if edges.size and edges.view(np.uint64).max() >= n:  # unsigned, a negative id is huge
            raise SeqlocError(f"An edge names a vertex outside 0 to {n - 1}. Check n and the ids.")
        edges.flags.writeable = False
        labels = np.arange(n) if self.labels is None else value_array(self.labels)
        attributes = {name: value_array(values) for name, values in self.attributes.items()}
        if any(len(column) != n for column in (labels, *attributes.values())):
            raise SeqlocError(f"Labels and attributes need one value for each of the {n} vertices.")
        self.__dict__.update(n=n, edges=edges, labels=labels, attributes=attributes)
        if self.weights is not None:
            self.__dict__["weights"] = _checked_weights(self.weights, len(edges))

    def __repr__(self) -> str:
        return f"Graph(n={self.n}, m={self.m}, order from {self.order_origin})"

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self.edges)

    @cached_property
    def degrees(self) -> IntArray:
        """The number of edges at each vertex."""
        degrees = np.zeros(self.n, dtype=np.int64)
        np.add.at(degrees, self.edges.ravel(order="K"), 1)  # bincount would copy the edges
        return degrees

    @cached_property
    def adjacency(self) -> csr_array:
        """The symmetric sparse matrix of weights; parallel edges add up."""
        from scipy.sparse import csr_array

        n, (u, v) = self.n, self.edges.T
        cells = np.concatenate([u * n + v, v * n + u])
        weights = np.ones(len(cells))
        if self.weights is not None:
            weights = np.tile(self.weights, 2)[cells.argsort(kind="stable")]
        cells.sort()  # quicker than SciPy's conversion from pairs, on small graphs and on large
        index = np.int32 if len(cells) < 2**31 else np.int64
        starts = np.append(0, self.degrees.cumsum()).astype(index)
        matrix = csr_array((weights, (cells % n).astype(index), starts), shape=(n, n))
        matrix.sum_duplicates()
        return matrix

    @cached_property
    def component_of(self) -> IntArray:
        """Each vertex's component, numbered from the largest; ties go to the earliest vertex."""
        from scipy.sparse.csgraph import connected_components

        # On a symmetric matrix "strong" finds the same components and spares a transpose.
        count, found = connected_components(self.adjacency, connection="strong")
        if count == 1:
            return np.zeros(self.n, dtype=np.int64)
        _, earliest, sizes = np.unique(found, return_index=True, return_counts=True)
        return np.argsort(np.lexsort((earliest, -sizes)))[found]


def _checked_weights(given: Any, m: int) -> FloatArray:
    try:
        weights = np.asarray(given, dtype=float).view()
    except (TypeError, ValueError):
        raise SeqlocError("Weights must be numbers. Fix the others.") from None
    if weights.shape != (m,):
        raise SeqlocError(f"Weights need one number for each of the {m:,} edges.")
    if unknown := int((~np.isfinite(weights)).sum()):
        raise SeqlocError(
            f"The weight of {counted(unknown, 'edge')} is missing or infinite. "
            "Fill it in, or drop such edges."
        )
    if negative := int((weights < 0).sum()):
        raise SeqlocError(
            f"The weight of {counted(negative, 'edge')} is negative, so it cannot weigh a "
            "distance. Drop such edges, take absolute values, or test without weights."
        )
    weights.flags.writeable = False
    return weights


def with_notes(graph: Graph, *notes: str) -> Graph:
    return _with(graph, notes=graph.notes + notes) if notes else graph


def with_facts(graph: Graph, **facts: Any) -> Graph:
    return _with(graph, facts=graph.facts._replace(**facts))


def noting_dropped(part: Graph, whole: Graph) -> Graph:
    """`part`, with the facts of what it lacks of `whole`."""
    lost = whole.facts.dropped_edges + whole.m - part.m
    return with_facts(part, dropped_vertices=True, dropped_edges=lost)


def _with(graph: Graph, **details: Any) -> Graph:
    """As `replace`, for what cannot spoil the edges: to check those again takes a pass."""
    changed = copy.copy(graph)
    changed.__dict__.update(details)
    return changed


def take_vertices(graph: Graph, vertices: IntArray) -> Graph:
    """The subgraph on `vertices`, renumbered in the sequence in which they are listed."""
    number = np.full(graph.n, -1)
    number[vertices] = np.arange(len(vertices))

    def among_them(ends: IntArray, weights: FloatArray | None) -> Arcs:
        u, v = number[ends.T]
        kept = (u >= 0) & (v >= 0)
        return Arcs(edge_array(u[kept], v[kept]), None if weights is None else weights[kept])

    edges = among_them(graph.edges, graph.weights)
    return with_vertices(graph, vertices, edges, graph.arcs and among_them(*graph.arcs))


def with_vertices(graph: Graph, vertices: IntArray, edges: Arcs, arcs: Arcs | None) -> Graph:
    """The same, given its edges and arcs in the new numbering."""
    return replace(
        graph,
        n=len(vertices),
        edges=edges.ends,
        weights=edges.weights,
        arcs=arcs,
        kind_of=None if graph.kind_of is None else graph.kind_of[vertices],
        sort_key=graph.sort_key and graph.sort_key.take(vertices),
        labels=graph.labels[vertices],
        attributes={name: values[vertices] for name, values in graph.attributes.items()},
    )
