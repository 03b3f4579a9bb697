"""`seqloc reproduce`."""

import argparse
import os
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from seqloc.cli.common import add_command
from seqloc.errors import SeqlocError


def add_commands(commands: Any) -> None:
    parser = add_command(commands, "reproduce", run, "paper", "paper table1 --config offline=true")
    parser.add_argument("directory", metavar="DIR", help="the results go to DIR/results")
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="passed on to Snakemake")


def run(args: argparse.Namespace) -> None:
    """Run the whole pipeline into a folder."""
    if find_spec("snakemake") is None:
        raise SeqlocError("The pipeline needs Snakemake. Install seqloc with its [workflow] extra.")
    directory = Path(args.directory)
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SeqlocError(f"Cannot make {directory}: {error.strerror}. Choose another.") from None
    package = Path(__file__).resolve().parents[1]
    # A wheel carries the pipeline inside the package; a checkout has it beside the package.
    home = package / "_pipeline" if (package / "_pipeline").is_dir() else package.parent
    where = [f"--snakefile={home / 'Snakefile'}", f"--directory={directory.resolve()}"]
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", *where, *args.arguments])
