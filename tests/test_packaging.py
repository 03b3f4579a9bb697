"""The declared dependencies agree, and an installed copy works outside the checkout."""

import os
import shutil
import subprocess
import sys
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import seqloc
from helpers import ROOT
from helpers.pipeline import log_of

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
NEEDED = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["workflow"]]
CONDA_NAMES = {
    "igraph": "python-igraph",
    "matplotlib": "matplotlib-base",
    "snakemake": "snakemake-minimal",
}
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
LOCAL = ["--no-deps", "--no-index", "--no-build-isolation"]


def test_environment_yml_is_in_step():
    listed = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"]
    python, *packages, _pip, _seqloc = listed
    assert python.startswith(f"python{PROJECT['requires-python']}")
    assert packages == [
        f"{CONDA_NAMES.get(r.name, r.name)}{r.specifier}" for r in map(Requirement, NEEDED)
    ]


def test_every_dependency_is_pinned():
    lines = (ROOT / "constraints.txt").read_text().splitlines()[1:]
    pins = {canonicalize_name(name): version for name, version in (s.split("==") for s in lines)}
    for requirement in map(Requirement, NEEDED + PROJECT["optional-dependencies"]["dev"]):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_citation_has_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_bytes())["version"] == seqloc.__version__


def from_wheel(folder):
    subprocess.run([*PIP, "wheel", *LOCAL, f"--wheel-dir={folder}", ROOT], check=True)
    return next(folder.glob("*.whl"))


def from_git(folder):
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("needs git and a clone")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [from_wheel, from_git])
def test_an_installed_copy_runs_the_pipeline(source, tmp_path):
    site = tmp_path / "site"
    subprocess.run([*PIP, "install", *LOCAL, f"--target={site}", source(tmp_path)], check=True)
    assert (site / "seqloc/py.typed").exists()
    (tmp_path / "mine.yaml").write_text("datasets: {Mine: {path: mine.txt}}")
    (tmp_path / "mine.txt").write_text("1 2\n2 3\n3 4\n")
    arguments = "reproduce out table1 --configfile mine.yaml --config offline=true"
    done = subprocess.run(
        [sys.executable, site / "bin/seqloc", *arguments.split()],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(site)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert str(site / "seqloc/_pipeline") in log_of(done.stderr)
    summary = (tmp_path / "out/results/summary.txt").read_text(encoding="utf-8")
    assert summary.startswith("20 of 50 cells match")
    assert "Mine" in summary
