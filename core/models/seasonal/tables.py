"""The numbers behind the seasonal fishery's charts."""

import numpy as np

from core.jobs import Source
from core.models.seasonal.parameters import SeasonalParams
from core.models.seasonal.summary import SETTLED, futures, policy_for
from core.numerics.accuracy import FAN
from core.numerics.grids import thinned
from core.tables import DataFrame, tidy


def policy(params: SeasonalParams, source: Source) -> DataFrame:
    """At each stock, the summary's three catches of the same names."""
    best = policy_for(params, source)
    i, j = thinned(best.solution.catch.shape[1:])
    nodes = best.solution.nodes[i]
    first, second = best.year_catches(nodes)
    return tidy(
        mature=(nodes[:, None], "kt"),
        immature=(nodes, "kt"),
        catch_first=(first, "kt"),
        catch_second=(second, "kt"),
        policy_second=(best.solution.catch[1][np.ix_(i, j)], "kt"),
    )


def value(params: SeasonalParams, source: Source) -> DataFrame:
    """`value_second` is for a stock that opens the second season."""
    solution = policy_for(params, source).solution
    i, j = np.ix_(*thinned(solution.value.shape[1:]))
    return tidy(
        mature=(solution.nodes[i], "kt"),
        immature=(solution.nodes[j], "kt"),
        value=(solution.value[0, i, j], "million NOK"),
        value_second=(solution.value[1, i, j], "million NOK"),
    )


def paths(params: SeasonalParams, source: Source) -> DataFrame:
    """Year 1 is this year, and the stock is that at its start."""
    runs, ranks = futures(params, source, SETTLED), FAN if params.volatility else (50,)
    stock, catch = (np.percentile(x, ranks, axis=0).T for x in (runs.stock[:, :, 0], runs.catch))
    return tidy(
        year=(np.arange(1, SETTLED + 1)[:, None], ""),
        percentile=(ranks, ""),
        mature=(stock[0], "kt"),
        immature=(stock[1], "kt"),
        catch_first=(catch[0], "kt"),
        catch_second=(catch[1], "kt"),
    )


TABLES = {"policy": policy, "value": value, "paths": paths}
