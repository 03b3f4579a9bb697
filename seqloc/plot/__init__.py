"""Plots of your own graphs. Each draws on `ax`, or on a new figure, and returns the axes."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from seqloc.api.arguments import Options, OrderLike, measure
from seqloc.core.graphs.direction import directed_view
from seqloc.core.graphs.graph import Graph, take_vertices
from seqloc.core.graphs.order import Order
from seqloc.core.graphs.positions import TIES_BROKEN, break_ties, has_ties
from seqloc.core.inference.case import Case
from seqloc.core.inference.given import profile
from seqloc.core.inference.monte_carlo.draws import Seed, as_seed
from seqloc.core.inference.paper.normal_tests import sweep_bandwidths, sweep_point
from seqloc.core.inference.paper.power import power_grid
from seqloc.core.inference.results import MonteCarloResult
from seqloc.core.inference.table import regression_of
from seqloc.core.measures.measurement import Measurement
from seqloc.core.measures.neighbours import neighbour_distances
from seqloc.core.models.envelope import Envelope
from seqloc.core.models.orgm import ORGM, fit_band
from seqloc.errors import SeqlocError, warn_of
from seqloc.intake.listing import direction_of
from seqloc.intake.objects import GraphLike
from seqloc.plot import drawing, estimates

__all__ = [
    "adjacency",
    "bandwidth_sweep",
    "distance_profile",
    "network",
    "null_distribution",
    "power_map",
    "vertex_locality",
]

Colors = Mapping[Any, Any] | None
_MAX_ARCS = 20_000


def _axes(ax: Axes | None) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        _, ax = plt.subplots(layout="constrained")
    return ax


def _strict(measured: Measurement, rng: Seed) -> tuple[Graph, Order]:
    if has_ties(measured.order):
        warn_of([TIES_BROKEN])
    return measured.graph, break_ties(measured.order, rng)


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
    blocks: Sequence[Sequence[Any]] | None = None,
    colors: Colors = None,
    rng: Seed = 0,
    ax: Axes | None = None,
    **options: Unpack[Options],
) -> Axes:
    """The ordered adjacency matrix, binned above 400 vertices. Heavier edges are darker.

    Parameters
    ----------
    graph, order
        As in `seqloc.analyse`.
    envelope : Envelope, optional
        It is outlined, and the rest shaded.
    blocks : sequence of sequences of labels, optional
        As `seqloc.block_test` gives them. They are both the order and the envelope, and other
        vertices are left out.
    colors : mapping, optional
        A colour for each label. An edge takes the colour that its ends share, or grey.
    rng : int, numpy.random.Generator or None
        The seed by which ties in the order are broken, with a warning.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.
    **options
        As in `seqloc.analyse`: distance, circular, period, within, weighted, weight, nodes,
        node_id, order_attribute, directed, two_mode, drop_unplaced, decimal.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import seqloc.plot
    >>> model = seqloc.ORGM(seqloc.Envelope.band(60, 10), m_in=200, m_out=20)
    >>> ax = seqloc.plot.adjacency(model.sample(rng=0), envelope=model.envelope)
    """
    if blocks is not None:
        if order is not None or envelope is not None:
            raise SeqlocError("The blocks are an order and an envelope. Give neither beside them.")
        graph, order = measure(graph, None, warn=False, **options).graph, list(chain(*blocks))
        listed = set(order)
        graph = take_vertices(
            graph, np.flatnonzero([label in listed for label in graph.labels.tolist()])
        )
        envelope, options = Envelope.blocks([len(block) for block in blocks]), {}
    (graph, order), ax = _strict(measure(graph, order, **options), rng), _axes(ax)
    if graph.directed and graph.arcs is not None and envelope is None:
        graph = directed_view(graph)
    ink = None if colors is None else _edge_colors(graph, colors)
    drawing.draw_graph(ax, graph, order, envelope=envelope, colors=ink)
    return ax


def distance_profile(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    rng: Seed = 0,
    ax: Axes | None = None,
    **options: Unpack[Options],
) -> Axes:
    """The share of pairs that are joined, or their mean weight, against their distance.

    At each distance, the band holds 95% of what the regression gives without distance. An order
    that was computed from the edges has no band. Vertices with no edge, or every edge, are left
    out. For the fitted curve, see `Analysis.plot`.

    Parameters
    ----------
    graph, order, rng
        As in `seqloc.analyse`.
    ax
        As in `adjacency`.
    **options
        As in `seqloc.analyse`: distance, circular, period, within, weighted, weight, nodes,
        node_id, order_attribute, directed, two_mode, drop_unplaced, decimal.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import seqloc.plot
    >>> model = seqloc.ORGM(seqloc.Envelope.band(60, 10), m_in=200, m_out=20)
    >>> ax = seqloc.plot.distance_profile(model.sample(rng=0))
    """
    measured, ax = measure(graph, order, **options), _axes(ax)
    direction = direction_of(measured.graph, measured.positions)
    regression = regression_of(Case(measured, None, direction, seed=as_seed(rng)))
    found = profile.distance_profile(regression, with_band=not measured.order.optimised)
    estimates.draw_profile(ax, found, measured)
    return ax


def network(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    colors: Colors = None,
    rng: Seed = 0,
    ax: Axes | None = None,
    **options: Unpack[Options],
) -> Axes:
    """The vertices on a line, in order, and each edge as an arc; at most 20,000, evenly chosen.

    Parameters
    ----------
    graph, order
        As in `seqloc.analyse`.
    colors, rng, ax
        As in `adjacency`.
    **options
        As in `seqloc.analyse`: distance, circular, period, within, weighted, weight, nodes,
        node_id, order_attribute, directed, two_mode, drop_unplaced, decimal.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import seqloc.plot
    >>> model = seqloc.ORGM(seqloc.Envelope.band(60, 10), m_in=200, m_out=20)
    >>> ax = seqloc.plot.network(model.sample(rng=0))
    """
    (graph, order), ax = _strict(measure(graph, order, **options), rng), _axes(ax)
    stride = -(-graph.m // _MAX_ARCS)
    u, v = order.position_of[graph.edges[::stride].T][..., None] + 1
    angle = np.linspace(0, np.pi, 33)
    arcs = np.stack([(u + v + abs(u - v) * np.cos(angle)) / 2, abs(u - v) * np.sin(angle)], axis=-1)
    ink = _edge_colors(graph, colors)[::stride]
    ax.add_collection(LineCollection(list(arcs), colors=ink, linewidths=0.4, alpha=0.6))
    dots = _vertex_colors(graph, colors)
    ax.scatter(order.position_of + 1, np.zeros(graph.n), 4, dots, linewidths=0, zorder=3)
    ax.set(xlim=(0.5, graph.n + 0.5), ylim=(-0.03 * graph.n, graph.n))
    shown = f", 1 edge in {stride}" if stride > 1 else ""
    ax.set(xlabel="Position", ylabel=f"Edge length (places){shown}")
    return ax


def vertex_locality(
    graph: GraphLike,
    order: OrderLike = None,
    *,
    summary: str = "median",
    colors: Colors = None,
    rng: Seed = 0,
    ax: Axes | None = None,
    **options: Unpack[Options],
) -> Axes:
    """Each vertex's distance to its neighbours, by position: bars, or dots above 1,000 vertices.

    Parameters
    ----------
    graph, order
        As in `seqloc.analyse`.
    summary
        As in `seqloc.vertex_locality`.
    colors, rng, ax
        As in `adjacency`.
    **options
        As in `seqloc.analyse`: distance, circular, period, within, weighted, weight, nodes,
        node_id, order_attribute, directed, two_mode, drop_unplaced, decimal.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import seqloc.plot
    >>> model = seqloc.ORGM(seqloc.Envelope.band(60, 10), m_in=200, m_out=20)
    >>> ax = seqloc.plot.vertex_locality(model.sample(rng=0), summary="max")
    """
    measured = measure(graph, order, **options)
    (graph, order), ax = _strict(measured, rng), _axes(ax)
    heights = neighbour_distances(measured, summary)[order.vertex_at]
    of = _vertex_colors(graph, colors)
    ink = drawing.BLUE if colors is None else [of[vertex] for vertex in order.vertex_at]
    label = f"{summary.capitalize()} distance ({measured.positions.unit})"
    drawing.draw_by_position(ax, heights, ink, label)
    return ax


def null_distribution(result: MonteCarloResult, *, ax: Axes | None = None) -> Axes:
    """A simulated test's resampled statistics, and the observed one.

    Parameters
    ----------
    result : MonteCarloResult
        What a simulated test returned, or one of `Analysis.tests`.
    ax
        As in `adjacency`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import seqloc.plot
    >>> graph = seqloc.ORGM(seqloc.Envelope.band(60, 45), m_in=200).sample(rng=0)
    >>> ax = seqloc.plot.null_distribution(seqloc.random_order_test(graph, rng=0))
    """
    ax = _axes(ax)
    ax.hist(result.null_distribution, bins=30, color=drawing.SKY, label="Resamples")
    ax.axvline(result.statistic, color=drawing.RED, label=f"Observed (p = {result.pvalue:.3g})")
    ax.set(xlabel="Statistic", ylabel="Resamples", title=result.test)
    ax.margins(y=0.3)  # room for the legend
    ax.legend()
    return ax


def bandwidth_sweep(
    graph: GraphLike, order: OrderLike = None, *, rng: Seed = 0, ax: Axes | None = None
) -> Axes:
    """The in-envelope H1 and the ORGM's 95% interval as the bandwidth varies, with the fit marked.

    Parameters
    ----------
    graph, order
        As in `seqloc.analyse`.
    rng, ax
        As in `adjacency`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import seqloc.plot
    >>> model = seqloc.ORGM(seqloc.Envelope.band(60, 10), m_in=200, m_out=20)
    >>> ax = seqloc.plot.bandwidth_sweep(model.sample(rng=0))
    """
    (graph, order), ax = _strict(measure(graph, order), rng), _axes(ax)
    fitted = fit_band(graph, order).bandwidth
    bandwidths = sweep_bandwidths(graph.n, fitted)
    drawing.draw_sweep(ax, bandwidths, [sweep_point(graph, order, r) for r in bandwidths], fitted)
    ax.legend(loc="upper left")
    return ax


def power_map(n: int, m: int, *, ax: Axes | None = None) -> Axes:
    """The analytic power of `seqloc.er_test` against banded graphs, by r/N and epsilon.

    Parameters
    ----------
    n, m : int
        The numbers of vertices and edges.
    ax
        As in `adjacency`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import seqloc.plot
    >>> ax = seqloc.plot.power_map(50, 100)
    """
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
