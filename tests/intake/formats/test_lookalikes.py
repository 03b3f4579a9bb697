"""Ordinary data that resemble a kind that is refused, beside that kind."""

import io

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest

import seqloc
from helpers import INPUTS
from helpers.layouts import labelled, text
from helpers.workbooks import rewritten, xlsx
from seqloc import SeqlocError

PAIRS = [(u, v) for u in range(10) for v in (u + 1, u + 2)]
EDGES = pd.DataFrame(PAIRS, columns=["gene1", "gene2"])
NAMED = EDGES.map("g{}".format)
VALUES = EDGES.assign(x=EDGES.gene1 % 3 + 1, y=EDGES.gene2 % 4 + 1)
INDEXES = {
    "a key": lambda frame: frame.set_axis(pd.RangeIndex(5, 25, name="pmid")),
    "dates": lambda frame: frame.set_axis(pd.date_range("2020", periods=20, name="when")),
    "groups": lambda frame: frame.set_axis(pd.Index([*"xy"] * 10, name="study")),
    "concat": lambda frame: pd.concat({"x": frame[:9], "y": frame[9:]}),
    "copies": lambda frame: frame.set_index(list(frame), drop=False),
}


def notes(graph):
    return " ".join(graph.notes)


@pytest.mark.parametrize("indexed", INDEXES.values(), ids=INDEXES)
@pytest.mark.parametrize("frame", [EDGES, NAMED], ids=["numbers", "names"])
@pytest.mark.parametrize("columns", [None, [1, 2]])
def test_an_index_beside_the_ends(indexed, frame, columns):
    graph = seqloc.prepare(indexed(frame), columns=columns, directed=True)
    assert graph.labels[graph.arcs.ends].tolist() == frame.to_numpy().tolist()


@pytest.mark.parametrize(
    "frame",
    [
        VALUES.set_index(["gene1", "gene2"]),
        VALUES.set_index(["gene1", "gene2"]).set_axis(["start", "end"], axis=1),
        VALUES.set_index(["gene1", "gene2"]).rename_axis([None, None]).rename(columns={"x": "n"}),
        VALUES.set_index(["gene1", "gene2"]).rename_axis(["id", "mate"]).rename(columns={"x": "n"}),
        VALUES.assign(gene1=NAMED.gene1).set_index(["gene1", "gene2"]),
        VALUES.assign(gene1=NAMED.gene1).set_index("gene1")[["gene2", "x"]],
    ],
    ids=["pair", "times", "no names", "id", "two modes", "one of two modes"],
)
def test_values_beside_an_index_are_no_ends(frame):
    with pytest.raises(SeqlocError, match="option 'columns'"):
        seqloc.prepare(frame)


def test_an_index_that_is_set_aside_gets_a_note():
    assert "Left out the index 'study'" in notes(seqloc.prepare(INDEXES["groups"](EDGES)))


def test_a_series_without_a_name():
    assert seqloc.prepare(EDGES.groupby(["gene1", "gene2"]).size()).m == 20
    assert seqloc.prepare(pd.crosstab(EDGES.gene1, EDGES.gene2).stack()).m == 20


def test_a_misspelt_label_in_a_matrix(saved):
    cells = [[0, 1, 0, 0], [0, 0, 2, 0], [0, 0, 0, 3], [4, 0, 0, 0]]
    side = ["ash", "elm", "fir", "oak"]
    path = saved(text(labelled(["ash", "elm", "firr", "oak"], side, cells)))
    with pytest.raises(SeqlocError, match=r"misspelt.*--format"):
        seqloc.read_graph(path)
    graph = seqloc.read_graph(path, format="matrix")
    assert (graph.labels.tolist(), graph.m) == (side, 4)
    assert "'firr' as the rows 'fir'" in notes(graph)
    path = saved(text(labelled(["s1", "s2", "s4", "s5"], ["s1", "s2", "s3", "s5"], cells)))
    assert seqloc.read_graph(path, format="matrix").n == 5


@pytest.mark.parametrize("cells", [np.eye(8, k=1), np.eye(8) + np.eye(8, k=-1)])
def test_a_directed_matrix_with_rows_from_0_and_columns_from_1(cells, saved):
    graph = seqloc.read_graph(saved(pd.DataFrame(cells, columns=range(1, 9)).to_csv()))
    assert (graph.n, graph.m) == (8, 7)


def test_the_totals_of_a_pivoted_list(saved):
    table = pd.crosstab(NAMED.gene1, NAMED.gene2, margins=True)
    graph = seqloc.read_graph(saved(table.to_csv()), format="matrix")
    assert (graph.n, graph.m) == (12, 20)


def test_one_column_of_fractions_in_a_two_mode_table(saved):
    rooms = pd.read_csv(INPUTS / "saved" / "rooms.csv")
    plots = rooms.set_axis([f"plot{k}" for k in range(rooms.shape[1])], axis=1)
    assert seqloc.read_graph(saved(plots.to_csv(index=False)), two_mode=True).n == 37
    for path in (saved(rooms.to_csv(index=False)), saved(rooms.to_parquet(), "frame")):
        with pytest.raises(SeqlocError, match=r"--ids-as-text.*--format"):
            seqloc.read_graph(path, two_mode=True)
        graph = seqloc.read_graph(path, two_mode=True, format="matrix")
        assert (graph.n, "read as cells" in notes(graph)) == (37, True)


def test_a_tree_with_a_few_blank_first_cells(saved):
    rows = [("" if k in (5, 9, 20) else k, k // 2) for k in range(1, 30)]
    graph = seqloc.read_graph(saved(text([("from", "to"), *rows])))
    assert (graph.m, "merged cells" in notes(graph)) == (26, True)


def test_loci_that_describe_the_ends(saved):
    frame = NAMED.assign(chr1="chr1", pos1=100 * EDGES.gene1, chr2="chr1", pos2=100 * EDGES.gene2)
    assert seqloc.read_graph(saved(frame.to_csv(index=False, header=False))).m == 20
    nodes = pd.DataFrame({"id": [f"g{k}" for k in range(12)]})
    assert seqloc.read_graph(saved(frame.to_csv(index=False)), nodes=nodes).m == 20
    with pytest.raises(SeqlocError, match="--columns"):
        seqloc.prepare(frame.iloc[:, [0, 2, 3, 1, 4, 5]])
    reads = [(f"r{u}{v}", 0, "chr1", u, 1, 16, "chr2", v, 2) for u, v in PAIRS]
    with pytest.raises(SeqlocError, match="Hi-C"):
        seqloc.read_graph(saved(text(reads, " ")))


def test_columns_that_merge_chromosomes_or_sentences_get_a_note():
    bins, trees = (INPUTS / "saved" / name for name in ("contacts.bg2", "trees.conllu"))
    frame = pd.read_csv(bins, sep="\t", header=None)
    for graph in (seqloc.read_graph(bins, columns=[2, 5]), seqloc.prepare(frame, columns=[2, 5])):
        assert "'Hi-C pairs' in docs/files.md" in notes(graph)
    assert "'Treebanks' in docs/files.md" in notes(seqloc.read_graph(trees, columns=[1, 7]))


def test_a_sparse_triangle_of_counts(saved):
    rows = (
        "1,1,5 1,3,1 1,7,2 1,8,1 2,2,3 2,3,2 2,6,1 3,3,1 3,4,5 3,5,1 3,12,1 4,9,1 4,11,1 5,6,1 "
        "5,7,2 5,11,2 5,12,1 6,6,1 6,8,1 6,9,1 6,14,1 7,7,3 7,8,1 7,10,2 7,12,1 7,14,1 8,8,2 "
        "8,9,1 8,10,1 9,9,5 9,11,4 9,12,1 9,13,1 10,10,1 10,11,2 10,14,1 11,11,1 11,12,1 "
        "11,13,2 12,12,6 12,13,2 12,14,1 13,13,1 14,14,2 "
    )
    assert seqloc.read_graph(saved(rows.replace(" ", "\n"))).m == 32


def test_an_error_is_no_vertex_of_either_kind():
    with pytest.raises(SeqlocError, match="spreadsheet's error"):
        seqloc.prepare([("a", "b"), ("b", "c"), ("c", "#N/A")], two_mode=True)


@pytest.mark.parametrize("write", [pl.DataFrame.write_parquet, pl.DataFrame.write_ipc])
def test_a_file_with_integers_of_128_bits(write, tmp_path):
    frame = pl.DataFrame(PAIRS, ["source", "target"], orient="row")
    write(frame.with_columns(key=pl.lit(2**100, pl.Int128)), path := tmp_path / "graph")
    assert seqloc.read_graph(path).m == 20


def test_a_workbook_with_broken_links_to_its_parts(saved):
    days = pd.date_range("2020", periods=12)
    data = xlsx(edges=[("from", "to"), *((days[u], days[v]) for u, v in PAIRS)])
    labels = seqloc.read_graph(saved(data)).labels.tolist()
    for damage in (r"<Relationship [^>]*(sharedStrings|styles)[^>]*>", ""), ("sheet1.xml", "gone"):
        assert seqloc.read_graph(saved(rewritten(data, *damage))).labels.tolist() == labels


def test_hidden_edges_behind_a_page_of_remarks(saved):
    data = xlsx(About=[["From the survey"], ["Do not edit"]], edges=[("from", "to"), *PAIRS])
    book = openpyxl.load_workbook(io.BytesIO(data))
    book["edges"].sheet_state = "hidden"
    book.save(hidden := io.BytesIO())
    assert seqloc.read_graph(saved(hidden.getvalue())).m == 20
