"""The numbers behind the salmon page's charts."""

from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.jobs import Source
from core.models.salmon import kernels
from core.models.salmon.model import SalmonModel
from core.models.salmon.parameters import SalmonParams
from core.models.salmon.solver import ValueMap, ValueTable
from core.models.tables import YEARS, regime_table
from core.tables import DataFrame, stacked, tidy

PRICE, DISCOUNT = SalmonParams.number("price"), SalmonParams.number("discount")
PRICES, DISCOUNTS = np.linspace(*PRICE.span, 71), np.linspace(*DISCOUNT.span, 59)


def value_map(params: SalmonParams, source: Source) -> ValueTable:
    # Moving along an axis moves only the marker, so its value stays out of the key.
    model = replace(params.model(), price=PRICE.default, discount=DISCOUNT.default)
    return source.get(ValueMap(model, params.start, PRICE.span, DISCOUNT.span, params.search))


def spawner_map(params: SalmonParams) -> Floats:
    """The best steady spawning stock, over `PRICES` and `DISCOUNTS`."""
    model = replace(params.model(), price=PRICES[:, None], discount=DISCOUNTS)
    return np.asarray(model.steady().spawners)


def policy(params: SalmonParams, source: Source) -> DataFrame:
    ledger = source.get(params.optimum()).ledger
    return tidy(
        year=YEARS,
        young_fraction=(ledger[:, kernels.YOUNG_FRACTION], "share"),
        old_fraction=(ledger[:, kernels.OLD_FRACTION], "share"),
        young_catch=(ledger[:, kernels.YOUNG_CATCH], "fish"),
        old_catch=(ledger[:, kernels.OLD_CATCH], "fish"),
    )


def value(params: SalmonParams, source: Source) -> DataFrame:
    found = value_map(params, source)
    return tidy(
        price=(found.prices[:, None], PRICE.unit),
        discount=(found.discounts, DISCOUNT.unit),
        value=(found.value, "EUR"),
    )


def paths(params: SalmonParams, source: Source) -> DataFrame:
    best, rule = source.get(params.optimum()), source.get(params.simple_rule())
    return stacked(
        tidy(
            policy=(name, ""),
            year=YEARS,
            **{f"age_{age + 1}": (ledger[:, age], "fish") for age in range(5)},
            young_catch=(ledger[:, kernels.YOUNG_CATCH], "fish"),
            old_catch=(ledger[:, kernels.OLD_CATCH], "fish"),
            spawning_stock=(ledger[:, kernels.SPAWNERS], "fish"),
            revenue=(ledger[:, kernels.REVENUE], "EUR"),
        )
        for name, ledger in [("best", best.ledger), ("rule", rule.ledger)]
    )


def spawners(params: SalmonParams, source: Source) -> DataFrame:
    return tidy(
        price=(PRICES[:, None], PRICE.unit),
        discount=(DISCOUNTS, DISCOUNT.unit),
        spawning_stock=(spawner_map(params), "fish"),
    )


def regimes(params: SalmonParams, source: Source) -> DataFrame:
    return regime_table(params, source, SalmonModel, params.model().regime)


TABLES = {
    "policy": policy,
    "value": value,
    "paths": paths,
    "spawners": spawners,
    "regimes": regimes,
}
