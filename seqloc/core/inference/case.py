"""A graph in its order, with all that the tests share about it."""

from dataclasses import dataclass, replace
from functools import cached_property

from seqloc.core.graphs.controls import Control
from seqloc.core.graphs.direction import Direction, counted, directed_view
from seqloc.core.graphs.graph import Graph
from seqloc.core.graphs.parts import keep_largest_component
from seqloc.core.graphs.positions import without_ties
from seqloc.core.inference.found.band_bootstrap import BandBootstrap
from seqloc.core.inference.given.decay import Regression
from seqloc.core.inference.given.swaps import arcs_each_way
from seqloc.core.measures.measurement import Measurement
from seqloc.core.models.regression.pairs import Model
from seqloc.core.models.regression.terms import Shape
from seqloc.core.orderings.methods import Method

DECAYS = "auto", *map(str, Shape), "none"


@dataclass(frozen=True, eq=False)
class Case:
    """`method` is the ordering that found the order, or None if the order was given.

    `decay` is one of DECAYS and `lead` a test's key, if the user chose them.
    """

    measured: Measurement
    method: Method | None = None
    direction: Direction = Direction.NONE
    bandwidth: int | None = None
    seed: int = 0
    progress: bool = True
    controls: tuple[Control, ...] = ()
    decay: str | None = None
    lead: str | None = None

    @cached_property
    def arcs(self) -> Measurement:
        return replace(self.measured, graph=directed_view(self.measured.graph))

    @cached_property
    def arcs_each_way(self) -> tuple[int, int]:
        """How many arcs go to a later position, and how many to an earlier one."""
        return arcs_each_way(self.arcs)

    @cached_property
    def undirected(self) -> "Case":
        return replace(self, direction=Direction.NONE)

    def regression(self, model: Model) -> Regression:
        if model not in self._regressions:
            measured = self.measured if model is Model.UNDIRECTED else self.arcs
            if self.measured.graph.multigraph:
                counts = counted(self.measured.graph, as_arcs=model is not Model.UNDIRECTED)
                measured = replace(measured, graph=counts)
            shape = next((own for own in Shape if own == self.decay), None)
            self._regressions[model] = Regression(measured, model, self.controls, shape, self.seed)
        return self._regressions[model]

    @cached_property
    def _regressions(self) -> dict[Model, Regression]:
        return {}

    @cached_property
    def strict(self) -> Graph:
        """The graph with its ties broken, so that no ordering can follow the file's sequence."""
        return without_ties(self.measured.graph, self.seed)

    @cached_property
    def largest(self) -> Graph:
        """Separate components look like an order, and like groups. So it has its own tests."""
        component = keep_largest_component(self.strict)
        return component if component.n >= 3 else self.strict

    @cached_property
    def free_band(self) -> BandBootstrap:
        return self._bootstrap(None)

    @cached_property
    def chosen_band(self) -> BandBootstrap:
        """The calibrated test shares the block test's resamples, unless the bandwidth is set."""
        if self.bandwidth is None:
            return self.free_band
        is_whole = self.largest is self.strict
        return self._bootstrap(
            self.bandwidth if is_whole else min(self.bandwidth, self.largest.n - 1)
        )

    def _bootstrap(self, bandwidth: int | None) -> BandBootstrap:
        assert self.method is not None
        is_connected = not self.largest.component_of.any()
        return BandBootstrap(self.largest, self.method, bandwidth, is_connected, self.progress)
