"""The plot functions draw the right values on the axes that they are given."""

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

import seqloc
from helpers import brute
from seqloc import plot

GRAPH = brute.band(30, 70, 6, 0.1)


@pytest.fixture
def ax():
    return Figure().subplots()


def test_adjacency_shows_the_ordered_matrix(ax):
    order = seqloc.rcm_order(GRAPH)
    assert plot.adjacency(GRAPH, order, ax=ax) is ax
    expected = GRAPH.adjacency.toarray()[np.ix_(order.vertex_at, order.vertex_at)]
    assert np.array_equal(ax.images[0].get_array()[..., 0], 1 - expected)


def test_an_edge_takes_the_colour_that_its_ends_share(ax):
    plot.adjacency([(0, 1), (1, 2)], colors={0: "red", 1: "red", 2: "blue"}, ax=ax)
    image = ax.images[0].get_array()
    assert (tuple(image[0, 1]), tuple(image[1, 2])) == (to_rgb("red"), to_rgb("grey"))


def test_a_large_matrix_is_binned(ax):
    plot.adjacency(brute.band(200_000, 50_000, 10), ax=ax)
    image = ax.images[0].get_array()
    assert image.shape == (400, 400, 3)
    assert image[200, 200, 0] < image[0, 399, 0] == 1


def test_each_arc_is_as_high_as_its_edge_is_long(ax):
    heights = [arc[:, 1].max() for arc in plot.network(GRAPH, ax=ax).collections[0].get_segments()]
    assert heights == pytest.approx(np.diff(GRAPH.edges).ravel())


def test_bars_are_the_vertex_localities(ax):
    heights = [bar.get_height() for bar in plot.vertex_locality(GRAPH, "rcm", ax=ax).patches]
    assert heights == pytest.approx([*seqloc.vertex_locality(GRAPH, "rcm").values()], nan_ok=True)


def test_sweep_marks_the_fitted_bandwidth(ax):
    mark, observed = plot.bandwidth_sweep(GRAPH, ax=ax).lines
    result = seqloc.orgm_test(GRAPH)
    assert mark.get_xdata()[0] == result.bandwidth
    assert dict(observed.get_xydata().tolist())[result.bandwidth] == result.h


def test_histogram_holds_every_resample(ax):
    plot.null_distribution(seqloc.degree_test(GRAPH, n_resamples=25, rng=0), ax=ax)
    assert sum(bar.get_height() for bar in ax.patches) == 25


def test_power_map_masks_infeasible_cells(ax):
    power = plot.power_map(20, 40, ax=ax).collections[0].get_array()
    assert power.mask[0].tolist() == [True] * 2 + [False] * 17  # bands of 19, 37, 54... cells


def test_blocks_are_outlined_in_their_own_order():
    triangles = [("a", "c"), ("c", "e"), ("a", "e"), ("b", "d"), ("d", "f"), ("b", "f"), ("x", "y")]
    ax = plot.adjacency(triangles, blocks=[list("ace"), list("bdf")], ax=Figure().subplots())
    is_edge = ax.images[0].get_array()[..., 0] == 0
    assert is_edge.tolist() == (np.kron(np.eye(2), np.ones((3, 3))) > np.eye(6)).tolist()
    assert [3.5, 3.5] in ax.lines[0].get_xydata().tolist()


@pytest.mark.parametrize(("n", "r", "scale"), [(50, 10, "linear"), (5000, 10, "log")])
def test_the_profile_suits_its_axes_to_the_size(n, r, scale):
    ax = plot.distance_profile(brute.band(n, 4 * n, r, 0), ax=Figure().subplots())
    distances, shares = ax.lines[0].get_data()
    assert ax.get_xscale() == scale
    assert shares[distances < r / 2] == pytest.approx(0.4, abs=0.08)
