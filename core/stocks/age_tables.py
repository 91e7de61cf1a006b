"""A user's tables by age as arrays, with NaN for what is missing, and the units that they state."""

import re
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.data.records import AgeQuantity, AtAge
from core.data.units import POUND
from core.errors import InputError
from core.models.age_structured.own import OLDEST_START

WORDS: dict[AgeQuantity, str] = {
    "numbers": "stock numbers",
    "catch_numbers": "catch numbers",
    "stock_weight": "stock weights",
    "catch_weight": "catch weights",
    "maturity": "maturity",
    "natural_mortality": "natural mortality",
    "fishing_mortality": "fishing mortality",
}
COUNT_WORDS = {
    "thousands": r"thousands?|'?000'?s?|x? ?1[ ,]?000'?s?|1e0?3|10\^3",
    "millions": r"millions?|1e0?6|10\^6",
    "billions": r"billions?|1e0?9|10\^9",
    "fish": r"fish|individuals?|ones|1",
}
WEIGHT_WORDS = {"kg": r"kgs?|kilos?|kilogram(me)?s?", "g": r"g|gram(me)?s?", "lb": r"lbs?|pounds?"}
KILOGRAMS = {"kg": 1.0, "g": 1e-3, "lb": POUND}


def runs(items: Floats | list[int]) -> str:
    """Whole numbers in order, as `3, 5 to 8`."""
    whole = np.array(items, int)
    groups = np.split(whole, np.flatnonzero(np.diff(whole) != 1) + 1)
    return ", ".join(f"{g[0]} to {g[-1]}" if len(g) > 1 else f"{g[0]}" for g in groups)


@dataclass(frozen=True)
class Tables:
    years: Floats  # every one from the first to the last
    ages: Floats
    cells: dict[AgeQuantity, Floats]  # [year, age], of the tables that hold anything
    units: dict[AgeQuantity, str]
    negative: tuple[AgeQuantity, ...]  # tables with negative cells, which count as missing

    @classmethod
    def of(cls, data: AtAge) -> "Tables":
        _check_frame(data)
        first, last = min(data.years), max(data.years)
        cells, negative = {}, []
        for name, table in data.tables.items():
            if {len(row) for row in table.rows} - {len(data.ages)} or (
                len(table.rows) not in (0, len(data.years))
            ):
                raise _unusable(f"The table of {WORDS[name]} lacks a cell for some year and age.")
            full = np.full((last - first + 1, len(data.ages)), np.nan)
            for year, row in zip(data.years, table.rows, strict=False):
                full[year - first] = np.array(row, float)
            negative += [name] * bool((full < 0).any())
            full[full < 0] = np.nan
            if name.endswith("weight"):  # a weight of 0 after a real one marks no sample
                full[(full == 0) & (np.cumsum(full > 0, axis=1) > 0)] = np.nan
            if (full > 0).any():
                cells[name] = full
        units = {name: table.unit.strip() for name, table in data.tables.items()}
        years = np.arange(first, last + 1.0)
        return cls(years, np.array(data.ages, float), cells, units, tuple(negative))

    def first_of(self, *names: AgeQuantity) -> AgeQuantity | None:
        return next((name for name in names if name in self.cells), None)

    @property
    def counts(self) -> AgeQuantity | None:
        """The table that sets the stock's size."""
        return self.first_of("numbers", "catch_numbers")

    @property
    def weights(self) -> AgeQuantity | None:
        return self.first_of("stock_weight", "catch_weight")

    def count_unit(self, name: AgeQuantity) -> str | None:
        """Thousands unless the table says otherwise; None if what it says is not understood."""
        return _unit(self.units[name], COUNT_WORDS) if self.units[name] else "thousands"

    def weight_unit(self, name: AgeQuantity) -> str | None:
        """None if it is not understood, or is not stated for weights that may well be grams."""
        if self.units[name]:
            return _unit(self.units[name], WEIGHT_WORDS)
        table = self.cells[name]
        heaviest = np.nanmax(table[(table > 0).any(axis=1)], axis=1)
        is_heavy = np.median(heaviest) > 25 or (table[:, self.ages <= 1] > 2).any()
        return None if is_heavy else "kg"

    def usable_years(self) -> Floats:
        """Those with numbers for at least half the ages."""
        if self.counts is None:
            return self.years
        table = self.cells[self.counts]
        is_usable = (np.isfinite(table).mean(axis=1) >= 0.5) & (table > 0).any(axis=1)
        return self.years.compress(is_usable)


def _unit(text: str, words: dict[str, str]) -> str | None:
    text = re.sub(r"^(numbers? )?in | (of )?(fish|individuals)$", "", text.lower().strip("()[] "))
    return next((unit for unit, pattern in words.items() if re.fullmatch(pattern, text)), None)


def _unusable(problem: str) -> InputError:
    return InputError({"year": f"{problem} Mend the files, and open them again."})


def _check_frame(data: AtAge) -> None:
    if not all(1000 <= year <= 3000 for year in data.years):
        raise _unusable("The years must be calendar years, like 2018.")
    if repeated := [year for year in data.years if data.years.count(year) > 1]:
        raise _unusable(f"The year {repeated[0]} is there twice.")
    first = data.ages[0]
    if not 0 <= first <= OLDEST_START or data.ages != tuple(range(first, first + len(data.ages))):
        raise _unusable(f"The ages must rise one by one, from a first age of 0 to {OLDEST_START}.")


def recent(table: Floats, row: int, count: int) -> tuple[Floats, list[int]]:
    """Each age's mean of its last `count` cells up to `row`, or NaN; and the rows that count."""
    known = np.isfinite(table[: row + 1])
    used = known & (known[::-1].cumsum(axis=0)[::-1] <= count)
    mean = np.where(used, table[: row + 1], 0).sum(axis=0) / used.sum(axis=0)
    return mean, np.flatnonzero(used.any(axis=1)).tolist()
