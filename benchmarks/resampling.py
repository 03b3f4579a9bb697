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
from benchmarks.measure import Row, at_most, faster, medians, peak_gb, within, without_target
from seqloc import Graph
from seqloc.api.arguments import measure
from seqloc.core.graphs.direction import Direction
from seqloc.core.inference.case import Case
from seqloc.core.inference.monte_carlo.experiment import run_experiments
from seqloc.core.inference.table import TESTS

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


def _turned(n: int, m: int, *, weighted: bool, directed: bool) -> Graph:
    """A band with long edges, a third of which point backward."""
    rng, edges = np.random.default_rng(0), band(n, m, 0.1).sample(0).edges
    edges = np.where(rng.random((m, 1)) < 1 / 3, edges[:, ::-1], edges)
    weights = rng.exponential(size=m) if weighted else None
    return seqloc.prepare(Graph(n, edges, weights=weights), weighted=weighted, directed=directed)


def _run_row(key: str, graph: Graph, draws: int = 0) -> None:
    """One row of the table of tests, with all that it has to set up."""
    direction = Direction.DECLARED if graph.directed else Direction.NONE
    case, test = Case(measure(graph, None), direction=direction), TESTS[key]
    if test.compute:
        test.compute(case)
    else:
        set_up = TESTS[key].experiment
        assert set_up is not None
        run_experiments({key: set_up(case)}, range(draws), 0, progress=False)


def directed_draws(repeats: int) -> list[Row]:
    rows = []
    for m, draws in ((2_000, DRAWS), (100_000, 199), (1_000_000, 199)):
        graph = _turned(m // 5, m, weighted=False, directed=True)
        _run_row("directed", graph, 1)  # loads the compiled code
        ours, peer = medians(
            repeats, *(partial(_run_row, key, graph, draws) for key in ("directed", "degree"))
        )
        work = f"One draw of the directed test, M={m:,}; of the undirected"
        rows.append(at_most(work, ours / draws, peer / draws, 1.5))
    return [*rows, within("… their peak memory", peak_gb(), 1, "GB")]


def strength(repeats: int) -> list[Row]:
    graphs = {
        "M=10⁶": _turned(200_000, 10**6, weighted=True, directed=False),
        "M=10⁶, directed": _turned(200_000, 10**6, weighted=True, directed=True),
    }
    if CAULOBACTER.exists():
        graphs["Caulobacter"] = seqloc.read_graph(CAULOBACTER, weight=3, directed=False)
    rows = []
    for name, graph in graphs.items():
        _run_row("random_order", graph, 1)
        works = partial(_run_row, "strength", graph), partial(_run_row, "random_order", graph, 99)
        work = f"The strength test, {name}; 99 weighted permutations"
        ours, peer = medians(repeats, *works)
        rows.append(at_most(work, ours, peer, 1))
    return [*rows, within("… their peak memory", peak_gb(), 1, "GB")]


def _test_command(path: Path, *flags: str) -> None:
    arguments = [sys.executable, "-m", "seqloc", "test", str(path), "--json", *flags]
    output = subprocess.check_output(arguments, stderr=subprocess.DEVNULL)
    assert json.loads(output)["p_degree"] > 0


def million_edges(repeats: int) -> list[Row]:
    def with_and_without_workers(path: Path, repeats: int) -> list[float]:
        command = partial(_test_command, path)
        return medians(repeats, command, partial(command, "--workers", "1"))

    with tempfile.TemporaryDirectory() as folder:
        _test_command(small := edge_file(folder, 100))  # compiles
        quick, quick_alone = with_and_without_workers(small, 2 * repeats + 1)
        seconds, alone = with_and_without_workers(edge_file(folder, 10**5), 1)
    return [
        within("`seqloc test` on a given order, M=10⁶, 999 resamples", seconds, 60, "s"),
        within("… its peak memory", peak_gb(resource.RUSAGE_CHILDREN), 1.5, "GB"),
        without_target(faster("… on all cores; with `--workers 1`", seconds, alone, 1)),
        at_most("… on 100 vertices; with `--workers 1`", quick, quick_alone, 1.05),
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
