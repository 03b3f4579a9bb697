"""Build a Graph from ids, a vertex list or a count, and say where its order is from."""

import numbers
import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np

from seqloc.core.graphs.graph import (
    Graph,
    IntArray,
    Origin,
    edge_array,
    require_vertex_count,
    take_vertices,
    value_array,
    with_notes,
)
from seqloc.errors import SeqlocError, a_few
from seqloc.intake.integer_ids import from_integer_ids, gap_note
from seqloc.intake.options import ReadOptions
from seqloc.intake.sort_keys import of_ids
from seqloc.intake.times import as_python
from seqloc.intake.values import is_missing, with_decimal_points

# A column of floats writes 7 as 7.0 or 7.000e+00, and R writes 100000 as 1e+05.
INTEGER_TEXT = re.compile(r"([+-]?\d{1,99})(?:[.,]00?|\.0{4,})?|[+-]?\d(?:\.\d{1,30})?[eE]\+\d\d")


def is_integer(value: object) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)


def from_pairs(sources: Any, targets: Any, options: ReadOptions) -> Graph:
    """Vertices known only from the edges: numbers and dates are sorted, names are not."""
    sources, targets = value_array(sources), value_array(targets)
    if all(np.can_cast(ends.dtype, np.int64) for ends in (sources, targets)):
        return from_integer_ids(edge_array(sources, targets).T)
    number: dict[Any, int] = {}
    try:
        ends = [
            number.setdefault(label, len(number))
            for pair in zip(as_python(sources), as_python(targets), strict=True)
            for label in pair
        ]
    except TypeError:
        raise SeqlocError("A vertex cannot be a list or a set. Use numbers or text.") from None
    if any(map(is_missing, number)):
        raise SeqlocError("Some edges have a missing end. Drop or fill them.")
    edges = edge_array(ends[::2], ends[1::2])
    graph = Graph(len(number), edges, value_array(number), order_origin=Origin.FIRST_APPEARANCE)
    return graph if options.ids_as_text or not number else _sorted_by_id(graph, options)


def as_integer(label: Any) -> int | None:
    if isinstance(label, str):
        if not (match := INTEGER_TEXT.fullmatch(label)):
            return None
        number = Decimal(match[1] or label)
        return int(number) if number == int(number) else None
    is_whole = is_integer(label) or (isinstance(label, float) and label.is_integer())
    return int(label) if is_whole else None


def _sorted_by_id(graph: Graph, options: ReadOptions) -> Graph:
    labels = graph.labels.tolist()
    integers: list[Any] = [as_integer(label) for label in labels]
    texts = [label.isoformat() if isinstance(label, date) else str(label) for label in labels]
    if not any(isinstance(label, str) for label in labels):
        options = replace(options, decimal=".", date_format=None)
    elif options.date_format and not of_ids(texts, options):  # it is meant for the node table
        options = replace(options, date_format=None)
    if None not in integers and not options.date_format:
        is_padded = any(re.match(r"[+-]?0\d", text) for text in texts)  # 007 is not 7
        if not is_padded and max(map(abs, integers)) < 2**62:
            return from_integer_ids(np.array(integers)[graph.edges.T])
        graph = with_notes(graph, *gap_note(min(integers), max(integers), len(set(integers))))
        ascending = np.array(sorted(range(graph.n), key=lambda k: (integers[k], texts[k])))
        return replace(take_vertices(graph, ascending), order_origin=Origin.INTEGER_IDS)
    if (found := of_ids(texts, options)) is None:
        return with_notes(graph, *_case_note(texts))
    if found.key.ranks.any():
        graph = with_notes(replace(graph, sort_key=found.key), *found.notes)
    origin = Origin.DATE_IDS if found.kind == "dates" else "the ids, sorted as numbers"
    return replace(
        take_vertices(graph, found.key.ranks.argsort(kind="stable")), order_origin=origin
    )


def _case_note(names: list[str]) -> list[str]:
    plain = [unicodedata.normalize("NFKC", name).casefold().rstrip(".") for name in names]
    spellings = Counter(plain)
    pairs = [(key, name) for key, name in zip(plain, names, strict=True) if spellings[key] > 1]
    twins = a_few(name for _, name in sorted(pairs, key=lambda pair: pair[0]))
    if not pairs:
        return []
    return [
        f"Names that differ only in letter case, width or a final point were kept apart: {twins}."
    ]


def from_declared(
    ids: Sequence[Any],
    pairs: Sequence[tuple[Any, Any]],
    *,
    records: Sequence[Mapping[str, Any]] = (),
    names: Sequence[Any] = (),
    origin: str = Origin.VERTEX_LIST,
) -> Graph:
    """A declared list keeps its order. Its `names` become the labels if each has its own."""
    number = {vertex: k for k, vertex in enumerate(ids)}
    if len(number) < len(ids):
        repeated = [vertex for vertex, times in Counter(ids).items() if times > 1]
        raise SeqlocError(f"Vertices are declared twice: {a_few(repeated)}. Give each its own id.")
    if unknown := dict.fromkeys(end for pair in pairs for end in pair if end not in number):
        raise SeqlocError(f"Edges name undeclared vertices: {a_few(unknown)}. Declare them.")
    return Graph(
        len(ids),
        edge_array([number[u] for u, _ in pairs], [number[v] for _, v in pairs]),
        value_array(names if len(set(names) - {None, ""}) == len(ids) else ids),
        attributes={key: value_array(cells) for key, cells in by_key(records).items()},
        order_origin=origin,
    )


def by_key(records: Sequence[Mapping[Any, Any]]) -> dict[Any, Sequence[Any]]:
    """The attributes of vertices or edges as columns."""
    keys = dict.fromkeys(key for record in records for key in record)
    return {key: with_decimal_points([record.get(key) for record in records]) for key in keys}


def from_numbered(n: int, sources: IntArray, targets: IntArray) -> Graph:
    """A declared count of vertices, numbered from 1."""
    require_vertex_count(n)
    edges = edge_array(sources, targets)
    if len(outside := edges[(edges < 1) | (edges > n)]):
        raise SeqlocError(
            f"It declares the vertices 1 to {n:,}, but its edges name {a_few(np.unique(outside))}. "
            "Fix the count or the ids."
        )
    return Graph(n, edges - 1, np.arange(1, n + 1), order_origin=Origin.VERTEX_LIST)
