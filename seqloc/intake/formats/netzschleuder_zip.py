"""Netzschleuder's zip of edges.csv and nodes.csv, in the service's own dialect of CSV."""

import io
import itertools
import re
from collections.abc import Iterator

import numpy as np

from seqloc.core.graphs.graph import (
    EdgeGroups,
    Facts,
    Graph,
    Origin,
    value_array,
    with_facts,
    with_notes,
)
from seqloc.errors import SeqlocError
from seqloc.intake.column_names import ignored_columns_note
from seqloc.intake.edge_weights import (
    Column,
    grouping_column,
    ignoring_columns,
    weight_candidates,
    with_weights,
)
from seqloc.intake.grouping import grouping_place
from seqloc.intake.options import ReadOptions
from seqloc.intake.unpacking import decode
from seqloc.intake.values import with_decimal_points

# A quote inside a field is \", and a literal backslash is not escaped: so a field that ends in
# one is told apart by what follows its quote.
_FIELD = re.compile(r'(?:"([^"]*(?:(?<=\\)"[^"]*)*)"|([^,\n]*))(,|\n)')
_DIRECTIONS = {"1": True, "true": True, "0": False, "false": False}


def is_netzschleuder(members: dict[str, bytes]) -> bool:
    return members.get("edges.csv", b"").lstrip(b"\xef\xbb\xbf").startswith(b"#") and (
        "nodes.csv" in members
    )


def _rows(text: str) -> Iterator[list[str]]:
    row = []
    for match in _FIELD.finditer(text + "\n"):
        row.append((match[1] or match[2] or "").replace('\\"', '"'))
        if match[3] == "\n":
            if row != [""]:
                yield row
            row = []


def _header_and_body(data: bytes) -> tuple[list[str], str]:
    header, _, body = decode(data)[0].partition("\n")
    return [name.strip() for name in header.lstrip("#").split(",")], body


def _declared_direction(members: dict[str, bytes]) -> bool | None:
    """Few of the zips say."""
    for name, *values in _rows(members.get("gprops.csv", b"").decode(errors="replace")):
        if name == "directed" and values:
            return _DIRECTIONS.get(values[0].strip().lower().removesuffix(".0"))
    return None


def read_netzschleuder(members: dict[str, bytes], options: ReadOptions) -> Graph:
    vertex_header, vertex_text = _header_and_body(members["nodes.csv"])
    edge_header, edge_text = _header_and_body(members["edges.csv"])
    vertices = list(_rows(vertex_text))
    try:
        if [int(row[0]) for row in vertices] != list(range(len(vertices))):
            raise ValueError("the vertices are not numbered from 0")
        columns = list(zip(*vertices, strict=True))
        if '"' in edge_text or not edge_text.strip():
            edges = np.array([(int(row[0]), int(row[1])) for row in _rows(edge_text)])
        else:
            edges = np.loadtxt(
                io.StringIO(edge_text), np.int64, None, delimiter=",", usecols=(0, 1), ndmin=2
            )
    except (ValueError, IndexError) as error:
        raise SeqlocError(
            f"Its tables are not as Netzschleuder writes them ({error}). Download it again."
        ) from None
    graph = Graph(
        len(vertices),
        edges,
        attributes={
            name: value_array(with_decimal_points(column))
            for name, column in zip(vertex_header[1:], columns[1:], strict=False)
        },
        order_origin=Origin.VERTEX_LIST,
        directed=_declared_direction(members),
        facts=Facts("Netzschleuder's edge list", end_columns=(1, 2)),
    )
    is_split = grouping_place(edge_header, len(edge_header), options) is not None
    is_needed = options.uses_weights or is_split
    rows = list(itertools.islice(_rows(edge_text), None if is_needed else 1000))
    others = [
        Column(name, [row[k] if k < len(row) else "" for row in rows], k + 1)
        for k, name in enumerate(edge_header[2:], start=2)
    ]
    found = [
        c._replace(values=with_decimal_points(c.values)) for c in weight_candidates(others, options)
    ]
    grouping = grouping_column(others, options)
    used = {0, 1, *(c.number - 1 for c in (*found, grouping) if c and c.number)}
    graph = with_notes(graph, *ignored_columns_note(edge_header, used))
    if options.uses_weights:
        graph = with_weights(graph, found, options)
    else:
        graph = ignoring_columns(graph, found)  # the catalogue counts weight 0 too
    groups = grouping and EdgeGroups(value_array(grouping.values), slice(None), None)
    return with_facts(graph, edge_columns=tuple(edge_header[2:]), edge_groups=groups)
