"""The manual's examples print what it shows, and what it names exists.

The studies' results are checked as the site is built.
"""

import importlib
import re
import shlex
import shutil
from pathlib import Path

import pytest
import yaml
from snakemake.utils import update_config

import seqloc
from helpers import INPUTS, ROOT
from helpers.server import answer, network_zip
from seqloc.cli.main import main
from seqloc.core.inference.table import TESTS
from support.plan import Plan

PAGES = [
    ROOT / "README.md",
    *sorted(ROOT.glob("[a-z]*/README.md")),
    *sorted(ROOT.glob("docs/*.md")),
]
STUDIES = sorted(ROOT.glob("docs/studies/*.md"))


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def pages_with(language, text=""):
    pages = [page for page in PAGES if any(text in block for block in blocks(page, language))]
    assert pages
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, server):
    for name in ("resources", "docs/example"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copytree(ROOT / "docs/example", tmp_path, dirs_exist_ok=True)
    server.serve_network("polbooks", answer(network_zip(4, [(0, 1), (1, 2), (2, 3)])))
    monkeypatch.setenv("SEQLOC_NETZSCHLEUDER_URL", server.url)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)


def commands_in(text):
    """`seqloc reproduce` is left to the packaging tests, which run it offline."""
    return re.findall(r"(?m)^\s*seqloc ((?!reproduce).*)", text.replace("\\\n", ""))


def run_commands(text):
    for command in commands_in(text):
        assert main(shlex.split(command, comments=True)) == 0, command


def examples(page):
    """Each block of code, with the blocks of output between it and the next."""
    found = []
    for language, body in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text("utf-8")):
        if language == "text":
            found[-1][2].append(body)
        elif language in ("python", "sh"):
            found.append((language, body, []))
    return found


def is_shown(shown, printed):
    """Whole words in sequence. Lines may break anywhere, and `...` skips any text."""
    parts = [re.escape(f" {' '.join(part.split())}") for part in shown.split("...") if part.strip()]
    return re.search(r"(?= ).*".join(parts) + " ", f" {' '.join(printed.split())} ") is not None


def test_shown_output_must_match():
    assert is_shown("p =\n0.5 ... end", "so p = 0.5 and the end")
    assert not is_shown("p = 0.5", "p = 0.51")
    assert not is_shown("end ... p = 0.5", "p = 0.5 and the end")


@pytest.mark.parametrize("page", [*filter(examples, PAGES)], ids=lambda page: page.name)
def test_examples_print_what_the_page_shows(page, capsys):
    names = {}
    for language, code, outputs in examples(page):
        if language == "python":
            exec(code, names)
        else:
            run_commands(code)
        out, errors = capsys.readouterr()
        assert outputs or not out, f"The page does not show what this prints:\n{code}"
        for shown in outputs:
            assert is_shown(shown, errors + out), errors + out


@pages_with("yaml")
def test_config_examples(page):
    for block in blocks(page, "yaml"):
        config = yaml.safe_load((ROOT / "config/config.yaml").read_bytes())
        update_config(config, yaml.safe_load(block))
        assert len(Plan(config, ".", []).paper) == 10


@pytest.mark.parametrize("command", ["test", "compare", "order", "plot", "sample", "power"])
def test_help_examples(command, capsys):
    shutil.copy(INPUTS / "plain.txt", "edges.csv")
    for name in ("before.csv", "after.csv"):
        shutil.copy("citations.csv", name)
    Path("papers.csv").write_text(Path("reports.csv").read_text().replace("issued", "date"))
    main(["order", "edges.csv", "-o", "order.csv"])
    with pytest.raises(SystemExit):
        main([command, "--help"])
    shown = capsys.readouterr().out.partition("examples:")[2]
    assert commands_in(shown)
    run_commands(shown)


def test_links():
    for page in PAGES + STUDIES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_equations_lead_to_functions():
    page = (ROOT / "docs/contributing.md").read_text(encoding="utf-8")
    names = re.findall(r"`(\w+\.\w+)\.(\w+)`", page)
    assert len(names) > 10
    for module, name in names:
        assert hasattr(importlib.import_module(f"seqloc.core.{module}"), name), name


def test_the_paths_of_source_files_exist():
    for page in PAGES:
        for path in re.findall(r"`((?:\w+/)+(?:\w+\.py)?)`", page.read_text(encoding="utf-8")):
            homes = ROOT, ROOT / "seqloc", ROOT / "seqloc/core", ROOT / "workflow"
            if path.endswith(".py") or page.name == "contributing.md":
                assert any((home / path).exists() for home in homes), f"{page.name}: {path}"


def test_the_keys_of_the_json_are_described():
    table = (ROOT / "docs/own-graphs.md").read_text("utf-8").partition("## The JSON's keys")[2]
    described = set(re.findall(r"`(\w+)`", table))
    found = seqloc.analyse("resources/polbooks.gml", "spectral", n_resamples=1).to_dict()
    for key in [*found, *(f"p_{key}" for key in TESTS)]:
        assert key.removeprefix("log_").removesuffix("_error").removesuffix("_largest") in described
