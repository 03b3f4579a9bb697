"""What is known of a case before any test is run: facts for the rules, and values for the words."""

import math
from typing import NamedTuple

from seqloc.core.graphs.direction import Direction
from seqloc.core.graphs.first_appearance import Numbering, numbering_of
from seqloc.core.inference.case import Case
from seqloc.core.inference.table import TESTS, leading_test, model_of
from seqloc.core.models.regression.pairs import Model
from seqloc.core.models.rewiring import degrees_determine
from seqloc.intake.reading import what_was_read

NEARLY_COMPLETE = 0.9  # of all pairs


class Situation(NamedTuple):
    """All that the rules know, besides the tests' results."""

    lead: str  # the key of the test that suits these data best
    is_lead_chosen: bool = False  # by the user
    is_found: bool = False  # by an ordering that the tests can repeat
    is_optimised: bool = False
    numbering: Numbering = Numbering.INDEPENDENT
    is_short: bool = True  # edges are shorter than in random orders, significantly or not
    weights_hold_the_signal: bool = False  # they were ignored, and nearly every pair is joined
    kinds_lie_apart: bool = False  # every vertex of one kind comes before all of the other
    direction: Direction = Direction.NONE
    backward_share: float | None = None
    is_weighted: bool = False
    is_one_way: bool = False  # so that the targets' appeal is assumed to have no trend
    degrees_determine: bool = False

    @classmethod
    def of(cls, case: Case) -> "Situation":
        measured, graph = case.measured, case.measured.graph
        return cls(
            lead=leading_test(case).key,
            is_lead_chosen=case.lead is not None,
            is_found=case.method is not None,
            is_optimised=measured.order.optimised,
            numbering=numbering_of(graph, measured.order),
            is_short=measured.h < 1,
            weights_hold_the_signal=_weights_hold_the_signal(case),
            kinds_lie_apart=_kinds_lie_apart(case),
            direction=case.direction,
            backward_share=_backward_share(case),
            is_weighted=graph.weights is not None,
            is_one_way=model_of(case) is Model.ONE_WAY,
            degrees_determine=not (graph.multigraph or case.direction.is_used)
            and graph.weights is None
            and degrees_determine(graph),
        )


class Description(NamedTuple):
    """What is reported of the data. No rule reads it."""

    read: str
    n: int
    m: int
    dropped_edges: int
    isolated: int
    order: str
    unit: str
    first_appearance: bool  # the order is that, or is compatible with it
    h1: float
    mean_distance: float
    expected_distance: float  # in random orders
    z1: float | None
    z1_factor: float | None
    is_weighted: bool
    is_multigraph: bool
    is_one_way: bool
    is_circular: bool
    is_within_groups: bool
    is_in_ranks: bool
    is_two_mode: bool
    is_directed: bool
    backward_share: float | None
    ends: tuple[str, str]
    controls: tuple[str, ...]

    @classmethod
    def of(cls, case: Case) -> "Description":
        measured = case.measured
        graph, positions = measured.graph, measured.positions
        has_z1 = not TESTS["er"].why_not(graph, positions)
        return cls(
            read=what_was_read(graph),
            n=graph.n,
            m=graph.m,
            dropped_edges=graph.facts.dropped_edges,
            isolated=int((graph.degrees == 0).sum()),
            order=str(measured.order.origin),
            unit=positions.unit,
            first_appearance=numbering_of(graph, measured.order) is not Numbering.INDEPENDENT,
            h1=measured.h,
            mean_distance=measured.total / measured.weight,
            expected_distance=measured.expected_total / measured.weight,
            z1=measured.in_random_graphs().standardise(measured.total) if has_z1 else None,
            z1_factor=None if measured.crosses_groups else measured.z_factor,
            is_weighted=graph.weights is not None,
            is_multigraph=bool(graph.multigraph),
            is_one_way=model_of(case) is Model.ONE_WAY,
            is_circular=positions.is_circular,
            is_within_groups=positions.group_of is not None,
            is_in_ranks=positions.are_ranks,
            is_two_mode=graph.kind_of is not None,
            is_directed=case.direction.is_used,
            backward_share=_backward_share(case),
            ends=graph.facts.ends,
            controls=tuple(control.name for control in case.controls),
        )


def _weights_hold_the_signal(case: Case) -> bool:
    graph = case.measured.graph
    if graph.weights is not None or graph.multigraph or not graph.facts.ignored_weights:
        return False
    pairs = math.comb(graph.n, 2)
    if graph.kind_of is not None:
        pairs = int((graph.kind_of == 0).sum() * (graph.kind_of == 1).sum())
    return graph.m >= NEARLY_COMPLETE * pairs


def _backward_share(case: Case) -> float | None:
    """A circle has no backward, and an order found from the edges could as well be reversed."""
    if not case.direction.is_used or case.method or case.measured.positions.is_circular:
        return None
    forward, backward = case.arcs_each_way
    return backward / (forward + backward) if forward + backward else None


def _kinds_lie_apart(case: Case) -> bool:
    kind_of, positions = case.measured.graph.kind_of, case.measured.positions
    if kind_of is None or case.method or positions.is_circular:
        return False
    is_joined = case.measured.graph.degrees > 0
    first, second = (positions.x[is_joined & (kind_of == kind)] for kind in (0, 1))
    return bool(first.max() <= second.min() or second.max() <= first.min())
