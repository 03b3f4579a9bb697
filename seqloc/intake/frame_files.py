"""Parquet and Feather files, through pyarrow or else polars."""

import io
import struct
from importlib.util import find_spec
from typing import Any

from seqloc.errors import SeqlocError
from seqloc.intake.arrow_types import durations
from seqloc.intake.frames import NEEDS_PYARROW, as_pandas
from seqloc.intake.unpacking import MAX_IMPLIED_CELLS

_PARQUET, _FEATHER = b"PAR1\x15", b"ARROW1\0"


def stored_frame(data: bytes) -> Any:
    """The frame in a Parquet or Feather file, or None if the data are neither."""
    if not data.startswith((_PARQUET, _FEATHER)):
        return None
    if not (find_spec("pyarrow") or find_spec("polars")):
        raise SeqlocError(f"It is a Parquet or Feather file, which {NEEDS_PYARROW}")
    try:
        return as_pandas(_with_either(data))
    except (SeqlocError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:  # polars' panics are no Exception
        raise SeqlocError(f"Its table cannot be read ({error}). Export it again.") from error


def _with_either(data: bytes) -> Any:
    if not find_spec("pyarrow"):
        return _with_polars(data)
    try:
        return _with_pyarrow(data)
    except NotImplementedError:  # polars' own types, such as Int128
        if not find_spec("polars"):
            raise
        return _with_polars(data)


def _require_compact(rows: int, columns: int, data: bytes) -> None:
    """A file with less than a bit for each cell consists of repeats."""
    if rows * columns > max(MAX_IMPLIED_CELLS, 8 * len(data)):
        raise SeqlocError(
            f"Its {len(data):,} bytes unpack to {rows:,} rows of {columns:,} columns, which is "
            "beyond the limit. Save each repeated row once, with its count, and only the columns "
            "that you need. Or load it yourself and pass the frame."
        )


def _with_pyarrow(data: bytes) -> Any:
    import pyarrow as pa
    from pyarrow import dataset

    is_parquet = data.startswith(_PARQUET)
    kind = dataset.ParquetFileFormat() if is_parquet else dataset.IpcFileFormat()
    file = kind.make_fragment(pa.py_buffer(data))
    _require_compact(file.count_rows(), len(file.physical_schema), data)
    return _parquet_table(data) if is_parquet else pa.ipc.open_file(data).read_all()


def _parquet_table(data: bytes) -> Any:
    """With Spark's timestamps and SQL's intervals, which pyarrow would wrap or leave as bytes."""
    import pyarrow as pa
    from pyarrow.parquet import ParquetFile

    fine = ParquetFile(pa.BufferReader(data))
    table = ParquetFile(pa.BufferReader(data), coerce_int96_timestamp_unit="us").read()
    stored = {column.path: column for column in fine.schema}
    for k, name in enumerate(table.column_names):
        if name in stored and stored[name].converted_type == "INTERVAL":
            parts = (x and struct.unpack("<3i", x) for x in table[k].to_pylist())
            spans = durations([x and (x[0], x[1], 1000 * x[2]) for x in parts])
            table = table.set_column(k, name, spans)
        elif name in stored and stored[name].physical_type == "INT96":
            exact = fine.read([name])[0]
            if _agree(exact.to_numpy(), table[k].to_numpy()):
                table = table.set_column(k, name, exact)
    return table


def _with_polars(data: bytes) -> Any:
    import polars as pl

    scan = pl.scan_parquet if data.startswith(_PARQUET) else pl.scan_ipc
    file = scan(io.BytesIO(data))
    types = file.collect_schema()
    _require_compact(file.select(pl.len()).collect().item(), len(types), data)
    frame = file.collect()
    fine = [name for name, kind in types.items() if kind == pl.Datetime("ns")]
    if not (fine and data.startswith(_PARQUET)):
        return frame
    for name in fine:  # it stops Spark's timestamps at the limit of nanoseconds
        if frame[name].cast(pl.Int64).is_in([-(2**63), 2**63 - 1]).any():
            types[name] = pl.Datetime("us")
    return pl.read_parquet(io.BytesIO(data), schema=types)


def _agree(nanoseconds: Any, microseconds: Any) -> bool:
    """Whether the times lie within the years 1677 to 2262, which nanoseconds can count."""
    return bool((nanoseconds.astype("M8[us]").view("i8") == microseconds.view("i8")).all())
