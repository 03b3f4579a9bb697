"""A score test of distance: the excess of weight × distance, over its standard deviation."""

import math

from seqloc.core.inference.paper.normal_tests import normal_interval, normal_log_pvalue
from seqloc.core.inference.results import DistanceResult
from seqloc.core.measures.measurement import Measurement
from seqloc.core.measures.moments import Moments

TOO_MANY_GROUPS = "edges join too many pairs of groups to fit a level for each"


def score_result(
    test: str,
    measured: Measurement,
    excess: float = 0.0,
    variance: float = 0.0,
    *,
    withheld: str = "",
    advice: str = "",
) -> DistanceResult:
    """`excess` is the summed distance less what the null expects, with weights whose mean is 1.

    With no variance, p = 1.
    """
    m, mean_distance = measured.graph.m, measured.total / measured.weight
    z = excess / math.sqrt(variance) if variance else 0.0
    null = Moments(mean_distance - excess / m, variance / m**2)
    low, high = normal_interval(null)
    log_pvalue = normal_log_pvalue(z)
    return DistanceResult(
        test=test,
        statistic=z,
        pvalue=math.exp(log_pvalue),
        log_pvalue=log_pvalue,
        alternative="two-sided",
        order=measured.order.origin,
        n=measured.graph.n,
        m=m,
        notes=(advice,) if advice else (),
        mean_distance=mean_distance,
        null_distance=null.mean,
        null_range=(max(0.0, low), high),
        withheld=withheld,
    )
