"""The recipe behind the paper's printed Table I. It exists only to reproduce that table.

Each way in which the recipe departs from the paper's equations can be switched on alone.
With none of them it gives the library's own results.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from seqloc.core.graphs.graph import FloatArray, Graph, IntArray
from seqloc.core.graphs.order import Order
from seqloc.core.graphs.pairs import pair_keys, sorted_edges
from seqloc.core.graphs.parts import keep_largest_component
from seqloc.core.inference.paper.normal_tests import normal_interval, normal_log_pvalue
from seqloc.core.measures.affinity import affinity_table
from seqloc.core.measures.moments import region_moments
from seqloc.core.measures.permutation_moments import variance_from_wedges
from seqloc.core.models.envelope import Envelope
from seqloc.core.models.orgm import band_sizes
from seqloc.core.orderings.spectral import rank_by_value

DEPARTURES = {
    "parallel_edges": "parallel edges kept",
    "self_loops": "self-loops kept",
    "n_plus_2": "N+2 in place of N+1",
    "stirling": "log n! taken as n log n - n",
    "skip_full_band": "bands that hold every edge skipped",
    "original_index": "edges selected by original index",
}


@dataclass(frozen=True)
class Recipe:
    """The recipe applied to a graph as downloaded, with these `departures`."""

    graph: Graph
    order: Order
    departures: Collection[str]

    @classmethod
    def apply(cls, rows: Graph, departures: Collection[str] = tuple(DEPARTURES)) -> "Recipe":
        graph = keep_largest_component(rows)
        u, v = graph.edges.T
        if "self_loops" not in departures:
            graph = replace(graph, edges=graph.edges[u != v])
        if "parallel_edges" not in departures:
            graph = replace(graph, edges=sorted_edges(graph, merge=True))
        return cls(graph, _spectral_order(graph), departures)

    def cells(self) -> dict[str, float]:
        """The five numbers of the graph's row in Table I, and the z behind its p value."""
        bandwidth = self.bandwidth()
        test = self.envelope_test(bandwidth)
        return {
            "N": self.graph.n,
            "M": self.graph.m,
            "r_star": bandwidth,
            "p_orgm": test["pvalue"],
            "z1_factor": self.z1_factor(),
            "z_orgm": test["z"],
        }

    def h1(self) -> float:
        return 3 * float(_lengths(self.graph, self.order).mean()) / (self.graph.n + 1)

    def z1_factor(self) -> float:
        n, m = self.graph.n, self.graph.m
        u, v = self.graph.edges.T
        unit = m * (n + (2 if "n_plus_2" in self.departures else 1)) / 3
        z1 = math.sqrt(2 * m * (n + 1) / (n - 2)) * (int(np.abs(u - v).sum()) / unit - 1)
        variance = variance_from_wedges(n, m, _three_vertex_pairs(self.graph))
        return z1 / math.sqrt(variance) if variance > 0 else 0.0

    def _edge_counts(self) -> tuple[IntArray, int]:
        """M_in for each bandwidth from 1 to N - 1, and the total, as the likelihood counts them."""
        n = self.graph.n
        pairs = replace(self.graph, edges=sorted_edges(self.graph, merge=True))
        by_length = np.bincount(_lengths(pairs, self.order), minlength=n)
        looped = int(by_length[0])
        return by_length.cumsum()[1:], pairs.m - looped + looped // 2

    def bandwidth(self) -> int:
        def log_choose(size: IntArray, m: IntArray) -> FloatArray:
            return (
                self._log_factorial(size) - self._log_factorial(m) - self._log_factorial(size - m)
            )

        (m_in, total), size_in = self._edge_counts(), band_sizes(self.graph.n)
        entropy = log_choose(size_in, m_in) + log_choose(size_in[-1] - size_in, total - m_in)
        entropy[total - m_in < (1 if "skip_full_band" in self.departures else 0)] = np.inf
        return 1 + int(np.argmax(entropy <= entropy.min() + 1e-9))

    def _log_factorial(self, count: IntArray) -> FloatArray:
        from scipy.special import gammaln, xlogy

        k = np.maximum(count, 0)
        value: FloatArray = xlogy(k, k) - k if "stirling" in self.departures else gammaln(k + 1)
        return value

    def envelope_test(self, bandwidth: int) -> dict[str, float]:
        """The in-envelope H1, the ORGM's mean and 95% interval for it, z and p.

        All are NaN at a bandwidth that selects no edge.
        """
        n, (u, v) = self.graph.n, self.graph.edges.T
        lengths = _lengths(self.graph, self.order)
        selector = np.abs(u - v) if "original_index" in self.departures else lengths
        selected, m_in = lengths[selector <= bandwidth], int(self._edge_counts()[0][bandwidth - 1])
        if not len(selected) or not m_in:
            return dict.fromkeys(("h", "mean", "low", "high", "z", "pvalue"), math.nan)
        cells = Envelope.band(n, bandwidth).cells_by_distance()
        null = region_moments(affinity_table("distance", n), cells, m_in, "simple")
        null = null._replace(variance=max(null.variance, 0)).divided_by(m_in * (n + 1) / 3)
        h = 3 * float(selected.mean()) / (n + 1)
        (low, high), z = normal_interval(null), null.standardise(h)
        pvalue = math.exp(normal_log_pvalue(z))
        return {"h": h, "mean": null.mean, "low": low, "high": high, "z": z, "pvalue": pvalue}


def _lengths(graph: Graph, order: Order) -> IntArray:
    u, v = order.position_of[graph.edges.T]
    return np.abs(u - v)


def _spectral_order(graph: Graph) -> Order:
    """Parallel edges are weights; a self-loop adds 2 to D and nothing to A."""
    from scipy import linalg

    from seqloc.core.orderings.fiedler import one_thread

    adjacency, degrees = graph.adjacency.toarray(), np.diag(graph.degrees)
    np.fill_diagonal(adjacency, 0)
    with one_thread():
        _, vectors = linalg.eigh(degrees - adjacency, degrees, subset_by_index=[1, 1])
    return Order(vertex_at=rank_by_value(vectors[:, 0]), vertex_labels=graph.labels)


def _three_vertex_pairs(graph: Graph) -> int:
    """M3 as published: the pairs of rows that together touch exactly three vertices."""
    u, v = graph.edges.T
    plain = replace(graph, edges=graph.edges[u != v])
    repeats = np.unique(pair_keys(plain), return_counts=True)[1]
    wedges = (plain.degrees * (plain.degrees - 1) // 2).sum() - (repeats * (repeats - 1)).sum()
    return int(wedges + (plain.m - plain.degrees[u[u == v]]).sum())


def departure_steps(rows: Graph) -> list[tuple[str, dict[str, float]]]:
    """The row by the equations (named ""), then after adding each departure in turn."""
    names = list(DEPARTURES)
    return [(name, Recipe.apply(rows, names[:k]).cells()) for k, name in enumerate(["", *names])]
