"""The fast path for long lists of integer ids."""

import io
import itertools
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.chunking import on_threads
from seqloc.errors import SeqlocError
from seqloc.graph import Graph, IntArray
from seqloc.readers.build import INTEGER_TEXT, from_integer_ids
from seqloc.readers.delimited import with_declarations
from seqloc.readers.layout import Layout, find_layout
from seqloc.readers.options import ReadOptions
from seqloc.readers.table import BLANKS, Table, text_table

HEAD_BYTES = 2**16
PIECE_BYTES = 2**19

# By a number's count of digits: which bits of eight bytes hold them, and its least unpadded value.
_DIGIT_BITS = np.array([0x0F0F0F0F0F0F0F0F >> 8 * k << 8 * k for k in range(8, -1, -1)], np.uint64)
_LEAST = np.array([0, 0, *(10**k for k in range(1, 8))], np.uint64)


def read_long_integer_list(data: bytes, options: ReadOptions) -> Graph | None:
    """Lay out the head as usual, and read the rest in pieces, on several threads.

    Returns None at the first sign that the careful path might read the file differently.
    """
    head = data[: data.rfind(b"\n", 0, HEAD_BYTES // 4) + 1]
    is_special = options.encoding or options.ids_as_text or options.date_format
    if len(data) < 4 * HEAD_BYTES or is_special or b"\0" in head or re.search(b"\r(?!\n)", head):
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
    start = sum(map(len, head.splitlines(keepends=True)[: layout.rows[0].line - 1]))
    if data.find(b'"', start) >= 0:  # a quoted cell may span lines
        return None
    cuts = [data.find(b"\n", k) + 1 for k in range(start + PIECE_BYTES, len(data), PIECE_BYTES)]
    bounds = itertools.pairwise(sorted({start, *filter(None, cuts), len(data)}))
    try:
        pieces = on_threads(lambda b: _integer_ends(data[slice(*b)], table, layout), [*bounds])
    except (ValueError, KeyError):
        return None
    return with_declarations(
        from_integer_ids(np.concatenate(pieces, axis=1, dtype=np.int64)), table, layout
    )


def _integer_ends(lines: bytes, table: Table, layout: Layout) -> NDArray[np.integer]:
    """The two columns of some whole lines; a ValueError if anything in them is irregular."""
    width = len(layout.rows[0].cells)
    if (numbers := _bare_numbers(lines, str(table.separator), width)) is not None:
        return numbers.T[list(layout.ends)].astype(np.int32, order="C")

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
    return np.array(ends)


def _bare_numbers(lines: bytes, separator: str, width: int) -> IntArray | None:
    """The rows, if they are nothing but `width` unpadded numbers of up to eight digits each.

    Eight digits fit in a 64-bit word, where three multiplications add them up: in pairs, in
    fours, then all. That is about twice as fast as pandas.
    """
    if b"\r" in lines:
        lines = lines.replace(b"\r\n", b"\n")
    data = np.frombuffer(b"0000000\n" + lines, dtype=np.uint8)
    stops = np.flatnonzero(data - np.uint8(ord("0")) > 9)
    digits, stops = np.diff(stops) - 1, stops[1:]
    marks = (separator * (width - 1) + "\n").encode() * (len(stops) // width)
    if not lines.endswith(b"\n") or data.take(stops).tobytes() != marks:
        return None
    if digits.min() < 1 or digits.max() > 8:
        return None
    windows: Any = np.ndarray(len(data) - 7, "S8", data, strides=(1,))
    words = windows[stops - 8].view("<u8")
    words &= _DIGIT_BITS.take(digits)
    for group, keep in ((1, 0x00FF00FF00FF00FF), (2, 0x0000FFFF0000FFFF), (4, 0xFFFFFFFF)):
        words *= 10**group << 8 * group | 1
        words >>= 8 * group
        words &= keep
    return None if (words < _LEAST.take(digits)).any() else words.view(np.int64).reshape(-1, width)


def _has_padded_number(data: np.ndarray) -> bool:
    """Whether a cell starts like 007, which pandas would take for 7."""
    is_digit = data - np.uint8(ord("0")) < 10
    is_padding = (data[:-1] == ord("0")) & is_digit[1:]
    is_padding[1:] &= ~is_digit[:-2]
    # After a decimal point it is a weight's digit.
    return bool((data[np.flatnonzero(is_padding) - 1] != ord(".")).any())
