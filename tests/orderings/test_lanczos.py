"""The compiled eigenvector of resamples must give the order that the data would get."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy import linalg

import seqloc
from helpers import brute
from seqloc.orderings import fiedler
from seqloc.orderings.spectral import spectral


@pytest.mark.parametrize("normalized", [True, False])
@pytest.mark.parametrize(("n", "m", "r"), [(45, 700, 44), (100, 400, 8), (350, 450, 349)])
def test_it_matches_lapack(normalized, n, m, r):
    graph = seqloc.prepare(brute.band(n, m, r, 0.02), largest_component=True)
    graph = replace(graph, weights=np.random.default_rng(0).uniform(1, 3, graph.m))
    matrix = graph.adjacency.toarray()
    degrees = np.diag(matrix.sum(axis=1))
    expected = linalg.eigh(degrees - matrix, degrees if normalized else None)[1][:, 1]
    found = fiedler._compiled(graph.adjacency, normalized)
    assert found * np.sign(found @ expected) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("normalized", [True, False])
@pytest.mark.parametrize(
    "source",
    [
        nx.star_graph(60),
        nx.cycle_graph(90),
        nx.complete_graph(50),
        nx.grid_2d_graph(9, 9),
        nx.balanced_tree(3, 4),
        nx.barbell_graph(30, 5),
        nx.path_graph(1400),  # too long to converge, so another solver takes over
    ],
)
def test_resamples_and_data_get_one_order_even_with_ties(source, normalized):
    graph = seqloc.prepare(source)
    data, resample = (spectral(graph, check, normalized=normalized) for check in (True, False))
    assert list(resample) == list(data)
