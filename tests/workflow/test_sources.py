"""Sources, pins and fallbacks, and runs that are killed."""

import os
import re
import signal
import subprocess
import time
from threading import Event

import seqloc
from helpers import ROOT, brute
from helpers.layouts import text
from helpers.pipeline import command, contents, jobs_in, snakemake, table, write_edges
from helpers.server import answer, network_zip
from seqloc.core.graphs.pairs import fingerprint

GRAPH, OTHER = (brute.band(20, 60, 6, seed=seed) for seed in (0, 1))
GOOD, CHANGED = (network_zip(20, graph.edges.tolist()) for graph in (GRAPH, OTHER))
ARCHIVE = ('"Node1","Node2"\n' + "".join(f"{u},{v}\n" for u, v in GRAPH.edges + 1)).encode()


def pinned(*names):
    entry = {"fingerprint": fingerprint(GRAPH)}
    datasets = {name: entry | {"netzschleuder": name, "archive": f"{name}.csv"} for name in names}
    return {"include_paper": False, "datasets": datasets}


def sources(folder):
    return {row["dataset"]: (row["status"], row["source"]) for row in table(folder, "provenance")}


def test_the_first_matching_source_wins_and_the_next_run_tries_again(tmp_path, server):
    config = pinned("first", "second", "changed", "gone") | {"server": server}
    for name, data in {"first": GOOD, "second": CHANGED, "changed": CHANGED}.items():
        server.serve_network(name, answer(data))
    server.serve_network("gone", answer(GOOD, cut_at=99))
    server.routes["/archive/second.csv"] = [answer(ARCHIVE)]
    output = snakemake(tmp_path, "table1", **config)
    assert sources(tmp_path) == {
        "first": ("ok", "netzschleuder"),
        "second": ("ok", "archive"),
        "changed": ("changed upstream", "netzschleuder"),
        "gone": ("unavailable", ""),
    }
    assert "was cut off" in output.rpartition("done")[2]
    for kind in ("csv", "md", "tex"):
        assert b"changed upstream" in contents(tmp_path, "tables")[f"table1_corrected.{kind}"]
    assert not list((tmp_path / "results/downloads").rglob("gone*"))
    assert "'strict' is set" in snakemake(tmp_path, "table1", strict=True, succeeds=False, **config)

    server.requests.clear()
    for name in ("changed", "gone"):
        server.serve_network(name, answer(GOOD))
    snakemake(tmp_path, "table1", "--forceall", strict=True, **config)
    assert {status for status, _ in sources(tmp_path).values()} == {"ok"}
    assert sorted(path.split("/")[2] for path in server.paths) == ["changed", "gone"]


def test_a_source_that_comes_back_is_used_without_forcing(tmp_path, server, refusing_url):
    down = {"offline": False, "netzschleuder_url": refusing_url, "archive_url": refusing_url}
    assert "Cannot reach" in snakemake(tmp_path, "table1", **down, **pinned("net"))
    server.serve_network("net", answer(GOOD))
    snakemake(tmp_path, "table1", server=server, offline=True, **pinned("net"))
    assert not server.requests
    snakemake(tmp_path, "table1", server=server, **pinned("net"))
    assert sources(tmp_path) == {"net": ("ok", "netzschleuder")}
    assert "Nothing to be done" in snakemake(tmp_path, "table1", server=server, **pinned("net"))


def test_a_users_file_is_read_as_the_library_reads_it(tmp_path):
    names = [(f"sp{u}", f"sp{v}") for u, v in GRAPH.edges]
    lists = [(u, *GRAPH.adjacency[[u]].indices) for u in range(GRAPH.n)]
    files = {
        "web": (text([("resource", "consumer"), *names]), {}),
        "lists": (text(lists), {}),
        "settled": (text([("eater", "eaten"), *names]), {"nodes": str(tmp_path / "nodes.csv")}),
        "asked": (text(lists), {"format": "adjlist"}),
        "contacts": (text((20 * k, *e) for k, e in enumerate(names)), {"columns": [2, "3"]}),
    }
    (tmp_path / "nodes.csv").write_text(text([["name"], *([f"sp{k}"] for k in range(GRAPH.n))]))
    for name, (content, _) in files.items():
        (tmp_path / name).write_text(content)
    datasets = {name: {"path": name} | options for name, (_, options) in files.items()}
    snakemake(tmp_path, "table1", include_paper=False, datasets=datasets)
    said = {row["dataset"]: row["preparation"] for row in table(tmp_path, "provenance")}
    assert "Read as an adjacency list" in said["lists"]
    for row in table(tmp_path, "table1_corrected"):
        graph = seqloc.read_graph(tmp_path / (name := row["dataset"]), **files[name][1])
        assert (int(row["N"]), int(row["M"]), said[name]) == (20, 60, " ".join(graph.notes))


def test_figure_1_keeps_its_colours_when_the_column_is_renamed(tmp_path, server):
    books = seqloc.read_graph(ROOT / "resources/polbooks.gml")
    spelled = {"c": "Conservative", "l": "Liberal", "n": "Neutral"}
    leanings = [spelled[value] for value in books.attributes["value"]]
    server.serve_network("polbooks", answer(network_zip(105, books.edges.tolist(), side=leanings)))
    target, pictures = "results/figures/fig01_polbooks.png", []
    for name, options in {"served": {"server": server}, "bundled": {}}.items():
        (folder := tmp_path / name).mkdir()
        snakemake(folder, target, **options)
        pictures.append((folder / target).read_bytes())
    assert len(server.requests) == 1
    assert pictures[0] == pictures[1]


def kill_when(is_time, folder, *arguments, **config):
    with subprocess.Popen(
        command(folder, *arguments, **config), cwd=folder, start_new_session=True
    ) as process:
        while not is_time():
            assert process.poll() is None, "the run ended before it could be killed"
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGKILL)


def test_a_run_killed_during_a_download_resumes(tmp_path, server):
    killed = Event()
    server.serve_network("net", answer(GOOD, cut_at=99, stall=killed), answer(GOOD))
    config = pinned("net") | {"server": server, "strict": True, "brief": True}
    arguments = "table1", "--no-hooks"

    def a_second_run_is_refused():
        if not server.requests:
            return False
        assert "cannot be locked" in snakemake(tmp_path, *arguments, succeeds=False, **config)
        return True

    kill_when(a_second_run_is_refused, tmp_path, *arguments, **config)
    killed.set()
    snakemake(tmp_path, *arguments, **config)
    assert sources(tmp_path) == {"net": ("ok", "netzschleuder")}


def test_a_run_killed_during_monte_carlo_keeps_its_chunks(tmp_path):
    config = {
        "include_paper": False,
        "datasets": {"mine": {"path": str(write_edges(tmp_path / "edges.csv", GRAPH))}},
        "monte_carlo": {"resamples": 120, "chunk_size": 40},
    }
    arguments = "results/tables/calibrated.csv", "--cores=1"
    logs, chunks = (tmp_path / "results" / p for p in ("logs/resample", "datasets/mine/resamples"))
    kill_when(lambda: len(list(logs.rglob("*.log"))) == 2, tmp_path, *arguments, **config)
    finished = min(chunks.glob("*.pickle"), key=lambda path: path.stat().st_mtime)
    written = finished.stat().st_mtime_ns
    assert ("analyse", "mine") not in jobs_in(snakemake(tmp_path, *arguments, **config))
    assert finished.stat().st_mtime_ns == written

    (undisturbed := tmp_path / "undisturbed").mkdir()
    snakemake(undisturbed, *arguments, **config | {"monte_carlo": {"resamples": 120}})
    assert contents(tmp_path, "tables") == contents(undisturbed, "tables")


def test_check_upstream_names_what_the_fallbacks_hide_and_changes_nothing(tmp_path, server):
    config = pinned("same", "changed", "gone") | {"server": server}
    for name in config["datasets"]:
        server.serve_network(name, answer(GOOD))
        server.routes[f"/archive/{name}.csv"] = [answer(ARCHIVE)]
    assert "serves 3 of 3" in snakemake(tmp_path, "check_upstream", **config)
    assert not (tmp_path / "results").exists()

    (cache := tmp_path / "results/downloads/netzschleuder").mkdir(parents=True)
    for name in config["datasets"]:
        (cache / f"{name}.csv.zip").write_bytes(GOOD)
    server.serve_network("changed", answer(CHANGED))
    server.serve_network("gone", answer(status=404))
    output = snakemake(tmp_path, "check_upstream", succeeds=False, brief=True, **config)
    assert re.findall(r"(?m)^  (\w+): ", output) == ["changed", "gone"]
    assert [path.read_bytes() for path in (tmp_path / "results").rglob("*.*")] == [GOOD] * 3
    assert not [path for path in server.paths if "archive" in path]
