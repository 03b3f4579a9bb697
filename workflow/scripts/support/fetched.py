"""How a fetched file is read."""

from pathlib import Path

from seqloc import Graph
from seqloc.intake.formats.recognition import parse_rows
from seqloc.intake.grouping import grouped
from seqloc.intake.options import ReadOptions
from support.job import Record

_OF_ANY_SOURCE = (
    "multigraph",
    "weighted",
    "weight",
    "directed",
    "two_mode",
    "drop_unplaced",
    "decimal",
    "date_format",
    "nodes",
)


def options_for(source: str, options: ReadOptions) -> ReadOptions:
    """The user's options describe their own file, not the fallbacks."""
    if source in ("path", "url"):
        return options
    return ReadOptions(**{name: getattr(options, name) for name in _OF_ANY_SOURCE})


def fetched_rows(
    record: Record, data: str, options: ReadOptions, by: str | int | None = None
) -> Graph:
    options = options_for(record["source"], options)
    with Path(data).open("rb") as file:
        return parse_rows(
            file, record["source_name"], options if by is None else grouped(options, by)
        )
