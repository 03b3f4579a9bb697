"""Plots of your own graphs. Each draws on `ax`, or on a new figure, and returns the axes."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from seqloc.graphs.conversion import GraphLike
from seqloc.graphs.graph import Graph
from seqloc.inference.normal_tests import sweep_bandwidths, sweep_point
from seqloc.inference.power import power_grid
from seqloc.inference.results import MonteCarloResult
from seqloc.measures.locality import neighbour_distances
from seqloc.models.envelope import Envelope
from seqloc.models.orgm import ORGM, fit_band
from seqloc.orderings.methods import OrderLike, ordered
from seqloc.plot import drawing

__all__ = [
    "adjacency",
    "bandwidth_sweep",
    "network",
    "null_distribution",
    "power_map",
    "vertex_locality",
]

Colors = Mapping[Any, Any] | None
_MAX_ARCS = 20_000
_MAX_BARS = 1_000


def _axes(ax: Axes | None) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        _, ax = plt.subplots(layout="constrained")
    return ax


def _vertex_colors(graph: Graph, colors: Colors) -> list[Any]:
    if colors is None:
        return [drawing.BLUE] * graph.n
    return [colors.get(label, drawing.GREY) for label in graph.labels.tolist()]


def _edge_colors(graph: Graph, colors: Colors) -> list[Any]:
    of = _vertex_colors(graph, colors)
    return [of[u] if of[u] == of[v] else drawing.GREY for u, v in graph.edges.tolist()]


def adjacency(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    envelope: Envelope | None = None,
    colors: Colors = None,
    ax: Axes | None = None,
) -> Axes:
    """The ordered adjacency matrix, shaded outside `envelope` and binned above 400 vertices.

    `colors` maps labels to colours; an edge takes the colour that its ends share, or grey.
    """
    (graph, order), ax = ordered(graph, order), _axes(ax)
    ink = None if colors is None else _edge_colors(graph, colors)
    drawing.draw_matrix(ax, graph.n, order.position_of[graph.edges], envelope=envelope, colors=ink)
    return ax


def network(
    graph: GraphLike, order: OrderLike = None, *, colors: Colors = None, ax: Axes | None = None
) -> Axes:
    """The vertices on a line, in order, and each edge as an arc; at most 20,000, evenly chosen."""
    (graph, order), ax = ordered(graph, order), _axes(ax)
    stride = -(-graph.m // _MAX_ARCS)
    u, v = order.position_of[graph.edges[::stride].T][..., None] + 1
    angle = np.linspace(0, np.pi, 33)
    arcs = np.stack([(u + v + abs(u - v) * np.cos(angle)) / 2, abs(u - v) * np.sin(angle)], axis=-1)
    ink = _edge_colors(graph, colors)[::stride]
    ax.add_collection(LineCollection(list(arcs), colors=ink, linewidths=0.4, alpha=0.6))
    dots = _vertex_colors(graph, colors)
    ax.scatter(order.position_of + 1, np.zeros(graph.n), 4, dots, linewidths=0, zorder=3)
    ax.set(xlim=(0.5, graph.n + 0.5), ylim=(-0.03 * graph.n, graph.n))
    ax.set(xlabel="Position", ylabel="Edge length" + f" (1 edge in {stride})" * (stride > 1))
    return ax


def vertex_locality(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    summary: str = "median",
    colors: Colors = None,
    ax: Axes | None = None,
) -> Axes:
    """h_i at each position: bars, or dots above 1,000 vertices."""
    (graph, order), ax = ordered(graph, order), _axes(ax)
    heights = neighbour_distances(graph, order, summary)
    of, places = _vertex_colors(graph, colors), np.arange(1, graph.n + 1)
    ink = [of[vertex] for vertex in order.vertex_at]
    if graph.n <= _MAX_BARS:
        ax.bar(places, heights, width=1, color=ink, linewidth=0)
    else:
        ax.scatter(places, heights, 2, ink, linewidths=0, rasterized=True)
    ax.set(xlim=(0.5, graph.n + 0.5), xlabel="Position", ylabel=f"$h_i$ ({summary})")
    return ax


def null_distribution(result: MonteCarloResult, *, ax: Axes | None = None) -> Axes:
    """A simulated test's resampled statistics, and the observed one."""
    ax = _axes(ax)
    ax.hist(result.null_distribution, bins=30, color=drawing.SKY, label="Resamples")
    ax.axvline(result.statistic, color=drawing.RED, label=f"Observed (p = {result.pvalue:.3g})")
    ax.set(xlabel="Statistic", ylabel="Resamples", title=result.test)
    ax.margins(y=0.3)  # room for the legend
    ax.legend()
    return ax


def bandwidth_sweep(graph: GraphLike, order: OrderLike = None, *, ax: Axes | None = None) -> Axes:
    """The in-envelope H1 and the ORGM's 95% interval as the bandwidth varies, with r* marked."""
    (graph, order), ax = ordered(graph, order), _axes(ax)
    fitted = fit_band(graph, order).bandwidth
    bandwidths = sweep_bandwidths(graph.n, fitted)
    drawing.draw_sweep(ax, bandwidths, [sweep_point(graph, order, r) for r in bandwidths], fitted)
    ax.legend(loc="upper left")
    return ax


def power_map(n: int, m: int, *, ax: Axes | None = None) -> Axes:
    """The analytic power of `er_test` against banded graphs of this size, by r/N and epsilon."""
    ax = _axes(ax)
    bandwidths = sweep_bandwidths(n, n - 1, points=50)
    epsilons = np.linspace(0, 1, 21).tolist()
    power = power_grid(
        lambda r, epsilon: ORGM.from_epsilon(Envelope.band(n, int(r)), m, epsilon),
        bandwidths,
        epsilons,
    )
    mesh = drawing.draw_power(ax, [r / n for r in bandwidths], epsilons, power)
    ax.figure.colorbar(mesh, ax=ax, label="Power")
    ax.set(xlabel="Bandwidth $r/N$", ylabel=r"Density ratio $\epsilon$")
    return ax
