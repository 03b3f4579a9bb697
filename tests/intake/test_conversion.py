"""Graphs from other libraries, and their preparation."""

import json

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import seqloc
from helpers import brute
from seqloc import OrderWarning, SeqlocError
from seqloc.core.graphs.pairs import fingerprint

EDGES = [(3, 4), (0, 1), (1, 2), (0, 2), (2, 3), (1, 5), (4, 5)]
MATRIX = nx.to_numpy_array(nx.Graph(EDGES), nodelist=range(6))
KINDS = {
    "list": EDGES,
    "weighted list": [(u, v, 0.5) for u, v in EDGES],
    "edge array": np.array(EDGES),
    "networkx": nx.Graph(EDGES),
    "networkx arcs": nx.Graph(EDGES).to_directed(),
    "igraph": igraph.Graph(EDGES),
    "dense": MATRIX,
    "sparse array": sparse.csr_array(MATRIX),
    "sparse triangle": sparse.coo_matrix(np.triu(MATRIX)),
    "edge frame": pd.DataFrame([(1.5, *edge) for edge in EDGES], columns=["weight", "from", "to"]),
    "matrix frame": pd.DataFrame(MATRIX),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_gives_the_same_graph(kind):
    assert seqloc.locality(KINDS[kind]) == pytest.approx(brute.h(EDGES, 6))
    assert seqloc.degree_test(KINDS[kind], n_resamples=9, rng=0) == seqloc.degree_test(
        KINDS[kind], n_resamples=9, rng=0
    )


def test_results_use_the_callers_labels_and_leave_the_input_alone():
    network = nx.Graph([(("x", 1), "b"), ("a", ("x", 1)), ("b", "c"), ("c", "c")])
    before = nx.to_dict_of_dicts(network)
    assert list(seqloc.spectral_order(network)) == ["a", ("x", 1), "b", "c"]
    assert seqloc.vertex_locality(network, "spectral") == dict.fromkeys(network, 1)
    assert nx.to_dict_of_dicts(network) == before
    named = igraph.Graph.TupleList([("q", "r"), ("p", "q")])
    assert list(seqloc.spectral_order(named)) in (["p", "q", "r"], ["r", "q", "p"])


def test_results_print_and_convert():
    for result in (seqloc.orgm_test(EDGES), seqloc.reordered_test(EDGES, n_resamples=9, rng=0)):
        assert json.loads(json.dumps(result.to_dict()))["pvalue"] == result.pvalue
        assert f"{result.pvalue:.3g}" in str(result)


def test_names_warn_that_their_order_is_local_by_construction():
    with pytest.warns(OrderWarning, match="local by construction"):
        seqloc.er_test([("a", "b"), ("b", "c")])


def test_preparation_reports_what_it_changed():
    rows = [(0, 1), (1, 0), (1, 2), (2, 2), (7, 8), (2, 3)]
    graph = seqloc.prepare(rows, largest_component=True)
    assert (graph.n, graph.m) == (4, 3)
    for words in ("gaps", "1 self-loop", "Merged 1", "dropped 2 vertices and 1 edge"):
        assert words in " ".join(graph.notes)
    assert seqloc.prepare(rows, multigraph=True).m == 5
    with pytest.raises(SeqlocError, match="already merged"):
        seqloc.prepare(graph, multigraph=True)


def test_fingerprint_sees_the_numbering_but_not_the_sequence_of_rows():
    edges = np.array(EDGES)
    same, turned, renumbered = (
        fingerprint(seqloc.Graph(6, e)) for e in (edges, edges[::-1, ::-1], (edges + 1) % 6)
    )
    assert same == turned != renumbered


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        ([], "is empty"),
        (nx.Graph(), "is empty"),
        ([(0, 1)], "only 2 vertices"),
        (nx.empty_graph(5), "no edges"),
        (np.zeros((3, 4)), "not a graph"),
        (np.full((3, 3), np.nan), "missing or infinite"),
        ([(1, 2), (None, 3), (2, 4)], "missing end"),
        ("edges.csv", "No such file"),
    ],
)
def test_unusable_graphs_are_refused(graph, message):
    with pytest.raises(SeqlocError, match=message):
        seqloc.er_test(graph)


def test_a_long_edge_list_is_tidied_like_a_short_one():
    edges = np.random.default_rng(0).integers(600, size=(150_000, 2))
    expected = sorted({(min(edge), max(edge)) for edge in edges.tolist() if edge[0] != edge[1]})
    assert list(map(tuple, seqloc.prepare(edges).edges.tolist())) == expected
