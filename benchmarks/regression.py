"""The regression and comparisons, beside their peers."""

import subprocess
import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import Row, at_most, faster, medians, without_target
from seqloc import Graph, compare
from seqloc.analysis.entry import analyse
from seqloc.api.arguments import measure
from seqloc.core.inference.case import Case
from seqloc.core.models.regression.pairs import Model
from seqloc.core.models.regression.terms import Shape


def flows(repeats: int) -> list[Row]:
    """Each starts from its own input, and ends with the slope and a robust standard error."""
    import pyfixest

    n, rng = 1000, np.random.default_rng(0)
    i, j = np.nonzero(1 - np.eye(n))
    a, b = rng.lognormal(0, 0.7, (2, n))
    y = rng.poisson(5 * a[i] * b[j] * np.exp(-3 * np.abs(i - j) / n) * rng.lognormal(size=len(i)))
    rows = pd.DataFrame({"y": y, "d": np.abs(i - j), "back": 1.0 * (j < i), "i": i, "j": j})
    graph = Graph(n, np.column_stack([i, j])[y > 0], weights=y[y > 0])
    measured = measure(graph, None, directed=True, weighted=True)

    def ours() -> float:
        return (
            Case(measured).regression(Model.DIRECTED).effect_of_distance(Shape.EXPONENTIAL).estimate
        )

    def peer() -> float:
        with warnings.catch_warnings(action="ignore"):
            return float(pyfixest.fepois("y ~ d + back | i + j", rows, vcov="hetero").coef()["d"])

    assert abs(ours() / peer() - 1) < 1e-4
    work = "The regression on directed flows, N=1,000; pyfixest's `fepois`"
    seconds, peers = medians(repeats, ours, peer)
    return [faster(work, seconds, peers, 5)]


def _graphs(count: int, n: int, rng: np.random.Generator) -> pd.DataFrame:
    """Side by side, each with a fifth of its pairs joined."""
    i, j = np.triu_indices(n, 1)
    part, pair = np.nonzero(rng.random((count, len(i))) < 0.5 * np.exp(-4 * (j - i) / n))
    return pd.DataFrame({"source": n * part + i[pair], "target": n * part + j[pair]})


def many_parts(repeats: int) -> list[Row]:
    rng = np.random.default_rng(0)
    parts, whole = _graphs(1000, 30, rng), _graphs(1, 933, rng)
    nodes = pd.DataFrame({"id": np.arange(30_000), "part": np.arange(30_000) // 30})

    def command(*arguments: object) -> None:
        words = [sys.executable, "-m", "seqloc", *map(str, arguments), "--undirected", "--json"]
        subprocess.run(words, check=True, capture_output=True)

    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{name}.csv") for name in ("parts", "whole", "nodes")]
        for frame, path in zip((parts, whole, nodes), paths, strict=True):
            frame.to_csv(path, index=False)
        by_part = partial(command, "compare", paths[0], "--nodes", paths[2], "--by", "part")
        as_one = partial(command, "test", paths[1], "--resamples", 0, "--decay", "auto")
        as_one()  # compiles
        ours, peer = medians(repeats, by_part, as_one)
    inner, inner_peer = medians(
        repeats,
        lambda: compare(parts, by="part", nodes=nodes, directed=False, progress=False),
        lambda: analyse(whole, directed=False, n_resamples=0, decay="auto"),
    )
    work = "`seqloc compare`, 1,000 parts of 30; `seqloc test` on as many pairs, with no resamples"
    return [
        at_most(work, ours, peer, 3),
        without_target(at_most("… without starting Python", inner, inner_peer, 3)),
    ]
