"""The numbers behind the clam page's charts."""

import numpy as np

from core.arrays import Floats
from core.jobs import Source
from core.models.escapement import kernels
from core.models.escapement.model import ClamModel, regime
from core.models.escapement.parameters import EscapementParams
from core.models.escapement.solver import OptimumMap, RuleMap, StockTables
from core.models.tables import YEARS, regime_table
from core.tables import DataFrame, stacked, tidy

PERCENTILES = np.array([5, 50, 95])


def map_top(params: EscapementParams) -> float:
    """The largest stock on a map. It grows in steps, so that a click does not rescale the map."""
    top = (2.5 if params.model().is_logistic else 10) / params.b2
    while top < max(params.stock[1:]):
        top *= 2
    return top


def stock_map(params: EscapementParams, source: Source, is_rule: bool, top: float) -> StockTables:
    """Of the feedback rule under noise, or else of the best path without it."""
    model, juveniles = params.model(), params.stock[0]
    if is_rule:
        return source.get(RuleMap(model, juveniles, top))
    return source.get(OptimumMap(model.calm(), juveniles, top, params.search))


def ledgers(params: EscapementParams, source: Source) -> dict[str, Floats]:
    """[run, year, column] of the best policy found, the rule, and the best path without noise."""
    found, calm = source.get(params.best_policy()), source.get(params.optimum())
    return {"best": found.ledgers, "rule": found.rule_ledgers, "calm": calm.ledger[None]}


def _by_stock(params: EscapementParams, source: Source, **units: str) -> DataFrame:
    maps = {
        name: stock_map(params, source, name == "rule", map_top(params))
        for name in ("calm", "rule")
    }
    return stacked(
        tidy(
            policy=(name, ""),
            juveniles=(params.stock[0], "kt"),
            immatures=(found.nodes[:, None], "kt"),
            adults=(found.nodes, "kt"),
            **{column: (getattr(found, column), unit) for column, unit in units.items()},
        )
        for name, found in maps.items()
    )


def policy(params: EscapementParams, source: Source) -> DataFrame:
    return _by_stock(params, source, immature_catch="kt", adult_catch="kt")


def value(params: EscapementParams, source: Source) -> DataFrame:
    """Under noise only an upper bound is mapped, so it goes by that name and not the rule's."""
    table = _by_stock(params, source, value="million $")
    table["policy"] = table["policy"].replace("rule", "upper_bound")
    return table


def _path(name: str, runs: Floats) -> DataFrame:
    ranks = PERCENTILES if len(runs) > 1 else np.array([50])
    levels = np.percentile(runs, ranks, axis=0)
    return tidy(
        policy=(name, ""),
        percentile=(ranks[:, None], ""),
        year=YEARS,
        juveniles=(levels[..., kernels.JUVENILES], "kt"),
        immatures=(levels[..., kernels.IMMATURES], "kt"),
        adults=(levels[..., kernels.ADULTS], "kt"),
        immature_catch=(levels[..., kernels.IMMATURE_CATCH], "kt"),
        adult_catch=(levels[..., kernels.ADULT_CATCH], "kt"),
        revenue=(levels[..., kernels.REVENUE], "million $"),
    )


def paths(params: EscapementParams, source: Source) -> DataFrame:
    return stacked(_path(name, runs) for name, runs in ledgers(params, source).items())


def regimes(params: EscapementParams, source: Source) -> DataFrame:
    return regime_table(params, source, ClamModel, regime)


TABLES = {"policy": policy, "value": value, "paths": paths, "regimes": regimes}
