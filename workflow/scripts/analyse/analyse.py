"""Prepare and order one data set, fit the ORGM, and run the tests that need no Monte Carlo."""

import platform
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from typing import Any

import numpy as np

import seqloc
from seqloc import Graph, Order, SeqlocError
from seqloc.inference.effect import Effect
from seqloc.inference.normal_tests import sweep_bandwidths, sweep_point
from seqloc.io.loading import prepare_in_order
from seqloc.io.options import ReadOptions
from seqloc.io.order_file import order_text
from seqloc.io.writing import atomic, write_file
from seqloc.measures.options import place
from seqloc.orderings.methods import as_order
from seqloc.published import Recipe, departure_steps
from support.datasets import UNAVAILABLE, fetched_rows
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


def corrected(graph: Graph, order: Order, bandwidth: int | None) -> Record:
    test = seqloc.orgm_test(graph, order, bandwidth=bandwidth)
    return {
        "N": graph.n,
        "M": graph.m,
        "r_star": test.bandwidth,
        "p_orgm": test.pvalue,
        "z1_factor": seqloc.z_factor(graph),
        "z_orgm": test.statistic,
        "M_in": test.m_in,
        "length_sum": int(place(graph, order).total),
        "log_p_orgm": test.log_pvalue,
        "epsilon": test.epsilon,
        "max_mean_ratio": test.max_mean_ratio,
        "h1": seqloc.locality(graph, order),
    } | sweep(graph.n, test.bandwidth, partial(sweep_point, graph, order))


def published(recipe: Recipe) -> Record:
    tested = sweep(recipe.graph.n, recipe.bandwidth(), recipe.envelope_test)
    return recipe.cells() | {"h1": recipe.h1()} | tested


def analyse(job: Job, record: Record) -> tuple[Record, dict[str, Any], str]:
    """The numbers, the arrays that later jobs need, and the order as a file."""
    method, options = job.params.method, ReadOptions(**job.params.reading)
    rows = fetched_rows(record, job.input.data, options)
    graph, was_optimised = prepare_in_order(
        rows,
        options,
        largest_component=method["largest_component"],
        order_file=method["order_file"],
        order_attribute=method["order_attribute"],
    )
    given, order = as_order(graph, None), as_order(graph, method["ordering"])
    order.optimised |= was_optimised
    found = {
        "ordering": method["ordering"],
        "bandwidth": method["bandwidth"],
        "multigraph": graph.multigraph,
        "given_order": given.origin,
        "given_order_optimised": was_optimised,
        "tested_order": order.origin,
        "preparation": graph.notes,
        "order_notes": list(dict.fromkeys([*given.notes, *order.notes])),
        "corrected": corrected(graph, order, method["bandwidth"]),
        "effect": Effect.of(place(graph, given))._asdict(),
        "er": seqloc.er_test(graph).to_dict(),
        "er_exact": seqloc.er_test(graph, exact=True).to_dict(),
    }
    arrays = {"edges": graph.edges, "corrected": order.position_of[graph.edges]}
    if method["in_paper"]:
        if rows.n > MAX_PUBLISHED_VERTICES:
            raise SeqlocError("This graph is far larger than the paper's. Give it its own name.")
        recipe = Recipe.apply(rows)
        found |= {"published": published(recipe), "steps": departure_steps(rows)}
        arrays["published"] = recipe.order.position_of[recipe.graph.edges]
    return found, arrays, order_text(order)


def main(job: Job) -> None:
    record = load(job.input.record)
    found, arrays, order = ({}, {}, "") if record["status"] == UNAVAILABLE else analyse(job, record)
    versions = {"Python": platform.python_version()} | {p: version(p) for p in PACKAGES.split()}
    with atomic(job.output.arrays) as path, path.open("wb") as file:
        np.savez(file, **arrays)
    write_file(job.output.order, order)
    store(job.output.analysis, record | found | {"versions": versions})


if __name__ == "__main__":
    run(main)
