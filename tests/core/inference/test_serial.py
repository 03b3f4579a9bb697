"""The degree-preserving test by the serial method: exact, whatever the step."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.stats import chisquare

import seqloc
from helpers import brute
from seqloc.api.arguments import measure
from seqloc.api.running import run_alone
from seqloc.core.inference.given.swaps import degree_experiment
from seqloc.core.inference.monte_carlo import serial
from seqloc.core.inference.monte_carlo.serial import correlation_time, leg_lengths


def with_step(graph, swaps, resamples, seed, alternative="less"):
    experiment = degree_experiment(measure(graph, None))
    slow = replace(experiment, sample=replace(experiment.sample, swaps=swaps))
    return run_alone(slow, alternative, resamples, seed, 1, False)


def graph_with_hubs(n, rng):
    """Pairs joined at odds w_i w_j make a graph that is uniform given its degrees."""
    w = 2.5 * np.arange(1, n + 1) ** -0.6
    odds = np.triu(np.outer(w, w), 1)
    return brute.graph(n, np.argwhere(rng.random((n, n)) < odds / (1 + odds)))


def test_the_data_take_a_uniform_place_on_the_star():
    rng = np.random.default_rng(0)
    legs = [leg_lengths(199, rng) for _ in range(6000)]  # 200 places on arms of 67, 67 and 66
    assert {sum(lengths) for lengths in legs} == {199}
    places = Counter((inward, inward + outward + 1) for inward, outward, *_ in legs)
    assert len(places) == 67 + 66
    expected = [6000 / 200 * (2 if arm == 67 else 1) for _, arm in places]
    assert chisquare(list(places.values()), expected).pvalue > 0.001


@pytest.mark.parametrize(("swaps", "arm"), [(8, 50), (300, 50), (8, 4)])
def test_the_level_holds_on_graphs_with_hubs_however_slow_the_chain(swaps, arm, monkeypatch):
    monkeypatch.setattr(serial, "_SHORTEST_ARM", arm)
    rng = np.random.default_rng(0)
    pvalues = [with_step(graph_with_hubs(60, rng), swaps, 19, k).pvalue for k in range(800)]
    assert 0.025 <= np.mean(np.array(pvalues) <= 0.05) <= 0.075


def test_the_p_value_approaches_that_of_all_graphs_with_those_degrees():
    graph = brute.graph(6, edges := [(0, 1), (0, 2), (0, 3), (1, 2), (3, 5), (4, 5)])
    alike = [
        other
        for other in brute.edge_sets(brute.pairs(6), 6, "simple")
        if np.array_equal(np.bincount(np.ravel(other), minlength=6), graph.degrees)
    ]
    exact = np.mean([brute.h(other, 6) <= brute.h(edges, 6) + 1e-12 for other in alike])
    result = seqloc.degree_test(graph, alternative="less", n_resamples=5000, rng=0)
    assert result.pvalue == pytest.approx(exact, abs=3 * result.pvalue_error)


def test_the_stated_error_allows_for_the_chains_correlation():
    graph = brute.band(60, 200, 59, seed=1)
    results = [with_step(graph, 40, 499, seed) for seed in range(100)]
    pvalues = np.array([result.pvalue for result in results])
    assert pvalues.std() > 1.5 * np.sqrt(pvalues.mean() * (1 - pvalues.mean()) / 499)
    assert np.mean([r.pvalue_error for r in results]) == pytest.approx(pvalues.std(), rel=0.25)


@pytest.mark.parametrize("memory", [0, 0.5, 0.9])
def test_the_correlation_time_of_an_autoregression(memory):
    series = lfilter([1], [1, -memory], np.random.default_rng(0).normal(size=200_000))
    assert correlation_time(series) == pytest.approx((1 + memory) / (1 - memory), rel=0.1)


def test_a_star_is_told_that_its_degrees_determine_it():
    result = seqloc.degree_test([(3, leaf) for leaf in range(7)], n_resamples=19, rng=0)
    assert result.pvalue == 1
    assert any("degrees determine" in note for note in result.notes)


def test_swaps_per_edge_sets_the_step():
    graph = brute.band(2000, 8000, 10)
    near, far = (seqloc.degree_test(graph, swaps_per_edge=k, n_resamples=3, rng=0) for k in (1, 10))
    assert near.null_distribution.min() < 0.92 < 0.97 < far.null_distribution.min()
