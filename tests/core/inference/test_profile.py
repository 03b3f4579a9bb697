"""The share of pairs that are joined, by distance."""

import numpy as np
import pytest

import seqloc
from helpers import brute
from seqloc.api.arguments import measure
from seqloc.core.inference.given.decay import Regression
from seqloc.core.inference.given.profile import distance_profile
from seqloc.core.models.regression.pairs import Model

VALUES = dict(enumerate(np.random.default_rng(0).lognormal(size=90).round(1).tolist()))
SPACES = [
    (None, {}),
    (None, {"circular": True}),
    (VALUES, {}),
    (VALUES, {"distance": "value"}),
    (VALUES, {"period": 2.4}),
    (None, {"within": {vertex: vertex % 4 for vertex in range(90)}}),
]


def profile_of(graph, order=None, **options):
    return distance_profile(Regression(measure(graph, order, **options), Model.UNDIRECTED), True)


@pytest.mark.parametrize(("order", "options"), SPACES)
def test_a_complete_graph_has_its_weight_at_every_distance(order, options):
    profile = profile_of(
        seqloc.Graph(90, brute.pairs(90), weights=np.full(4005, 2.0)), order, **options
    )
    assert len(profile.distance) > 5
    for shares in (profile.observed, *profile.band):
        assert shares == pytest.approx(2, abs=1e-3)


def test_a_band_stands_out_near_the_diagonal_and_a_random_graph_does_not():
    band = profile_of(brute.band(300, 2000, 20))
    near = band.distance < 15
    assert band.observed[near] == pytest.approx(2000 / 5790, abs=0.08)
    assert (band.observed[near] > band.band[1, near]).all()
    assert not band.observed[band.distance > 30].any()
    random = [profile_of(brute.band(150, 1000, 149, seed=k)) for k in range(20)]
    inside = np.concatenate([(p.band[0] <= p.observed) & (p.observed <= p.band[1]) for p in random])
    assert 0.92 < inside.mean() < 0.99
