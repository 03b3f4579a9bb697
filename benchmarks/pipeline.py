"""The pipeline against a baseline of twenty jobs that only import and plot."""

import os
import shutil
import subprocess
import sys
import tempfile
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from benchmarks.library import ROOT
from benchmarks.measure import Row, at_most, medians

BASELINE = {
    "Snakefile": """
rule all:
    input: expand("{k}.png", k=range(20))
rule plot:
    output: "{k}.png"
    script: "plot.py"
""",
    "plot.py": """
import numpy, scipy.stats, pandas, matplotlib.pyplot as plt
plt.plot([0, 1])
plt.savefig(snakemake.output[0])
""",
}


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


def snakemake(
    snakefile: Path, folder: Path, *arguments: str, cold: bool, compiles: bool = False
) -> None:
    """A cold run has no results. One that `compiles` has an empty numba cache too."""
    if cold:
        shutil.rmtree(folder, ignore_errors=True)
    cache = folder.with_name("numba")
    if compiles:
        shutil.rmtree(cache, ignore_errors=True)
    places = f"--snakefile={snakefile}", f"--directory={folder}"
    subprocess.run(
        [sys.executable, "-m", "snakemake", *places, "--cores=2", *arguments],
        check=True,
        capture_output=True,
        env=os.environ | {"no_proxy": "127.0.0.1", "NUMBA_CACHE_DIR": str(cache)},
    )


def pipeline(repeats: int, mirror: Path) -> list[Row]:
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=str(mirror)))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    url = f"http://127.0.0.1:{server.server_port}"
    config = "--config", "strict=true", f"netzschleuder_url={url}", f"archive_url={url}/archive"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, text in BASELINE.items():
            (folder / file).write_text(text)
        plots = partial(snakemake, folder / "Snakefile", folder / "baseline")
        everything = partial(snakemake, ROOT / "Snakefile", folder / "all", *config)
        baseline, fresh, compiled, table1 = medians(
            repeats,
            partial(plots, cold=True),
            partial(everything, cold=True, compiles=True),
            partial(everything, cold=True),
            partial(snakemake, ROOT / "Snakefile", folder / "table1", "table1", *config, cold=True),
        )
        idle_baseline, idle = medians(
            2 * repeats + 1, partial(plots, cold=False), partial(everything, cold=False)
        )
    return [
        at_most("Whole pipeline, cold, with compiling; the 20-job baseline", fresh, baseline, 2),
        at_most("… with the loops compiled already; the same", compiled, baseline, 2),
        at_most("`snakemake table1`, cold; the same", table1, baseline, 0.6),
        at_most("Rerun with nothing to do; the baseline's", idle, idle_baseline, 2),
    ]
