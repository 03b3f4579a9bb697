"""The picture of a comparison: each part's slope, and the curves if they are few."""

import datetime
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from seqloc.core.inference.given.decay import Effect
from seqloc.core.inference.given.estimate import Estimate
from seqloc.core.models.regression.terms import Shape
from seqloc.plot.drawing import BLUE, GREEN, GREY, ORANGE, RED, SHADE, SKY
from seqloc.plot.estimates import draw_curve

_COLORS = BLUE, RED, GREEN, ORANGE, SKY, "black"
_MOST_NAMED, _LONGEST_NAME = 40, 30


def draw_comparison(
    figure: Any,
    slopes: Mapping[Any, Effect],
    pooled: Effect | None,
    curves: Mapping[Any, Estimate],
    shape: Shape,
    unit: str,
) -> None:
    """On a figure, whose size it sets, or on a subfigure."""
    curves = {name: own for name, own in curves.items() if own.curve.points}
    if hasattr(figure, "set_size_inches"):
        figure.set_layout_engine("constrained")
        figure.set_size_inches(
            9.5, 4.2 if _as_numbers(slopes) else max(4.2, 0.2 * min(len(slopes), _MOST_NAMED))
        )
    ax, *beside = figure.subplots(1, 1 + bool(curves), squeeze=False).flat
    colors = dict(zip(curves, _COLORS, strict=False))
    _draw_slopes(
        ax,
        slopes,
        pooled,
        colors,
        "Exponent" if shape is Shape.POWER else f"Log ratio for a step of 1 ({unit})",
    )
    for name, estimate in curves.items():
        draw_curve(beside[0], estimate, unit, colors[name], _label(name))
    if curves:
        lines = [line for line in beside[0].lines if line.get_linestyle() == "-"]
        legend = beside[0].legend(lines, list(map(_label, curves)))
        for text in legend.get_texts():
            text.set_parse_math(False)
        beside[0].set_title("The curves, with 95% intervals")


def _label(name: Any) -> str:
    return str(name)[:_LONGEST_NAME]


def _as_numbers(names: Mapping[Any, Any]) -> list[Any]:
    """The parts' names as places on an axis, if three or more are all numbers or all dates."""
    if len(names) < 3:
        return []
    if all(isinstance(name, datetime.date) for name in names):
        return list(names)
    is_number = all(re.fullmatch(r"-?\d+(\.\d+)?", str(name)) for name in names)
    return list(map(float, names)) if is_number else []


def _draw_slopes(
    ax: Axes,
    slopes: Mapping[Any, Effect],
    pooled: Effect | None,
    colors: Mapping[Any, str],
    label: str,
) -> None:
    """As a trend from left to right; or else from top to bottom, sorted if they are many."""
    names, places = list(slopes), _as_numbers(slopes)
    is_trend, is_crowded = bool(places), len(slopes) > _MOST_NAMED
    if not is_trend:
        names = sorted(names, key=lambda name: slopes[name].estimate) if is_crowded else names
        places = list(range(1, len(names) + 1))
    estimate, low, high = (
        np.array([getattr(slopes[name], key) for name in names])
        for key in ("estimate", "low", "high")
    )
    bars, level, band = (
        (ax.vlines, ax.axhline, ax.axhspan) if is_trend else (ax.hlines, ax.axvline, ax.axvspan)
    )
    inks = [colors.get(name, BLUE) for name in names]
    bars(places, low, high, colors=inks or BLUE, linewidth=0.4 if is_crowded else 1.3)
    x, y = (places, estimate) if is_trend else (estimate, places)
    ax.scatter(x, y, s=4 if is_crowded else 24, c=inks or BLUE, zorder=3)
    if pooled:
        band(pooled.low, pooled.high, color=SHADE, zorder=0, label="Pooled, with its 95% interval")
        level(pooled.estimate, color=GREY, linewidth=1)
        ax.legend()
    ax.set_title("The slope on distance, with 95% intervals")
    if is_trend:
        sequence = np.argsort(places)
        ax.plot(np.array(places)[sequence], estimate[sequence], color=GREY, linewidth=0.6, zorder=1)
        if isinstance(places[0], float):
            ax.xaxis.set_major_locator(MaxNLocator(8, integer=True))
            ax.ticklabel_format(axis="x", useOffset=False, style="plain")
        else:
            ax.tick_params(axis="x", labelrotation=30)
        ax.margins(y=0.18)  # room for the legend
        ax.set_ylabel(label, parse_math=False)
        return
    ax.set_xlabel(label, parse_math=False)
    ax.xaxis.set_major_locator(MaxNLocator(5))
    ax.set_ylim(len(names) + 1, 0)
    if is_crowded:
        ax.set_ylabel("Parts, from the most local")
    else:
        ax.set_yticks(places, list(map(_label, names)), parse_math=False)
