"""The studies of whole verdicts, and of the regression."""

import pytest
from calibration import estimate_trials
from calibration.verdict_chunk import study
from calibration.verdict_families import POWER
from calibration.verdict_rates import rate

from helpers.pipeline import snakemake, table


def test_either_effect_is_a_false_verdict_but_only_shorter_is_power():
    verdicts = [("shorter", "p_degree"), ("longer", "p_degree"), *[("no verdict", None)] * 2]
    level, power = rate(verdicts, has_decay=False), rate(verdicts, has_decay=True)
    assert (level["rate"], power["rate"], level["no_verdict"]) == (0.5, 0.25, 0.5)
    assert not level["within_bounds"]
    assert not power["within_bounds"]


def test_the_target_has_a_row_for_every_family(tmp_path):
    settings = {"graphs": 1, "power_graphs": 1, "power_resamples": 39}
    targets = "verdict_calibration", "estimate_calibration"
    snakemake(tmp_path, *targets, verdict_calibration=settings, estimate_calibration={"graphs": 1})
    rows = {(row["family"], row["variant"]): row for row in table(tmp_path, "verdict_calibration")}
    assert set(rows) == set(study())
    assert (rows["counts", POWER]["lead"], rows["counts", POWER]["rate"]) == ("p_strength", "1.0")
    assert float(rows["counts", POWER]["low"]) == pytest.approx(0.025)
    trials = [(row["question"], row["family"]) for row in table(tmp_path, "estimate_calibration")]
    assert trials == list(estimate_trials.study())
