"""Run the benchmarks, each in a fresh process, and print a Markdown table."""

import argparse
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from benchmarks import arrangements, band_level, degree_level, library, regression, resampling
from benchmarks.measure import Row
from benchmarks.pipeline import pipeline

LIBRARY = (
    library.random_orders,
    resampling.weighted_orders,
    resampling.degree_draws,
    resampling.directed_draws,
    resampling.strength,
    resampling.million_edges,
    regression.flows,
    regression.many_parts,
    degree_level.degree_level,
    library.spectral,
    library.spectral_at_scale,
    arrangements.minla_records,
    arrangements.minla_optima,
    arrangements.minla_at_scale,
    library.analytic,
    library.sampling,
    library.reading,
    library.start_up,
    library.scaling,
    band_level.band_level,  # the last runs only when it is named: it takes long
)


def main() -> None:
    benchmarks: dict[str, Callable[[int], list[Row]]] = {b.__name__: b for b in LIBRARY}
    names = ["pipeline", *benchmarks]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=names, default=names[:-1])
    parser.add_argument("--repeats", type=int, default=3, help="more for the quick rows")
    parser.add_argument("--mirror", type=Path, help="a folder laid out like Netzschleuder")
    args = parser.parse_args()
    if args.mirror:
        benchmarks["pipeline"] = partial(pipeline, mirror=args.mirror.resolve())
    elif "pipeline" in args.only:
        print("The pipeline's rows need a mirror: make bench MIRROR=folder\n")

    print("| Work; peer | seqloc | Peer | Ratio | Target | Met |\n|" + " --- |" * 6)
    for name in filter(benchmarks.__contains__, args.only):
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            for *cells, met in process.submit(benchmarks[name], args.repeats).result():
                verdict = {True: "yes", False: "no", None: ""}[met]
                print(f"| {' | '.join([*cells, verdict])} |", flush=True)


if __name__ == "__main__":
    main()
