"""Get one data set from the first of its sources that has the pinned graph."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from seqloc import SeqlocError
from seqloc.graphs.preparation import fingerprint, keep_largest_component, require_testable
from seqloc.io.download import Client, DownloadError, shown
from seqloc.io.formats.recognition import parse_graph
from seqloc.io.loading import naming
from seqloc.io.netzschleuder import cache_name, fetch_network
from seqloc.io.options import ReadOptions
from seqloc.io.unpacking import read_bytes
from seqloc.io.writing import write_file
from support.datasets import CHANGED, OK, UNAVAILABLE, options_for
from support.job import DOWNLOADS, HOME, LEDGER, Job, run, store


class Source(NamedTuple):
    kind: str
    name: str
    get: Callable[[], bytes]
    cache: Path | None = None


class Copy(NamedTuple):
    source: Source
    data: bytes
    fingerprint: str


def sources(job: Job) -> Iterator[Source]:
    # Addresses are no `params`: another mirror is no reason to fetch a good file again.
    given, config = job.params.sources, job.config
    client = Client(offline=config["offline"], ledger=LEDGER, **config["download"])

    def from_netzschleuder() -> bytes:
        return fetch_network(client, network, config["netzschleuder_url"])

    def from_archive() -> bytes:
        data = client.get(url := f"{config['archive_url'].rstrip('/')}/{quote(file)}")
        if not data.endswith(b"\n"):  # as all of its files do
            raise DownloadError(f"The transfer of {shown(url)} was cut off. Try again.")
        return data

    if network := given.get("netzschleuder"):
        cache = DOWNLOADS / "netzschleuder" / cache_name(network)
        yield Source("netzschleuder", network, from_netzschleuder, cache)
    if url := given.get("url"):
        cache = DOWNLOADS / "url" / hashlib.sha256(url.encode()).hexdigest()[:16]
        yield Source("url", shown(url), lambda: client.get(url), cache)
    if path := given.get("path"):
        yield Source("path", Path(path).name, lambda: read_bytes(Path(path)))
    if file := given.get("archive"):
        yield Source("archive", file, from_archive, DOWNLOADS / "archive" / quote(file, safe=""))
    if bundled := given.get("bundled"):
        yield Source("bundled", bundled, (HOME / "resources" / bundled).read_bytes)


def inspect(source: Source, data: bytes, options: ReadOptions) -> Copy:
    with naming(source.name):
        rows = parse_graph(data, source.name, options_for(source.kind, options))
        require_testable(rows)
    return Copy(source, data, fingerprint(keep_largest_component(rows)))


def copies(candidates: list[Source], job: Job, problems: list[str]) -> Iterator[Copy]:
    """Cached downloads, then each source afresh. Those that fail are added to `problems`."""
    options = ReadOptions(**job.params.reading)
    for source in candidates:
        if source.cache:
            with suppress(OSError, SeqlocError):  # absent or damaged
                yield inspect(source, source.cache.read_bytes(), options)
    for source in candidates:
        try:
            copy = inspect(source, source.get(), options)
        except SeqlocError as error:
            if source.kind in ("path", "url") and not isinstance(error, DownloadError):
                raise  # the user's own file, which needs an option or a mend
            problems.append(f"{source.kind}: {error}")
            continue
        if source.cache:
            write_file(source.cache, copy.data)
        yield copy


def main(job: Job) -> None:
    candidates, pin = list(sources(job)), job.params.sources.get("fingerprint")
    problems: list[str] = []
    others: dict[Source, Copy] = {}
    for copy in copies(candidates, job, problems):
        if pin in (None, copy.fingerprint):
            chosen: Copy | None = copy
            status = OK
            break
        others[copy.source] = copy
    else:
        chosen = next((others[source] for source in candidates if source in others), None)
        status = CHANGED if chosen else UNAVAILABLE
    problems += [
        f"{source.kind}: Its graph has the fingerprint {copy.fingerprint}, not the pinned {pin}."
        for source, copy in others.items()
    ]
    print(status, *problems, sep="\n")
    write_file(job.output.data, chosen.data if chosen else b"")
    store(
        job.output.record,
        {
            "name": job.params.name,
            "status": status,
            "source": chosen.source.kind if chosen else "",
            "source_name": chosen.source.name if chosen else "",
            "fingerprint": chosen.fingerprint if chosen else "",
            "pinned": pin or "",
            "problems": problems,
            "attempt": job.params.attempt,
        },
    )


if __name__ == "__main__":
    run(main)
