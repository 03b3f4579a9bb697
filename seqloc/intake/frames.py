"""Data frames of any library as pandas' own."""

from importlib.util import find_spec
from typing import Any

import numpy as np

from seqloc.errors import SeqlocError
from seqloc.intake.arrow_types import arrow_to_pandas, unreadable_column

NEEDS_PYARROW = "needs the package pyarrow. Install it: pip install pyarrow"
_SAMPLE = 1000


def homes(data: object) -> set[str]:
    """The packages that define its type, which tell it without importing any of them."""
    return {kind.__module__.partition(".")[0] for kind in type(data).__mro__}


def as_pandas(data: Any) -> Any:
    """A frame or a series as pandas', with no Arrow types in it. Anything else is left alone."""
    packages = homes(data)
    if "pandas" in packages:
        return _without_arrow(data)
    if "polars" in packages and (hasattr(data, "collect") or hasattr(data, "to_numpy")):
        return _from_polars(data.collect() if hasattr(data, "collect") else data)
    if "pyarrow" in packages and hasattr(data, "to_pandas"):
        return _without_arrow(arrow_to_pandas(data))
    if hasattr(data, "__arrow_c_stream__"):
        if not find_spec("pyarrow"):
            raise SeqlocError(f"Reading a {type(data).__name__} {NEEDS_PYARROW}")
        import pyarrow

        return as_pandas(pyarrow.table(data))
    return data


def _without_arrow(data: Any) -> Any:
    import pandas as pd

    def plain(values: Any) -> Any:
        is_arrow = isinstance(values.dtype, pd.ArrowDtype)
        return as_pandas(values.array.__arrow_array__()).array if is_arrow else values.array

    if not isinstance(data, pd.DataFrame | pd.Series):
        return data
    if isinstance(data.index.dtype, pd.ArrowDtype):
        data = data.set_axis(pd.Index(plain(data.index), name=data.index.name))
    if isinstance(data, pd.Series):
        return pd.Series(plain(data), data.index, name=data.name)
    if not any(isinstance(kind, pd.ArrowDtype) for kind in data.dtypes):
        return data
    columns = {k: plain(column) for k, (_, column) in enumerate(data.items())}
    return pd.DataFrame(columns, data.index).set_axis(data.columns, axis=1)


def _from_polars(data: Any) -> Any:
    """Column by column, because polars' own conversion needs pyarrow."""
    import pandas as pd

    if hasattr(data, "columns"):
        return pd.DataFrame({column.name: _from_polars(column) for column in data}, copy=False)
    kind = type(data.dtype).__name__
    if kind == "Enum":
        values = pd.Categorical(data.to_list(), data.dtype.categories.to_list(), ordered=True)
    elif data.dtype.is_nested() or (data.dtype.is_integer() and data.null_count()) or "128" in kind:
        try:
            return pd.Series(data.to_list(), name=data.name or None, dtype=object)
        except (ValueError, OverflowError) as error:
            raise unreadable_column(error) from error
    else:
        values = data.to_numpy()
    return pd.Series(values, name=data.name or None)


def frame_sample(frame: Any) -> Any:
    """The head, and rows from all over, because the head of a sorted list is lopsided."""
    rows = np.arange(len(frame))
    return frame.iloc[np.append(rows[:_SAMPLE], rows[_SAMPLE :: 1 + len(rows) // _SAMPLE])]


def has_own_index(frame: Any) -> bool:
    """Whether the index holds labels, rather than the row numbers that pandas gives."""
    return frame.index.name is not None or frame.index.dtype.kind not in "iu"
