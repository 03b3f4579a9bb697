"""The pipeline's verdicts are those of `analyse`, with Holm's adjustment beside them."""

import pytest
from tables.calibrated import adjust, holm
from tables.verdicts import verdict_cells

import seqloc
from helpers import brute


def test_holm():
    assert holm([0.01, 0.04, 0.03]) == pytest.approx([0.03, 0.06, 0.06])
    rows = [{"p_degree": 0.04}, {}, {"p_degree": 0.7}]
    adjust(rows)
    assert [row.get("p_degree_holm") for row in rows] == [0.08, None, 0.7]


@pytest.mark.parametrize(("adjusted", "brief"), [(0.04, "local"), (0.08, "local †")])
def test_a_verdict_says_what_holm_takes_back(adjusted, brief):
    graph = brute.band(60, 200, 20, 0.1)
    found = seqloc.analyse(graph, list(range(60)), n_resamples=99)
    given = found._answer
    row = {"ordering": "given", "first_appearance": False, "p_degree_holm": adjusted}
    row = verdict_cells(row, {"given": given, "tested": given})
    assert row["is_local"] == brief
    assert row["verdict"].startswith(found.verdict)
    assert ("Holm" in row["verdict"]) == (adjusted > 0.05)
    assert (row["lead"], row["null_distance"]) == (found.lead, found.null_distance)
