"""What the tests share."""

import json
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
INPUTS = ROOT / "tests/inputs"
RELEASE = ROOT / "tests/released/4806fca"
RELEASES = "4806fca", "81d1e55", "91dc75d"


def released(name):
    """What any release had, as lists by name. A later one only adds to those before."""
    found = {}
    for path in (RELEASE.parent / release / f"{name}.json" for release in RELEASES):
        for key, parts in json.loads(path.read_bytes()).items():
            found[key] = list(dict.fromkeys([*found.get(key, []), *parts]))
    return found


def released_files():
    return json.loads((RELEASE / "files.json").read_bytes())
