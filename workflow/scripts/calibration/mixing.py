"""How many swaps the degree-preserving chain needs to forget where it started."""

import numpy as np

import seqloc
from seqloc.core.inference.monte_carlo.draws import generator
from seqloc.core.models.rewiring import SWAPS_PER_EDGE, rewire
from support.job import HOME, Job, run
from support.tables import Column, Table, shown

LENGTHS = 1, 2, 5, SWAPS_PER_EDGE, 5 * SWAPS_PER_EDGE


def main(job: Job) -> None:
    seed, rows = job.params.settings["seed"], []
    chains = max(2, job.params.settings["chains"])
    for path in sorted((HOME / "resources").glob("*.gml")):
        graph, rng = seqloc.read_graph(path), generator(seed, f"mixing {path.stem}")
        order = seqloc.spectral_order(graph)  # a start far from the null
        h1 = np.array(
            [
                [seqloc.locality(rewire(graph, rng, swaps), order) for _ in range(chains)]
                for swaps in (0, *LENGTHS)
            ]
        )
        gaps = (h1.mean(axis=1) - h1[-1].mean()) / h1[-1].std(ddof=1)
        found = zip((0, *LENGTHS[:-1]), gaps[:-1].tolist(), strict=True)
        rows.append({"graph": path.stem} | {f"swaps_{swaps}": gap for swaps, gap in found})
    fields = list(rows[0])
    Table(
        caption=f"Mean H1 of {chains} chains after so many swaps for each edge, started from the "
        f"spectral order, less that after {LENGTHS[-1]} swaps, in standard deviations of the "
        f"null. The sampling error is {(2 / chains) ** 0.5:.2f}. The reordered test takes "
        f"{SWAPS_PER_EDGE} between draws.",
        rows=rows,
        fields=fields,
        columns=[
            Column("Graph", shown("graph"), width=0.2),
            *(Column(key.removeprefix("swaps_"), shown(key, "{:.2f}")) for key in fields[1:]),
        ],
    ).write(job.output)


if __name__ == "__main__":
    run(main)
