"""Draw one chunk of a data set's analyses. The first also compares its orders."""

from dataclasses import replace

from seqloc import ORGM, Graph
from seqloc.analysis.drawing import Draws, draw
from seqloc.analysis.planning import SKIP_ABOVE, Budget, Plan, plan
from seqloc.api.arguments import as_method, as_order, place
from seqloc.core.inference.case import Case
from support.analyses import GIVEN, TESTED, hand_on, taken_over
from support.job import Job, Record, load, numbers_of, run


def as_published(view: Record, resamples: int, seed: int, chunk: range) -> tuple[Plan, Draws]:
    """The published recipe counts every row as an edge, so its random graphs may be denser."""
    graph = ORGM.erdos_renyi(view["N"], view["M"]).sample(0)
    case = Case(place(graph, as_order(graph, None)), as_method("spectral"), progress=False)
    planned = plan(case, ["reordered_er"]).with_resamples(resamples, seed)
    draws = draw(case, planned, chunk)
    seen = {key: replace(own, statistic=view["h1"]) for key, own in draws.observations.items()}
    return planned, draws._replace(observations=seen)


def computed_orders(graph: Graph, with_minla: bool) -> dict[str, float]:
    """H1 in each. They are here since a job of their own would spend longer on loading numba."""
    names = ["rcm", "spectral", "minla"] if with_minla else ["rcm", "spectral"]
    return {name: place(graph, as_method(name)(graph, False)).h for name in names}


def main(job: Job) -> None:
    record, cases = load(job.input.analysis), taken_over(job.input.plans)
    numbers, seed = numbers_of(job.wildcards.chunk), job.params.seed
    budget, plans, draws = Budget(job.params.resamples, **job.params.limits), {}, {}
    for name, (case, planned) in cases.items():
        plans[name] = planned.with_resamples(budget, seed)
        draws[name] = draw(case, plans[name], numbers, only_pvalues=True)
    if view := record.get("published"):
        ours = record["corrected"]
        if (view["N"], view["M"], "spectral") != (ours["N"], ours["M"], record["ordering"]):
            resamples = min(plans[TESTED].resamples, job.params.published_resamples)
            plans["published"], draws["published"] = as_published(view, resamples, seed, numbers)
    chunk: Record = {"plans": plans, "draws": draws}
    if cases and numbers.start == 0:
        given = cases[GIVEN][0]
        graph, limit = given.measured.graph, job.params.limits.get("skip_above", SKIP_ABOVE)
        chunk["orders"] = computed_orders(graph, with_minla=max(graph.n, graph.m) <= limit)
    hand_on(job.output[0], chunk)


if __name__ == "__main__":
    run(main)
