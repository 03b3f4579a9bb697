"""What the tests return."""

from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from seqloc.core.graphs.graph import FloatArray
from seqloc.core.models.envelope import Envelope

ALPHA = 0.05  # the level of every verdict
LEAST_RESAMPLES = round(2 / ALPHA) - 1  # with which a two-sided test can reject
SMALLEST_PRINTED = 1e-15
ALTERNATIVES = ("two-sided", "less", "greater")
NO_VARIANCE = "The statistic cannot vary under this null hypothesis, so p = 1."


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """What every test returns.

    Attributes
    ----------
    test : str
        The test's name.
    statistic, pvalue : float
        The observed statistic and its p value.
    log_pvalue : float
        The natural logarithm, which is finite where `pvalue` underflows to 0.
    alternative : str
        "two-sided", "less" or "greater".
    order : str
        The order, or the ordering, that the result is conditional on.
    n, m : int
        The numbers of vertices and edges that were tested.
    notes : tuple of str
        What was changed in the data, and cautions.

    Examples
    --------
    >>> import seqloc
    >>> result = seqloc.er_test([(0, 1), (0, 2), (1, 2), (2, 3)])
    >>> round(result.pvalue, 2), result.to_dict()["order"]
    (0.26, 'the integer ids, sorted as numbers')
    """

    test: str
    statistic: float
    pvalue: float
    log_pvalue: float  # natural logarithm; finite where `pvalue` underflows to 0
    alternative: str
    order: str
    n: int
    m: int
    notes: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """The fields, as plain Python values."""
        values = {item.name: getattr(self, item.name) for item in fields(self)}
        values["order"] = str(self.order)
        return {k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in values.items()}

    def __repr__(self) -> str:
        hidden = "test", "notes", "log_pvalue", "null_distribution", "withheld"
        values = {k: v for k, v in self.to_dict().items() if k not in hidden and v is not None}
        shown = {name: _format(value) for name, value in values.items()}
        shown["pvalue"] = format_pvalue(self.pvalue)
        lines = [f"  {name:<15} {text}" for name, text in shown.items()]
        return "\n".join([self.test, *lines, *(f"  Note: {note}" for note in self.notes)])


@dataclass(frozen=True, kw_only=True, repr=False)
class EnvelopeResult(Result):
    """What `orgm_test` returns: a `Result` with the band.

    Attributes
    ----------
    bandwidth : int
        The greatest distance inside the band.
    epsilon : float
        The density outside it over that inside.
    m_in : int
        The number of edges inside it.
    h, mean : float or None
        H of those edges, and its mean under the ORGM. None if there are none.
    interval : pair of float, or None
        The range that holds `h` under the ORGM, at the confidence level.
    max_mean_ratio : float
        The longest edge that the band allows, over the band's mean.

    Examples
    --------
    >>> import seqloc
    >>> result = seqloc.orgm_test([(0, 1), (1, 2), (2, 3), (3, 4), (0, 2), (0, 4)], bandwidth=2)
    >>> result.interval[0] < result.h < result.interval[1]
    True
    """

    bandwidth: int
    epsilon: float
    m_in: int
    h: float | None
    mean: float | None
    interval: tuple[float, float] | None
    max_mean_ratio: float


@dataclass(frozen=True, kw_only=True, repr=False)
class DistanceResult(Result):
    """A `Result` that a verdict can rest on.

    The three distances are None if the statistic is no function of the mean distance.

    Attributes
    ----------
    mean_distance : float or None
        The edges' mean distance.
    null_distance : float or None
        What the test's null expects it to be.
    null_range : pair of float, or None
        Its central 95% under that null.
    withheld : str
        Why no verdict should rest on this p value. Empty if one can.

    Examples
    --------
    >>> import seqloc
    >>> result = seqloc.er_test([(i, i + 1) for i in range(19)])
    >>> result.mean_distance, round(result.null_distance, 1)
    (1.0, 7.0)
    """

    mean_distance: float | None = None
    null_distance: float | None = None
    null_range: tuple[float, float] | None = None
    withheld: str = ""  # why no verdict should rest on this p value, if so


@dataclass(frozen=True, kw_only=True, repr=False)
class MonteCarloResult(DistanceResult):
    """A `DistanceResult` whose p value was simulated.

    Attributes
    ----------
    pvalue_error : float
        The p value's standard error from sampling.
    null_mean : float
        The mean of the resamples' statistics.
    n_resamples, seed : int
        What repeats the result, as `n_resamples` and `rng`.
    null_distribution : array of float
        The statistic of each resample.

    Examples
    --------
    >>> import seqloc
    >>> result = seqloc.random_order_test([(i, i + 1) for i in range(20)], n_resamples=99, rng=0)
    >>> len(result.null_distribution), result.pvalue == result.least_pvalue
    (99, True)
    """

    pvalue_error: float
    null_mean: float
    n_resamples: int
    seed: int
    null_distribution: FloatArray = field(compare=False)

    @property
    def least_pvalue(self) -> float:
        """The smallest that this many resamples can give."""
        sides = 2 if self.alternative == "two-sided" else 1
        return sides * (1 / (self.n_resamples + 1))


@dataclass(frozen=True, kw_only=True, repr=False)
class BlockResult(MonteCarloResult):
    """What `block_test` returns: a `MonteCarloResult` with the blocks.

    Attributes
    ----------
    blocks : list of list
        Each block's labels. Together they are the order.

    Examples
    --------
    >>> import itertools, seqloc
    >>> cliques = [*itertools.combinations("abcde", 2), *itertools.combinations("vwxyz", 2)]
    >>> result = seqloc.block_test([*cliques, ("e", "v")], n_resamples=19, rng=0)
    >>> sorted("".join(sorted(block)) for block in result.blocks)
    ['abcde', 'vwxyz']
    """

    blocks: list[list[Any]] = field(hash=False)

    @property
    def envelope(self) -> Envelope:
        """The cells inside the blocks."""
        return Envelope.blocks([len(block) for block in self.blocks])


def format_pvalue(pvalue: float) -> str:
    """Three digits, as far out as an approximation can be trusted at all.

    >>> format_pvalue(0.012345), format_pvalue(1e-300)
    ('0.0123', '< 1e-15')
    """
    return f"{pvalue:.3g}" if pvalue >= SMALLEST_PRINTED else f"< {SMALLEST_PRINTED:g}"


def _format(value: Any) -> str:
    if isinstance(value, list):
        sizes = ", ".join(str(len(block)) for block in value[:15])
        more = ", …" if len(value) > 15 else ""
        return f"{len(value)}, of {sizes}{more} vertices"
    if isinstance(value, tuple):
        return " to ".join(map(_format, value))
    return f"{value:.4g}" if isinstance(value, float) else str(value)
