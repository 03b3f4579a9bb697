"""The two tests against a band. `snakemake calibration` measures their rates in full."""

import numpy as np
import pytest

import seqloc
from helpers import brute
from seqloc import ORGM, Envelope
from seqloc.analysis.decision import side_of
from seqloc.core.inference.monte_carlo.experiment import at_covariate


def rejections(test, graphs):
    results = (test(graph, n_resamples=39, rng=seed) for seed, graph in enumerate(graphs))
    return sum(result.pvalue <= 0.05 for result in results)


@pytest.mark.parametrize("test", [seqloc.calibrated_orgm_test, seqloc.block_test])
def test_narrow_bands_with_a_few_long_edges_are_seldom_rejected(test):
    assert rejections(test, [brute.band(100, 400, 8, 0.02, seed) for seed in range(30)]) <= 4


def test_planted_blocks_are_mostly_detected():
    model = ORGM.from_epsilon(Envelope.blocks([15] * 4), 240, 0.05)
    assert rejections(seqloc.block_test, map(model.sample, range(20))) >= 14


def test_the_blocks_come_in_the_users_labels():
    edges = ORGM(Envelope.blocks([12, 15, 18]), 220, 10).sample(0).edges
    team = np.repeat(list("abc"), [12, 15, 18])
    named = [
        (f"{team[u]}{u}", f"{team[v]}{v}") for u, v in np.random.default_rng(0).permutation(edges)
    ]
    result = seqloc.block_test(named, n_resamples=39, rng=0)
    teams = sorted("".join(name[0] for name in block) for block in result.blocks)
    assert teams == ["a" * 12, "b" * 15, "c" * 18]
    assert result.envelope.size == 66 + 105 + 153


def test_both_tests_share_their_resamples_and_equal_the_public_functions():
    graph, orderings = brute.band(40, 160, 8, 0.1), []

    def ordering(graph):
        orderings.append(graph)
        return seqloc.spectral_order(graph)

    shared = seqloc.analyse(graph, ordering, n_resamples=19, rng=3, workers=1).tests
    assert len(orderings) == 4 + 3 * 19  # the data's, and each of three nulls' with its resamples
    for key, test in {
        "orgm_calibrated": seqloc.calibrated_orgm_test,
        "blocks": seqloc.block_test,
    }.items():
        alone = test(graph, ordering, n_resamples=19, rng=3)
        assert np.array_equal(shared[key].null_distribution, alone.null_distribution)


def test_adjusting_to_a_covariate_ranks_the_residuals_of_one_line():
    x, noise = np.random.default_rng(0).normal(size=(2, 30))
    y = 2 * x + noise
    residuals = y - np.polyval(np.polyfit(x, y, 1), x)
    assert at_covariate(y[1:], x[1:], y[0], x[0]) - y[0] == pytest.approx(
        residuals[1:] - residuals[0]
    )


def test_hubs_do_not_pass_for_groups():
    rng, w = np.random.default_rng(0), 4 * np.arange(1, 121) ** -0.6
    odds = np.triu(np.outer(w, w), 1)
    graphs = [np.argwhere(rng.random(odds.shape) < odds / (1 + odds)) for _ in range(10)]
    assert rejections(seqloc.block_test, graphs) <= 1


def test_blocks_that_fit_worse_than_the_band_are_no_evidence():
    result = seqloc.block_test(brute.band(60, 400, 10, 0), n_resamples=39, rng=0)
    assert result.statistic < 0
    assert result.pvalue == 1
    assert "better than the band" in str(result)


@pytest.mark.parametrize(
    ("m", "bandwidth", "multigraph", "expected"),
    [
        (400, 5, False, [True, False]),
        (400, 5, True, [True, True]),
        (800, 8, False, [False, False]),
        (400, 60, False, [False, False]),
    ],
)
def test_a_verdict_is_withheld_on_sparse_narrow_bands_alone(m, bandwidth, multigraph, expected):
    model = ORGM.from_epsilon(Envelope.band(200, bandwidth), m, 0.002, multigraph=multigraph)
    graph, tests = model.sample(0), (seqloc.calibrated_orgm_test, seqloc.block_test)
    results = [test(graph, n_resamples=39, rng=0) for test in tests]
    assert ["verdict is withheld" in str(result) for result in results] == expected
    assert [side_of(result) == "no verdict" for result in results] == expected
