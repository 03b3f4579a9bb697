"""Numbers and missing values, as people spell them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import count
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import FloatArray, IntArray, value_array
from seqloc.errors import SeqlocError, a_few

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,4})?")
# As in #DIV/0! and #NAME?, in any language; then #N/A in several, and LibreOffice's own.
SPREADSHEET_ERROR = re.compile(
    r"#[¡¿]?[^\W\da-z][^\sa-z!?]+[!?]|#(N/[ABD]|NV|\u041d/\u0414|GETTING_DATA)|Err:\d{3}"
)
CHOOSE_A_MARK = "Set the option 'decimal' (--decimal) to the decimal mark, '.' or ','."

_SAMPLE = 1000
_NULL = r"\N"  # as databases write it
_GAPS = {"", "NA", "N/A", "n/a", "NaN", "nan", "NaT", "<NA>", "NULL", "null", _NULL}
# Among names these may be meant, as a strand's "-" is.
_GAP_AMONG_NUMBERS = re.compile(
    r"(?i)[-\u2013\u2014.?]+|n[./]?[ad]\.?|nan|none|null|missing|unknown|#[a-z/0]+[!?]?"
)
_WORDS = {"true": 1.0, "false": 0.0}

# Full-width forms, the minus sign, and the separators of Arabic and Swiss numbers.
_ASCII = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_ASCII |= str.maketrans("\u2212\u066b\u066c\u2019", "-.''")
_CURRENCY = r"[A-Z]{0,2}[$£¥€₹₩₽₺₪]|USD|EUR|GBP|CHF|JPY|CNY|INR"
_QUANTITY = re.compile(
    rf"(?P<sign>[+-]?)(?:(?P<before>{_CURRENCY})\s?)?"
    r"(?P<digits>[+-]?(?:[\d.,][\d.,\s'_]{0,99}?(?:[eE][+-]?\d{1,4})?|(?i:inf|infinity)$))"
    r"(?:st|nd|rd|th|\s?(?P<after>(?:[^\W\d_]|[%‰°$£¥€₹₩₽₺₪])\D{0,20}[123]?))?"
)


def _spelling(point: str, group: str) -> re.Pattern[str]:
    """Digits are grouped in threes, or as in India."""
    in_threes = rf"(?!0)\d{{1,3}}([{group}\s'_])(?:\d{{3}}\1)*\d{{3}}"
    indian = rf"(?!0)\d\d?(?:{group}\d\d)+{group}\d{{3}}"
    number = rf"(?:\d+|{in_threes}|{indian})(?:{point}\d*)?|{point}\d+"
    return re.compile(rf"(?i)[+-]?(?:(?:{number})(?:e[+-]?\d+)?|inf|infinity)")


_SPELLINGS = {".": _spelling(r"\.", ","), ",": _spelling(",", r"\.")}  # by the decimal mark


class Numbers(NamedTuple):
    """A column's cells, or a matrix's, read as numbers."""

    values: FloatArray  # NaN for a gap, and for whatever is no number
    is_gap: NDArray[np.bool_]
    units: tuple[str, ...] = ("",)  # "" for a bare number
    other: FloatArray | None = None  # the values if the decimal mark is a comma, where it may be
    example: str = ""  # a cell whose mark could group digits; a point is taken not to

    @property
    def is_odd(self) -> NDArray[np.bool_]:
        return np.isnan(self.values) & ~self.is_gap

    @property
    def doubtful_point(self) -> str:
        return self.example if self.other is None else ""

    @property
    def unit(self) -> str:
        return self.units[0] if len(self.units) == 1 else ""

    def require_one_unit(self) -> None:
        if len(self.units) > 1:
            units = a_few(unit or "no unit" for unit in self.units)
            raise SeqlocError(f"The numbers have different units: {units}. Convert them to one.")

    def sure(self) -> FloatArray:
        """The values as weights, to which a common factor makes no difference."""
        self.require_one_unit()
        if self.other is not None and not _are_proportional(self.values, self.other):
            raise SeqlocError(
                f"Numbers such as {self.example!r} can be read in two ways. {CHOOSE_A_MARK}"
            )
        return self.values


def read_numbers(cells: Any, decimal: str | None = None) -> Numbers:
    """One decimal mark holds for all cells: `decimal`, or else the one that most of them fit.

    >>> numbers = read_numbers(["1.500,5 km", "NA", "20 km"])
    >>> numbers.values.tolist(), numbers.unit
    ([1500.5, nan, 20.0], 'km')
    """
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "m":
        cells = cells / np.timedelta64(1, "s")
    if (values := _plain_numbers(cells, decimal)) is not None:
        return Numbers(values, np.isnan(values))
    try:
        distinct, codes = distinct_values(cells)
    except TypeError:  # lists
        distinct, codes = distinct_values(map(str, cells))
    found = _distinct_numbers(distinct, decimal)
    other = None if found.other is None else found.other[codes]
    return found._replace(values=found.values[codes], is_gap=found.is_gap[codes], other=other)


def _plain_numbers(cells: Any, decimal: str | None) -> FloatArray | None:
    """The usual case, quickly: bare numbers with at most one mark, which cannot group digits."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "biufMc":
        return cells.astype(float, copy=False) if cells.dtype.kind in "biuf" else None
    texts = [cell for cell in cells if isinstance(cell, str)]
    joined = "".join(texts)
    mark = "".join(mark for mark in ".,_" if mark in joined)  # Python would take 1_2 for 12
    if mark not in ("", decimal):
        if decimal or mark not in _SPELLINGS:
            return None
        as_grouped = _SPELLINGS["," if mark == "." else "."]
        if all(as_grouped.fullmatch(text.strip()) for text in texts if mark in text):
            return None
    if mark == ",":
        cells = [cell.replace(",", ".") if isinstance(cell, str) else cell for cell in cells]
    try:
        return np.fromiter(map(float, cells), float, len(cells))
    except (TypeError, ValueError, OverflowError):
        return None


def _distinct_numbers(cells: list[Any], decimal: str | None) -> Numbers:
    known, is_gap = np.full(len(cells), np.nan), np.zeros(len(cells), dtype=bool)
    digits, units = {}, {}
    for k, cell in enumerate(cells):
        text = in_ascii(str(cell)).strip()
        if is_missing(cell) or _is_gap_word(text) or _GAP_AMONG_NUMBERS.fullmatch(text):
            is_gap[k] = True
        elif text.lower() in _WORDS:
            known[k] = _WORDS[text.lower()]
        elif isinstance(cell, Real | Decimal) and NUMBER.fullmatch(text):
            known[k], units[k] = float(text), ""
        elif match := _QUANTITY.fullmatch(text):
            digits[k] = match["sign"] + match["digits"]
            units[k] = " ".join(filter(None, match.group("before", "after")))

    readings = []
    for mark in decimal or ".,":
        readings.append(reading := known.copy())
        reading[list(digits)] = [_number(text, mark) for text in digits.values()]
    fewest = min(np.isnan(reading).sum() for reading in readings)
    values, *others = (reading for reading in readings if np.isnan(reading).sum() == fewest)
    used = (unit for k, unit in units.items() if not np.isnan(values[k]) and (unit or values[k]))
    found = Numbers(values, is_gap, _different_units(used))
    if not others or not (differ := (values < others[0]) | (values > others[0])).any():
        return found
    example = str(cells[differ.argmax()])
    if "," in "".join(digits.values()):
        return found._replace(other=others[0], example=example)
    # Three decimals throughout are a common factor at worst.
    return found if _are_proportional(values, others[0]) else found._replace(example=example)


def point_notes(example: str, columns: Iterable[Any]) -> list[str]:
    """A point that could group digits is a decimal mark, unless the file's `columns` say not."""
    if not example:
        return []
    if (rival := decimal_comma(columns)) is not None:
        raise SeqlocError(
            f"Numbers such as {example!r} can be read in two ways, beside {rival!r}. "
            + CHOOSE_A_MARK
        )
    return [
        f"Read the point in {example!r} as a decimal mark. If it groups digits, set the option "
        "'decimal' (--decimal) to ','."
    ]


def decimal_comma(columns: Iterable[Any]) -> str | None:
    """A cell such as 2,5 or 1.234.567, from a column that makes sense only with a decimal comma."""
    for cells in columns:
        sample = value_array(cells[:_SAMPLE])
        if sample.dtype.kind not in "OU" or read_numbers(sample, ",").is_odd.any():
            continue
        if len(odd := sample[read_numbers(sample, ".").is_odd]):
            return str(odd[0])
    return None


def _number(text: str, mark: str) -> float:
    if not _SPELLINGS[mark].fullmatch(text):
        return np.nan
    return float(re.sub(rf"[^\w{mark}+-]|_", "", text).replace(",", "."))


def _different_units(units: Iterable[str]) -> tuple[str, ...]:
    """'day' beside 'days' is one unit, but 'm' beside 'ms' is not."""
    found = dict.fromkeys(units)
    return tuple(unit for unit in found if len(unit) < 2 or f"{unit}s" not in found) or ("",)


def _are_proportional(values: FloatArray, others: FloatArray) -> bool:
    return any(np.allclose(values, k * others, 1e-9, 0, equal_nan=True) for k in (1e3, 1e-3))


def with_decimal_points(cells: Sequence[Any]) -> Sequence[Any]:
    """For a format in which no point groups digits: floats, where '1.500' would be in doubt."""
    are_plain = all(is_missing(cell) or NUMBER.fullmatch(str(cell)) for cell in cells)
    if not are_plain or not (found := read_numbers(cells)).example:
        return cells
    return found.values.tolist()


def is_number(text: str) -> bool:
    """Whether it is a finite number, in any spelling but without a unit."""
    if NUMBER.fullmatch(text):
        return True
    text = in_ascii(text).strip()
    return text[-1:].isdigit() and any(some.fullmatch(text) for some in _SPELLINGS.values())


def is_missing(value: Any) -> bool:
    if isinstance(value, str):
        return value.strip() in ("", _NULL)
    try:
        return value is None or bool(value != value)
    except TypeError:  # pandas.NA is neither equal nor unequal
        return True
    except ValueError:  # an array
        return False


def are_missing(values: NDArray[Any]) -> NDArray[np.bool_]:
    if values.dtype.kind in "biufmM":
        return values != values
    return np.fromiter(map(is_missing, values), bool, len(values))


def _is_gap_word(text: str) -> bool:
    return text in _GAPS or bool(SPREADSHEET_ERROR.fullmatch(text))


def spreadsheet_errors(cells: Iterable[Any]) -> list[str]:
    """Each one once. Beside other hashtags, #NV is a hashtag too."""
    marked = dict.fromkeys(c for c in cells if isinstance(c, str) and c.startswith(("#", "Err:")))
    errors = [cell for cell in marked if SPREADSHEET_ERROR.fullmatch(cell.strip())]
    return [] if errors == ["#NV"] and len(marked) > 1 else errors


def are_gaps(values: NDArray[Any]) -> NDArray[np.bool_]:
    """Missing values, and the words that stand for them in a table."""
    if values.dtype.kind in "biufmM":
        return are_missing(values)
    cells = values.tolist()
    if all(type(cell) is str and cell[:1].isdigit() for cell in cells):  # the usual case, quickly
        return np.zeros(len(cells), dtype=bool)
    texts = {cell for cell in cells if isinstance(cell, str)}
    words = {text for text in texts if not text[:1].isdigit()}
    gaps = {word for word in words if _is_gap_word(word.strip())}
    marks = {word for word in words if _GAP_AMONG_NUMBERS.fullmatch(word.strip())}
    if marks and all(re.search(r"\d", word) for word in words - gaps - marks):
        has_numbers = any(isinstance(cell, int | float) for cell in cells)
        gaps |= marks if has_numbers or texts - gaps - marks else set()
    found = (cell in gaps if isinstance(cell, str) else is_missing(cell) for cell in cells)
    return np.fromiter(found, bool, len(cells))


def in_ascii(text: str) -> str:
    return text if text.isascii() else text.translate(_ASCII)


def natural_key(text: str) -> tuple[int | str, ...]:
    """A key by which 'week 2' comes before 'Week 10'."""
    parts = re.split(r"(\d{1,99})", text.casefold())
    return tuple(int(part) if k % 2 else part for k, part in enumerate(parts))


def distinct_values(values: Iterable[Any]) -> tuple[list[Any], IntArray]:
    """Each value once, and for each entry its index among them."""
    index: dict[Any, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(index.__getitem__, values), np.int64)
    return list(index), codes


def dense_ranks(keys: NDArray[Any]) -> IntArray:
    """0 for the least key, 1 for the next, and so on."""
    if keys.dtype.kind != "O":
        return np.unique(keys, return_inverse=True)[1]
    rank = {key: k for k, key in enumerate(sorted(set(keys)))}
    return np.fromiter(map(rank.__getitem__, keys), np.int64, len(keys))
