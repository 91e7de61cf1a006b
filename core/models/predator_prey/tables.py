"""The numbers behind the predator-prey charts. The prey is capelin, and the predator cod."""

import numpy as np

from core.arrays import Floats
from core.jobs import Source
from core.models.predator_prey.model import HORIZON
from core.models.predator_prey.parameters import PredatorPreyParams
from core.models.predator_prey.paths import RECORDS, Futures
from core.models.predator_prey.plans import EVENTS, Policy
from core.models.predator_prey.solver import Optimum
from core.numerics.accuracy import FAN
from core.numerics.grids import thinned
from core.tables import DataFrame, stacked, tidy


def _by_stock(problem: Optimum, unit: str, **tables: Floats) -> DataFrame:
    prey, predator = problem.stocks()
    kept = np.ix_(*thinned(prey.shape))
    columns = {name: (table[kept], unit) for name, table in tables.items()}
    return tidy(prey=(prey[kept], "kt"), predator=(predator[kept], "kt"), **columns)


def policy(params: PredatorPreyParams, source: Source) -> DataFrame:
    plan = Policy.of(params)
    prey, predator = source.get(plan.optimum).catch
    applies = source.get(plan).area > 0.5  # at one stock the plan acts or not, as in the summary
    return _by_stock(
        plan.optimum,
        "kt a year",
        prey_catch=prey,
        predator_catch=predator,
        plan_prey_catch=np.where(applies, 0.0, prey),
        plan_predator_catch=np.where(applies, plan.theta * predator, predator),
    )


def value(params: PredatorPreyParams, source: Source) -> DataFrame:
    plan = Policy.of(params)
    best, cost = source.get(plan.optimum).value, source.get(plan).loss
    return _by_stock(plan.optimum, "million NOK", value=best, plan_cost=cost)


def risk(params: PredatorPreyParams, source: Source) -> DataFrame:
    """The maps' chances. At a low volatility they are approximate, and the report warns of it."""
    plan = Policy.of(params)
    chances = {
        f"{prefix}{event}_probability": chance
        for prefix, each in [("", plan.unplanned()), ("plan_", plan)]
        for event, chance in zip(EVENTS, source.get(each).chances, strict=True)
    }
    return _by_stock(plan.optimum, "probability", **chances)


def paths(params: PredatorPreyParams, source: Source) -> DataFrame:
    plan = Policy.of(params)
    ranks = FAN if plan.optimum.is_noisy else (50,)

    def under(name: str, each: Policy) -> DataFrame:
        runs = source.get(Futures(each, params.stock, params.seed)).stock
        prey, predator = np.percentile(runs, ranks, axis=0).T
        return tidy(
            policy=(name, ""),
            year=(np.linspace(0, HORIZON, HORIZON * RECORDS + 1)[:, None], "years from now"),
            percentile=(ranks, ""),
            prey=(prey, "kt"),
            predator=(predator, "kt"),
        )

    return stacked([under("optimum", plan.unplanned()), under("plan", plan)])


TABLES = {"policy": policy, "value": value, "risk": risk, "paths": paths}
