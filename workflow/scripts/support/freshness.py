"""Tie every rule to the content of the code that its jobs can run, so that no result goes stale.

That code is the script, each module that it can import, even lazily, the data files of those
modules' packages, each file or folder that they name as `HOME / "..."`, and the versions of the
other packages that they import. A script may use files of this project in no other way.
"""

import hashlib
import os
import re
import sys
import uuid
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec, resolve_name
from pathlib import Path
from typing import Any

from support.job import ERROR_PREFIX, HOME
from support.paths import STAMPS

SCRIPTS = HOME / "workflow/scripts"
# Parsing every module would add a tenth of a second to each run. A test compares the two ways.
_IMPORT = re.compile(r"(?m)^ *(?:from ([\w.]+) )?import (\([^)]*\)|.*)")
_NAMED_MODULE = re.compile(r'"((?:seqloc|support)(?:\.\w+)+)"')  # as for import_module
_NAMED_FILE = re.compile(r'\bHOME / "([^"]+)"')


def watch_code(workflow: Any) -> dict[str, str]:
    """Call this after the last rule. It returns each rule's digest.

    The digest is a parameter. Snakemake ignores those where it has lost its records, so the
    list behind the digest is an input too: a stamp that is written only when it changes.
    """
    digests = {}
    for rule in (rule for rule in workflow.rules if rule.output):
        listing = manifest(script_of(rule)) if rule.script else rule.run_func_src
        stamp = STAMPS / f"{rule.name}.txt"
        if workflow.is_main_process:
            _update(stamp, listing.encode())
        digests[rule.name] = _digest(listing.encode())
        rule.set_params(code=digests[rule.name])
        rule.input_modifier = workflow.modifier.path_modifier  # unset if the rule has no input
        rule.set_input(code=stamp)
    return digests


def share_code() -> None:
    """Let the jobs import `support`, and the same seqloc that the digests describe."""
    folders = [os.getenv("PYTHONPATH"), str(SCRIPTS)]
    if library().parent.name not in ("site-packages", "dist-packages"):
        folders.insert(0, str(library().parent))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, folders))


@cache
def library() -> Path:
    """The folder of seqloc, which is slow to import."""
    if not (spec := find_spec("seqloc")) or not spec.origin:
        sys.exit(f"{ERROR_PREFIX}seqloc is not installed beside Snakemake. Run `make install`.")
    return Path(spec.origin).resolve().parent


def script_of(rule: Any) -> Path:
    return Path(rule.basedir.get_path_or_uri(secret_free=True), rule.script).resolve()


def manifest(script: Path) -> str:
    """A line for each file and package, which is the same wherever they are installed."""
    modules = modules_of(script)
    lines = {line for module in modules for line in _lines(module)}
    return "".join(f"{line}\n" for line in sorted(lines))


def modules_of(script: Path) -> set[Path]:
    found, waiting = set(), [script]
    while waiting:
        if (module := waiting.pop()) not in found:
            found.add(module)
            waiting += [file for name in imports_of(module) for file in _files_of(name)]
    return found


@cache
def imports_of(module: Path) -> set[str]:
    """Dotted names. `from a import b` gives a.b, be that a module or not."""
    text = re.sub(r"(?m)(?:^| ) *# .*|\\\n", "", _text(module))
    return {
        f"{_absolute(origin, module)}.{name}".lstrip(".")
        for origin, names in _IMPORT.findall(text)
        for name in re.findall(r"([\w.*]+)(?: as \w+)?", names)
    } | set(_NAMED_MODULE.findall(text))


def _absolute(origin: str, module: Path) -> str:
    if not origin.startswith("."):
        return origin
    root = SCRIPTS if module.is_relative_to(SCRIPTS) else library().parent
    return resolve_name(origin, ".".join(module.parent.relative_to(root).parts))


@cache
def _files_of(name: str) -> list[Path]:
    """Those of our files that run when `name` is imported."""
    parent = name.rpartition(".")[0]
    root = library().parent if name.partition(".")[0] == "seqloc" else SCRIPTS
    above, stem = _files_of(parent) if parent else [], root / name.replace(".", "/")
    return above + [file for file in (Path(f"{stem}.py"), stem / "__init__.py") if file.is_file()]


@cache
def _lines(module: Path) -> list[str]:
    files = [module, *(file for name in _NAMED_FILE.findall(_text(module)) for file in _data(name))]
    if module.name == "__init__.py":
        files += [f for f in module.parent.glob("[!.]*") if ".py" not in f.name and f.is_file()]
    packages = {name.partition(".")[0] for name in imports_of(module)} - {"seqloc"}
    return [
        *(f"{_name(file)} {_digest(file.read_bytes())}" for file in files),
        *(f"{package} {_versions()[package]}" for package in packages & _versions().keys()),
    ]


def _data(name: str) -> Iterator[Path]:
    for file in [HOME / name, *(HOME / name).rglob("[!.]*")]:
        if file.is_file() and file.name != "README.md" and file.suffix != ".pyc":
            yield file


def _name(file: Path) -> str:
    root = HOME if file.is_relative_to(HOME) else library().parent
    return file.relative_to(root).as_posix()


@cache
def _versions() -> dict[str, str]:
    """From folders' names, as importlib.metadata would read each package's description."""
    folders = (info for path in reversed(sys.path) for info in Path(path).glob("*-*.dist-info"))
    return {name.lower(): version for name, version, *_ in (f.stem.split("-") for f in folders)}


@cache
def _text(module: Path) -> str:
    return module.read_text(encoding="utf-8")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def _update(path: Path, content: bytes) -> None:
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        (partial := path.with_name(f".{uuid.uuid4().hex[:12]}.part")).write_bytes(content)
        partial.replace(path)
