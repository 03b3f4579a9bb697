"""The two planes of figures 4 and 11: their models, and how a stored map is drawn."""

import csv
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from seqloc import ORGM, Envelope
from support.job import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Plane(NamedTuple):
    model_at: Callable[[float, float], ORGM]
    xs: Sequence[float]
    ys: Sequence[float]


def band_model(n: int, m: int, relative_bandwidth: float, epsilon: float) -> ORGM:
    bandwidth = max(1, int(relative_bandwidth * n + 1e-9))
    return ORGM.from_epsilon(Envelope.band(n, bandwidth), m, epsilon)


def planes(settings: Record) -> dict[str, Plane]:
    n, m = settings["n"], settings["m"]
    fixed = settings["relative_bandwidth"], settings["epsilon"]
    steps = settings["epsilon_steps"]
    return {
        "shape": Plane(
            lambda relative, epsilon: band_model(n, m, relative, epsilon),
            [r / n for r in range(1, n, settings.get("bandwidth_step", 1))],
            [k / (steps - 1) for k in range(steps)],
        ),
        "size": Plane(
            lambda size, degree: band_model(int(size), round(size * degree / 2), *fixed),
            sorted(set(settings["vertex_counts"])),
            sorted(set(settings["mean_degrees"])),
        ),
    }


def draw_planes(axes: Sequence["Axes"], letters: str, path: str, settings: Record) -> None:
    from matplotlib.ticker import MaxNLocator

    from seqloc.plot.drawing import draw_power
    from support.figures import letter

    with Path(path).open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    texts = {
        "shape": ("Bandwidth $r/N$", r"Density ratio $\epsilon$", "$N$ = {n}, $M$ = {m}"),
        "size": (
            "Vertices $N$",
            "Mean degree $2M/N$",
            r"$r/N$ = {relative_bandwidth}, $\epsilon$ = {epsilon}",
        ),
    }
    for ax, name, (plane, (x_label, y_label, title)) in zip(
        axes, letters, texts.items(), strict=True
    ):
        cells = [row for row in rows if row["plane"] == plane]
        xs, ys = (sorted({float(cell[axis]) for cell in cells}) for axis in "xy")
        power = np.array([float(cell["power"] or "nan") for cell in cells])
        mesh = draw_power(ax, xs, ys, power.reshape(len(ys), len(xs)))
        ax.set(xlabel=x_label, ylabel=y_label)
        letter(ax, name, title.format(**settings))
    axes[-1].yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes[-1].figure.colorbar(mesh, ax=axes[-1], label="Power (hatched: infeasible)")
