"""The one-way and strength tests by their definitions, with a row for every pair."""

import numpy as np

from seqloc.core.graphs.direction import Digraph
from seqloc.core.graphs.graph import Graph
from seqloc.core.graphs.order import Order
from seqloc.core.graphs.positions import Positions
from seqloc.core.measures.measurement import Measurement


def measured(w, x, directed=True, period=np.inf, group_of=None, kind_of=None, weighted=True):
    """Of a matrix of weights, which is symmetric if it is not directed."""
    edges = np.argwhere(w if directed else np.triu(w))
    weights = w[tuple(edges.T)] if weighted else None
    graph = (Digraph if directed else Graph)(len(w), edges, weights=weights, kind_of=kind_of)
    order = Order(vertex_at=np.argsort(x))
    return Measurement(graph, Positions(order, x, False, period=period, group_of=group_of))


def distances(x, period=np.inf):
    apart = np.abs(x[:, None] - x)
    return np.minimum(apart, period - apart)


def one_way(w, x, group_of, can_receive):
    """z, and the mean distance that even choice gives."""
    n, d, total, observed = len(w), distances(x), w.sum(), (w * distances(x)).sum()
    way = np.sign(x - x[:, None])
    w = w * (way == np.sign((way * (w > 0)).sum()))
    mu, centred, permuted, unevenness = np.zeros((n, n)), np.zeros((n, n)), 0, 0
    for i in range(n):
        sorts = 3 * group_of + np.sign(x - x[i])
        for sort in set(sorts):
            (js,) = np.nonzero((sorts == sort) & can_receive & (np.arange(n) != i))
            if len(js):
                mu[i, js], centred[i, js] = w[i, js].mean(), d[i, js] - d[i, js].mean()
                unevenness += len(js) * w[i, js].var()
                permuted += len(js) ** 2 * w[i, js].var() * d[i, js].var() / max(1, len(js) - 1)
    by_target, expected_excess = ((w - mu) * centred).sum(axis=0), (mu * centred).sum(axis=0)
    appeal = max(0, ((w - mu).sum(axis=0) ** 2).sum() - unevenness) / (mu.sum(axis=0) ** 2).sum()
    variance = max((by_target**2).sum(), permuted + appeal * (expected_excess**2).sum())
    return by_target.sum() / np.sqrt(variance), (observed - ((w - mu) * d).sum()) / total


def strength(w, x, directed, period, group_of):
    """z, and the model's mean distance, by a Poisson regression on indicator columns."""
    n = len(w)
    i, j = np.nonzero(~np.eye(n, dtype=bool) if directed else np.triu(np.ones((n, n)), 1))
    g, h = group_of[i], group_of[j]
    if directed:
        side = np.sign(x[j] - x[i]) if period == np.inf else 0
        columns, block = [np.eye(n)[i], np.eye(n)[j]], 3 * (g * n + h) + side
    else:
        columns, block = [np.eye(n)[i] + np.eye(n)[j]], np.minimum(g, h) * n + np.maximum(g, h)
    design = np.hstack([*columns, block[:, None] == np.unique(block)])
    totals = w[i, j] @ design
    possible = ~design[:, totals == 0].any(axis=1)
    i, j, design, totals = (
        i[possible],
        j[possible],
        design[possible][:, totals > 0],
        totals[totals > 0],
    )
    y, d = w[i, j], distances(x, period)[i, j]

    def fitted(values, mu):
        root = np.sqrt(mu)
        return design @ np.linalg.lstsq(design * root[:, None], values * root)[0]

    mu = y + y.mean()
    for _ in range(30):
        mu = np.exp(fitted(np.log(mu) + y / mu - 1, mu))
    residualised = d - fitted(d, mu)
    share_of = 1 / totals
    if not directed:  # as the sum of two arcs
        share_of[-len(np.unique(block[possible])) :] /= 2
    leverage = np.where(y > 0, np.minimum(mu * (design @ share_of), 0.9), 0)
    terms = np.zeros((n, n))
    terms[i, j] = (y - mu) * residualised / (1 - leverage)
    robust = ((terms + terms.T) ** 2).sum() / 2
    pooled = ((y - mu) ** 2 / mu).mean() * (mu * residualised**2).sum()
    return ((y - mu) * d).sum() / np.sqrt(max(robust, pooled)), (mu * d).sum() / y.sum()
