"""Figure 5: what ordering does to graphs that have no structure."""

import numpy as np

import seqloc
from figures.style import letter, new_figure, save
from seqloc.core.inference.monte_carlo.draws import generator
from support.job import Job, run

METHODS = {"Spectral": seqloc.spectral_order, "Reverse Cuthill–McKee": seqloc.rcm_order}


def main(job: Job) -> None:
    n, m, samples = (job.params.settings[key] for key in ("n", "m", "samples"))
    model, rng = seqloc.ORGM.erdos_renyi(n, m), generator(job.params.seed, "figure 5")
    means, h1 = np.zeros((len(METHODS), n, n)), np.zeros(len(METHODS))
    for _ in range(samples):
        graph = model.sample(rng)
        for k, method in enumerate(METHODS.values()):
            order = method(graph)
            u, v = order.position_of[graph.edges.T]
            means[k, [u, v], [v, u]] += 1 / samples
            h1[k] += seqloc.locality(graph, order) / samples

    figure = new_figure(3.1)
    axes = figure.subplots(1, 2)
    extent, top = (0.5, n + 0.5, n + 0.5, 0.5), np.quantile(means[means > 0], 0.995)
    for name, title, mean, h, ax in zip("ab", METHODS, means, h1, axes, strict=True):
        image = ax.imshow(mean, "viridis", vmin=0, vmax=top, extent=extent, interpolation="none")
        ax.set(xlabel="Position", ylabel="Position", xticks=[1, n], yticks=[1, n])
        letter(ax, name, f"{title}, mean $H_1$ = {h:.2f}")
    figure.colorbar(image, ax=axes, label="Mean of $A_{ij}$", extend="max", shrink=0.9)
    save(
        figure,
        job,
        "Ordering makes random graphs look local",
        f"The mean adjacency matrix of {samples} Erdős–Rényi graphs with N = {n} and M = {m}, "
        f"after (a) spectral and (b) reverse Cuthill–McKee ordering. H1 falls from 1 to "
        f"{h1[0]:.2f} and {h1[1]:.2f}, though the graphs have no structure. Small components "
        "come last.",
    )


if __name__ == "__main__":
    run(main)
