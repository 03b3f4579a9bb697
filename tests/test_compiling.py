"""Numba's cache."""

import os
import shutil
import subprocess
import sys

from helpers import ROOT


def test_an_installation_that_cannot_write_a_cache_still_works(tmp_path):
    """Files stand where the caches' folders would go, which stops even root."""
    shutil.copytree(
        ROOT / "seqloc", tmp_path / "seqloc", ignore=shutil.ignore_patterns("__pycache__")
    )
    for package in list(tmp_path.rglob("__init__.py")):
        (package.parent / "__pycache__").touch()
    blocked = str(tmp_path / "seqloc/__pycache__")
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), blocked)
    code = (
        "import seqloc; print(seqloc.__file__); "
        "print(seqloc.degree_test([(i, i + 1) for i in range(20)], n_resamples=99, rng=0).pvalue)"
    )
    output = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path, env=os.environ | homes, text=True
    )
    assert output.split() == [str(tmp_path / "seqloc/__init__.py"), "0.02"]
    assert not list(tmp_path.rglob("*.nbi"))
