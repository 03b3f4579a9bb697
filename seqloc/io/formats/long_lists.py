"""The fast path for long lists of integer ids."""

import io
import itertools
import re
import threading
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.errors import SeqlocError
from seqloc.graphs.building import INTEGER_TEXT, from_integer_ids
from seqloc.graphs.edge_weights import with_weights
from seqloc.graphs.graph import Graph, IntArray
from seqloc.graphs.threads import on_threads
from seqloc.io.formats.bare_numbers import bare_numbers
from seqloc.io.formats.delimited import with_declarations
from seqloc.io.formats.layout import Layout, find_layout
from seqloc.io.formats.table import BLANKS, Table, text_table
from seqloc.io.options import ReadOptions

HEAD_BYTES = 2**16
PIECE_BYTES = 2**20


class Piece(NamedTuple):
    ends: NDArray[np.integer]
    weights: NDArray[Any]  # empty unless exactly one column may hold them


def read_long_integer_list(file: BinaryIO, options: ReadOptions) -> Graph | None:
    """Lay out the head as usual, and read the rest in pieces, on several threads.

    Returns None at the first sign that the careful path might read the file differently.
    """
    size, _ = file.seek(0, io.SEEK_END), file.seek(0)
    head = b"".join(file.read(HEAD_BYTES // 4).rpartition(b"\n")[:2])
    is_special = options.encoding or options.ids_as_text or options.date_format
    if size < 4 * HEAD_BYTES or is_special or b"\0" in head or re.search(b"\r(?!\n)", head):
        return None
    try:
        table = text_table(head.decode("utf-8-sig").replace("\r", ""), options.separator)
        layout = find_layout(table, options)
    except (SeqlocError, UnicodeError):
        return None
    if len(layout.rows) < 100 or max(len(row.cells) for row in layout.rows) > 20:
        return None
    if not all(INTEGER_TEXT.fullmatch(row.cells[k]) for row in layout.rows for k in layout.ends):
        return None
    weights = layout.weights
    if not all(column.number for column in weights):
        return None
    start = sum(map(len, head.splitlines(keepends=True)[: layout.rows[0].line - 1]))
    turn = threading.Lock()

    def read(piece: range) -> Piece:
        with turn:
            file.seek(piece.start)
            lines = file.read(len(piece))
        return _piece(lines, table, layout)

    try:
        pieces = on_threads(read, _whole_lines(file, start, size))
    except (ValueError, KeyError):
        return None
    if len(weights) == 1:
        weights = [weights[0]._replace(values=np.concatenate([p.weights for p in pieces]))]
    ends = _side_by_side([piece.ends for piece in pieces])
    del pieces
    return with_weights(with_declarations(from_integer_ids(ends), table, layout), weights, options)


def _whole_lines(file: BinaryIO, start: int, size: int) -> list[range]:
    """The bytes from `start` on, in pieces that end with a line."""
    cuts = [start]
    while cuts[-1] < size:
        cuts.append(min(size, file.seek(cuts[-1] + PIECE_BYTES) + len(file.readline())))
    return [range(*bounds) for bounds in itertools.pairwise(cuts)]


def _side_by_side(pieces: list[NDArray[np.integer]]) -> IntArray:
    stops = np.cumsum([piece.shape[1] for piece in pieces])
    ends = np.empty((2, stops[-1]), dtype=np.int64)
    places = np.split(ends, stops[:-1], axis=1)
    on_threads(lambda k: np.copyto(places[k], pieces[k]), range(len(pieces)))
    return ends


def _piece(lines: bytes, table: Table, layout: Layout) -> Piece:
    """The columns of some whole lines; a ValueError if anything in them is irregular."""
    width = len(layout.rows[0].cells)
    weight = [c.number - 1 for c in layout.weights if c.number and len(layout.weights) == 1]
    if (numbers := bare_numbers(lines, str(table.separator), width)) is not None:
        ids = numbers.T[list(layout.ends)].astype(np.int32, order="C")
        return Piece(ids, numbers.T[weight].astype(np.int32).ravel())
    if b'"' in lines:
        raise ValueError("a quoted cell may span pieces")

    import pandas as pd

    separator = r"\s+" if table.separator == BLANKS else table.separator
    frame = pd.read_csv(io.BytesIO(lines), sep=separator, header=None, low_memory=False)
    ends = [frame[end].to_numpy() for end in layout.ends]
    if (
        frame.shape[1] != width
        or (table.separator == BLANKS and frame.iloc[:, -1].isna().any())
        or any(end.dtype != np.int64 for end in ends)
        or _has_padded_number(np.frombuffer(lines, dtype=np.uint8))
    ):
        raise ValueError("not plain integers")
    return Piece(np.array(ends), frame[weight].to_numpy().ravel())


def _has_padded_number(data: np.ndarray) -> bool:
    """Whether a cell starts like 007, which pandas would take for 7."""
    is_digit = data - np.uint8(ord("0")) < 10
    is_padding = (data[:-1] == ord("0")) & is_digit[1:]
    is_padding[1:] &= ~is_digit[:-2]
    # After a decimal point it is a weight's digit.
    return bool((data[np.flatnonzero(is_padding) - 1] != ord(".")).any())
