"""The numbers behind the biomass charts, in the user's units."""

import numpy as np

from core.jobs import Source
from core.models.biomass.model import RISK_YEARS
from core.models.biomass.parameters import MONEY, STOCK, BiomassParams
from core.models.biomass.summary import policies
from core.models.biomass.trials import BAND, Policy
from core.tables import DataFrame, stacked, tidy


def policy(params: BiomassParams, source: Source) -> DataFrame:
    solution, unit = source.get(params.feedback()), params.unit_names()[STOCK]
    return tidy(
        stock=(params.capacity * solution.nodes, unit),
        catch=(params.capacity * solution.catch, unit),
    )


def value(params: BiomassParams, source: Source) -> DataFrame:
    solution, units = source.get(params.feedback()), params.unit_names()
    return tidy(
        stock=(params.capacity * solution.nodes, units[STOCK]),
        value=(params.money * solution.value, units[MONEY]),
    )


def paths(params: BiomassParams, source: Source) -> DataFrame:
    """Under each of the four policies. Year 1 is this year, and the stock is that at its start."""
    levels, unit = slice(None) if params.volatility else slice(1, 2), params.unit_names()[STOCK]

    def under(name: str, each: Policy) -> DataFrame:
        score = source.get(params.trial(each))
        return tidy(
            policy=(name, ""),
            year=(np.arange(1, RISK_YEARS + 1)[:, None], ""),
            percentile=(BAND[levels], ""),
            stock=(params.capacity * score.stock[levels].T, unit),
            catch=(params.capacity * score.catch[levels].T, unit),
        )

    return stacked(under(name, each) for name, each in policies(params, source).items())


TABLES = {"policy": policy, "value": value, "paths": paths}
