"""The degree-preserving and directed tests: are edges shorter than the degrees explain?

On a line, in-degrees and out-degrees fix the sum of target less source. So the directed test sees
distance only through the arcs that point the rarer way.
"""

import math
from dataclasses import replace

from seqloc.core.graphs.parts import simplified
from seqloc.core.inference.monte_carlo.experiment import Experiment, Outcome
from seqloc.core.inference.monte_carlo.serial import Serial
from seqloc.core.measures.measurement import Measurement
from seqloc.core.models.rewiring import DETERMINED, SwapChain, degrees_determine
from seqloc.errors import require_integer

ALL_ONE_WAY = "all edges point one way, and then the degrees fix their mean distance"
_SHORTEST_STEP, _FULL_STEPS_UP_TO = 2_000, 20_000


def default_step(m: int) -> int:
    """The swaps between two draws. A short step costs power, never level.

    >>> [default_step(m) for m in (100, 10_000, 1_000_000)]
    [2000, 10000, 141421]
    """
    return max(_SHORTEST_STEP, min(m, math.isqrt(_FULL_STEPS_UP_TO * m)))


def degree_experiment(measured: Measurement, swaps_per_edge: int | None = None) -> Experiment:
    """With groups, the number of edges between each two of them is kept too."""
    if measured.graph.multigraph:
        measured = replace(measured, graph=simplified(measured.graph))
    graph, swaps = measured.graph, default_step(measured.graph.m)
    if swaps_per_edge is not None:
        swaps = require_integer("swaps_per_edge", swaps_per_edge, 1) * graph.m
    return _swap_experiment(
        measured,
        Serial(SwapChain(graph, measured.positions.group_of), swaps),
        name="Degree-preserving test",
        stream="rewired graphs",
        withheld=DETERMINED if degrees_determine(graph) else "",
    )


def arcs_each_way(measured: Measurement) -> tuple[int, int]:
    """How many arcs go to a later position, and how many to an earlier one."""
    source, target = measured.positions.x[measured.graph.edges.T]
    return int((target > source).sum()), int((target < source).sum())


def directed_experiment(measured: Measurement) -> Experiment:
    """Weights are ignored. A circle has no forward or backward to keep."""
    if measured.graph.weights is not None:
        measured = replace(measured, graph=replace(measured.graph, weights=None))
    graph, positions = measured.graph, measured.positions
    along = None if positions.is_circular else measured.metric.x
    is_fixed = along is not None and min(arcs_each_way(measured)) == 0
    return _swap_experiment(
        measured,
        Serial(SwapChain(graph, positions.group_of, along), default_step(graph.m)),
        name="Directed test",
        stream="rewired arcs",
        withheld=ALL_ONE_WAY if is_fixed else "",
    )


def _swap_experiment(
    measured: Measurement, sample: Serial, *, name: str, stream: str, withheld: str
) -> Experiment:
    """Rank H among the states of a chain in which every vertex keeps its position."""
    unit = measured.expected_total
    return Experiment(
        name=name,
        graph=measured.graph,
        order=measured.order,
        observed=measured.h,
        stream=stream,
        sample=sample,
        score=lambda edges: Outcome(measured.total_of(edges) / unit),
        is_quick=True,
        withheld=withheld,
        distance_unit=unit / measured.graph.m if measured.is_of_distances else None,
    )
