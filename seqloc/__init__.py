"""Do a graph's edges join vertices that lie close together in an order?

The names in `__all__`, and the functions of `seqloc.plot`, are the public interface.
"""

from seqloc.affinity import step
from seqloc.analytic import er_test, orgm_test
from seqloc.distributions import er_distribution, permutation_distribution
from seqloc.envelope import Envelope
from seqloc.errors import OrderWarning, SeqlocError
from seqloc.graph import Graph
from seqloc.order import Order
from seqloc.orderings import rcm_order, spectral_order
from seqloc.orgm import ORGM, fit_orgm
from seqloc.power import analytic_power, edges_needed, simulated_power
from seqloc.preparation import prepare
from seqloc.reading import read_graph, read_order
from seqloc.simulated import calibrated_orgm_test, degree_test, random_order_test, reordered_test
from seqloc.statistics import locality, random_order_variance, vertex_locality, z_factor

__version__ = "0.1.0"

__all__ = [
    "ORGM",
    "Envelope",
    "Graph",
    "Order",
    "OrderWarning",
    "SeqlocError",
    "analytic_power",
    "calibrated_orgm_test",
    "degree_test",
    "edges_needed",
    "er_distribution",
    "er_test",
    "fit_orgm",
    "locality",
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
