from .analysis.comparison.entry import compare
from .analysis.entry import analyse
from .api.after_ordering import block_test, calibrated_orgm_test, reordered_test
from .api.given_order import degree_test, er_test, orgm_test, random_order_test
from .api.orders import minla_order, rcm_order, spectral_order
from .api.reading import prepare, read_graph, read_order
from .api.statistics import (
    fit_orgm,
    locality,
    permutation_distribution,
    random_order_variance,
    vertex_locality,
    z_factor,
)
from .core.graphs.graph import Graph
from .core.graphs.order import Order
from .core.inference.paper.exact_distributions import er_distribution
from .core.inference.paper.power import analytic_power, edges_needed, simulated_power
from .core.measures.affinity import step
from .core.models.envelope import Envelope
from .core.models.orgm import ORGM
from .errors import OrderWarning, SeqlocError

__version__: str
__all__ = [
    "ORGM",
    "Envelope",
    "Graph",
    "Order",
    "OrderWarning",
    "SeqlocError",
    "analyse",
    "analytic_power",
    "block_test",
    "calibrated_orgm_test",
    "compare",
    "degree_test",
    "edges_needed",
    "er_distribution",
    "er_test",
    "fit_orgm",
    "locality",
    "minla_order",
    "orgm_test",
    "permutation_distribution",
    "prepare",
    "random_order_test",
    "random_order_variance",
    "rcm_order",
    "read_graph",
    "read_order",
    "reordered_test",
    "simulated_power",
    "spectral_order",
    "step",
    "vertex_locality",
    "z_factor",
]
