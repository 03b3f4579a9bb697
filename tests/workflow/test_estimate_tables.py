"""Controls, the shape of decay and comparisons, by config alone."""

import numpy as np
import pandas as pd
import pytest
from calibration.estimate_trials import Decaying

import seqloc
from helpers.pipeline import jobs_in, snakemake, table

OPTIONS = {
    "nodes": "nodes.csv",
    "order_attribute": "x",
    "directed": False,
    "control": ["side", "kin.csv"],
    "decay": "power",
}
CONFIG = {
    "include_paper": False,
    "datasets": {"<i>mine": {"path": "edges.csv", "by": "year"} | OPTIONS},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, rng = tmp_path_factory.mktemp("estimates"), np.random.default_rng(0)

    def rows(slope):
        return pd.DataFrame(
            Decaying(n=60, slope=slope).sample(rng).edges, columns=["source", "target"]
        )

    years = [rows(-0.03 * k).assign(year=2000 + k) for k in (1, 2, 3)]
    pd.concat(years).to_csv(folder / "edges.csv", index=False)
    rows(0).to_csv(folder / "kin.csv", index=False)
    nodes = pd.DataFrame({"id": range(60), "x": 3 * np.arange(60), "side": [*"ab"] * 30})
    nodes.to_csv(folder / "nodes.csv", index=False)
    snakemake(folder, **CONFIG)
    return folder


def test_the_tables_equal_the_library(folder, monkeypatch):
    monkeypatch.chdir(folder)
    whole = seqloc.analyse("edges.csv", n_resamples=0, **OPTIONS)
    parts = seqloc.compare("edges.csv", by="year", **OPTIONS)
    for name, key, expected in (
        ("effects", "term", whole.effects),
        ("comparisons", "part", parts.parts),
    ):
        rows = table(folder, name)
        assert [row[key] for row in rows] == [*map(str, expected[key])]
        assert [float(row["estimate"]) for row in rows] == pytest.approx([*expected.estimate])
        assert {row["decay"] for row in rows} == {"power"}
    assert (rows[0]["verdict"], float(rows[0]["p_differ"])) == (
        parts.verdict,
        pytest.approx(parts.p_differ),
    )
    assert table(folder, "calibrated")[0]["lead"] == "p_decay"


def test_the_report_has_them(folder):
    report = (folder / "results/report.html").read_text("utf-8")
    for part in ("effects", "fig_profiles", "comparisons", "fig_comparisons"):
        assert f'id="{part}"' in report
    assert ("takes the parts as independent" in report, "<i>" in report) == (True, False)


def test_an_edit_to_a_second_graph_is_noticed(folder):
    with (folder / "kin.csv").open("a") as file:
        file.write("1,2\n")
    assert {"analyse", "compare"} <= {
        job[0] for job in jobs_in(snakemake(folder, "--dry-run", **CONFIG))
    }
