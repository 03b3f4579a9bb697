"""The picture of a whole case, which `seqloc plot` and an analysis draw."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seqloc.core.graphs.graph import Graph
from seqloc.core.graphs.order import Order
from seqloc.core.graphs.positions import break_ties
from seqloc.core.inference.case import Case
from seqloc.core.inference.given.estimate import Estimate
from seqloc.core.inference.given.profile import distance_profile
from seqloc.core.inference.given.vertices import Reach
from seqloc.core.inference.paper.normal_tests import sweep_bandwidths, sweep_point
from seqloc.core.inference.table import regression_of
from seqloc.core.measures.neighbours import neighbour_distances
from seqloc.core.models.envelope import Envelope
from seqloc.core.models.orgm import fit_band
from seqloc.errors import counted
from seqloc.plot import drawing, estimates


def draw_overview(
    figure: Figure,
    case: Case,
    with_band: bool,
    with_blocks: bool,
    estimate: Estimate | None = None,
    reach: Reach | None = None,
) -> None:
    """Three panels, and a fourth for a band. Blocks are drawn in the band's place."""
    measured = case.measured
    graph, strict = measured.graph, break_ties(measured.order, case.seed)
    has_sweep = with_band and not with_blocks
    figure.set_layout_engine("constrained")
    figure.set_size_inches(9.5, 8)
    grid = figure.add_gridspec(2, 2)
    places = (
        [grid[1, 0], grid[0, :], grid[1, 1]] if estimate else [grid[0, 0], grid[0, 1], grid[1, :]]
    )
    if has_sweep:
        places = [grid[0, 0], grid[0, 1], grid[1, 0], grid[1, 1]]
    matrix, distances, vertices, *sweep = map(figure.add_subplot, places)

    envelope, title = None, "Ordered matrix"
    if with_band:
        envelope, title = _fitted_envelope(graph, strict, case.bandwidth, with_blocks)
    if has_sweep:
        _draw_sweep(sweep[0], graph, strict)
    shown = case.arcs.graph if case.direction.is_used and not with_band else graph
    drawing.draw_graph(matrix, shown, strict, envelope=envelope)
    matrix.set_title(title)
    if estimate and estimate.curve.points:
        estimates.draw_curve(distances, estimate, measured.positions.unit)
        distances.set_title("The effect of distance")
    else:
        profile = distance_profile(regression_of(case), with_band=bool(estimate))
        estimates.draw_profile(distances, profile, measured)
        distances.set_title("Edges by distance" + ", after ordering" * strict.optimised)
    if reach:
        estimates.draw_reach(vertices, reach, measured)
        return
    heights = neighbour_distances(measured, "median")[strict.vertex_at]
    drawing.draw_by_position(vertices, heights, drawing.BLUE, f"Median ({measured.positions.unit})")
    vertices.set_title("Distance to neighbours")


def _fitted_envelope(
    graph: Graph, order: Order, bandwidth: int | None, of_blocks: bool
) -> tuple[Envelope, str]:
    band = fit_band(graph, order, bandwidth)
    if not of_blocks:
        return band.envelope, f"Shaded outside $r$ = {band.bandwidth}"
    from seqloc.core.models.blocks import fit_blocks

    sizes = fit_blocks(graph, order, band).sizes
    return Envelope.blocks(sizes), f"The best fit: {counted(len(sizes), 'block')}"


def _draw_sweep(ax: Axes, graph: Graph, order: Order) -> None:
    fitted = fit_band(graph, order).bandwidth
    widths = sweep_bandwidths(graph.n, fitted)
    drawing.draw_sweep(ax, widths, [sweep_point(graph, order, r) for r in widths], fitted)
    ax.legend(loc="upper left")
    ax.set_title("In-envelope test, uncalibrated")
