"""Which test leads, given what the data declare or show of a direction."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import seqloc

N = 120
PLACES = {vertex: vertex for vertex in range(N)}


def arcs(decay=0.0, forward=0.0, seed=0):
    """Every vertex sends about as many; `forward` is the relative chance of a later target."""
    source, target = np.indices((N, N))
    chance = np.where(target > source, forward, 1.0) * np.exp(-decay * abs(source - target) / N)
    np.fill_diagonal(chance, 0)
    chance *= 6 / (chance.sum(axis=1, keepdims=True) + 5)
    return np.argwhere(np.random.default_rng(seed).random((N, N)) < chance)


def with_shuffled_ids(edges, **options):
    ids = np.random.default_rng(1).permutation(N)
    places = {int(ids[vertex]): vertex for vertex in np.unique(edges)}
    frame = pd.DataFrame(ids[edges], columns=["citing", "cited"])
    return seqloc.analyse(frame, places, **{"n_resamples": 99} | options)


def test_citations_with_no_preference_mislead_only_the_undirected_test():
    result = with_shuffled_ids(arcs(), directed=True)
    found = result.to_dict()
    assert (found["directed"], found["backward_share"], found["p_degree"]) == (True, 1, 0.02)
    assert (result.lead, result.conclusion) == ("p_one_way", "no evidence")
    for words in ("'citing' to choose 'cited'", "no trend", "100% of the edges"):
        assert words in result.verdict
    assert "depends on whether the edges have a direction" in with_shuffled_ids(arcs()).verdict


def test_a_preference_for_recent_work_is_found():
    assert with_shuffled_ids(arcs(decay=4)).conclusion == "shorter"


def test_undirected_decides_and_moves_no_released_number():
    assumed, told = (
        with_shuffled_ids(arcs(decay=6), directed=flag).to_dict() for flag in (None, False)
    )
    assert (told["directed"], told["lead"], told["backward_share"]) == (False, "p_degree", None)
    assert all(assumed[key] == told[key] for key in ("m", "h1", "mean_distance", "p_degree"))


def test_a_list_with_no_lean_is_undirected_unless_declared():
    edges = arcs(forward=1)
    bare, declared = with_shuffled_ids(edges), with_shuffled_ids(edges, directed=True)
    assert (bare.lead, declared.lead) == ("p_degree", "p_directed")
    assert any("read as undirected" in note for note in bare.notes)
    assert seqloc.analyse(nx.DiGraph(edges.tolist()), n_resamples=39).lead == "p_directed"


def test_a_list_of_every_pair_both_ways_is_undirected():
    edges = arcs()
    assert not with_shuffled_ids(np.concatenate([edges, edges[:, ::-1]])).to_dict()["directed"]


@pytest.mark.parametrize(("decay", "conclusion"), [(0, "no verdict"), (4, "shorter")])
def test_rows_that_follow_both_ids_and_order_get_only_what_both_readings_give(decay, conclusion):
    result = seqloc.analyse(arcs(decay), PLACES, n_resamples=99)
    assert (result.conclusion, result.to_dict()["directed"]) == (conclusion, False)
    assert "--directed" in " ".join(result.notes)


def test_noisy_positions_in_a_one_way_graph_fool_only_the_directed_test():
    """They reverse only short edges, so that test rejects with no preference at work."""
    results = []
    for seed in range(10):
        noisy = np.arange(N) + np.random.default_rng(seed).normal(0, 4, N)
        graph = seqloc.Graph(N, arcs(seed=seed), directed=True)
        results.append(seqloc.analyse(graph, dict(enumerate(noisy)), n_resamples=99))
    assert all(result.tests["directed"].pvalue <= 0.05 for result in results)
    assert sum(result.conclusion in ("shorter", "longer") for result in results) <= 1


def test_without_resamples_a_directed_graph_rests_on_the_regression():
    result = with_shuffled_ids(arcs(forward=1, decay=4), directed=True, n_resamples=0)
    assert (result.conclusion, result.lead) == ("shorter", "p_decay")


def test_two_modes_without_positions_need_an_ordering():
    rng = np.random.default_rng(0)
    matrix = rng.random((30, 50)) < np.exp(-10 * abs(rng.random((30, 1)) - rng.random(50)))
    frame = pd.DataFrame([(f"g{i}", f"a{j}") for i, j in np.argwhere(matrix)])
    frame.columns = ["source", "target"]
    given, found = (
        seqloc.analyse(frame, order, two_mode=True, n_resamples=39) for order in (None, "spectral")
    )
    assert given.conclusion == "no verdict"
    assert "--order spectral" in " ".join(given.notes)
    assert found.conclusion == "structure"
    assert "two modes" in found.left_out["blocks"]
    image = found.plot().axes[0].images[0].get_array()
    assert image.shape[:2] == (frame.source.nunique(), frame.target.nunique())
    assert (image[..., 0] == 0).sum() == len(frame)
