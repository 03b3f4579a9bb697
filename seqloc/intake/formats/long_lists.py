"""The fast path for long lists of integer ids."""

import io
import itertools
import re
import threading
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import Graph, IntArray, with_facts
from seqloc.core.graphs.threads import on_threads
from seqloc.errors import SeqlocError
from seqloc.intake.edge_weights import Column, grouping_column, is_melted
from seqloc.intake.formats import declarations
from seqloc.intake.formats.bare_numbers import bare_numbers
from seqloc.intake.formats.edge_list import EdgeList, find_edges, used_columns, with_details
from seqloc.intake.formats.layouts import choose_layout
from seqloc.intake.formats.likeness import span_alike
from seqloc.intake.formats.table import BLANKS, are_integers, column, text_table
from seqloc.intake.integer_ids import from_integer_ids
from seqloc.intake.options import ReadOptions
from seqloc.intake.values import NUMBER, decimal_comma, read_numbers

HEAD_BYTES = 2**16
PIECE_BYTES = 2**20
_PROBES = 32
Types = dict[int, str]  # of the columns to read: "int64", "float64" or "str"


def read_long_integer_list(file: BinaryIO, options: ReadOptions) -> Graph | None:
    """Lay out a sample as usual, and read the rest in pieces, on several threads.

    Returns None at the first sign that the careful path might read the file differently.
    """
    size, _ = file.seek(0, io.SEEK_END), file.seek(0)
    head = b"".join(file.read(HEAD_BYTES // 4).rpartition(b"\n")[:2])
    is_special = options.encoding or options.ids_as_text or options.date_format
    if size < 4 * HEAD_BYTES or is_special or b"\0" in head or re.search(b"\r(?!\n)", head):
        return None
    try:
        sample = (head + _probes(file, len(head), size)).decode("utf-8-sig").replace("\r", "")
        table = text_table(sample, options.separator)
        if choose_layout(table, options)[0] != "edgelist":
            return None
        found = find_edges(table, options)
    except (SeqlocError, UnicodeError):
        return None
    used = used_columns(found, options)
    if not _is_plain(found, head.count(b"\n"), options) or not all(c.number for c in used):
        return None
    in_doubt = any(read_numbers(c.values, options.decimal).doubtful_point for c in used)
    if in_doubt and decimal_comma(other.values for other in found.others):
        return None
    rows, places = found.table.rows, [c.number - 1 for c in used if c.number]
    types = dict.fromkeys(found.ends.places, "int64")
    types |= {k: _type(other, options) for k, other in zip(places, used, strict=True)}
    if (grouping := grouping_column(used, options)) and grouping.number:
        types[grouping.number - 1] = "str"  # a float would round long ids
    start = sum(map(len, head.splitlines(keepends=True)[: rows[0].line - 1]))
    turn = threading.Lock()

    def read(piece: range) -> list[NDArray[Any]]:
        with turn:
            file.seek(piece.start)
            lines = file.read(len(piece))
        return _piece(lines, str(table.separator), len(rows[0].cells), types)

    try:
        pieces = on_threads(read, _whole_lines(file, start, size))
    except ValueError:
        return None
    ends = _joined_ends(pieces)
    others = [
        other._replace(values=np.concatenate([piece[k] for piece in pieces]))
        for k, other in enumerate(used, start=2)
    ]
    del pieces
    graph = from_integer_ids(ends)
    if len(used) < len(found.others) and len(used) - bool(grouping) != 1 and is_melted(graph):
        return None  # any column may hold its cells
    graph = with_details(graph, found._replace(others=others), options)
    return with_facts(graph, edge_columns=tuple(c.name for c in found.others if c.name))


def _probes(file: BinaryIO, start: int, size: int) -> bytes:
    """Some lines from all over the file, because the head of a sorted list is lopsided."""
    parts = []
    for place in np.linspace(start, size, _PROBES + 2, dtype=int)[1:-1]:
        file.seek(place)
        parts += file.read(512).splitlines(keepends=True)[1:-1]
    return b"".join(parts)


def _is_plain(found: EdgeList, head_lines: int, options: ReadOptions) -> bool:
    rows, ends = found.table.rows, found.ends.places
    if len(rows) < 100 or rows[0].line > head_lines or declarations.is_dynamic(found.table):
        return False
    if not all(len(row.cells) <= 20 for row in rows) or not all(
        are_integers(column(rows, k)) for k in ends
    ):
        return False
    # A sample of a large graph has too few ids in common to tell a third column from an end.
    is_guess = not (options.columns or options.format or any(c.name for c in found.others))
    third = column(rows, 2)
    return not (
        is_guess and ends == (0, 1) and are_integers(third) and span_alike(column(rows, 1), third)
    )


def _type(other: Column, options: ReadOptions) -> str:
    """Anything but plain numbers goes to the parser of values as text."""
    is_plain = options.decimal != "," and all(map(NUMBER.fullmatch, filter(None, other.values)))
    is_plain &= not read_numbers(other.values, options.decimal).example
    return "float64" if is_plain else "str"


def _whole_lines(file: BinaryIO, start: int, size: int) -> list[range]:
    """The bytes from `start` on, in pieces that end with a line."""
    cuts = [start]
    while cuts[-1] < size:
        cuts.append(min(size, file.seek(cuts[-1] + PIECE_BYTES) + len(file.readline())))
    return [range(*bounds) for bounds in itertools.pairwise(cuts)]


def _joined_ends(pieces: list[list[NDArray[Any]]]) -> IntArray:
    ends = np.empty((2, sum(len(piece[0]) for piece in pieces)), dtype=np.int64)
    on_threads(lambda k: np.concatenate([piece[k] for piece in pieces], out=ends[k]), range(2))
    return ends


def _piece(lines: bytes, separator: str, width: int, types: Types) -> list[NDArray[Any]]:
    """Those columns of some whole lines; a ValueError if anything in them is irregular."""
    numbers = None if "str" in types.values() else bare_numbers(lines, separator, width)
    if numbers and all(numbers[k].dtype == np.int64 for k in types if types[k] == "int64"):
        return [_narrowed(numbers[k]) for k in types]
    if b'"' in lines or _has_padded_number(np.frombuffer(lines, dtype=np.uint8)):
        raise ValueError("a quoted cell may span pieces, and 007 is not 7")

    import pandas as pd

    frame = pd.read_csv(
        io.BytesIO(lines),
        sep=r"\s+" if separator == BLANKS else separator,
        header=None,
        dtype={k: kind for k, kind in types.items() if kind != "int64"},
        low_memory=False,
    )
    if (
        frame.shape[1] != width
        or (separator == BLANKS and frame.iloc[:, -1].isna().any())
        or any(frame[k].dtype != np.int64 for k, kind in types.items() if kind == "int64")
    ):
        raise ValueError("not plain integers")
    return [_narrowed(frame[k].to_numpy()) for k in types]


def _narrowed(values: NDArray[Any]) -> NDArray[Any]:
    """Pieces wait for one another in half the room, if they fit."""
    fits = values.dtype.kind == "i" and ((narrow := values.astype(np.int32)) == values).all()
    return narrow if fits else values


def _has_padded_number(data: np.ndarray) -> bool:
    """Whether a cell starts like 007."""
    is_digit = data - np.uint8(ord("0")) < 10
    is_padding = (data[:-1] == ord("0")) & is_digit[1:]
    is_padding[1:] &= ~is_digit[:-2]
    # After a decimal point it is a weight's digit.
    return bool((data[np.flatnonzero(is_padding) - 1] != ord(".")).any())
