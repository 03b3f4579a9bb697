"""Files that were once misread, or refused with a false cause, and others of their kinds."""

import csv
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import seqloc
from helpers import INPUTS
from helpers.layouts import labelled, text
from seqloc import SeqlocError
from seqloc.cli.main import main

FOLDER = INPUTS / "saved"
EXPECTED = list(csv.DictReader((FOLDER / "expected.csv").read_text(encoding="utf-8").splitlines()))
PATH = [("a", "b"), ("b", "c")]


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["arguments"].split()[0])
def test_sample_files(row, capsys, monkeypatch):
    monkeypatch.chdir(FOLDER)
    status = main(["test", *row["arguments"].split(), "--resamples=0", "--json"])
    out, errors = capsys.readouterr()
    if status:
        assert row["or_refused_with"]
        assert row["or_refused_with"] in errors
        assert "--columns" not in errors
    else:
        found = json.loads(out)
        assert (found["n"], found["m"]) == (int(row["n"]), int(row["m"]))
        assert found["h1"] == pytest.approx(float(row["h1"]), abs=1e-6)


@pytest.mark.parametrize("separator", ",;\t")
def test_a_point_is_a_decimal_mark(separator, saved):
    edges = saved(text([("from", "to", "weight"), (*"ab", "1.333"), (*"bc", 2)], separator))
    cells = [[0, "1.333", 0], ["1.333", 0, 2], [0, 2, 0]]
    matrix = saved(text(labelled("abc", "abc", cells), separator), "matrix")
    nodes = saved(text([("id", "x"), ("a", 1), ("b", "1.333"), ("c", 2)], separator), "nodes")
    for graph in (seqloc.read_graph(path, weighted=True) for path in (edges, matrix)):
        assert graph.weights.tolist() == [1.333, 2]
        assert "'1.333' as a decimal mark" in " ".join(graph.notes)
    placed = seqloc.prepare(PATH, nodes=nodes, order_attribute="x")
    for found in (placed, seqloc.read_order(nodes, PATH)):
        assert found.sort_key.values.tolist() == [1, 1.333, 2]
        assert "'1.333' as a decimal mark" in " ".join(found.notes)


@pytest.mark.parametrize("copies", [1, 20_000], ids=["short", "long"])
def test_unless_another_column_has_a_decimal_comma(copies, saved):
    edges = saved("from;to;weight;km\n" + "1;2;1.500;2,5\n2;3;950;3\n" * copies)
    nodes = saved("id;position;km\na;1.500;2,5\nb;950;3\nc;20;1\n", "nodes")
    for read in (
        lambda: seqloc.read_graph(edges, weighted=True),
        lambda: seqloc.prepare(PATH, nodes=nodes, order_attribute="position"),
        lambda: seqloc.read_order(nodes, PATH),
    ):
        with pytest.raises(SeqlocError, match=r"beside '2,5'.*--decimal"):
            read()


@pytest.mark.parametrize("is_listed", [np.less_equal, np.greater_equal, np.logical_or])
def test_short_lists_of_counts_with_a_diagonal(is_listed, saved):
    for seed in range(40):
        rng = np.random.default_rng(seed)
        u, v = np.indices([rng.integers(8, 16)] * 2).reshape(2, -1) + 1
        counts = rng.poisson(rng.choice([8, 15]) / (1 + abs(u - v)))
        rows = np.c_[u, v, counts][is_listed(u, v) & (counts > 0)]
        graph = seqloc.read_graph(saved(text(rows, "\t")), weighted=True)
        assert graph.weights.sum() == rows[rows[:, 0] != rows[:, 1], 2].sum()


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#NAME?", "#¡VALOR!", "#NV", "Err:502"])
def test_a_spreadsheets_error_is_no_vertex(error, saved):
    pairs = [*PATH, ("c", error), (error, "a")]
    files = text([("from", "to"), *pairs]), f"a b c {error}\n{error} a\nb c a\nc\n"
    for source in (*map(saved, files, "12"), pairs, pd.DataFrame(pairs)):
        with pytest.raises(SeqlocError, match="spreadsheet's error"):
            seqloc.analyse(source)
    assert seqloc.read_graph(saved(files[0]), ids_as_text=True).n == 4
    nodes = saved(f"id,stage\na,x\nb,y\nc,z\nd,{error}\n{error},w\n")
    graph = seqloc.prepare([*PATH, ("c", "d")], nodes=nodes, order_attribute="stage")
    assert graph.labels.tolist() == [*"abc"]


def test_merged_cells_that_were_saved_as_blanks_are_refused(saved):
    frame = pd.read_excel(FOLDER / "grouped.xlsx", engine="openpyxl")
    for source in (frame, saved(frame.to_csv(index=False))):
        with pytest.raises(SeqlocError, match=r"blank in 47 rows.*fill"):
            seqloc.analyse(source)
    assert seqloc.prepare(frame.ffill()).m == 70
    paths = pd.DataFrame({"parent": [1, None, 2, None, 4], "child": [2, 1, 3, 4, 5]})
    assert seqloc.prepare(paths).m == 3


def test_hashtags_are_no_errors_and_an_error_is_no_empty_cell(saved):
    assert seqloc.prepare([("#NV", "#CA"), ("#CA", "#wow!")]).n == 3
    with pytest.raises(SeqlocError, match="#DIV/0!"):
        seqloc.read_graph(saved("from,to,weight\na,b,1\na,c,#DIV/0!\nb,c,2\nb,a,1\n"))


PIVOTED = {
    "no first column": [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (4, 1), (4, 5), (5, 3)],
    "no last row": [(0, 1), (1, 0), (1, 2), (2, 3), (3, 4), (4, 5), (2, 5)],
    "neither, so square": [(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4), (4, 5)],
    "a path": [(k, k + 1) for k in range(12)],
    "gaps inside": [(0, 1), (1, 0), (2, 0), (2, 3), (4, 3), (4, 5), (5, 1), (5, 6), (6, 5)],
    "tall": [(k, 1 + k % 3) for k in range(30) if k != 1 + k % 3],
}


@pytest.mark.parametrize("name", [int, "s{:02}".format], ids=["numbers", "names"])
@pytest.mark.parametrize("pairs", PIVOTED.values(), ids=PIVOTED)
def test_a_pivoted_list_is_matched_by_label(pairs, name, saved, tmp_path):
    rows = pd.DataFrame([(name(u), name(v), 2 + u) for u, v in pairs], columns=[*"uvw"])
    table = rows.pivot_table("w", "u", "v", fill_value=0)
    table.rename(columns=str).to_parquet(stored := tmp_path / "stored")
    files = (
        table.to_csv(),
        table.replace(0, "").to_csv(index_label=""),
        table.to_csv(index_label=False),
    )
    assert len(seqloc.prepare(table, format="matrix").arcs.ends) == len(pairs)
    for path in (*map(saved, files, "123"), stored):
        graph = seqloc.read_graph(path, format="matrix", weighted=True)
        labels = list(map(str, graph.labels))
        assert labels == [str(name(k)) for k in range(1 + np.max(pairs))]
        assert dict(zip(map(tuple, graph.arcs.ends), graph.arcs.weights, strict=True)) == {
            (u, v): 2 + u for u, v in pairs
        }
        with pytest.raises(SeqlocError, match=r"--format|--two-mode|'header'"):
            seqloc.read_graph(path)


@pytest.mark.parametrize("top", [[*"abcd", "Total"], [*"abc", "Total"]], ids=["wide", "square"])
def test_a_total_is_no_further_vertex(top, saved):
    cells = np.array([[0, 1, 0, 0, 1], [0, 0, 2, 0, 2], [0, 0, 0, 3, 3], [4, 0, 0, 0, 4]])
    with pytest.raises(SeqlocError, match=f"differ in.*{top[-1]}"):
        seqloc.read_graph(saved(text(labelled(top, "abcd", cells[:, : len(top)]))), format="matrix")


def test_a_short_list_that_pandas_numbered_is_no_pivoted_one(saved):
    frame = pd.DataFrame([(1, 2, 5), (2, 3, 5), (3, 4, 6), (4, 5, 7), (5, 6, 2)])
    assert seqloc.read_graph(saved(frame.to_csv())).m == 5


def test_rows_from_0_beside_columns_from_1_go_by_place(saved):
    frame = pd.DataFrame(nx.to_numpy_array(nx.cycle_graph(8)), columns=range(1, 9))
    for graph in (seqloc.prepare(frame), seqloc.read_graph(saved(frame.to_csv()))):
        assert (graph.n, graph.m) == (8, 8)


@pytest.mark.parametrize("shuffled", [False, True])
def test_row_names_with_decimals_are_no_cells(shuffled, saved):
    frame = pd.read_csv(FOLDER / "rooms.csv")
    frame = frame.sample(frac=1, random_state=0) if shuffled else frame
    for source in (
        frame,
        frame.iloc[:, ::-1],
        saved(frame.to_csv(index=False, header=False), "bare"),
    ):
        with pytest.raises(SeqlocError, match="rows' names or cells"):
            seqloc.analyse(source, two_mode=True)
    for graph in (
        seqloc.prepare(frame.set_index("Room"), two_mode=True),
        seqloc.prepare(frame.rename(columns={"Room": "Room id"}), two_mode=True),
        seqloc.read_graph(saved(frame.to_csv(index=False)), two_mode=True, ids_as_text=True),
    ):
        assert (graph.n, graph.m) == (36, 119)


def test_column_names_with_decimals_are_no_cells(saved):
    path = saved(pd.read_csv(FOLDER / "rooms.csv").T.to_csv(header=False))
    with pytest.raises(SeqlocError, match="option 'header'"):
        seqloc.read_graph(path, two_mode=True)
    assert seqloc.read_graph(path, two_mode=True, header=True).m == 119


BINS = pd.read_csv(
    FOLDER / "contacts.bg2",
    sep="\t",
    names=["chrom1", "start1", "end1", "chrom2", "start2", "end2", "count"],
)
READS = BINS[["chrom1", "start1", "chrom2", "start2"]].assign(a="+", b="-").rename("r{}".format)
CONTACTS = {
    "with a header": BINS.to_csv(index=False),
    "numbered chromosomes": BINS.to_csv(sep="\t", index=False, header=False).replace("chr", ""),
    "pairs": "## pairs format v1.0\n#shape: upper triangle\n"
    + READS.to_csv(sep="\t", header=False),
    "pairs without a header": READS.to_csv(sep="\t", header=False).replace("chr", "scaffold_"),
    "four columns": READS.iloc[:, :4].to_csv(sep=" ", index=False, header=False),
    "Parquet": BINS.to_parquet(),
}


@pytest.mark.parametrize("content", CONTACTS.values(), ids=CONTACTS)
def test_hi_c_pairs_are_named(content, saved):
    with pytest.raises(SeqlocError, match=r"Hi-C.*chromosome.*'Hi-C pairs' in docs/files.md"):
        seqloc.read_graph(saved(content))


def test_one_chromosome_is_read_by_its_columns(saved):
    path = saved(BINS.query("chrom1 == chrom2 == 'chr1'").to_csv(index=False))
    assert seqloc.read_graph(path, columns=["start1", "start2"]).labels[1] == 5000


@pytest.mark.parametrize("start", ["", "1-2\tdu" + "\t_" * 8 + "\n"], ids=["word", "two in one"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_treebank_is_named(start, newline, saved):
    words = (FOLDER / "trees.conllu").read_text().partition("\n")[2].replace("\tw\t", '\t"\t')
    with pytest.raises(SeqlocError, match=r"CoNLL.*'Treebanks' in docs/files.md"):
        seqloc.read_graph(saved((start + words).replace("\n", newline)))


@pytest.mark.parametrize("attribute", ["2", "3", None])
def test_a_node_table_without_ids_is_told_so(attribute):
    with pytest.raises(SeqlocError, match=r"no column of ids.*add a column"):
        seqloc.read_graph(
            FOLDER / "bins.matrix", nodes=FOLDER / "bins.bed", order_attribute=attribute
        )


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkxs_view_of_the_edges(kind):
    network = kind([(1, 2, {"weight": 5}), (2, 3, {"weight": 7})])
    graph = seqloc.prepare(network.edges, weighted=True)
    assert (graph.edges.tolist(), graph.weights.tolist()) == ([[0, 1], [1, 2]], [5, 7])


@pytest.mark.parametrize("unit", [2e307, 1e160, 1e-300])
def test_the_unit_of_the_weights_makes_no_difference(unit):
    rng = np.random.default_rng(0)
    cells = rng.integers(1, 9, (12, 12)) * (rng.random((12, 12)) < 0.4)
    plain = seqloc.analyse(cells, weighted=True, n_resamples=0)
    listed = [(u, v, unit * cells[u, v]) for u, v in np.argwhere(cells).tolist()]
    for source in (unit * cells, listed):
        found = seqloc.analyse(source, weighted=True, directed=True, n_resamples=0)
        assert found.verdict == plain.verdict
        assert found.to_dict()["h1"] == pytest.approx(plain.to_dict()["h1"])
