"""Ordinary graphs that break the tests' models: busy vertices, growth, sparse components.

Each function draws a matrix whose rows are in order. With no decay, distance plays no part.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

import seqloc
from calibration.verdict_families import AS_DEFINED, POWER, Array
from seqloc.analysis.result import Analysis

Rng = np.random.Generator
LARGE, WEAK = "500 vertices", "with weak decay"


@dataclass(frozen=True)
class Drawn:
    """A function of the generator, n and the decay, and the options that its user would give."""

    matrix: Callable[[Rng, int, float], Array]
    n: int = 150
    decay: float = 0.0
    options: dict[str, Any] = field(default_factory=dict)
    share: float = 1.0  # of the study's number of graphs

    def analyse_one(self, resamples: int, rng: Rng) -> Analysis:
        matrix = self.matrix(rng, self.n, self.decay)
        options: dict[str, Any] = {"directed": False, "n_resamples": resamples} | self.options
        if options["directed"] is False:
            matrix = np.triu(matrix)
        weights = matrix[matrix > 0] if options.get("weighted") else None
        if "order" not in options:
            options["order_attribute"] = "place"
        graph = seqloc.Graph(
            len(matrix),
            np.argwhere(matrix),
            weights=weights,
            attributes={"place": np.arange(len(matrix))},
        )
        return seqloc.analyse(graph, rng=rng, progress=False, **options)


def nearness(n: int, decay: float) -> Array:
    return np.exp(-decay * np.abs(np.subtract.outer(np.arange(n), np.arange(n))) / n)


def _activity(rng: Rng, n: int, follows: float = 0.7) -> Array:
    """Standard normal, and correlated with the order's normal scores."""
    return follows * np.sort(rng.normal(size=n)) + np.sqrt(1 - follows**2) * rng.normal(size=n)


def _product(z: Array, near: Array, degree: float) -> Array:
    means = np.exp(np.add.outer(z, z)) * near
    return means * degree / len(z) / means.mean()


def _edges(rng: Rng, chance: Array) -> Array:
    return 1.0 * (rng.random(chance.shape) < chance) * (1 - np.eye(len(chance)))


def odds(rng: Rng, n: int, decay: float, follows: float = 0.7) -> Array:
    """The tests' own model."""
    product = _product(_activity(rng, n, follows), nearness(n, decay), 12)
    return _edges(rng, product / (1 + product))


def capped(rng: Rng, n: int, decay: float, follows: float = 0.7) -> Array:
    return _edges(rng, _product(_activity(rng, n, follows), nearness(n, decay), 12))


def merged_contacts(rng: Rng, n: int, decay: float) -> Array:
    return _edges(rng, -np.expm1(-_product(_activity(rng, n, 1), nearness(n, decay), 20)))


def assortative(rng: Rng, n: int, decay: float) -> Array:
    z = _activity(rng, n)
    alike = np.exp(-0.5 * np.abs(np.subtract.outer(z, z)))
    return _edges(rng, _product(0.6 * z, nearness(n, decay) * alike, 8))


def dense_core(rng: Rng, n: int, decay: float) -> Array:
    is_core, near = _activity(rng, n) > 1, nearness(n, decay)
    return _edges(rng, np.where(np.outer(is_core, is_core), 0.6, 0.03) * near / near.mean())


def teams(rng: Rng, n: int, decay: float) -> Array:
    appeal, near, matrix = np.exp(_activity(rng, n, 1)), nearness(n, decay), np.zeros((n, n))
    for size in rng.integers(2, 7, 4 * n // 3):
        chance = appeal * near[rng.integers(n)]
        team = rng.choice(n, size, replace=False, p=chance / chance.sum())
        matrix[np.ix_(team, team)] = 1 - np.eye(size)
    return matrix


def growth(rng: Rng, n: int, decay: float, rich: float = 1.0) -> Array:
    """Each newcomer joins three earlier vertices, by their degree to the power `rich`."""
    near, matrix = nearness(n, decay), np.pad(1 - np.eye(3), (0, n - 3))
    degrees = matrix.sum(axis=1)
    for i in range(3, n):
        chance = degrees[:i] ** rich * near[i, :i]
        chosen = rng.choice(i, 3, replace=False, p=chance / chance.sum())
        matrix[i, chosen] = matrix[chosen, i] = 1
        degrees[chosen], degrees[i] = degrees[chosen] + 1, 3
    return matrix


def counts(rng: Rng, n: int, decay: float, scale: Callable[[Array], Array] = np.log1p) -> Array:
    return scale(rng.poisson(_product(_activity(rng, n), nearness(n, decay), 300))) * (
        1 - np.eye(n)
    )


def capped_arcs(rng: Rng, n: int, decay: float, two_mode: bool = False) -> Array:
    a, b = np.exp(0.9 * np.sort(rng.normal(size=n)) + 0.44 * rng.normal(size=(2, n)))
    if two_mode:
        sends = rng.random(n) < 0.5
        a, b = a * sends, b * ~sends
    means = np.outer(a, b) * nearness(n, decay) * (1 - np.eye(n))
    return _edges(rng, means * (5 if two_mode else 10) / n / means.mean())


def rich_citations(rng: Rng, n: int, decay: float) -> Array:
    near, matrix, cited = nearness(n, decay), np.zeros((n, n)), np.zeros(n)
    for i in range(5, n):
        chance = (1 + cited[:i]) * near[i, :i]
        chosen = rng.choice(i, 4, replace=False, p=chance / chance.sum())
        matrix[i, chosen], cited[chosen] = 1, cited[chosen] + 1
    return matrix


def cascade(rng: Rng, n: int, decay: float, turned: int = 0) -> Array:
    """About 3 n arcs to earlier vertices, of which some are then turned round."""
    chance = np.tril(nearness(n, decay), -1)
    matrix = _edges(rng, chance * 3 * n / chance.sum())
    first, second = rng.permutation(np.argwhere(matrix))[:turned].T
    matrix[first, second], matrix[second, first] = 0, 1
    return matrix


def nearly_sorted_list(rng: Rng, n: int, decay: float, follows: float = 0) -> Array:
    """An undirected graph with the lower id first in 99% of its rows."""
    matrix = np.triu(odds(rng, n, decay, follows))
    is_turned = rng.random((n, n)) < 0.01
    return matrix * ~is_turned + (matrix * is_turned).T


def hubs_in_mid_order(rng: Rng, n: int, decay: float) -> Array:
    product = _product(-6 * np.abs(np.arange(n) / n - 0.5), nearness(n, decay), 8)
    return _edges(rng, product / (1 + product))


def sparse(rng: Rng, n: int, decay: float, degree: float = 1.5) -> Array:
    return _edges(rng, np.full((n, n), degree / n))


def tree(rng: Rng, n: int, decay: float) -> Array:
    """Uniform among all trees: the first entrances of a random walk (Aldous and Broder)."""
    walk, matrix = rng.integers(n, size=40 * n), np.zeros((n, n))
    entrances = np.sort(np.unique(walk, return_index=True)[1])[1:]
    matrix[walk[entrances - 1], walk[entrances]] = 1
    return matrix + matrix.T


def seasons(rng: Rng, n: int, decay: float) -> Array:
    """Capped chances, with activity that rises and falls three times along the order."""
    z = np.sin(6 * np.pi * np.arange(n) / n) + 0.5 * rng.normal(size=n)
    return _edges(rng, _product(z, nearness(n, decay), 12))


def busy_avoid_busy(rng: Rng, n: int, decay: float) -> Array:
    z = _activity(rng, n)
    return _edges(rng, _product(0.6 * z, nearness(n, decay) * np.exp(-0.4 * np.outer(z, z)), 8))


def copied_references(rng: Rng, n: int, decay: float) -> Array:
    """Each newcomer cites two at random, and half of what those cite."""
    matrix = np.zeros((n, n))
    for i in range(3, n):
        read = rng.choice(i, 2, replace=False)
        matrix[i] = matrix[read].any(axis=0) * (rng.random(n) < 0.5)
        matrix[i, read] = 1
    return matrix


def five_favourites(rng: Rng, n: int, decay: float) -> Array:
    """A survey in which everyone names five others, and the later are the more popular."""
    liking = 1.5 * _activity(rng, n) + rng.normal(size=(n, n)) - 99 * np.eye(n)
    return 1.0 * (liking >= np.sort(liking)[:, [-5]])


def heaviest_weights(rng: Rng, n: int, decay: float) -> Array:
    """Amounts of which only the top tenth were kept."""
    amounts = _product(0.7 * _activity(rng, n), nearness(n, decay), 1) * rng.lognormal(size=(n, n))
    return amounts * (amounts > np.quantile(amounts, 0.9)) * (1 - np.eye(n))


_WEIGHTED, _DIRECTED = {"weighted": True}, {"directed": True}
_ORDERED: dict[str, Any] = {"order": "spectral"}
GIVEN: dict[str, tuple[Any, dict[str, Any]]] = {
    "odds with a trend": (odds, {}),
    "odds with no trend": (partial(odds, follows=0), {}),
    "capped chances": (capped, {}),
    "capped by size": (partial(capped, follows=1), {}),
    "merged contacts": (merged_contacts, {}),
    "teams": (teams, {}),
    "dense core": (dense_core, {}),
    "like joins like": (assortative, {}),
    "growth by degree": (growth, {}),
    "capped arcs": (capped_arcs, _DIRECTED),
    "capped two modes": (partial(capped_arcs, two_mode=True), _DIRECTED | {"two_mode": True}),
    "logarithms of counts": (counts, _WEIGHTED),
    "roots of counts": (partial(counts, scale=np.sqrt), _WEIGHTED),
    "the rich get richer": (rich_citations, _DIRECTED),
    "nearly sorted list": (nearly_sorted_list, {"directed": None}),
    "nearly sorted list, with a trend": (
        partial(nearly_sorted_list, follows=0.7),
        {"directed": None},
    ),
    "hubs, no resamples": (hubs_in_mid_order, {"n_resamples": 0}),
}
AFTER_ORDERING: dict[str, tuple[Any, dict[str, Any]]] = {
    "sparse, ordered": (sparse, _ORDERED),
    "sparse, largest component": (sparse, _ORDERED | {"largest_component": True}),
    "random tree, ordered": (tree, _ORDERED),
}
# The rules were not fitted to these, and must not be: they show how the rules fare on new graphs.
HELD_OUT: dict[str, tuple[Any, dict[str, Any]]] = {
    "three busy seasons": (seasons, {}),
    "busy avoid busy": (busy_avoid_busy, {}),
    "copied references": (copied_references, _DIRECTED),
    "five favourites": (five_favourites, _DIRECTED),
    "only the heaviest weights": (heaviest_weights, _WEIGHTED),
}
TURNED = 0, 19, 20, 75, 105, 150  # of about 600 arcs; the one-way test leads below 15%


def study() -> dict[tuple[str, str], Drawn]:
    families = {}
    for name, (matrix, options) in (GIVEN | AFTER_ORDERING).items():
        families[name, AS_DEFINED] = Drawn(matrix, options=options)
        families[name, LARGE] = Drawn(matrix, 500, options=options, share=0.125)
        if name in GIVEN:
            families[name, POWER] = Drawn(matrix, decay=3, options=options)
    for name, (matrix, options) in HELD_OUT.items():
        families[name, "held out"] = Drawn(matrix, options=options, share=0.5)
    for n in (12, 25):
        families["hubs, no resamples", f"{n} vertices"] = replace(
            families["hubs, no resamples", AS_DEFINED], n=n
        )
    # Only the direction, which is lost, could show that this one is not local.
    families["growth at random, undirected", AS_DEFINED] = Drawn(partial(growth, rich=0), share=0.5)
    for turned in TURNED:
        own = Drawn(partial(cascade, turned=turned), 200, 1, _DIRECTED)
        families[f"cascade, {turned} turned", WEAK] = own
    return families
