"""A polite HTTP client: time-outs, bounded retries, a rate limit, and whole files or nothing."""

import json
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit, urlunsplit

from seqloc.errors import SeqlocError
from seqloc.io.formats.recognition import is_web_page
from seqloc.io.unpacking import require_size
from seqloc.io.writing import write_file
from seqloc.version import __version__

if TYPE_CHECKING:
    import requests

USER_AGENT = f"seqloc/{__version__} (research software; tests of sequential locality in graphs)"
MAX_RETRY_AFTER = 60
FIRST_BACKOFF = 0.5
READ_TIMEOUT = 60
_RETRIED_STATUSES = 408, 429, 500, 502, 503, 504


class DownloadError(SeqlocError):
    """A file could not be fetched."""


class NotFoundError(DownloadError):
    """The server has no such file."""


class _TransientError(DownloadError):
    def __init__(self, message: str, wait: float = 0.0) -> None:
        super().__init__(message)
        self.wait = wait


class _NoConnectionError(_TransientError):
    pass


def shown(url: str) -> str:
    """The URL without credentials or a query, either of which may hold a secret."""
    parts = urlsplit(url)
    return urlunsplit((parts.scheme, parts.netloc.rpartition("@")[2], parts.path, "", ""))


@dataclass
class Client:
    """Clients with one `ledger` file take turns, and share their rate and their dead hosts."""

    offline: bool = False
    timeout_seconds: float = 9
    attempts: int = 3
    requests_per_minute: int = 20
    ledger: Path | None = None
    _state: dict[str, Any] = field(
        default_factory=lambda: {"requests": {}, "dead": [], "silences": 0}, repr=False
    )

    def get(self, url: str) -> bytes:
        if self.offline:
            raise DownloadError("It is not in the cache, and 'offline' is set. Unset it.")
        host = urlsplit(shown(url)).netloc
        unreachable = f"Cannot reach {host}. Check the network and the address."
        with self._turn():
            if host in self._state["dead"]:
                raise DownloadError(unreachable)
            try:
                return self._get_with_retries(url, host)
            except (TimeoutError, _NoConnectionError) as error:
                self._state["dead"].append(host)
                raise DownloadError(unreachable) from error

    @contextmanager
    def _turn(self) -> Iterator[None]:
        if self.ledger is None:
            yield
            return
        from filelock import FileLock

        self.ledger.parent.mkdir(parents=True, exist_ok=True)
        with ExitStack() as held:
            with suppress(OSError):  # some shared file systems have no locks
                held.enter_context(
                    FileLock(self.ledger.with_suffix(".lock"), fallback_to_soft=False)
                )
            if self.ledger.exists():
                self._state = json.loads(self.ledger.read_text())
            try:
                yield
            finally:
                write_file(self.ledger, json.dumps(self._state))

    def _get_with_retries(self, url: str, host: str) -> bytes:
        # Each host that keeps us waiting halves the patience for the next, so a machine with
        # no network waits less than twice `timeout_seconds` in all.
        patience = self.timeout_seconds / 2 ** self._state["silences"]
        attempt, waited = 1, 0.0
        while True:
            self._wait_for_slot(host)
            started, pause = time.monotonic(), FIRST_BACKOFF * 2 ** (attempt - 1)
            try:
                return _fetch(url, patience - waited)
            except (TimeoutError, _NoConnectionError):
                waited += time.monotonic() - started + pause
                if attempt >= self.attempts or waited >= patience:
                    self._state["silences"] += 1
                    raise
            except _TransientError as error:
                if attempt >= self.attempts or error.wait > MAX_RETRY_AFTER:
                    raise
                pause = max(pause, error.wait)
            time.sleep(pause)
            attempt += 1

    def _wait_for_slot(self, host: str) -> None:
        times = self._state["requests"].setdefault(host, [])
        if len(times) >= self.requests_per_minute:
            time.sleep(min(60, max(0, times[-self.requests_per_minute] + 60 - time.time())))
        times[:] = [*times, time.time()][-self.requests_per_minute :]


def _within(seconds: float, call: Callable[[], Any]) -> Any:
    """A deadline that, unlike requests' own, covers name look-up and every address tried."""
    future: Future[Any] = Future()

    def run() -> None:
        try:
            future.set_result(call())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future.result(seconds)


def _fetch(url: str, patience: float) -> bytes:
    import requests

    def begin() -> requests.Response:
        headers = {"User-Agent": USER_AGENT}
        return requests.get(url, headers=headers, timeout=(patience, READ_TIMEOUT), stream=True)

    cut_off = _TransientError(f"The transfer of {shown(url)} was cut off. Try again.")
    try:
        response = _within(patience, begin)
    except requests.exceptions.SSLError as error:
        raise DownloadError(
            f"No secure connection to {shown(url)}. Check the address and your certificates."
        ) from error
    except (requests.ConnectionError, requests.Timeout) as error:
        raise cut_off if "aborted" in str(error) else _NoConnectionError(str(error)) from error
    except (requests.RequestException, ValueError) as error:
        reason = type(error).__name__
        raise DownloadError(
            f"Cannot ask for {shown(url)} ({reason}). Check the address."
        ) from error
    with response:
        _require_success(response, shown(url))
        body = bytearray()
        try:
            for chunk in response.iter_content(2**16):
                body += chunk
                require_size(len(body))
        except requests.RequestException as error:
            raise cut_off from error
    if is_web_page(data := bytes(body)):
        raise DownloadError(
            f"{shown(url)} sent a web page in place of the data. Check the address, and whether "
            "a proxy or a sign-in page is in the way."
        )
    if data.startswith(b"PK") and b"PK\x05\x06" not in data[-(2**16) - 22 :]:
        raise cut_off  # a zip without its closing record
    return data


def _require_success(response: "requests.Response", url: str) -> None:
    status = response.status_code
    if status == 404:
        raise NotFoundError(f"There is nothing at {url}. Check the address.")
    if status in (401, 403):
        raise DownloadError(
            f"Access to {url} is restricted. Ask its keepers for the file, and use it locally."
        )
    if status in _RETRIED_STATUSES:
        wait = _seconds_to_wait(response.headers.get("Retry-After", "0"))
        when = f"in {wait:.0f} s" if wait > MAX_RETRY_AFTER else "later"
        raise _TransientError(f"{url} is busy or failing (HTTP {status}). Try again {when}.", wait)
    if status != 200:
        raise DownloadError(f"{url} answered HTTP {status}. Check the address.")


def _seconds_to_wait(retry_after: str) -> float:
    if retry_after.strip().isdecimal():
        return float(retry_after)
    try:
        return parsedate_to_datetime(retry_after).timestamp() - time.time()
    except ValueError:
        return 0.0
