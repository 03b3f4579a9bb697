"""What the functions that run a single test share."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from seqloc.core.graphs.first_appearance import COMPATIBLE, Numbering, numbering_of
from seqloc.core.graphs.graph import Graph
from seqloc.core.graphs.order import Order
from seqloc.core.graphs.positions import Positions
from seqloc.core.inference.monte_carlo.draws import Seed, as_seed, first_draws
from seqloc.core.inference.monte_carlo.experiment import Experiment, run_experiments
from seqloc.core.inference.results import ALTERNATIVES, DistanceResult, MonteCarloResult, Result
from seqloc.core.inference.table import TESTS
from seqloc.core.measures.measurement import Measurement
from seqloc.errors import SeqlocError, require_choice, warn_of

AnyResult = TypeVar("AnyResult", bound=Result)


def refuse_if_left_out(key: str, graph: Graph, positions: Positions | None = None) -> None:
    if reason := TESTS[key].why_not(graph, positions):
        raise SeqlocError(
            f"The {TESTS[key].cited_as} does not apply here, since {reason}. "
            "Use seqloc.analyse, which runs the tests that do, or leave out that option."
        )


def run_alone(
    experiment: Experiment,
    alternative: str,
    n_resamples: int,
    rng: Seed,
    workers: int,
    progress: bool,
) -> MonteCarloResult:
    require_choice("alternative", alternative, ALTERNATIVES)
    warn_of(experiment.order.notes)
    seed, numbers = as_seed(rng), first_draws(n_resamples)
    outcomes = run_experiments({"": experiment}, numbers, seed, workers=workers, progress=progress)
    return experiment.observation(seed).conclude(outcomes[""], seed, alternative)


def with_context(
    result: AnyResult, graph: Graph, order: Order, caveats: Iterable[str] = ()
) -> AnyResult:
    """A result that stands alone carries the notes on its data too."""
    notes = [*graph.notes, *order.notes, *caveats]
    if isinstance(result, DistanceResult) and result.withheld:
        notes.append(f"The verdict is withheld: {result.withheld}.")
    return replace(result, notes=(*notes, *result.notes))


def order_caveats(measured: Measurement) -> list[str]:
    """What every test of a given order says about it, besides the order's own notes."""
    order, notes = measured.order, []
    if measured.positions.has_ties:
        notes.append(measured.positions.note_on_ties())
    if not order.notes and numbering_of(measured.graph, order) is not Numbering.INDEPENDENT:
        notes.append(COMPATIBLE)
    return notes
