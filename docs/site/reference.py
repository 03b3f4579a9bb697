"""The reference pages, from the docstrings, the parser, the schema and the table of tests."""

import inspect
import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import yaml

import seqloc
from seqloc import plot
from seqloc.analysis.comparison.result import Comparison
from seqloc.analysis.result import Analysis
from seqloc.core.inference import results
from seqloc.core.inference.paper.exact_distributions import NullDistribution
from seqloc.core.inference.paper.power import PowerEstimate
from seqloc.core.inference.table import GROUPS, TESTS, TWO_MODES, VALUES, WEIGHTS

TOPICS = {
    "The whole analysis": "analyse compare",
    "Graphs and orders": "read_graph prepare read_order Graph Order",
    "Finding an order": "spectral_order minla_order rcm_order",
    "Measures": "locality z_factor vertex_locality random_order_variance step",
    "Tests of a given order": "degree_test random_order_test er_test orgm_test",
    "Tests after ordering": "reordered_test block_test calibrated_orgm_test",
    "Models": "ORGM Envelope fit_orgm er_distribution permutation_distribution",
    "Power": "analytic_power simulated_power edges_needed",
    "Errors and warnings": "SeqlocError OrderWarning",
}
RESULTS = [
    Analysis,
    Comparison,
    results.Result,
    results.DistanceResult,
    results.MonteCarloResult,
    results.BlockResult,
    results.EnvelopeResult,
    NullDistribution,
    PowerEstimate,
]
COMMANDS = """\
Command line
============

.. sphinx_argparse_cli::
   :module: seqloc.cli.main
   :func: build_parser
   :title:
   :usage_width: 80
"""


def pages(root: Path) -> dict[str, str]:
    """Each page's text, under its file name."""
    return {
        **python_pages(),
        "commands.rst": COMMANDS,
        "config.md": config_page(root),
        "tests.md": tests_page(),
    }


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def python_pages() -> dict[str, str]:
    """An index by topic, and a page for each function, class and result."""
    if unlisted := set(seqloc.__all__) - set(" ".join(TOPICS.values()).split()):
        raise SystemExit(f"Give {', '.join(unlisted)} a topic in {__file__}.")
    topics: dict[str, dict[str, Any]] = {
        topic: {f"seqloc.{name}": getattr(seqloc, name) for name in names.split()}
        for topic, names in TOPICS.items()
    }
    topics["Plots"] = {f"seqloc.plot.{name}": getattr(plot, name) for name in plot.__all__}
    topics["Results"] = {kind.__name__: kind for kind in RESULTS}
    index = [
        "# Python",
        "Most work needs only `analyse`. The public interface is what this page lists; "
        "other modules may change.",
    ]
    found: dict[str, str] = {}
    for topic, items in topics.items():
        rows = [(f"[`{name}`]({name}.rst)", summary(item)) for name, item in items.items()]
        index += [f"## {topic}", table(["Name", "What it answers or does"], rows)]
        found |= {f"{name}.rst": object_page(name, item) for name, item in items.items()}
    index.append("\n".join(["```{toctree}", ":hidden:", *found, "```"]))
    return {"python.md": "\n\n".join(index), **found}


def summary(item: Any) -> str:
    return inspect.cleandoc(item.__doc__).partition("\n")[0]


def object_page(name: str, item: Any) -> str:
    if inspect.isfunction(item):
        directive = f".. autofunction:: {name}"
    elif issubclass(item, Exception):
        directive = f".. autoexception:: {name}\n   :show-inheritance:"
    elif item in RESULTS:  # users do not build them, so they show no signature
        directive = f".. autoclass:: {item.__module__}.{name}()\n   :members:"
        directive += f"\n   :exclude-members: {', '.join(item.__annotations__)}"
    else:
        directive = f".. autoclass:: {name}\n   :members:"
    return f"{name}\n{'=' * len(name)}\n\n{directive}\n"


def tests_page() -> str:
    data = {WEIGHTS: "weights", GROUPS: "groups", VALUES: "values, circles", TWO_MODES: "two modes"}
    rows = []
    for test in TESTS.values():
        excluded = ", ".join(data[reason] for reason in data if reason in test.excludes)
        rows.append((f"`p_{test.key}`", test.question, test.null.capitalize(), excluded))
    header = ["JSON key", "Question", "Compares the data with", "Does not apply to"]
    lead = "[Which test do I need?](../docs/which-test.md) says which of them a verdict rests on."
    return f"# Tests\n\n{lead}\n\n{table(header, rows)}\n"


def config_page(root: Path) -> str:
    schema = yaml.safe_load((root / "workflow/schemas/config.schema.yaml").read_bytes())
    defaults = yaml.safe_load((root / "config/config.yaml").read_bytes())
    lead = "[Configuration](../config/README.md) shows how to set these."
    return "\n\n".join(["# Config keys", lead, *config_sections(schema, defaults, [])])


def config_sections(schema: dict[str, Any], defaults: Any, path: list[str]) -> Iterator[str]:
    """A table of this object's plain keys, and then a section for each object inside it."""
    description = schema.get("description", "")
    if isinstance(entry := schema.get("additionalProperties"), dict):
        schema, defaults, path = entry, {}, [*path, "NAME"]
    if path:
        yield f"## `{'.'.join(path)}`\n\n{description}"
    keys = schema["properties"]
    inner = [key for key in keys if keys[key].get("type") == "object"]
    rows = [
        (f"`{key}`", meaning(keys[key], defaults.get(key)), values(keys[key]))
        for key in keys
        if key not in inner
    ]
    if rows:
        yield table(["Key", "Meaning", "Values"], rows)
    for key in inner:
        yield from config_sections(keys[key], defaults.get(key, {}), [*path, key])


def meaning(schema: dict[str, Any], default: Any) -> str:
    text = schema.get("description", "")
    if default is None:
        return text
    shown = json.dumps(default)
    return f"{text} The default is {f'`{shown}`' if len(shown) < 50 else 'in `config.yaml`'}."


def values(schema: dict[str, Any]) -> str:
    if "enum" in schema:
        return ", ".join(f"`{value}`" for value in schema["enum"])
    if "x-expected" in schema:
        return schema["x-expected"]
    kind = schema["type"]
    if kind == "array":
        return f"a list: {values(schema['items'])}"
    words = {"minimum": "from", "exclusiveMinimum": "above"}
    words |= {"maximum": "up to", "exclusiveMaximum": "below"}
    bounds = [f"{word} {schema[key]:,}" for key, word in words.items() if key in schema]
    return " ".join([kind if isinstance(kind, str) else " or ".join(kind), *bounds])
