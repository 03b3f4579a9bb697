"""Drawing from computed values: the parts that `seqloc.plot` and the paper's figures share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.colors import to_rgb
from matplotlib.ticker import MaxNLocator

from seqloc.graphs.graph import FloatArray, IntArray
from seqloc.models.envelope import Envelope

# Okabe and Ito's colours, which stay distinct under colour blindness.
BLUE, RED, GREEN, ORANGE, SKY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#56B4E9"
GREY, SHADE = "#808080", "#DDDDDD"
MAX_CELLS = 400
# Metadata without a time stamp, so that a picture is the same bytes each time.
UNDATED: dict[str, dict[str, Any]] = {
    "png": {},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}


def draw_matrix(
    ax: Axes,
    n: int,
    positions: IntArray,
    *,
    envelope: Envelope | None = None,
    colors: Sequence[Any] | None = None,
    max_cells: int = MAX_CELLS,
) -> None:
    """Draw edges, given as pairs of positions, in at most `max_cells` bins a side."""
    size = min(n, max_cells)
    rows, columns = positions.T * size // n
    image = np.ones((size, size, 3))
    if envelope is not None:
        last = envelope.last_column[(2 * np.arange(size) + 1) * n // (2 * size)] * size // n
        outside = np.arange(size) > last[:, None]
        image[outside | outside.T] = to_rgb(SHADE)
    ink = np.zeros((len(rows), 3)) if colors is None else np.array([to_rgb(c) for c in colors])
    if size < n:  # a fuller bin is darker
        bins = np.minimum(rows, columns) * size + np.maximum(rows, columns)
        fullness = np.log(np.bincount(bins)[bins])
        ink = 1 - (1 - ink) * (0.6 + 0.4 * fullness / max(fullness.max(), 1e-9))[:, None]
    image[rows, columns] = image[columns, rows] = ink
    ax.imshow(
        image, extent=(0.5, n + 0.5, n + 0.5, 0.5), interpolation="none" if size < 150 else None
    )
    if envelope is not None and size < n:  # full bins would hide the shading
        edge = (np.array([np.arange(size), last]) + 0.5) * n / size + 0.5
        ax.plot(*edge, *edge[::-1], color=RED, linewidth=0.5, scalex=False, scaley=False)
    ax.spines[:].set_visible(True)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_ticks([1, n])
        axis.set_label_text("Position")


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
