"""The index of a DataFrame of edges, which after a `groupby` holds their ends."""

from typing import Any

from seqloc.errors import SeqlocError, a_few
from seqloc.intake.attributes import find_name
from seqloc.intake.column_names import endpoint_columns, named_endpoints
from seqloc.intake.frames import as_pandas, has_own_index
from seqloc.intake.options import ReadOptions


def level_names(frame: Any) -> list[str]:
    """The headings that a CSV file would give the index, if that is more than row numbers."""
    names = frame.index.names if has_own_index(frame) else []
    return ["" if name is None else str(name) for name in names]


def with_index_first(frame: Any) -> Any:
    header = [*level_names(frame), *map(str, frame.columns)]
    numbered = frame.set_axis(range(frame.shape[1]), axis=1).reset_index(allow_duplicates=True)
    return as_pandas(numbered).set_axis(header, axis=1)


def with_levels_last(frame: Any, asked: list[object]) -> Any:
    """Those levels that are asked for by name, as further columns."""
    header, levels = list(map(str, frame.columns)), level_names(frame)
    for word in asked:
        name = isinstance(word, str) and not find_name(word, header) and find_name(word, levels)
        if name:
            values = frame.index.get_level_values(levels.index(name))
            frame = as_pandas(frame.assign(**{name: values}))
    return frame


def may_hold_ends(frame: Any, options: ReadOptions) -> bool:
    header, levels = list(map(str, frame.columns)), level_names(frame)
    if not levels:
        return False
    if not options.columns:
        if levels == [""]:
            return 0 in (endpoint_columns([*levels, *header]) or ())
        named = named_endpoints([*levels, *header], short=True)
        return not named or min(named) < len(levels)
    unknown = [word for word in options.columns if not find_name(word, header)]
    if any(find_name(word, levels) for word in unknown):
        return True
    is_key = len(levels) == 1 and (frame.index.is_unique or levels == [""])
    if any(str(word).isdecimal() for word in unknown) and not (is_key or named_endpoints(header)):
        raise SeqlocError(
            f"The numbers in the option 'columns' may or may not count the index {a_few(levels)}. "
            "Give the two headings, or turn the index into columns with reset_index()."
        )
    return False
