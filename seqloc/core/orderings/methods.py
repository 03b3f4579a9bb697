"""The table of ordering methods.

All methods are deterministic and place components one after another, the largest first.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from seqloc.core.graphs.graph import Graph, Origin
from seqloc.core.graphs.order import Order
from seqloc.core.orderings.rcm import rcm
from seqloc.core.orderings.spectral import spectral

# Takes the graph, and whether to spend time on finding faults in its own result.
Method = Callable[[Graph, bool], Order]

_ORIGIN_CAVEATS: dict[str, str] = {
    Origin.FIRST_APPEARANCE: "The order is that in which names first appear in the edge list. "
    "Such an order is local by construction; give the order that you mean to test.",
    Origin.NODE_INSERTION: "The order is that in which the nodes were added. If they were added "
    "with their edges, it is local by construction; give the order that you mean to test.",
}


def given(graph: Graph, check: bool) -> Order:
    caveat = _ORIGIN_CAVEATS.get(graph.order_origin)
    return Order(
        vertex_at=np.arange(graph.n),
        vertex_labels=graph.labels,
        origin=graph.order_origin,
        notes=(caveat,) if caveat else (),
        sort_key=graph.sort_key,
    )


def minla(graph: Graph, check: bool, effort: float = 1.0) -> Order:
    from seqloc.core.orderings.minla import arrange

    start, sizes = spectral(graph, check, normalized=True), np.bincount(graph.component_of)
    return Order(
        vertex_at=arrange(graph.adjacency, start.vertex_at, sizes, effort, progress=check),
        vertex_labels=graph.labels,
        origin="minimum linear arrangement",
        optimised=True,
    )


ORDERINGS: dict[str, Method] = {
    "given": given,
    "spectral": partial(spectral, normalized=True),
    "spectral_unnormalized": partial(spectral, normalized=False),
    "rcm": rcm,
    "minla": minla,
}
