"""The chain of edge swaps."""

from collections import Counter, defaultdict
from itertools import combinations, permutations, product

import numpy as np
import pytest
from scipy.stats import chisquare

import seqloc
from helpers import brute
from seqloc.core.graphs.direction import Digraph
from seqloc.core.models.rewiring import SwapChain, degrees_determine, rewire


@pytest.mark.parametrize("is_dense", [False, True])
def test_rewiring_is_uniform_over_the_graphs_with_those_degrees(is_dense):
    edges = [(0, 1), (0, 2), (0, 3), (1, 2), (3, 4), (4, 5)]
    graph = brute.graph(6, sorted(set(brute.pairs(6)) - set(edges)) if is_dense else edges)
    possible = {
        edges
        for edges in brute.edge_sets(brute.pairs(6), graph.m, "simple")
        if np.array_equal(np.bincount(np.ravel(edges), minlength=6), graph.degrees)
    }
    rng = np.random.default_rng(0)
    graphs = (rewire(graph, rng).edges.tolist() for _ in range(3000))
    seen = Counter(tuple(sorted(tuple(sorted(edge)) for edge in draw)) for draw in graphs)
    assert set(seen) == possible
    assert chisquare(list(seen.values())).pvalue > 0.001


def test_a_connected_chain_is_uniform_over_the_connected_graphs_with_those_degrees():
    graph = brute.graph(6, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5)])
    same = [
        edges
        for edges in brute.edge_sets(brute.pairs(6), 5, "simple")
        if np.array_equal(np.bincount(np.ravel(edges), minlength=6), graph.degrees)
    ]
    connected = {edges for edges in same if not brute.graph(6, edges).component_of.any()}
    chain, rng, seen = SwapChain(graph, stays_connected=True), np.random.default_rng(0), Counter()
    for _ in range(3000):
        chain.advance(60, rng)
        seen[tuple(sorted(map(tuple, np.sort(chain.edges()).tolist())))] += 1
    assert set(seen) == connected < set(same)
    assert chisquare(list(seen.values())).pvalue > 0.001


def test_the_default_chain_forgets_its_start_and_a_short_one_does_not():
    graph, rng = brute.band(80, 240, 5), np.random.default_rng(0)
    short, default, long = (
        [seqloc.locality(rewire(graph, rng, *swaps)) for _ in range(150)]
        for swaps in ([1], [], [50])
    )
    error = np.std(long) * (2 / 150) ** 0.5
    assert abs(np.mean(default) - np.mean(long)) < 3 * error < np.mean(long) - np.mean(short)


def plain_swaps(edges, draws):
    ends, present = edges.ravel().tolist(), {frozenset(edge) for edge in edges.tolist()}
    for draw in draws.tolist():
        i, j = (half * len(ends) >> 32 for half in divmod(draw, 2**32))
        old = {frozenset((ends[i ^ 1], ends[i])), frozenset((ends[j ^ 1], ends[j]))}
        new = {frozenset((ends[i ^ 1], ends[j])), frozenset((ends[j ^ 1], ends[i]))}
        if all(len(edge) == 2 for edge in new) and not new & present:
            present = present - old | new
            ends[i], ends[j] = ends[j], ends[i]
    return ends


@pytest.mark.parametrize(("n", "m"), [(5, 4), (12, 30), (300, 700)])
def test_the_compiled_swaps_are_those_of_plain_python(n, m):
    graph = brute.band(n, m, n - 1)
    chain = SwapChain(graph)
    rng = np.random.default_rng(n)
    chain.advance(1500, rng)
    chain.advance(1500, rng)
    draws = np.random.default_rng(n).bit_generator.random_raw(3000)
    assert chain.edges().ravel().tolist() == plain_swaps(graph.edges, draws)


def test_the_degrees_determine_exactly_the_graphs_that_share_them_with_no_other():
    graphs = [
        seqloc.Graph(5, edges)
        for m in range(1, 11)
        for edges in brute.edge_sets(brute.pairs(5), m, "simple")
    ]
    sharing = Counter(graph.degrees.tobytes() for graph in graphs)
    for graph in graphs:
        assert degrees_determine(graph) == (sharing[graph.degrees.tobytes()] == 1)


def what_is_kept(arcs, x=None, group_of=None):
    mutual = [arc for arc in arcs if arc[::-1] in arcs]
    kept = [[u for u, _ in arcs], [v for _, v in arcs], [u for u, _ in mutual]]
    if x is not None:
        kept += [[np.sign(x[v] - x[u]) for u, v in some] for some in (arcs, mutual)]
    if group_of is not None:
        kept += [[(group_of[u], group_of[v]) for u, v in some] for some in (arcs, mutual)]
    return [sorted(part) for part in kept]


def visits(chain, count=2000):
    rng, seen = np.random.default_rng(0), Counter()
    for _ in range(count):
        chain.advance(300, rng)
        seen[frozenset(map(tuple, chain.edges().tolist()))] += 1
    return seen


SPARSE = [(0, 2), (1, 0), (2, 4), (3, 1), (4, 3), (5, 1), (2, 5)]
MUTUAL = [(0, 1), (1, 0), (2, 3), (3, 2), (4, 0), (2, 5), (5, 1)]


def with_the_same_out_degrees(n, arcs):
    choices = [
        combinations([(u, v) for v in range(n) if v != u], sum(source == u for source, _ in arcs))
        for u in range(n)
    ]
    return (frozenset().union(*rows) for rows in product(*choices))


def one_swap_apart(first, second):
    """Two joined pairs give way to two that were not joined, and no other pair changes."""
    gone, new = ({frozenset(arc) for arc in arcs} for arcs in (first - second, second - first))
    is_one_sort = len(first - second) in (2, 4)
    was_joined = {frozenset(arc) for arc in first}
    return is_one_sort and len(gone) == len(new) == 2 and not new & was_joined


def within_reach(start, possible):
    reached = [start]
    for graph in reached:
        reached += [g for g in possible - set(reached) if one_swap_apart(graph, g)]
    return set(reached)


@pytest.mark.parametrize("is_dense", [False, True])
@pytest.mark.parametrize(
    ("arcs", "x", "group_of", "reaches_all"),
    [
        (SPARSE, None, None, False),
        (SPARSE, [0, 1, 2, 3, 4, 5], None, False),
        (SPARSE, [0, 0, 1, 1, 2, 3], None, False),
        (SPARSE, None, [0, 0, 0, 1, 1, 1], False),
        (MUTUAL, None, None, True),
        (MUTUAL, [0, 3, 1, 2, 2, 4], None, True),
    ],
)
def test_directed_swaps_are_uniform_over_the_graphs_that_keep_as_much_and_are_within_reach(
    arcs, x, group_of, reaches_all, is_dense
):
    targets, kept = sorted(v for _, v in arcs), what_is_kept(arcs, x, group_of)
    possible = {
        other
        for other in with_the_same_out_degrees(6, arcs)
        if sorted(v for _, v in other) == targets and what_is_kept(other, x, group_of) == kept
    }
    reached = within_reach(frozenset(arcs), possible)
    assert len(reached) > 3
    assert (reached == possible) == reaches_all
    if is_dense:
        every = frozenset(permutations(range(6), 2))
        arcs, reached = sorted(every - set(arcs)), {every - other for other in reached}
    seen = visits(SwapChain(Digraph(6, arcs), group_of and np.array(group_of), x and np.array(x)))
    assert set(seen) == reached
    assert chisquare(list(seen.values())).pvalue > 0.001


def test_swaps_inside_groups_are_uniform_over_the_graphs_with_as_many_edges_between_groups():
    edges, group_of = [(0, 1), (0, 3), (1, 4), (2, 5), (3, 4), (2, 3)], np.array([0, 0, 0, 1, 1, 1])

    def both_ways(some):
        return {*some, *(edge[::-1] for edge in some)}

    kept = what_is_kept(both_ways(edges), group_of=group_of)
    possible = {
        frozenset(both_ways(other))
        for other in combinations(brute.pairs(6), 6)
        if what_is_kept(both_ways(other), group_of=group_of) == kept
    }
    seen = Counter()
    for other, count in visits(SwapChain(brute.graph(6, edges), group_of)).items():
        seen[frozenset(both_ways(other))] += count
    assert set(seen) == possible
    assert chisquare(list(seen.values())).pvalue > 0.001


@pytest.mark.parametrize("m", [4, 8])
def test_two_mode_swaps_reach_every_table_with_those_margins(m):
    cells = list(product([0, 2, 5], [1, 3, 4, 6]))
    arcs = [cells[k] for k in (0, 1, 5, 10, 6, 7, 8, 11)[:m]]
    possible = {
        frozenset(other)
        for other in combinations(cells, m)
        if what_is_kept(other) == what_is_kept(arcs)
    }
    seen = visits(SwapChain(Digraph(7, arcs, kind_of=np.array([0, 1, 0, 1, 1, 0, 1]))))
    assert set(seen) == possible
    assert chisquare(list(seen.values())).pvalue > 0.001


def test_no_swap_turns_a_directed_triangle_round_which_would_change_no_distance():
    triangle = [(0, 1), (1, 2), (2, 0)]
    assert what_is_kept(triangle) == what_is_kept([arc[::-1] for arc in triangle])
    assert list(visits(SwapChain(Digraph(3, triangle)), 20)) == [frozenset(triangle)]


def test_what_kept_swaps_cannot_reach_costs_no_level():
    """Each class of graphs that keep as much falls into parts, in which the chain stays."""
    x, classes = np.arange(5), defaultdict(set)
    for arcs in with_the_same_out_degrees(5, [(u, None) for u in range(5)]):
        classes[str(what_is_kept(arcs, x))].add(arcs)
    split = 0
    for graphs in classes.values():
        if len(graphs) > 1:
            reached = {
                g: set(visits(SwapChain(Digraph(5, sorted(g)), None, x), 60)) for g in graphs
            }
            assert all(part <= graphs for part in reached.values())
            assert all(reached[other] == part for part in reached.values() for other in part)
            split += any(part != graphs for part in reached.values())
    assert split > 0


def test_a_copy_goes_on_by_itself():
    first = SwapChain(brute.band(30, 60, 29))
    start, second = first.edges(), first.copy()
    second.advance(500, np.random.default_rng(0))
    assert np.array_equal(first.edges(), start)
    first.advance(500, np.random.default_rng(0))
    assert np.array_equal(first.edges(), second.edges())
