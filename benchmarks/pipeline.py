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


def snakemake(snakefile: Path, folder: Path, *arguments: str, cold: bool) -> None:
    if cold:
        shutil.rmtree(folder, ignore_errors=True)
    command = [
        sys.executable,
        "-m",
        "snakemake",
        f"--snakefile={snakefile}",
        f"--directory={folder}",
    ]
    environment = os.environ | {"no_proxy": "127.0.0.1"}
    subprocess.run(
        [*command, "--cores=2", *arguments], check=True, capture_output=True, env=environment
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
        works = [
            partial(snakemake, folder / "Snakefile", folder / "baseline"),
            partial(snakemake, ROOT / "Snakefile", folder / "all", *config),
            partial(snakemake, ROOT / "Snakefile", folder / "table1", "table1", *config),
        ]
        baseline, whole, table1 = medians(repeats, *(partial(work, cold=True) for work in works))
        idle_baseline, idle = medians(2 * repeats + 1, *(partial(w, cold=False) for w in works[:2]))
    return [
        at_most("Whole pipeline, cold; the 20-job baseline", whole, baseline, 2),
        at_most("`snakemake table1`, cold; the same", table1, baseline, 0.6),
        at_most("Rerun with nothing to do; the baseline's", idle, idle_baseline, 2),
    ]
