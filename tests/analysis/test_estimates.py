"""What `analyse` says of the size of the effect, of ties and controls, and of single vertices."""

import csv
import json
import re
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from calibration.estimate_trials import Decaying
from scipy.stats import false_discovery_control

import seqloc
from helpers import brute
from seqloc import SeqlocError
from seqloc.analysis import planning
from seqloc.cli.main import main
from seqloc.core.models.regression import fitting
from seqloc.core.models.regression.terms import Shape


def sample(more=0.0, seed=0, **family):
    return Decaying(**family).sample(np.random.default_rng([1, seed]), more)


def analysed(graph, **options):
    return seqloc.analyse(graph, **{"directed": False, "n_resamples": 39} | options)


def effect(result, term="distance"):
    return result.effects.set_index("term").loc[term]


def with_columns(graph, **columns):
    return replace(graph, attributes={**graph.attributes, **columns})


def test_the_verdict_states_the_effect_in_the_datas_unit():
    days = np.datetime64("2020-01-01") + 10 * np.arange(150)
    result = analysed(with_columns(sample(), date=days), order_attribute="date", distance="value")
    slope = effect(result)
    assert slope.low < -4 / 1500 < slope.high
    quoted = re.search(r"halve every (\d+) days \(95% interval (\d+) to (\d+)\)", result.verdict)
    halvings = -np.log(2) / slope[["estimate", "low", "high"]].to_numpy()
    assert [*map(float, quoted.groups())] == pytest.approx(halvings, rel=0.005)
    assert (result.lead, result.to_dict()["decay"]) == ("p_degree", "exponential")
    assert "logistic regression" in result.methods
    assert "Fafchamps and F. Gubert" in result.methods


def test_a_power_law_is_told_from_an_exponential_and_its_curve_follows_it():
    result = analysed(sample(slope=-1, shape=Shape.POWER, degree=20))
    assert re.search(r"fall as distance to the power -(0\.9\d|1\.0\d) \(95%", result.verdict)
    assert "fits" not in result.verdict
    curve = result.curve
    assert ((curve.low < curve.ratio) & (curve.ratio < curve.high)).all()
    assert np.polyfit(np.log(curve.distance), np.log(curve.ratio), 1)[0] == pytest.approx(
        -1, abs=0.1
    )
    assert result.plot().axes[1].get_xscale() == "log"
    exponential = analysed(result._case.measured.graph, decay="exponential")
    assert result.to_dict()["p_decay"] == exponential.to_dict()["p_decay"] == effect(exponential).p
    assert "That shape does not fit" in exponential.verdict


def test_a_peak_and_a_cut_off_are_said():
    apart = np.abs(np.subtract.outer(np.arange(150), np.arange(150)))
    peaked = analysed(sample(-(((apart - 40) / 15) ** 2), slope=0)).verdict
    assert 32 <= float(re.search(r"a peak near (\d+) places", peaked)[1]) <= 48
    assert "Neither an exponential nor a power law" in analysed(brute.band(150, 900, 20)).verdict


@pytest.mark.parametrize("directed", [False, True])
def test_ties_are_told_from_distance_in_both_readings(directed):
    rng = np.random.default_rng(0)
    grade = rng.integers(6, size=150)
    apart = np.abs(np.subtract.outer(grade, grade))
    graph = sample(2.0 * (apart == 0) - 0.7 * apart, slope=0)
    graph = replace(graph, edges=rng.permuted(graph.edges, axis=1))

    def in_order(x):
        own = with_columns(graph, x=x)
        return analysed(own, order_attribute="x", distance="value", directed=directed)

    true, two = in_order(grade), in_order(grade // 3)
    nonsense = [in_order(rng.permutation(6)[grade]) for _ in range(8)]
    assert (true.conclusion, two.conclusion) == ("shorter", "no verdict")
    assert effect(true, "tie").low < 2 < effect(true, "tie").high
    assert all("Equal values join" in result.verdict for result in (true, two, *nonsense))
    story = "Ties matter, but the order of the values shows no"
    assert sum(result.verdict.startswith(story) for result in nonsense) >= 6


@pytest.mark.parametrize("kind", ["number", "series", "category", "matrix", "edges", "networkx"])
def test_a_control_takes_over_what_it_explains(kind):
    rng = np.random.default_rng(0)
    value = np.arange(150) / 150 + rng.normal(0, 0.15, 150)
    gap = np.abs(np.subtract.outer(value, value))
    region = np.array([f"r{k}" for k in np.floor(4 * value)], dtype=object)
    second = np.triu(rng.random(gap.shape) < 0.5 * np.exp(-10 * gap), 1)
    control, more = {
        "number": ("value", -3.0 * (gap > 0.2)),
        "series": (pd.Series(value, name="age"), -3.0 * (gap > 0.2)),
        "category": ("region", 2.0 * (region[:, None] == region)),
        "matrix": (gap, -6 * gap),
        "edges": ([*map(tuple, np.argwhere(second).tolist())], 3.0 * (second | second.T)),
        "networkx": ({"kin": nx.Graph(second)}, 3.0 * (second | second.T)),
    }[kind]
    graph = with_columns(sample(more, slope=0), value=value, region=region)
    alone, controlled = analysed(graph), analysed(graph, control=control)
    assert alone.conclusion == "shorter"
    assert (controlled.conclusion, controlled.lead) == ("no evidence", "p_decay")
    own = controlled.effects.iloc[1]
    assert own.low > 1
    assert f"{np.exp(own.estimate):.3g} times the odds" in controlled.verdict
    assert repr(own.term) in controlled.methods


def test_a_directed_control_keeps_its_direction_once_prepared():
    arcs = np.argwhere(np.random.default_rng(0).random((100, 100)) < 0.2)
    more = np.zeros((100, 100))
    more[tuple(arcs.T)] = 2
    control = seqloc.prepare(seqloc.Graph(100, arcs), directed=True)
    found = analysed(sample(more, n=100, directed=True), directed=True, control=control)
    assert effect(found, "graph 1").estimate == pytest.approx(2, abs=0.25)


def test_controls_and_groups_can_be_repeated_on_the_command_line(saved, capsys):
    graph, ids = sample(classes=2), np.arange(150)
    edges = saved(pd.DataFrame(graph.edges, columns=["source", "target"]).to_csv(index=False))
    table = pd.DataFrame(
        {"id": ids, "x": ids, "a": graph.attributes["class"], "b": ids % 3, "distance": ids % 7}
    )
    nodes = saved(table.assign(both=table.a + table.b.astype(str)).to_csv(index=False), "nodes.csv")
    kin = saved("source,target\n" + "".join(f"{k},{(7 * k + 3) % 150}\n" for k in ids), "kin.csv")

    def found(*flags):
        common = (
            f"--nodes={nodes}",
            "--order-attribute=x",
            "--undirected",
            "--resamples=39",
            "--json",
        )
        assert main(["test", str(edges), *common, *flags]) == 0
        return json.loads(capsys.readouterr().out)

    rows = found("--control=a", "--control=distance", f"--control={kin}")["effects"]
    assert [row["term"] for row in rows] == ["distance", "a", "distance (control)", "kin.csv"]
    assert rows[1]["low"] < 1 < rows[1]["high"]
    crossed, one = found("--within=a", "--within=b"), found("--within=both")
    assert crossed["effects"] == one["effects"] != found("--within=b")["effects"]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([None, *"ab" * 74, "a"], "missing for 1 vertex: '0'"),
        (["a"] * 150, "constant"),
        ([2.5] * 150, "constant"),
        ([f"name {chr(300 + k)}" for k in range(150)], "different for every vertex"),
        (-(np.arange(150.0) ** 2), "the same as the order"),
    ],
)
def test_a_useless_control_is_refused(values, message):
    with pytest.raises(SeqlocError, match=message):
        analysed(with_columns(sample(), z=values), control="z")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"control": "plaec"}, "is no file.*nearest is 'place'"),
        ({"control": [("x", "y"), ("y", "z")]}, "is missing for"),
        ({"control": np.ones((20, 20)) + np.add.outer(range(20), range(20))}, "is missing for"),
        ({"control": "class", "decay": "none"}, "leave out --decay none"),
        ({"control": "class", "order": "spectral"}, "describes an order that you give"),
        ({"decay": "linear"}, "Unknown decay"),
        ({"lead": "p_directed"}, "cannot lead.*p_degree.*--directed"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(SeqlocError, match=message):
        analysed(sample(classes=3), **options)


@pytest.mark.parametrize("resamples", [0, 99])
def test_a_path_keeps_its_verdict_and_gets_one_bound(resamples):
    result = analysed(nx.path_graph(12), n_resamples=resamples)
    (row,) = json.loads(json.dumps(result.to_dict(), allow_nan=False))["effects"]
    assert (result.conclusion, row["estimate"], row["low"]) == ("shorter", None, None)
    assert f"halve at least every {-np.log(2) / row['high']:.3g} places" in result.verdict
    assert row["high"] > analysed(nx.path_graph(40)).effects.high[0]


def test_a_fit_that_does_not_converge_is_never_quoted(monkeypatch):
    monkeypatch.setattr(fitting, "_MAX_STEPS", 1)
    result = analysed(sample())
    assert (result.conclusion, result.to_dict()["decay"], len(result.effects)) == (
        "no verdict",
        None,
        0,
    )
    assert "did not converge" in result.verdict


def test_which_cases_get_no_estimate(monkeypatch):
    graph = sample(n=60)
    found, declined = analysed(graph, order="spectral"), analysed(graph, decay="none")
    assert any("no estimate of decay" in note for note in found.notes)
    assert declined.conclusion == "shorter"
    monkeypatch.setattr(planning, "UNASKED_FIT_UP_TO", 100)
    large = analysed(graph, n_resamples=0)
    assert any("--decay auto" in note for note in large.notes)
    for result in (found, declined, large):
        assert result.effects.empty & result.curve.empty & result.vertices.empty
        assert [result.to_dict()[key] for key in ("decay", "effects", "p_decay")] == [
            None,
            [],
            None,
        ]
    assert analysed(graph, n_resamples=0, decay="auto").lead == "p_decay"


def test_an_estimate_without_a_verdict_carries_its_doubt():
    verdict = analysed([(f"v{u}", f"v{v}") for u, v in sample().edges]).verdict
    assert re.match(r"No verdict: .*first appearance.*Subject to the same doubt", verdict)


def test_a_multigraph_is_fitted_by_its_counts():
    graph = sample(weights="counts", n=60, degree=30)
    repeated = seqloc.Graph(60, graph.edges.repeat(graph.weights.astype(int), axis=0))
    by_weight, by_count = analysed(graph, weighted=True), analysed(repeated, multigraph=True)
    assert effect(by_count).estimate == pytest.approx(effect(by_weight).estimate)


@pytest.mark.parametrize("family", [{}, {"directed": True}, {"weights": "counts"}])
def test_vertices_that_ignore_distance_are_named_and_few_others(family):
    options = {
        "directed": family.get("directed", False),
        "weighted": "weights" in family,
        "n_resamples": 0,
    }
    graph = sample(n=100, degree=25, slope=-0.12, heedless=4, **family)
    table, is_heedless = analysed(graph, **options).vertices, graph.attributes["is_heedless"]
    is_further = (table.q <= 0.05) & (table.distance > table.expected)
    assert is_further[is_heedless].sum() >= 3 > is_further[~is_heedless].sum()
    assert table.q.to_numpy() == pytest.approx(false_discovery_control(table.p))
    if "weights" not in family:
        assert np.average(table.distance - table.expected, weights=table.degree) == pytest.approx(
            0, abs=1
        )
    plain = [
        analysed(sample(n=60, slope=-0.1, seed=k, **family), **options).vertices for k in range(20)
    ]
    assert sum((table.q <= 0.05).any() for table in plain) <= 3
    assert 0.005 < np.mean([table.p < 0.05 for table in plain]) < 0.07


def test_names_stay_text_in_the_file_and_the_page(saved, tmp_path):
    graph = sample(n=100, degree=25, slope=-0.12, heedless=4)
    names = np.array([f"=<i>${k}^$" for k in range(100)])
    edges = saved(
        pd.DataFrame(names[graph.edges], columns=["source", "target"]).to_csv(index=False)
    )
    order, table, page = (
        saved("\n".join(names), "order.txt"),
        tmp_path / "v.csv",
        tmp_path / "v.html",
    )
    flags = (
        f"--order={order}",
        "--undirected",
        "--resamples=0",
        f"--vertices={table}",
        f"--report={page}",
    )
    assert main(["test", str(edges), *flags]) == 0
    rows, html = list(csv.DictReader(table.read_text().splitlines())), page.read_text("utf-8")
    assert list(rows[0]) == ["vertex", "position", "degree", "distance", "expected", "p", "q"]
    assert [row["vertex"] for row in rows] == [f"'{name}" for name in names]
    named = [row["position"] for row in rows if float(row["q"]) <= 0.05]
    assert named
    assert all(f"=&lt;i&gt;${k}^$" in html for k in named)
    assert "<i>" not in html


@pytest.mark.parametrize(
    "flag", ["--vertices=graph.csv", "--vertices=graph.csv/v.csv", "--report=graph.csv/r.html"]
)
def test_an_output_that_cannot_be_written_is_refused_before_the_work(
    flag, saved, monkeypatch, capsys
):
    monkeypatch.chdir(saved("source,target\n1,2\n2,3\n").parent)
    assert main(["test", "graph.csv", flag]) == 2
    assert not capsys.readouterr().out


def test_vertex_locality_takes_a_path(saved):
    path = saved("source,target,weight\n0,1,1\n0,3,5\n1,2,1\n")
    assert seqloc.vertex_locality(path, weighted=True) == {0: 3, 1: 1, 2: 1, 3: 3}
