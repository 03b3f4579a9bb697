"""Figure 3: the ORGM with a banded and a block envelope."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from figures.style import letter, new_figure, save
from seqloc import ORGM, Envelope
from seqloc.core.inference.monte_carlo.draws import generator
from seqloc.plot.drawing import BLUE, RED
from support.job import Job, run

LIGHT, DARK = "#DCEBF5", "#8F9BA3"


def draw(ax: Axes, model: ORGM, rng: np.random.Generator) -> None:
    n, last = model.n, model.envelope.last_column
    row, column = np.indices((n, n))
    regions = np.ma.masked_where(column <= row, column > last[row])
    borders = np.arange(n + 1) + 0.5
    colors = ListedColormap([LIGHT, DARK])
    ax.pcolormesh(borders, borders, regions, cmap=colors, vmin=0, vmax=1, ec="white", lw=6 / n)
    rows, columns = model.sample(rng).edges.T + 1
    ax.scatter(columns, rows, (100 / n) ** 2, BLUE, linewidths=0, label="Sampled edge")
    ax.plot(np.repeat(last + 1.5, 2), np.repeat(borders, 2)[1:-1], color=RED, label="$F(i)$")
    ax.set(xlim=(0.5, n + 0.7), ylim=(n + 0.5, 0.5), xticks=[1, n], yticks=[1, n], aspect="equal")
    ax.set(xlabel="Column $j$", ylabel="Row $i$")


def main(job: Job) -> None:
    settings, rng = job.params.settings, generator(job.params.seed, "figure 3")
    envelopes = {
        f"Band, $r$ = {settings['bandwidth']}": Envelope.band(settings["n"], settings["bandwidth"]),
        f"{len(settings['blocks'])} blocks": Envelope.blocks(settings["blocks"]),
    }
    figure = new_figure(3.4, 5.8)
    for name, (title, envelope), ax in zip(
        "ab", envelopes.items(), figure.subplots(1, 2), strict=True
    ):
        draw(ax, ORGM(envelope, settings["m_in"], settings["m_out"]), rng)
        letter(ax, name, title)
    regions = [
        Patch(color=LIGHT, label=r"$\Omega_\mathrm{in}$"),
        Patch(color=DARK, label=r"$\Omega_\mathrm{out}$"),
    ]
    marks, _ = ax.get_legend_handles_labels()
    figure.legend(handles=[*regions, *marks], loc="outside lower center", ncols=4)
    save(
        figure,
        job,
        "The ordered random graph model",
        "The envelope F(i) splits the upper triangle in two. The model places "
        f"{settings['m_in']} edges uniformly inside it and {settings['m_out']} outside. The dots "
        "are one sample, for (a) a band and (b) blocks, where it is a stochastic block model.",
    )


if __name__ == "__main__":
    run(main)
