"""The Monte Carlo mechanism and the tests that are built on it."""

import random

import numpy as np
import pytest
from calibration.families import Family

import seqloc
from helpers import brute
from seqloc import SeqlocError
from seqloc.analysis.deciding import decide
from seqloc.analysis.drawing import draw
from seqloc.analysis.planning import plan
from seqloc.api.arguments import as_method, measure
from seqloc.core.inference.case import Case
from seqloc.core.inference.monte_carlo import experiment, workers

TESTS = (
    seqloc.random_order_test,
    seqloc.degree_test,
    seqloc.reordered_test,
    seqloc.calibrated_orgm_test,
    seqloc.block_test,
)
GRAPH = brute.band(30, 80, 8, 0.2)


def test_sampled_p_values_count_ties_and_are_never_zero():
    null = np.array([1.0, 2, 2, 3, 4, 5, 6, 7, 8])
    pvalue = {
        (observed, side): experiment.sampled_pvalue(observed, null, side)[0]
        for observed in (0, 2, 4)
        for side in ("less", "greater", "two-sided")
    }
    assert [pvalue[2, side] for side in ("less", "greater", "two-sided")] == [0.4, 0.9, 0.8]
    assert (pvalue[0, "less"], pvalue[4, "two-sided"]) == (0.1, 1)


def test_stated_sampling_error_matches_the_spread_over_seeds():
    graph = brute.band(20, 30, 13)
    results = [seqloc.random_order_test(graph, n_resamples=250, rng=seed) for seed in range(200)]
    spread = np.std([result.pvalue for result in results])
    assert np.mean([result.pvalue_error for result in results]) == pytest.approx(spread, rel=0.2)


@pytest.mark.parametrize("test", TESTS)
def test_answer_depends_on_the_seed_and_not_on_the_workers(test):
    states = random.getstate(), np.random.get_state()[1].tolist()  # noqa: NPY002
    one, two, other = (
        test(GRAPH, n_resamples=20, rng=seed, workers=workers).null_distribution.tolist()
        for seed, workers in ((1, 1), (1, 2), (2, 1))
    )
    assert one == two != other
    assert states == (random.getstate(), np.random.get_state()[1].tolist())  # noqa: NPY002


def test_any_split_into_chunks_gives_the_same_draws():
    measured = measure(GRAPH, None)
    for case in (Case(measured), Case(measured, as_method("spectral"))):
        planned = plan(case).with_resamples(160, 5)
        whole, *parts = (
            draw(case, planned, chunk) for chunk in (range(160), range(67), range(67, 160))
        )
        assert len(whole.outcomes) > 1
        assert decide(planned, parts).results == decide(planned, [whole]).results
        for key, outcomes in whole.outcomes.items():
            assert np.array_equal(outcomes, np.concatenate([part.outcomes[key] for part in parts]))


def test_long_runs_show_progress(monkeypatch, capsys):
    monkeypatch.setattr(workers, "SECONDS_BEFORE_PROGRESS", 0)
    seqloc.degree_test(GRAPH, n_resamples=5, rng=0)
    assert "rewired graphs" in capsys.readouterr().err


def test_random_order_test_approaches_the_exact_p_value():
    edges = [(0, 1), (0, 2), (1, 3), (2, 3), (3, 5), (4, 5)]
    exact = np.mean([brute.h(e, 6) <= brute.h(edges, 6) for e in brute.relabellings(edges, 6)])
    result = seqloc.random_order_test(edges, alternative="less", n_resamples=20_000, rng=0)
    assert result.pvalue == pytest.approx(exact, abs=3 * result.pvalue_error)


def test_hubs_mislead_the_er_test_but_not_the_degree_test():
    rng = np.random.default_rng(0)
    graphs = [Family(60, 180, hub_exponent=0.8).sample(rng) for _ in range(20)]
    assert sum(seqloc.er_test(graph).pvalue <= 0.05 for graph in graphs) >= 18
    assert sum(seqloc.degree_test(g, n_resamples=39, rng=rng).pvalue <= 0.05 for g in graphs) <= 3


def test_calibration_fixes_the_in_envelope_test_after_ordering():
    graphs = [brute.band(50, 200, 10, 0.05, seed) for seed in range(20)]
    assert sum(seqloc.orgm_test(graph, "spectral").pvalue <= 0.05 for graph in graphs) >= 17
    calibrated = [
        seqloc.calibrated_orgm_test(g, n_resamples=39, rng=k) for k, g in enumerate(graphs)
    ]
    assert sum(result.pvalue <= 0.05 for result in calibrated) <= 3


@pytest.mark.parametrize("null", ["er", "degree"])
def test_reordered_test_tells_a_band_from_a_random_graph(null):
    band, uniform = (brute.band(40, 120, r) for r in (6, 39))
    assert seqloc.reordered_test(band, null=null, n_resamples=49, rng=0).pvalue == 0.02
    assert seqloc.reordered_test(uniform, null=null, n_resamples=49, rng=0).pvalue > 0.05


@pytest.mark.parametrize("test", TESTS[2:])
def test_a_users_ordering_is_applied_to_every_resample_and_named(test):
    calls = []

    def cuthill_mckee(graph):
        calls.append(graph.n)
        return list(seqloc.rcm_order(graph))[::-1]

    assert test(GRAPH, cuthill_mckee, n_resamples=9, rng=0).order == "the function cuthill_mckee"
    assert len(calls) == 10
    with pytest.raises(SeqlocError, match="needs a method"):
        test(GRAPH, seqloc.spectral_order(GRAPH))


@pytest.mark.parametrize("test", TESTS)
def test_a_complete_graph_gives_p_of_one_and_a_note(test):
    result = test(brute.graph(6, brute.pairs(6)), n_resamples=19, rng=0)
    assert result.pvalue == 1
    assert "cannot vary" in result.notes[-1]


def test_disconnected_and_degenerate_resamples_are_kept_and_counted():
    tree = [(0, 1), (1, 2), (1, 3), (3, 4), (4, 5), (4, 6), (1, 7)]
    result = seqloc.calibrated_orgm_test(tree, n_resamples=99, rng=0)
    assert np.isfinite(result.null_distribution).sum() == 99
    assert any("resamples were disconnected" in note for note in result.notes)
    assert any("resamples were degenerate" in note for note in result.notes)


def test_the_reordered_test_says_when_small_components_account_for_it():
    giant, pairs = brute.band(60, 240, 59).edges.tolist(), [[k, k + 1] for k in range(60, 80, 2)]
    result = seqloc.reordered_test(giant + pairs, n_resamples=99, rng=0)
    assert result.pvalue <= 0.05
    assert "they account for this result. The largest component, of 60" in result.notes[-1]
