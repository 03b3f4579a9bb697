"""Every public object has a whole docstring, which agrees with its signature."""

import inspect
import re

import pytest

import seqloc
from seqloc import plot
from seqloc.analysis.comparison.result import Comparison
from seqloc.analysis.result import Analysis
from seqloc.api.arguments import Options
from seqloc.core.inference import results
from seqloc.core.inference.paper.exact_distributions import NullDistribution
from seqloc.core.inference.paper.power import PowerEstimate

NAMED = [getattr(seqloc, name) for name in seqloc.__all__]
PLOTS = [getattr(plot, name) for name in plot.__all__]
FUNCTIONS = [item for item in NAMED if inspect.isfunction(item)]
ERRORS = [seqloc.SeqlocError, seqloc.OrderWarning]
CLASSES = [item for item in NAMED if item not in FUNCTIONS + ERRORS]
READERS = [seqloc.prepare, seqloc.read_graph, seqloc.read_order]
RESULTS = [Analysis, Comparison, NullDistribution, PowerEstimate] + [
    kind for _, kind in inspect.getmembers(results, inspect.isclass) if results.Result in kind.mro()
]


def each(items):
    return pytest.mark.parametrize("item", items, ids=lambda item: item.__qualname__)


def sections(item):
    parts = re.split(r"(?m)^(\w+)\n-{3,}\n", inspect.getdoc(item))
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def entries(section):
    """The description of each name in a list of parameters or attributes."""
    found = re.findall(r"(?m)^(\S.*?)(?: : .*)?\n((?: {4}.*\n)+)", section)
    return [(name, text) for names, text in found for name in names.split(", ")]


@each(FUNCTIONS + PLOTS + CLASSES + RESULTS + ERRORS)
def test_sections(item):
    needed = {"Examples"}
    if item in FUNCTIONS + PLOTS:
        needed |= {"Parameters", "Returns"}
    if item in FUNCTIONS and item not in READERS:
        needed |= {"Notes", "References"}
    assert needed <= sections(item).keys()
    assert ">>> import" in sections(item)["Examples"]


@each(FUNCTIONS + PLOTS + CLASSES)
def test_parameters_are_those_of_the_signature(item):
    described = entries(sections(item)["Parameters"])
    names = sorted(name.removeprefix("**") for name, _ in described)
    assert names == sorted(inspect.signature(item).parameters)
    if options := dict(described).get("**options"):
        listed = options.partition(":")[2].partition(".")[0]
        assert set(re.findall(r"\w+", listed)) == set(Options.__annotations__)


@each(FUNCTIONS + PLOTS)
def test_a_shared_parameter_is_described_where_it_is_said_to_be(item):
    for name, text in entries(sections(item)["Parameters"]):
        if referred := re.match(r"\s*As in `(seqloc\.)?(\w+)`", text):
            home = getattr(plot if item in PLOTS and not referred[1] else seqloc, referred[2])
            there = dict(entries(sections(home)["Parameters"]))
            for shared in Options.__annotations__ if name == "**options" else [name]:
                assert shared in there


@each(RESULTS)
def test_a_result_describes_its_fields(item):
    fields = [name for name in inspect.get_annotations(item) if not name.startswith("_")]
    assert sorted(name for name, _ in entries(sections(item)["Attributes"])) == sorted(fields)


@each(CLASSES + RESULTS)
def test_methods_say_what_they_do_and_name_their_parameters(item):
    for name in list(vars(item)):
        member = getattr(item, name)
        if name.startswith("_") or name in inspect.get_annotations(item):
            continue
        assert member.__doc__, name
        if callable(member):
            for parameter in inspect.signature(member).parameters.keys() - {"self"}:
                assert f"`{parameter}`" in member.__doc__
