"""A data set's analyses, as the jobs that plan, draw and decide hand them on.

GIVEN is of its given order, and TESTED of the order that the band is fitted to. The two that are
named after a convention only supply figure 6 with re-ordered Erdős–Rényi graphs.
"""

import pickle
from pathlib import Path
from typing import TYPE_CHECKING, Any

from seqloc.writing import write_file
from support.job import Job

if TYPE_CHECKING:
    from seqloc.analysis.deciding import Answer
    from seqloc.core.inference.results import MonteCarloResult

GIVEN, TESTED = "given", "tested"


def hand_on(path: str, value: object) -> None:
    """For a later job of the same code: a change in the code makes every job run again."""
    write_file(path, pickle.dumps(value, protocol=5))  # which keeps arrays read-only


def taken_over(path: str) -> Any:
    return pickle.loads(Path(path).read_bytes())


def decided(job: Job) -> list[dict[str, "Answer"]]:
    """Each data set's answers, from its chunks in `job.input.chunks`."""
    from seqloc.analysis.deciding import decide

    paths, found = job.input.chunks, []
    each = max(1, len(paths) // max(1, len(job.input.analyses)))
    for start in range(0, len(paths), each):
        chunks = [taken_over(path) for path in paths[start : start + each]]
        found.append(
            {
                name: decide(plan, [chunk["draws"][name] for chunk in chunks])
                for name, plan in chunks[0]["plans"].items()
            }
        )
    return found


def reordered_null(answers: dict[str, "Answer"], convention: str) -> "MonteCarloResult | None":
    """The test against re-ordered Erdős–Rényi graphs of the convention's size."""
    results = (answers[name].results for name in (convention, TESTED) if name in answers)
    null: Any = next((found["reordered_er"] for found in results if "reordered_er" in found), None)
    return null
