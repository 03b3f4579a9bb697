"""Users' own data sets and their options, and the calibration target."""

import datetime

import pytest

import seqloc
from helpers import brute
from helpers.pipeline import jobs_in, snakemake, table, write_edges
from helpers.server import answer, network_zip

GRAPH = brute.band(30, 90, 6, 0.1)


def test_every_option(tmp_path, server):
    edges = GRAPH.edges.tolist()
    write_edges(tmp_path / "a {b}.csv", GRAPH)
    (tmp_path / "order.txt").write_text("\n".join(map(str, order := [*range(15, 30), *range(15)])))
    days = [datetime.date(2020, 12, 20) + datetime.timedelta(order.index(v)) for v in range(30)]
    server.serve_network(
        "dated", answer(network_zip(30, edges, born=[f"{d:%d/%m/%Y}" for d in days]))
    )
    rows = "".join(f"x,{u},{v}\n" for u, v in [*edges, edges[0], (40, 41)])
    server.routes["/edges.csv"] = [answer(f"kind,one,other\n{rows}".encode())]
    web = {"url": f"{server.url}/edges.csv", "columns": ["one", "other"]}
    datasets = {
        "rcm": {"path": "a {b}.csv", "ordering": "rcm", "bandwidth": 4},
        "listed": {"path": "a {b}.csv", "order_file": "order.txt"},
        "dated": {"netzschleuder": "dated", "order_attribute": "born"},
        "whole": web | {"parallel_edges": "keep", "largest_component": False},
    }
    limits = {"resamples": 19, "reduce_above": 90, "reduced_resamples": 9}
    config = {"include_paper": False, "datasets": datasets, "monte_carlo": limits}
    snakemake(tmp_path, server=server, **config)

    rcm, listed, dated, whole = table(tmp_path, "table1_corrected")
    assert float(rcm["p_orgm"]) == seqloc.orgm_test(GRAPH, "rcm", bandwidth=4).pvalue
    for row in (listed, dated):
        assert float(row["z1_factor"]) == pytest.approx(seqloc.z_factor(GRAPH, order))
        assert float(row["p_orgm"]) == pytest.approx(seqloc.orgm_test(GRAPH, order).pvalue)
    assert (whole["N"], whole["M"]) == ("32", "92")
    calibrated = table(tmp_path, "calibrated")
    assert [row["resamples"] for row in calibrated] == ["19", "19", "19", "9"]
    assert "cut to 9 resamples" in (tmp_path / "results/report.html").read_text("utf-8")
    assert not (tmp_path / "results/tables/table1.csv").exists()
    assert "Nothing to be done" in snakemake(tmp_path, server=server, **config)
    assert len(server.requests) == 2
    (tmp_path / "order.txt").write_text("\n".join(map(str, range(30))))
    jobs = jobs_in(snakemake(tmp_path, "--dry-run", server=server, **config))
    assert {job for job in jobs if job[1:]} == {("analyse", "listed"), ("resample", "listed")}


def test_a_large_graph_skips_monte_carlo_and_says_so(tmp_path):
    datasets = {"mine": {"path": str(write_edges(tmp_path / "edges.csv", GRAPH))}}
    snakemake(tmp_path, include_paper=False, datasets=datasets, monte_carlo={"skip_above": 50})
    (row,) = table(tmp_path, "calibrated")
    assert (row["resamples"], row["p_degree"]) == ("0", "")
    assert "Monte Carlo was skipped" in row["notes"]


def test_a_typo_is_refused_before_any_job(tmp_path):
    output = snakemake(tmp_path, datasets={"mine": {"pth": "edges.csv"}}, succeeds=False)
    assert "The nearest valid key is 'path'" in output
    assert not jobs_in(output)
    assert "plan.py" not in output


def test_calibration_counts_rejections(tmp_path):
    settings = {"graphs": 3, "power_graphs": 2, "resamples": 39}
    snakemake(tmp_path, "calibration", calibration=settings)
    rows = {(row["family"], row["test"]): row for row in table(tmp_path, "calibration")}
    assert [rows["hubs", test]["graphs"] for test in ("degree", "er")] == ["3", "2"]
    power = rows["band", "degree"]
    assert (power["own_null"], power["rate"]) == ("False", "1.0")
    assert float(power["low"]) == pytest.approx(0.025**0.5)
