"""A comparison in words."""

from seqloc.analysis import effects, phrases
from seqloc.analysis.comparison.parts import Parts
from seqloc.analysis.comparison.slopes import FEW_PARTS, Row, Slopes
from seqloc.analysis.methods import PAPER, regression
from seqloc.analysis.situation import Description
from seqloc.core.inference.table import TESTS
from seqloc.core.models.regression.pairs import Model
from seqloc.core.models.regression.terms import Shape
from seqloc.errors import counted
from seqloc.version import __version__

_MOST_QUOTED = 3
NOT_ONE_UNIT = (
    "Distances are in ranks, and the parts have different vertices, so a place is not one unit: a "
    "part with more vertices on the same span seems less local."
)


def verdict(slopes: Slopes, parts: Parts, data: Description, doubt: str) -> str:
    fitted = [row for row in slopes.rows if not row.reason]
    if slopes.pooled is None:
        sentences = [
            f"No verdict: {len(fitted)} of the {len(slopes.rows):,} parts could be fitted, "
            "and a comparison needs two."
        ]
        return " ".join([*sentences, *_on_left_out(slopes, parts, data)])
    among = f"the {len(fitted):,} parts"
    test = f"Cochran's Q, {phrases.p_equals(slopes.pooled.p_differ)}"
    if doubt:
        finding = f"No verdict: {doubt}. The estimates are open to the same doubt."
    elif not slopes.differ:
        finding = (
            f"There is no significant difference in the effect of distance between "
            f"{among} ({test})."
        )
    else:
        finding = f"The effect of distance differs between {among} ({test})."
    if not (doubt or slopes.is_confirmed):
        finding += (
            " The difference is not significant once the regression allows for how busy vertices "
            "mix, so where they lie may explain it."
        )
    first = next(iter(slopes.estimates.values()))
    what = effects.outcome(first, data)

    def of_row(row: Row) -> str:
        assert row.slope is not None
        return (
            f"in {phrases.named(row.part)} {effects.on_slope(row.slope, slopes.shape, what, data)}"
        )

    if len(fitted) <= _MOST_QUOTED:
        each = "; ".join(map(of_row, fitted))
    else:
        ascending = sorted(fitted, key=lambda row: row.slope.estimate if row.slope else 0)
        each = f"at the extremes, {of_row(ascending[0])}, and {of_row(ascending[-1])}"
    sentences = [
        finding,
        f"Allowing for {effects.allowed_for(first, data)}, {each}.",
        "Pooled with allowance for differences between parts, "
        f"{effects.on_slope(slopes.pooled.mean, slopes.shape, what, data)}.",
        "The test takes the parts as independent.",
    ]
    if not parts.has_one_unit and slopes.shape is Shape.EXPONENTIAL:
        sentences.append(NOT_ONE_UNIT)
    if misfits := [
        phrases.named(k) for k, own in slopes.estimates.items() if not own.curve.fits_shape
    ]:
        sentences.append(
            f"The shape does not fit closely in {phrases.listed(misfits)}, so the slope there "
            "is an average over the distances."
        )
    if data.is_one_way or any(own.model is Model.ONE_WAY for own in slopes.estimates.values()):
        source, target = phrases.end_names(data)
        sentences.append(TESTS["one_way"].assumption.format(source=source, target=target))
    return " ".join([*sentences, *_on_left_out(slopes, parts, data)])


def _on_left_out(slopes: Slopes, parts: Parts, data: Description) -> list[str]:
    sentences = []
    if unfitted := sum(bool(row.reason) for row in slopes.rows):
        were = counted(unfitted, "part was", "parts were")
        sentences.append(f"{were} left out as too small to give a finite slope.")
    if parts.between:
        sentences.append(f"{counted(parts.between, 'edge')} fell between parts, and went unused.")
    if parts.unassigned:
        sentences.append(f"{counted(parts.unassigned, 'edge')} belonged to no part.")
    return [*sentences, *phrases.on_dropped_edges(data)]


def notes(slopes: Slopes, parts: Parts) -> list[str]:
    said = [note for case in parts.wholes[:FEW_PARTS] for note in case.measured.graph.notes]
    if parts.is_moved_to_values:
        said.append(
            "The parts have different vertices, so their ranks are not one unit. Distances are "
            "therefore in the order's values; --distance rank decides otherwise."
        )
    if not parts.has_one_unit:
        said.append(f"{NOT_ONE_UNIT} Use --distance value, or --decay power, which needs no unit.")
    left_out = [row for row in slopes.rows if row.reason]
    said += [
        f"{phrases.named(row.part)} is left out: {row.reason}." for row in left_out[:FEW_PARTS]
    ]
    if len(left_out) > FEW_PARTS:
        said.append(f"So are {len(left_out) - FEW_PARTS:,} more; the list of parts says why.")
    return list(dict.fromkeys(said))


def methods(slopes: Slopes, data: Description) -> str:
    first = next(iter(slopes.estimates.values()), None)
    return " ".join(
        [
            f"We compared the sequential locality ({PAPER}) of {len(slopes.rows):,} parts with "
            f"seqloc {__version__}. Vertices were ordered by {data.order}, and distances were "
            f"in {data.unit}.",
            *phrases.on_dropped_edges(data),
            *(regression(first, data) if first else []),
            "Each part had a fit of its own, and all had the same shape. We tested for differences "
            "by Cochran's Q, taking the parts as independent, and pooled the slopes with random "
            "effects (DerSimonian and Laird, 1986).",
        ]
    )
