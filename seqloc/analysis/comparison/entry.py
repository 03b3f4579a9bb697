"""`seqloc.compare`."""

import os
from dataclasses import fields
from typing import Any

from seqloc.analysis.comparison.parts import Settings, parts_of
from seqloc.analysis.comparison.result import Comparison, comparison_of
from seqloc.analysis.inputs import require_decay
from seqloc.api.arguments import OrderLike
from seqloc.core.inference.monte_carlo.draws import Seed, as_seed
from seqloc.core.inference.monte_carlo.workers import require_workers
from seqloc.intake.downloads.catalogue import Catalogue
from seqloc.intake.downloads.client import TIMEOUT
from seqloc.intake.options import ReadOptions


def compare(
    graphs: object,
    order: OrderLike | str | os.PathLike[str] = None,
    *,
    by: str | int | None = None,
    distance: str | None = None,
    circular: bool = False,
    period: float | None = None,
    decay: str | None = None,
    lead: str | None = None,
    n_resamples: int | None = None,
    rng: Seed = 0,
    workers: int | None = None,
    progress: bool = True,
    netzschleuder_url: str | None = None,
    offline: bool = False,
    timeout: float = TIMEOUT,
    **reading: Any,
) -> Comparison:
    r"""Does the effect of distance differ between graphs, or between the parts of one?

    Each part is fitted with its own vertex terms, so a denser one does not look more local. All
    have one shape and one unit. This is `seqloc compare`.

    Parameters
    ----------
    graphs : mapping, list of paths, or graph
        Names with their graphs or paths, as `analyse` takes each; or one graph, with `by`.
    order
        As in `analyse`, but not a method: an order that is found from a graph gets no estimate.
    by : str or int, optional
        A column of the edges, such as a year, or an attribute of the vertices, such as a school.
    distance, circular, period, decay
        As in `analyse`. Where the parts have different vertices, the default distance is "value".
    lead
        As in `analyse`. Here it only says how the regression reads the edges' direction.
    n_resamples
        It has no effect, since nothing is resampled. So the options of `analyse` can be reused.
    rng, workers, progress, netzschleuder_url, offline, timeout
        As in `analyse`.
    **reading
        Every other option of `analyse` but the bandwidth, such as nodes, order_attribute, within,
        control and directed.

    Returns
    -------
    Comparison
        Each part's slope, the pooled one, the test that they differ, and a verdict.

    Notes
    -----
    The parts are taken as independent. With slopes :math:`b_k` and weights :math:`w_k` of one over
    their variances, the test refers Cochran's Q to the chi-squared distribution:

    .. math:: Q = \sum_k w_k (b_k - \bar b)^2

    References
    ----------
    R. DerSimonian and N. Laird (1986), Meta-analysis in clinical trials, Controlled Clinical Trials
    7, 177–188.

    Examples
    --------
    >>> import seqloc
    >>> bands = {r: seqloc.ORGM(seqloc.Envelope.band(60, r), 150, 30).sample(0) for r in (5, 20)}
    >>> seqloc.compare(bands).p_differ < 0.05
    True
    """
    seed = as_seed(rng)
    require_workers(workers)
    if unknown := reading.keys() - {item.name for item in fields(ReadOptions)}:
        raise TypeError(f"compare() got an unexpected keyword {min(unknown)!r}.")
    options, catalogue = ReadOptions(**reading), Catalogue(netzschleuder_url, offline, timeout)
    require_decay(decay, options)
    asked = Settings(order, options, catalogue, distance, circular, period, decay, seed, lead)
    return comparison_of(parts_of(graphs, by, asked), workers, progress)
