"""A frame's index, and the types that Spark, DuckDB and polars store."""

from datetime import datetime

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.feather
import pyarrow.parquet as pq
import pytest

import seqloc
from helpers import INPUTS
from seqloc import SeqlocError
from seqloc.intake import frame_files

PAIRS = [[1, 2], [1, 3], [2, 3], [3, 4], [3, 5], [4, 5]]
CALLS = pd.DataFrame(PAIRS, columns=["source", "target"]).assign(
    calls=[7, 9, 8, 7, 6, 9], minutes=[30, 12, 8, 9, 41, 7]
)
OWN = CALLS.rename(columns={"source": "caller", "target": "callee"})
PATH = [("a", "b"), ("b", "c")]


def pairs_of(graph):
    return graph.labels[graph.arcs.ends].tolist()


def through(write):
    def take(frame, path, **options):
        write(frame, path)
        return seqloc.read_graph(path, **options)

    return take


WAYS = {
    "memory": lambda frame, _, **options: seqloc.prepare(frame, **options),
    "Arrow": lambda frame, _, **options: seqloc.prepare(pa.table(frame), **options),
    "Parquet": through(pd.DataFrame.to_parquet),
    "Feather": through(lambda frame, path: pyarrow.feather.write_feather(frame, path)),
}
INDEXED = {
    "groupby": (CALLS.groupby(["source", "target"]).sum(), None),
    "beside times": (CALLS.set_index(["source", "target"]).assign(start=1, end=2), None),
    "one end": (CALLS.set_index("source"), None),
    "one column": (OWN.groupby(["caller", "callee"])[["calls"]].sum(), None),
    "no names": (CALLS.set_index(["source", "target"]).rename_axis([None, None])[["calls"]], None),
    "named by the option": (OWN.set_index(["caller", "callee"]), ["caller", "callee"]),
    "row names": (OWN.drop(columns="minutes").set_axis([*"uvwxyz"]), None),
    "other levels": (CALLS.set_index(["minutes", "calls"]), None),
    "a key, and numbers": (OWN.rename_axis("edge"), [1, 2]),
}


@pytest.mark.parametrize("take", WAYS.values(), ids=WAYS)
@pytest.mark.parametrize(("frame", "columns"), INDEXED.values(), ids=INDEXED)
def test_the_ends_may_be_in_the_index(frame, columns, take, tmp_path):
    graph = take(frame, tmp_path / "graph", weight="calls", columns=columns)
    assert (pairs_of(graph), graph.weights.tolist()) == (PAIRS, CALLS.calls.tolist())


@pytest.mark.parametrize("take", WAYS.values(), ids=WAYS)
@pytest.mark.parametrize("index", [["caller", "callee"], "caller"])
@pytest.mark.parametrize("columns", [None, [1, 2]])
def test_an_index_that_may_hold_the_ends_is_refused(index, columns, take, tmp_path):
    with pytest.raises(SeqlocError, match=r"option 'columns'"):
        take(OWN.set_index(index), tmp_path / "graph", columns=columns)


def test_a_grouped_series_and_a_grouped_node_table():
    ages = pd.DataFrame({"team": [*"xxyyy"], "id": range(1, 6), "age": [50, 40, 30, 20, 10]})
    graph = seqloc.prepare(
        CALLS.groupby(["source", "target"]).calls.sum(),
        nodes=ages.set_index(["team", "id"]),
        order_attribute="age",
        weighted=True,
    )
    assert (pairs_of(graph), graph.labels.tolist()) == (PAIRS, [5, 4, 3, 2, 1])


def sorted_by(column):
    return seqloc.prepare(PATH, nodes=pa.table({"id": [*"abc"], "x": column}), order_attribute="x")


@pytest.mark.parametrize("reader", ["pyarrow", "polars"])
@pytest.mark.parametrize(
    "times",
    [
        pa.array([datetime(2300, 1, 1), datetime(1500, 1, 1), datetime(2000, 1, 1)]),
        pa.array([10**18 + 3, 10**18 + 1, 10**18 + 2], pa.timestamp("ns")),
    ],
    ids=["far", "fine"],
)
def test_sparks_timestamps(reader, times, tmp_path, monkeypatch):
    monkeypatch.setattr(frame_files, "find_spec", reader.__eq__)
    table, path = pa.table({"id": [*"abc"], "x": times}), tmp_path / "nodes"
    pq.write_table(table, path, use_deprecated_int96_timestamps=True, store_schema=False)
    assert seqloc.prepare(PATH, nodes=path, order_attribute="x").labels.tolist() == [*"bca"]


def test_duckdbs_intervals():
    spans = [(1, 0, 0), (0, 9, 0), (0, 10, 43_200 * 10**9)]
    in_memory = sorted_by(column := pa.array(spans, pa.month_day_nano_interval()))
    offsets = pd.DataFrame({"id": [*"abc"], "x": column.to_pandas()})
    converted = seqloc.prepare(PATH, nodes=offsets, order_attribute="x")
    stored = seqloc.prepare(PATH, nodes=INPUTS / "saved/intervals.parquet", order_attribute="x")
    for graph in (in_memory, converted, stored):
        assert (graph.labels.tolist(), graph.sort_key.values.tolist()) == ([*"bca"], [9, 10.5, 30])


def test_duckdbs_enums_have_an_order_and_polars_categories_none():
    codes = pa.array([2, 0, 1], pa.uint8())
    stages = pa.DictionaryArray.from_arrays(codes, ["egg", "larva", "adult"])
    assert sorted_by(stages).labels.tolist() == [*"bca"]
    nodes = pl.DataFrame({"id": [*"abc"], "x": pl.Series([*"zxy"], dtype=pl.Categorical)})
    graph = seqloc.prepare(PATH, nodes=pa.table(nodes), order_attribute="x")
    assert (graph.labels.tolist(), "text" in graph.order_origin) == ([*"bca"], True)


@pytest.mark.parametrize("write", ["write_parquet", "write_ipc"])
def test_polars_categories_in_its_files(write, tmp_path):
    stages = pl.Series(["adult", "egg", "larva"], dtype=pl.Enum(["egg", "larva", "adult"]))
    nodes = pl.DataFrame({"id": pl.Series([*"abc"], dtype=pl.Categorical), "x": stages})
    getattr(nodes, write)(path := tmp_path / "nodes")
    assert seqloc.prepare(PATH, nodes=path, order_attribute="x").labels.tolist() == [*"bca"]


def test_polars_integers_of_128_bits():
    wide = pl.Series([2**100, 1, 2], dtype=pl.Int128)
    graph = seqloc.prepare(pl.DataFrame({"source": wide, "target": [1, 2, 3], "id": wide}))
    assert graph.labels.tolist() == [1, 2, 3, 2**100]


@pytest.mark.parametrize("kind", [pa.date32(), pa.timestamp("ms"), pa.timestamp("us", "UTC")])
def test_dates_before_year_1(kind, tmp_path):
    days = np.array(["0079-08-24", "-0500-01-01", "-0043-03-15"], "M8[D]")
    dates = pa.array(days.astype("M8[s]")).cast(kind)
    assert sorted_by(dates).sort_key.values.tolist() == sorted(days.astype(int))
    pq.write_table(pa.table({"id": [*"abc"], "date": dates}), path := tmp_path / "order")
    assert list(seqloc.read_order(path, PATH)) == [*"bca"]
    graph = seqloc.prepare(pa.table({"source": dates[:2], "target": dates[1:]}))
    assert graph.edges.tolist() == [[0, 1], [0, 2]]


def test_a_type_that_pandas_lacks_is_refused():
    either = pa.UnionArray.from_sparse(pa.array([0, 0, 0], pa.int8()), [pa.array([1, 2, 3])])
    with pytest.raises(SeqlocError, match="type or a value that cannot be read"):
        sorted_by(either)
    lists = pl.Series([[-800_000]] * 6).cast(pl.List(pl.Date))
    with pytest.raises(SeqlocError, match="type or a value that cannot be read"):
        seqloc.prepare(pl.from_pandas(CALLS).with_columns(seen=lists))


@pytest.mark.parametrize("reader", ["pyarrow", "polars"])
@pytest.mark.parametrize("write", ["write_parquet", "write_ipc"])
def test_a_small_file_of_very_many_rows_is_refused(reader, write, tmp_path, monkeypatch):
    monkeypatch.setattr(frame_files, "find_spec", reader.__eq__)
    monkeypatch.setattr(frame_files, "MAX_IMPLIED_CELLS", 1000)
    path, ends = tmp_path / "graph", np.random.default_rng(0).integers(999, size=(2, 50_000))
    getattr(pl.DataFrame({"u": ends[0], "v": ends[1]}), write)(path, compression="zstd")
    assert seqloc.read_graph(path).n == 999
    getattr(pl.DataFrame({"u": 0 * ends[0], "v": 1}), write)(path, compression="zstd")
    with pytest.raises(SeqlocError, match="unpack to 50,000 rows of 2 columns"):
        seqloc.read_graph(path)
