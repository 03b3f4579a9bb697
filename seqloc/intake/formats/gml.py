"""GML, including files with repeated edges, missing labels or text ids."""

import html
import re
from dataclasses import replace
from typing import Any

from seqloc.core.graphs.graph import Graph, with_facts
from seqloc.errors import SeqlocError
from seqloc.intake.building import from_declared
from seqloc.intake.edge_weights import record_columns, with_weights
from seqloc.intake.options import ReadOptions
from seqloc.intake.unpacking import require_depth

_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[\[\]"]|[^\s\[\]"]+')
Items = list[tuple[str, Any]]


def _parse(text: str) -> Items:
    stack: list[Items] = [[]]
    key = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] == "#":
            continue
        if key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif token in '"]' or (key is None and token[0] in '["'):
            line = text.count("\n", 0, match.start()) + 1
            raise SeqlocError(f"Line {line} has an unexpected {token[:40]}. Fix the GML there.")
        elif key is None:
            key = token.lower()
        else:
            value: Any = [] if token == "[" else html.unescape(token.strip('"')).strip()
            stack[-1].append((key, value))
            key = None
            if token == "[":
                stack.append(value)
                require_depth(len(stack))
    if len(stack) > 1 or key:
        raise SeqlocError("The GML ends early; it may be cut off. Export it again.")
    return stack[0]


def _records(items: Items, kind: str, *required: str) -> list[dict[str, str]]:
    blocks = (value for key, value in items if key == kind and isinstance(value, list))
    records = [{k: v for k, v in block if isinstance(v, str)} for block in blocks]
    for number, record in enumerate(records, start=1):
        if missing := [key for key in required if key not in record]:
            raise SeqlocError(f"Its {kind} number {number} has no {missing[0]}. Add one.")
    return records


def _plain_id(text: str) -> int | str:
    return int(text) if re.fullmatch(r"-?(0|[1-9][0-9]{0,17})", text) else text


def read_gml(text: str, options: ReadOptions) -> Graph:
    if start := re.search(r"(?im)^\s*graph\s*\[", text):  # whatever stands above is a title
        text = "\n" * text.count("\n", 0, start.start()) + text[start.start() :]
    graphs = [value for key, value in _parse(text) if key == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise SeqlocError(f"It holds {len(graphs)} GML graphs. Save exactly one in a file.")
    nodes, edges = (
        _records(graphs[0], "node", "id"),
        _records(graphs[0], "edge", "source", "target"),
    )
    graph = from_declared(
        [_plain_id(node["id"]) for node in nodes],
        [(_plain_id(edge["source"]), _plain_id(edge["target"])) for edge in edges],
        records=nodes,
        names=[node.get("label", node.get("name")) for node in nodes],
    )
    graph = replace(graph, directed=str(dict(graphs[0]).get("directed")).lower() in ("1", "true"))
    columns = [c for c in record_columns(edges) if c.name not in ("source", "target")]
    return with_weights(with_facts(graph, layout="GML"), columns, options)
