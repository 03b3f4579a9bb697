"""The names of the files that rules share, and the memory that they ask for."""

from pathlib import Path
from typing import Any

from support.job import HOME

SOURCE = "results/datasets/{dataset}/source.json"
ANALYSIS = "results/datasets/{dataset}/analysis.json"
ARRAYS = "results/datasets/{dataset}/edges.npz"
PLANS = "results/datasets/{dataset}/plans.pickle"
COMPARISON = "results/datasets/{dataset}/comparison.pickle"
CHUNK = "results/datasets/{dataset}/resamples/{chunk}.pickle"
UPSTREAM_LOG = Path(".snakemake/log/check_upstream.log")
COMPILED = ".snakemake/seqloc/compiled"
RATES = [Path(f"results/tables/{study}calibration.md") for study in ("", "verdict_", "estimate_")]
PRINTED = HOME / "config/table1_printed.csv"


def table(name: str) -> list[str]:
    """A table's three formats and, last, the form that other jobs read."""
    formats = [f"results/tables/{name}.{kind}" for kind in ("csv", "md", "tex")]
    return [*formats, f"results/tables/json/{name}.json"]


def figure(name: str) -> dict[str, str]:
    return {kind: f"results/figures/{name}.{kind}" for kind in ("pdf", "png")}


def memory_for(file_mb: float) -> int:
    """In MB. A graph in memory can be tens of times the size of its file."""
    return 1000 + int(40 * file_mb)


def memory_for_input(wildcards: Any, input: Any) -> int:
    return memory_for(input.size_mb)
