"""The regression's estimates in words: ratios in the data's own unit, with their intervals."""

import math

from seqloc.analysis.decision import Conclusion
from seqloc.analysis.phrases import amount, capitalised, listed, p_equals, rounded, told_apart
from seqloc.analysis.situation import Description
from seqloc.core.inference.given.decay import Effect
from seqloc.core.inference.given.estimate import Estimate
from seqloc.core.inference.results import ALPHA
from seqloc.core.models.regression.pairs import Model
from seqloc.core.models.regression.terms import TIE, Shape


def outcome(estimate: Estimate, data: Description) -> str:
    """What the ratios are of."""
    if estimate.is_binary:
        return "odds of an edge"
    if data.is_weighted:
        return "expected weight"
    return "expected number of edges" if data.is_multigraph else "chance of an edge"


def on_estimate(estimate: Estimate, data: Description, conclusion: Conclusion) -> list[str]:
    sentences = []
    if estimate.shape and (slope := estimate.effect()):
        what, opening = outcome(estimate, data), "Allowing"
        if conclusion is Conclusion.NO_VERDICT:
            opening = "Subject to the same doubt, and allowing"
        found = on_slope(slope, estimate.shape, what, data)
        sentences = [f"{opening} for {allowed_for(estimate, data)}, {found}."]
        sentences += _on_curve(estimate, data) or _on_disagreement(slope, conclusion)
    if (tie := estimate.effect(TIE)) and (math.isfinite(tie.estimate) or tie.p <= ALPHA):
        sentences.append(_on_ties(tie, estimate, data))
    effects = (estimate.effect(name) for name in estimate.controls)
    return [*sentences, *(_on_control(own, estimate, data) for own in effects if own)]


def allowed_for(estimate: Estimate, data: Description) -> str:
    whose = "source's" if estimate.model is Model.ONE_WAY else "vertex's"
    terms = [f"each {whose} {'total' if data.is_weighted else 'degree'}"]
    terms += ["the groups"] * data.is_within_groups + ["ties"] * bool(estimate.effect(TIE))
    return listed([*terms, *map(repr, estimate.controls)])


def on_slope(slope: Effect, shape: Shape, what: str, data: Description) -> str:
    """Such as 'the odds of an edge halve every 12 days (95% interval 10 to 15)'."""
    s, falls = "" if what.startswith("odds") else "s", slope.estimate < 0
    is_clear = slope.low * slope.high > 0
    fall, halve = (f"fall{s}", f"halve{s}") if falls else (f"rise{s}", f"double{s}")
    if math.isinf(slope.estimate):
        found = "the slope is infinite, since distance parts the edges from the other pairs"
        if not is_clear:
            return f"{found}, and the data are too few to bound it"
        bound = slope.high if falls else slope.low
        pace = f"{fall} at least as fast as distance to the power {rounded(bound)}"
        if shape is Shape.EXPONENTIAL:
            pace = f"{halve} at least every {amount(rounded(math.log(2) / abs(bound)), data.unit)}"
        return f"{found}: the {what} {pace} (the one bound of its 95% interval)"
    if shape is Shape.POWER:
        power, low, high = exponents(slope)
        verb = fall if is_clear else "var" + ("ies" if s else "y")
        return f"the {what} {verb} as distance to the power {power} (95% interval {low} to {high})"
    if is_clear:
        lengths = sorted(math.log(2) / abs(end) for end in (slope.low, slope.high))
        length, low, high = told_apart(math.log(2) / abs(slope.estimate), *lengths)
        return (
            f"the {what} {halve} every {amount(length, data.unit)} (95% interval {low} to {high})"
        )
    step = float(f"{data.mean_distance or data.expected_distance:.1g}")
    ratio, limits = _ratio(slope, step)
    over = amount(rounded(step), data.unit)
    return f"the {what} change{s} by a factor of {ratio} over {over} ({limits})"


def exponents(slope: Effect) -> list[str]:
    """The estimate and its interval, to as many decimals as tell them apart."""
    decimals = min(6, max(2, math.ceil(-math.log10(max(slope.high - slope.estimate, 1e-9)))))
    return [f"{value:z.{decimals}f}" for value in (slope.estimate, slope.low, slope.high)]


def _ratio(effect: Effect, times: float = 1.0) -> tuple[str, str]:
    logarithms = effect.estimate, effect.low, effect.high
    ratio, low, high = told_apart(*(math.exp(min(times * own, 700)) for own in logarithms))
    return ratio, f"95% interval {low} to {high}"


def _on_curve(estimate: Estimate, data: Description) -> list[str]:
    curve = estimate.curve
    if curve.peak is not None:
        return [
            f"But the curve has a peak near {amount(rounded(curve.peak, 2), data.unit)}, away from "
            "zero, so neither an exponential nor a power law fits it, and that "
            "slope misleads."
        ]
    if curve.fits_shape:
        return []
    lack = "Neither an exponential nor a power law fits"
    if estimate.is_chosen:
        lack = "That shape does not fit"
    return [f"{lack} the curve closely, so this slope is an average over the distances."]


def _on_disagreement(slope: Effect, conclusion: Conclusion) -> list[str]:
    by_interval = Conclusion.LONGER if slope.low > 0 else Conclusion.NO_EVIDENCE
    if conclusion in (Conclusion.SHORTER if slope.high < 0 else by_interval, Conclusion.NO_VERDICT):
        return []
    return ["That interval is approximate and depends on the shape; the finding rests on the test."]


def _compared(effect: Effect, first: str, second: str, what: str) -> str:
    if math.isinf(effect.estimate):
        more = "more" if effect.estimate > 0 else "less"
        return f"{first} are joined {more} than {second}, by no finite ratio ({p_equals(effect.p)})"
    (ratio, limits), noun = _ratio(effect), what.removesuffix(" of an edge")
    return f"{first} have {ratio} times the {noun} of {second} ({limits}; {p_equals(effect.p)})"


def _on_ties(tie: Effect, estimate: Estimate, data: Description) -> str:
    others = {
        None: "unequal ones",
        Shape.POWER: "the nearest unequal ones",
        Shape.EXPONENTIAL: "the fitted curve at distance 0",
    }[estimate.shape]
    found = _compared(tie, "tied pairs", others, outcome(estimate, data))
    if tie.p > ALPHA:
        return f"{capitalised(found)}."
    return f"Equal values {'join' if tie.estimate > 0 else 'avoid each other'}: {found}."


def _on_control(effect: Effect, estimate: Estimate, data: Description) -> str:
    name, (is_graph, compares) = repr(effect.term), estimate.controls[effect.term]
    first, second = f"pairs {'joined in' if is_graph else 'that share'} {name}", "other pairs"
    if compares:
        small, large = told_apart(*compares)
        first, second = (
            f"pairs with a {'weight' if is_graph else 'gap'} of {small} in {name}",
            f"those with {large}",
        )
    found = _compared(effect, first, second, outcome(estimate, data))
    if compares:
        found = f"{found.removesuffix(')')} for its whole spline)"
    return f"{capitalised(found)}."


def notes_on(estimate: Estimate) -> list[str]:
    notes = [
        f"The control {name!r} has no estimate: the other terms determine it."
        for name in estimate.controls
        if not estimate.effect(name) and estimate.effects
    ]
    if estimate.withheld:
        notes.append(f"There is no estimate of the slope, since {estimate.withheld}.")
    return notes
