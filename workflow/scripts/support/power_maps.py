"""The two planes of figures 4 and 11 and their models."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from seqloc import ORGM, Envelope
from support.job import Record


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
