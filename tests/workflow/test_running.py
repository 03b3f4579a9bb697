"""What a run shows, and how it shares a machine."""

import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest

from helpers import brute
from helpers.pipeline import command, jobs_in, snakemake, write_edges
from helpers.server import answer, network_zip

MINE = {"include_paper": False, "datasets": {"mine": {"path": "edges.csv"}}}
FETCHED = "results/datasets/mine/source.json"


@pytest.fixture
def at_start(tmp_path, monkeypatch):
    """Has every Python process of the run begin with some code."""

    def add(code):
        (tmp_path / "site").mkdir()
        (tmp_path / "site/sitecustomize.py").write_text(code)
        monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"), prepend=os.pathsep)

    return add


def test_a_failure_leads_with_its_cause_and_its_log(tmp_path):
    (tmp_path / "edges.csv").write_text("<html><body>Not found</body></html>\n")
    output = snakemake(tmp_path, "table1", "--no-hooks", succeeds=False, brief=True, **MINE)
    cause, log = output.rpartition("jobs done")[2].strip().splitlines()[-4:-2]
    assert cause.startswith("seqloc: error: mine: Cannot use edges.csv: ")
    assert cause in Path(log.removeprefix("The job's log is ")).read_text("utf-8")
    assert len(re.findall("(?i)error", output.replace(str(tmp_path), ""))) == 1
    assert cause in snakemake(tmp_path, "table1", "--no-hooks", succeeds=False, **MINE)


def test_a_job_that_is_killed_is_named(tmp_path, at_start):
    at_start("import os, sys\nif '.snakemake' in sys.orig_argv[-1]: os.kill(os.getpid(), 9)")
    (tmp_path / "edges.csv").write_text("1,2\n2,3\n")
    output = snakemake(tmp_path, FETCHED, succeeds=False, brief=True, **MINE)
    assert "fetch.smk" in output
    assert "SIGKILL" in output


def test_verbose_shows_the_jobs(tmp_path):
    (tmp_path / "edges.csv").write_text("1,2\n2,3\n")
    output = snakemake(tmp_path, FETCHED, "--verbose", brief=True, **MINE)
    assert "run's log" not in output
    assert jobs_in(output) == {("fetch", "mine")}


def test_a_file_system_without_locks(tmp_path, server, at_start):
    at_start(
        "import errno, fcntl\n"
        "def refuse(*arguments): raise OSError(errno.ENOLCK, 'No locks available')\n"
        "fcntl.flock = fcntl.lockf = refuse\n"
    )
    server.serve_network("net", answer(network_zip(20, brute.band(20, 60, 6).edges.tolist())))
    snakemake(tmp_path, FETCHED, server=server, datasets={"mine": {"netzschleuder": "net"}})
    assert json.loads((tmp_path / FETCHED).read_bytes())["status"] == "ok"


def test_a_job_of_one_thread_starts_no_other(tmp_path, at_start):
    at_start(
        "import sys, threading\n"
        "if '.snakemake' in sys.orig_argv[-1]:\n"
        "    threading.Thread.start = None\n"
        "    open('was_a_job', 'w').close()\n"
    )
    (tmp_path / "edges.csv").write_text("".join(f"{v},{v + 1}\n" for v in range(200_000)))
    snakemake(tmp_path, FETCHED, **MINE)
    assert (tmp_path / "was_a_job").exists()


def test_table1_and_a_dry_run_need_no_compiler(tmp_path, at_start):
    at_start(
        "import sys\n"
        "def watch(event, arguments):\n"
        "    if event == 'import' and arguments[0] == 'numba': open('used_numba', 'w').close()\n"
        "sys.addaudithook(watch)\n"
    )
    write_edges(tmp_path / "edges.csv", brute.band(20, 60, 6))
    snakemake(tmp_path, "--dry-run", **MINE)
    snakemake(tmp_path, "table1", **MINE)
    assert not (tmp_path / "used_numba").exists()
    snakemake(tmp_path, "results/datasets/mine/resamples/0-39.pickle", **MINE)
    assert (tmp_path / "used_numba").exists()


def test_ctrl_c_stops_a_job_that_would_run_for_hours(tmp_path):
    write_edges(tmp_path / "edges.csv", brute.band(200, 900, 20))
    draws = {"resamples": 10**7, "chunk_size": 10**7}
    with subprocess.Popen(
        command(tmp_path, "results/tables/calibrated.csv", monte_carlo=draws, brief=True, **MINE),
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        try:
            while not list(tmp_path.glob("results/logs/resample/*/*.log")):
                assert process.poll() is None
                time.sleep(0.05)
            os.killpg(process.pid, signal.SIGINT)
            output = process.communicate(timeout=60)[1]
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    assert process.returncode != 0
    assert "goes on from here" in output
    assert "Traceback" not in output
    assert "seqloc: error" not in output
