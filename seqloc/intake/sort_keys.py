"""Sort vertices by one value each: numbers, dates, ordered categories or text."""

import numbers
import re
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import Graph, SortKey, value_array
from seqloc.core.graphs.order import Order
from seqloc.errors import SeqlocError, a_few
from seqloc.intake.arrow_types import microseconds
from seqloc.intake.options import DROP_UNPLACED, ReadOptions
from seqloc.intake.times import clock_times, date_readings, years
from seqloc.intake.values import (
    CHOOSE_A_MARK,
    NUMBER,
    Numbers,
    are_missing,
    dense_ranks,
    in_ascii,
    is_number,
    natural_key,
    point_notes,
    read_numbers,
)

CHOOSE_A_COLUMN = (
    "To sort by a column of your choice, use the options 'nodes' and 'order_attribute' (--nodes, "
    "--order-attribute). To keep the rows' sequence, list only the vertices."
)
CHOOSE_A_FORMAT = (
    "Set the option 'date_format' (--date-format), such as '%d/%m/%Y', and write years in full."
)
_EXACT_DIGITS = 15  # of a float
_DATE_IN_WORDS = re.compile(r"(?i)\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W+\d\d")
_CALENDAR = {
    "months": "january february march april may june july august september october november "
    "december",
    "weekdays from Monday": "monday tuesday wednesday thursday friday saturday sunday",
}
_PACKED_DATE = re.compile(r"(1[89]|20)\d\d(0[1-9]|1[0-2])[0-3]\d")


@dataclass(frozen=True, order=True)
class Category:
    """A value of an ordered Categorical, which sorts by its place among the categories."""

    place: int
    name: str = field(compare=False)

    def __str__(self) -> str:
        return self.name


class Sorting(NamedTuple):
    key: SortKey
    kind: str
    notes: tuple[str, ...] = ()
    doubtful_point: str = ""  # a value such as 1.500, whose point was taken as a decimal mark


def column_values(column: Any) -> NDArray[Any]:
    """A pandas Series or Index as an array that sorts as it does."""
    values = column.array
    if getattr(values.dtype, "ordered", False):
        categories = [Category(k, str(name)) for k, name in enumerate(values.categories)]
        return value_array([*categories, None])[values.codes]
    if values.dtype.name.startswith("period"):
        values = values.to_timestamp()
    if getattr(values.dtype, "tz", None):
        values = values.tz_convert(None)
    array = np.asarray(values)
    is_rounded = values.dtype.kind in "iu" and array.dtype.kind == "f"  # nullable integers
    return np.asarray(values, object) if is_rounded else array


def order_by_values(
    graph: Graph, values: NDArray[Any], origin: str, options: ReadOptions, *, as_text: bool = True
) -> Order:
    """Sort the vertices; the order's `sort_key` says which tie. Text needs `as_text`."""
    if (missing := are_missing(values)).any():
        raise SeqlocError(
            f"Cannot sort by {origin}: no value for {a_few(graph.labels[missing])}. Fill them in, "
            f"or drop such vertices with {DROP_UNPLACED}."
        )
    try:
        key, kind, notes, point = _sorting(values, options)
        notes += tuple(point_notes(point, graph.attributes.values()))
    except SeqlocError as error:
        raise SeqlocError(f"Cannot sort by {origin}. {error}") from None
    if kind == "text" and not as_text:
        raise SeqlocError(
            f"Cannot sort by {origin}: it holds text, such as {a_few(values[:2])}. "
            + CHOOSE_A_COLUMN
        )
    require_two_values(key, origin)
    return Order(
        vertex_at=np.argsort(key.ranks, kind="stable"),
        vertex_labels=graph.labels,
        origin=f"{origin}, sorted as {kind}",
        notes=notes,
        sort_key=key,
    )


def require_two_values(key: SortKey, origin: str) -> None:
    if (key.ranks == key.ranks[0]).all():
        raise SeqlocError(
            f"All vertices have one value in {origin}, which gives no order. "
            "Sort by something in which they differ."
        )


def _sorting(values: NDArray[Any], options: ReadOptions) -> Sorting:
    kinds = set(map(type, values)) if values.dtype.kind == "O" else set()
    if kinds == {str}:
        return _of_texts(list(map(str.strip, values.tolist())), options)
    if kinds:
        values = _typed(values, kinds)
    if values.dtype.kind in "mM":
        return _of_times(values, "dates" if values.dtype.kind == "M" else "durations")
    if values.dtype.kind in "biuf" and not options.date_format:
        return Sorting(SortKey(dense_ranks(values), values.astype(float)), "numbers")
    kinds = set(map(type, values))
    if kinds == {Category}:
        return Sorting(SortKey(dense_ranks(values)), "ordered categories")
    if all(issubclass(kind, numbers.Real | Decimal) for kind in kinds) and not options.date_format:
        return Sorting(SortKey(dense_ranks(values), _floats(values)), "numbers")
    if kinds == {tuple}:  # as Python sorts them: by the first part, then by the second
        try:
            return Sorting(SortKey(dense_ranks(values)), "tuples")
        except TypeError:
            raise SeqlocError("Its tuples cannot be compared. Give each the same parts.") from None
    if all(issubclass(kind, date) for kind in kinds):
        options = replace(options, date_format=None)
    if not options.date_format and any(issubclass(kind, float) for kind in kinds):
        found = read_numbers(values, options.decimal)  # a float's point is beyond doubt
        if not np.isnan(found.values).any():
            return _of_numbers(found, list(map(_text, values.tolist())))
    return _of_texts(list(map(_text, values.tolist())), options)


def _typed(values: NDArray[Any], kinds: set[type]) -> NDArray[Any]:
    """Objects of one kind as an array of that kind, where NumPy has one."""
    if {kind.__name__ for kind in kinds} == {"Period"}:
        return np.array([period.start_time.to_datetime64() for period in values])
    if {kind.__name__ for kind in kinds} <= {"Timestamp", "Timedelta"} and len(kinds) == 1:
        return np.array([value.to_numpy() for value in values])
    if {kind.__name__ for kind in kinds} == {"DateOffset"}:  # as Arrow gives SQL's intervals
        if any(span.kwds.keys() != {"months", "days", "nanoseconds"} for span in values):
            raise SeqlocError("It holds DateOffsets. Convert them to Timedeltas.")
        parts = ((x.n * x.months, x.n * x.days, x.n * x.nanoseconds // 1000) for x in values)
        return np.array([microseconds(*part) for part in parts], dtype="m8[us]")
    if all(issubclass(kind, timedelta) for kind in kinds):
        return values.astype("timedelta64[us]")
    if len(kinds) > 1:  # a Decimal cannot be compared with NumPy's numbers
        return value_array(v.item() if isinstance(v, np.number) else v for v in values)
    is_native = isinstance(values[0], float | np.number | np.bool_ | np.datetime64)
    return np.array(values.tolist()) if is_native else values


def _floats(values: NDArray[Any]) -> NDArray[np.float64] | None:
    try:
        return values.astype(float)
    except OverflowError:
        return None


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return value.isoformat() if isinstance(value, date) else str(value)


def _of_times(times: NDArray[Any], kind: str, unit: str = "days") -> Sorting:
    if np.datetime_data(times.dtype)[0] in ("Y", "M"):
        times = times.astype(f"{times.dtype.kind}8[D]")
    spans = times.view(times.dtype.str.replace("M8", "m8"))
    is_fine = spans.dtype in ("m8[us]", "m8[ns]") and (spans != spans.astype("m8[ms]")).any()
    if is_fine and spans.max() < spans.min() + np.timedelta64(1, "D"):
        spans = spans - spans.min()  # counted from 1970, a float would round them
    values = spans / np.timedelta64(1, "h" if unit == "hours" else "D")
    return Sorting(SortKey(dense_ranks(times.view(np.int64)), values, unit), kind)


def _of_texts(texts: list[str], options: ReadOptions) -> Sorting:
    """`date_format` may be meant for the ids, so numbers that do not fit it stay numbers."""
    plain, date_format = list(map(in_ascii, texts)), options.date_format
    if date_format and (dates := _of_dates(plain, date_format)):
        return dates
    if is_number(plain[0]):
        found = read_numbers(plain, options.decimal)
        if found.units == ("",) and not np.isnan(found.values).any():
            return _of_numbers(found, plain)
    if not date_format and (times := _of_any_times(plain)):  # before units: '5 pm' has none
        return times
    if not np.isnan((found := read_numbers(plain, options.decimal)).values).any():
        return _of_numbers(found, plain)
    # Sorted as text, these would come out wrong: '-1' before '-2', and April before March.
    if date_format or any(re.match(r"\W*\d", t) or _DATE_IN_WORDS.search(t) for t in plain):
        odd = [texts[k] for k in np.flatnonzero(np.isnan(found.values))]
        examples = dict.fromkeys([t for t in odd if not _looks_like_date(t, date_format)] or odd)
        raise SeqlocError(
            "The values are not all numbers, all times or all dates in one spelling "
            f"({a_few(examples, 3)}). Fix them, or set the option 'date_format' or 'decimal'."
        )
    return _of_words(texts)


def of_ids(texts: list[str], options: ReadOptions) -> Sorting | None:
    """Ids sort only as bare numbers or as dates. '1a' and '3:16' are names."""
    if not options.date_format and all(re.fullmatch(r"[\d.,eE+-]+", text) for text in texts):
        found = read_numbers(texts, options.decimal)
        if np.isfinite(found.values).all() and found.units == ("",):
            if found.doubtful_point:  # ids are whole numbers more often than not
                found = found._replace(other=read_numbers(texts, ",").values)
            fix = f"{CHOOSE_A_MARK} Or remove any thousands separators, or set 'ids_as_text'."
            return _of_numbers(found, texts, fix)
    return _of_dates(texts, options.date_format)


def _of_any_times(texts: list[str]) -> Sorting | None:
    if (times := clock_times(texts)) is not None:
        if any("day" in text for text in texts):
            return _of_times(times, "durations")
        return _of_times(times, "hours and minutes", "hours")
    if (values := years(texts)) is not None:
        return Sorting(SortKey(dense_ranks(values), values, "years"), "years")
    return _of_dates(texts, None)


def _of_dates(texts: list[str], date_format: str | None) -> Sorting | None:
    readings = [_of_times(dates, "dates") for dates in date_readings(texts, date_format)]
    return _agreed(readings, texts[0], CHOOSE_A_FORMAT) if readings else None


def _of_numbers(found: Numbers, texts: list[str], fix: str = CHOOSE_A_MARK) -> Sorting:
    found.require_one_unit()
    keys: NDArray[Any] = found.values
    is_long = max(map(len, texts)) > _EXACT_DIGITS and found.other is None
    if is_long and len(np.unique(keys)) < len(set(texts)) and all(map(NUMBER.fullmatch, texts)):
        keys = np.array(list(map(Decimal, texts)))  # floats may have rounded some to one
    readings = [Sorting(SortKey(dense_ranks(keys), found.values, found.unit), "numbers")]
    if found.other is not None:
        readings.append(Sorting(SortKey(dense_ranks(found.other), found.other), "numbers"))
    if not all(map(_PACKED_DATE.fullmatch, texts)):
        return _agreed(readings, found.example, fix)._replace(doubtful_point=found.doubtful_point)
    note = (
        f"Values such as {texts[0]!r} were read as numbers. For distances in days, set the "
        "option 'date_format' to '%Y%m%d'."
    )
    return readings[0]._replace(notes=(note,))


def _agreed(readings: list[Sorting], example: str, fix: str) -> Sorting:
    """As much as all readings agree on: the distances, or only the sequence."""
    first, doubt = readings[0], f"Values such as {example!r} can be read in two ways."
    if any((other.key.ranks != first.key.ranks).any() for other in readings[1:]):
        raise SeqlocError(f"{doubt} {fix}")
    if not any(np.any(other.key.values != first.key.values) for other in readings[1:]):
        return first
    note = f"{doubt} Their sequence is the same in both, but they cannot serve as distances. {fix}"
    return Sorting(SortKey(first.key.ranks), first.kind, (note,))


def _of_words(texts: list[str]) -> Sorting:
    for kind, names in _CALENDAR.items():
        place = {name[:cut]: k for k, name in enumerate(names.split()) for cut in (3, 4, None)}
        if all(text.casefold() in place for text in texts):
            places = np.array([place[text.casefold()] for text in texts])
            return Sorting(SortKey(dense_ranks(places)), kind)
    keys = {text: natural_key(text) for text in dict.fromkeys(texts)}
    ranks = dense_ranks(value_array(map(keys.get, texts)))
    sequence = a_few(sorted(keys, key=keys.__getitem__))
    note = f"Text was sorted by the alphabet: {sequence}. For another sequence, give numbers."
    return Sorting(SortKey(ranks), "text", (note,))


def _looks_like_date(text: str, date_format: str | None) -> bool:
    if date_format:
        return bool(date_readings([text], date_format))
    return bool(re.match(r"\d+[-/.]\d+[-/.]\d+", text))
