"""What a release offered is still there, and what users stored with it still opens.

Each folder here holds one release's interface, as helpers/interface.py printed it, and its files.
The output columns are checked where the pipeline's tests make the tables.
"""

import json
import shutil

import pytest

import seqloc
from helpers import RELEASE, ROOT, brute, released
from helpers.interface import interface
from helpers.pipeline import snakemake, table
from seqloc.cli.main import main

BOOKS = ROOT / "resources/polbooks.gml"


def test_names_parameters_fields_flags_keys_and_targets():
    now = interface()
    lost = {
        name: sorted(set(parts) - set(now[name])) for name, parts in released("interface").items()
    }
    # This exact test's default step follows its sampler. The next test shows that 10 still works.
    changed = {"seqloc.degree_test": ["* swaps_per_edge=10"]}
    assert {name: parts for name, parts in lost.items() if parts} == changed


def test_swaps_per_edge_sets_the_step_of_the_degree_test():
    graph = brute.band(1000, 5000, 20)

    def nearest_to_the_data(**step):
        return seqloc.degree_test(graph, n_resamples=19, rng=0, **step).null_distribution.min()

    # One swap for each edge leaves about a seventh of the short edges, and ten leave none.
    assert nearest_to_the_data(swaps_per_edge=1) < 0.93 < nearest_to_the_data(swaps_per_edge=10)
    assert seqloc.degree_test(graph, swaps_per_edge=10, n_resamples=39, rng=0).pvalue == 0.05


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


def test_a_stored_results_folder_opens_and_keeps_its_results(tmp_path):
    stored = RELEASE.parent / "91dc75d/project"
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    targets = "table1", "calibrated_table", "orders_table"
    snakemake(tmp_path, *targets, earlier_configs=[tmp_path / "config.yaml"])
    for name in ("table1_corrected", "calibrated", "orders", "numbering"):
        for before, now in zip(table(stored, name), table(tmp_path, name), strict=True):
            assert list(now)[: len(before)] == list(before)
            for key in {"N", "M", "h1", "r_star", "z1_factor", "p_strength", "lead"} & set(before):
                assert now[key] == before[key] or float(now[key]) == pytest.approx(
                    float(before[key])
                )
    order = "results/datasets/Unordered/order.csv"
    assert (tmp_path / order).read_bytes() == (stored / order).read_bytes()
