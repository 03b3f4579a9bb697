"""Ordinary graphs in which distance plays no part get no false verdict, and the reason is true."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from calibration.ordinary_families import POWER, WEAK, study
from calibration.verdict_families import AS_DEFINED

import seqloc
from helpers import INPUTS, brute

FAMILIES = study()


def analyses(name, count, variant=AS_DEFINED, **options):
    family = FAMILIES[name, variant]
    family = replace(family, options=family.options | options)
    return [family.analyse_one(39, np.random.default_rng(seed)) for seed in range(count)]


def count(results, conclusion):
    return sum(result.conclusion == conclusion for result in results)


@pytest.mark.parametrize(
    "name", ["capped by size", "dense core", "capped two modes", "logarithms of counts"]
)
def test_busy_vertices_that_fool_the_leading_test_get_no_verdict(name):
    found = analyses(name, 12, decay="none")
    assert count(found, "no verdict") >= 8
    assert count(found, "no verdict") + count(found, "no evidence") >= 10
    assert all("busy vertices" in a.verdict for a in found if a.conclusion == "no verdict")
    assert count(analyses(name, 5, POWER, decay="none"), "shorter") >= 3


def test_a_head_start_is_not_called_longer():
    for result in analyses("the rich get richer", 3):
        assert (result.conclusion, "head start" in result.verdict) == ("no verdict", True)


def test_without_resamples_the_regression_leads_and_allows_for_hubs():
    found = analyses("hubs, no resamples", 12)
    assert all(result.tests["er_exact"].pvalue < 0.05 for result in found)
    assert sum((a.conclusion, a.lead) == ("no evidence", "p_decay") for a in found) >= 10


@pytest.mark.parametrize("name", ["sparse, ordered", "random tree, ordered"])
def test_a_connected_graph_is_compared_with_connected_ones(name):
    found = analyses(name, 10)
    assert count(found, "no evidence") >= 8
    assert not any("disconnected" in note for a in found for note in a.tests[a.lead[2:]].notes)


def test_a_nearly_sorted_list_asks_for_its_direction():
    path = INPUTS / "saved/contacts.tsv"
    guessed, told = (
        seqloc.analyse(path, columns=(2, 3), directed=flag, n_resamples=99)
        for flag in (None, False)
    )
    assert (guessed.conclusion, told.conclusion) == ("no verdict", "no evidence")
    assert any("--directed or --undirected" in note for note in guessed.notes)


@pytest.mark.parametrize(
    ("turned", "lead"), [(20, "p_one_way"), (75, "p_one_way"), (105, "p_directed")]
)
def test_power_holds_on_both_sides_of_the_one_way_tests_limit(turned, lead):
    found = analyses(f"cascade, {turned} turned", 6, WEAK, decay="none")
    assert sum((a.conclusion, a.lead) == ("shorter", lead) for a in found) >= 5


def test_the_user_can_choose_the_lead():
    (chosen,), (own,) = (
        analyses("cascade, 20 turned", 1, WEAK, lead=key) for key in ("p_directed", None)
    )
    assert (chosen.lead, own.lead) == ("p_directed", "p_one_way")
    assert ("backward" in {*chosen.effects.term}, "backward" in {*own.effects.term}) == (
        True,
        False,
    )
    assert analyses("cascade, 150 turned", 1, WEAK, lead="one_way")[0].lead == "p_one_way"


def test_the_nulls_range_does_not_depend_on_the_resamples():
    graph = brute.band(3000, 40_000, 30)
    few, many = (seqloc.degree_test(graph, n_resamples=k, rng=0) for k in (39, 199))
    assert few.null_range == many.null_range
    assert few.null_distribution.min() * 1000 < 0.9 * few.null_range[0]  # some lie near the data
    short = seqloc.degree_test(graph := brute.band(300, 2000, 10), n_resamples=39, rng=0)
    mixed = seqloc.degree_test(graph, n_resamples=399, swaps_per_edge=10, rng=0)
    assert short.null_range == pytest.approx(mixed.null_range, abs=0.2 * np.ptp(mixed.null_range))


def test_a_sorted_contact_map_gets_no_caution_on_its_numbering():
    rows = [(u, v) for u, v in brute.pairs(40) if v - u < 4 or (u + v) % 7 == 0]
    shuffled = np.random.default_rng(0).permutation(rows).tolist()
    found = [
        seqloc.analyse(own, directed=None, n_resamples=0).to_dict() for own in (rows, shuffled)
    ]
    assert [own["first_appearance"] for own in found] == [False, True]


def test_ties_among_few_resamples_are_not_blamed_on_the_degrees():
    graphs = (brute.band(40, 50, 39, seed=seed) for seed in range(20))
    reasons = {
        seqloc.degree_test(graph, {v: v % 2 for v in range(40)}, n_resamples=39, rng=0).withheld
        for graph in graphs
    }
    assert [reason for reason in reasons if "more resamples" not in reason] == [""]
    assert len(reasons) == 2


@pytest.mark.parametrize(
    ("chosen", "chooser"), [("resource", "consumer"), ("prey", "predator"), ("cited", "citing")]
)
def test_the_chooser_is_the_source_wherever_its_column_stands(chosen, chooser):
    frame = pd.DataFrame(np.sort(brute.band(30, 80, 9).edges), columns=[chosen, chooser])
    found = seqloc.analyse(frame, directed=True, n_resamples=0)
    assert (found.to_dict()["backward_share"], f"takes {chooser!r} to choose" in found.verdict) == (
        1,
        True,
    )


def test_the_verdict_and_the_methods_say_what_was_dropped_and_name_no_flag():
    graph = brute.band(100, 500, 20)
    result = seqloc.analyse(graph, {v: v for v in range(30)}, drop_unplaced=True, n_resamples=999)
    dropped = int((graph.edges.max(axis=1) >= 30).sum())
    said = f"Of the 500 edges in the data, {dropped} ({dropped / 500:.0%}) were dropped"
    assert (said in result.verdict, said in result.methods, "--" in result.verdict) == (
        True,
        True,
        False,
    )


def test_no_p_value_is_printed_beyond_its_precision():
    text = str(seqloc.analyse(brute.band(2000, 8000, 10), n_resamples=999, decay="none"))
    assert "< 1e-15" in text
    assert not re.search(r"e-(1[6-9]|[2-9]\d|\d{3})|0\.002 ±", text)
