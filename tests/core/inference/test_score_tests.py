"""The one-way and strength tests, against dense fits and where they can see nothing."""

import tracemalloc
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from calibration.verdict_families import HOSTILE

import seqloc
from helpers import brute, dense
from seqloc.api.arguments import measure
from seqloc.core.inference.given import one_way, strength
from seqloc.core.inference.given.one_way import one_way_result
from seqloc.core.inference.given.score import TOO_MANY_GROUPS
from seqloc.core.inference.given.strength import strength_result
from seqloc.core.models import stretches

N = 30
POSITIONS = {
    "ranks": lambda rng: rng.permutation(N).astype(float),
    "ties": lambda rng: rng.integers(6, size=N).astype(float),
    "skewed": lambda rng: 1e9 + rng.lognormal(0, 2, N).round(2),
}


def random_weights(rng, density, directed=True):
    w = rng.lognormal(size=(N, N)) * np.outer(*rng.lognormal(0, 0.6, (2, N)))
    w *= (rng.random((N, N)) < density) & ~np.eye(N, dtype=bool)
    w[0] = w[:, 0] = 0  # an isolated vertex
    return w if directed else np.triu(w) + np.triu(w).T


@pytest.mark.parametrize(
    ("positions", "shape", "density", "groups"),
    list(product(POSITIONS, ["undirected", "directed", "two modes"], [0.4, 1], [1, 2])),
)
@pytest.mark.parametrize("period", [np.inf, 30])
def test_the_strength_test_is_that_of_a_dense_poisson_regression(
    positions, shape, density, groups, period
):
    rng, directed = np.random.default_rng(0), shape != "undirected"
    x, group_of = POSITIONS[positions](rng) % period, rng.integers(groups, size=N)
    w = random_weights(rng, density, directed)
    if shape == "two modes":
        w[1::2] = w[:, ::2] = 0
    result = strength_result(dense.measured(w, x, directed, period, group_of))
    z, null_distance = dense.strength(w, x, directed, period, group_of)
    assert result.statistic == pytest.approx(z, abs=2e-3)
    assert result.null_distance == pytest.approx(null_distance, rel=1e-4)


@pytest.mark.parametrize(
    ("positions", "weighted", "two_modes", "groups"),
    list(product(POSITIONS, [False, True], [False, True], [1, 3])),
)
def test_the_one_way_test_is_its_definition(positions, weighted, two_modes, groups):
    rng = np.random.default_rng(1)
    x, group_of = POSITIONS[positions](rng), rng.integers(groups, size=N)
    w = random_weights(rng, np.where(x[:, None] >= x, 0.4, 0.02))
    w, kind_of = w if weighted else np.sign(w), np.arange(N) % 2 if two_modes else None
    if two_modes:
        w[1::2] = w[:, ::2] = 0
    result = one_way_result(dense.measured(w, x, True, np.inf, group_of, kind_of, weighted))
    expected = dense.one_way(w, x, group_of, kind_of == 1 if two_modes else True)
    assert (result.statistic, result.null_distance) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("test", [one_way_result, strength_result])
def test_the_mean_leaves_the_range_just_when_p_is_small(test):
    rng, x = np.random.default_rng(2), np.arange(float(N))
    decays = np.exp(-np.linspace(-0.1, 0.1, 40)[:, None, None] * dense.distances(x))
    results = [test(dense.measured(random_weights(rng, 0.5) * decay, x)) for decay in decays]
    outside = [not r.null_range[0] <= r.mean_distance <= r.null_range[1] for r in results]
    assert outside == [result.pvalue < 0.05 for result in results]
    assert 5 < sum(outside) < 35
    assert results[0].statistic > 0 > results[-1].statistic


@pytest.mark.parametrize("test", [one_way_result, strength_result])
@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_the_units_do_not_matter(test, unit):
    w, x = random_weights(np.random.default_rng(3), 0.5), np.arange(float(N))
    scaled = test(dense.measured(w * unit, x * unit**0.4))
    assert scaled.statistic == pytest.approx(test(dense.measured(w, x)).statistic, abs=1e-3)


def test_totals_that_fix_the_answer_give_no_verdict():
    rng, x = np.random.default_rng(4), np.arange(float(N))
    star, sizes = np.zeros((N, N)), rng.lognormal(size=N)
    star[7] = star[:, 7] = sizes
    for w, directed, reason in [
        (np.tril(random_weights(rng, 0.5)), True, strength.TOTALS_FIX_DISTANCE),
        (star * (1 - np.eye(N)), False, strength.TOTALS_FIX_DISTANCE),
        (np.outer(sizes, sizes) * (1 - np.eye(N)), False, strength.TOTALS_FIX_WEIGHTS),
    ]:
        result = strength_result(dense.measured(w, x, directed))
        assert (result.withheld, result.pvalue) == (reason, 1)


def test_the_one_way_test_gives_no_verdict_where_distance_is_only_appeal():
    x, w = np.arange(float(N)), np.tril(random_weights(np.random.default_rng(5), 0.5))
    is_late, is_odd = x >= 15, x % 2 == 1
    for weights, reason in [
        (np.tri(N, k=-1), one_way.NO_CHOICE),
        (w * np.outer(is_late, ~is_late), one_way.APART),
        (w * np.outer(is_odd, ~is_odd), one_way.UNDECLARED_KINDS),
    ]:
        assert one_way_result(dense.measured(weights, x)).withheld == reason


@pytest.mark.parametrize("test", [one_way_result, strength_result])
def test_too_many_groups_give_no_verdict(test, monkeypatch):
    monkeypatch.setattr(stretches, "MAX_ROWS", 100)
    w, x = random_weights(np.random.default_rng(6), 1), np.arange(float(N))
    assert test(dense.measured(w, x, group_of=np.arange(N) // 3)).withheld == TOO_MANY_GROUPS


def test_a_sparse_graph_needs_no_array_of_all_pairs():
    graph = brute.band(20_000, 60_000, 50)
    weights = np.random.default_rng(0).exponential(size=graph.m)
    measured = measure(seqloc.prepare(replace(graph, weights=weights), weighted=True), None)
    tracemalloc.start()
    result = strength_result(measured)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.statistic < -50
    assert peak < graph.n**2 / 10


def false_effects(family, count):
    """Of so many graphs, how many the leading test rejects, and how many get such a verdict."""
    rng = np.random.default_rng(0)
    found = [family.analyse_one(0, rng) for _ in range(count)]
    leads = [(a.tests.get("one_way") or a.tests["strength"]).pvalue for a in found]
    verdicts = [a.conclusion in ("shorter", "longer") for a in found]
    return sum(pvalue <= 0.05 for pvalue in leads), sum(verdicts)


@pytest.mark.parametrize("name", ["two modes, one way", "amounts on a background"])
def test_a_bias_that_the_p_value_does_not_allow_for_gives_no_verdict(name):
    rejected, verdicts = false_effects(HOSTILE[name], 60)
    assert rejected > 15
    assert verdicts <= 7
