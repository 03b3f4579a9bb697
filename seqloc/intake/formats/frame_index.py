"""The index of a DataFrame of edges, which after a `groupby` holds their ends."""

import itertools
from collections.abc import Sequence
from typing import Any

from seqloc.errors import SeqlocError, a_few
from seqloc.intake.attributes import find_name
from seqloc.intake.column_names import (
    chosen_columns,
    endpoint_columns,
    is_about_edges,
    named_endpoints,
    simplified,
)
from seqloc.intake.formats.likeness import Likeness, Pair, outdoes
from seqloc.intake.formats.table import cell_text
from seqloc.intake.frames import as_pandas, frame_sample, has_own_index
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
    if options.columns:
        return _is_asked_for(frame, options.columns)
    if levels == [""]:
        return 0 in (endpoint_columns([*levels, *header]) or ())
    places = _possible_ends(frame)
    if named := named_endpoints([*levels, *header], short=True):
        if min(named) >= len(levels):
            _refuse_span_beside_pair(frame, places, header[named[0] - len(levels)])
        return min(named) < len(levels)
    if not (own := endpoint_columns(header)):
        return True
    if not places:
        return False
    indexed, beside = _likenesses(frame, places, own)
    are_numbers = _are_numbers(frame, own)
    return _may_be_pair(places, indexed, are_numbers) or not outdoes(beside, indexed, are_numbers)


def require_whole_pair(frame: Any, ends: Pair) -> None:
    """Refuse the guess that one of two levels only numbers the rows, beside a column of values."""
    levels = level_names(frame)
    if min(ends) < len(levels) <= max(ends) and len(_possible_ends(frame)) > 1:
        raise _in_doubt(levels)


def index_notes(frame: Any) -> list[str]:
    """For an index that was set aside on the evidence of its values alone."""
    names = level_names(frame)
    if not (any(names) and _possible_ends(frame)):
        return []
    return [f"Left out the index {a_few(names)}. If it holds an end, set the option 'columns'."]


def _is_asked_for(frame: Any, columns: Sequence[str | int]) -> bool:
    """Numbers do not count the index, so they are refused if it looks like the ends."""
    header, levels = list(map(str, frame.columns)), level_names(frame)
    unknown = [word for word in columns if not find_name(word, header)]
    if any(find_name(word, levels) for word in unknown):
        return True
    is_key = len(levels) == 1 and (frame.index.is_unique or levels == [""])
    if is_key or named_endpoints(header) or not any(str(word).isdecimal() for word in unknown):
        return False
    if not (places := _possible_ends(frame)):
        return False
    if len(header) > 1:
        own = chosen_columns(columns, header, len(header))
        indexed, beside = _likenesses(frame, places, own)
        are_numbers = _are_numbers(frame, own)
        is_outdone = not indexed.shared or outdoes(beside, indexed, are_numbers)
        if is_outdone and not _may_be_pair(places, indexed, are_numbers):
            return False
    raise SeqlocError(
        f"The numbers in the option 'columns' may or may not count the index {a_few(levels)}. "
        "Give the two headings, or turn the index into columns with reset_index()."
    )


def _possible_ends(frame: Any) -> list[int]:
    """The levels that are no times, kinds, copies of a column, or row numbers left by `concat`."""
    header, names = list(map(str, frame.columns)), level_names(frame)
    kinds = [frame.index[:1].get_level_values(k).dtype.kind for k in range(len(names))]
    dates = sum(kind == "M" for kind in [*kinds, *(own.kind for own in frame.dtypes[:1])])
    unnamed = [k for k, name in enumerate(names) if not name and kinds[k] in "iu"]
    return [
        k
        for k, name in enumerate(names)
        if not (name in header or is_about_edges(name) or unnamed == [k])
        and (kinds[k] != "M" or dates > 1)
    ]


def _likenesses(frame: Any, places: list[int], own: Pair) -> tuple[Likeness, Likeness]:
    """Of the likeliest ends with one in the index, and of the two columns `own`."""
    sample = frame_sample(frame)
    levels = [_texts(sample.index.get_level_values(k)) for k in places]
    columns = [_texts(sample.iloc[:, k]) for k in sorted(own)]
    pairs = itertools.combinations(levels if len(levels) > 1 else [*levels, columns[0]], 2)
    return max(itertools.starmap(Likeness.of, pairs)), Likeness.of(*columns)


def _texts(values: Any) -> list[str]:
    return list(map(cell_text, values.tolist())) or [""]


def _are_numbers(frame: Any, own: Pair) -> bool:
    return all(frame.dtypes.iloc[k].kind in "biufmM" for k in own)


def _may_be_pair(places: list[int], indexed: Likeness, are_numbers: bool) -> bool:
    """Two levels that share values, or that stand beside numbers, as the ends of two modes may."""
    return len(places) > 1 and (indexed.shared > 0 or are_numbers)


def _refuse_span_beside_pair(frame: Any, places: list[int], heading: str) -> None:
    """'start' and 'end' head the times of a pair as often as they head its ends."""
    if len(places) > 1 and simplified(heading) == "start":
        indexed, _ = _likenesses(frame, places, (0, 1))
        if indexed.shared and indexed.avoids_loops:
            raise _in_doubt(level_names(frame))


def _in_doubt(levels: list[str]) -> SeqlocError:
    return SeqlocError(
        f"The ends could be in the index {a_few(levels)} or in the columns. Name the two ends by "
        "their headings with the option 'columns' (--columns)."
    )
