"""Every reader says what it read."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from helpers import INPUTS
from helpers.server import network_zip
from helpers.workbooks import ods, xls, xlsx
from seqloc.intake.loading import load
from seqloc.intake.options import ReadOptions
from seqloc.intake.reading import what_was_read

ROWS = [("a", "b", 2), ("b", "c", 3), ("c", "d", 4)]
FRAME = pd.DataFrame(ROWS, columns=["eater", "eaten", "flow"])
NETWORK = nx.Graph((u, v, {"flow": w}) for u, v, w in ROWS)
NAMED = "an edge list, from 'eater' to 'eaten'; weights in 'flow'"
NUMBERED = "an edge list, from column 1 to column 2; weights in column 3"
TRIPLES = "an edge list, from column 1 to column 2; weights in 'weight'"
MATRIX = "an adjacency matrix; its values as weights"
WEIGHTED = {
    "CSV": (FRAME.to_csv(), NAMED),
    "no header": (FRAME.to_csv(index=False, header=False), NUMBERED),
    "long": (
        "w,to,from\n" + "".join(f"2,{k},{k + 1}\n" for k in range(30_000)),
        "an edge list, from 'from' to 'to'; weights in 'w'",
    ),
    "Parquet": (FRAME.set_index(["eater", "eaten"]).to_parquet(), NAMED),
    "frame": (FRAME, NAMED),
    "tuples": (ROWS, TRIPLES),
    "array": (np.array([[1, 2, 5], [2, 3, 6]]), TRIPLES),
    "repeats": (
        "1 2\n1 2\n2 3\n",
        "an edge list, from column 1 to column 2; weights from repeated edges",
    ),
    "matrix": (nx.to_pandas_adjacency(NETWORK, weight="flow").to_csv(), MATRIX),
    "sparse": (nx.to_scipy_sparse_array(NETWORK), MATRIX),
    "Matrix Market": ("%%MatrixMarket matrix coordinate real general\n3 3 1\n1 2 5\n", MATRIX),
    "GML": ("\n".join(nx.generate_gml(NETWORK)), "GML; weights in 'flow'"),
    "GraphML": ("\n".join(nx.generate_graphml(NETWORK)), "GraphML; weights in 'flow'"),
    "Pajek": ("*Vertices 3\n*Edges\n1 2 5\n2 3 6\n", "Pajek; weights in 'weight'"),
    "networkx": (NETWORK, "a networkx graph; weights in 'flow'"),
    "igraph": (igraph.Graph.TupleList(ROWS, weights=True), "an igraph graph; weights in 'weight'"),
}
UNWEIGHTED = {
    "unused": (FRAME, "an edge list, from 'eater' to 'eaten'; weights not used"),
    "adjacency list": (INPUTS / "layouts/nx.adjlist", "an adjacency list; no weights"),
    "SIF": (INPUTS / "layouts/multi.sif", "SIF; no weights"),
    "Netzschleuder": (
        network_zip(3, [(0, 1), (1, 2)]),
        "Netzschleuder's edge list, from column 1 to column 2; no weights",
    ),
}


@pytest.fixture
def said(saved):
    def say(source, order=None, **options):
        source = saved(source) if isinstance(source, str | bytes) else source
        return what_was_read(load(source, ReadOptions(**options), order)[0])

    return say


@pytest.mark.parametrize(("source", "line"), WEIGHTED.values(), ids=WEIGHTED)
def test_the_ends_and_the_weights(source, line, said):
    assert said(source, weighted=True) == line


@pytest.mark.parametrize(("source", "line"), UNWEIGHTED.values(), ids=UNWEIGHTED)
def test_without_weights(source, line, said):
    assert said(source) == line


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_the_sheets_and_the_node_tables_columns(write, said, saved):
    people = [("Mass", "taxon"), *zip((4, 3, 9, 1), "abcd", strict=True)]
    path = saved(write(Links=[("to", "from", "n"), *ROWS], Species=people), "book")
    assert said(path, nodes=path, order_attribute="mass", weight="n") == (
        "an edge list in the sheet 'Links', from 'from' to 'to'; weights in 'n'; "
        "a node table in the sheet 'Species', ids in 'taxon'; order by 'Mass'"
    )


def test_two_modes_and_what_is_left_of_a_graph(said):
    cells = pd.DataFrame(np.eye(4)[:3] + np.eye(4)[1:], [*"abc"], [*"pqrs"])
    assert said(cells.to_csv(), two_mode=True) == "a two-mode matrix; no weights"
    assert said(FRAME, [*"dcba"], weighted=True, largest_component=True) == NAMED
