"""The options that settle what a file leaves open."""

from collections.abc import Sequence
from dataclasses import dataclass

from seqloc.graphs.edge_weights import EdgeOptions


@dataclass(frozen=True, kw_only=True)
class ReadOptions(EdgeOptions):
    """See `seqloc.read_graph`."""

    format: str | None = None
    columns: Sequence[str | int] | None = None
    header: bool | None = None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    date_format: str | None = None
    ids_as_text: bool = False
