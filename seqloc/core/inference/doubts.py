"""The reasons for which a verdict is withheld. `analysis/decision.py` says when each holds."""

from enum import Enum, auto


class Doubt(Enum):
    # On any test.
    OPTIMISED_ORDER = auto()
    WEIGHTS_IGNORED = auto()
    KINDS_APART = auto()
    FIRST_APPEARANCE = auto()
    ORDERED_BY_WEIGHTS = auto()
    DEGREES_DETERMINE = auto()
    ONLY_TIES = auto()
    WITHHELD_BY_TEST = auto()  # its result says why
    TOO_FEW_RESAMPLES = auto()
    GUESSED_DIRECTION = auto()
    HEAD_START = auto()
    # Only on the tests whose row names MIXING.
    CHECK_SKIPPED = auto()
    CHECK_FAILED = auto()
    MIXING = auto()
