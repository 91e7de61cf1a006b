"""A stock's data and its fit, as tables."""

import math
from functools import partial

import numpy as np

from core.data.units import MASSES
from core.fitting.tables import TABLES
from core.jobs import Source
from core.stocks.stock import AgeStock, SeriesStock
from core.tables import DataFrame, stacked, tidy


def series(stock: SeriesStock, source: Source) -> DataFrame:
    """A cell that is not a number is missing here."""
    return stacked(
        tidy(
            year=(stock.series.years, ""),
            column=(column.name, ""),
            role=(column.role, ""),
            value=([cell if isinstance(cell, float) else math.nan for cell in column.cells], ""),
            unit=(MASSES[column.unit].label if column.unit in MASSES else column.unit, ""),
        )
        for column in stock.series.columns
    )


def at_age(stock: AgeStock, source: Source) -> DataFrame:
    return stacked(
        tidy(
            quantity=(name, ""),
            year=(np.c_[stock.at_age.years,], ""),
            age=(stock.at_age.ages, "years"),
            value=(np.array(table.rows, float), ""),
            unit=(table.unit, ""),
        )
        for name, table in stock.at_age.tables.items()
    )


def _of_fit(name: str, stock: SeriesStock, source: Source) -> DataFrame:
    return TABLES[name](*stock.to_fit, source)


OF_SERIES = {"data": series, **{name: partial(_of_fit, name) for name in TABLES}}
