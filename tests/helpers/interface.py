"""The public interface as plain values. Run as a script, it prints that of the seqloc at hand."""

import argparse
import inspect
import json
import re
from pathlib import Path

import yaml

import seqloc
from seqloc import plot
from seqloc.cli.main import build_parser

EDGES = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (1, 4)]


def parameters(function):
    """Each as 'place name=default', where a keyword has no place."""
    found = inspect.signature(function).parameters.values()
    return [
        f"{'*' if p.kind == p.KEYWORD_ONLY else place} {p.name}"
        + ("" if p.default is p.empty else f"={p.default!r}")
        for place, p in enumerate(found)
    ]


def members(value):
    return [name for name in dir(value) if not name.startswith("_")]


def python_interface():
    found = {}
    for module in (seqloc, plot):
        for name in module.__all__:
            value = getattr(module, name)
            is_error = inspect.isclass(value) and issubclass(value, Exception)
            found[f"{module.__name__}.{name}"] = [] if is_error else parameters(value)
    model = seqloc.fit_orgm(EDGES)
    results = {
        "Graph": seqloc.prepare(EDGES),
        "Order": seqloc.rcm_order(EDGES),
        "Envelope": model.envelope,
        "ORGM": model,
        "ORGM.moments": model.moments(),
        "er_test": seqloc.er_test(EDGES),
        "orgm_test": seqloc.orgm_test(EDGES),
        "er_distribution": seqloc.er_distribution(3, 2),
        "permutation_distribution": seqloc.permutation_distribution(EDGES),
        "simulated_power": seqloc.simulated_power(model, n_resamples=2, rng=0),
    }
    for name in ("random_order_test", "degree_test", "reordered_test", "calibrated_orgm_test"):
        results[name] = getattr(seqloc, name)(EDGES, n_resamples=2, rng=0)
    results["block_test"] = seqloc.block_test(EDGES, n_resamples=2, rng=0)
    results["analyse"] = seqloc.analyse(EDGES, n_resamples=2)
    for name, result in results.items():
        found[f"{name} gives"] = members(result)
        for member in members(result):
            if inspect.ismethod(method := getattr(result, member)) and parameters(method):
                found[f"{name}.{member}"] = parameters(method)
    return found


def command_line():
    actions = build_parser()._actions
    commands = next(a for a in actions if isinstance(a, argparse._SubParsersAction)).choices
    return {
        f"seqloc {name}": [
            f"{flag} {choice}".strip()
            for action in parser._actions
            for flag in action.option_strings or [action.dest]
            for choice in action.choices or [""]
        ]
        for name, parser in commands.items()
    }


def config_keys(schema, path=""):
    yield from (f"{path}={choice}" for choice in schema.get("enum", ()))
    entries = {"*": other} if (other := schema.get("additionalProperties")) else {}
    for key, entry in (schema.get("properties", {}) | entries).items():
        yield f"{path}.{key}"
        yield from config_keys(entry, f"{path}.{key}")


def workflow():
    home = Path(seqloc.__file__).parents[1]
    schema = yaml.safe_load((home / "workflow/schemas/config.schema.yaml").read_bytes())
    files = [home / "Snakefile", *sorted(home.glob("workflow/rules/*.smk"))]
    rules = re.findall(r"(?m)^rule (\w+):", "".join(f.read_text(encoding="utf-8") for f in files))
    return {"config": list(config_keys(schema)), "targets": rules}


def interface():
    return python_interface() | command_line() | workflow()


if __name__ == "__main__":
    print(json.dumps(interface()))
