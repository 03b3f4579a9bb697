"""Which test leads for direction, two modes, weights and groups, and what it then finds."""

from dataclasses import replace

import numpy as np
import pytest
from calibration.verdict_families import BASIC, HOSTILE

import seqloc
from helpers import brute

LEADS = {
    "plain": "p_directed",
    "late senders": "p_directed",
    "two modes": "p_directed",
    "mostly backward": "p_one_way",
    "cascade": "p_one_way",
    "citations": "p_one_way",
    "counts": "p_strength",
    "amounts": "p_strength",
    "flows": "p_strength",
    "groups": "p_degree",
}


def analyses(family, count):
    rng = np.random.default_rng(0)
    return [family.analyse_one(39, rng) for _ in range(count)]


def effects(found):
    return sum(analysis.conclusion in ("shorter", "longer") for analysis in found)


@pytest.mark.parametrize(("name", "lead"), LEADS.items())
def test_the_leading_test_finds_decay_and_seldom_anything_else(name, lead):
    family, decay = BASIC[name]
    local = analyses(replace(family, decay=decay), 3)
    assert {(analysis.conclusion, analysis.lead) for analysis in local} == {("shorter", lead)}
    assert effects(analyses(replace(family, n=40), 20)) <= 4


def test_mutual_arcs_do_not_count_twice():
    assert effects(analyses(replace(HOSTILE["mutual arcs"], n=40, reciprocity=1), 120)) <= 12


def test_slightly_wrong_dates_do_not_make_citations_local():
    found = analyses(HOSTILE["citations with wrong dates"], 20)
    assert sum(analysis.tests["directed"].pvalue <= 0.05 for analysis in found) > 15
    assert effects(found) <= 3


@pytest.mark.parametrize(
    ("m", "turned", "circular", "lead"),
    [
        (400, 59, False, "p_one_way"),
        (400, 60, False, "p_directed"),
        (100, 14, False, "p_one_way"),
        (100, 15, False, "p_directed"),
        (400, 0, True, "p_directed"),
    ],
)
def test_the_one_way_test_leads_where_the_rarer_arcs_are_a_small_share(m, turned, circular, lead):
    arcs = np.sort(brute.band(60, m, 12).edges, axis=1)
    which = np.random.default_rng(0).choice(m, turned, replace=False)
    arcs[which] = arcs[which, ::-1]
    graph = seqloc.Graph(60, arcs)
    assert seqloc.analyse(graph, directed=True, circular=circular, n_resamples=99).lead == lead


def test_swaps_inside_groups_see_nothing_in_the_groups_themselves():
    graph = seqloc.ORGM.from_epsilon(seqloc.Envelope.blocks([20] * 4), 300, 0.05).sample(0)
    within = {vertex: vertex // 20 for vertex in range(80)}
    assert seqloc.degree_test(graph, n_resamples=99, rng=0).pvalue == 0.02
    assert seqloc.degree_test(graph, within=within, n_resamples=99, rng=0).pvalue > 0.05
