"""The column by which the edges are to be split: readers set it aside, and `parts` uses it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from seqloc.errors import SeqlocError
from seqloc.intake.attributes import find_name
from seqloc.intake.options import ReadOptions


@dataclass(frozen=True, kw_only=True)
class GroupedOptions(ReadOptions):
    by: str | int
    is_attribute: bool = False  # known once the edges have no such column

    @property
    def attributes(self) -> list[str]:
        return super().attributes + [str(self.by)] * self.is_attribute


def grouped(options: ReadOptions, by: str | int) -> GroupedOptions:
    """The options with which a reader keeps each edge's value of `by`."""
    if not isinstance(by, str | int) or isinstance(by, bool) or not str(by).strip():
        raise SeqlocError(f"The option 'by' takes a name, or a column's number, not {by!r}.")
    if options.weight is not None and str(options.weight).casefold() == str(by).casefold():
        raise SeqlocError(f"The options 'by' and 'weight' both name {by!r}. Change one of them.")
    plain = {item.name: getattr(options, item.name) for item in fields(ReadOptions)}
    return GroupedOptions(by=by, **plain)


def asked_by(options: ReadOptions) -> list[str | int]:
    """The name or the number, if there is one."""
    return [options.by] if isinstance(options, GroupedOptions) else []


def has_grouping(header: Sequence[str], options: ReadOptions) -> bool:
    """Whether `by` names one of its columns, which shows that the table is an edge list."""
    return len(header) > 2 and grouping_place(header, len(header), options) is not None


def grouping_place(header: Sequence[str], width: int, options: ReadOptions) -> int | None:
    """The column that `by` names, by its heading or else by its number from 1."""
    if not isinstance(options, GroupedOptions):
        return None
    word = str(options.by).strip()
    if isinstance(options.by, str) and (name := find_name(word, header)) is not None:
        return header.index(name)
    return int(word) - 1 if word.isdecimal() and 1 <= int(word) <= width else None
