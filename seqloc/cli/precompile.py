"""Compile the loops into numba's cache, so that no job waits for them or races to write it.

Run it as `python -m seqloc.cli.precompile`.
"""

from seqloc.analysis.entry import analyse
from seqloc.api.after_ordering import block_test, reordered_test
from seqloc.api.given_order import degree_test, random_order_test
from seqloc.api.orders import minla_order
from seqloc.core.models.envelope import Envelope
from seqloc.core.models.orgm import ORGM


def main() -> None:
    graph = ORGM(Envelope.band(120, 10), 500, 20).sample(0)
    for test in (random_order_test, degree_test, reordered_test, block_test):
        test(graph, n_resamples=1, rng=0, progress=False)
    analyse(graph, n_resamples=0)
    minla_order(graph, effort=0.1)


if __name__ == "__main__":
    main()
