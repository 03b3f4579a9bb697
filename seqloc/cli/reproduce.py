"""`seqloc reproduce`, which `make` calls too."""

import argparse
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from seqloc.cli.common import add_command
from seqloc.errors import SeqlocError

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the pipeline inside the package; a checkout has it beside the package.
PIPELINE = _PACKAGE / "_pipeline" if (_PACKAGE / "_pipeline").is_dir() else _PACKAGE.parent


def add_commands(commands: Any) -> None:
    examples = "paper", "paper table1 --config offline=true", "paper --verbose"
    parser = add_command(commands, "reproduce", run, *examples)
    parser.add_argument("directory", metavar="DIR", help="the results go to DIR/results")
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="passed on to Snakemake")


def run(args: argparse.Namespace) -> int:
    """Run the whole pipeline into a folder."""
    if find_spec("snakemake") is None:
        raise SeqlocError("The pipeline needs Snakemake. Install seqloc with its [workflow] extra.")
    from snakemake import cli

    directory = Path(args.directory)
    words = [f"--snakefile={PIPELINE / 'Snakefile'}", f"--directory={directory.resolve()}"]
    words += args.arguments
    try:
        given = cli.get_argument_parser().parse_args(words)
        for config in [PIPELINE / "config/config.yaml", *(given.configfile or ())]:
            _require_utf8(Path(config))
        if given.workflow_profile not in (None, "none"):
            end = words.index("--") if "--" in words else len(words)
            words.insert(end, f"--workflow-profile={_profile(given.workflow_profile)}")
        _make(directory)
        cli.main(words)  # in this process, so that signals and the exit status need no passing on
    except SystemExit as end_of_run:
        if isinstance(end_of_run.code, str):
            print(end_of_run.code, file=sys.stderr)
            return 1
        return end_of_run.code or 0
    return 0


def _make(directory: Path) -> None:
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SeqlocError(f"Cannot make {directory}: {error.strerror}. Choose another.") from None


def _require_utf8(config: Path) -> None:
    """Snakemake reads a config before any code of the pipeline runs, and only as UTF-8."""
    if config.exists() and not (config.is_file() or config.is_dir()):
        return  # a pipe can be read only once
    try:
        data = config.read_bytes()
    except OSError as error:
        raise SeqlocError(f"Cannot read the config {config}: {error.strerror}.") from None
    if b"\0" in data:
        raise SeqlocError(f"The config {config} seems to be saved as UTF-16. Save it as UTF-8.")
    try:
        data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise SeqlocError(
            f"The config {config} is in another encoding than UTF-8, such as Windows-1252 "
            f"(see line {line}). Save it as UTF-8."
        ) from None


def _profile(name: str) -> Path:
    """The user's profile, or else ours. Snakemake would ignore one that it cannot find."""
    places = [base / folder / name for base in (Path(), PIPELINE) for folder in ("", "profiles")]
    if not (found := next((place for place in places if place.exists()), None)):
        ours = " and ".join(sorted(f"profiles/{p.name}" for p in (PIPELINE / "profiles").iterdir()))
        raise SeqlocError(f"There is no profile {name}. seqloc comes with {ours}.")
    is_slurm = found.resolve().is_relative_to(PIPELINE / "profiles/slurm")
    if is_slurm and find_spec("snakemake_executor_plugin_slurm") is None:
        raise SeqlocError(
            "This profile needs Slurm's plugin. Install seqloc with its [slurm] extra."
        )
    return found
