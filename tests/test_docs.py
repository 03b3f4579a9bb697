"""The examples in the README, the docs and --help run, and their links lead somewhere."""

import importlib
import re
import shlex
import shutil

import pytest
import yaml
from snakemake.utils import update_config

from helpers import INPUTS, ROOT
from helpers.server import answer, network_zip
from seqloc.cli.main import main
from support.plan import Plan

PAGES = [ROOT / "README.md", ROOT / "config/README.md", *sorted((ROOT / "docs").glob("*.md"))]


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


def run_commands(text):
    """`seqloc reproduce` is left to the packaging tests, which run it offline."""
    commands = re.findall(r"(?m)^\s*(?:\.venv/bin/)?seqloc ((?!reproduce).*)", text)
    assert commands
    for command in commands:
        assert main(shlex.split(command, comments=True)) == 0, command


@pages_with("python")
def test_python_examples(page, capsys):
    exec("\n".join(blocks(page, "python")), {})
    assert "pvalue" in capsys.readouterr().out


@pages_with("sh", "seqloc test")
def test_shell_examples_print_what_the_page_shows(page, capsys):
    run_commands("\n".join(blocks(page, "sh")))
    printed = "".join(capsys.readouterr())
    for line in "".join(blocks(page, "text")).splitlines():
        assert line in printed


@pages_with("yaml")
def test_config_examples(page):
    for block in blocks(page, "yaml"):
        config = yaml.safe_load((ROOT / "config/config.yaml").read_bytes())
        update_config(config, yaml.safe_load(block))
        assert len(Plan(config, ".", []).paper) == 10


@pytest.mark.parametrize("command", ["test", "order", "plot", "sample", "power"])
def test_help_examples(command, capsys):
    shutil.copy(INPUTS / "plain.txt", "edges.csv")
    main(["order", "edges.csv", "-o", "order.csv"])
    with pytest.raises(SystemExit):
        main([command, "--help"])
    run_commands(capsys.readouterr().out.partition("examples:")[2])


def test_links():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_equations_lead_to_functions():
    page = (ROOT / "docs/contributing.md").read_text(encoding="utf-8")
    names = re.findall(r"`(\w+\.\w+)\.(\w+)`", page)
    assert len(names) > 10
    for module, name in names:
        assert hasattr(importlib.import_module(f"seqloc.{module}"), name), name
