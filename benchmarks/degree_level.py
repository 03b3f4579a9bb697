"""The level and the power of the degree-preserving test, on more graphs than a test can afford."""

import math
from collections.abc import Iterable

import numpy as np

import seqloc
from benchmarks.measure import Row
from seqloc import ORGM, Envelope, Graph


def graph_with_hubs(n: int, rng: np.random.Generator) -> Graph:
    """Pairs joined at odds w_i w_j make a graph that is uniform given its degrees."""
    w = 3 * np.arange(1, n + 1) ** -0.6
    odds = np.triu(np.outer(w, w), 1)
    return Graph(n, np.argwhere(rng.random((n, n)) < odds / (1 + odds)))


def _rejected(graphs: Iterable[Graph], swaps_per_edge: int | None = None) -> float:
    results = (
        seqloc.degree_test(
            graph, swaps_per_edge=swaps_per_edge, n_resamples=199, rng=seed, progress=False
        )
        for seed, graph in enumerate(graphs)
    )
    return float(np.mean([result.pvalue <= 0.05 for result in results]))


def degree_level(repeats: int) -> list[Row]:
    rng = np.random.default_rng(0)
    level = _rejected(graph_with_hubs(150, rng) for _ in range(4000))
    weak = ORGM.from_epsilon(Envelope.band(500, 100), 2500, 0.9)
    bands = [weak.sample(rng) for _ in range(400)]
    power, peer = _rejected(bands), _rejected(bands, 10)
    error = math.sqrt(2 * peer * (1 - peer) / len(bands))
    return [
        Row(
            "Level of `degree_test`, 4,000 graphs with hubs",
            f"{level:.1%}",
            "",
            "",
            "4 to 6%",
            0.04 <= level <= 0.06,
        ),
        Row(
            "Its power on 400 weak bands; 10 swaps for each edge",
            f"{power:.0%}",
            f"{peer:.0%}",
            "",
            f"within {2 * error:.0%}",
            abs(power - peer) <= 2 * error,
        ),
    ]
