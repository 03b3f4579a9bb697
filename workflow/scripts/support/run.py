"""What happens at the start and the end of a run."""

import os
import sys
import time
from pathlib import Path

from filelock import FileLock, Timeout
from snakemake.exceptions import WorkflowError

from support.job import ERROR_PREFIX, HOME, LEDGER


def share_support() -> None:
    """Let the jobs import `support`, which lies a folder above their scripts."""
    folders = [os.getenv("PYTHONPATH"), str(HOME / "workflow/scripts")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, folders))


class Run:
    def __init__(self) -> None:
        self.lock = FileLock(Path(".snakemake/seqloc.lock").resolve())
        self.started = time.time()

    def start(self) -> None:
        """Take a lock that the system releases if we are killed, and give dead hosts a new try."""
        try:
            self.lock.acquire(blocking=False)
        except Timeout:
            raise WorkflowError(
                "Another run is using this folder. Wait for it, or choose another with --directory."
            ) from None
        LEDGER.unlink(missing_ok=True)

    def _is_new(self, path: Path) -> bool:
        return path.exists() and path.stat().st_mtime >= self.started

    def summarise(self) -> None:
        summary, report = Path("results/summary.txt"), Path("results/report.html")
        calibration = Path("results/tables/calibration.md")
        if self._is_new(summary) or self._is_new(report):
            following = report if self._is_new(report) else summary.with_name("tables")
            _say(f"\n{summary.read_text(encoding='utf-8')}Look next at {following.resolve()}")
        if self._is_new(calibration):
            _say(f"\nThe rejection rates are in {calibration.resolve()}")

    def explain_failure(self) -> None:
        """Repeat the jobs' own messages, which Snakemake's would otherwise bury."""
        logs = sorted(filter(self._is_new, Path("results/logs").rglob("*.log")))
        texts = (log.read_text(encoding="utf-8", errors="replace") for log in logs)
        for message in dict.fromkeys(text.partition(ERROR_PREFIX)[2] for text in texts):
            if message:
                _say(f"\n{ERROR_PREFIX}{message.rstrip()}")


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
