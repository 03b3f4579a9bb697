"""Random simple graphs with given degrees, by igraph's edge swaps."""

import itertools
import math
import random
from dataclasses import replace

import numpy as np

from seqloc.graphs.graph import Graph, edge_array

SWAPS_PER_EDGE = 10


def rewire(graph: Graph, rng: np.random.Generator, swaps_per_edge: float = SWAPS_PER_EDGE) -> Graph:
    """Try that many swaps for each edge. A refused swap counts, so the chain is reversible."""
    import igraph

    # In a graph more than half full most swaps are refused; its complement mixes faster.
    is_dense = graph.m > math.comb(graph.n, 2) / 2
    chain = igraph.Graph(graph.n, zip(*graph.edges.T.tolist(), strict=True))
    if is_dense:
        chain = chain.complementer(loops=False)
    # igraph has one generator for the whole process; its default is put back afterwards.
    igraph.set_random_number_generator(random.Random(int(rng.integers(2**63))))
    try:
        if chain.ecount() >= 2 and graph.n >= 4:
            chain.rewire(n=round(swaps_per_edge * chain.ecount()))
    finally:
        igraph.set_random_number_generator(random)
    if is_dense:
        chain = chain.complementer(loops=False)
    ends = np.fromiter(itertools.chain.from_iterable(chain.get_edgelist()), np.int64, 2 * graph.m)
    return replace(graph, edges=edge_array(ends[::2], ends[1::2]))
