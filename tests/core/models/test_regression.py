"""The regression, against statsmodels and pyfixest on a row for every pair."""

import warnings
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from calibration.estimate_trials import Decaying

import seqloc
from helpers import ROOT, dense
from seqloc.api.arguments import measure
from seqloc.core.graphs.controls import Control
from seqloc.core.inference.case import Case
from seqloc.core.inference.given.decay import Regression
from seqloc.core.models.regression import fitting, pairs
from seqloc.core.models.regression.pairs import Model
from seqloc.core.models.regression.terms import Shape, distance_term

N = 30
CAULOBACTER = ROOT.parent / "shared/ordered/caulobacter.matrix.gz"


def slope_before_correction(regression, shape):
    (unit,) = distance_term(regression.pairs, shape).contrast
    return regression.fitted(shape).errors.uncorrected[-1] * unit


@pytest.mark.parametrize(
    ("model", "weighted", "shape", "period", "groups"),
    [
        row
        for row in product(Model, [False, True], Shape, [np.inf, 12], [1, 2])
        if row[0] is not Model.ONE_WAY or row[3] == np.inf
    ],
)
def test_the_fit_is_that_of_a_dense_regression(model, weighted, shape, period, groups):
    rng, directed = np.random.default_rng(0), model is not Model.UNDIRECTED
    x, group_of, kind = (
        1.0 * rng.integers(12, size=N),
        rng.integers(groups, size=N),
        rng.integers(3, size=N),
    )
    d = dense.distances(x, period)
    is_possible = {Model.UNDIRECTED: np.tri(N, k=-1).T > 0, Model.DIRECTED: np.eye(N) == 0}.get(
        model, (x[:, None] >= x) & (np.eye(N) == 0)
    )
    w = (
        is_possible
        * (rng.random((N, N)) < 0.7 * np.exp(-0.15 * d))
        * rng.lognormal(size=(N, N)) ** weighted
    )
    measured = dense.measured(w, x, directed, period, group_of, weighted=weighted)
    measured = replace(measured, positions=replace(measured.positions, has_ties=True))
    regression = Regression(measured, model, [Control("kind", 1.0 * kind, True)])

    i, j = np.nonzero(is_possible & (w.any(axis=1)[:, None] | (not directed)))
    g, h = (group_of[i], group_of[j]) if directed else np.sort([group_of[i], group_of[j]], axis=0)
    fixed = {
        Model.UNDIRECTED: [np.eye(N)[i] + np.eye(N)[j]],
        Model.DIRECTED: [np.eye(N)[i], np.eye(N)[j]],
    }
    design = np.hstack([*fixed.get(model, [np.eye(N)[i]]), np.eye(4)[2 * g + h]])
    basis, sizes, _ = np.linalg.svd(design, full_matrices=False)
    terms = [shape.of(np.maximum(d[i, j], 1)) * (d[i, j] > 0), d[i, j] == 0, kind[i] == kind[j]]
    terms += [x[j] < x[i]] * (model is Model.DIRECTED and period == np.inf)
    family = sm.families.Poisson() if weighted or model is Model.ONE_WAY else sm.families.Binomial()
    peer = sm.GLM(w[i, j], np.column_stack([*terms, basis[:, sizes > 1e-8]]), family).fit()
    assert slope_before_correction(regression, shape) == pytest.approx(peer.params[0], rel=1e-4)
    others = regression.fitted(shape).errors.uncorrected
    assert (others[0], others[-2]) == pytest.approx(peer.params[1:3], abs=1e-4)


def test_the_variances_are_the_sandwiches_of_their_definition():
    rng, x = np.random.default_rng(1), np.arange(float(N))
    w = rng.poisson(3 * np.exp(-0.05 * dense.distances(x)) * rng.lognormal(size=(N, N))) * (
        1 - np.eye(N)
    )
    regression = Regression(dense.measured(w, x, period=N), Model.DIRECTED)
    i, j = np.nonzero(1 - np.eye(N))
    design, f = np.hstack([np.eye(N)[i], np.eye(N)[j][:, 1:]]), np.log(dense.distances(x, N)[i, j])
    mu = sm.GLM(w[i, j], np.column_stack([f, design]), sm.families.Poisson()).fit().mu
    e = sm.WLS(f, design, mu).fit().resid
    leverage = mu / np.bincount(i, mu)[i] + mu / np.bincount(j, mu)[j]
    t = np.zeros((N, N))
    t[i, j] = e / (mu * e**2).sum() * (w[i, j] - mu) / (1 - leverage)
    by_pair = ((t + t.T) ** 2).sum() / 2
    errors = regression.fitted(Shape.POWER).errors
    assert errors.by_pair[0, 0] == pytest.approx(by_pair, rel=1e-3)
    assert errors.by_vertex[0, 0] == pytest.approx(
        ((t + t.T).sum(0) ** 2).sum() - by_pair, rel=1e-3
    )


def test_the_correction_removes_the_logits_bias():
    family, rng, found = (
        Decaying(n=40, degree=8, slope=-1, shape=Shape.POWER),
        np.random.default_rng(0),
        [],
    )
    for _ in range(300):
        regression = Regression(measure(family.sample(rng), None), Model.UNDIRECTED)
        errors = regression.fitted(Shape.POWER).errors
        found.append([errors.uncorrected[0], errors.coefficients[0]])
    before, after = np.mean(found, axis=0)
    assert before < -1.06
    assert after == pytest.approx(-1, abs=0.025)


@pytest.mark.skipif(not CAULOBACTER.exists(), reason="needs the Caulobacter matrix")
@pytest.mark.parametrize(
    ("circular", "shape", "slope", "error"),
    [
        (True, "power", -0.79826, 0.0107),
        (True, "exponential", -0.020428, 0.00091),
        (False, "power", -0.69917, 0.0151),
    ],
)
def test_caulobacter(circular, shape, slope, error):
    result = seqloc.analyse(CAULOBACTER, weight=3, circular=circular, decay=shape, n_resamples=0)
    (effect,) = result.to_dict()["effects"]
    assert effect["estimate"] == pytest.approx(slope, rel=3e-5)
    assert effect["se"] == pytest.approx(error, rel=0.01)


def test_flows_agree_with_pyfixest():
    with warnings.catch_warnings(action="ignore"):
        pyfixest = pytest.importorskip("pyfixest", reason="`make bench` installs it")
        graph = Decaying(n=40, degree=60, slope=-0.1, directed=True, weights="counts").sample(
            np.random.default_rng(0)
        )
        i, j = np.nonzero(1 - np.eye(40))
        w = np.zeros((40, 40))
        w[tuple(graph.edges.T)] = graph.weights
        rows = pd.DataFrame({"y": w[i, j], "d": abs(i - j), "back": 1.0 * (j < i), "i": i, "j": j})
        peer = pyfixest.fepois("y ~ d + back | i + j", rows).coef()
    ours = seqloc.analyse(graph, directed=True, weighted=True, decay="exponential", n_resamples=0)
    assert ours.effects["estimate"].tolist() == pytest.approx(peer.tolist(), rel=1e-4)


def regression_on(graph, directed, **options):
    found = seqloc.analyse(
        graph,
        directed=directed,
        weighted=graph.weights is not None,
        n_resamples=0,
        decay="power",
        **options,
    )
    return found._answer.estimate


@pytest.mark.parametrize("weights", [None, "counts"])
@pytest.mark.parametrize(
    ("directed", "options"),
    [(False, {}), (True, {}), (False, {"within": "class"}), (True, {"control": "class"})],
)
def test_a_sample_of_the_pairs_gives_nearly_what_all_of_them_do(
    weights, directed, options, monkeypatch
):
    family = Decaying(
        n=300, degree=8, slope=-1, shape=Shape.POWER, directed=directed, weights=weights, classes=20
    )
    graph = family.sample(np.random.default_rng(0))
    whole = regression_on(graph, directed, **options)
    monkeypatch.setattr(pairs, "ROWS", 12_000)
    sampled = regression_on(graph, directed, **options)
    assert whole.sampled_rows == 0 < sampled.sampled_rows < 25_000
    for one, other in zip(whole.effects, sampled.effects, strict=True):
        assert abs(one.estimate - other.estimate) < 2.2 * one.se < 2.6 * other.se < 5 * one.se


def test_a_pairs_chance_of_being_sampled_is_the_stated_one():
    measured = measure([(k, k + 1) for k in range(11)], None, within={k: k % 2 for k in range(12)})
    sampler, rng, seen = (
        pairs._Sampler(measured, [], np.linspace(0.5, 3, 12)),
        np.random.default_rng(0),
        0,
    )
    for _ in range(3000):
        drawn = np.zeros((12, 12), bool)
        for ends in sampler.draw(rng):
            drawn[ends] = True
        seen += drawn | drawn.T
    i, j = np.triu_indices(12, 1)
    assert seen[i, j] / 3000 == pytest.approx(sampler.chances(i, j), abs=0.035)


def test_threads_change_nothing(monkeypatch):
    graph = Decaying(n=80, directed=True, mutual=0.5).sample(np.random.default_rng(0))
    whole = regression_on(graph, True)
    monkeypatch.setattr(fitting, "_ROWS_FOR_A_THREAD", 1000)
    found = []
    for cores in (1, 3):
        monkeypatch.setattr("seqloc.core.graphs.threads.allowed_cores", lambda cores=cores: cores)
        found.append(regression_on(graph, True))
    assert found[0] == found[1]
    assert found[0].effects[0][1:] == pytest.approx(whole.effects[0][1:], rel=1e-4)


def test_a_long_narrow_band_of_arcs_converges(monkeypatch):
    monkeypatch.setattr(pairs, "ROWS", 1)
    rng, gaps = np.random.default_rng(0), np.array([*range(-30, 0), *range(1, 31)])
    odds = np.exp(-0.25 * np.abs(gaps) - (gaps < 0))
    source, which = np.nonzero(rng.random((5000, 60)) < odds / (1 + odds))
    arcs = np.column_stack([source, source + gaps[which]])
    graph = seqloc.Graph(5000, arcs[(arcs[:, 1] >= 0) & (arcs[:, 1] < 5000)])
    regression = Regression(Case(measure(graph, None, directed=True)).arcs, Model.DIRECTED)
    assert regression.effect_of_distance(Shape.EXPONENTIAL).estimate == pytest.approx(
        -0.25, abs=0.01
    )
    assert regression.other_effects(Shape.EXPONENTIAL)[0].estimate == pytest.approx(-1, abs=0.1)
