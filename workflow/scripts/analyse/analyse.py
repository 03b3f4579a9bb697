"""Prepare and order one data set, compute its rows of Table I, and plan its analyses."""

import platform
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from pathlib import Path

import numpy as np

from seqloc import Graph, SeqlocError
from seqloc.analysis import notes
from seqloc.analysis.inputs import case_of, led_by
from seqloc.analysis.planning import Plan, plan
from seqloc.api.arguments import as_method, as_order, place
from seqloc.core.graphs.positions import TIES_BROKEN, break_ties
from seqloc.core.inference.case import Case
from seqloc.core.inference.paper.normal_tests import envelope_result, sweep_bandwidths, sweep_point
from seqloc.core.inference.table import TESTS, Topic
from seqloc.intake.options import ReadOptions
from seqloc.intake.order_file import order_text
from seqloc.published import Recipe, departure_steps
from seqloc.writing import atomic, write_file
from support.analyses import GIVEN, TESTED, hand_on
from support.datasets import UNAVAILABLE
from support.fetched import fetched_rows
from support.job import Job, Record, load, run, store

MAX_PUBLISHED_VERTICES = 3_000  # the published recipe uses dense matrices
PACKAGES = "seqloc snakemake numpy scipy pandas matplotlib numba pyamg requests"


def sweep(n: int, fitted: int, point: Callable[[int], dict[str, float]]) -> Record:
    bandwidths = sweep_bandwidths(n, fitted)
    return {
        "envelope": point(fitted),
        "bandwidths": bandwidths,
        "sweep": [point(bandwidth) for bandwidth in bandwidths],
    }


def corrected(given: Case, tested: Case) -> Record:
    """The data set's row in the corrected Table I."""
    first, second = given.measured, tested.measured
    is_whole = second.positions.is_plain and first.graph.weights is None
    has_factor = not first.crosses_groups and first.graph.kind_of is None
    view = {
        "N": first.graph.n,
        "M": first.graph.m,
        "z1_factor": first.z_factor if has_factor else None,
        "length_sum": int(second.total) if is_whole else second.total,
        "h1": second.h,
    }
    if TESTS["orgm"].why_not(second.graph, second.positions):
        return view
    graph, order = second.graph, break_ties(second.order, tested.seed)
    test = envelope_result(graph, order, tested.bandwidth)
    return (
        view
        | {
            "r_star": test.bandwidth,
            "p_orgm": test.pvalue,
            "z_orgm": test.statistic,
            "M_in": test.m_in,
            "log_p_orgm": test.log_pvalue,
            "epsilon": test.epsilon,
            "max_mean_ratio": test.max_mean_ratio,
        }
        | sweep(graph.n, test.bandwidth, partial(sweep_point, graph, order))
    )


def cases(rows: Graph, options: ReadOptions, method: Record) -> tuple[Case, Case]:
    """The graph in its given order, and in the order that the band is fitted to."""
    vertices = dict(method["vertices"])
    order_file = vertices.pop("order_file", None)
    options = replace(options, largest_component=method["largest_component"], **vertices)
    given = case_of(rows, order_file and Path(order_file), options, **method["positions"])
    given = replace(given, seed=method["seed_for_ties"], progress=False)
    if method["lead"]:
        given = led_by(given, method["lead"])
    measured = given.measured
    if method["ordering"] != "given":
        measured = place(given.strict, as_order(given.strict, method["ordering"]))
    ordering = as_method(method["ordering"])
    return given, replace(
        given, measured=measured, lead=None, method=ordering, bandwidth=method["bandwidth"]
    )


def plans_for(
    given: Case, tested: Case, is_ordered: bool, has_own_order: bool
) -> dict[str, tuple[Case, Plan]]:
    """Without an ordering, the second case has only the band's tests."""
    is_sound = not given.measured.order.optimised
    wanted = {Topic.GIVEN_ORDER: is_sound, Topic.ORDERING: is_ordered}
    wanted[Topic.BAND] = is_sound or is_ordered
    keys = [key for key, test in TESTS.items() if wanted[test.topic]]
    # A mere numbering gets a verdict, but no estimate.
    given = given if has_own_order else replace(given, decay="none")
    plans = {GIVEN: (given, plan(given, keys)), TESTED: (tested, plan(tested, keys))}
    if not is_ordered and given.measured.positions.is_plain:
        plans["corrected"] = tested, plan(tested, ["reordered_er"])
    return plans


def published(recipe: Recipe) -> Record:
    tested = sweep(recipe.graph.n, recipe.bandwidth(), recipe.envelope_test)
    return recipe.cells() | {"h1": recipe.h1()} | tested


def analyse(job: Job, record: Record) -> tuple[Record, Record, Record, str]:
    """The numbers, the plans, the arrays for figures, and the order as a file."""
    method, options = job.params.method, ReadOptions(**job.params.reading)
    rows = fetched_rows(record, job.input.data, options)
    given, tested = cases(rows, options, method)
    plans = plans_for(given, tested, method["ordering"] != "given", method["has_own_order"])
    first, second = plans[GIVEN][1], plans[TESTED][1]
    order, reasons = break_ties(tested.measured.order, given.seed), first.left_out | second.left_out
    said = [*first.notes, *tested.measured.order.notes, *notes.on_left_out(reasons)]
    if given.measured.positions.has_ties and "orgm" not in reasons:
        said.append(TIES_BROKEN)
    if given.measured.order.optimised:
        said.append("The given order was computed from the edges, so its tests are left out.")
    graph = given.measured.graph
    found: Record = {
        "ordering": method["ordering"],
        "has_own_order": method["has_own_order"],
        "bandwidth": method["bandwidth"],
        "read": first.description.read,
        "given_order": first.description.order,
        "first_appearance": first.description.first_appearance,
        "tested_order": order.origin,
        "preparation": graph.notes,
        "order_notes": list(dict.fromkeys(said)),
        "is_plain": not (reasons or given.measured.positions.has_ties),
        "corrected": corrected(given, tested),
    }
    arrays: Record = {"corrected": order.position_of[tested.measured.graph.edges]}
    if (weights := tested.measured.graph.weights) is not None:
        arrays["weights"] = weights
    if method["in_paper"]:
        if rows.n > MAX_PUBLISHED_VERTICES:
            raise SeqlocError("This graph is far larger than the paper's. Give it its own name.")
        rows = replace(rows, weights=None)
        recipe = Recipe.apply(rows)
        found |= {"published": published(recipe), "steps": departure_steps(rows)}
        arrays["published"] = recipe.order.position_of[recipe.graph.edges]
    return found, plans, arrays, order_text(tested.measured.order, tested.measured.graph)


def main(job: Job) -> None:
    record = load(job.input.record)
    is_missing = record["status"] == UNAVAILABLE
    found, plans, arrays, order = ({}, {}, {}, "") if is_missing else analyse(job, record)
    versions = {"Python": platform.python_version()} | {p: version(p) for p in PACKAGES.split()}
    with atomic(job.output.arrays) as path, path.open("wb") as file:
        np.savez(file, **arrays)
    hand_on(job.output.plans, plans)
    write_file(job.output.order, order)
    store(job.output.analysis, record | found | {"versions": versions})


if __name__ == "__main__":
    run(main)
