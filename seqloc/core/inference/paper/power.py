"""The power of the paper's Erdős–Rényi test against an ORGM."""

import bisect
import math
from collections.abc import Callable, Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from seqloc.core.graphs.graph import FloatArray
from seqloc.core.inference.monte_carlo.draws import Seed, as_seed, first_draws, simulate
from seqloc.core.inference.results import ALTERNATIVES
from seqloc.core.measures.affinity import Affinity, affinity_table
from seqloc.core.measures.moments import Moments, er_moments
from seqloc.core.models.envelope import Envelope
from seqloc.core.models.orgm import ORGM, InfeasibleModelError, sampled_sums
from seqloc.errors import SeqlocError, require_choice, require_probability


class PowerEstimate(NamedTuple):
    """What `simulated_power` returns.

    Attributes
    ----------
    power : float
        The share of the graphs that were rejected.
    standard_error : float
        Its error from sampling.

    Examples
    --------
    >>> import seqloc
    >>> model = seqloc.ORGM(seqloc.Envelope.band(50, 10), m_in=200)
    >>> power, error = seqloc.simulated_power(model, n_resamples=20, rng=0)
    >>> power
    1.0
    """

    power: float
    standard_error: float


def null_of_h(model: ORGM, affinity: Affinity = "distance") -> Moments:
    """The moments of H_J that the paper's test assumes for a graph of the model's size."""
    null = er_moments(affinity_table(affinity, model.n), model.m)
    return null.divided_by(null.mean)


def acceptance_region(null: Moments, alpha: float, alternative: str) -> tuple[float, float]:
    require_choice("alternative", alternative, ALTERNATIVES)
    require_probability("alpha", alpha)
    margin = -NormalDist().inv_cdf(alpha / 2 if alternative == "two-sided" else alpha) * null.std
    return (
        -math.inf if alternative == "greater" else null.mean - margin,
        math.inf if alternative == "less" else null.mean + margin,
    )


def analytic_power(
    model: ORGM, *, alpha: float = 0.05, alternative: str = "less", affinity: Affinity = "distance"
) -> float:
    r"""How likely is `er_test` to reject a graph from this model?

    Parameters
    ----------
    model : ORGM
        The model of the graphs, which are tested in its own order.
    alpha : float
        The test's level.
    alternative
        As in `degree_test`.
    affinity
        As in `locality`.

    Returns
    -------
    float
        The power, taking H as normal under the model.

    Notes
    -----
    If H has the mean :math:`\mu` and the deviation :math:`\sigma` under the model, and the test
    rejects below c, the power is

    .. math:: \Phi((c - \mu) / \sigma)

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, equations 14 and 15.

    Examples
    --------
    >>> import seqloc
    >>> round(seqloc.analytic_power(seqloc.ORGM(seqloc.Envelope.band(50, 37), m_in=200)), 4)
    0.6908
    """
    low, high = acceptance_region(null_of_h(model, affinity), alpha, alternative)
    actual = model.moments(affinity)
    if actual.variance == 0:
        return float(not low - 1e-12 <= actual.mean <= high + 1e-12)
    cdf = NormalDist(actual.mean, actual.std).cdf
    return cdf(low) + 1 - cdf(high)


def simulated_power(
    model: ORGM,
    *,
    alpha: float = 0.05,
    alternative: str = "less",
    affinity: Affinity = "distance",
    n_resamples: int = 1000,
    rng: Seed = None,
    workers: int = 1,
    progress: bool = True,
) -> PowerEstimate:
    r"""What share of the graphs drawn from this model does `er_test` reject?

    Parameters
    ----------
    model, alpha, alternative, affinity
        As in `analytic_power`.
    n_resamples : int
        The number of graphs to draw.
    rng, workers, progress
        As in `analyse`.

    Returns
    -------
    PowerEstimate
        The share, and its standard error.

    Notes
    -----
    For a share q of B graphs, that error is

    .. math:: \sqrt{q (1 - q) / B}

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, figure 11.

    Examples
    --------
    >>> import seqloc
    >>> model = seqloc.ORGM(seqloc.Envelope.band(50, 10), m_in=200)
    >>> seqloc.simulated_power(model, n_resamples=20, rng=0)
    PowerEstimate(power=1.0, standard_error=0.0)
    """
    low, high = acceptance_region(null_of_h(model, affinity), alpha, alternative)
    table = affinity_table(affinity, model.n)
    unit = er_moments(table, model.m).mean
    block = max(1, min(25, 100_000 // model.m))

    def draw(rng: np.random.Generator) -> FloatArray:
        return sampled_sums(model, table, block, rng) / unit

    h = simulate(
        draw,
        first_draws(n_resamples),
        seed=as_seed(rng),
        stream=f"graphs from {model}",
        block=block,
        workers=workers,
        progress=progress,
    )
    share = float(((h < low - 1e-12) | (h > high + 1e-12)).mean())
    return PowerEstimate(share, math.sqrt(share * (1 - share) / n_resamples))


def edges_needed(
    envelope: Envelope,
    epsilon: float = 0.0,
    *,
    power: float = 0.8,
    alpha: float = 0.05,
    alternative: str = "less",
    affinity: Affinity = "distance",
) -> int:
    """How many edges does `er_test` need to detect this structure?

    Parameters
    ----------
    envelope : Envelope
        The cells that count as close.
    epsilon : float
        The density outside the envelope over that inside.
    power : float
        The `analytic_power` to reach, with a simple ORGM.
    alpha, alternative, affinity
        As in `analytic_power`.

    Returns
    -------
    int
        The number of edges.

    Notes
    -----
    It is found by bisection. With epsilon above 0, rounding the split of edges between the
    regions makes power rise in small steps up and down, so a nearby count may also reach it.

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, equations 14 and 15.

    Examples
    --------
    >>> import seqloc
    >>> seqloc.edges_needed(seqloc.Envelope.band(50, 37))
    253
    """
    require_probability("power", power)

    def power_at(m: int) -> float:
        model = ORGM.from_epsilon(envelope, m, epsilon)
        return analytic_power(model, alpha=alpha, alternative=alternative, affinity=affinity)

    ORGM.from_epsilon(envelope, 1, epsilon)  # refuses a bad epsilon before it is used below
    most = max(1, int((envelope.size + epsilon * envelope.size_outside) / max(1, epsilon)))
    if power_at(most) < power:
        raise SeqlocError(
            f"No simple graph of this shape reaches power {power:g}: the fullest, with {most:,} "
            f"edges, has {power_at(most):.3f}. Use more vertices, a narrower band or a smaller "
            "epsilon."
        )
    return 1 + bisect.bisect_left(range(1, most + 1), True, key=lambda m: power_at(m) >= power)


def power_grid(
    model_at: Callable[[float, float], ORGM],
    xs: Sequence[float],
    ys: Sequence[float],
    power_of: Callable[[ORGM], float] = analytic_power,
) -> FloatArray:
    """Power at each y (rows) and x (columns); NaN where the model cannot hold its edges."""
    grid = np.full((len(ys), len(xs)), np.nan)
    for row, column in np.ndindex(grid.shape):
        try:
            grid[row, column] = power_of(model_at(xs[column], ys[row]))
        except InfeasibleModelError:
            continue
    return grid
