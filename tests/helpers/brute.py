"""Slow and obvious computations, against which the library's formulas are checked."""

import itertools
import math

import numpy as np

import seqloc

# Each affinity as the library takes it, and as a plain function of distance and vertex count.
AFFINITIES = {
    "distance": ("distance", lambda d, n: d),
    "squared": ("squared", lambda d, n: d * d),
    "logarithmic": ("logarithmic", lambda d, n: -math.log(1 - d / n)),
    "step": (seqloc.step(2), lambda d, n: float(d > 2)),
    "own": (math.sqrt, lambda d, n: math.sqrt(d)),
}


def pairs(n):
    return list(itertools.combinations(range(n), 2))


def edge_sets(cells, m, ensemble):
    """Every equally likely way to place m edges."""
    if ensemble == "independent":
        return list(itertools.product(cells, repeat=m))
    if ensemble == "multigraph":
        return list(itertools.combinations_with_replacement(cells, m))
    return list(itertools.combinations(cells, m))


def h(edges, n, cost=lambda d, n: d):
    one_pair = sum(cost(v - u, n) for u, v in pairs(n)) / math.comb(n, 2)
    return sum(cost(abs(u - v), n) for u, v in edges) / (len(edges) * one_pair)


def relabellings(edges, n):
    return [[(p[u], p[v]) for u, v in edges] for p in itertools.permutations(range(n))]


def graph(n, edges, multigraph=False):
    return seqloc.prepare(seqloc.Graph(n, np.array(edges)), multigraph=multigraph)


def band(n, m, r, epsilon=0.0, seed=0):
    return seqloc.ORGM.from_epsilon(seqloc.Envelope.band(n, r), m, epsilon).sample(seed)
