"""Pajek: any number of sections of arcs, edges, lists or matrices, with or without vertex lines."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from seqloc.core.graphs.graph import (
    Graph,
    require_vertex_count,
    value_array,
    with_facts,
    with_notes,
)
from seqloc.errors import SeqlocError
from seqloc.intake.building import from_numbered
from seqloc.intake.directions import both_ways
from seqloc.intake.edge_weights import Column, ignoring_weights, with_weights
from seqloc.intake.formats.table import split_words
from seqloc.intake.matrices import from_cells
from seqloc.intake.options import ReadOptions
from seqloc.intake.two_modes import KINDS_IN_TURN
from seqloc.intake.values import with_decimal_points

_VERTEX_DATA = "partition", "vector", "permutation", "cluster"
_DRAWING = re.compile(r"[a-z]{1,4}[12]?(?<!nan)(?<!inf)")  # such as c, for a colour


@dataclass
class _Network:
    n: int | None = None
    first_mode: int = 0  # its size, if there are two
    names: dict[int, str] = field(default_factory=dict)
    pairs: list[tuple[int, int]] = field(default_factory=list)
    weights: dict[int, float | str] = field(default_factory=dict)  # by place in `pairs`
    matrices: list[list[float]] = field(default_factory=list)
    is_arc: list[bool | None] = field(default_factory=list)  # None in a matrix's one triangle

    def open_section(self, section: str, arguments: list[str]) -> None:
        if section == "vertices":
            if self.n is not None:
                raise SeqlocError("It holds several networks. Save exactly one in a file.")
            self.n = require_vertex_count(int(arguments[0]))
            if arguments[1:] and arguments[1].isdecimal() and 0 < int(arguments[1]) < self.n:
                self.first_mode = int(arguments[1])
        elif section == "matrix":
            self.matrices.append([])
        elif section not in ("arcs", "arcslist", "edges", "edgeslist", "network"):
            raise SeqlocError(f"It has the unknown section *{section}. Remove or rename it.")

    def add_line(self, section: str, words: list[str]) -> None:
        if section == "vertices":
            self.names[int(words[0])] = words[1].strip() if len(words) > 1 else ""
        elif section == "matrix":
            self.matrices[-1] += map(float, words)
        elif section.endswith("list"):
            self.pairs += [(int(words[0]), abs(int(word))) for word in words[1:]]
        elif section in ("arcs", "edges"):
            words = words[words[0].endswith(":") :]  # a relation's number may come first
            if len(words) > 2 and not _DRAWING.fullmatch(words[2]):
                self.weights[len(self.pairs)] = words[2]
            self.pairs.append((int(words[0]), int(words[1])))
        self.is_arc += [section.startswith("arcs")] * (len(self.pairs) - len(self.is_arc))


def _parse(text: str) -> _Network:
    network, section = _Network(), ""
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if not line or line[0] in "%#":
            continue
        try:
            if line[0] != "*":
                network.add_line(section, split_words(line))
                continue
            name, *arguments = line[1:].lower().split()
            if name == "vertices" and section in _VERTEX_DATA:
                continue
            section = name
            if section not in _VERTEX_DATA:
                network.open_section(section, arguments)
        except SeqlocError:
            raise
        except (ValueError, IndexError):
            raise SeqlocError(
                f"Line {number} ({line[:40]!r}) lacks the vertex numbers that Pajek needs. Fix it."
            ) from None
    return network


def read_pajek(text: str, options: ReadOptions) -> Graph:
    network = _parse(text)
    if (n := network.n) is None:
        raise SeqlocError("It has no '*Vertices N' line. Add one at the top.")
    layers = []
    for cells in network.matrices:
        offset = network.first_mode if len(cells) != n * n else 0
        height, width = offset or n, n - offset
        if len(cells) != height * width:
            raise SeqlocError(
                f"Its *Matrix is not {height} by {width}. Save the network as *Edges instead."
            )
        rows, columns = np.divmod(np.arange(len(cells)), max(width, 1))
        layer = from_cells(
            n, rows, columns + offset, np.array(cells), replace(options, weight=None)
        )
        if layer.weights is not None:
            network.weights.update(enumerate(layer.weights, len(network.pairs)))
        network.pairs += (layer.edges + 1).tolist()
        network.is_arc += [layer.directed] * layer.m
        layers.append(layer)
    graph = from_numbered(n, *np.array(network.pairs, dtype=np.int64).reshape(-1, 2).T)
    if any(network.names.values()):
        names = [network.names.get(k) or str(k) for k in range(1, n + 1)]
        labels = value_array(names) if len(set(names)) == n else graph.labels
        graph = replace(graph, labels=labels, attributes={"label": value_array(names)})
    weights = [network.weights.get(k, 1) for k in range(graph.m)]  # 1 is Pajek's default
    if any(layer.facts.ignored_weights for layer in layers):
        graph = ignoring_weights(graph, "Edge weights")
    if network.first_mode:
        graph = _with_modes(graph, network.first_mode, options)
    found = [Column("weight", with_decimal_points(weights), 3)] if network.weights else []
    is_arc = None if set(network.is_arc) == {None} else np.array(network.is_arc, dtype=bool)
    graph = with_weights(with_facts(graph, layout="Pajek"), found, options, is_arc=is_arc)
    if options.directed and any(layer.arcs for layer in layers) and not graph.directed:
        return both_ways(graph)  # a symmetric matrix lists every pair both ways
    return graph


def _with_modes(graph: Graph, first: int, options: ReadOptions) -> Graph:
    if options.two_mode:
        kind_of = np.repeat([0, 1], [first, graph.n - first])
        return replace(graph, kind_of=kind_of, order_origin=KINDS_IN_TURN)
    return with_notes(
        graph,
        f"It is a two-mode network. Its listed order only puts the {first:,} vertices of one mode "
        "first, so that order says nothing of locality. Set the option 'two_mode' (--two-mode).",
    )
