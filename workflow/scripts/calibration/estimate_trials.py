"""Trials of the regression: its intervals, controls, comparisons and named vertices."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, cast

import numpy as np

import seqloc
from calibration.ordinary_families import Rng
from calibration.verdict_families import Array
from seqloc.analysis.inputs import case_of
from seqloc.core.inference.results import ALPHA
from seqloc.core.inference.table import regression_of
from seqloc.core.models.regression.terms import Shape
from seqloc.intake.options import ReadOptions

COVERAGE, LEVEL, POWER = (0.92, 0.98), (0.0, 0.07), (0.0, 1.0)
WEIGHTS: dict[str, Callable[[Array, Rng], Array]] = {
    "counts": lambda mean, rng: rng.poisson(mean),
    "overdispersed": lambda mean, rng: rng.poisson(mean * rng.lognormal(0, 1, mean.shape)),
    "amounts": lambda mean, rng: mean * rng.lognormal(0, 1, mean.shape),
}


@dataclass(frozen=True, kw_only=True)
class Decaying:
    """A pair's odds, or mean weight, is a_i b_j exp(slope f(d)), for d in places."""

    n: int = 150
    degree: float = 10.0  # roughly
    slope: float = -4 / 150
    shape: Shape = Shape.EXPONENTIAL
    mid_peak: float = 0.0  # a and b are multiplied by exp(-this × |i / n - 1/2|)
    own_slopes: float = 0.0  # the spread of each vertex's slope, as a share of the mean
    is_centred: bool = True  # then `slope` is that of the mean odds, and not the mean of the slopes
    heedless: int = 0  # so many vertices ignore distance
    directed: bool = False
    one_way: bool = False
    mutual: float = 0.0  # the share of pairs whose two ways have the same luck
    weights: str | None = None
    classes: int = 0  # of a control that makes pairs inside them e times as likely

    def sample(self, rng: Rng, more: Array | float = 0.0) -> seqloc.Graph:
        """`more` is added to each pair's logarithm."""
        n, places = self.n, np.arange(self.n)
        apart = np.maximum(np.abs(np.subtract.outer(places, places)), 1)
        own = self.slope * (1 + self.own_slopes * rng.normal(size=n))
        logs = np.add.outer(own, own) / 2 * self.shape.of(apart) + more
        logs -= self.is_centred * (self.slope * self.own_slopes * self.shape.of(apart)) ** 2 / 4
        is_heedless = rng.permutation(n) < self.heedless
        logs[is_heedless] = logs[:, is_heedless] = np.log(np.exp(logs).mean())
        kind = rng.integers(max(1, self.classes), size=n)
        a, b = rng.lognormal(-self.mid_peak * np.abs(places / n - 0.5), 0.5, (2, n))
        means = np.outer(a, b if self.directed and not self.mutual else a) * np.exp(logs)
        means *= np.where(kind[:, None] == kind, np.e, 1) * (1 - np.eye(n))
        means *= self.degree / n / means.mean()
        if self.one_way or not self.directed:
            means = np.tril(means)
        luck = rng.random((n, n))
        luck = np.where(np.triu(rng.random((n, n)) < self.mutual), luck.T, luck)
        matrix = luck < (means if self.one_way else means / (1 + means))
        if self.weights:
            matrix = WEIGHTS[self.weights](means, rng)
        attributes = {
            "place": places,
            "class": np.array([f"class {k}" for k in kind], dtype=object),
            "is_heedless": is_heedless,
        }
        weights = matrix[matrix > 0] if self.weights else None
        return seqloc.Graph(n, np.argwhere(matrix), weights=weights, attributes=attributes)

    def options(self) -> dict[str, Any]:
        control = "class" if self.classes else None
        return {
            "order_attribute": "place",
            "directed": self.directed,
            "weighted": bool(self.weights),
            "control": control,
        }


def covers(family: Decaying, rng: Rng) -> bool:
    case = case_of(family.sample(rng), None, ReadOptions(**family.options()))
    slope = regression_of(replace(case, seed=int(rng.integers(2**32)))).effect_of_distance(
        family.shape
    )
    return slope.low <= family.slope <= slope.high


CONTROL_EFFECTS: dict[str, Callable[[Array], Array]] = {
    "a bell": lambda gap: -((gap / 0.25) ** 2),
    "a cut-off": lambda gap: -3.0 * (gap > 0.2),
    "a power law": lambda gap: -np.log(gap + 0.01),
}


def is_local_beside(family: Decaying, control: str, rng: Rng) -> bool:
    """The control follows the position, with noise, and it is what joins vertices."""
    value = np.arange(family.n) / family.n + rng.normal(0, 0.15, family.n)
    gap, given = np.abs(np.subtract.outer(value, value)), cast(Any, "value")
    if control == "a category":
        value = np.array([f"class {k}" for k in np.floor(5 * value)], dtype=object)
        graph = family.sample(rng, 2.0 * (value[:, None] == value))
    elif control == "a second graph":
        second = np.triu(rng.random(gap.shape) < 0.5 * np.exp(-10 * gap), 1)
        given = second | second.T
        graph = family.sample(rng, 2.5 * given)
    else:
        graph = family.sample(rng, CONTROL_EFFECTS[control](gap))
    graph = replace(graph, attributes={**graph.attributes, "value": value})
    options = family.options() | {"control": given}
    found = seqloc.analyse(graph, n_resamples=0, progress=False, **options).conclusion
    return found == "shorter" or (found == "longer" and not family.slope)


def only_ties_seem_local(values: int, directed: bool, rng: Rng) -> bool:
    """Equal values join, and each two values have an affinity of their own, in no order."""
    grade, affinity = rng.integers(values, size=200), rng.normal(0, 0.5, (values, values))
    affinity = (affinity + affinity.T) / np.sqrt(2) + 2.5 * np.eye(values)
    family = Decaying(n=200, slope=0, directed=directed)
    graph = replace(family.sample(rng, affinity[np.ix_(grade, grade)]), attributes={"place": grade})
    found = seqloc.analyse(graph, n_resamples=39, progress=False, **family.options())
    return found.conclusion in ("shorter", "longer")


def differ(families: list[Decaying], rng: Rng) -> bool:
    graphs = {f"part {k}": family.sample(rng) for k, family in enumerate(families)}
    found = seqloc.compare(graphs, workers=1, progress=False, **families[0].options())
    return found.p_differ is not None and found.p_differ <= ALPHA


def named(family: Decaying, rng: Rng) -> float:
    """Whether any vertex is named; or if some ignore distance, the share of those that are."""
    graph = family.sample(rng)
    found = seqloc.analyse(graph, n_resamples=0, progress=False, **family.options())
    is_named = found.vertices["q"].to_numpy() <= ALPHA
    return float(
        is_named[graph.attributes["is_heedless"]].mean() if family.heedless else is_named.any()
    )


class Trial(NamedTuple):
    run: Callable[[Rng], float]
    bounds: tuple[float, float]
    share: float = 1.0  # of the study's number of graphs


_PLAIN, _ARCS = Decaying(), Decaying(n=100, slope=-4 / 100, directed=True)
_COUNTS = Decaying(n=100, slope=-4 / 100, degree=100, weights="counts")
_AMOUNTS, _FLOWS = (
    replace(_COUNTS, weights="amounts"),
    replace(_COUNTS, weights="overdispersed", directed=True),
)
_LARGE = Decaying(n=2500, degree=8, slope=-1, shape=Shape.POWER)
FAMILIES = {
    "plain": _PLAIN,
    "sparse": Decaying(n=400, degree=3, slope=-4 / 400),
    "dense": Decaying(n=80, degree=60, slope=-4 / 80),
    "hubs in mid-order": replace(_PLAIN, mid_peak=4),
    "40 vertices": Decaying(n=40, degree=8, slope=-4 / 40),
    "directed": _ARCS,
    "mutual arcs": replace(_ARCS, mutual=0.7),
    "with a control": replace(_PLAIN, classes=4),
    "a power law": replace(_PLAIN, slope=-1, shape=Shape.POWER),
    "each vertex has its own slope": replace(_PLAIN, own_slopes=0.5),
    "the mean of the vertices' own slopes": replace(_PLAIN, own_slopes=0.5, is_centred=False),
    "counts": _COUNTS,
    "amounts": _AMOUNTS,
    "flows": _FLOWS,
    "one way": replace(_PLAIN, degree=5, directed=True, one_way=True),
}
SAMPLED = {
    "sampled": _LARGE,
    "sampled counts": replace(_LARGE, weights="counts"),
    "sampled, narrow and sparse": Decaying(n=2500, degree=3, slope=-0.2),
    "sampled arcs": replace(_LARGE, directed=True, shape=Shape.EXPONENTIAL, slope=-1 / 100),
}


def _parts(family: Decaying, *sizes: tuple[int, float], last: float = 1.0) -> list[Decaying]:
    """Of these numbers of vertices and times the density. The last has `last` times the slope."""
    parts = [replace(family, n=n, degree=density * family.degree) for n, density in sizes]
    return [*parts[:-1], replace(parts[-1], slope=last * family.slope)]


def study() -> dict[tuple[str, str], Trial]:
    trials = {
        ("interval covers", name): Trial(partial(covers, own), COVERAGE)
        for name, own in FAMILIES.items()
    }
    for name, family in SAMPLED.items():
        trials["interval covers", name] = Trial(partial(covers, family), COVERAGE, 0.25)
    flat = replace(_PLAIN, slope=0)
    for control in (*CONTROL_EFFECTS, "a category", "a second graph"):
        trials["false verdict beside a control", control] = Trial(
            partial(is_local_beside, flat, control), LEVEL
        )
        trials["power beside a control", control] = Trial(
            partial(is_local_beside, _PLAIN, control), POWER, 0.25
        )
    one_way = replace(FAMILIES["one way"], slope=0)
    trials["false verdict beside a control", "a category, one way"] = Trial(
        partial(is_local_beside, one_way, "a category"), LEVEL
    )
    for values, directed in ((4, False), (6, False), (6, True)):
        name = f"{values} values{', directed' * directed}"
        trials["false verdict where ties join", name] = Trial(
            partial(only_ties_seem_local, values, directed), LEVEL, 0.5
        )
    sizes = (60, 0.5), (150, 2.0), (100, 1.0)
    kinds = {
        "simple": _PLAIN,
        "arcs": _ARCS,
        "counts": _COUNTS,
        "amounts": _AMOUNTS,
        "flows": _FLOWS,
    }
    for name, family in kinds.items():
        small = replace(family, slope=-4 / 30, degree=family.degree * 0.6)
        trials["parts said to differ", name] = Trial(partial(differ, _parts(family, *sizes)), LEVEL)
        many = _parts(small, *[(20, 1.0), (30, 0.6), (40, 1.5)] * 20)
        trials["parts said to differ", f"{name}, 60 small parts"] = Trial(
            partial(differ, many), LEVEL, 0.25
        )
        steeper = _parts(family, *sizes, last=1.5)
        trials["power, one slope 1.5 times the rest", name] = Trial(
            partial(differ, steeper), POWER, 0.25
        )
    for name in (
        "plain",
        "sparse",
        "a power law",
        "mutual arcs",
        "one way",
        "counts",
        "amounts",
        "flows",
    ):
        family = FAMILIES[name]
        trials["any vertex named", name] = Trial(partial(named, family), LEVEL, 0.5)
        steep = replace(
            family,
            heedless=8,
            slope=family.slope * (2 if family.shape is Shape.EXPONENTIAL else 1.3),
        )
        trials["share named of 8 that ignore distance", name] = Trial(
            partial(named, steep), POWER, 0.1
        )
    return trials
