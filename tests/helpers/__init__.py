"""What the tests share."""

import json
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
INPUTS = ROOT / "tests/inputs"
RELEASE = ROOT / "tests/released/4806fca"


def released(name):
    return json.loads((RELEASE / f"{name}.json").read_bytes())
