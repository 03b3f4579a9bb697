"""Figure 4: the analytic power of the test by H1."""

from statistics import NormalDist

import numpy as np

from figures.power_drawing import draw_planes
from figures.style import letter, new_figure, save
from seqloc import SeqlocError, analytic_power
from seqloc.core.inference.paper.power import acceptance_region, null_of_h
from seqloc.core.inference.results import ALPHA
from seqloc.plot.drawing import BLUE, SKY
from support.job import Job, run
from support.power_maps import band_model


def main(job: Job) -> None:
    settings = job.params.settings
    model = band_model(*(settings[key] for key in ("n", "m", "relative_bandwidth", "epsilon")))
    null, actual, power = null_of_h(model), model.moments(), analytic_power(model)
    if not actual.variance:
        raise SeqlocError("The model of figures.power has only one graph. Use fewer edges.")
    critical, _ = acceptance_region(null, ALPHA, "less")
    h = np.linspace(min(actual.mean, 1) - 4 * null.std, max(actual.mean, 1) + 4 * null.std, 800)
    under_null, under_model = (
        np.vectorize(NormalDist(d.mean, d.std).pdf)(h) for d in (null, actual)
    )

    figure = new_figure(2.5)
    ax, *maps = figure.subplots(1, 3, width_ratios=[1.25, 1, 1])
    ax.plot(h, under_null, color="black", label="Erdős–Rényi")
    ax.plot(h, under_model, color=BLUE, linestyle="--", label="ORGM")
    ax.fill_between(h, under_model, where=h <= critical, color=SKY, alpha=0.5, lw=0, label="Power")
    ax.fill_between(h, under_null, where=h <= critical, color="#333333", lw=0, label="Level")
    ax.set(xlabel="$H_1$", ylabel="Probability density", ylim=(0, 1.35 * under_model.max()))
    ax.legend(loc="upper center", ncols=2, columnspacing=1, borderaxespad=0)
    letter(ax, "a", f"$r$ = {model.bandwidth}, power {power:.2f}")
    draw_planes(maps, "bc", job.input[0], settings)
    save(
        figure,
        job,
        "Analytic power",
        f"The one-sided 5% test against a banded ORGM. (a) H1 under both models for N = {model.n}, "
        f"M = {model.m}, r = {model.bandwidth} and epsilon = {settings['epsilon']}. Left of the "
        f"critical value {critical:.3f} lie 5% of the null and {power:.1%} of the ORGM. "
        "(b) Power by the band's width and the density outside it. (c) Power by size and mean "
        "degree. In a hatched cell no simple graph can hold the edges.",
    )


if __name__ == "__main__":
    run(main)
