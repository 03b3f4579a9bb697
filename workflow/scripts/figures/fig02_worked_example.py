"""Figure 2: the Erdős–Rényi test on one small graph."""

import math
from statistics import NormalDist

import numpy as np

import seqloc
from figures.style import letter, new_figure, save
from seqloc import ORGM, Graph, SeqlocError, plot
from seqloc.core.inference.monte_carlo.draws import generator
from seqloc.core.inference.results import ALPHA
from seqloc.core.measures.affinity import affinity_table
from seqloc.core.measures.moments import er_moments
from seqloc.plot.drawing import GREEN, RED
from support.job import Job, run

MAX_TRIES = 50_000


def find_graph(model: ORGM, z1: float, rng: np.random.Generator) -> Graph:
    for _ in range(MAX_TRIES):
        if round(seqloc.er_test(graph := model.sample(rng)).statistic, 2) == round(z1, 2):
            return graph
    raise SeqlocError(
        f"None of {MAX_TRIES:,} graphs had z1 = {z1}, which takes only some values. "
        "Change n, m or z1 under figures.worked_example."
    )


def main(job: Job) -> None:
    n, m, samples = (job.params.settings[key] for key in ("n", "m", "samples"))
    model, rng = ORGM.erdos_renyi(n, m), generator(job.params.seed, "figure 2")
    graph = find_graph(model, job.params.settings["z1"], rng)
    result, null = seqloc.er_test(graph), er_moments(affinity_table("distance", n), m)
    totals = np.array([np.diff(model.sample(rng).edges).sum() for _ in range(samples)])

    figure = new_figure(2.7)
    matrix, ax = figure.subplots(1, 2, width_ratios=[1, 2])
    letter(plot.adjacency(graph, ax=matrix), "a", f"$N$ = {n}, $M$ = {m}")
    # Each bin holds equally many of the possible sums.
    edges = np.arange(totals.min() - 0.5, totals.max() + null.std, math.ceil(null.std / 5))
    z, bins = ((values - null.mean) / null.std for values in (totals, edges))
    ax.hist(z, bins, density=True, color=GREEN, alpha=0.55, label="Simple graphs")
    x, critical = np.linspace(-4, 4, 801), NormalDist().inv_cdf(1 - ALPHA / 2)
    density = np.vectorize(NormalDist().pdf)(x)
    ax.plot(x, density, color="black", label="Normal null")
    rejected = np.abs(x) >= critical
    ax.fill_between(
        x, density, where=rejected, color=RED, alpha=0.7, lw=0, label="Rejection region"
    )
    ax.axvline(result.statistic, color="black", ls="--", label=f"$z_1$ = ${result.statistic:.2f}$")
    ax.set(xlim=(-4, 4), xlabel="$z_1$", ylabel="Probability density")
    ax.legend(loc="upper right")
    letter(ax, "b", f"Two-sided $p$ = {result.pvalue:.3f}")
    save(
        figure,
        job,
        "The test of a given order",
        f"(a) A graph with z1 = {result.statistic:.2f}, found by a seeded search. (b) That value "
        f"lies {'inside' if result.pvalue <= ALPHA else 'outside'} the 5% rejection region of the "
        f"normal null. The histogram shows {samples:,} uniform simple graphs. Its standard "
        f"deviation is {z.std():.2f}, where the normal null, which treats edges as independent, "
        "has 1.",
    )


if __name__ == "__main__":
    run(main)
