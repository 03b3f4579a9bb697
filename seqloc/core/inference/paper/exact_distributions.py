"""Exact null distributions of H_J. Each refuses at once past its stated size."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from seqloc.core.graphs.graph import FloatArray, IntArray
from seqloc.core.inference.monte_carlo.draws import Seed, as_seed, first_draws
from seqloc.core.inference.monte_carlo.experiment import run_experiments
from seqloc.core.inference.paper.random_order import random_order_experiment
from seqloc.core.measures.affinity import Affinity, affinity_table
from seqloc.core.measures.measurement import Measurement
from seqloc.core.measures.moments import ENSEMBLES, cells_by_distance, er_moments
from seqloc.errors import SeqlocError, require_choice, require_integer

MAX_TOTAL = 100_000  # the largest possible sum of affinities
MAX_COUNTING_STEPS = 3_000_000_000
MAX_COUNTING_PASSES = 1_000_000
MAX_ENUMERATED_VERTICES = 9


@dataclass(frozen=True, eq=False)
class NullDistribution:
    """A distribution of H, from `er_distribution` or `permutation_distribution`.

    Attributes
    ----------
    values : array of float
        The possible values, ascending.
    probabilities : array of float
        The chance of each.

    Examples
    --------
    >>> import seqloc
    >>> null = seqloc.er_distribution(3, 1)
    >>> null.values.tolist(), round(null.cdf(0.75), 3)
    ([0.75, 1.5], 0.667)
    """

    values: FloatArray
    probabilities: FloatArray

    @property
    def mean(self) -> float:
        """The expected value."""
        return float(self.values @ self.probabilities)

    @property
    def variance(self) -> float:
        """The expected squared distance from the mean."""
        return float((self.values - self.mean) ** 2 @ self.probabilities)

    def cdf(self, value: float) -> float:
        """The probability of `value` or less: the one-sided p value for locality."""
        return min(1.0, float(self.probabilities[self.values <= value + 1e-11].sum()))

    def to_dict(self) -> dict[float, float]:
        """The probability of each value."""
        return dict(zip(self.values.tolist(), self.probabilities.tolist(), strict=True))


def er_distribution(
    n: int, m: int, *, ensemble: str = "independent", affinity: Affinity = "distance"
) -> NullDistribution:
    r"""The exact distribution of H over small Erdős–Rényi graphs.

    Parameters
    ----------
    n, m : int
        The numbers of vertices and edges. Sizes that would take long are refused at once.
    ensemble : {"independent", "simple", "multigraph", "canonical"}
        Edges drawn independently; every simple graph, or every multigraph, counted once; or a
        Poisson number of edges with mean m, where H is normalised by m.
    affinity
        As in `locality`, but its values must be whole numbers.

    Returns
    -------
    NullDistribution
        The values and their probabilities.

    Notes
    -----
    For independent edges it is the M-fold convolution of one edge's length,

    .. math:: P(d) = \frac{2(N - d)}{N(N - 1)}

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, equations 4–6 and appendices B–D.

    Examples
    --------
    >>> import seqloc
    >>> seqloc.er_distribution(3, 2, ensemble="multigraph").probabilities.round(3).tolist()
    [0.5, 0.333, 0.167]
    """
    require_choice("ensemble", ensemble, (*ENSEMBLES, "canonical"))
    n = require_integer("n", n, 3, MAX_TOTAL)
    m = require_integer("m", m, 1, math.comb(n, 2) if ensemble == "simple" else None)
    table = affinity_table(affinity, n)
    if table.min() < 0 or (table % 1).any():
        raise SeqlocError(
            "An exact distribution needs an affinity with whole, non-negative values. "
            "For any other, use er_test."
        )
    # Past this many edges the Poisson tail is below 1e-20.
    most_edges = int(m + 10 * math.sqrt(m) + 20) if ensemble == "canonical" else m
    _require_within("the largest sum of affinities", most_edges * int(table.max()), MAX_TOTAL)
    cells = np.bincount(table.astype(np.int64), weights=cells_by_distance(n)).astype(np.int64)
    if ensemble == "independent":
        weights = _convolution_power(cells / cells.sum(), m)
    elif ensemble == "canonical":
        weights = _poisson_mixture(cells / cells.sum(), m, most_edges)
    else:
        weights = _count_graphs(cells, m, multigraph=ensemble == "multigraph")
    totals = np.flatnonzero(weights)
    return NullDistribution(totals / er_moments(table, m).mean, weights[totals] / weights.sum())


def _require_within(what: str, size: int, limit: int) -> None:
    if size > limit:
        raise SeqlocError(
            f"Too large for an exact distribution: {what} is {size:,} and the limit {limit:,}. "
            "At this size use the normal approximation, er_test(graph, exact=True)."
        )


def _convolution_power(one_edge: FloatArray, m: int) -> FloatArray:
    """By direct convolution, since an FFT would lose the tails."""
    if m == 1:
        return one_edge
    half = _convolution_power(one_edge, m // 2)
    whole = np.convolve(half, half)
    return np.convolve(whole, one_edge) if m % 2 else whole


def _poisson_mixture(one_edge: FloatArray, mean: int, most_edges: int) -> FloatArray:
    _require_within("the work", (most_edges * len(one_edge)) ** 2 // 2, MAX_COUNTING_STEPS)
    mixture, given_k = np.zeros(most_edges * (len(one_edge) - 1) + 1), np.ones(1)
    for k in range(most_edges + 1):
        mixture[: len(given_k)] += given_k * math.exp(
            k * math.log(mean) - mean - math.lgamma(k + 1)
        )
        given_k = np.convolve(given_k, one_edge)
    return mixture


def _count_graphs(cells: IntArray, m: int, *, multigraph: bool) -> FloatArray:
    """The number of graphs with each total, adding one cell at a time."""
    size, width = int(cells.sum()), m * (len(cells) - 1) + 1
    _require_within("cells × edges", size * m, MAX_COUNTING_PASSES)
    _require_within("cells × edges × the largest sum", size * m * width, MAX_COUNTING_STEPS)
    _require_within("the count's digits", int(math.log10(math.comb(size + m, m))), 300)
    _require_within("edges × the largest sum", m * width, MAX_COUNTING_STEPS // 100)
    ways = np.zeros((m + 1, width))
    ways[0, 0] = 1
    # Ascending, a cell can be used again; descending, only once.
    edge_counts = range(1, m + 1) if multigraph else range(m, 0, -1)
    for cost in np.repeat(np.arange(len(cells)), cells):
        for k in edge_counts:
            ways[k, cost:] += ways[k - 1, : width - cost]
    counts: FloatArray = ways[m]
    return counts


def over_orders(measured: Measurement, n_resamples: int | None, rng: Seed) -> NullDistribution:
    """H_J over all orders of a graph, or over `n_resamples` random ones."""
    from seqloc.core.measures.permutations import permuted_sums

    graph, null = measured.graph, measured.in_random_orders
    if n_resamples is not None:
        experiment = random_order_experiment(measured)
        outcomes = run_experiments({"": experiment}, first_draws(n_resamples), as_seed(rng))
        totals = null.mean + null.std * outcomes[""][:, 0]
    elif graph.n <= MAX_ENUMERATED_VERTICES:
        orders = np.array(list(itertools.permutations(measured.metric.x.tolist())))
        totals = permuted_sums(graph, orders.T, measured.metric)
    else:
        raise SeqlocError(
            f"All orders are listed only up to {MAX_ENUMERATED_VERTICES} vertices, and this graph "
            f"has {graph.n:,}. Pass n_resamples to sample them instead."
        )
    values, counts = np.unique((totals / null.mean).round(12), return_counts=True)
    return NullDistribution(values, counts / counts.sum())
