"""The table of tests. A new null model is one file, and one row here."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from seqloc.core.graphs.direction import Direction
from seqloc.core.graphs.graph import Graph
from seqloc.core.graphs.positions import Positions, break_ties
from seqloc.core.inference.case import Case
from seqloc.core.inference.doubts import Doubt
from seqloc.core.inference.found.band_bootstrap import block_experiment, calibrated_experiment
from seqloc.core.inference.found.reordered import reordered_experiment
from seqloc.core.inference.given.decay import Regression
from seqloc.core.inference.given.one_way import one_way_result
from seqloc.core.inference.given.strength import strength_result
from seqloc.core.inference.given.swaps import degree_experiment, directed_experiment
from seqloc.core.inference.given.vertices import Reach, reach_of
from seqloc.core.inference.monte_carlo.experiment import Experiment
from seqloc.core.inference.paper.normal_tests import envelope_result, er_result
from seqloc.core.inference.paper.random_order import random_order_experiment
from seqloc.core.inference.results import Result
from seqloc.core.models.regression.pairs import Model

LARGEST = "_largest"  # ends the key of a test that is run again on the largest component
# Swaps and totals see distance only through the arcs that point the rarer way. Below this share of
# those the one-way test leads, since they would have much less power than it has.
SMALL_SHARE = 0.15

# What a test may be unable to allow for, and the reason that it is then left out.
WEIGHTS = "random graphs have no weights"
GROUPS = "random graphs would ignore the groups"
VALUES = "the band is one of ranks on a line"
TWO_MODES = "the graph has two modes, not one"


class Topic(Enum):
    GIVEN_ORDER = auto()
    ORDERING = auto()
    BAND = auto()


@dataclass(frozen=True, kw_only=True)
class Test:
    """A row of the table. It has either a formula to `compute`, or an `experiment` to resample."""

    key: str
    name: str
    cited_as: str
    topic: Topic = Topic.GIVEN_ORDER
    question: str
    null: str  # what the data are compared with, to follow "against"
    holds_level: bool = True  # or else it is the paper's form, and shown for comparison

    is_asked: Callable[[Case], bool]  # whether its question arises
    excludes: tuple[str, ...] = ()
    compute: Callable[[Case], Result] | None = None
    experiment: Callable[[Case], Experiment] | None = None
    alternative: str = "two-sided"
    needs_fit: bool = False  # so that it is skipped on a large graph with no resamples

    # For a test that a verdict can rest on.
    leads: Callable[[Case], bool] = lambda case: False  # if asked; a later row takes precedence
    keeps: tuple[str, ...] = ()  # what its null allows for, to follow "the"
    assumption: str = ""  # a sentence for the verdict, which may name the {source} and {target}
    doubts: tuple[Doubt, ...] = ()  # besides those that any test is open to
    model: Callable[[Case], Model] | None = None  # the regression's, if not the data's own
    method: str = ""  # a sentence for a paper
    reference: str = ""

    def why_not(self, graph: Graph, positions: Positions | None = None) -> str:
        """Why the test does not apply to these data; empty if it does."""
        present = {WEIGHTS: graph.weights is not None, TWO_MODES: graph.kind_of is not None}
        if positions is not None:
            present[GROUPS] = positions.group_of is not None
            present[VALUES] = positions.is_circular or not positions.are_ranks
        return next((reason for reason in self.excludes if present.get(reason)), "")


def _is_given(case: Case) -> bool:
    return case.method is None


def _is_found(case: Case) -> bool:
    return case.method is not None


def _is_found_in_parts(case: Case) -> bool:
    return _is_found(case) and case.largest is not case.strict


def _is_directed(case: Case) -> bool:
    return _is_given(case) and case.direction.is_used


def _points_one_way(case: Case) -> bool:
    may_be_directed = case.direction.is_used or case.direction is Direction.IN_DOUBT
    if _is_found(case) or not may_be_directed or case.measured.positions.is_circular:
        return False
    is_chosen = case.lead == "one_way" and case.direction.is_used
    return is_chosen or min(case.arcs_each_way) < SMALL_SHARE * sum(case.arcs_each_way)


def _can_be_fitted(case: Case) -> bool:
    return _is_given(case) and not case.measured.order.optimised


def is_estimated(case: Case) -> bool:
    return _can_be_fitted(case) and case.decay != "none"


def _has_tied_edges(case: Case) -> bool:
    measured = case.measured
    return measured.positions.has_ties and not measured.metric.costs(*measured.graph.edges.T).all()


def _undirected(case: Case) -> Model:
    return Model.UNDIRECTED


def _two_way(case: Case) -> Model:
    return Model.DIRECTED if _is_directed(case) else Model.UNDIRECTED


def _reordered(graph: Graph, case: Case, null: str) -> Experiment:
    assert case.method is not None
    return reordered_experiment(graph, case.method, null)


_OF_RANDOM_GRAPHS = WEIGHTS, GROUPS, TWO_MODES
_OF_THE_BAND = VALUES, *_OF_RANDOM_GRAPHS
_SWAPS = (
    "were drawn by swapping the ends of edges, in a scheme whose p value is exact however "
    "slowly the swaps mix"
)
_EXACT_CHAINS = "Besag and Clifford, 1989"
_ROWS = [
    Test(
        key="er",
        name="Erdős–Rényi, paper's variance",
        cited_as="Erdős–Rényi test",
        question="Are edges shorter or longer than independent random pairs?",
        null="independent random pairs",
        holds_level=False,
        is_asked=_is_given,
        excludes=_OF_RANDOM_GRAPHS,
        compute=lambda case: er_result(case.measured),
    ),
    Test(
        key="er_exact",
        name="Erdős–Rényi, exact variance",
        cited_as="Erdős–Rényi test",
        question="Are edges shorter or longer than in a uniformly random graph?",
        null="random graphs with as many edges",
        keeps=("numbers of vertices and edges",),
        assumption="The test does not allow for hubs.",
        model=_undirected,
        method="The p value is from a normal approximation with the exact mean and variance",
        is_asked=_is_given,
        excludes=_OF_RANDOM_GRAPHS,
        compute=lambda case: er_result(case.measured, exact=True),
    ),
    Test(
        key="random_order",
        name="Random orders",
        cited_as="random-order test",
        question="Are edges shorter or longer than in a shuffled order?",
        null="random orders",
        keeps=("edges in a random order",),
        assumption="The test does not allow for where the hubs lie.",
        model=_undirected,
        method="The p value is the data's rank among those",
        is_asked=_is_given,
        excludes=(TWO_MODES,),
        experiment=lambda case: random_order_experiment(case.measured),
    ),
    Test(
        key="degree",
        name="Degree-preserving",
        cited_as="degree-preserving test",
        question="Are edges shorter or longer than the degrees explain?",
        null="random graphs with the same degrees",
        leads=_is_given,
        keeps=("degrees",),
        doubts=(Doubt.MIXING,),
        model=_undirected,
        method=f"These {_SWAPS}",
        reference=_EXACT_CHAINS,
        is_asked=_is_given,
        excludes=(WEIGHTS, TWO_MODES),
        experiment=lambda case: degree_experiment(case.measured),
    ),
    Test(
        key="directed",
        name="Directed",
        cited_as="directed test",
        question="Are edges, unweighted, shorter or longer than degrees and directions explain?",
        null="random graphs with the same degrees and directions",
        leads=_is_directed,
        keeps=("degrees", "directions"),
        doubts=(Doubt.MIXING,),
        model=_two_way,
        method="These keep every in-degree and out-degree, each vertex's mutual pairs and, on a "
        f"line, the number of edges that point each way. They {_SWAPS}",
        reference=_EXACT_CHAINS,
        is_asked=_is_directed,
        experiment=lambda case: directed_experiment(case.arcs),
    ),
    Test(
        key="strength",
        name="Strength",
        cited_as="strength test",
        question="Is weight concentrated on near pairs beyond what each vertex's total explains?",
        null="a gravity model with the same vertex totals",
        leads=_is_given,
        keeps=("vertices' total weights",),
        doubts=(Doubt.MIXING,),
        model=_two_way,
        method="The p value is from the score test for distance, with a robust variance, in that "
        "model as fitted by Poisson pseudo-likelihood",
        reference="Santos Silva and Tenreyro, 2006",
        is_asked=lambda case: _is_given(case) and case.measured.graph.weights is not None,
        compute=lambda case: strength_result(case.arcs if _is_directed(case) else case.measured),
    ),
    Test(
        key="one_way",
        name="One-way",
        cited_as="one-way test",
        question="Does a source choose near targets among those that it could choose?",
        null="graphs whose sources choose regardless of distance",
        leads=_is_directed,
        keeps=("sources' positions",),
        assumption="The test takes {source} to choose {target}. It assumes that the appeal of "
        "those chosen has no trend along the order: where edges point one way, such a trend "
        "cannot be told from an effect of distance.",
        method="Each source keeps its edges that point the commoner way, and spreads them evenly "
        "over that side. The p value is from a normal approximation whose variance allows for "
        "popular targets, and assumes that their appeal has no trend along the order",
        is_asked=_points_one_way,
        compute=lambda case: one_way_result(case.arcs),
    ),
    Test(
        key="decay",
        name="Regression slope",
        cited_as="regression slope",
        question="Does distance matter beside each vertex's own term, ties and any controls?",
        null="the regression without distance",
        leads=lambda case: bool(case.controls),
        keeps=("vertices' totals",),
        doubts=(Doubt.MIXING,),
        method="The p value is that of the slope on distance, in Wald's test",
        is_asked=is_estimated,
        needs_fit=True,
        compute=lambda case: regression_of(case).slope_result(),
    ),
    Test(
        key="tie",
        name="Regression, ties",
        cited_as="test of ties",
        question="Are equal values joined more or less than their distance explains?",
        null="the regression without a term for ties",
        is_asked=lambda case: is_estimated(case) and _has_tied_edges(case),
        needs_fit=True,
        compute=lambda case: regression_of(case).tie_result(),
    ),
    Test(
        key="mixing",
        name="Slope beside busy vertices",
        cited_as="check on busy vertices",
        question="Does the slope remain beside four terms for how busy vertices mix?",
        null="the regression with those terms and without distance",
        is_asked=lambda case: _can_be_fitted(case) and model_of(case) is not Model.ONE_WAY,
        needs_fit=True,
        compute=lambda case: regression_of(case).mixing_result(),
    ),
    Test(
        key="orgm",
        name="In-envelope, as in the paper",
        cited_as="in-envelope test",
        topic=Topic.BAND,
        question="Are the edges inside the band uniform, taking the order as fixed?",
        null="a uniform band",
        holds_level=False,
        is_asked=lambda case: _is_found(case) or case.bandwidth is not None,
        excludes=_OF_THE_BAND,
        compute=lambda case: envelope_result(
            case.measured.graph, break_ties(case.measured.order, case.seed), case.bandwidth
        ),
    ),
    Test(
        key="reordered_er",
        name="Reordered Erdős–Rényi",
        cited_as="Erdős–Rényi null",
        topic=Topic.ORDERING,
        question="Does ordering find more locality than in uniformly random graphs?",
        null="random graphs with as many edges, ordered in the same way",
        is_asked=_is_found,
        excludes=_OF_RANDOM_GRAPHS,
        experiment=lambda case: _reordered(case.strict, case, "er"),
        alternative="less",
    ),
    Test(
        key="reordered_degree",
        name="Reordered degree-preserving",
        cited_as="degree-preserving null",
        topic=Topic.ORDERING,
        question="Is there structure beyond the degrees?",
        null="random graphs with the same degrees, ordered in the same way",
        leads=_is_found,
        method=f"These {_SWAPS}",
        reference=_EXACT_CHAINS,
        is_asked=_is_found,
        excludes=(WEIGHTS, GROUPS),
        experiment=lambda case: _reordered(case.strict, case, "degree"),
        alternative="less",
    ),
    Test(
        key=f"reordered_er{LARGEST}",
        name="Reordered Erdős–Rényi, largest component",
        cited_as="Erdős–Rényi null",
        topic=Topic.ORDERING,
        question="Is the largest component more local than uniformly random graphs?",
        null="random graphs with as many edges, ordered in the same way",
        is_asked=_is_found_in_parts,
        excludes=_OF_RANDOM_GRAPHS,
        experiment=lambda case: _reordered(case.largest, case, "er"),
        alternative="less",
    ),
    Test(
        key=f"reordered_degree{LARGEST}",
        name="Reordered degree-preserving, largest component",
        cited_as="degree-preserving null",
        topic=Topic.ORDERING,
        question="Has the largest component structure beyond the degrees?",
        null="random graphs with the same degrees, ordered in the same way",
        leads=_is_found,
        method=f"These {_SWAPS}",
        reference=_EXACT_CHAINS,
        is_asked=_is_found_in_parts,
        excludes=(WEIGHTS, GROUPS),
        experiment=lambda case: _reordered(case.largest, case, "degree"),
        alternative="less",
    ),
    Test(
        key="orgm_calibrated",
        name="In-envelope, calibrated",
        cited_as="calibrated test",
        topic=Topic.BAND,
        question="Are the edges inside the band uniform, allowing for the ordering?",
        null="uniform bands, ordered in the same way",
        is_asked=_is_found,
        excludes=_OF_THE_BAND,
        experiment=lambda case: calibrated_experiment(case.chosen_band),
    ),
    Test(
        key="blocks",
        name="Blocks against a band",
        cited_as="block test",
        topic=Topic.BAND,
        question="Do groups fit better than a band?",
        method="To look for groups, we ranked the likelihood ratio of consecutive blocks to a band "
        "among those of graphs drawn from the fitted band and ordered afresh",
        null="uniform bands, ordered in the same way",
        is_asked=_is_found,
        excludes=_OF_THE_BAND,
        experiment=lambda case: block_experiment(case.free_band),
        alternative="greater",
    ),
]
TESTS = {test.key: test for test in _ROWS}


def leading_test(case: Case) -> Test:
    """The test whose null keeps all that could shorten these edges without distance mattering."""
    if case.lead:
        return TESTS[case.lead]
    return [test for test in TESTS.values() if test.leads(case) and test.is_asked(case)][-1]


def model_of(case: Case) -> Model:
    """The regression reads the graph as the leading test does."""
    if model := leading_test(case).model:
        return model(case)
    return Model.ONE_WAY if _is_directed(case) and _points_one_way(case) else _two_way(case)


def regression_of(case: Case) -> Regression:
    return case.regression(model_of(case))


def reach_in(case: Case) -> Reach:
    """A vertex's reach depends on its partners' appeal, so even one-way targets get their terms."""
    model = model_of(case)
    return reach_of(case.regression(Model.DIRECTED if model is Model.ONE_WAY else model))


def asked(case: Case) -> dict[str, str]:
    """The tests whose question arises, each with the reason to leave it out, if there is one."""
    graph, positions = case.measured.graph, case.measured.positions
    tests = (test for test in TESTS.values() if test.is_asked(case))
    return {test.key: test.why_not(graph, positions) for test in tests}
