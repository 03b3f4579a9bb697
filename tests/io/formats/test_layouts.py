"""A graph in any layout is read as it is or refused, and is never another graph."""

import csv

import pytest

import seqloc
from helpers import INPUTS
from seqloc import SeqlocError

FOLDER = INPUTS / "layouts"
EXPECTED = list(csv.DictReader((FOLDER / "expected.csv").read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_sample_files(row):
    path, columns = FOLDER / row["file"], row["options"].split()[1:] or None
    if cause := row["or_refused_with"]:
        with pytest.raises(SeqlocError, match=f"{path.name}: .*{cause}"):
            seqloc.read_graph(path)
        return
    graph = seqloc.read_graph(path, columns=columns)
    assert (graph.n, graph.m) == (int(row["n"]), int(row["m"]))
    assert seqloc.locality(graph) == pytest.approx(float(row["h1"]), abs=1e-6)
