"""Positions: a number for each vertex, perhaps on a circle, perhaps in groups.

Ranks, ties, dates, millimetres and angles all come to this.
"""

import copy
import math
import numbers
from dataclasses import dataclass, replace

import numpy as np

from seqloc.core.graphs.graph import FloatArray, Graph, IntArray, Origin, take_vertices, with_notes
from seqloc.core.graphs.order import Order
from seqloc.errors import SeqlocError, require_choice, require_integer

DISTANCES = "rank", "value"
TIES_BROKEN = "Ties were broken at random, from the seed, since this needs a strict order."
_TIES_STREAM = 0x71E5  # keeps these draws apart from any that users make from the same seed


@dataclass(frozen=True, eq=False)
class Positions:
    """`x[i]` is where vertex i is: its midrank from 0, or its value, in `unit`."""

    order: Order
    x: FloatArray | IntArray
    are_ranks: bool = True
    has_ties: bool = False
    period: float = math.inf  # a line is an endless circle
    group_of: IntArray | None = None  # chance moves a vertex only within its group
    unit: str = "places"

    @property
    def is_circular(self) -> bool:
        return self.period < math.inf

    @property
    def is_plain(self) -> bool:
        """Whether these are the places 0 to N - 1 on a line, as in the paper."""
        return self.are_ranks and not (self.has_ties or self.is_circular) and self.group_of is None

    def note_on_ties(self) -> str:
        sizes = np.unique(self.x, return_counts=True)[1]
        return (
            f"{sizes[sizes > 1].sum():,} of the {len(self.x):,} vertices tie with another; "
            f"tied vertices {'share their midrank' if self.are_ranks else 'lie 0 apart'}."
        )


def positions_of(
    graph: Graph,
    order: Order,
    *,
    distance: str | None = None,
    circular: bool = False,
    period: float | None = None,
    group_of: IntArray | None = None,
) -> Positions:
    """Ranks by default; a `period` implies values."""
    if distance is None:
        distance = "rank" if period is None else "value"
    require_choice("distance", distance, DISTANCES)
    if distance == "value":
        positions = _at_values(graph, order, _period_of_values(circular, period))
    elif period is None:
        positions = _at_ranks(order, graph.n if circular else math.inf)
    else:
        raise SeqlocError(
            "A period is the length of a circle of values. Set the option 'distance' to 'value', "
            "or for ranks set 'circular' in place of 'period'."
        )
    return positions if group_of is None else _in_groups(positions, graph, group_of)


def _at_ranks(order: Order, period: float) -> Positions:
    if not has_ties(order):
        return Positions(order, order.position_of, period=period)
    assert order.sort_key is not None
    sizes = np.bincount(order.sort_key.ranks)
    midranks = sizes.cumsum() - (sizes + 1) / 2
    return Positions(order, midranks[order.sort_key.ranks], has_ties=True, period=period)


def _period_of_values(circular: bool, period: float | None) -> float:
    if period is None:
        if circular:
            raise SeqlocError(
                "A circle of values needs its length. Set the option 'period', such as 360 for "
                "degrees or 24 for hours."
            )
        return math.inf
    if (
        isinstance(period, bool)
        or not isinstance(period, numbers.Real)
        or not 1e-100 < period < 1e100
    ):
        raise SeqlocError(f"The period must be a finite number above 0, not {period!r}.")
    return float(period)


def _at_values(graph: Graph, order: Order, period: float) -> Positions:
    key = order.sort_key
    if key is not None and key.values is not None:
        values, unit = key.values, key.unit
    elif key is None and order.origin == Origin.INTEGER_IDS:
        values, unit = graph.labels.astype(float), ""
    else:
        raise SeqlocError(
            f"The order from {order.origin} has no finite numbers or dates to take distances "
            "from. Order the vertices by such values, or use the distance 'rank'. If they can be "
            "read in two ways, set 'decimal' or 'date_format'."
        )
    if period < math.inf:
        digits = 11 - math.floor(math.log10(period))  # so that 0.3 and 2.7 tie in a period of 2.4
        values = (values % period).round(digits) % period
    if not 1e-100 < (span := float(values.max()) - float(values.min())) < 1e100:
        raise SeqlocError(
            f"The values span {span:g}, so no distances can be compared. "
            "Check the period and the values' unit."
        )
    return Positions(order, values, False, has_ties(order), period, unit=unit or "units")


def _in_groups(positions: Positions, graph: Graph, group_of: IntArray) -> Positions:
    example = np.empty(group_of.max() + 1)
    example[group_of] = positions.x
    if np.array_equal(example[group_of], positions.x):
        raise SeqlocError(
            "Inside each group all vertices have the same position, so permuting within the "
            "groups changes nothing. Set 'within' to an attribute with larger groups."
        )
    return replace(positions, group_of=group_of)


def has_ties(ordered: Order | Graph) -> bool:
    return ordered.sort_key is not None and bool(np.bincount(ordered.sort_key.ranks).max() > 1)


def _shuffled_among_ties(ranks: IntArray, rng: int | np.random.Generator | None) -> IntArray:
    if rng is not None and not isinstance(rng, np.random.Generator):
        rng = np.random.default_rng([require_integer("The seed", rng, 0), _TIES_STREAM])
    shuffled = np.random.default_rng(rng).permutation(len(ranks))
    return shuffled[ranks[shuffled].argsort(kind="stable")]


def break_ties(order: Order, rng: int | np.random.Generator | None) -> Order:
    """The order with its ties in a random sequence, in place of the file's."""
    if order.sort_key is None or not has_ties(order):
        return order
    strict, vertex_at = copy.copy(order), _shuffled_among_ties(order.sort_key.ranks, rng)
    strict.vertex_at, strict.position_of = vertex_at, vertex_at.argsort()
    strict.notes = (*order.notes, TIES_BROKEN)
    return strict


def without_ties(graph: Graph, rng: int | np.random.Generator | None) -> Graph:
    """The graph renumbered so that its given order is strict, as `break_ties` makes it."""
    if graph.sort_key is None or not has_ties(graph):
        return graph
    strict = take_vertices(graph, _shuffled_among_ties(graph.sort_key.ranks, rng))
    return with_notes(replace(strict, sort_key=None), TIES_BROKEN)
