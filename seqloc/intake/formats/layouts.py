"""Tell how a graph is laid out in delimited text or a sheet."""

from collections.abc import Callable
from dataclasses import replace

from seqloc.core.graphs.graph import Graph
from seqloc.errors import SeqlocError
from seqloc.intake.formats.contact_lists import refuse_contact_list
from seqloc.intake.formats.edge_list import edge_list
from seqloc.intake.formats.foreign import refuse_foreign_table
from seqloc.intake.formats.matrix import matrix
from seqloc.intake.formats.neighbours import adjacency_list, sif
from seqloc.intake.formats.table import MAX_TITLE_ROWS, Fit, Table, text_table
from seqloc.intake.formats.two_mode import two_mode
from seqloc.intake.grouping import has_grouping
from seqloc.intake.options import ReadOptions

# Each weighs its own evidence and gives a Fit or None. The one with no format's name only refuses.
LAYOUTS: list[tuple[str | None, Callable[[Table, ReadOptions], Fit | None]]] = [
    (None, refuse_foreign_table),
    ("sif", sif),
    ("adjlist", adjacency_list),
    ("matrix", matrix),
    ("matrix", two_mode),
    ("edgelist", edge_list),  # whatever is left
]


def read_text(text: str, options: ReadOptions) -> Graph:
    return read_table(text_table(text, options.separator), options)


def read_table(table: Table, options: ReadOptions) -> Graph:
    try:
        name, fit = choose_layout(table, options)
        graph = fit.read()
    except SeqlocError:
        table.require_values()  # the likelier cause
        raise
    if name == "edgelist":  # it says for itself which of its rows and columns were a guess
        return graph
    table.require_values()
    return replace(graph, notes=(f"Read as {fit.what}.", *graph.notes))


def choose_layout(table: Table, options: ReadOptions) -> tuple[str, Fit]:
    """The first layout that fits, unless it is unsure and a later one fits too."""
    if not options.columns:
        refuse_contact_list(table.rows)
    asked = "edgelist" if options.columns or not table.rows else options.format
    if asked is None and any(
        has_grouping(row.cells, options) for row in table.rows[:MAX_TITLE_ROWS]
    ):
        asked = "edgelist"
    fits: dict[str, Fit] = {}
    for name, layout in LAYOUTS:
        if asked in (None, name) and name not in fits and (fit := layout(table, options)) and name:
            fits[name] = fit
            if fit.is_sure:
                break
    if len(fits) > 1:
        raise SeqlocError(
            f"It could be {' or '.join(fit.what for fit in fits.values())}. Set the option "
            f"'format' to {' or '.join(map(repr, fits))}, or name the two ends of each row's edge "
            "with the option 'columns'."
        )
    if not fits:
        needs = "a square of numbers with matching labels" if asked == "matrix" else asked
        raise SeqlocError(f"It is not laid out as {needs}. Fix it, or unset 'format'.")
    return fits.popitem()
