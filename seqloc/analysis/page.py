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
from seqloc.analysis.phrases import told_apart
from seqloc.analysis.terminal import effect_cells, headline_facts, pvalue_text
from seqloc.core.inference.results import format_pvalue
from seqloc.core.inference.table import TESTS
from seqloc.plot.drawing import save

_PAGES = Environment(
    loader=PackageLoader("seqloc.analysis"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_MOST_NAMED = 100


def render(template: str, title: str | None, picture: Figure, **values: Any) -> str:
    """With a `title`, as a page of its own."""
    save(picture, png := io.BytesIO(), "png")
    values |= {"picture": base64.b64encode(png.getvalue()).decode(), "title": title}
    return _PAGES.get_template(template if title is None else "page.html").render(
        body=template, **values
    )


def render_analysis(
    as_page: bool,
    source: str,
    summary: Mapping[str, Any],
    answer: Answer,
    named: list[tuple[Any, ...]],
    picture: Figure,
) -> str:
    paragraph, references = methods(answer)
    estimate, least_likely = answer.estimate, sorted(named, key=lambda row: row[-2])[:_MOST_NAMED]
    return render(
        "analysis.html",
        f"Sequential locality of {source}" if as_page else None,
        picture,
        summary=summary,
        facts=headline_facts(source, summary, answer.results),
        tests=TESTS,
        notes=[note for note in summary["notes"] if note not in on_left_out(summary["left_out"])],
        pvalues={key: pvalue_text(result) for key, result in answer.results.items()},
        effects=[effect_cells(effect) for effect in estimate.effects] if estimate else [],
        named_count=len(named),
        named=[
            [
                name,
                "further" if seen > expected else "nearer",
                degree,
                *told_apart(seen, expected),
                format_pvalue(q),
            ]
            for name, _, degree, seen, expected, _, q in least_likely
        ],
        fits_shape=not estimate or estimate.curve.fits_shape,
        methods=paragraph,
        references=references,
    )
