"""Numba's cache."""

import importlib.util
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

import numba
import numba.core.event
import pytest

from helpers import ROOT

LOOPS = """
from seqloc.core.compiling import compiled, inner

@inner
def add(x):
    return x + {step}

@compiled
def outer(x):
    return 2 * add(x)
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the loops as a new process would. Gives the result, and whether it was cached."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def run(step=1):
        path, text = tmp_path / "loops.py", LOOPS.format(step=step)
        if not path.exists() or path.read_text() != text:
            path.write_text(text)
        spec = importlib.util.spec_from_file_location("loops", path)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "loops", module)
        spec.loader.exec_module(module)
        with numba.core.event.install_recorder("numba:run_pass") as passes:
            return module.outer(1), not passes.buffer

    return run


@contextmanager
def room_for(size):
    """No file may grow beyond `size` bytes, as under a full quota."""
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[: len(data) // 2], lambda data: bytes(len(data))],
    ids=["emptied", "truncated", "zeroed"],
)
def test_a_damaged_cache_heals(run, tmp_path, files, damage):
    assert run() == (4, False)
    for path in list(tmp_path.rglob(files)):
        path.write_bytes(damage(path.read_bytes()))
    assert [run(), run(), run()] == [(4, False), (4, False), (4, True)]


def test_a_damaged_cache_that_cannot_heal_is_passed_over(run, tmp_path):
    run()
    for path in list(tmp_path.rglob("*.nbi")):
        path.unlink()
        path.mkdir()
    assert [run(), run()] == [(4, False), (4, False)]


@pytest.mark.parametrize("room", [0, 3000], ids=["none", "for the index alone"])
def test_a_full_quota_leaves_no_stale_code(run, tmp_path, room):
    run()
    (tmp_path / "loops.py").write_text(LOOPS.format(step=10))
    with room_for(room):
        result = run(10)
    assert [result, run(10), run(10)] == [(22, False), (22, False), (22, True)]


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
