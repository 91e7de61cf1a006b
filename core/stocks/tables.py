"""A stock's data and its assessment or fit, as tables."""

import math
from functools import partial

import numpy as np

from core.assessment.tables import TABLES as OF_ASSESSMENT
from core.data.units import MASSES
from core.errors import InputError
from core.fitting.tables import TABLES as OF_FIT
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


def names(is_assessed: bool) -> tuple[str, ...]:
    """Of the tables that a series has by that method."""
    return ("summary", "data", *(OF_ASSESSMENT if is_assessed else OF_FIT))


def _of_method(name: str, stock: SeriesStock, source: Source) -> DataFrame:
    if name not in names(stock.is_assessed):
        other = "the simple fit" if stock.is_assessed else "the assessment"
        raise InputError({"table": f"Only {other} has the table {name}."})
    if stock.is_assessed:
        return OF_ASSESSMENT[name](*stock.to_assess, source)
    return OF_FIT[name](*stock.to_fit, source)


OF_SERIES = {"data": series} | {n: partial(_of_method, n) for n in (*OF_ASSESSMENT, *OF_FIT)}
