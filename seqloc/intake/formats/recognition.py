"""Recognise a file's format by its content, and hand it to its reader."""

import io
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath
from typing import BinaryIO

from seqloc.core.graphs.graph import Graph, with_facts, with_notes
from seqloc.errors import require_choice
from seqloc.intake.contents import EDGES, content
from seqloc.intake.formats.data_frame import from_frame
from seqloc.intake.formats.foreign import refuse_foreign_text, treebank_notes
from seqloc.intake.formats.gml import read_gml
from seqloc.intake.formats.graphml import read_graphml
from seqloc.intake.formats.layouts import read_table, read_text
from seqloc.intake.formats.long_lists import HEAD_BYTES, read_long_integer_list
from seqloc.intake.formats.matrix_market import BANNER, read_matrix_market
from seqloc.intake.formats.netzschleuder_zip import read_netzschleuder
from seqloc.intake.formats.pajek import read_pajek
from seqloc.intake.formats.table import Table
from seqloc.intake.options import ReadOptions
from seqloc.intake.screening import screened
from seqloc.intake.unpacking import decode

FORMATS: dict[str, Callable[[str, ReadOptions], Graph]] = {
    "edgelist": read_text,
    "matrix": read_text,
    "adjlist": read_text,
    "sif": read_text,
    "gml": read_gml,
    "graphml": read_graphml,
    "pajek": read_pajek,
    "mtx": read_matrix_market,
}
_SIGNS = {
    "graphml": re.compile(r"(?i)<(\w+:)?graphml[\s>]"),
    "mtx": BANNER,
    "pajek": re.compile(r"(?im)^[ \t]*\* *vertices[ \t]+\d"),
    "gml": re.compile(r'(?im)(^[ \t]*|" +)graph\s*\['),
}


def parse_rows(file: BinaryIO, name: str, options: ReadOptions) -> Graph:
    """The graph exactly as the file has it, self-loops and repeated edges included."""
    if options.format is not None:
        require_choice("format", options.format, FORMATS)
    return screened(_parsed(file, name, options), options)


def _parsed(file: BinaryIO, name: str, options: ReadOptions) -> Graph:
    if graph := _long_list(file, name, options):
        return graph
    file.seek(0)
    found, name = content(stored := file.read(), name, EDGES, options.sheet)
    if isinstance(found, dict):
        return read_netzschleuder(found, options)
    if isinstance(found, Table):
        return with_facts(read_table(found, options), sheet=found.sheet)
    if not isinstance(found, bytes):
        return from_frame(found, options)
    if found is not stored and (graph := _long_list(io.BytesIO(found), name, options)):
        return graph
    text, notes = decode(found, options.encoding)
    if options.columns:
        notes = [*notes, *treebank_notes(text[:HEAD_BYTES])]
    kind = _format_of(text[:HEAD_BYTES], name, options)
    return with_notes(FORMATS[kind or "edgelist"](text, replace(options, format=kind)), *notes)


def _long_list(file: BinaryIO, name: str, options: ReadOptions) -> Graph | None:
    kind = _format_of(file.read(HEAD_BYTES).decode("latin-1"), name, options)
    return read_long_integer_list(file, options) if kind in (None, "edgelist") else None


def _format_of(head: str, name: str, options: ReadOptions) -> str | None:
    if options.format:
        return options.format
    if not options.columns:
        refuse_foreign_text(head, name)
    for kind, sign in _SIGNS.items():
        if sign.search(head):
            return kind
    suffixes = {suffix[1:] for suffix in PurePath(name.lower()).suffixes[-2:]}
    return next(iter(suffixes & {"gml", "graphml", "mtx", "sif", "adjlist"}), None)
