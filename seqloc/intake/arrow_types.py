"""Arrow's tables and columns as pandas', with the types that would not survive that mended."""

from datetime import date
from typing import Any

import numpy as np

from seqloc.errors import SeqlocError

_DAY = 86_400_000_000  # microseconds


def arrow_to_pandas(data: Any) -> Any:
    import pyarrow as pa

    try:
        if isinstance(data, pa.RecordBatch):
            data = pa.table(data)
        if isinstance(data, pa.Table):
            for k, field in enumerate(data.schema):
                data = data.set_column(k, field.name, _mended(data[k], bool(field.metadata)))
        else:
            data = _mended(pa.chunked_array([data]) if isinstance(data, pa.Array) else data, False)
        return data.to_pandas(integer_object_nulls=True)  # floats would round ids
    except (pa.ArrowException, ValueError, OverflowError) as error:
        if isinstance(error, MemoryError):
            raise
        raise unreadable_column(error) from error


def unreadable_column(error: Exception) -> SeqlocError:
    return SeqlocError(
        f"A column has a type or a value that cannot be read ({error}). Leave it out, or convert "
        "it to numbers or text."
    )


def _mended(column: Any, has_metadata: bool) -> Any:
    import pyarrow as pa

    kind = column.type
    if pa.types.is_interval(kind):
        spans = column.to_pylist()
        return durations([x and (x.months, x.days, x.nanoseconds // 1000) for x in spans])
    if pa.types.is_date(kind) and not _fits_python(column):
        return column.cast(pa.timestamp("s"))
    if pa.types.is_timestamp(kind) and kind.tz and not _fits_python(column):
        return column.cast(pa.timestamp(kind.unit))  # in UTC, since zones need Python's dates
    if pa.types.is_dictionary(kind) and pa.types.is_unsigned_integer(kind.index_type):
        # DuckDB's enums have such codes, and no mark of their order. polars describes its own.
        is_enum = kind.ordered or (kind.index_type.bit_width < 32 and not has_metadata)
        parts = column.chunks or [pa.array([], pa.dictionary(pa.int32(), pa.string()))]
        return pa.chunked_array(_categories(part, is_enum) for part in parts)
    return column


def durations(intervals: list[tuple[int, int, int] | None]) -> Any:
    import pyarrow as pa

    return pa.array([parts and microseconds(*parts) for parts in intervals], pa.duration("us"))


def microseconds(months: int, days: int, rest: int) -> int:
    """The length of an interval. A month has 30 days, as when SQL compares them."""
    return (30 * months + days) * _DAY + rest


def _fits_python(dates: Any) -> bool:
    days = dates.to_numpy().astype("M8[D]")
    return not ((days < np.datetime64(date.min)) | (days > np.datetime64(date.max))).any()


def _categories(part: Any, is_ordered: bool) -> Any:
    """With signed codes and plain text, which older versions of pyarrow need."""
    import pyarrow as pa

    codes, names = part.indices.cast(pa.int32()), pa.array(part.dictionary.to_pylist())
    return pa.DictionaryArray.from_arrays(codes, names, ordered=is_ordered)
