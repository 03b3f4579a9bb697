"""From the values that name parts, such as years or types, to plain keys in their natural order."""

from datetime import date, datetime, time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import IntArray, value_array
from seqloc.errors import SeqlocError
from seqloc.intake.building import as_integer
from seqloc.intake.naming import spellings
from seqloc.intake.options import ReadOptions
from seqloc.intake.sort_keys import CHOOSE_A_FORMAT
from seqloc.intake.times import as_python, date_readings
from seqloc.intake.values import are_gaps, distinct_values, is_number, natural_key, read_numbers

NO_PART = -1


def part_names(values: NDArray[Any], options: ReadOptions) -> tuple[list[Any], IntArray]:
    """The keys, and for each value the number of its key, or NO_PART for a gap."""
    try:
        distinct, codes = _distinct(values)
    except TypeError:
        raise SeqlocError("A part cannot be named by a list or a set. Give one value.") from None
    is_given = ~are_gaps(distinct)
    keys = _keys(distinct[is_given], options)
    names = sorted(set(keys), key=lambda key: (natural_key(key), key) if type(key) is str else key)
    number = {name: k for k, name in enumerate(names)}
    part_of = np.full(len(distinct), NO_PART)
    part_of[is_given] = [number[key] for key in keys]
    return names, part_of[codes]


def _distinct(values: NDArray[Any]) -> tuple[NDArray[Any], IntArray]:
    if values.dtype.kind != "O":
        return np.unique(values, return_inverse=True)
    distinct, codes = distinct_values(values)
    return value_array(distinct), codes


def _keys(values: NDArray[Any], options: ReadOptions) -> list[Any]:
    """Numbers if they all are, dates if they all are, or else text."""
    texts = spellings(values)
    if not texts:
        return []
    are_typed = not any(isinstance(value, str) for value in as_python(values))
    if not are_typed and options.date_format and (dates := _dates(texts, options.date_format)):
        return dates
    if None not in (integers := list(map(as_integer, texts))):
        return integers
    if all(map(is_number, texts)):
        found = read_numbers(texts, "." if are_typed else options.decimal)
        are_apart = len(set(found.values.tolist())) == len(set(texts))  # 1.1 is not version 1.10
        if are_apart and found.other is None and not found.is_odd.any():
            return found.values.tolist()
    return _dates(texts, None) or texts


def _dates(texts: list[str], date_format: str | None) -> list[date]:
    """With their times of day only if any has one."""
    readings = date_readings(texts, date_format)
    if any((other != readings[0]).any() for other in readings[1:]):
        raise SeqlocError(f"Dates such as {texts[0]!r} can be read in two ways. {CHOOSE_A_FORMAT}")
    moments = as_python(readings[0]) if readings else []
    if not all(isinstance(moment, datetime) for moment in moments):
        return []
    return moments if any(m.time() != time() for m in moments) else [m.date() for m in moments]
