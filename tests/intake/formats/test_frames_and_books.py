"""Data frames of any library, their files, and workbooks."""

import sys
from datetime import date

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import seqloc
from helpers.workbooks import ods, rewritten, xls, xlsx
from seqloc import SeqlocError
from seqloc.intake import frame_files, frames

BIG = 2**53  # from here on a float has gaps
EDGES = {
    "source": [BIG + 1, BIG + 2, BIG + 3, BIG + 4],
    "target": [BIG + 2, BIG + 3, BIG + 1, None],
    "weight": [1.5, 2.0, 4.0, None],
}
NODES = {"id": EDGES["source"], "born": [date(2000 + k, 1, 1) for k in (3, 1, 2, 0)]}


class Stream:
    """What DuckDB and others offer: only the Arrow interface."""

    def __init__(self, columns):
        self.__arrow_c_stream__ = pa.table(columns).__arrow_c_stream__


FRAMES = {
    "pandas on Arrow": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "polars": pl.DataFrame,
    "lazy polars": pl.LazyFrame,
    "Arrow": pa.table,
    "Arrow batch": pa.record_batch,
    "Arrow stream": Stream,
}


def assert_is_the_graph(graph):
    assert [label - BIG for label in graph.labels.tolist()] == [4, 2, 3, 1]
    assert (graph.edges.tolist(), graph.weights.tolist()) == ([[1, 2], [1, 3], [2, 3]], [2, 1.5, 4])


@pytest.mark.parametrize("make", FRAMES.values(), ids=FRAMES)
def test_frames_as_edges_and_nodes(make):
    assert_is_the_graph(
        seqloc.prepare(make(EDGES), nodes=make(NODES), order_attribute="born", weighted=True)
    )


@pytest.mark.parametrize("make", FRAMES.values(), ids=FRAMES)
def test_a_matrix_with_its_labels_in_the_first_column(make):
    graph = seqloc.prepare(make({"name": [*"abc"], "a": [0, 1, 0], "b": [1, 0, 1], "c": [0, 1, 0]}))
    assert (graph.labels.tolist(), graph.edges.tolist()) == ([*"abc"], [[0, 1], [1, 2]])


def test_an_enum_keeps_its_sequence():
    stage = pl.Series(["adult", "egg", "larva"], dtype=pl.Enum(["egg", "larva", "adult"]))
    nodes = pl.DataFrame({"id": [*"abc"], "stage": stage})
    graph = seqloc.prepare([("a", "b"), ("b", "c")], nodes=nodes, order_attribute="stage")
    assert graph.labels.tolist() == [*"bca"]


def lacking(monkeypatch, *packages):
    for module in (frames, frame_files):
        monkeypatch.setattr(module, "find_spec", lambda name: name not in packages)


@pytest.mark.parametrize("write", ["write_parquet", "write_ipc"])
@pytest.mark.parametrize("missing", ["pyarrow", "polars"])
def test_parquet_and_feather(write, missing, tmp_path, monkeypatch):
    edges, nodes = tmp_path / "edges", tmp_path / "nodes"
    getattr(pl.DataFrame(EDGES), write)(edges)
    getattr(pl.DataFrame(NODES), write)(nodes)
    lacking(monkeypatch, missing)
    graph = seqloc.read_graph(edges, nodes=nodes, order_attribute="born", weighted=True)
    assert_is_the_graph(graph)
    assert list(seqloc.read_order(nodes, seqloc.read_graph(edges))) == graph.labels.tolist()
    edges.write_bytes(edges.read_bytes()[:-20])
    with pytest.raises(SeqlocError, match="cannot be read"):
        seqloc.read_graph(edges)
    lacking(monkeypatch, "pyarrow", "polars")
    with pytest.raises(SeqlocError, match="pip install pyarrow"):
        seqloc.read_graph(nodes)


def test_polars_needs_no_pyarrow(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    lacking(monkeypatch, "pyarrow")
    nodes = pl.DataFrame(NODES)
    assert_is_the_graph(
        seqloc.prepare(pl.DataFrame(EDGES), nodes=nodes, order_attribute="born", weighted=True)
    )


TIES = [("from", "to"), (1, 2), (2, 3), (3, 4)]
PEOPLE = [("id", "age"), (1, 40), (2, 30.5), (3, 20), (4, 50)]


def misreported(**sheets):
    return rewritten(xlsx(2, **sheets), r'dimension ref="[^"]*"', 'dimension ref="A1"')


@pytest.mark.parametrize("write", [xlsx, misreported, xls, ods])
def test_edges_and_nodes_from_one_workbook(write, saved):
    path = saved(write(Edges=TIES, People=PEOPLE), "book")
    graph = seqloc.read_graph(path, nodes=path, order_attribute="age")
    assert (graph.labels.tolist(), graph.m) == ([3, 2, 1, 4], 3)
    assert list(seqloc.read_order(path, graph)) == [3, 2, 1, 4]


@pytest.mark.parametrize("stored", ["", "0"])
@pytest.mark.parametrize(
    "rows",
    [
        [*TIES, ("=A4+1", "=B4+1")],
        [*TIES, (4, "=B4+1"), (5, 6)],
        [("from", "to", "weight"), (1, 2, "=1+1"), (2, 3, "=2+2")],
        [("", *"abc"), ("a", 0, "=1", 0), ("b", 1, 0, 1), ("c", 0, 1, 0)],
    ],
    ids=["row", "end", "weights", "cell"],
)
def test_formulas_with_no_stored_value_are_refused(rows, stored, saved):
    data = rewritten(xlsx(edges=rows), r"<v ?/>|<v></v>", f"<v>{stored}</v>")
    with pytest.raises(SeqlocError, match="formulas with no stored value"):
        seqloc.read_graph(saved(data))


def test_formulas_count_only_where_they_are_used(saved):
    ties = [("from", "to", "remark"), (1, 2, "=A2"), (2, 3, "=A3"), (3, 4, "=A4")]
    people = [(*PEOPLE[0], "months"), *((*row, "=12*B2") for row in PEOPLE[1:])]
    path = saved(xlsx(edges=ties, nodes=people))
    assert seqloc.read_graph(path, nodes=path, order_attribute="age").m == 3
    with pytest.raises(SeqlocError, match="formulas with no stored value"):
        seqloc.read_graph(path, nodes=path, order_attribute="months")
    calculated = rewritten(xlsx(edges=[*TIES, (4, "=B4+1")]), r"<v ?/>|<v></v>", "<v>5</v>")
    assert seqloc.read_graph(saved(calculated)).m == 4
