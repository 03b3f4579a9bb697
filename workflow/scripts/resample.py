"""Draw one chunk of the resamples for a data set's Monte Carlo tests."""

from dataclasses import asdict, replace

import numpy as np

from seqloc import ORGM, Graph, battery
from seqloc.experiments import (
    Experiment,
    calibrated_experiment,
    reordered_experiment,
    run_experiments,
)
from seqloc.orderings import as_order
from support.datasets import UNAVAILABLE
from support.job import Job, Record, load, numbers_of, run, store


def experiments_for(graph: Graph, record: Record) -> dict[str, Experiment]:
    experiments = battery.given_order_experiments(graph, as_order(graph, None))
    ordering, bandwidth = record["ordering"], record["bandwidth"]
    if ordering == "given":
        experiments["reordered_er"] = reordered_experiment(graph, ordering, "er")  # for figure 6
        experiments["orgm_calibrated"] = calibrated_experiment(
            graph, ordering, bandwidth, largest_component=not graph.component_of.any()
        )
    else:
        experiments |= battery.ordering_experiments(graph, ordering, bandwidth)
    view = record.get("published")
    if view and (view["N"], view["M"], "spectral") != (graph.n, graph.m, ordering):
        # The published recipe counts every row as an edge, so its random graphs are denser.
        same_size = ORGM.erdos_renyi(view["N"], view["M"]).sample(0)
        experiments["reordered_er_published"] = replace(
            reordered_experiment(same_size, "spectral", "er"),
            observed=view["h1"],
            stream="Erdős–Rényi graphs of the published size",
        )
    return experiments


def main(job: Job) -> None:
    record, numbers = load(job.input.analysis), numbers_of(job.wildcards.chunk)
    experiments: dict[str, Experiment] = {}
    if record["status"] != UNAVAILABLE:
        n, m = record["corrected"]["N"], record["corrected"]["M"]
        allowed, _ = battery.Budget(numbers.stop, **job.params.limits).for_size(max(n, m))
        if numbers := range(numbers.start, allowed):
            graph = Graph(n, np.load(job.input.arrays)["edges"], multigraph=record["multigraph"])
            experiments = experiments_for(graph, record)
    outcomes = run_experiments(experiments, numbers, job.params.seed, progress=False)
    store(
        job.output[0],
        {
            "seed": job.params.seed,
            "observations": {key: asdict(e.observation) for key, e in experiments.items()},
            "outcomes": {key: rows.tolist() for key, rows in outcomes.items()},
        },
    )


if __name__ == "__main__":
    run(main)
