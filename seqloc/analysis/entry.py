"""`seqloc.analyse`."""

import os
from collections.abc import Sequence
from dataclasses import replace

from seqloc.analysis.deciding import decide
from seqloc.analysis.drawing import draw
from seqloc.analysis.inputs import case_of, led_by
from seqloc.analysis.planning import Budget, plan
from seqloc.analysis.result import Analysis
from seqloc.api.arguments import OrderLike
from seqloc.core.inference.monte_carlo.draws import MAX_RESAMPLES, Seed, as_seed
from seqloc.core.inference.monte_carlo.workers import require_workers
from seqloc.errors import require_integer
from seqloc.intake.attributes import Groups
from seqloc.intake.downloads.catalogue import Catalogue
from seqloc.intake.downloads.client import TIMEOUT
from seqloc.intake.loading import PathLike
from seqloc.intake.objects import GraphLike
from seqloc.intake.options import ReadOptions


def analyse(
    graph: GraphLike,
    order: OrderLike | PathLike = None,
    *,
    distance: str | None = None,
    circular: bool = False,
    period: float | None = None,
    order_attribute: str | None = None,
    nodes: object = None,
    node_id: str | int | None = None,
    within: Groups | None = None,
    control: object = None,
    decay: str | None = None,
    lead: str | None = None,
    drop_unplaced: bool = False,
    directed: bool | None = None,
    two_mode: bool = False,
    weighted: bool = False,
    weight: str | int | None = None,
    multigraph: bool = False,
    largest_component: bool = False,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    date_format: str | None = None,
    decimal: str | None = None,
    ids_as_text: bool = False,
    bandwidth: int | None = None,
    n_resamples: int | None = None,
    rng: Seed = 0,
    workers: int | None = None,
    progress: bool = True,
    netzschleuder_url: str | None = None,
    offline: bool = False,
    timeout: float = TIMEOUT,
) -> Analysis:
    r"""Do the graph's edges join vertices that lie close in the order? All of `seqloc test`.

    Reads the data, runs every test that applies, estimates the effect of distance, and words a
    verdict. It rests on the test whose null keeps all that could shorten these edges without
    distance mattering. Other functions take these options under the same names.

    Parameters
    ----------
    graph : path or graph
        A file, "netzschleuder:NAME", a networkx or igraph graph, a matrix, a list of edges, a data
        frame or a `Graph`. The other functions take all but the second.
    order : str, path, sequence, mapping, Order or callable, optional
        A given order is the labels in sequence, a sort key for each label, an `Order` or, here
        alone, a file. To find one from the edges, name a method ("spectral", "minla", "rcm",
        "spectral_unnormalized") or pass a function from a `Graph` to an order; every resample is
        then ordered in the same way. By default, the vertices as the graph numbers them.
    distance : {"rank", "value"}, optional
        Measure in places, where ties share their midrank, or in the values that were sorted by
        (days, for dates). The default is "rank", unless there is a `period`.
    circular : bool
        The last place is next to the first.
    period : float, optional
        The values lie on a circle of this length, such as 24 for hours.
    order_attribute : str, optional
        The vertex attribute, or column of `nodes`, to sort by. It takes the place of `order`.
    nodes : path or data frame, optional
        A table with a row for each vertex. Its columns become attributes.
    node_id : str or int, optional
        That table's column of ids, by name or by number from 1. By default, the one that matches.
    within : str, mapping or list of them, optional
        The attribute that names each vertex's group, or a mapping from label to group. Chance then
        moves vertices and the ends of edges only within their groups. Several are combined.
    control : str, mapping, path, graph or list of them, optional
        What else may explain the edges: a vertex attribute, by name or as a mapping from label to
        value, or a second graph or matrix on the same labels. Text is a category, and a number
        enters by the gap between an edge's ends. The regression's slope then leads. A mapping from
        names to graphs names them.
    decay : {"auto", "exponential", "power", "none"}, optional
        The shape of the estimate. By default both are fitted and the better is quoted, except with
        no resamples on over 100,000 edges or vertices. "auto" does that at any size.
    lead : str, optional
        The test to rest the verdict on, such as "p_directed", if you know better than the rules.
    drop_unplaced : bool
        Drop every vertex that has no single position, or lacks a control, with its edges. Without
        this, data that would lose over half of their edges are refused.
    directed : bool, optional
        Whether edges lead from a source to a target. By default, what the graph declares; a bare
        edge list counts as directed if far more rows point one way in the order than the other.
    two_mode : bool
        Sources and targets, or a matrix's rows and columns, are different kinds of vertex.
    weighted : bool
        Use the edges' weights. Parallel edges add theirs.
    weight : str or int, optional
        The column or attribute of weights, by name or by number from 1. It implies `weighted`.
    multigraph : bool
        Keep parallel edges, which are otherwise merged.
    largest_component : bool
        Drop the other components.
    format : str, optional
        The file's format, such as "edgelist", "matrix" or "gml". This and the next eight options
        are found from the file. If it is ambiguous, the error names the one to set.
    columns : pair of str or int, optional
        The columns of the source and the target, by name or by number from 1.
    header : bool, optional
        Whether the first row names the columns.
    separator : str, optional
        One character, "tab" or "space".
    encoding : str, optional
        The text's encoding, such as "cp1251".
    sheet : str, optional
        The sheet of a workbook.
    date_format : str, optional
        How dates are written, such as "%d/%m/%Y".
    decimal : {".", ","}, optional
        The decimal mark. The other one then groups digits.
    ids_as_text : bool
        Ids are names, even where they look like numbers or dates.
    bandwidth : int, optional
        Fix the band of the in-envelope tests, which is otherwise fitted.
    n_resamples : int, optional
        The resamples for each simulated test; 0 skips those tests. By default 999, or after an
        ordering 199 above 5,000 edges or vertices and 0 above 100,000.
    rng : int, numpy.random.Generator or None
        The seed. None draws a fresh one, which the result records.
    workers : int, optional
        The cores to use, or -1 for all. By default all, where the work repays it. No result
        depends on this.
    progress : bool
        Show a bar on standard error during long work.
    netzschleuder_url : str, optional
        Where to download from. By default $SEQLOC_NETZSCHLEUDER_URL, or the live service.
    offline : bool
        Use only what was downloaded before.
    timeout : float
        The seconds to wait for the server's answer.

    Returns
    -------
    Analysis
        The verdict and the tests behind it. In a notebook it shows as a report with pictures.

    Notes
    -----
    With weights :math:`w`, or 1 for each edge, the statistic is the mean distance between the two
    ends of an edge:

    .. math:: \frac{\sum w_{ij} d_{ij}}{\sum w_{ij}}

    References
    ----------
    T. Kawamoto and T. Kobayashi, Sequential locality of graphs and its hypothesis testing,
    arXiv:2111.11267.

    Examples
    --------
    >>> import seqloc
    >>> ladder = [(i, i + step) for i in range(30) for step in (1, 2)]
    >>> result = seqloc.analyse(ladder, n_resamples=99)
    >>> result.conclusion, result.lead, result.pvalue
    ('shorter', 'p_degree', 0.02)
    """
    seed = as_seed(rng)
    require_workers(workers)
    if n_resamples is not None:
        n_resamples = require_integer("The number of resamples", n_resamples, 0, MAX_RESAMPLES)
    options = ReadOptions(
        order_attribute=order_attribute,
        nodes=nodes,
        node_id=node_id,
        within=within,
        control=control,
        drop_unplaced=drop_unplaced,
        directed=directed,
        two_mode=two_mode,
        weighted=weighted,
        weight=weight,
        multigraph=multigraph,
        largest_component=largest_component,
        format=format,
        columns=columns,
        header=header,
        separator=separator,
        encoding=encoding,
        sheet=sheet,
        date_format=date_format,
        decimal=decimal,
        ids_as_text=ids_as_text,
    )
    catalogue = Catalogue(netzschleuder_url, offline, timeout)
    case = case_of(graph, order, options, catalogue, distance, circular, period, decay)
    if lead is not None:
        case = led_by(case, lead)
    case = replace(case, bandwidth=bandwidth, seed=seed, progress=progress)
    source = os.fspath(graph) if isinstance(graph, str | os.PathLike) else ""
    planned = plan(case).with_resamples(Budget() if n_resamples is None else n_resamples, seed)
    answer = decide(planned, [draw(case, planned, range(planned.resamples), workers)])
    return Analysis(
        tests=answer.results,
        left_out=planned.left_out,
        notes=tuple(dict.fromkeys([*case.measured.graph.notes, *answer.notes])),
        _answer=answer,
        _case=case,
        _source=source,
    )
