"""Every null moment against the enumeration of small graphs and permutations."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import seqloc
from helpers import brute
from seqloc import ORGM, Envelope
from seqloc.core.measures.affinity import affinity_table
from seqloc.core.measures.moments import er_moments
from seqloc.core.measures.permutation_moments import variance_from_wedges

each_affinity = pytest.mark.parametrize(
    ("affinity", "cost"), brute.AFFINITIES.values(), ids=list(brute.AFFINITIES)
)
GRAPHS = {
    "pendant": (4, [(0, 1), (0, 2), (1, 2), (2, 3)]),
    "star": (6, [(2, k) for k in (0, 1, 3, 4, 5)]),
    "with isolated": (6, [(0, 3), (1, 3), (1, 2), (0, 1)]),
    "parallel": (5, [(0, 1), (0, 1), (0, 1), (1, 2), (3, 4), (3, 4)]),
}


@each_affinity
def test_locality_is_the_mean_affinity_over_that_of_all_pairs(affinity, cost):
    n, edges = GRAPHS["with isolated"]
    assert seqloc.locality(brute.graph(n, edges), affinity=affinity) == approx(
        brute.h(edges, n, cost)
    )


@each_affinity
@pytest.mark.parametrize("ensemble", ["independent", "simple", "multigraph"])
def test_er_test_standardises_by_the_ensemble(affinity, cost, ensemble):
    n, edges = 5, [(0, 1), (1, 2), (1, 4)]
    null = [brute.h(e, n, cost) for e in brute.edge_sets(brute.pairs(n), 3, ensemble)]
    z = (brute.h(edges, n, cost) - np.mean(null)) / np.std(null)
    graph = brute.graph(n, edges, ensemble == "multigraph")
    result = seqloc.er_test(graph, exact=ensemble != "independent", affinity=affinity)
    assert result.statistic == approx(z)
    assert result.pvalue == approx(math.erfc(abs(z) / math.sqrt(2)))


def test_z1_has_the_papers_closed_form():
    n, m = 40, 90
    graph = brute.band(n, m, 12, 0.3)
    h1 = 3 * np.abs(np.diff(graph.edges)).sum() / (m * (n + 1))
    assert seqloc.er_test(graph).statistic == approx(
        math.sqrt(2 * m * (n + 1) / (n - 2)) * (h1 - 1)
    )


@each_affinity
@pytest.mark.parametrize("name", GRAPHS)
def test_random_order_moments(affinity, cost, name):
    n, edges = GRAPHS[name]
    graph = brute.graph(n, edges, multigraph=name == "parallel")
    over_orders = [brute.h(e, n, cost) for e in brute.relabellings(edges, n)]
    unit = np.var([brute.h([pair], n, cost) for pair in brute.pairs(n)]) / len(edges)
    assert seqloc.random_order_variance(graph, affinity=affinity) == approx(
        np.var(over_orders) / unit
    )
    assert seqloc.z_factor(graph, affinity=affinity) == approx(
        (brute.h(edges, n, cost) - np.mean(over_orders)) / np.std(over_orders)
    )


def test_random_order_variance_of_three_vertices():
    edges = [(0, 1), (1, 2)]
    over_orders = [
        seqloc.er_test(brute.graph(3, e)).statistic for e in brute.relabellings(edges, 3)
    ]
    assert seqloc.random_order_variance(edges) == approx(np.var(over_orders))


def test_wedge_formula_agrees_on_a_simple_graph():
    graph = brute.band(30, 70, 9, 0.2)
    wedges = sum(math.comb(degree, 2) for degree in graph.degrees)
    assert variance_from_wedges(30, 70, wedges) == approx(seqloc.random_order_variance(graph))


@each_affinity
@pytest.mark.parametrize("ensemble", ["simple", "multigraph"])
@pytest.mark.parametrize(
    "envelope", [Envelope.band(5, 2), Envelope.blocks([2, 3]), Envelope([3, 1, 4, 4, 4])], ids=repr
)
def test_orgm_moments(affinity, cost, ensemble, envelope):
    inside = [(u, v) for u, v in brute.pairs(5) if v <= envelope.last_column[u]]
    outside = sorted(set(brute.pairs(5)) - set(inside))
    parts = brute.edge_sets(inside, 3, ensemble), brute.edge_sets(outside, 2, ensemble)
    values = [brute.h(a + b, 5, cost) for a, b in itertools.product(*parts)]
    moments = ORGM(envelope, 3, 2, ensemble == "multigraph").moments(affinity)
    assert moments == approx((np.mean(values), np.var(values)))


@pytest.mark.parametrize("ensemble", ["simple", "multigraph"])
def test_in_envelope_test_against_all_graphs_in_the_band(ensemble):
    n, inside = 7, [(0, 1), (1, 2), (2, 5), (4, 5)]
    cells = [(u, v) for u, v in brute.pairs(n) if v - u <= 3]
    null = [brute.h(edges, n) for edges in brute.edge_sets(cells, 4, ensemble)]
    mean, std = np.mean(null), np.std(null)
    graph = brute.graph(n, [*inside, (0, 6)], ensemble == "multigraph")
    result = seqloc.orgm_test(graph, bandwidth=3)
    assert (result.m_in, result.h, result.mean) == approx((4, brute.h(inside, n), mean))
    assert result.statistic == approx((result.h - mean) / std)
    assert result.interval == approx((mean - 1.959964 * std, mean + 1.959964 * std))
    assert result.max_mean_ratio == approx(3 / np.mean([v - u for u, v in cells]))


def test_moments_at_a_million_vertices_agree_with_rational_arithmetic():
    n, r, m_in, m_out = 10**6, 1234, 9 * 10**6, 10**6

    def region(low, high, m):
        size, first, second = (sum((n - d) * d**k for d in range(low, high)) for k in range(3))
        spread = Fraction(second, size) - Fraction(first, size) ** 2
        return m * Fraction(first, size), spread * m * Fraction(size - m, size - 1)

    inside, outside = region(1, r + 1, m_in), region(r + 1, n, m_out)
    unit = Fraction((m_in + m_out) * (n + 1), 3)
    exact = (inside[0] + outside[0]) / unit, (inside[1] + outside[1]) / unit**2
    assert ORGM(Envelope.band(n, r), m_in, m_out).moments() == approx(exact, rel=1e-9, abs=0)
    assert er_moments(affinity_table("distance", n), 10**7) == approx(
        (unit, Fraction(10**7 * (n + 1) * (n - 2), 18)), rel=1e-9
    )


def test_random_order_variance_at_a_million_vertices_agrees_with_rational_arithmetic():
    n = 10**6
    graph = brute.band(n, n, 50)
    wedges = int((graph.degrees * (graph.degrees - 1) // 2).sum())
    exact = (5 * n - 8 + Fraction(wedges * (n - 4), n) - 2 * n) / (5 * (n - 2))
    assert seqloc.random_order_variance(graph) == approx(float(exact), rel=1e-9)


def test_a_null_without_variance_gives_p_of_one_and_a_note():
    complete = brute.graph(6, brute.pairs(6))
    full_band = [(u, v) for u, v in brute.pairs(8) if v - u <= 2]
    for result in (seqloc.er_test(complete, exact=True), seqloc.orgm_test(full_band)):
        assert (result.statistic, result.pvalue) == (0, 1)
        assert "cannot vary" in result.notes[-1]
    assert seqloc.z_factor(complete) == 0


def test_a_p_value_that_underflows_keeps_its_logarithm():
    result = seqloc.er_test(brute.band(2000, 8000, 10))
    z = abs(result.statistic)
    assert result.pvalue == 0
    assert result.log_pvalue == approx(-z * z / 2 - math.log(z * math.sqrt(math.pi / 2)), abs=1e-3)
    assert "< 1e-15" in repr(result)


def test_one_sided_p_values_add_up():
    graph = brute.band(20, 30, 12)
    less, greater = (seqloc.er_test(graph, alternative=a).pvalue for a in ("less", "greater"))
    assert less < 0.5
    assert less + greater == approx(1)


@pytest.mark.parametrize(("summary", "function"), [("median", np.median), ("max", max)])
def test_vertex_locality(summary, function):
    graph = brute.band(30, 35, 9, 0.2)
    order = seqloc.spectral_order(graph)
    place, found = order.to_dict(), seqloc.vertex_locality(graph, order, summary=summary)
    for vertex in range(30):
        distances = [abs(place[u] - place[v]) for u, v in graph.edges.tolist() if vertex in (u, v)]
        assert found[vertex] == approx(function(distances) if distances else math.nan, nan_ok=True)
