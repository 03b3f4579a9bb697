"""GraphML, whatever attribute types it declares."""

import re
from typing import Any
from xml.parsers import expat

import numpy as np

from seqloc.core.graphs.graph import Graph, with_facts
from seqloc.errors import SeqlocError
from seqloc.intake.building import from_declared
from seqloc.intake.edge_weights import record_columns, with_weights
from seqloc.intake.options import ReadOptions
from seqloc.intake.unpacking import require_depth

Attributes = dict[str, str]


class _Collector:
    """Keeps the nodes and edges as the parser passes them, and builds no tree."""

    def __init__(self) -> None:
        self.open: list[tuple[str, Attributes]] = []
        self.text: list[str] = []
        self.key_names: dict[str, str] = {}
        self.defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        self.nodes: list[tuple[str, Attributes]] = []
        self.edges: list[tuple[tuple[str, str], Attributes]] = []
        self.directions: list[str] = []  # for each edge
        self.graphs = 0

    def start(self, name: str, attributes: Attributes) -> None:
        tag = name.rpartition(":")[2].lower()
        fields = {key.lower(): value.strip() for key, value in attributes.items()}
        parent = self.open[-1][0] if self.open else ""
        record = fields
        if parent == "graph" and tag == "node":
            self.nodes.append((fields["id"], record := {}))
        elif parent == "graph" and tag == "edge":
            self.edges.append(((fields["source"], fields["target"]), record := {}))
            default = self.open[-1][1].get("edgedefault", "")
            self.directions.append(fields.get("directed", default).lower())
        elif tag == "hyperedge":
            raise SeqlocError("It has hyperedges. Replace them with ordinary edges.")
        elif tag == "key":
            self.key_names[fields["id"]] = fields.get("attr.name", fields["id"])
        self.graphs += (parent, tag) == ("graphml", "graph")
        if parent == "nodelabel" or "text" in fields:  # yEd's text stands before the label's parts
            self.keep_label(fields.get("text", "".join(self.text)))
        self.open.append((tag, record))
        require_depth(len(self.open))
        self.text.clear()

    def keep_label(self, text: str) -> None:
        owners = [(tag, record) for tag, record in self.open if tag in ("node", "edge")]
        if owners and owners[-1][0] == "node" and text.strip():
            owners[-1][1].setdefault("label", " ".join(text.split()))

    def end(self, name: str) -> None:
        tag, fields = self.open.pop()
        parent, parent_fields = self.open[-1] if self.open else ("", {})
        value = "".join(self.text).strip()
        if tag in ("nodelabel", "label.text"):
            self.keep_label(value)
        elif tag == "data" and parent in self.defaults:
            parent_fields[self.key_names.get(fields["key"], fields["key"])] = value
        elif (parent, tag) == ("key", "default"):
            for kind, defaults in self.defaults.items():
                if parent_fields.get("for", "all") in (kind, "all"):
                    defaults[self.key_names[parent_fields["id"]]] = value


def _refuse_entity(*_: Any) -> None:
    raise SeqlocError("It declares XML entities, which are not expanded. Export it without them.")


def read_graphml(text: str, options: ReadOptions) -> Graph:
    found, parser = _Collector(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = found.start, found.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = found.text.append, _refuse_entity
    try:
        parser.Parse(text[max(text.find("<"), 0) :], True)
    except expat.ExpatError as error:
        raise SeqlocError(f"Its XML is broken ({error}). Fix it or export it again.") from None
    except KeyError as error:
        line = parser.CurrentLineNumber
        raise SeqlocError(f"An element on line {line} has no {error}. Add one.") from None
    if found.graphs != 1:
        raise SeqlocError(f"It holds {found.graphs} GraphML graphs. Save exactly one in a file.")
    ids = [vertex for vertex, _ in found.nodes]
    records = [found.defaults["node"] | record for _, record in found.nodes]
    # igraph, graph-tool and yEd make up the ids n0, n1, ... and keep the user's in an attribute.
    is_made_up = all(re.fullmatch(r"n\d+(::n\d+)*", vertex) for vertex in ids)
    names = [record.get("name", record.get("label")) for record in records] if is_made_up else []
    graph = from_declared(ids, [pair for pair, _ in found.edges], records=records, names=names)
    columns = record_columns([found.defaults["edge"] | record for _, record in found.edges])
    is_arc = np.isin(found.directions, ["directed", "true", "1"]) if any(found.directions) else None
    return with_weights(with_facts(graph, layout="GraphML"), columns, options, is_arc=is_arc)
