"""What every graph is checked for as it comes in, whatever its format."""

import math
from dataclasses import replace

import numpy as np

from seqloc.core.graphs.graph import FloatArray, Graph, with_notes
from seqloc.errors import SeqlocError, a_few
from seqloc.intake.options import ReadOptions
from seqloc.intake.two_modes import own_ids
from seqloc.intake.values import spreadsheet_errors

_MAX_EXPONENT = 50  # of a weight, so that sums of fourth powers stay well within a float's range


def screened(graph: Graph, options: ReadOptions) -> Graph:
    ids = own_ids(graph)
    may_have_errors = ids.dtype.kind in "OU" and not options.ids_as_text
    if may_have_errors and (errors := spreadsheet_errors(ids)):
        raise SeqlocError(
            f"It has the spreadsheet's error {a_few(errors)} in place of a vertex. Fix or remove "
            "those cells, or set the option 'ids_as_text' (--ids-as-text) if they are names."
        )
    return with_moderate_weights(graph)


def with_moderate_weights(graph: Graph) -> Graph:
    """Extreme weights in another unit. No test depends on the unit."""
    if graph.weights is None or not (largest := graph.weights.max(initial=0)):
        return graph
    if abs(math.log10(largest)) <= _MAX_EXPONENT:
        return graph

    def scaled(weights: FloatArray | None) -> FloatArray | None:
        if weights is None:
            return None
        return np.where(weights > 0, np.maximum(weights / largest, np.finfo(float).tiny), 0)

    arcs = graph.arcs and graph.arcs._replace(weights=scaled(graph.arcs.weights))
    return with_notes(
        replace(graph, weights=scaled(graph.weights), arcs=arcs),
        f"Divided the weights by the largest, {largest:.3g}, to keep their sums within range.",
    )
