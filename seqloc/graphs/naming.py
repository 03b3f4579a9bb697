"""Find the vertices that the cells of a table name, however those spell them."""

import re
import unicodedata
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.graphs.graph import Graph, IntArray
from seqloc.graphs.values import NUMBER

_ID_WORDS = {"id", "ids", "node", "nodes", "vertex", "vertices", "name", "names", "label"}
_VALUE_WORDS = {"position", "pos", "rank", "order", "date", "time", "timestamp", "year", "t"}
_SAMPLE = 1000
UNKNOWN = -1


def _last_word(heading: object) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=^node)(?=id|name)", " ", str(heading)).lower()
    return ["", *re.findall(r"[^\W\d_]+", spaced)][-1]


def heads_ids(heading: object) -> bool:
    """Whether a column of this name, such as 'Id' or 'node_name', would hold vertices."""
    return _last_word(heading) in _ID_WORDS


def heads_values(heading: object) -> bool:
    return _last_word(heading) in _VALUE_WORDS


def spellings(values: NDArray[Any]) -> list[str]:
    if values.dtype.kind == "M":
        values = values.astype("datetime64[us]")
    return [str(value).strip() for value in values.tolist()]


def plain_spelling(text: str) -> str:
    """One spelling for 7, 007 and 7.0, for a day and its midnight, and for any kind of blank."""
    if text.isdecimal():
        return text.lstrip("0") or "0"
    if NUMBER.fullmatch(number := text.removesuffix(",0").removesuffix(",00")):
        digits = f"{Decimal(number):f}"
        return digits.rstrip("0").rstrip(".") if "." in digits else digits
    return " ".join(unicodedata.normalize("NFC", text).split()).removesuffix(" 00:00:00")


def _index(texts: list[str]) -> dict[str, int]:
    """A text that two vertices share names neither."""
    index = dict(zip(texts, range(len(texts)), strict=True))
    if len(index) < len(texts):
        index |= {text: UNKNOWN for k, text in enumerate(texts) if index[text] != k}
    return index


class Names:
    """One name for each vertex: the labels, or the values of an `attribute`."""

    def __init__(self, values: NDArray[Any], attribute: str | None = None) -> None:
        self.attribute = attribute
        self._texts = spellings(values)
        self._exact = _index(self._texts) | ({"": UNKNOWN} if attribute else {})

    @cached_property
    def _plain(self) -> dict[str, int]:
        return _index(list(map(plain_spelling, self._texts)))

    def find(self, text: str) -> int:
        """The vertex that `text` names in any spelling, or UNKNOWN."""
        return self._exact[text] if text in self._exact else self._respelled(text)

    def __contains__(self, text: str) -> bool:
        return self.find(text) != UNKNOWN

    @cached_property
    def _has_numbers(self) -> bool:
        return any(map(NUMBER.fullmatch, self._texts))

    @cached_property
    def _has_words(self) -> bool:
        return not all(map(NUMBER.fullmatch, self._texts))

    def _respelled(self, text: str) -> int:
        plain = plain_spelling(text)
        could_match = self._has_numbers if NUMBER.fullmatch(plain) else self._has_words
        return self._plain.get(plain, UNKNOWN) if could_match else UNKNOWN

    def vertices(self, texts: list[str], *, thorough: bool = True) -> IntArray:
        """The vertex that each text names, or UNKNOWN.

        Another spelling counts only for a vertex that no text spells exactly, so 007 and 7 can
        be two vertices. Unless `thorough`, a sample decides whether to look for such spellings.
        """
        found = np.array([self._exact.get(text, UNKNOWN) for text in texts], dtype=np.int64)
        is_free = np.ones(len(self._texts) + 1, dtype=bool)
        is_free[found] = is_free[UNKNOWN] = False
        rest = np.flatnonzero(found == UNKNOWN)
        if not is_free.any():
            return found
        if thorough or any(texts[k] in self for k in rest[:: 1 + len(rest) // _SAMPLE]):
            others = np.array([self._respelled(texts[k]) for k in rest], dtype=np.int64)
            found[rest] = np.where(is_free[others], others, UNKNOWN)
        return found


def names_of(graph: Graph) -> list[Names]:
    """The labels, then attributes such as Netzschleuder's 'name' that could stand for them."""
    others = [Names(values, key) for key, values in graph.attributes.items() if heads_ids(key)]
    return [Names(graph.labels), *others]


def count_named(vertices: IntArray) -> int:
    """How many different vertices there are among these."""
    return int(np.count_nonzero(np.bincount(vertices[vertices != UNKNOWN])))
