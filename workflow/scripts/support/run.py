"""What happens at the start and the end of a run."""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError

from support.console import Console
from support.freshness import library, manifest
from support.job import LEDGER
from support.paths import UPSTREAM_LOG


class Run:
    def __init__(self, workflow: Any) -> None:
        self.workflow, self.console = workflow, Console(workflow)
        self.started = time.time()

    def start(self, compile_for: set[str]) -> None:
        """Take a lock that the system releases if we are killed, and give dead hosts a new try."""
        from filelock import FileLock, Timeout

        self.lock = FileLock(Path(".snakemake/seqloc.lock").resolve(), fallback_to_soft=False)
        try:
            self.lock.acquire(blocking=False)
        except Timeout:
            raise WorkflowError(
                "Another run is using this folder. Wait for it, or choose another with --directory."
            ) from None
        except OSError:
            self.console.say("This file system has no locks, so start no second run here.")
        LEDGER.unlink(missing_ok=True)
        if any(job.rule.name in compile_for for job in self.workflow.dag.needrun_jobs()):
            _compile_loops()

    def _is_new(self, path: Path) -> bool:
        return path.exists() and path.stat().st_mtime >= self.started

    def summarise(self, logs: list[str]) -> None:
        say = self.console.say
        summary, report = Path("results/summary.txt"), Path("results/report.html")
        calibration = Path("results/tables/calibration.md")
        if self._is_new(summary) or self._is_new(report):
            following = report if self._is_new(report) else summary.with_name("tables")
            say(f"\n{summary.read_text(encoding='utf-8')}Look next at {following.resolve()}")
        if self._is_new(calibration):
            say(f"\nThe rejection rates are in {calibration.resolve()}")
        if self._is_new(UPSTREAM_LOG):
            say(f"\n{UPSTREAM_LOG.read_text(encoding='utf-8').splitlines()[-1]}")
        self._name_log(logs)

    def explain_failure(self, logs: list[str]) -> None:
        self.console.explain_failures()
        self._name_log(logs)

    def _name_log(self, logs: list[str]) -> None:
        if logs and self.console.is_brief:
            self.console.say(f"The run's log is {logs[-1]} (--verbose shows it as it goes).")


def _compile_loops() -> None:
    """Once for each version of the code. If it fails, the jobs will say why."""
    listing = manifest(library() / "cli/precompile.py")
    done = library() / f"__pycache__/compiled.{sys.implementation.cache_tag}.txt"
    with suppress(OSError):
        if done.read_text() == listing:
            return
    with suppress(OSError, subprocess.CalledProcessError):  # the folder may be read-only
        command = [sys.executable, "-P", "-m", "seqloc.cli.precompile"]
        subprocess.run(command, capture_output=True, check=True)
        done.write_text(listing)
