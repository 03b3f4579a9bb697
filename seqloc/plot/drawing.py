"""Drawing from computed values: the parts that `seqloc.plot` and the paper's figures share."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from matplotlib import colormaps, rc_context
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from seqloc.core.graphs.graph import FloatArray, Graph, IntArray
from seqloc.core.graphs.order import Order
from seqloc.core.models.envelope import Envelope

# Okabe and Ito's colours, which stay distinct under colour blindness.
BLUE, RED, GREEN, ORANGE, SKY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#56B4E9"
GREY, SHADE = "#808080", "#DDDDDD"
MAX_CELLS = 400
_MAX_BARS = 1_000
# Metadata without a time stamp, so that a picture is the same bytes each time.
UNDATED: dict[str, dict[str, Any]] = {
    "png": {},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}


def save(figure: Figure, target: Path | BinaryIO, kind: str) -> None:
    with rc_context({"svg.hashsalt": ""}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure.savefig(target, format=kind, dpi=150, metadata=UNDATED[kind])


def draw_graph(
    ax: Axes,
    graph: Graph,
    order: Order,
    *,
    envelope: Envelope | None = None,
    colors: Sequence[Any] | None = None,
) -> None:
    """The ordered matrix: a rectangle for two modes, and from row to column for arcs."""
    places = order.position_of[graph.edges]
    if graph.kind_of is None and not graph.edges_are_arcs:
        draw_matrix(ax, graph.n, places, envelope=envelope, colors=colors, weights=graph.weights)
        return
    shape, names = (graph.n, graph.n), ("source", "target")
    if graph.kind_of is not None:
        kinds = graph.kind_of[order.vertex_at]
        among_its_kind = np.where(kinds == 0, (kinds == 0).cumsum(), (kinds == 1).cumsum()) - 1
        places = among_its_kind[np.take_along_axis(places, kinds[places].argsort(axis=1), axis=1)]
        shape = int((kinds == 0).sum()), int((kinds == 1).sum())
        names = "first kind", "second kind"
    height, width = (min(size, MAX_CELLS) for size in shape)
    rows, columns = (places * (height, width) // shape).T
    image = np.ones((height, width, 3))
    is_binned = (height, width) != shape
    image[rows, columns] = _ink(rows * width + columns, colors, graph.weights, is_binned)
    _show(ax, image, shape)
    ax.set_aspect("auto")
    ax.set_box_aspect(float(np.clip(shape[0] / shape[1], 0.5, 1.5)))
    for axis, own, name in zip((ax.yaxis, ax.xaxis), graph.facts.ends, names, strict=True):
        axis.set_label_text(f"Position of {own or name}", parse_math=False)


def draw_matrix(
    ax: Axes,
    n: int,
    positions: IntArray,
    *,
    envelope: Envelope | None = None,
    colors: Sequence[Any] | None = None,
    weights: FloatArray | None = None,
    max_cells: int = MAX_CELLS,
) -> None:
    """Draw undirected edges, given as pairs of positions, in at most `max_cells` bins a side."""
    size = min(n, max_cells)
    rows, columns = positions.T * size // n
    image = np.ones((size, size, 3))
    if envelope is not None:
        last = envelope.last_column[(2 * np.arange(size) + 1) * n // (2 * size)] * size // n
        outside = np.arange(size) > last[:, None]
        image[outside | outside.T] = to_rgb(SHADE)
    bins = np.minimum(rows, columns) * size + np.maximum(rows, columns)
    image[rows, columns] = image[columns, rows] = _ink(bins, colors, weights, size < n)
    _show(ax, image, (n, n))
    if envelope is not None:  # edges would hide the shading
        across = np.repeat(np.arange(size + 1), 2)[:-1]
        edge = np.array([across, np.append(0, np.repeat(last + 1, 2))]) * n / size + 0.5
        ax.plot(*edge, *edge[::-1], color=RED, linewidth=0.5, scalex=False, scaley=False)
    ax.set(xlabel="Position", ylabel="Position")


def _ink(
    bins: IntArray, colors: Sequence[Any] | None, weights: FloatArray | None, is_binned: bool
) -> FloatArray:
    """Each edge's colour. A heavier or fuller bin is darker, on a logarithmic scale."""
    ink = np.zeros((len(bins), 3)) if colors is None else np.array([to_rgb(c) for c in colors])
    if weights is not None:
        load = np.log(np.bincount(bins, weights)[bins])
        light, heavy = np.quantile(load, [0.02, 1])
        darkness = ((load - light) / (heavy - light)).clip(0) if heavy > light else 1 + 0 * load
        return 1 - (1 - ink) * (0.12 + 0.88 * darkness)[:, None]
    if is_binned:
        fullness = np.log(np.bincount(bins)[bins])
        return 1 - (1 - ink) * (0.6 + 0.4 * fullness / max(fullness.max(), 1e-9))[:, None]
    return ink


def _show(ax: Axes, image: FloatArray, shape: tuple[int, int]) -> None:
    height, width = shape
    interpolation = "none" if max(image.shape) < 150 else None
    ax.imshow(image, extent=(0.5, width + 0.5, height + 0.5, 0.5), interpolation=interpolation)
    ax.spines[:].set_visible(True)
    ax.set(xticks=[1, width], yticks=[1, height])


def draw_by_position(ax: Axes, heights: FloatArray, color: Any, label: str) -> None:
    places = np.arange(1, len(heights) + 1)
    if len(heights) <= _MAX_BARS:
        ax.bar(places, heights, width=1, color=color, linewidth=0)
    else:
        ax.scatter(places, heights, 2, color, linewidths=0, rasterized=True)
    ax.set(xlim=(0.5, len(heights) + 0.5), xlabel="Position")
    ax.set_ylabel(label, parse_math=False)


def draw_sweep(
    ax: Axes, bandwidths: Sequence[int], points: Sequence[Mapping[str, float]], fitted: int
) -> None:
    """The ORGM's interval and the observed in-envelope H1 at each bandwidth."""
    r = np.array(bandwidths)
    h, low, high = (np.array([p[key] for p in points], float) for key in ("h", "low", "high"))
    for shown, color, width, label in (
        (r != fitted, SKY, 1.2, "ORGM, 95% interval"),
        (r == fitted, RED, 2.2, "ORGM at $r^*$"),
    ):
        ax.vlines(r[shown], low[shown], high[shown], color=color, linewidth=width, label=label)
        # A large graph's interval is too short to see without its middle.
        ax.scatter(r[shown], (low + high)[shown] / 2, 4 * width, color, marker="_", linewidths=0.8)
    ax.axvline(fitted, color=RED, linewidth=0.6, linestyle=":", zorder=0)
    ax.plot(r, h, "x", color="black", markersize=2.5, markeredgewidth=0.6, label="Observed")
    ax.xaxis.set_major_locator(MaxNLocator(3, integer=True))
    ax.set(xlabel="Bandwidth $r$", ylabel="In-envelope $H_1$")


def draw_power(ax: Axes, xs: Sequence[float], ys: Sequence[float], power: FloatArray) -> QuadMesh:
    """A map of power, in which infeasible (NaN) cells are left hatched."""
    ax.patch.set(hatch="////", edgecolor=GREY)
    return ax.pcolormesh(
        xs,
        ys,
        np.ma.masked_invalid(power),
        cmap=colormaps["viridis"],
        vmin=0,
        vmax=1,
        rasterized=True,
    )
