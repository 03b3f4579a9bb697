"""One analysis under the command line, Python and the page."""

import dataclasses
import inspect
import json
import re

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import seqloc
from helpers import ROOT, brute
from seqloc import SeqlocError
from seqloc.cli.main import build_parser, main
from seqloc.core.graphs import threads
from seqloc.core.inference import table
from seqloc.core.inference.monte_carlo import experiment

FOOTBALL = ROOT / "resources/football.gml"
NEVER_ASKED = dataclasses.replace(table.TESTS["random_order"], is_asked=lambda case: False)
WEAK = brute.band(60, 200, 50, 0.5)
IN_PARTS = brute.band(40, 120, 39).edges.tolist() + [[k, k + 1] for k in range(40, 50, 2)]


def as_file(saved, edges):
    return saved("source,target\n" + "".join(f"{u},{v}\n" for u, v in edges))


@pytest.mark.parametrize("order", ["given", "spectral"])
def test_the_command_prints_what_analyse_returns(order, capsys):
    result = seqloc.analyse(FOOTBALL, order, n_resamples=39)
    arguments = ["test", str(FOOTBALL), f"--order={order}", "--resamples=39"]
    assert main([*arguments, "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == result.to_dict()
    assert main(arguments) == 0
    assert capsys.readouterr().out == f"{result}\n"
    assert result.pvalue == result.to_dict()[result.lead]


def test_every_flag_is_a_keyword():
    flags = set(vars(build_parser().parse_args(["test", "x"]))) - {
        "run",
        "json",
        "report",
        "vertices",
    }
    keywords = set(inspect.signature(seqloc.analyse).parameters) - {"progress"}
    assert flags - {"resamples", "seed"} == keywords - {"n_resamples", "rng"}


def test_the_result_is_frozen():
    result = seqloc.analyse(WEAK, n_resamples=0)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.verdict = "local"
    result.to_dict()["notes"].append("changed")
    assert "changed" not in result.to_dict()["notes"]


def test_single_functions_agree_however_the_order_is_passed(saved):
    order = np.random.default_rng(0).permutation(60).tolist()
    path, options = saved("\n".join(map(str, order)), "order.txt"), {"n_resamples": 99, "rng": 7}
    for passed in (order, path, str(path)):
        tests = seqloc.analyse(as_file(saved, WEAK.edges), passed, **options).tests
        assert tests["degree"].pvalue == seqloc.degree_test(WEAK, order, **options).pvalue
        alone = seqloc.random_order_test(WEAK, order, **options)
        assert tests["random_order"].pvalue == alone.pvalue
        assert tests["er_exact"].pvalue == seqloc.er_test(WEAK, order, exact=True).pvalue


@pytest.mark.parametrize("null", ["er", "degree"])
def test_reordered_test_agrees_on_the_whole_and_the_largest_component(null):
    options = {"n_resamples": 39, "rng": 3}
    tests = seqloc.analyse(IN_PARTS, "spectral", **options).tests
    for suffix in ("", "_largest"):
        graph = seqloc.prepare(IN_PARTS, largest_component=bool(suffix))
        alone = seqloc.reordered_test(graph, null=null, **options)
        ours = tests[f"reordered_{null}{suffix}"]
        assert np.array_equal(ours.null_distribution, alone.null_distribution)


def test_a_test_more_or_less_moves_no_other(monkeypatch):
    before = seqloc.analyse(WEAK, n_resamples=99).tests
    monkeypatch.setitem(table.TESTS, "random_order", NEVER_ASKED)
    after = seqloc.analyse(WEAK, n_resamples=99).tests
    assert set(before) - set(after) == {"random_order"}
    assert np.array_equal(before["degree"].null_distribution, after["degree"].null_distribution)


def test_cores_change_nothing(monkeypatch):
    monkeypatch.setattr(experiment, "THREADS_FROM", 0)
    one, *others = (
        seqloc.analyse(WEAK, n_resamples=299, workers=k).to_dict() for k in (1, 3, None)
    )
    assert others == [one, one]


@pytest.mark.parametrize("name", ["OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK", "NSLOTS"])
def test_a_schedulers_limit_is_respected(name, monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    for limit in threads._CORE_LIMITS:
        monkeypatch.delenv(limit, raising=False)
    assert threads.allowed_cores() == 64
    monkeypatch.setenv(name, "3")
    assert threads.allowed_cores() == 3


def test_the_effect_is_set_against_the_leading_null():
    """Hubs in mid-order shorten the edges, and the degree-preserving null knows it."""
    rng, weight = np.random.default_rng(0), np.exp(-np.abs(np.arange(100) - 50) / 15)
    edges = np.argwhere(np.triu(rng.random((100, 100)) < 0.8 * np.outer(weight, weight), 1))
    result = seqloc.analyse(seqloc.Graph(100, edges), list(range(100)), n_resamples=199)
    found, (low, high) = result.to_dict(), result.null_range
    assert (result.lead, result.conclusion) == ("p_degree", "no evidence")
    assert low < found["mean_distance"] < high < 0.8 * found["expected_distance"]
    assert f"against {result.null_distance:.3g}" in result.verdict


def test_the_range_and_the_p_value_agree():
    seen = set()
    for seed in range(40):
        found = seqloc.degree_test(brute.band(40, 100, 30, 0.3, seed), n_resamples=79, rng=0)
        low, high = found.null_range
        seen.add(rejects := found.pvalue <= 0.05)
        assert rejects == (not low - 1e-9 <= found.mean_distance <= high + 1e-9)
    assert seen == {False, True}


def test_after_ordering_only_what_was_shown_is_said():
    groups, band, nothing = (
        seqloc.analyse(graph, "spectral", n_resamples=199)
        for graph in (FOOTBALL, brute.band(60, 400, 10, 0), brute.band(60, 240, 59))
    )
    assert (groups.conclusion, groups.lead) == ("groups", "p_blocks")
    assert "uniform band" not in groups.verdict
    assert (band.conclusion, band.lead) == ("structure", "p_reordered_degree")
    assert "structure beyond the degrees" in band.verdict
    assert "Clustering alone" in band.verdict
    assert "does not show that the structure is a line" in band.verdict
    assert nothing.conclusion == "no evidence"
    assert not re.search("structure|band|groups", nothing.verdict)


@pytest.mark.parametrize(
    ("graph", "order", "options", "reason"),
    [
        (WEAK, seqloc.spectral_order(WEAK), {}, "computed from the edges"),
        (WEAK, "spectral", {"n_resamples": 0}, "39 or more"),
        ([(f"v{u}", f"v{v}") for u, v in WEAK.edges], None, {}, "first appearance"),
        (nx.star_graph(9), None, {}, "degrees determine"),
        (nx.star_graph(9), None, {"n_resamples": 0}, "degrees determine"),
    ],
)
def test_no_verdict_has_no_lead_and_gives_its_reason(graph, order, options, reason):
    result = seqloc.analyse(graph, order, **{"n_resamples": 39} | options)
    assert result.conclusion == "no verdict"
    assert [result.lead, result.pvalue, result.null_distance, result.null_range] == [None] * 4
    assert reason in result.verdict


def test_isolated_vertices_are_mentioned_once():
    verdict = seqloc.analyse(seqloc.Graph(90, WEAK.edges), n_resamples=39).verdict
    assert verdict.count("30 of the 90 vertices have no edge") == 1
    assert "no edge" not in seqloc.analyse(WEAK, n_resamples=39).verdict


def test_a_prepared_multigraph_stays_one():
    graph = seqloc.prepare([*WEAK.edges.tolist(), *WEAK.edges.tolist()], multigraph=True)
    for options in ({}, {"largest_component": True}):
        assert seqloc.analyse(graph, n_resamples=0, **options).to_dict()["m"] == 400


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": "spectrl"}, "neither a file nor"),
        ({"order": "rcm", "order_attribute": "x"}, "not both"),
        ({"n_resamples": -1}, "resamples"),
        ({"workers": 0, "n_resamples": 0}, "workers"),
        ({"rng": -1}, "seed"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(SeqlocError, match=message):
        seqloc.analyse(WEAK, **options)


def test_the_report_is_the_notebooks_display_and_keeps_text_as_text(saved, tmp_path):
    name, page = "<b>$x^$", tmp_path / "report.html"
    path = as_file(saved, WEAK.edges)
    nodes = saved(f"id,{name}\n" + "".join(f"{k},{k}\n" for k in range(60)), "nodes.csv")
    flags = [f"--nodes={nodes}", f"--order-attribute={name}", "--distance=value", "--resamples=39"]
    assert main(["test", str(path), *flags, f"--report={page}"]) == 0
    result = seqloc.analyse(
        path, nodes=nodes, order_attribute=name, distance="value", n_resamples=39
    )
    html = page.read_text(encoding="utf-8")
    assert result._repr_html_() in html
    assert name not in html
    assert "&lt;b&gt;$x^$" in html
    assert "Besag and P. Clifford" in html
    assert {link[:5] for link in re.findall(r'(?:src|href)="([^"]*)"', html)} == {"data:"}
    assert isinstance(result.plot(), Figure)


@pytest.mark.parametrize("name", ["graph.csv", "order.txt"])
def test_the_report_replaces_no_data(name, saved, capsys):
    path, order = as_file(saved, WEAK.edges), saved("\n".join(map(str, range(60))), "order.txt")
    before = (target := path.with_name(name)).read_bytes()
    assert main(["test", str(path), f"--order={order}", f"--report={target}"]) == 2
    assert target.read_bytes() == before
    assert "error" in capsys.readouterr().err


def test_options_on_values_apply_to_an_order_in_memory():
    places = {vertex: f"{vertex},500" for vertex in range(50)}
    options = {"drop_unplaced": True, "decimal": ",", "distance": "value"}
    found = seqloc.analyse(WEAK, places, n_resamples=0, **options).to_dict()
    kept = WEAK.edges[WEAK.edges.max(axis=1) < 50]
    assert (found["n"], found["m"]) == (50, len(kept))
    assert found["mean_distance"] == pytest.approx(np.ptp(kept, axis=1).mean())
    assert seqloc.locality(WEAK, places, **options) == found["h1"]


def test_the_methods_name_the_leading_test_and_its_source():
    text = seqloc.analyse(WEAK, n_resamples=99, rng=5).methods
    for words in ("the same degrees", "99 resamples (seed 5)", "Biometrika"):
        assert words in text
