"""`seqloc compare` and `seqloc.compare`."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from calibration.estimate_trials import Decaying
from statsmodels.stats.meta_analysis import combine_effects

import seqloc
from seqloc import SeqlocError
from seqloc.cli.main import main

NODES = pd.DataFrame({"id": range(100), "x": 2.0 * np.arange(100), "side": ["<a>$^$", "_b"] * 50})
BY_X = {"nodes": NODES, "order_attribute": "x", "directed": False}


def rows(slope, seed, n=100, degree=10):
    edges = Decaying(n=n, slope=slope, degree=degree).sample(np.random.default_rng(seed)).edges
    return pd.DataFrame(edges, columns=["source", "target"])


def years(*slopes):
    return pd.concat([rows(slope, k).assign(year=2000 + k) for k, slope in enumerate(slopes)])


def test_each_part_has_the_estimate_that_it_would_have_alone_and_the_pooling_is_standard():
    table = years(-0.02, -0.04, -0.08)
    result = seqloc.compare(table, by="year", **BY_X)
    assert result.parts.part.tolist() == [2000, 2001, 2002]
    for (_, own), found in zip(table.groupby("year"), result.parts.itertuples(), strict=True):
        alone = seqloc.analyse(own[["source", "target"]], decay=result.decay, n_resamples=0, **BY_X)
        assert (found.estimate, found.se) == pytest.approx(tuple(alone.effects.iloc[0, 1:3]))
    peer = combine_effects(result.parts.estimate.to_numpy(), result.parts.se.to_numpy() ** 2, "dl")
    assert result.p_differ == pytest.approx(peer.test_homogeneity().pvalue)
    assert (result.pooled["estimate"], result.pooled["se"]) == pytest.approx(
        (peer.mean_effect_re, peer.sd_eff_w_re)
    )
    assert result.verdict.startswith("The effect of distance differs between the 3 parts")
    assert "takes the parts as independent" in result.verdict
    trend, curves = result.plot().axes
    assert trend.collections[1].get_offsets()[:, 0].tolist() == [2000, 2001, 2002]
    assert [text.get_text() for text in curves.get_legend().get_texts()] == ["2000", "2001", "2002"]


def test_a_denser_or_larger_part_does_not_look_more_local():
    def differs(seed):
        graphs = {"thin": rows(-0.05, seed, 80, 1.5), "thick": rows(-0.05, 100 + seed, 120, 20)}
        return seqloc.compare(graphs, directed=False).p_differ <= 0.05

    assert sum(map(differs, range(40))) <= 5


def test_different_vertices_are_measured_in_values_or_else_that_is_said():
    graphs = {"a": rows(-0.05, 0, degree=30), "b": 3 * rows(-0.15, 1, 60, 20)}  # every third id
    in_values, in_ranks = (
        seqloc.compare(graphs, directed=False, distance=how) for how in (None, "rank")
    )
    assert in_ranks.parts.estimate.tolist() == pytest.approx([-0.05, -0.15], rel=0.2)
    assert in_values.parts.estimate.tolist() == pytest.approx([-0.05, -0.05], rel=0.2)
    assert ("not one unit" in in_ranks.verdict, "not one unit" in in_values.verdict) == (
        True,
        False,
    )
    assert any("not one unit" in note for note in in_values.notes)


def test_a_part_that_cannot_be_fitted_is_listed_and_stops_nothing():
    tiny = pd.DataFrame({"source": [1], "target": [2], "year": 1999})
    star = pd.DataFrame({"source": 0, "target": range(1, 30), "year": 2005})
    found = seqloc.compare(
        pd.concat([years(-0.04, -0.04), tiny, star]), by="year", **BY_X
    ).to_dict()
    assert [row["estimate"] is None for row in found["parts"]] == [True, False, False, True]
    assert "1 edge" in found["parts"][0]["reason"]
    assert "2 parts were left out" in found["verdict"]
    alone = seqloc.compare({"a": rows(-0.04, 0), "b": [(1, 2)]}, directed=False)
    assert (alone.p_differ, alone.pooled, alone.verdict[:10]) == (None, None, "No verdict")
    assert "1 edge" in alone._repr_html_()


def test_parts_by_an_attribute_leave_the_edges_between_them(saved, tmp_path, capsys):
    table, page = rows(-0.04, 0, degree=20), tmp_path / "page.html"
    edges, nodes = saved(table.to_csv(index=False)), saved(NODES.to_csv(index=False), "nodes.csv")
    flags = f"--nodes={nodes}", "--order-attribute=x", "--by=side", "--undirected", "--json"
    assert main(["compare", str(edges), *flags, f"--report={page}"]) == 0
    found, between = (
        json.loads(capsys.readouterr().out),
        int(((table.source + table.target) % 2).sum()),
    )
    assert found == seqloc.compare(edges, by="side", **BY_X | {"nodes": nodes}).to_dict()
    assert f"{between} edges fell between parts" in found["verdict"]
    assert sum(part["m"] for part in found["parts"]) == len(table) - between
    assert found["pooled"]["low"] < -0.02 < found["pooled"]["high"]  # for each unit of x
    html = page.read_text("utf-8")
    assert ("&lt;a&gt;$^$" in html, "<a>" in html) == (True, False)


def test_a_control_is_allowed_for_in_every_part():
    value = np.arange(100) + np.random.default_rng(0).normal(0, 15, 100)
    gap, family = np.abs(np.subtract.outer(value, value)), Decaying(n=100, slope=0, degree=15)
    graphs = {
        name: replace(
            family.sample(np.random.default_rng(1), -steep * gap), attributes={"z": value}
        )
        for name, steep in (("blind", 0), ("choosy", 0.06))
    }
    alone, controlled = (seqloc.compare(graphs, directed=False, control=z) for z in (None, "z"))
    assert alone.p_differ < 0.001 < 0.05 < controlled.p_differ


def test_workers_change_nothing_and_a_bar_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr("seqloc.core.inference.monte_carlo.workers.SECONDS_BEFORE_PROGRESS", 0)
    one, two = (
        seqloc.compare(years(-0.02, -0.04, -0.03), by="year", workers=k, **BY_X) for k in (1, 2)
    )
    assert one.to_dict() == two.to_dict()
    assert "parts" in capsys.readouterr().err


def test_an_order_of_first_appearance_gets_no_verdict():
    graphs = {k: "v" + rows(-0.04, k).astype(str) for k in range(2)}
    assert seqloc.compare(graphs).verdict.startswith("No verdict: the order is that of first")


@pytest.mark.parametrize(
    ("graphs", "options", "message"),
    [
        (years(-0.04), {}, "two or more graphs"),
        (years(-0.04), {"by": "year"}, "only one value"),
        (years(-0.04, -0.04), {"by": "yaer"}, "nearest is 'year'"),
        (years(-0.04, -0.04), {"by": "year", "order": "spectral"}, "an order that you give"),
        (["a.csv", "a.csv"], {}, "named twice"),
        (["nowhere.csv", "b.csv"], {}, "nowhere.csv"),
    ],
)
def test_bad_input_is_refused(graphs, options, message):
    with pytest.raises(SeqlocError, match=message):
        seqloc.compare(graphs, **options)
