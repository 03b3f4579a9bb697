"""The validated config, as the rules need it. It loads nothing heavy: every run starts here."""

import csv
import hashlib
import json
import os
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from support.job import ERROR_PREFIX, HOME
from support.paths import PRINTED, SOURCE, memory_for
from support.schema import coerced, faults

_SCHEMA = HOME / "workflow/schemas/config.schema.yaml"
_SOURCES = "netzschleuder", "path", "url"
_LAYOUT = "format", "columns", "header", "separator", "encoding", "sheet"
_VALUES = "date_format", "decimal", "ids_as_text"
_MEANING = "directed", "two_mode", "drop_unplaced"
_MAX_HASHED_BYTES = 20_000_000
_VERTICES = "order_file", "order_attribute", "nodes", "node_id", "within", "control"
_POSITIONS = "distance", "circular", "period", "decay"
_WEIGHTS = "weighted", "weight"


def folders_for(names: Iterable[str]) -> dict[str, str]:
    """Each name under its folder, which needs no quoting and is its own even if case is ignored."""
    found: dict[str, str] = {}
    for name in names:
        folder, is_taken = name, name.lower() in map(str.lower, found)
        if is_taken or not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}", name):
            letters = "_".join(re.findall(r"[A-Za-z0-9]+", name))[:40] or "data"
            folder = f"{letters}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"
        found[folder] = name
    return found


def chunks(total: int, size: int) -> list[str]:
    """Ranges such as '0-1000' that cover `total` draws."""
    return [f"{start}-{min(start + size, total)}" for start in range(0, total, size)]


class Plan:
    """Refuses a bad config. A relative path starts at the working folder, at the folder
    in which the command was given, or at a config file's folder: the first where it exists.
    """

    def __init__(self, config: dict[str, Any], started_in: str, files: Sequence[Path]) -> None:
        bases = [Path(), Path(started_in), *(Path(file).parent for file in files)]
        schema = yaml.load(_SCHEMA.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        config |= coerced(_without_unset_options(config), schema)
        refuse(faults(config, schema))
        with PRINTED.open(encoding="utf-8") as file:
            paper = [row["dataset"] for row in csv.DictReader(file)]
        entries = {
            name: config["datasets"][name] | {"name": name, "in_paper": name in paper}
            for name in [*paper, *config["datasets"]]
            if config["include_paper"] or name not in paper
        }
        refuse([*_name_faults(list(entries)), *_source_faults(entries), *_locate(entries, bases)])
        self.config = config
        self.datasets = {folder: entries[name] for folder, name in folders_for(entries).items()}
        self.paper = [key for key, entry in self.datasets.items() if entry["in_paper"]]
        self.families = folders_for(config["calibration"]["settings"])
        self.attempts = {key: _attempt(key) for key in self.datasets}

    def quick_tables(self) -> list[str]:
        names = ["table1_corrected", "numbering", "provenance", "software"]
        return ["table1", "audit", *names] if self.paper else names

    def tables(self) -> list[str]:
        own = ["effects"] * bool(self.with_own_order()) + ["comparisons"] * bool(self.in_parts())
        return [*self.quick_tables(), "types", "calibrated", "verdicts", "orders", *own]

    def figures(self) -> list[str]:
        own = ["fig06_datasets_corrected", "fig07_bandwidth_sweep_corrected", "fig_calibrated"]
        if self.with_own_order():
            own.append("fig_profiles")
        if self.in_parts():
            own.append("fig_comparisons")
        scripts = sorted((HOME / "workflow/scripts/figures").glob("fig[0-9][0-9]_*.py"))
        return [script.stem for script in scripts if self.paper] + own

    def _options(self, dataset: str, *keys: str) -> dict[str, Any]:
        return {key: self.datasets[dataset][key] for key in keys if key in self.datasets[dataset]}

    def stamp(self, dataset: str, *keys: str) -> list[str]:
        """Changes with a user's files. They are no `input`, whose braces would be wildcards."""
        named = self._options(dataset, *keys).values()
        paths = (Path(str(own)) for value in named for own in _listed(value))
        return [_stamp(path) for path in paths if _is_readable(path)]  # a control may be no file

    def pinned(self) -> dict[str, tuple[dict[str, str], dict[str, Any]]]:
        """The sources and the reading options of each data set that has a fingerprint."""
        return {
            entry["name"]: (self.sources(key), self.reading(key))
            for key, entry in self.datasets.items()
            if "fingerprint" in entry
        }

    def fetch_memory(self, dataset: str) -> int:
        path = self.datasets[dataset].get("path")
        return memory_for(Path(path).stat().st_size / 1e6 if path else 0)

    def sources(self, dataset: str) -> dict[str, str]:
        return self._options(dataset, *_SOURCES, "archive", "bundled", "fingerprint")

    def reading(self, dataset: str) -> dict[str, Any]:
        multigraph = self.datasets[dataset].get("parallel_edges") == "keep"
        options = self._options(dataset, *_LAYOUT, *_VALUES, *_MEANING, *_WEIGHTS, "nodes")
        return options | {"multigraph": multigraph}

    def method(self, dataset: str) -> dict[str, Any]:
        entry = self.datasets[dataset]
        signs = [*_VERTICES, *_POSITIONS, "lead", "by"]
        if not entry.get("two_mode"):  # two kinds of vertex share no order unless one is given
            signs += _WEIGHTS
        has_order = any(entry.get(key) not in (None, False, "rank", "none") for key in signs)
        ordering = entry.get("ordering", "given" if has_order else "spectral")
        # A node table lists isolated vertices on purpose, and groups are often components.
        is_whole = "nodes" in entry or "within" in entry or "by" in entry
        has_own_order = has_order or ordering == "given"
        return {
            "ordering": ordering,
            "has_own_order": has_own_order,
            "vertices": self._options(dataset, *_VERTICES),
            "positions": self._options(dataset, *_POSITIONS),
            "largest_component": entry.get("largest_component", not is_whole),
            "lead": entry.get("lead"),
            "bandwidth": entry.get("bandwidth"),
            "in_paper": entry["in_paper"],
            "seed_for_ties": self.config["seed"] if has_own_order else 0,
        }

    def with_own_order(self) -> list[str]:
        return [key for key in self.datasets if self.method(key)["has_own_order"]]

    def in_parts(self) -> list[str]:
        return [key for key, entry in self.datasets.items() if "by" in entry]

    def about(self, datasets: Iterable[str]) -> list[dict[str, str]]:
        return [self._options(key, "description", "credit") for key in datasets]

    def limits(self) -> dict[str, int]:
        names = "reduce_above", "reduced_resamples", "skip_above"
        return {name: limit for name, limit in self.config["monte_carlo"].items() if name in names}

    def resample_chunks(self) -> list[str]:
        settings = self.config["monte_carlo"]
        return chunks(settings["resamples"], settings["chunk_size"]) or ["0-0"]

    def study_settings(self, study: str) -> dict[str, int]:
        """What a calibration's results depend on, besides its families."""
        ignored = "settings", "chunk_size"
        own = {key: value for key, value in self.config[study].items() if key not in ignored}
        return own | {"seed": self.config["seed"]}

    def calibration_chunks(self, study: str = "calibration") -> list[str]:
        settings = self.config[study]
        return chunks(
            max(settings["graphs"], settings.get("power_graphs", 0)), settings["chunk_size"]
        )


def refuse(found: list[str]) -> None:
    if found:
        sys.exit("\n- ".join([f"{ERROR_PREFIX}The config cannot be used:", *found]))


def _without_unset_options(config: Mapping[str, Any]) -> dict[str, Any]:
    """A second config file takes back a data set's option by setting it to null."""
    datasets = config["datasets"]
    if isinstance(datasets, Mapping):
        datasets = {
            name: {key: value for key, value in entry.items() if value is not None}
            if isinstance(entry, Mapping)
            else entry
            for name, entry in datasets.items()
        }
    return {**config, "datasets": datasets}


def _name_faults(names: list[str]) -> Iterator[str]:
    if not names:
        yield "There are no data sets. Add one under 'datasets', or set 'include_paper' to true."
    for name in names:
        if not name.strip() or not name.isprintable():
            yield f"The data set {name!r} needs a name of printable characters on one line."


def _source_faults(entries: Mapping[str, Mapping[str, Any]]) -> Iterator[str]:
    for name, entry in entries.items():
        if len(given := [key for key in _SOURCES if key in entry]) != 1:
            advice = " The paper uses this name: choose another." if entry["in_paper"] else ""
            yield (
                f"'datasets.{name}' needs exactly one of netzschleuder, path and url, and has "
                f"{' and '.join(given) or 'none'}.{advice}"
            )
        if "order_file" in entry and "order_attribute" in entry:
            yield f"'datasets.{name}' has both order_file and order_attribute. Keep one."


def _locate(entries: Mapping[str, dict[str, Any]], bases: Sequence[Path]) -> Iterator[str]:
    """Replace each local path by the one that exists."""
    for name, entry in entries.items():
        for key in entry.keys() & {"path", "order_file", "nodes"}:
            try:
                places = [base / Path(entry[key]).expanduser() for base in bases]
                entry[key] = str(next(place for place in places if _is_readable(place)))
            except (StopIteration, OSError, RuntimeError):
                yield (
                    f"'datasets.{name}.{key}': there is no file {entry[key]!r}. Give its path from "
                    "the working folder or from the config file."
                )
        if "control" in entry:
            entry["control"] = [_file_or_name(own, bases) for own in _listed(entry["control"])]


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _file_or_name(control: str | int, bases: Sequence[Path]) -> str:
    with suppress(OSError, RuntimeError):
        places = [base / Path(str(control)).expanduser() for base in bases]
        return str(next(filter(_is_readable, places), control))
    return str(control)


def _stamp(path: Path) -> str:
    if (status := path.stat()).st_size > _MAX_HASHED_BYTES:
        return f"{status.st_size} bytes at {status.st_mtime_ns}"
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _is_readable(path: Path) -> bool:
    return os.path.isfile(path) and os.access(path, os.R_OK)  # noqa: PTH113  it never raises


def _attempt(dataset: str) -> int:
    """A number that changes, and so has the data set fetched again, until it is as pinned."""
    try:
        record = json.loads(Path(SOURCE.format(dataset=dataset)).read_bytes())
        return record["attempt"] if record["status"] == "ok" else record["attempt"] + 1
    except (OSError, ValueError, TypeError, KeyError):
        return 1
