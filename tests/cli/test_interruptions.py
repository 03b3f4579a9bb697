"""A full disk and an early Ctrl-C end the command without a traceback."""

import os
import subprocess
import sys

import pytest

from helpers import INPUTS, ROOT

WORDS = ["order", str(INPUTS / "plain.txt"), "--order", "rcm"]


def run(*words, **details):
    return subprocess.run(
        [sys.executable, *words], cwd=ROOT, stderr=subprocess.PIPE, text=True, **details
    )


@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="needs /dev/full")
@pytest.mark.parametrize("words", [WORDS, ["--version"]], ids=["order", "version"])
def test_a_full_disk_on_standard_output(words):
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    with open("/dev/full", "w") as full:  # noqa: PTH123
        done = run("-m", "seqloc", *words, stdout=full, env=buffered)
    assert done.returncode == 2
    assert done.stderr.splitlines()[-1].startswith("seqloc: error: Cannot write the output: ")


def test_ctrl_c_while_numpy_is_imported():
    script = (
        "import runpy, signal, sys\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "def press(event, details):\n"
        "    if event == 'import' and details[0] == 'numpy':\n"
        "        signal.raise_signal(signal.SIGINT)\n"
        "sys.addaudithook(press)\n"
        "runpy.run_module('seqloc', run_name='__main__')\n"
    )
    done = run("-c", script, *WORDS)
    assert (done.returncode, done.stderr) == (130, "")
