"""What a release offered is still there, and what users stored with it still opens.

Each folder here holds one release's interface, as helpers/interface.py printed it, and its files.
The output columns are checked where the pipeline's tests make the tables.
"""

import json
import shutil

import pytest

import seqloc
from helpers import RELEASE, ROOT, released
from helpers.interface import interface
from helpers.pipeline import snakemake, table
from seqloc.cli.main import main

BOOKS = ROOT / "resources/polbooks.gml"


def test_names_parameters_fields_flags_keys_and_targets():
    now = interface()
    # The default step of this exact test follows its sampler. Passing 10 works as before.
    now["seqloc.degree_test"].append("* swaps_per_edge=10")
    lost = {
        name: sorted(set(parts) - set(now[name])) for name, parts in released("interface").items()
    }
    assert {name: parts for name, parts in lost.items() if parts} == {}


@pytest.mark.parametrize(("command", "keys"), released("json_keys").items())
def test_json_keys(command, keys, capsys):
    assert main([str(BOOKS) if word == "FILE" else word for word in command.split()]) == 0
    assert set(keys) <= set(json.loads(capsys.readouterr().out))


def test_the_command_lines_cache_opens(tmp_path, monkeypatch, capsys):
    shutil.copytree(RELEASE / "downloads/netzschleuder", tmp_path / "seqloc")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert main(["test", "netzschleuder:ring/six", "--offline", "--resamples=0", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["h1"] == pytest.approx(10 / 6 / (7 / 3))


def test_a_saved_order_opens():
    graph = seqloc.read_graph(RELEASE / "names.csv")
    order = seqloc.read_order(RELEASE / "order.csv", graph)
    assert (list(order), order.optimised) == (["b, c", "a", "New York", "=1+1"], True)


def test_a_config_and_the_pipelines_cache_open(tmp_path):
    shutil.copytree(RELEASE / "downloads", tmp_path / "results/downloads")
    configs = [RELEASE / "config.yaml", RELEASE / "datasets.yaml"]
    snakemake(tmp_path, "table1", earlier_configs=configs, include_paper=False)
    rows = [(row["dataset"], row["N"], row["M"]) for row in table(tmp_path, "table1_corrected")]
    assert rows == [("Ring", "6", "6"), ("Web", "4", "3"), ("Names", "4", "3")]
