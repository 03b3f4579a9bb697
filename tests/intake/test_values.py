"""The one parser for values, and that it holds wherever values come in."""

import time
from datetime import time as clock

import numpy as np
import pandas as pd
import pytest

import seqloc
from seqloc import SeqlocError, prepare
from seqloc.intake.loading import load
from seqloc.intake.options import ReadOptions
from seqloc.intake.values import read_numbers

PATH = [("a", "b"), ("b", "c"), ("c", "d")]
AMOUNTS = [1234567.5, 20, 1500, 0]


def in_a_table(values, **options):
    nodes = pd.DataFrame({"id": [*"abcd"], "x": values})
    return prepare(PATH, nodes=nodes, order_attribute="x", **options)


def by_label(graph):
    return graph.sort_key.values[np.argsort(graph.labels)].tolist()


@pytest.mark.parametrize(
    ("cells", "unit"),
    [
        ("1,234,567.5|20|1,500|0", ""),
        ("1.234.567,5|20|1.500|0", ""),
        ("12,34,567.5|20|1,500|0", ""),
        ("1'234'567.50|20|1\u2019500|0", ""),
        ("1\u202f234\u202f567,5|20|1 500|0", ""),
        ("1_234_567.5|2e1|1_500|0", ""),
        ("\uff11234567\uff0e\uff15|\uff12\uff10|1500|0", ""),
        ("1234567.5 km|20km|1,500 km|0", "km"),
        ("1.234.567,5 €|20 €|1.500 €|0 €", "€"),
        ("$1,234,567.50|$20|$1,500|$0", "$"),
        ("1234567.5%|20 %|1500%|0%", "%"),
        ("1234567.5 m²|20 m²|1500 m²|0 m²", "m²"),
        ("1234567.5 days|20 day|1500 days|0 days", "days"),
    ],
)
def test_spellings_hold_for_positions_order_files_and_weights(cells, unit, saved):
    cells = cells.split("|")
    rows = "".join(f"{name}\t{cell}\n" for name, cell in zip("abcd", cells, strict=True))
    from_file = load(PATH, ReadOptions(), saved(f"vertex\tposition\n{rows}"))[0]
    from_mapping = load(PATH, ReadOptions(), dict(zip("abcd", cells, strict=True)))[0]
    for graph in (from_file, from_mapping):
        assert (by_label(graph), graph.sort_key.unit) == (AMOUNTS, unit)
    assert by_label(graph := in_a_table(cells)) == AMOUNTS
    assert graph.sort_key.unit == (unit or "units of 'x'")
    edges = pd.DataFrame({"source": range(4), "target": range(1, 5), "trade": cells})
    assert prepare(edges, weighted=True).weights.tolist() == AMOUNTS[:3]


@pytest.mark.parametrize(("group", "point"), [",.", ".,"])
def test_the_option_says_whether_a_mark_groups_digits(group, point):
    cells = [f"1{group}500", "950", f"12{group}400", "40"]
    assert by_label(in_a_table(cells, decimal=point)) == [1500, 950, 12400, 40]
    assert by_label(in_a_table(cells, decimal=group)) == [1.5, 950, 12.4, 40]


def test_a_comma_that_may_group_digits_needs_the_option():
    cells = ["1,500", "950", "12,400", "40"]
    with pytest.raises(SeqlocError, match="--decimal"):
        in_a_table(cells)
    with pytest.raises(SeqlocError, match="--decimal"):
        read_numbers(cells).sure()


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1.500", "0.125", "950"], [1.5, 0.125, 950]),
        (["1.500", "12.400", "0"], [1.5, 12.4, 0]),
        (["1,500", "12,400", "0"], [1500, 12400, 0]),
        (["1,500", "2,25", "950"], [1.5, 2.25, 950]),
        ([1.125, "2,5", True], [1.125, 2.5, 1]),
        (["-$5", "$-6", "+$7"], [-5, -6, 7]),
        (["1st", "2nd", "4"], [1, 2, 4]),
    ],
)
def test_marks_that_the_column_settles(cells, values):
    assert read_numbers(cells).sure().tolist() == values


def test_gaps_and_what_is_no_number():
    found = read_numbers([r"\N", "", None, "n/a", "-", "v1", "1_2", "1 2", "2021-03-04", [1], "7"])
    assert (found.is_gap.sum(), found.is_odd.sum(), found.values[-1]) == (5, 5, 7)
    assert read_numbers(["1_2", "3"]).is_odd.tolist() == [True, False]
    assert read_numbers(["1.5", "2"], ",").is_odd.tolist() == [True, False]


@pytest.mark.parametrize("seed", range(10))
def test_any_number_reads_back_from_pythons_own_grouping(seed):
    numbers = (np.random.default_rng(seed).normal(size=30) * 10.0**seed).round(2)
    for marks in (",.", ".,", " ,", "'."):
        cells = [f"{x:,.2f}".translate(str.maketrans(",.", marks)) for x in numbers]
        assert read_numbers(cells).sure().tolist() == numbers.tolist()


@pytest.mark.parametrize(
    ("cells", "values", "unit"),
    [
        ("7:30|0:00|23:45:00|12:15", [7.5, 0, 23.75, 12.25], "hours"),
        ("7:30 AM|12 am|11:45pm|12:15 p.m.", [7.5, 0, 23.75, 12.25], "hours"),
        ("7h30|0h00|25h45|12h15", [7.5, 0, 25.75, 12.25], "hours"),
        ("10:00 EST|12:00 UTC|13:00 +0200 (EET)|9:00 GMT-3:30", [15, 12, 11, 12.5], "hours"),
        ("0 days 06:00:00|1 day, 12:00:00|2 days 00:00:00|0:00:00", [0.25, 1.5, 2, 0], "days"),
        ("500 BC|1 B.C.E.|AD 1|79", [-499, 0, 1, 79], "years"),
        ("10,000 BCE|44 BCE|753 BCE|5 BCE", [-9999, -43, -752, -4], "years"),
    ],
)
def test_times(cells, values, unit):
    graph = in_a_table(cells.split("|"))
    assert (by_label(graph), graph.sort_key.unit) == (values, unit)


def test_time_objects_and_dates_before_the_common_era():
    assert by_label(in_a_table([clock(k, 30) for k in (3, 1, 20, 9)])) == [3.5, 1.5, 20.5, 9.5]
    days = by_label(in_a_table(["-0043-03-15", "-0043-03-01", "-0500-01-01", "0079-08-24"]))
    assert (days[0] - days[1], np.argsort(days).tolist()) == (14, [2, 1, 0, 3])


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the zone cannot be set")
@pytest.mark.parametrize("zone", ["UTC0", "EST5EDT", "JST-9"])
@pytest.mark.parametrize("date_format", [None, "%Y-%m-%d", "%Y-%m-%d %H:%M %Z"])
def test_zone_names_mean_the_same_on_every_machine(zone, date_format, monkeypatch):
    cells = [f"2021-01-05 {t}" for t in ("10:00 EST", "12:00 UTC", "18:00 JST", "19:00 CET")]
    try:
        with monkeypatch.context() as patch:
            patch.setenv("TZ", zone)
            time.tzset()
            days = by_label(in_a_table(cells, date_format=date_format))
    finally:
        time.tzset()
    assert np.array(days) % 1 * 24 == pytest.approx([15, 12, 9, 18])


@pytest.mark.parametrize("day", ["2021-01-05T", "13/01/2021 ", ""])
def test_nanoseconds_make_no_ties(day):
    graph = in_a_table([f"{day}10:00:00.12345678{k}" for k in (4, 1, 2, 8)])
    steps = np.diff(graph.sort_key.values)
    assert (graph.labels.tolist(), steps / steps[0]) == ([*"bcad"], pytest.approx([1, 2, 4]))


def test_nanoseconds_keep_ids_apart():
    ids = pd.to_datetime([10**18 + k for k in (3, 1, 2, 0)])
    graph = prepare(pd.DataFrame({"source": ids[:-1], "target": ids[1:]}))
    assert graph.edges.tolist() == [[0, 2], [1, 2], [1, 3]]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("1 km|20 m|3 km|4 km", "different units: 'km', 'm'"),
        ("1 km|20|3 km|4 km", "different units: 'km', 'no unit'"),
        ("$1|€2|$3|$4", "different units"),
        ("59:30|1:02:10|58:00|1:00:00", "one spelling"),
        ("10:00 IST|12:00 UTC|9:00 UTC|8:00 UTC", "'IST' is unknown"),
        ("10:00 CST|12:00 UTC|9:00 UTC|8:00 UTC", "'CST' is unknown or has several"),
    ],
)
def test_doubtful_values_are_refused(cells, message):
    with pytest.raises(SeqlocError, match=message):
        in_a_table(cells.split("|"))


def test_full_width_ids_match_and_a_column_number_is_no_unit():
    nodes = pd.DataFrame([["\uff11", 30.5], ["\uff12", 10.5], ["3", 20.5]])
    graph = prepare([("1", "\uff12"), ("2", "3")], nodes=nodes, node_id="0", order_attribute="1")
    assert (graph.labels.tolist(), graph.sort_key.unit) == ([2, 3, 1], "")


@pytest.mark.parametrize("library", ["polars", "pyarrow", "pandas"])
def test_series_and_frames_of_other_libraries(library):
    arrow = pytest.importorskip("pyarrow").table(
        {"id": [*"cadb"], "t": [1.5, 2.5, 3.5, 4.5], "g": [*"xxyy"]}
    )
    frame = {
        "polars": lambda: pytest.importorskip("polars").from_arrow(arrow),
        "pyarrow": lambda: arrow,
        "pandas": lambda: arrow.to_pandas(types_mapper=pd.ArrowDtype),
    }[library]()
    assert prepare(PATH, nodes=frame, order_attribute="t").labels.tolist() == [*"cadb"]
    assert seqloc.locality(PATH, frame["id"]) == seqloc.locality(PATH, [*"cadb"])
    numbered = [(0, 2), (2, 3), (3, 1)]
    assert by_label(load(numbered, ReadOptions(), frame["t"])[0]) == [1.5, 2.5, 3.5, 4.5]
    assert prepare(numbered, within=frame["g"]).n == 4
    with pytest.raises(SeqlocError, match="not indexed by"):
        seqloc.locality([(1, 2), (2, 3), (3, 4)], frame["t"])
    with pytest.raises(SeqlocError):
        prepare(PATH, within=frame["g"])
