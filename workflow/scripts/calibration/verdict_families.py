"""Graphs with direction, two modes, weights or groups, on which whole verdicts are judged."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

import seqloc
from seqloc.analysis.result import Analysis

Array = NDArray[Any]
Law = Callable[[Array, Array, np.random.Generator], Array]

# A pair's weight, from its mean and a log-normal noise.
LAWS: dict[str, Law] = {
    "counts": lambda mean, noise, rng: rng.poisson(5 * mean),
    "overdispersed": lambda mean, noise, rng: rng.poisson(5 * mean * noise),
    "rare counts": lambda mean, noise, rng: rng.poisson(0.05 * mean * noise),
    "amounts on a background": lambda mean, noise, rng: (mean + 1) * noise,
    "amounts on edges": lambda mean, noise, rng: (
        noise * (rng.random(mean.shape) * (mean + 5) < mean)
    ),
    "amounts": lambda mean, noise, rng: mean * noise,
    "sparse amounts": lambda mean, noise, rng: mean * noise * (rng.random(mean.shape) < 0.1),
}


@dataclass(frozen=True, kw_only=True)
class Family:
    """A pair has the odds of an edge, or the mean weight, a_i b_j c_ij exp(-decay |u_i - u_j|).

    Vertex i lies at u_i = i / n. Without direction b is a. With no decay, distance plays no part.
    """

    n: int = 200
    decay: float = 0.0
    edges_each: float = 6.0  # the mean number of edges over n, where there are no weights
    directed: bool = True
    # The vertices' factors a and b.
    spread: float = 0.6  # of their logarithms
    send_trend: float = 0.0  # a is multiplied by exp(this × u), and b divided by it
    mid_peak: float = 0.0  # both are multiplied by exp(-this × |u - 1/2|)
    cites_evenly: bool = False  # a is divided by i + 5
    dominant: int = 0  # so many targets have 50 times their b
    isolated: float = 0.0  # the share of vertices that have no edges
    # The pairs' factor c.
    forward: float = 1.0
    backward: float = 1.0
    sends: tuple[float, float] | None = None  # two modes: the chance to be a sender at u = 0 and 1
    groups: int = 0  # each covers a stretch of the order
    inside: float = 8.0  # c inside a group
    # The noise.
    law: str | None = None  # of the weights
    noise: float = 1.0  # the spread of its logarithm
    reciprocity: float = 0.0  # the share of pairs whose two ways have the same luck
    # What the user gives.
    ties: int = 0  # the number of distinct positions, if some tie
    blur: float = 0.0  # the standard deviation of the positions' errors, as a share of n
    skew: float = 0.0  # distances are between values, log-normal with this spread
    circular: bool = False  # with `skew`, the values are angles that crowd on one side
    lists_isolated: bool = True
    declared: bool = True  # whether direction and two modes are
    share: float = 0.5  # of the study's number of graphs

    def analyse_one(self, resamples: int, rng: np.random.Generator) -> Analysis:
        """Draw a graph, and analyse it as its user would."""
        matrix, group_of = self.sample(rng)
        listed = matrix.any(axis=0) | matrix.any(axis=1) | self.lists_isolated
        edges = (listed.cumsum() - 1)[np.argwhere(matrix)]
        weights = matrix[matrix > 0] if self.law else None
        columns = {"place": self._values(rng)[listed], "group": group_of[listed]}
        return seqloc.analyse(
            seqloc.Graph(listed.sum(), edges, weights=weights, attributes=columns),
            order_attribute="place",
            distance="value" if self.skew else "rank",
            circular=self.circular,
            period=1 if self.circular and self.skew else None,
            within="group" if self.groups else None,
            directed=self.directed if self.declared else None,
            two_mode=self.declared and self.sends is not None,
            weighted=self.law is not None,
            n_resamples=resamples,
            rng=rng,
            progress=False,
        )

    def sample(self, rng: np.random.Generator) -> tuple[Array, Array]:
        """The weight from each vertex to each, with an undirected pair once, and the groups."""
        n, u = self.n, np.arange(self.n) / self.n
        a, b = self._vertex_factors(u, rng)
        apart = np.abs(u[:, None] - u)
        if self.circular:
            apart = np.minimum(apart, 1 - apart)
        means = np.outer(a, b) * np.exp(-self.decay * apart)
        means = self.forward * np.triu(means, 1) + self.backward * np.tril(means, -1)
        if self.sends:
            receives = rng.random(n) >= np.interp(u, (0, 1), self.sends)
            means *= np.outer(~receives, receives)
        group_of = np.arange(n) * self.groups // n
        if self.groups:
            means *= np.where(group_of[:, None] == group_of, self.inside, 1)
        if not self.directed:
            means = np.triu(means)
        matrix = self._weights(means, rng) if self.law else self._edges(means, rng)
        return matrix, group_of

    def _vertex_factors(self, u: Array, rng: np.random.Generator) -> tuple[Array, Array]:
        a, b = rng.lognormal(-self.mid_peak * np.abs(u - 0.5), self.spread, (2, self.n))
        b[rng.choice(self.n, self.dominant, replace=False)] *= 50
        if self.cites_evenly:
            a /= np.arange(self.n) + 5
        if self.reciprocity or not self.directed:
            a = b
        trend, is_present = np.exp(self.send_trend * u), rng.random(self.n) >= self.isolated
        return a * trend * is_present, b / trend * is_present

    def _edges(self, odds: Array, rng: np.random.Generator) -> Array:
        possible, wanted = odds[odds > 0], self.edges_each * self.n
        wanted = min(wanted, 0.95 * len(possible))
        scale = wanted / possible.sum()
        for _ in range(8):  # Newton's method, which rises to the scale that gives so many edges
            absent = 1 / (1 + scale * possible)
            scale += (wanted - (1 - absent).sum()) / (possible * absent**2).sum()
        return self._shared(rng.random(odds.shape), rng) < scale * odds / (1 + scale * odds)

    def _weights(self, means: Array, rng: np.random.Generator) -> Array:
        assert self.law is not None
        noise = self._shared(rng.lognormal(0, self.noise, means.shape), rng)
        return LAWS[self.law](means / means[means > 0].mean(), noise, rng) * (means > 0)

    def _shared(self, luck: Array, rng: np.random.Generator) -> Array:
        if not self.reciprocity:
            return luck
        return np.where(np.triu(rng.random(luck.shape) < self.reciprocity), luck.T, luck)

    def _values(self, rng: np.random.Generator) -> Array:
        if self.skew:
            values = rng.lognormal(0, self.skew, self.n)
            return np.sort(values / (1 + values) if self.circular else values)
        if self.blur:
            return rng.normal(np.arange(self.n), self.blur * self.n)
        return np.arange(self.n) * (self.ties or self.n) // self.n


_CITATIONS = Family(forward=0, cites_evenly=True)
_COUNTS = Family(n=150, directed=False, mid_peak=3, law="counts")
_FLOWS = Family(n=120, law="overdispersed", send_trend=-1, backward=0.3)
_GROUPS = Family(directed=False, edges_each=5, spread=0.5, groups=5)
_TWO_MODES = Family(sends=(0.2, 0.8))

# Each with the decay at which its power is measured.
BASIC = {
    "plain": (Family(), 1.5),
    "late senders": (Family(send_trend=1.5), 1.5),
    "two modes": (_TWO_MODES, 1.5),
    "mostly backward": (Family(forward=0.1), 1.5),
    "nearly all backward": (Family(forward=0.01), 1.5),
    "cascade": (Family(forward=0), 1.5),
    "citations": (_CITATIONS, 1.5),
    "counts": (_COUNTS, 1.5),
    "overdispersed": (replace(_COUNTS, law="overdispersed"), 1.5),
    "amounts": (replace(_COUNTS, law="amounts"), 1.5),
    "sparse amounts": (replace(_COUNTS, law="sparse amounts"), 1.5),
    "flows": (_FLOWS, 1.5),
    "groups": (_GROUPS, 4.5),
}

_AMOUNTS, _SMALL_FLOWS = replace(_COUNTS, n=60, law="amounts"), replace(_FLOWS, n=60)
_ARCS, _SMALL_CITATIONS = Family(n=100), replace(_CITATIONS, n=100)

# What else in real data might pass for an effect of distance.
HOSTILE = {
    "mutual arcs": replace(_ARCS, reciprocity=0.8),
    "hubs in mid-order": replace(_ARCS, spread=1.5, mid_peak=3),
    "arcs on an uneven circle": replace(_ARCS, mid_peak=3, circular=True, skew=1),
    "arcs in groups": replace(_ARCS, groups=5, forward=0.3),
    "nearly complete arcs": Family(n=20, edges_each=17, mid_peak=3),
    "ten vertices": Family(n=10, edges_each=2, send_trend=1.5),
    "few late senders": Family(n=40, edges_each=1.2, send_trend=1.5),
    "about 20 rarer arcs": replace(_ARCS, forward=0.03),
    "undeclared two modes": replace(_ARCS, sends=(0.2, 0.8), declared=False),
    "kinds that barely overlap": replace(_ARCS, sends=(-2, 3)),
    "undeclared citations": replace(_SMALL_CITATIONS, declared=False),
    "citations with wrong dates": replace(_CITATIONS, blur=0.03),
    "citations with heavy tails": replace(_SMALL_CITATIONS, spread=1.5),
    "three classics": replace(_SMALL_CITATIONS, dominant=3),
    "citations at skewed values": replace(_SMALL_CITATIONS, skew=2),
    "citations, half isolated": replace(_SMALL_CITATIONS, isolated=0.5),
    "sparse citations, uncited unlisted": replace(_CITATIONS, edges_each=1.5, lists_isolated=False),
    "two modes, one way": replace(_CITATIONS, edges_each=1.5, sends=(0.5, 0.5)),
    "citations in groups": replace(_SMALL_CITATIONS, groups=5),
    "weighted citations": replace(_SMALL_CITATIONS, law="overdispersed"),
    "heavy-tailed amounts": replace(_AMOUNTS, spread=1.5, noise=2),
    "amounts on a background": replace(_COUNTS, law="amounts on a background", noise=0.5),
    "amounts on the edges of hubs": replace(_COUNTS, law="amounts on edges", mid_peak=6, noise=0.5),
    "rare counts at skewed values": replace(_COUNTS, law="rare counts", skew=3),
    "amounts on an uneven circle": replace(_AMOUNTS, circular=True, skew=1),
    "counts in groups of four": replace(_AMOUNTS, law="counts", groups=15),
    "amounts on ten vertices": replace(_AMOUNTS, n=10),
    "mutual flows": replace(_SMALL_FLOWS, law="amounts", reciprocity=1),
    "two-mode flows": replace(_SMALL_FLOWS, sends=(0.2, 0.8)),
    "forty groups": replace(_GROUPS, groups=40, inside=40),
}

AS_DEFINED, TIED, SMALL, POWER = VARIANTS = (
    "as defined",
    "ten positions",
    "40 vertices",
    "with decay",
)


def study() -> dict[tuple[str, str], Family]:
    """Every family and variant."""
    families = {}
    for name, (family, decay) in BASIC.items():
        families[name, AS_DEFINED] = family
        families[name, TIED] = replace(family, ties=10)
        families[name, SMALL] = replace(family, n=40)
        families[name, POWER] = replace(family, decay=decay, share=1)
    return families | {(name, AS_DEFINED): family for name, family in HOSTILE.items()}
