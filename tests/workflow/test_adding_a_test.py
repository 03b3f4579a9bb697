"""A new leading test is one file and one row, as contributing.md says, and shows everywhere."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from helpers import ROOT, brute
from helpers.pipeline import snakemake, table, write_edges

FILE = """
from seqloc.core.inference.monte_carlo.experiment import Experiment, Outcome


def coin_experiment(measured):
    return Experiment(
        name="Coin test",
        graph=measured.graph,
        order=measured.order,
        observed=measured.h,
        stream="coins",
        sample=lambda rng: 1 + rng.random(),
        score=Outcome,
    )
"""
ROW = """    Test(
        key="coin",
        name="Tossed coins",
        cited_as="coin test",
        question="Do coins explain it?",
        null="tossed coins",
        is_asked=_is_given,
        experiment=lambda case: coin_experiment(case.measured),
        leads=_is_given,
        keeps=("coins",),
        assumption="The coins are fair.",
    ),
]
TESTS = """
FINDING = "The given order is local, beyond what the coins explain (coin test, p = 0.05"


@pytest.fixture
def extended(tmp_path, monkeypatch):
    """A copy of the library with that file and that row, and a graph beside it."""
    inference = shutil.copytree(ROOT / "seqloc", tmp_path / "library/seqloc") / "core/inference"
    (inference / "given/coin.py").write_text(FILE)
    rows = (inference / "table.py").read_text("utf-8").replace("]\nTESTS = ", ROW)
    rows += "from seqloc.core.inference.given.coin import coin_experiment\n"
    (inference / "table.py").write_text(rows, "utf-8")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "library"), prepend=os.pathsep)
    write_edges(tmp_path / "edges.csv", brute.band(40, 130, 8, 0.1))
    return tmp_path


def test_it_shows_in_the_verdict_the_json_and_the_report(extended):
    arguments = "test edges.csv --resamples=39 --json --report=page.html"
    output = subprocess.check_output(
        [sys.executable, "-m", "seqloc", *arguments.split()], cwd=extended
    )
    found, page = json.loads(output), (extended / "page.html").read_text("utf-8")
    assert (found["lead"], found["p_coin"], found["conclusion"]) == ("p_coin", 0.05, "shorter")
    assert found["verdict"].startswith(FINDING)
    assert "The coins are fair." in found["verdict"]
    assert FINDING in page
    assert "Tossed coins (leads)" in page


def test_it_shows_in_the_pipelines_tables(extended):
    datasets = {"mine": {"path": "edges.csv", "ordering": "given"}}
    snakemake(extended, "calibrated_table", include_paper=False, datasets=datasets)
    (row,), (said,) = table(extended, "calibrated"), table(extended, "verdicts")
    assert (row["p_coin"], row["p_coin_holm"], row["lead"]) == ("0.05", "0.05", "p_coin")
    assert said["verdict"].startswith(FINDING)
    assert "Tossed coins" in (extended / "results/tables/calibrated.md").read_text("utf-8")
