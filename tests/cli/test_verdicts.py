"""What `seqloc test` says."""

import csv
import json
import shlex

import numpy as np
import pytest

import seqloc
from helpers import ROOT, brute
from seqloc.cli.main import main

ORDERED = ROOT.parent / "shared/ordered"


@pytest.fixture
def answer(capsys, saved):
    """The JSON for these edges, and for a node table with these columns."""

    def run(edges, *options, header="source,target", status=0, **columns):
        rows = "".join(",".join(map(str, row)) + "\n" for row in np.asarray(edges).tolist())
        if columns:
            table = zip(*columns.values(), strict=True)
            lines = [",".join(map(str, [k, *row])) for k, row in enumerate(table)]
            nodes = saved("\n".join([",".join(["id", *columns]), *lines]), "nodes.csv")
            options += f"--nodes={nodes}", f"--order-attribute={next(iter(columns))}"
        path = saved(f"{header}\n{rows}")
        assert main(["test", str(path), "--resamples=199", "--json", *options]) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out)

    return run


def expected_rows():
    if not ORDERED.exists():
        return []
    return list(csv.DictReader((ORDERED / "expected.csv").read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("row", expected_rows(), ids=lambda row: row["arguments"])
def test_real_ordered_graphs(row, monkeypatch, capsys):
    monkeypatch.chdir(ORDERED)
    assert main(["test", *shlex.split(row["arguments"]), "--resamples=99", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["n"], found["m"]) == (int(row["n"]), int(row["m"]))
    assert found["h1"] == pytest.approx(float(row["h1"]), abs=1e-6)
    assert found["h1"] == pytest.approx(found["mean_distance"] / found["expected_distance"])
    if row["z1_factor"]:
        assert found["z1_factor"] == pytest.approx(float(row["z1_factor"]), abs=1e-4)


def test_the_finding_comes_first_and_then_the_effect_in_the_datas_unit(answer):
    days = np.datetime64("2020-01-01") + 2 * np.arange(20)
    found = answer([(k, k + 1) for k in range(19)], "--distance=value", date=days)
    assert (found["mean_distance"], found["expected_distance"]) == pytest.approx((2, 14))
    assert found["verdict"].startswith("The given order is local")
    assert "Edges span 2 days on average, against 1" in found["verdict"]
    assert "p = 0.01, the least that 199 resamples can give" in found["verdict"]
    assert not found["first_appearance"]


def test_long_edges_are_called_so(answer):
    edges = [(k, k + step) for k in range(20) for step in (18, 19, 20)]
    assert "Edges are longer than the degrees explain" in answer(edges, place=range(40))["verdict"]


def test_hubs_at_the_ends_are_not_called_local(answer):
    hubs = [(0, k) for k in range(1, 60, 1) if k % 9] + [(59, k) for k in range(1, 59) if k % 8]
    found = answer(hubs + [(k, k + 2) for k in range(1, 57, 2)], place=range(60))
    assert found["h1"] > 1
    assert "Edges are shorter than the degrees explain" in found["verdict"]
    assert (found["conclusion"], "local" in found["verdict"]) == ("shorter", False)


def test_weights_lead_to_the_strength_test(answer):
    edges = [(u, v, 1 + 50 // (v - u)) for u, v in brute.pairs(15)]
    ignored, used = (
        answer(edges, *flag, header="source,target,weight", place=range(15))
        for flag in ([], ["--weighted"])
    )
    assert "can see nothing" in ignored["verdict"]
    assert "--weighted" in " ".join(ignored["notes"])
    assert (ignored["conclusion"], used["conclusion"]) == ("no verdict", "shorter")
    assert (used["lead"], used["p_random_order"]) == ("p_strength", 0.01)
    assert (used["z1"], set(used["left_out"])) == (None, {"er", "er_exact", "degree"})


def test_groups_that_explain_the_locality_leave_none(answer):
    rng = np.random.default_rng(0)
    edges = seqloc.ORGM(seqloc.Envelope.blocks([15] * 4), 150, 15).sample(rng).edges
    columns = {"place": range(60), "side": np.repeat(list("abcd"), 15)}
    assert "is local" in answer(edges, **columns)["verdict"]
    within = answer(edges, "--within=side", **columns)
    assert "no significant locality" in within["verdict"]
    assert (within["z1_factor"], within["lead"]) == (None, "p_degree")


def test_the_files_own_numbering_gets_its_caution(answer):
    edges = brute.band(200, 500, 199).edges
    number = {vertex: k for k, vertex in enumerate(dict.fromkeys(edges.ravel().tolist()))}
    renumbered = np.vectorize(number.get)(edges)
    marked = answer(renumbered)
    assert marked["first_appearance"]
    assert "The numbering is compatible with first appearance" in marked["verdict"]
    assert not answer(edges)["first_appearance"]
    assert not answer(renumbered, place=range(len(number)))["first_appearance"]


def test_small_components_are_not_a_hidden_order(answer):
    giant = brute.band(60, 240, 59).edges.tolist()
    found = answer(giant + [(k, k + 1) for k in range(60, 80, 2)], "--order=spectral")
    assert found["p_reordered_er"] <= 0.05 < found["p_reordered_er_largest"]
    assert "the separate components may account for what ordering finds" in found["verdict"]


def test_a_star_is_told_that_its_degrees_determine_it(answer):
    star = [(10, leaf) for leaf in range(21) if leaf != 10]
    assert "degrees determine" in answer(star)["verdict"]


def test_too_few_resamples_do_not_clear_a_local_order(answer):
    found = answer([(k, k + 1) for k in range(30)], "--resamples=9", place=range(31))
    assert (found["conclusion"], found["lead"]) == ("shorter", "p_decay")


def test_positions_are_refused_for_a_computed_order(answer):
    error = answer(brute.band(20, 40, 5).edges, "--order=spectral", "--circular", status=2)
    assert "--circular describes an order that you give" in error


def test_groups_are_named_in_the_users_labels(answer):
    edges = seqloc.ORGM(seqloc.Envelope.blocks([15] * 4), 260, 20).sample(0).edges + 100
    found = answer(edges, "--order=spectral")
    assert found["p_blocks"] <= 0.05
    assert "groups fit better than a band" in found["verdict"]
    assert sorted(label for block in found["blocks"] for label in block) == [*range(100, 160)]
