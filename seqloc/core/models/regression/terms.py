"""The columns of the table of pairs."""

import math
from collections.abc import Sequence
from enum import StrEnum
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.controls import Control
from seqloc.core.graphs.graph import FloatArray
from seqloc.core.models.regression.pairs import Mask, Model, Pairs
from seqloc.core.models.stretches import sums_by

DISTANCE, TIE, BACKWARD = "distance", "tie", "backward"
_KNOTS = 0.25, 0.5, 0.75, 0.9  # quantiles of a control's gap over the edges
_SMALL_AND_LARGE = 0.1, 0.9


class Shape(StrEnum):
    EXPONENTIAL = "exponential"
    POWER = "power"

    def of(self, distance: Any) -> Any:
        """f(d), for distances above 0."""
        return np.log(distance) if self is Shape.POWER else distance


class Term(NamedTuple):
    """What is reported of it is the sum of its coefficients, weighted by `contrast`."""

    name: str
    columns: list[NDArray[Any]]
    contrast: tuple[float, ...] = (1.0,)
    compares: tuple[float, float] | None = None  # for a number: a small gap, and a large one


def distance_term(pairs: Pairs, shape: Shape) -> Term:
    """Tied pairs get 0. A power law has no value there, so it is 0 at the nearest unequal pairs.

    The exponential's column is scaled to an edge's mean distance, to suit single precision.
    """
    distance = pairs.distance
    if shape is Shape.POWER:
        nearest = distance.min(where=distance > 0, initial=distance.max()) or 1.0
        column = np.log(np.maximum(distance, nearest) / nearest)
        return Term(DISTANCE, [column.astype(np.float32)])
    lengths = distance[pairs.edges]
    unit = (
        float(lengths.sum() / np.count_nonzero(lengths) if lengths.any() else distance.max()) or 1.0
    )
    return Term(DISTANCE, [(distance / unit).astype(np.float32)], (1 / unit,))


def other_terms(pairs: Pairs, controls: Sequence[Control]) -> list[Term]:
    """Those beside the distance."""
    terms, positions = [], pairs.measured.positions
    if positions.has_ties and (is_tie := pairs.distance == 0).any():
        terms.append(Term(TIE, [is_tie]))
    if pairs.model is Model.DIRECTED and not positions.is_circular:
        terms.append(Term(BACKWARD, [positions.x[pairs.target] < positions.x[pairs.source]]))
    return [*terms, *(_control_term(pairs, control) for control in controls)]


def _control_term(pairs: Pairs, control: Control) -> Term:
    """A gap enters as a linear spline, or what a line left of it would pass for distance."""
    gap = control.between(pairs.source, pairs.target)
    if control.is_indicator or not gap.any():
        return Term(control.name, [gap > 0])
    on_edges = gap[pairs.edges]
    above_zero = on_edges[on_edges > 0] if on_edges.any() else gap[gap > 0]
    knots = np.unique([gap[gap > 0].min(), *np.quantile(above_zero, _KNOTS), gap.max()])
    small, large = np.quantile(on_edges, _SMALL_AND_LARGE, method="nearest")
    if small == large:
        small, large = gap.min(), above_zero.max()

    def basis(gaps: FloatArray) -> list[NDArray[Any]]:
        """A gap of 0 has its own term, as ties have, and as codes for categories need."""
        unit = float(np.median(above_zero))
        ramps = [
            ((gaps.clip(low, high) - low) / unit).astype(np.float32)
            for low, high in pairwise(knots)
        ]
        return [gaps == 0, *ramps] if (on_edges == 0).any() or control.pairs is not None else ramps

    contrast = tuple(float(at[0]) - float(at[1]) for at in basis(np.array([small, large])))
    return Term(control.name, basis(gap), contrast, (float(small), float(large)))


def mixing_columns(pairs: Pairs, backward: float = 0.0) -> list[NDArray[Any]]:
    """How busy vertices may mix otherwise than by a product, and so seem to prefer the near.

    With u = log(1 + a vertex's total), standardised, and t its trend along the order, the columns
    are u_i u_j, |u_i - u_j|, t_i t_j and u_i t_j + t_i u_j. For arcs, a source's total is what it
    sends and a target's what it receives. Given the coefficient for pointing `backward`, each total
    is divided by its exposure: a late source sends more only for having more behind it.
    """
    graph, x = pairs.measured.graph, pairs.measured.positions.x
    weights = None if graph.weights is None else graph.weights / np.median(graph.weights)
    sent, received = (sums_by(end, weights, graph.n) for end in graph.edges.T)
    if pairs.model is Model.UNDIRECTED:
        sent = received = sent + received
    sends = receives = np.ones(graph.n, dtype=bool)
    if graph.kind_of is not None and pairs.model is Model.DIRECTED:
        sends, receives = graph.kind_of == 0, graph.kind_of == 1
    lean = math.tanh(np.clip(backward, -8, 8) / 2)  # the two ways are as 1 + lean to 1 - lean
    sent = sent / (1 + lean * _centred_ranks(x, receives))
    received = received / (1 - lean * _centred_ranks(x, sends))
    u, t = _activity(pairs, sent, sends)[:, pairs.source]
    v, s = _activity(pairs, received, receives)[:, pairs.target]
    return [u * v, np.abs(u - v), t * s, u * s + t * v]


def _centred_ranks(x: NDArray[Any], among: Mask) -> FloatArray:
    """The share of those vertices that lie before each position, less the share after it."""
    ascending = np.sort(x[among])
    return (ascending.searchsorted(x) + ascending.searchsorted(x, "right")) / len(ascending) - 1


def _activity(pairs: Pairs, totals: FloatArray, among: Mask) -> NDArray[np.float32]:
    """u, and its least-squares cubic in the rank; on a circle, its first two harmonics."""
    positions = pairs.measured.positions
    u = np.log1p(totals) - np.log1p(totals[among]).mean()
    u = u / spread if (spread := u[among].std()) > 1e-9 else 0 * u
    if positions.is_circular:
        angle = 2 * np.pi * positions.x / positions.period
        basis = np.array([0 * angle + 1, *(f(k * angle) for k in (1, 2) for f in (np.cos, np.sin))])
    else:
        basis = _centred_ranks(positions.x, among) ** np.arange(4)[:, None]
    own = basis[:, among]
    normal = np.einsum("an,bn->ab", own, own), np.einsum("an,n->a", own, u[among])
    trend = np.einsum("a,an->n", np.linalg.lstsq(*normal, rcond=1e-10)[0], basis)
    return np.array([u, np.where(np.abs(trend) > 1e-9, trend, 0)], dtype=np.float32)
