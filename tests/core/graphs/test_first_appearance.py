"""The mark of a numbering by first appearance."""

import itertools

import numpy as np

import seqloc
from helpers import brute
from seqloc.core.graphs.first_appearance import count_exceptions, order_of_shuffled_rows
from seqloc.core.graphs.graph import take_vertices


def is_listed_in_order(edges, n):
    """Whether some sequence and direction of the rows meets the vertices as 0, 1, 2, ..."""
    return any(
        list(dict.fromkeys(itertools.chain(*rows))) == list(range(n))
        for rows in itertools.permutations(edges)
    )


def test_no_exception_means_that_some_edge_list_gives_the_numbering():
    for m in (3, 4):
        for edges in brute.edge_sets(brute.pairs(5), m, "simple"):
            assert (count_exceptions(brute.graph(5, edges)) == 0) == is_listed_in_order(edges, 5)


def test_renumbering_makes_a_random_graph_look_local_and_the_result_says_so():
    graph = seqloc.prepare(brute.band(400, 900, 399), largest_component=True)
    order = order_of_shuffled_rows(graph, np.random.default_rng(0))
    renumbered = take_vertices(graph, order.vertex_at)
    assert count_exceptions(renumbered) == 0 < count_exceptions(graph)
    assert seqloc.z_factor(renumbered) < -3

    def is_cautioned(*arguments):
        return any("first appearance" in note for note in seqloc.er_test(*arguments).notes)

    assert is_cautioned(renumbered)
    assert not is_cautioned(graph)
    assert not is_cautioned(renumbered, renumbered.labels.tolist())  # the user's own order
