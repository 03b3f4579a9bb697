"""The options that settle what the data leave open."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from seqloc.errors import SeqlocError

DROP_UNPLACED = "the option 'drop_unplaced' (--drop-unplaced)"
_SWITCHES = (
    "multigraph", "weighted", "directed", "two_mode", "largest_component", "drop_unplaced",
    "header", "ids_as_text",
)  # fmt: skip
_TEXTS = "format", "separator", "encoding", "sheet", "date_format"


def several(value: Any) -> list[Any]:
    """An option that takes one value or a list of them, as a list."""
    return list(value) if isinstance(value, list | tuple) else [] if value is None else [value]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """See `seqloc.read_graph`."""

    multigraph: bool = False
    weighted: bool = False
    weight: str | int | None = None  # naming one implies `weighted`
    directed: bool | None = None
    two_mode: bool = False
    largest_component: bool = False

    nodes: object = None
    node_id: str | int | None = None
    order_attribute: str | None = None
    within: Any = None
    control: Any = None
    drop_unplaced: bool = False

    format: str | None = None
    columns: Sequence[str | int] | None = None
    header: bool | None = None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    date_format: str | None = None
    decimal: str | None = None
    ids_as_text: bool = False

    def __post_init__(self) -> None:
        for name in _SWITCHES:
            if (value := getattr(self, name)) is None:
                continue
            if not isinstance(value, int | np.integer | np.bool_) or value not in (0, 1):
                raise SeqlocError(f"The option {name!r} must be True or False, not {value!r}.")
            self.__dict__[name] = bool(value)
        for name in _TEXTS:
            if not isinstance(value := getattr(self, name), str | None):
                raise SeqlocError(f"The option {name!r} must be text, not {value!r}.")
        if self.decimal not in (None, ".", ","):
            raise SeqlocError(f"The option 'decimal' must be '.' or ',', not {self.decimal!r}.")
        if self.two_mode and self.directed is False:
            raise SeqlocError(
                "With 'two_mode' every edge leads from one kind of vertex to the other, so it "
                "cannot be undirected too. Leave out one of --two-mode and --undirected."
            )

    @property
    def uses_weights(self) -> bool:
        return self.weighted or self.weight is not None

    @property
    def attributes(self) -> list[str]:
        """Those that were asked for by name."""
        asked = self.order_attribute, *several(self.within), *several(self.control)
        return [str(name) for name in asked if isinstance(name, str | int)]
