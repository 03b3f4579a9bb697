"""Null moments of a sum of affinities over the edges, for any affinity, in O(N + M).

In a random graph the edges of a region are a sample from that region's cells. The
Erdős–Rényi model has one region and the ORGM two.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from seqloc.errors import require_choice
from seqloc.graphs.graph import FloatArray, Graph, IntArray
from seqloc.graphs.pairs import pair_keys

# The variance of a sum over m of `size` cells, in units of one cell's variance.
ENSEMBLES: dict[str, Callable[[int, int], float]] = {
    "independent": lambda m, size: m,
    "simple": lambda m, size: m * (size - m) / (size - 1),
    "multigraph": lambda m, size: m * (size + m) / (size + 1),
}


class Moments(NamedTuple):
    mean: float
    variance: float

    @property
    def std(self) -> float:
        return math.sqrt(self.variance)

    def standardise(self, value: float) -> float:
        """The z score of `value`; 0 where there is no variance."""
        return (value - self.mean) / self.std if self.variance > 0 else 0.0

    def divided_by(self, scale: float) -> "Moments":
        return Moments(self.mean / scale, self.variance / scale**2)


def exact_ensemble(multigraph: bool | None) -> str:
    return "multigraph" if multigraph else "simple"


def cells_by_distance(n: int) -> IntArray:
    """How many vertex pairs lie at each distance from 0 to n - 1."""
    return np.append(0, np.arange(n - 1, 0, -1))


def region_moments(table: FloatArray, cells: IntArray, m: int, ensemble: str) -> Moments:
    """Moments of the sum of `table` over m edges placed in a region with `cells` by distance."""
    require_choice("ensemble", ensemble, ENSEMBLES)
    if m == 0:
        return Moments(0.0, 0.0)
    values, weights, size = table[cells > 0], cells[cells > 0], int(cells.sum())
    if values.min() == values.max():
        return Moments(m * float(values[0]), 0.0)
    mean = float((weights * values).sum()) / size
    spread = float((weights * (values - mean) ** 2).sum()) / size
    return Moments(m * mean, spread * ENSEMBLES[ensemble](m, size))


def er_moments(table: FloatArray, m: int, ensemble: str = "independent") -> Moments:
    return region_moments(table, cells_by_distance(len(table)), m, ensemble)


def random_order_moments(graph: Graph, table: FloatArray) -> Moments:
    """Moments of the sum over all N! orders of `graph`, parallel edges included.

    A symmetric matrix splits into its mean, a part explained by its row sums (N - 1
    dimensions) and a rest (N(N - 3)/2). A random permutation mixes each part only within
    itself, so each adds (its norm² in A)(its norm² in J)/(its dimension) to the variance.
    """
    n, m, pairs = graph.n, graph.m, math.comb(graph.n, 2)
    one_edge = er_moments(table, 1)
    if one_edge.variance == 0:
        return Moments(m * one_edge.mean, 0.0)
    partial_sums = np.append(0.0, np.cumsum(table[1:] - one_edge.mean))
    j_rows = float(((partial_sums + partial_sums[::-1]) ** 2).sum()) / (n - 2)
    j_rest = max(one_edge.variance * pairs - j_rows, 0.0)

    entry_squares = m
    if graph.multigraph:
        entry_squares = int((np.unique(pair_keys(graph), return_counts=True)[1] ** 2).sum())
    a_rows = (int((graph.degrees**2).sum()) - Fraction(4 * m * m, n)) / (n - 2)
    a_rest = entry_squares - Fraction(m * m, pairs) - a_rows

    variance = float(a_rows) * j_rows / (n - 1)
    if n > 3:
        variance += float(a_rest) * j_rest / (n * (n - 3) / 2)
    return Moments(m * one_edge.mean, variance)


def variance_from_wedges(n: int, m: int, wedges: float) -> float:
    """The paper's closed form for the random-order variance of z1. It holds for simple graphs."""
    return (5 * n - 8 + wedges * (n - 4) / m - 2 * m) / (5 * (n - 2))
