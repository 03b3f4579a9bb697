"""Resamples from one Markov chain, by the method of Besag and Clifford (1989).

The data and their B resamples are the places on the arms of a star, and neighbouring places are
some swaps apart. The data take a uniformly random place, and the chain walks from there to all the
others. For a reversible chain the data's rank is then exact, however slowly it mixes. Two arms make
the serial method; more arms can be walked at the same time.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Protocol, Self

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import FloatArray, IntArray
from seqloc.core.inference.monte_carlo.draws import generator
from seqloc.core.inference.monte_carlo.workers import Workers

_LEAST_VISITS = 20
_SHORTEST_ARM, _MOST_ARMS = 50, 16
# In swaps made for each edge. A share exp(-2 × this) of the edges has then never moved.
_FRESH_STEP, _BURN_IN = 2.5, 8
_DESCRIBING_DRAWS, _LONGEST_BURN_IN = 100, 400
_STEPS_TO_THE_CENTRE = 3  # so that the arms' first places are not all close to each other


class Chain(Protocol):
    """A reversible walk among graphs."""

    moving_edges: int

    def copy(self) -> Self: ...
    def advance(self, swaps: int, rng: np.random.Generator) -> int: ...
    def edges(self) -> IntArray: ...


def leg_lengths(draws: int, rng: np.random.Generator) -> list[int]:
    """The draws from the data in to the centre, from the data outwards, and on each other arm."""
    count = min(max(2, draws // _SHORTEST_ARM), _MOST_ARMS)
    depth, arm = divmod(int(rng.integers(draws + 1)), count)
    arms = [len(range(first, draws + 1, count)) for first in range(count)]
    own = arms.pop(arm)
    return [depth, own - depth - 1, *arms]


@dataclass(frozen=True)
class Serial:
    """States of a `chain` that starts at the data, `swaps` tried swaps apart."""

    chain: Chain
    swaps: int

    def draw(
        self,
        score: Callable[[IntArray], FloatArray],
        numbers: range,
        total: int,
        seed: int,
        stream: str,
        workers: Workers = Workers(),  # noqa: B008  it is immutable
    ) -> FloatArray:
        """The scores of these `numbers` out of `total` draws. `score` gives an array of one row."""
        lengths = leg_lengths(total, generator(seed, f"the data's place among {stream}"))
        legs = [range(*ends) for ends in pairwise(accumulate(lengths, initial=0))]
        rngs = [generator(seed, stream, leg) for leg in range(len(legs))]

        def walk(chain: Chain, leg: int, steps_first: int = 1) -> list[FloatArray]:
            rows: list[FloatArray] = []
            for number in legs[leg]:
                steps = steps_first if number == legs[leg].start else 1
                chain.advance(steps * self.swaps, rngs[leg])
                if number in numbers:
                    rows.extend(score(chain.edges()))
            return rows

        centre = self.chain.copy()
        rows = walk(centre, 0)
        centre.advance(_STEPS_TO_THE_CENTRE * self.swaps, rngs[0])
        workers.advance(len(rows))

        def walk_out(leg: int) -> list[FloatArray]:
            if leg == 1:
                return walk(self.chain.copy(), leg)
            return walk(centre.copy(), leg, _STEPS_TO_THE_CENTRE)

        wanted = [
            leg
            for leg in range(1, len(legs))
            if legs[leg].start < numbers.stop and legs[leg].stop > numbers.start
        ]
        return np.array([*rows, *(row for part in workers.rows(walk_out, wanted) for row in part)])

    def far_from_data(self, score: Callable[[IntArray], float], seed: int) -> FloatArray | None:
        """Scores of states that have forgotten the data; None if one step does that anyway.

        States near the data are fine for a p value, but would pull the null's mean towards it.
        """
        chain, rng = self.chain.copy(), generator(seed, "states far from the data")
        m = chain.moving_edges
        if (made := chain.advance(self.swaps, rng)) >= _FRESH_STEP * m:
            return None
        steps = 1
        while made < _BURN_IN * m and steps < _LONGEST_BURN_IN:
            made, steps = made + chain.advance(self.swaps, rng), steps + 1
        scores = []
        for _ in range(_DESCRIBING_DRAWS):  # over at least as long again
            chain.advance(math.ceil(steps / _DESCRIBING_DRAWS) * self.swaps, rng)
            scores.append(score(chain.edges()))
        return np.array(scores)


def tail_correlation_time(chain: FloatArray, in_tail: NDArray[np.bool_]) -> float:
    """Of being in the tail. Too few visits cannot show it; then that of the ranks stands in."""
    is_measurable = _LEAST_VISITS <= in_tail.sum() <= len(chain) - _LEAST_VISITS
    series = in_tail if is_measurable else np.sort(chain).searchsorted(chain)
    return correlation_time(series.astype(float))


def correlation_time(series: FloatArray) -> float:
    """How many of these draws are worth one independent draw, by Geyer's initial sequence."""
    centred = series - series.mean()
    if not centred.any():
        return 1.0
    spectrum = np.abs(np.fft.rfft(centred, 2 * len(centred))) ** 2
    covariances = np.fft.irfft(spectrum)[: len(centred) // 2 * 2]
    pairs = covariances.reshape(-1, 2).sum(axis=1) / covariances[0]
    return max(1.0, 2 * float(np.minimum.accumulate(pairs).clip(0).sum()) - 1)
