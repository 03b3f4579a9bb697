"""What a run shows: its progress, and what went wrong. Snakemake's log keeps the rest."""

import logging
import sys
from pathlib import Path
from typing import Any

from snakemake.logging import logger
from snakemake.settings.enums import Quietness

from support.job import ERROR_PREFIX

BAR_WIDTH = 30
MAX_FAILURES_SHOWN = 5
_INTERRUPTED = "Terminating processes"
_NEWS = "Nothing to be done", _INTERRUPTED, "Will exit after"
_ECHOES_OF_A_FAILURE = "CalledProcessError in file", "job execution failed", "At least one job did"


class Console(logging.Handler):
    """Stands in for Snakemake's own output, but not in a dry run or with --verbose."""

    def __init__(self, workflow: Any) -> None:
        super().__init__()
        settings = workflow.output_settings
        is_silenced = {Quietness.ALL, Quietness.PROGRESS} & set(settings.quiet or ())
        self.is_brief = workflow.is_main_process and not (settings.verbose or settings.dryrun)
        self.shows_progress = self.is_brief and not is_silenced
        self.failures: list[Any] = []
        self._has_started = self._has_open_line = self._was_interrupted = False
        self._tenths = 0
        for handler in logger.handlers:
            if handler.name == "DefaultStreamHandler" and self.is_brief:
                handler.addFilter(self._lets_through)
        logger.handlers.insert(0, self)  # to hear of the start before the others do

    def emit(self, record: Any) -> None:
        event = getattr(record, "event", None)
        if event == "workflow_started":  # --lint, --summary and their like never get here
            self._has_started = True
        elif str(record.msg).startswith(_INTERRUPTED):
            self._was_interrupted = True
        elif event == "job_error":
            self.failures.append(record)
        elif event == "run_info" and self.shows_progress and hasattr(record, "stats"):
            self._show_progress(0, record.stats["total"])
        elif event == "progress" and self.shows_progress:
            self._show_progress(record.done, record.total)

    def _lets_through(self, record: logging.LogRecord) -> bool:
        text = str(record.msg)
        if not self._has_started:
            return True
        if record.levelno < logging.WARNING:
            is_shown = text.startswith(_NEWS)
        else:
            is_echo = any(echo in text for echo in _ECHOES_OF_A_FAILURE)
            is_shown = not is_echo and getattr(record, "event", None) != "job_error"
        if is_shown:
            self._end_line()
        return is_shown

    def _show_progress(self, done: int, total: int) -> None:
        """One line that is redrawn on a terminal, and elsewhere a line for each tenth."""
        bar = ("#" * (BAR_WIDTH * done // total)).ljust(BAR_WIDTH)
        failed = f", {len(self.failures)} failed" if self.failures else ""
        line = f"[{bar}] {done} of {total} jobs done{failed}"
        if sys.stderr.isatty():
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            self._has_open_line = True
        elif not done or 10 * done // total > self._tenths:
            self.say(line)
        self._tenths = 10 * done // total

    def _end_line(self) -> None:
        if self._has_open_line:
            self._has_open_line = False
            print(file=sys.stderr)

    def say(self, text: str) -> None:
        self._end_line()
        print(text, file=sys.stderr, flush=True)

    def explain_failures(self) -> None:
        """Each failed job's own message, and its log."""
        if self._was_interrupted:
            return self.say("Stopped. The same command goes on from here.")
        explained = {_message(failure): failure.log for failure in self.failures}
        for message, logs in list(explained.items())[:MAX_FAILURES_SHOWN]:
            paths = ", ".join(str(Path(log).resolve()) for log in logs)
            self.say(f"\n{ERROR_PREFIX}{message}\nThe job's log is {paths}")
        if (more := len(explained) - MAX_FAILURES_SHOWN) > 0:
            self.say(f"\n{more} more failed, as the run's log tells.")


def _message(failure: Any) -> str:
    for log in filter(Path.is_file, map(Path, failure.log)):
        if text := log.read_text(encoding="utf-8", errors="replace").partition(ERROR_PREFIX)[2]:
            return text.rstrip()
    cause = failure.rule_msg or "If nothing above says why, it may have run out of memory."
    return f"{failure.rule_name}: The job ended without a message. {cause}"
