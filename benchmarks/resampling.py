"""The compiled resampling, beside igraph's rewiring and scikit-bio's Mantel test."""

import json
import resource
import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import seqloc
from benchmarks.library import ROOT, band, edge_file
from benchmarks.measure import Row, faster, medians, peak_gb, within
from seqloc import Graph

CAULOBACTER = ROOT.parent / "shared/ordered/caulobacter.matrix.gz"
DRAWS = 999


def degree_draws(repeats: int) -> list[Row]:
    import igraph

    def rewire(graph: igraph.Graph, draws: int) -> None:
        for _ in range(draws):
            graph.copy().rewire(10 * graph.ecount())

    rows = []
    for m, peer_draws in ((2_000, 30), (100_000, 2)):
        graph = band(m // 5, m, 0.1).sample(0)
        seqloc.degree_test(graph, n_resamples=1)  # loads the compiled code
        ours, peer = medians(
            repeats,
            partial(seqloc.degree_test, graph, rng=0, progress=False),
            partial(rewire, igraph.Graph(graph.n, graph.edges.tolist()), peer_draws),
        )
        work = f"One draw of `degree_test`, M={m:,}; igraph's `rewire`"
        rows.append(faster(work, ours / DRAWS, peer / peer_draws, 40))
    return rows


def million_edges(repeats: int) -> list[Row]:
    def command(path: Path) -> None:
        arguments = [sys.executable, "-m", "seqloc", "test", str(path), "--json"]
        output = subprocess.check_output(arguments, stderr=subprocess.DEVNULL)
        assert json.loads(output)["p_degree"] > 0

    with tempfile.TemporaryDirectory() as folder:
        (seconds,) = medians(1, partial(command, edge_file(folder, 10**5)))
    return [
        within("`seqloc test` on a given order, M=10⁶, 999 resamples", seconds, 60, "s"),
        within("… its peak memory", peak_gb(resource.RUSAGE_CHILDREN), 1, "GB"),
    ]


def weighted_orders(repeats: int) -> list[Row]:
    from skbio import DistanceMatrix
    from skbio.stats.distance import mantel

    def row(name: str, graph: Graph, ratio: float) -> Row:
        places = np.arange(float(graph.n))
        matrices = graph.adjacency.toarray(), np.abs(places[:, None] - places)
        seqloc.random_order_test(graph, n_resamples=1)
        ours, peer = medians(
            repeats,
            partial(seqloc.random_order_test, graph, rng=0),
            partial(mantel, *map(DistanceMatrix, matrices), permutations=DRAWS, seed=0),
        )
        return faster(
            f"999 weighted permutations, {name}; scikit-bio's `mantel`", ours, peer, ratio
        )

    sparse = band(3000, 15_000, 0.1).sample(0)
    weights = np.random.default_rng(0).exponential(size=sparse.m)
    rows = [row("N=3,000, M=15,000", replace(sparse, weights=weights), 100)]
    if CAULOBACTER.exists():
        rows.insert(0, row("Caulobacter", seqloc.read_graph(CAULOBACTER, weight=3), 1.5))
    return rows
