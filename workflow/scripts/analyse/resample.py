"""Draw one chunk of the resamples for a data set's Monte Carlo tests."""

from dataclasses import asdict, replace

import numpy as np

from seqloc import ORGM, Graph
from seqloc.inference import suite
from seqloc.inference.band_bootstrap import BandBootstrap, calibrated_experiment
from seqloc.inference.experiment import Experiment, run_experiments
from seqloc.inference.reordered import reordered_experiment
from seqloc.measures.options import measure
from seqloc.orderings.methods import as_method
from support.datasets import UNAVAILABLE
from support.job import Job, Record, load, numbers_of, run, store


def experiments_for(graph: Graph, record: Record) -> dict[str, Experiment]:
    experiments = suite.given_order_experiments(measure(graph, None))
    method, bandwidth = as_method(record["ordering"]), record["bandwidth"]
    if record["ordering"] == "given":
        experiments["reordered_er"] = reordered_experiment(graph, method, "er")  # for figure 6
        experiments["orgm_calibrated"] = calibrated_experiment(
            BandBootstrap(graph, method, bandwidth, not graph.component_of.any())
        )
    else:
        experiments |= suite.ordering_experiments(graph, method, bandwidth)
    return experiments


def published_experiments(record: Record) -> dict[str, Experiment]:
    """The published recipe counts every row as an edge, so its random graphs may be denser."""
    ours, view = record["corrected"], record.get("published")
    if not view or (view["N"], view["M"], "spectral") == (ours["N"], ours["M"], record["ordering"]):
        return {}
    same_size = ORGM.erdos_renyi(view["N"], view["M"]).sample(0)
    experiment = reordered_experiment(same_size, as_method("spectral"), "er")
    return {"reordered_er_published": replace(experiment, observed=view["h1"])}


def main(job: Job) -> None:
    record, numbers = load(job.input.analysis), numbers_of(job.wildcards.chunk)
    chunk: Record = {"seed": job.params.seed, "observations": {}, "outcomes": {}}

    def draw(experiments: dict[str, Experiment], stop: int) -> None:
        found = run_experiments(
            experiments, range(numbers.start, stop), chunk["seed"], progress=False
        )
        for key, outcomes in found.items():
            chunk["observations"][key] = asdict(experiments[key].observation)
            chunk["outcomes"][key] = outcomes.tolist()

    if record["status"] != UNAVAILABLE:
        n, m = record["corrected"]["N"], record["corrected"]["M"]
        stop, _ = suite.Budget(numbers.stop, **job.params.limits).for_size(max(n, m), True)
        if stop > numbers.start:
            graph = Graph(n, np.load(job.input.arrays)["edges"], multigraph=record["multigraph"])
            draw(experiments_for(graph, record), stop)
        if (stop := min(stop, job.params.published_resamples)) > numbers.start:
            draw(published_experiments(record), stop)
    store(job.output[0], chunk)


if __name__ == "__main__":
    run(main)
