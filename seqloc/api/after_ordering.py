"""Test what an ordering finds. Every resample is ordered afresh."""

from dataclasses import replace
from typing import cast

from seqloc.api.arguments import Ordering, as_method, prepared
from seqloc.api.running import refuse_if_left_out, run_alone, with_context
from seqloc.core.graphs.graph import Graph
from seqloc.core.graphs.parts import keep_largest_component
from seqloc.core.graphs.positions import without_ties
from seqloc.core.inference.found.band_bootstrap import (
    BandBootstrap,
    block_experiment,
    calibrated_experiment,
)
from seqloc.core.inference.found.reordered import NULL_MODELS, reordered_experiment
from seqloc.core.inference.monte_carlo.draws import Seed, as_seed
from seqloc.core.inference.results import (
    ALPHA,
    BlockResult,
    MonteCarloResult,
)
from seqloc.core.measures.affinity import Affinity
from seqloc.core.models.rewiring import SWAPS_PER_EDGE
from seqloc.errors import require_choice
from seqloc.intake.objects import GraphLike


def reordered_test(
    graph: GraphLike,
    ordering: Ordering = "spectral",
    *,
    null: str = "er",
    affinity: Affinity = "distance",
    swaps_per_edge: int = SWAPS_PER_EDGE,
    alternative: str = "less",
    n_resamples: int = 999,
    rng: Seed = None,
    workers: int = 1,
    progress: bool = True,
) -> MonteCarloResult:
    """Does the ordering find more locality in this graph than it finds in random ones?

    A small p value shows structure, but not that the structure is a line. A disconnected graph is
    ordered whole; if the test then rejects, a note gives the p value of the largest component.

    Parameters
    ----------
    graph, n_resamples, rng, workers, progress
        As in `analyse`.
    ordering : str or callable
        "spectral", "spectral_unnormalized", "minla", "rcm", or a function from a `Graph` to an
        order. It is applied to every resample, and the answer is conditional on it.
    null : {"er", "degree"}
        Compare with graphs of the same N and M, or with graphs of the same degrees.
    affinity
        As in `locality`.
    swaps_per_edge : int
        For the "degree" null, the swaps tried between two resamples, for each edge.
    alternative
        As in `degree_test`.

    Returns
    -------
    MonteCarloResult
        The statistic is H after ordering.

    Notes
    -----
    If b of B random graphs, each ordered afresh, come out at least as local as the data,

    .. math:: p = (b + 1) / (B + 1)

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, section III, shows that ordering makes random graphs
    look local.

    Examples
    --------
    >>> import seqloc
    >>> ladder = [(i, i + step) for i in range(30) for step in (1, 2)]
    >>> seqloc.reordered_test(ladder, n_resamples=99, rng=0).pvalue
    0.01
    """
    require_choice("null", null, NULL_MODELS)
    seed, method = as_seed(rng), as_method(ordering)
    graph = without_ties(prepared(graph), seed)
    refuse_if_left_out(f"reordered_{null}", graph)

    def test(part: Graph) -> MonteCarloResult:
        experiment = reordered_experiment(part, method, null, affinity, swaps_per_edge)
        result = run_alone(experiment, alternative, n_resamples, seed, workers, progress)
        return with_context(result, experiment.graph, experiment.order)

    result, core = test(graph), keep_largest_component(graph)
    if core is graph or core.n < 3 or result.pvalue > ALPHA:
        return result
    pvalue, note = test(core).pvalue, "Separate components alone look like an order"
    if pvalue > ALPHA:
        note += ", and they account for this result"
    note += f". The largest component, of {core.n:,} vertices, gives p = {pvalue:.3g}."
    return replace(result, notes=(*result.notes, note))


def calibrated_orgm_test(
    graph: GraphLike,
    ordering: Ordering = "spectral",
    *,
    bandwidth: int | None = None,
    largest_component: bool = True,
    affinity: Affinity = "distance",
    alternative: str = "two-sided",
    n_resamples: int = 999,
    rng: Seed = None,
    workers: int = 1,
    progress: bool = True,
) -> MonteCarloResult:
    """Has the graph finer structure than a band, beyond what the ordering itself creates?

    Graphs are drawn from the ORGM that is fitted with the order unknown, and go through the same
    steps as the data: largest component, ordering, fit and `orgm_test`.

    Parameters
    ----------
    graph, bandwidth, n_resamples, rng, workers, progress
        As in `analyse`.
    ordering
        As in `reordered_test`.
    largest_component : bool
        Cut the data and each resample to their largest component.
    affinity
        As in `locality`.
    alternative
        As in `degree_test`.

    Returns
    -------
    MonteCarloResult
        The statistic is the in-envelope z. Where the test is known to fail, `withheld` says why.

    Notes
    -----
    That z depends on the fitted bandwidth. So before the data's z is ranked, each resample's is
    moved along a regression line f, from its own bandwidth to the data's:

    .. math:: z_k - f(r_k) + f(r)

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, section III, has the test that this calibrates.

    Examples
    --------
    >>> import seqloc
    >>> banded = seqloc.ORGM(seqloc.Envelope.band(40, 8), m_in=150).sample(rng=1)
    >>> seqloc.calibrated_orgm_test(banded, n_resamples=99, rng=0).pvalue > 0.05
    True
    """
    seed, method = as_seed(rng), as_method(ordering)
    graph = without_ties(prepared(graph), seed)
    refuse_if_left_out("orgm_calibrated", graph)
    bootstrap = BandBootstrap(graph, method, bandwidth, largest_component, progress)
    experiment = calibrated_experiment(bootstrap, affinity)
    result = run_alone(experiment, alternative, n_resamples, seed, workers, progress)
    return with_context(result, experiment.graph, experiment.order)


def block_test(
    graph: GraphLike,
    ordering: Ordering = "spectral",
    *,
    largest_component: bool = True,
    n_resamples: int = 999,
    rng: Seed = None,
    workers: int = 1,
    progress: bool = True,
) -> BlockResult:
    r"""Does the graph fall into groups, or is it a continuum? A small p value says groups.

    Hubs alone can pass for a group, so run `reordered_test` with the "degree" null too.

    Parameters
    ----------
    graph, n_resamples, rng, workers, progress
        As in `analyse`.
    ordering
        As in `reordered_test`.
    largest_component
        As in `calibrated_orgm_test`.

    Returns
    -------
    BlockResult
        It has the best blocks, whatever the p value.

    Notes
    -----
    With L the likelihood of an ORGM, the statistic for the best k consecutive blocks is

    .. math:: \log L_{blocks} - (k - 1) - \log L_{band}

    It is ranked among those of the resamples of `calibrated_orgm_test`. Only a large one counts:
    if the band fits better, p = 1.

    References
    ----------
    Kawamoto and Kobayashi, arXiv:2111.11267, equations 10–12, define the ORGM of any envelope.

    Examples
    --------
    >>> import seqloc
    >>> model = seqloc.ORGM(seqloc.Envelope.blocks([15, 15, 15]), m_in=200, m_out=10)
    >>> result = seqloc.block_test(model.sample(rng=0), n_resamples=99, rng=0)
    >>> result.pvalue, [len(block) for block in result.blocks]
    (0.01, [15, 15, 15])
    """
    seed, method = as_seed(rng), as_method(ordering)
    graph = without_ties(prepared(graph), seed)
    refuse_if_left_out("blocks", graph)
    experiment = block_experiment(BandBootstrap(graph, method, None, largest_component, progress))
    result = run_alone(experiment, "greater", n_resamples, seed, workers, progress)
    return cast(BlockResult, with_context(result, experiment.graph, experiment.order))
