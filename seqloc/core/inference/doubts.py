"""The reasons for which a verdict is withheld. `analysis/decision.py` says when each holds."""

from enum import Enum, auto


class Doubt(Enum):
    # On any test.
    OPTIMISED_ORDER = auto()
    WEIGHTS_IGNORED = auto()
    KINDS_APART = auto()
    FIRST_APPEARANCE = auto()
    ORDERED_BY_WEIGHTS = auto()
    WITHHELD_BY_TEST = auto()  # its result says why
    DEGREES_DETERMINE = auto()
    TOO_FEW_RESAMPLES = auto()
    GUESSED_DIRECTION = auto()
    # Only on the tests whose row names them.
    RARER_ARCS = auto()
