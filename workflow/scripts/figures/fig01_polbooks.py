"""Figure 1: the political books in three orders."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.patches import Patch
from scipy.cluster.vq import kmeans2
from scipy.sparse.csgraph import laplacian

import seqloc
from figures.style import footnote, letter, new_figure, save
from seqloc import Graph, Order, plot
from seqloc.core.inference.monte_carlo.draws import generator
from seqloc.core.orderings.fiedler import one_thread
from seqloc.intake.options import ReadOptions
from seqloc.plot.drawing import BLUE, GREY, RED
from support.datasets import UNAVAILABLE
from support.fetched import fetched_rows
from support.job import HOME, Job, Record, load, run

COLORS = {"conservative": RED, "liberal": BLUE, "neutral": GREY}
LEANINGS = {spelling: name for name in COLORS for spelling in (name, name[0])}
ROWS: list[Callable[..., object]] = [plot.adjacency, plot.network, plot.vertex_locality]
ROW_LABELS = "Position", "Edge length\n(places)", "Median length\n(places)"


def leaning_colors(graph: Graph) -> dict[Any, str] | None:
    """Find the column of leanings by its values, whatever it is called."""
    for values in graph.attributes.values():
        leanings = [LEANINGS.get(str(value).strip().lower(), "") for value in values]
        if set(leanings) == set(COLORS):
            return dict(zip(graph.labels.tolist(), map(COLORS.__getitem__, leanings), strict=True))
    return None


def books(job: Job) -> tuple[Graph, list[Record]]:
    """The fetched graph and its record or, if that has no leanings, the bundled graph."""
    record = load(job.input.record)
    if record["status"] != UNAVAILABLE:
        graph = fetched_rows(record, job.input.data, ReadOptions())
        if leaning_colors(graph):
            return seqloc.prepare(graph, largest_component=True), [record]
    return seqloc.read_graph(HOME / "resources/polbooks.gml"), []


def clustered_order(graph: Graph, clusters: int, rng: np.random.Generator) -> Order:
    """Group by k-means on the normalised Laplacian's eigenvectors; random within a group."""
    with one_thread():
        _, vectors = np.linalg.eigh(laplacian(graph.adjacency.toarray(), normed=True))
    points = vectors[:, 1:clusters] / np.sqrt(graph.degrees)[:, None]
    fits = [kmeans2(points, clusters, iter=30, minit="++", rng=rng) for _ in range(10)]
    _, group = min(fits, key=lambda fit: round(((points - fit[0][fit[1]]) ** 2).sum(), 12))
    position = seqloc.spectral_order(graph).position_of
    centre = np.array([position[group == g].mean() for g in group])
    return Order(vertex_at=np.lexsort((rng.permutation(graph.n), centre)))


def main(job: Job) -> None:
    (graph, records), clusters = books(job), job.params.settings["clusters"]
    colors, rng = leaning_colors(graph), generator(job.params.seed, "figure 1")
    orders = {
        "Random order": Order(vertex_at=rng.permutation(graph.n)),
        "Spectral clustering": clustered_order(graph, clusters, rng),
        "Spectral ordering": seqloc.spectral_order(graph),
    }
    figure = new_figure(5.3)
    axes = figure.subplots(3, 3, height_ratios=[2.1, 1.15, 0.85])
    for name, (title, order), column in zip("abc", orders.items(), axes.T, strict=True):
        for draw, ax in zip(ROWS, column, strict=True):
            draw(graph, order, colors=colors, ax=ax)
            ax.set_ylabel("")
        column[2].set_ylim(0, graph.n)
        letter(column[0], name, f"{title}, $H_1$ = {seqloc.locality(graph, order):.2f}")
    for ax, label in zip(axes[:, 0], ROW_LABELS, strict=True):
        ax.set_ylabel(label)
    handles = [Patch(color=color, label=name.title()) for name, color in COLORS.items()]
    figure.legend(handles=handles, loc="outside upper center", ncols=3)
    save(
        figure,
        job,
        "One graph in three orders",
        f"The {graph.n} political books in a random order, grouped into {clusters} spectral "
        "clusters, and in the spectral order. From the top: the adjacency matrix, the network with "
        "its vertices on a line, and each book's median distance to its neighbours. An edge is "
        "coloured if its two books lean the same way." + footnote(figure, records),
    )


if __name__ == "__main__":
    run(main)
