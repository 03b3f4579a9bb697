"""How a script runs as a job, and how jobs pass values on."""

import gc
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

Job = Any  # the `snakemake` object that Snakemake gives to a script
Record = dict[str, Any]

ERROR_PREFIX = "seqloc: error: "
HOME = Path(__file__).resolve().parents[3]
DOWNLOADS = Path("results/downloads")
LEDGER = Path(".snakemake/seqloc_requests.json")


def run(main: Callable[[Job], None]) -> None:
    """Call `main` with the job. Bad input ends it with a message, in the log too, not a trace."""
    import warnings

    from seqloc import OrderWarning, SeqlocError

    gc.freeze()  # spares the collector all that was imported, now and at exit
    gc.set_threshold(100_000)  # most of what a job makes lives until it ends
    job = sys.modules["__main__"].snakemake
    warnings.simplefilter("ignore", OrderWarning)  # the same text goes into the results' notes
    with Path(job.log[0]).open("w", encoding="utf-8", buffering=1) as sys.stdout:
        try:
            main(job)
        except SeqlocError as error:
            print(message := f"{ERROR_PREFIX}{getattr(job.params, 'name', job.rule)}: {error}")
            sys.exit(message)
        finally:
            sys.stdout = sys.__stdout__


def load(path: str | Path) -> Any:
    return json.loads(Path(path).read_bytes())


def store(path: str | Path, value: Any) -> None:
    from seqloc.io.writing import write_file

    write_file(path, json.dumps(value, separators=(",", ":")) + "\n")


def numbers_of(chunk: str) -> range:
    """The draws of a chunk such as '0-1000'."""
    return range(*map(int, chunk.split("-")))
