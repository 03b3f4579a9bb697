"""An analysis as HTML, for a notebook or as a page of its own. It loads nothing from elsewhere."""

import base64
import io
from collections.abc import Mapping
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure

from seqloc.analysis.deciding import Answer
from seqloc.analysis.methods import methods
from seqloc.analysis.notes import on_left_out
from seqloc.analysis.terminal import headline_facts, pvalue_text
from seqloc.core.inference.table import TESTS
from seqloc.plot.drawing import save

_PAGES = Environment(
    loader=PackageLoader("seqloc.analysis"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def render(
    template: str,
    source: str,
    summary: Mapping[str, Any],
    answer: Answer,
    picture: Figure,
) -> str:
    save(picture, png := io.BytesIO(), "png")
    paragraph, references = methods(answer)
    return _PAGES.get_template(template).render(
        source=source,
        summary=summary,
        facts=headline_facts(source, summary, answer.results),
        tests=TESTS,
        notes=[note for note in summary["notes"] if note not in on_left_out(summary["left_out"])],
        pvalues={key: pvalue_text(result) for key, result in answer.results.items()},
        picture=base64.b64encode(png.getvalue()).decode(),
        methods=paragraph,
        references=references,
    )
