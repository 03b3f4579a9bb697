"""Sort vertices by values that may be numbers or dates written as text."""

import numbers
import re
from collections.abc import Callable, Sequence
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any

import numpy as np

from seqloc.errors import SeqlocError, a_few, counted, nearest
from seqloc.graphs.graph import Graph, SortKey
from seqloc.graphs.order import Order

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,4})?", re.ASCII)
_NUMBER_SPELLINGS: list[tuple[re.Pattern[str], Callable[[str], str]]] = [
    (NUMBER, str),
    (re.compile(r"[+-]?\d+(,\d+)?", re.ASCII), lambda text: text.replace(",", ".")),
    (re.compile(r"[+-]?\d{1,3}(,\d{3})*(\.\d+)?", re.ASCII), lambda text: text.replace(",", "")),
    (
        re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})*(,\d+)?", re.ASCII),
        lambda text: text.replace(".", "").replace(",", "."),
    ),
]
_DAYS = [
    *(f"%Y{s}%m{s}%d" for s in "-/."),
    *(f"%{a}{s}%{b}{s}%{y}" for a, b in ("dm", "md") for s in "-/." for y in "Yy"),
    *(day.replace("%b", month) for month in ("%b", "%B") for day in (
        "%d %b %Y", "%d-%b-%Y", "%d-%b-%y", "%b %d, %Y", "%b %d %Y", "%b %Y",
    )),
    "%Y-%m",
    "%m/%Y",
]  # fmt: skip
_TIMES = "", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p"


def _ranks(keys: Sequence[Any]) -> list[int]:
    rank = {key: k for k, key in enumerate(sorted(set(keys)))}
    return [rank[key] for key in keys]


def _agreed(readings: list[list[Any]], texts: Sequence[str], mend: str) -> list[int] | None:
    """The ranks on which all readings agree."""
    rankings = [_ranks(reading) for reading in readings]
    if any(ranking != rankings[0] for ranking in rankings):
        raise SeqlocError(f"Values such as {a_few(texts[:3])} can be read in two ways. {mend}")
    return rankings[0] if rankings else None


def _number_readings(texts: Sequence[str]) -> list[list[Decimal]]:
    return [
        [Decimal(plain(text)) for text in texts]
        for pattern, plain in _NUMBER_SPELLINGS
        if all(map(pattern.fullmatch, texts))
    ]


def number_ranks(texts: Sequence[str]) -> list[int] | None:
    """For measured values, in which a point is a decimal point if it can be."""
    if all(map(NUMBER.fullmatch, texts)):
        return _ranks([Decimal(text) for text in texts])
    mend = "Write them with a decimal point and no thousands separator."
    return _agreed(_number_readings(texts), texts, mend)


def id_ranks(texts: Sequence[str]) -> list[int] | None:
    """For ids, in which 7.655 beside 120 may well be a whole number."""
    mend = "Remove any thousands separators, or set the option 'ids_as_text' and give an order."
    return _agreed(_number_readings(texts), texts, mend)


def _naive(moment: datetime) -> datetime:
    return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment


def _parse_dates(texts: Sequence[str], day: str | None, times: Sequence[str]) -> list[Any] | None:
    """Read all of `texts` in one format, or as ISO dates if `day` is None."""
    moments = []
    for text in texts:
        for time in times:
            try:
                moment = (
                    datetime.strptime(text, day + time) if day else datetime.fromisoformat(text)
                )
            except (ValueError, re.error):
                continue
            moments.append(_naive(moment))
            break
        else:
            return None
    return moments


def date_ranks(texts: Sequence[str], date_format: str | None = None) -> list[int] | None:
    if date_format:
        if (moments := _parse_dates(texts, date_format, _TIMES)) is None:
            return None
        return _ranks(moments)
    if not texts or not re.search(r"\d.*[-/. ].*\d|[A-Za-z]{3} \d{4}", texts[0]):
        return None
    if moments := _parse_dates(texts, None, [""]):
        return _ranks(moments)
    readings = [moments for day in _DAYS if (moments := _parse_dates(texts, day, _TIMES))]
    return _agreed(readings, texts, "Set the option 'date_format', such as '%d/%m/%Y'.")


def is_missing(value: Any) -> bool:
    if isinstance(value, str):
        return not value.strip()
    try:
        return value is None or bool(value != value)
    except TypeError:  # pandas.NA is neither equal nor unequal
        return True


def order_by_values(
    graph: Graph, values: Sequence[Any], origin: str, date_format: str | None = None
) -> Order:
    """Sort the vertices by one value each. Ties keep the graph's own order."""
    if missing := [label for label, v in zip(graph.labels, values, strict=True) if is_missing(v)]:
        raise SeqlocError(f"Cannot sort by {origin}: no value for {a_few(missing)}. Fill them in.")
    ranks, kind = _value_ranks(values, origin, date_format)
    notes = []
    if ties := len(ranks) - len(set(ranks)):
        notes.append(
            f"{counted(ties, 'vertex ties', 'vertices tie')} with an earlier one in {origin}; "
            f"ties follow {graph.order_origin}."
        )
    return Order(
        vertex_at=np.argsort(ranks, kind="stable"),
        vertex_labels=graph.labels,
        origin=f"{origin}, sorted as {kind}",
        notes=tuple(notes),
        sort_key=SortKey(np.array(ranks)),
    )


def _value_ranks(
    values: Sequence[Any], origin: str, date_format: str | None
) -> tuple[list[int], str]:
    if all(isinstance(value, numbers.Real) for value in values):
        return _ranks(values), "numbers"
    texts = [v.isoformat() if isinstance(v, date) else str(v).strip() for v in values]
    if not date_format and (ranks := number_ranks(texts)):
        return ranks, "numbers"
    if ranks := date_ranks(texts, date_format):
        return ranks, "dates"
    # Sorted as text, anything with digits would come out wrong: 'week 10' before 'week 2'.
    if date_format or any(re.match(r"\W*\d", text) for text in texts):
        odd = [t for t in texts if not NUMBER.fullmatch(t) and not _looks_like_date(t, date_format)]
        raise SeqlocError(
            f"Cannot sort by {origin}: the values are not all numbers or all dates "
            f"({a_few(odd or texts, 3)}). Mend them, or set the option 'date_format'."
        )
    natural = [
        tuple(int(part) if k % 2 else part for k, part in enumerate(re.split(r"(\d{1,99})", text)))
        for text in map(str.casefold, texts)
    ]
    return _ranks(natural), "text"


def _looks_like_date(text: str, date_format: str | None) -> bool:
    if date_format:
        return bool(date_ranks([text], date_format))
    return bool(re.match(r"\d+[-/.]\d+[-/.]\d+", text))


def order_by_attribute(graph: Graph, name: str, date_format: str | None = None) -> Order:
    matches = [key for key in graph.attributes if str(key).casefold() == name.casefold()]
    if not matches:
        names = list(map(str, graph.attributes))
        found = f"The nearest is {nearest(name, names)!r}." if names else "It has no attributes."
        raise SeqlocError(f"The graph has no vertex attribute {name!r}. {found}")
    key = name if name in matches else matches[0]
    values = list(graph.attributes[key])
    return order_by_values(graph, values, f"the attribute {key!r}", date_format)
