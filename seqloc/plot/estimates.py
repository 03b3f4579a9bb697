"""Drawing what the regression finds: the curve, and the vertices that break its rule."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from seqloc.core.inference.given.estimate import Estimate
from seqloc.core.inference.given.profile import Profile
from seqloc.core.inference.given.vertices import Reach
from seqloc.core.inference.results import ALPHA
from seqloc.core.measures.measurement import Measurement
from seqloc.core.models.regression.terms import Shape
from seqloc.plot.drawing import BLUE, GREY, RED, SKY

_MOST_NAMES, _LONGEST_NAME = 10, 24
_LINEAR_UP_TO = 15  # times the median height


def draw_curve(ax: Axes, estimate: Estimate, unit: str, color: Any = None, label: str = "") -> None:
    """On axes that make the fitted shape a straight line. With a `label`, as one of several."""
    shape, slope = estimate.shape, estimate.effect()
    assert shape is not None
    assert slope is not None
    distance, ratio, low, high = np.array(estimate.curve.points).T
    ends = distance[[0, -1]]
    line = np.exp(slope.estimate * (shape.of(ends) - shape.of(estimate.curve.reference)))
    name = "Fitted power law" if shape is Shape.POWER else "Fitted exponential"
    ax.axhline(1, color=GREY, linewidth=0.6, linestyle=":")
    ax.plot(ends, line, color=color or RED, linewidth=1.3, label=label or name)
    style: dict[str, Any] = {"color": color or BLUE, "markersize": 4, "linewidth": 1}
    own = "" if label else "By distance, with 95% intervals"
    ax.errorbar(distance, ratio, [ratio - low, high - ratio], fmt="o", label=own, **style)
    ax.set(yscale="log", xscale="log" if shape is Shape.POWER else "linear")
    plain_logarithms(ax.yaxis)
    if shape is Shape.POWER:
        plain_logarithms(ax.xaxis)
    ax.set_xlabel(f"Distance ({unit})", parse_math=False)
    ax.set_ylabel(f"Ratio of {'odds' if estimate.is_binary else 'means'} (1 at a typical edge)")
    if not label:
        ax.legend()


def plain_logarithms(axis: Axis) -> None:
    """Ticks such as 0.5, 1 and 2, however few powers of ten the data span."""
    low, high = axis.get_data_interval()
    span = high / max(low, 1e-300)
    axis.set_major_locator(
        LogLocator(subs=(1,) if span > 500 else (1, 2, 5)) if span > 4 else MaxNLocator(6)
    )
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.6g}"))
    axis.set_minor_formatter(NullFormatter())


def draw_profile(ax: Axes, profile: Profile, measured: Measurement) -> None:
    """The observed share of pairs at each distance, over the range that chance allows."""
    x, observed = profile.distance, profile.observed
    if profile.band is not None:
        legend = "95% if distance did not matter"
        ax.fill_between(x, *profile.band, color=SKY, alpha=0.45, linewidth=1, label=legend)
    ax.plot(
        x, observed, "o-", color=RED, markersize=3, linewidth=1, label="Observed", clip_on=False
    )
    if not len(x):
        ax.text(0.5, 0.5, "The degrees fix every pair", ha="center", transform=ax.transAxes)
    elif observed.min() > 0 and observed.max() > _LINEAR_UP_TO * np.median(observed):
        ax.set_yscale("log")
    else:
        ax.margins(y=0.25)  # room for the legend
        ax.set_ylim(bottom=0)
    if profile.is_logarithmic:
        ax.set_xscale("log") if x[0] else ax.set_xscale("symlog", linthresh=x[1], linscale=0.5)
    is_weighted = measured.graph.weights is not None
    ax.set_xlabel(f"Distance ({measured.positions.unit})", parse_math=False)
    ax.set_ylabel("Mean weight of a pair" if is_weighted else "Share of pairs joined")
    ax.legend(loc="upper right")


def draw_reach(ax: Axes, reach: Reach, measured: Measurement) -> None:
    """Each vertex's mean distance over the expected one. The least likely are named."""
    x, labels = measured.positions.x, measured.graph.labels
    ratio = np.divide(
        reach.distance, reach.expected, out=0 * reach.distance, where=reach.expected > 0
    )
    is_named = reach.q <= ALPHA
    ax.axhline(1, color=GREY, linewidth=0.6, linestyle=":")
    size = 9 if len(x) < 2_000 else 1
    ax.scatter(x[~is_named], ratio[~is_named], size, GREY, linewidths=0, alpha=0.6, rasterized=True)
    for is_further, color, marker, word in (
        (True, RED, "^", "Further"),
        (False, BLUE, "v", "Nearer"),
    ):
        if (own := is_named & ((ratio > 1) == is_further)).any():
            legend = f"{word} ({own.sum():,})"
            ax.scatter(
                x[own], ratio[own], 2 * size + 4, color, marker=marker, linewidths=0, label=legend
            )
    ax.margins(y=0.12)
    ax.set_ylim(0, max(1.5, ax.get_ylim()[1]))
    placed: list[Any] = []
    for vertex in reach.p.argsort(kind="stable")[: min(_MOST_NAMES, int(is_named.sum()))]:
        spot = np.array([(x[vertex] - x.min()) / np.ptp(x), ratio[vertex] / ax.get_ylim()[1]])
        if all((np.abs(spot - other) > (0.2, 0.04)).any() for other in placed):
            placed.append(spot)
            side, name = 1 if spot[0] < 0.6 else -1, str(labels[vertex])[:_LONGEST_NAME]
            style: dict[str, Any] = {
                "ha": "left" if side > 0 else "right",
                "va": "center",
                "fontsize": 8,
            }
            where = (x[vertex], ratio[vertex]), (4 * side, 0)
            ax.annotate(name, *where, textcoords="offset points", parse_math=False, **style)
    _label_positions(ax, measured)
    ax.set_ylabel("Mean distance over the expected")
    ax.set_title("Vertices that break the rule" if is_named.any() else "No vertex breaks the rule")
    if is_named.any():
        ax.legend(fontsize=8, title="q ≤ 0.05", title_fontsize=8)


def _label_positions(ax: Axes, measured: Measurement) -> None:
    """With the user's own values, such as dates, where a column gave the order."""
    graph, x = measured.graph, measured.positions.x
    if (name := graph.facts.order_column) not in graph.attributes or measured.positions.is_circular:
        ax.set_xlabel(f"Position ({measured.positions.unit})", parse_math=False)
        return
    assert name is not None
    marks = np.unique([np.abs(x - at).argmin() for at in np.linspace(x.min(), x.max(), 4)])
    texts = [
        f"{v:.6g}" if isinstance(v, float) else str(v)[:12] for v in graph.attributes[name][marks]
    ]
    ax.set_xticks(x[marks], texts, parse_math=False, fontsize="small")
    ax.set_xlabel(str(name), parse_math=False)
