"""The words that head columns, sheets and rows of totals, and what they say."""

import re
from collections.abc import Collection, Sequence

from seqloc.errors import SeqlocError, a_few

ABOUT_VERTICES = re.compile(r"(?i)nodes?|vert(ex|ices)")
ABOUT_EDGES = re.compile(r"(?i)edges?|\blinks\b|^out\.")  # KONECT's are in out.NAME
TOTAL = re.compile(r"(?i)((grand |sub)?totals?|totale|sum|summe|gesamt|mean|average|count)\b.*|all")
INDEX = "index"  # the name of a DataFrame's index, or of a first column, that has none
ROW_NUMBERS = INDEX, "Unnamed: 0", "...1"  # as pandas and R's readr head them when read back
ID_WORDS = "vertex", "node", "id", "name", "label", "vertices", "nodes", "ids", "names"
KEY_WORDS = "position", "rank", "order", "date", "time", "timestamp", "year"

_THINGS = "node", "vertex", "id", "name", "actor", "user", "person", "v", "n"
_PAIRS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
    ("parent", "child"),
    ("tail", "head"),
    ("start", "end"),
    ("var1", "var2"),
    ("level0", "level1"),
    *((f"{thing}{a}", f"{thing}{b}") for thing in _THINGS[:-2] for a, b in ("12", "ab")),
]
# The first of each chooses the second, so it is the source wherever its column stands.
_CHOOSERS = [
    ("consumer", "resource"),
    ("predator", "prey"),
    ("citing", "cited"),
    ("follower", "followee"),
]
# These have no source and target, so they are taken from left to right.
_ROLES = [
    ("row", "col"),
    ("row", "column"),
    ("index", "variable"),
    ("head", "dependent"),
    ("subject", "object"),
    ("exporter", "importer"),
    ("pre", "post"),
]
# These head columns, but also name vertices.
_SHORT_PAIRS = [("u", "v"), ("i", "j"), ("v1", "v2"), ("n1", "n2"), ("x1", "x2")]
_PLACEHOLDER = re.compile(r"(?:v|x|var|col|column|unnamed)?([0-9]{1,9})")
_WEIGHT = re.compile(r"(edge|link)?(weights?|value|counts?|strength|score)|wt?|freq(uency)?")
_AMOUNT = re.compile(
    r"n|n(um)?_.*|(.*_)?(weight|value|count|flow|trips|amount|volume|intensity|similarity|"
    r"cor|corr|correlation|prob|probability|calls|contacts|interactions|visits)"
)
_TIMES = {"time", "timestamp", "datetime", "date", "year", "month", "week", "day", "t", "ts"}
_DETAILS = _TIMES | {"type", "layer", "sign", "key", "label", "relation", "interaction"}
_EDGE_IDS = {"", "unnamed0", "index", "id", "edge", "edgeid", "row", "no"}
_MAX_UNNAMED = 8  # columns; more of them under V1, V2, ... are a matrix


def simplified(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def are_placeholders(names: Sequence[str]) -> bool:
    """Whether a program made the names up by counting, as in 0, 1, 2 or V1, V2 or [,1], [,2]."""
    matches = [_PLACEHOLDER.fullmatch(simplified(name)) for name in names]
    numbers = [int(match[1]) if match else None for match in matches]
    return len(names) > 1 and any(numbers == [*range(k, k + len(names))] for k in (0, 1))


def matching_labels(top: Sequence[str], side: Sequence[str]) -> list[int] | None:
    """The column of each row of a matrix, even if R made 'oak.hill' of 'oak hill' and 'X1' of 1."""
    for key in (str, unmangled):
        columns, rows = [*map(key, top)], [*map(key, side)]
        if columns == rows:
            return [*range(len(rows))]
        if sorted(columns) == sorted(rows) and len(set(rows)) == len(rows):
            place = {name: k for k, name in enumerate(columns)}
            return [place[name] for name in rows]
    return None


def unmangled(name: str) -> str:
    return simplified(re.sub(r"^[Xx](?=[\W\d_])|\.0$", "", name))


def is_about_edges(name: str) -> bool:
    """Whether a column of this name holds weights, times or kinds."""
    return is_amount_name(name) or simplified(name) in _DETAILS


def is_weight_name(name: str) -> bool:
    return bool(_WEIGHT.fullmatch(simplified(name)))


def is_amount_name(name: str) -> bool:
    """Whether 0 in a column of this name means no edge, as it does not for a distance or a kind."""
    words = re.sub(r"\W", "_", name.lower())
    return is_weight_name(name) or bool(_AMOUNT.fullmatch(words) and not words.endswith("p_value"))


def _last_word(heading: object) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=^node)(?=id|name)", " ", str(heading)).lower()
    return ["", *re.findall(r"[^\W\d_]+", spaced)][-1]


def heads_ids(heading: object) -> bool:
    """Whether a column of this name, such as 'Id' or 'node_name', would hold vertices."""
    return _last_word(heading) in ID_WORDS


def heads_values(heading: object) -> bool:
    return _last_word(heading) in (*KEY_WORDS, "pos", "t")


def is_never_weight(name: str) -> bool:
    """Whether a column of this name holds times, kinds or ids, even if it holds numbers."""
    others = _DETAILS | _EDGE_IDS | {"start", "end", "suid", "unnamed"}
    return not others.isdisjoint({simplified(name), _last_word(name)} - {""})


def named_endpoints(header: Sequence[str], *, short: bool = False) -> tuple[int, int] | None:
    """The columns with well-known names such as source and target, if there are any."""
    names = [simplified(name) for name in header]
    stems = [re.sub(r"(?<=..)(node|vertex)?(id|name)?$", "", name, count=1) for name in names]
    for source, target in _PAIRS + _SHORT_PAIRS * short:
        for spelled in (names, stems):
            if source in spelled and target in spelled:
                return spelled.index(source), spelled.index(target)
    for roles in [*_CHOOSERS, *_ROLES]:
        if all(role in stems for role in roles):
            first, second = map(stems.index, roles)
            return (first, second) if roles in _CHOOSERS or first < second else (second, first)
    return None


def endpoint_columns(header: Sequence[str]) -> tuple[int, int] | None:
    """The named ends, or the two columns left beside row numbers and details of the edges."""
    is_wide = len(header) > _MAX_UNNAMED and are_placeholders(header)
    if not is_wide and (named := named_endpoints(header, short=True)):
        return named
    if len(header) == 2 or (len(header) == 3 and not any(header[:2])):  # pandas' stacked matrix
        return 0, 1
    names = [simplified(name) for name in header]
    if names in (["0", "1", "2"], ["", "0", "1", "2"]):  # pandas' (source, target, weight) rows
        return names.index("0"), names.index("1")
    left = [k for k, name in enumerate(names) if not is_about_edges(name)]
    if len(left) == 3 and names[left[0]] in _EDGE_IDS and any(names[k] for k in left[:2]):
        left = left[1:]
    return (left[0], left[1]) if len(left) == 2 else None


def chosen_columns(
    wanted: Sequence[str | int], header: Sequence[str], width: int
) -> tuple[int, int]:
    """The user's two columns, by name or by number from 1."""
    names = [name.lstrip("#% ").casefold() for name in header]
    found = []
    for column in wanted:
        name = str(column).strip().casefold()
        if name in names and not isinstance(column, int):
            found.append(names.index(name))
        elif name.isdecimal() and 1 <= int(name) <= width:
            found.append(int(name) - 1)
        else:
            known = f"one of {a_few(header, 8)}, or " if header else ""
            raise SeqlocError(
                f"There is no column {column!r}. Give {known}a number from 1 to {width}."
            )
    if len(set(found)) != 2 or len(found) != 2:
        raise SeqlocError("The option 'columns' takes two different columns: source and target.")
    return found[0], found[1]


def ignored_columns_note(header: Sequence[str], used: Collection[int]) -> list[str]:
    others = [name for k, name in enumerate(header) if k not in used and name]
    if not others:
        return []
    return [f"Other columns were ignored: {a_few(others)}."]
