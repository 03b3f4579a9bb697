"""What the values of columns say about which two are the ends, where no header says it."""

import itertools
import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from seqloc.core.graphs.graph import FloatArray
from seqloc.errors import SeqlocError
from seqloc.intake.building import INTEGER_TEXT
from seqloc.intake.column_names import are_placeholders
from seqloc.intake.formats.cells import are_places
from seqloc.intake.formats.table import Row, Table, column
from seqloc.intake.values import is_missing, is_number, read_numbers

Pair = tuple[int, int]
_MAX_WIDTH = 10
_MOST = 0.7  # of two columns' values
_UNIX_TIME = re.compile(r"1[0-9]{9}([0-9]{3})?")
_MOMENT = re.compile(r"\d+[-/]\d+[-/]\d+.*|\d+:\d\d(:[\d.]+)?")


class Likeness(NamedTuple):
    """How much two columns look like the ends of edges."""

    shared: float  # the share of the more varied column's values that the other has too
    loops: int
    loops_by_chance: float  # if the columns had nothing to do with each other
    repeats: int

    @classmethod
    def of(cls, sources: list[str], targets: list[str]) -> "Likeness":
        first, second = Counter(sources), Counter(targets)
        both = first.keys() & second.keys()
        return cls(
            len(both) / max(len(first), len(second)),
            sum(map(str.__eq__, sources, targets)),
            sum(first[value] * second[value] for value in both) / len(sources),
            len(sources) - len(set(zip(sources, targets, strict=True))),
        )

    @property
    def avoids_loops(self) -> bool:
        return self.loops <= self.loops_by_chance / 3


def _columns(body: list[Row], width: int) -> list[list[str]]:
    return [[row.cells[k] for row in body if len(row.cells) >= width] for k in range(width)]


class Kind(NamedTuple):
    is_integer: bool
    is_number: bool
    is_moment: bool


def _kind(cells: list[str]) -> Kind:
    tests = INTEGER_TEXT.fullmatch, is_number, _MOMENT.fullmatch
    sample = [cell for cell in cells[:1000] if not is_missing(cell)]
    return Kind(*(all(map(test, sample)) for test in tests))


def _numbers(cells: list[str]) -> FloatArray:
    return read_numbers(cells).values


def span_alike(first: list[str], second: list[str]) -> bool:
    """Whether the ranges of two columns of numbers are more than half the same."""
    (a, b), (c, d) = ((values.min(), values.max()) for values in map(_numbers, (first, second)))
    return bool(min(b, d) - max(a, c) + 1 > (max(b, d) - min(a, c) + 1) / 2)


def _rises(column: list[str]) -> bool:
    return bool((np.diff(_numbers(column)) >= 0).all())


def rival_pairs(body: list[Row], width: int, offset: int = 0) -> list[Pair]:
    """The other pairs of columns that may as well be the ends as the first two from `offset`."""
    columns = [column(body, k) for k in range(offset, min(width, offset + _MAX_WIDTH))]
    if len(columns) < 3 or len(body) < 3:
        return []
    kinds, sizes = [*map(_kind, columns)], [len({*cells}) for cells in columns]
    if all(kind.is_integer for kind in kinds[:3]) and _has_ids_behind_a_key(columns):
        return [(offset + 1, offset + 2)]
    if sorted(sizes[:2]) == [1, len(body)]:  # a star, unless the hub is SIF's relation
        may_be_sif = sizes[1] == sizes[2] == 1 and not any(kinds[1]) and kinds[0] == kinds[2]
        return [(offset, offset + 2)] if may_be_sif else []
    front = Likeness.of(*columns[:2])
    if front.loops == sizes[0] == sizes[1] and not front.repeats:  # a melted matrix
        return []
    is_one_thing = sizes[0] == sizes[1] == len(body) - front.repeats < len(body)  # a name, its id
    is_odd = is_one_thing or kinds[0] != kinds[1] or kinds[0].is_moment
    rivals = []
    for a, b in itertools.combinations(range(len(columns)), 2):
        if b < 2 or kinds[a] != kinds[b] or not any(columns[b]):
            continue
        rival = Likeness.of(columns[a], columns[b])
        if is_one_thing and a > 1 and not front.shared:
            is_rival = rival.avoids_loops
        elif sizes[b] < 3 or _rises(columns[b]):
            is_rival = False
        else:  # two weights may be alike, and avoid loops by luck
            is_telling = is_odd or rival.loops_by_chance > 8 or (b == 2 and (a or not rival.loops))
            is_rival = bool(is_telling) and _is_likelier(rival, front)
        if is_rival or ((a, b) == (1, 2) and _may_be_a_log(columns, front, rival)):
            rivals.append((offset + a, offset + b))
    return rivals


def _is_likelier(rival: Likeness, front: Likeness) -> bool:
    """True ends share their values and avoid loops; times, layers and weights do neither.

    Being lopsided does not speak against the first two: trees, stars and citation lists are.
    """
    if not front.shared:
        return rival.shared > (0.3 if rival.avoids_loops else _MOST)
    is_clear = rival.loops_by_chance > 4 or (not rival.loops and rival.shared > front.shared)
    return rival.avoids_loops and not front.avoids_loops and rival.shared > 0.3 and is_clear


def outdoes(rival: Likeness, front: Likeness, are_numbers: bool) -> bool:
    """Whether `rival` looks like the ends, and more so than `front`.

    Numbers must share most of their values, since counts share some with ids by chance.
    """
    least = max(front.shared, _MOST if are_numbers else 0)
    return rival.avoids_loops and rival.shared > least


def _may_be_a_log(columns: list[list[str]], front: Likeness, rival: Likeness) -> bool:
    """Whether row numbers, times or layers may stand before the ends."""
    first, second, third = columns[:3]
    steps, sources, targets = (len({*cells}) for cells in columns[:3])
    if steps == len(first) and not rival.loops and rival.shared > max(0.5, 1.2 * front.shared):
        return True
    if (
        steps == 1
        or not (_rises(first) or _kind(first).is_moment)
        or (targets > 1 and _rises(third))
    ):
        return False
    if not _kind(second).is_integer:
        return not any(_kind(second)) and any(_kind(first)) and rival.avoids_loops
    if targets > 100 and span_alike(second, third):  # too varied for weights
        return rival.loops < front.loops + 3
    if rival.loops:
        return False
    is_timed = _UNIX_TIME.fullmatch(first[0]) and not _UNIX_TIME.fullmatch(second[0])
    is_layered = len(columns) > 3 and {*first} <= {*map(str, range(steps + 1))}
    is_layered &= steps * (1 if front.loops + front.repeats else 4) <= max(sources, targets)
    is_poor = front.shared < 0.25 or front.repeats > 0
    is_hub = targets == 1 and (not front.avoids_loops or (third[0] != "1" and is_poor))
    if is_timed or is_layered or is_hub:
        return True
    is_paired = _are_paired(second, third, front, rival)
    return is_paired and not are_places(_numbers(first), _numbers(second))


def _has_ids_behind_a_key(columns: list[list[str]]) -> bool:
    """Whether, of three columns of integers, the first rises and the others number the vertices.

    This needs no shared values, so it also sees the logs of stars, trees and two-mode graphs.
    """
    keys, sources, targets = map(_distinct_numbers, columns[:3])
    if len(keys) == 1 or not _rises(columns[0]) or not _fill_their_range(sources | targets):
        return False
    if are_places(*map(_numbers, columns[:2])):
        return False
    front, rival = Likeness.of(*columns[:2]), Likeness.of(*columns[1:3])
    is_apart = not _fill_their_range(keys | sources) and front.shared < 0.5
    if len(targets) == 1:  # a hub, or one weight for all
        return is_apart and not rival.loops and len(keys) > len(sources) / 4
    if rival.loops:
        return rival.shared > 0.7 and (is_apart or front.shared < 0.3)
    is_counter = len(keys) == len(columns[0]) and front.shared < 0.3 and len(sources) > 1
    is_poor = is_apart or is_counter or front.loops or front.repeats
    return bool(is_poor) and (rival.shared > 0.5 or len(targets - sources) >= len(sources) / 2)


def _distinct_numbers(cells: list[str]) -> set[float]:
    """Without gaps: a set's least and greatest depend on where a NaN happens to lie in it."""
    values = _numbers(cells)
    return set(values[~np.isnan(values)].tolist())


def _fill_their_range(values: set[float]) -> bool:
    return bool(values) and len(values) >= 0.7 * (max(values) - min(values) + 1)


def _are_paired(second: list[str], third: list[str], front: Likeness, rival: Likeness) -> bool:
    """Whether two columns go together as ids do, and as a weight would not.

    Their pairs recur while the first two make a poor graph, or they recur far beyond chance, or the
    smaller always comes first.
    """
    u, v = _numbers(second), _numbers(third)
    if np.ptp(u) and np.ptp(v) and not u.max() < 3 * v.max() < 9 * u.max():
        return False
    is_poor = front.loops or (front.repeats and front.loops_by_chance < 4)
    if is_poor and rival.repeats and (front.shared < 0.5 or rival.shared > 0.3):
        return True
    pairs, shuffled = len(u) - rival.repeats, np.random.default_rng(0).permutation(v)
    if len({*second}) == pairs and not rival.shared:
        return False  # a property of the target, such as its price
    for precedes in (np.less, np.greater):
        if precedes(u, v).all() and (~precedes(u, shuffled)).sum() > 4:
            return True
    return pairs + 3 < 0.8 * len({*zip(u, shuffled, strict=True)})


def may_be_an_end(body: list[Row]) -> bool:
    """Whether a first column that is headed like row numbers, such as 'id', may be an end."""
    first, second, third = _columns(body, 3)
    if len(first) < 3 or _kind(first) != _kind(second):
        return False
    front, back = Likeness.of(first, second), Likeness.of(second, third)
    has_one_root = len(set(second) - set(first)) <= 1 < len(set(second))
    is_tree = has_one_root and not (front.loops or back.shared)
    return front.shared > back.shared and (is_tree or len(set(first)) < len(first))


def has_row_names(table: Table, header: list[str], ends: tuple[int, int] | None) -> bool:
    """Whether a header that is one cell short leaves out the first column, as R's does.

    Other programs leave out the last, a weight. `ends` are the places that the header names.
    """
    width, (a, b) = len(header) + 1, ends or (0, 1)
    columns = _columns(table.rows, width)
    names, text = columns[0], table.text(table.rows[0])
    if not names:
        return False
    is_unique = len(set(names)) == len(names)
    if is_unique and re.match(r'"\d+"', text) and text.count('"') < 2 * width:
        return True  # a number in quotes, where others have none
    counting = [str(k + 1) for k in range(len(names))]
    if (ends and names == counting) or (is_unique and are_placeholders(header)):
        return True
    shifted, in_place = (columns[a + 1], columns[b + 1]), (columns[a], columns[b])
    are_alike = [_kind(sources) == _kind(targets) for sources, targets in (shifted, in_place)]
    left, right = Likeness.of(*shifted), Likeness.of(*in_place)
    if left.shared and not right.shared and text.startswith('"'):
        return True  # a matrix may repeat its row names
    if not is_unique or are_alike == [False, True]:
        return False
    are_names = not any(_kind(shifted[1])) and (left.shared > 0 or len(set(shifted[1])) > 2)
    if are_alike[0] and (are_names or not are_alike[1] or text.startswith('"')):
        return True
    if set(names) == set(counting) and left.shared > 0.5 and not left.loops:
        return True
    # Each vertex of a tree or a ring is a source once, like a row name.
    roots = len(set(in_place[1]) - set(in_place[0]))
    is_tree = not right.loops and (roots == 1 or len(set(in_place[1])) == len(names) > roots == 0)
    is_tree &= len(set(in_place[1])) > 1
    if is_tree and (left.loops or left.shared <= (0 if ends else 0.5)):
        return False
    if not is_tree and left.shared and (left.shared > right.shared or left.loops < right.loops):
        return True
    raise SeqlocError(
        "Its header is one cell short, so the first column could be R's row names or an end. Name "
        f"the ends by number with the option 'columns': {a + 2} and {b + 2}, "
        f"or {a + 1} and {b + 1}."
    )
