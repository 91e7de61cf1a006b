"""One stock's biology from its tables and a user's stand-ins, with a note of every choice.

Numbers are single fish, weights kg and masses tonnes.
"""

import math

import numpy as np

from core.arrays import Floats
from core.data.records import AgeQuantity
from core.errors import InputError, conflict
from core.fitting.verdict import Rounded
from core.messages import Message, Wording
from core.models.age_structured.biology import survivors
from core.numerics.baranov import caught
from core.stocks import cohorts
from core.stocks.age_inputs import AUTO, COUNTS, AgeInputs
from core.stocks.age_tables import KILOGRAMS, WORDS, Tables, recent, runs

HEAVIEST = 2000.0  # kg


class Say(Wording):
    MEAN = "{quantity}: the mean of {years}."
    ONE_YEAR = "{quantity}: as in {years}."
    INTERPOLATED = "{note} Age {ages} has none, and follows the ages beside it."
    WEIGHT_UNIT = "{note} They are read as {unit}: the heaviest is {heaviest} kg."
    CATCH_WEIGHTS = "{note} They stand in for stock weights, which may overstate the stock."
    STOCK_WEIGHTS = (
        "{note} They serve for the catch too, which is too low if landed fish are heavier."
    )
    CATCH_WEIGHTS_UNUSED = "{note} Catch weights are not used."
    PER_CENT = "{note} It is read as per cent."
    FROM_NUMBERS = "{note} It is worked out from the catch numbers and the stock numbers."
    TYPED_OGIVE = "{quantity} is your stand-in: 50% at age {half:g}, 95% at {most:g}."
    TYPED_WEIGHTS = (
        "Weights are your stand-in: a von Bertalanffy curve towards {top:g} kg, with half of that "
        "at age {age:g}."
    )
    TYPED_NATURAL = "Natural mortality is your stand-in: {rate:g} at every age."
    TYPED_FISHING = "Today's fishing mortality is your stand-in: {rate:g}."
    COUNT_UNIT = "{quantity} are read as {unit}."
    ASSUMED_UNIT = "{quantity} are read as {unit}, since the table states no unit."
    FROM_CATCH_AND_FISHING = "Stock numbers are worked out from catch and fishing mortality."
    COHORT_ANALYSIS = (
        "There are no stock numbers, so they are worked back from the catch numbers (an untuned "
        "cohort analysis). Today's stock rests on the fishing mortality that you typed: half of "
        "that would nearly double it."
    )
    RECRUITS = (
        "Recruits at age {age:g} average {mean} a year over {years}, with a standard deviation of "
        "{sd}. The page starts with that mean in every year."
    )
    STEADY_RECRUITS = (
        "The tables give no recruits. {mean} a year at age {age:g} would keep the stock as it is, "
        "so that is used. Their spread is unknown, and set to 0."
    )
    STEADY_NUMBERS = "Numbers at age are those of a steady stock of the size you typed."
    FILLED_RECRUITS = (
        "There is no usable number for age {ages} in {year}, so mean recruitment stands in."
    )
    FILLED_SURVIVORS = (
        "There is no usable number for age {ages} in {year}, so mean recruitment, less recent "
        "mortality, stands in."
    )


class Fish(float):
    """A number of fish in a message."""

    def __str__(self) -> str:
        for word, size in [("billion", 1e9), ("million", 1e6)]:
            if self >= size:
                return f"{Rounded(self / size)} {word}"
        return str(Rounded(self))


def given(value: float | None) -> float:
    assert value is not None  # `ages.model_values` has asked for it
    return value


class Biology:
    """Each step uses those before it, and adds to `notes`."""

    def __init__(self, tables: Tables, inputs: AgeInputs, plus_group: bool) -> None:
        self.tables, self.inputs, self.plus_group = tables, inputs, plus_group
        self.notes: list[Message] = []
        self.ages, self.year = tables.ages, self._year()
        self.row = self.year - int(tables.years[0])
        self.weight, self.weights = self._weights()
        self.maturity, self.maturities = self._maturity()
        self.natural, self.naturals = self._natural()
        self.fishing = self._fishing()
        self.counts = self._counts()  # [year, age], up to the start
        self.recruits, self.recruits_sd = self._recruits()
        self.numbers = self._numbers()

    def spawners(self, numbers: Floats) -> float:
        return float(numbers @ (self.weight * self.maturity)) / 1000

    def past_spawners(self) -> Floats:
        """Of each year up to the start, with that year's own weights and maturity; or NaN."""
        each = self.weights * self.maturities
        masses: Floats = np.where(each > 0, self.counts * each, 0).sum(axis=1) / 1000
        return masses

    def _year(self) -> int:
        usable, year = self.tables.usable_years(), self.inputs.year
        if not len(usable):
            raise InputError({"year": "No year has numbers for at least half of the ages."})
        if year is not None and year not in usable:
            raise InputError({"year": f"{year} cannot be used. Choose from {runs(usable)[:200]}."})
        return year or int(usable[-1])

    def _extend_note(self, say: Say, **values: object) -> None:
        self.notes[-1] = say(note=self.notes[-1], **values)

    def _mean(self, name: AgeQuantity, table: Floats) -> tuple[Floats, Floats]:
        """The recent mean by age, and the table up to the start with that in its gaps."""
        mean, rows = recent(table, self.row, self.inputs.average)
        if not rows:
            raise InputError({"year": f"The tables give no {WORDS[name]} up to {self.year}."})
        say = Say.MEAN if rows[1:] else Say.ONE_YEAR
        note = say(quantity=WORDS[name].capitalize(), years=runs(self.tables.years[rows]))
        if (gaps := np.isnan(mean)).any():
            mean = np.interp(self.ages, self.ages[~gaps], mean[~gaps])
            note = Say.INTERPOLATED(note=note, ages=runs(self.ages[gaps]))
        self.notes.append(note)
        return mean, np.where(np.isnan(table), mean, table)[: self.row + 1]

    def _steady(self, by_age: Floats) -> tuple[Floats, Floats]:
        return by_age, np.tile(by_age, (self.row + 1, 1))

    def _ogive(self, name: str, quantity: str) -> Floats:
        age, spread = given(getattr(self.inputs, name)), self.inputs.spread
        if age > self.ages[-1]:
            label = self.inputs.fields()[name].label
            raise InputError({name: f"{label} must be at most {self.ages[-1]:g}, the oldest age."})
        self.notes.append(Say.TYPED_OGIVE(quantity=quantity, half=age, most=age + spread))
        odds: Floats = np.exp(np.minimum(math.log(19) * (age - self.ages) / spread, 50))
        return 1 / (1 + odds)

    def _weights(self) -> tuple[Floats, Floats]:
        tables, inputs = self.tables, self.inputs
        if (name := tables.weights) is None:
            top, age = given(inputs.top_weight), given(inputs.weight_age)
            self.notes.append(Say.TYPED_WEIGHTS(top=top, age=age))
            shortfall = (1 - 0.5 ** (1 / 3)) ** ((self.ages + 0.5) / (age + 0.5))
            return self._steady(top * (1 - shortfall) ** 3)
        unit = tables.weight_unit(name) if inputs.weight_unit == AUTO else inputs.weight_unit
        mean, table = self._mean(name, tables.cells[name] * KILOGRAMS[unit or "kg"])
        if not 1e-4 <= mean.max() <= HEAVIEST:
            problem = f"The heaviest age would weigh {mean.max():.3g} kg. Check the weights' unit."
            raise InputError({"weight_unit": problem})
        self._extend_note(Say.WEIGHT_UNIT, unit=unit, heaviest=Rounded(mean.max()))
        self._extend_note(Say.CATCH_WEIGHTS if name == "catch_weight" else Say.STOCK_WEIGHTS)
        if name == "stock_weight" and "catch_weight" in tables.cells:
            self._extend_note(Say.CATCH_WEIGHTS_UNUSED)
        return mean, table

    def _maturity(self) -> tuple[Floats, Floats]:
        if "maturity" not in self.tables.cells:
            return self._steady(self._ogive("maturity_age", "Maturity"))
        table, in_per_cent = self.tables.cells["maturity"], self.inputs.maturity_unit == "percent"
        top, least, most = np.nanmax(table), 1.001 * in_per_cent, 100.1 if in_per_cent else 1.001
        if not least < top <= most:
            remedy = (
                "Mend the table" if top > 100.1 else "Choose shares" if least else "Choose per cent"
            )
            problem = f"The highest maturity in the table is {top:.4g}. {remedy}."
            raise InputError({"maturity_unit": problem})
        mean, table = self._mean("maturity", np.minimum(table / (100 if in_per_cent else 1), 1))
        if in_per_cent:
            self._extend_note(Say.PER_CENT)
        return mean, table

    def _natural(self) -> tuple[Floats, Floats]:
        if "natural_mortality" not in self.tables.cells:
            rate = given(self.inputs.natural_mortality)
            self.notes.append(Say.TYPED_NATURAL(rate=rate))
            return self._steady(np.full(len(self.ages), rate))
        mean, table = self._mean("natural_mortality", self.tables.cells["natural_mortality"])
        if (odd := (mean < 0.001) | (mean > 5)).any():
            problem = f"Natural mortality at age {self.ages[odd][0]:g} is {mean[odd][0]:.3g}"
            raise InputError({"year": f"{problem}; it must be from 0.001 to 5 a year."})
        return mean, np.clip(table, 0.001, 5)

    def in_fish(self, name: AgeQuantity) -> Floats:
        tables, unit = self.tables, self.inputs.numbers_unit
        # Catch numbers beside stock numbers keep a unit of their own, if they state one.
        stated = name != tables.counts and tables.units[name] and tables.count_unit(name)
        if unit == AUTO:
            unit = tables.count_unit(tables.counts or name) or AUTO
        return tables.cells[name][: self.row + 1] * COUNTS[stated or unit]

    def _fishing(self) -> Floats:
        cells = self.tables.cells
        if "fishing_mortality" in cells:
            rates = self._mean("fishing_mortality", cells["fishing_mortality"])[0]
        elif "numbers" in cells and "catch_numbers" in cells:
            shares = self.in_fish("catch_numbers") / self.in_fish("numbers")
            if (recent(shares, self.row, self.inputs.average)[0] > 1).any():
                problem = "More fish are caught than there are. Give both tables in the same unit."
                raise InputError({"numbers_unit": problem})
            rates = self._mean("fishing_mortality", cohorts.fishing_for(shares, self.naturals))[0]
            self._extend_note(Say.FROM_NUMBERS)
        else:
            gear, rate = self._ogive("selection_age", "Selection"), self.inputs.fishing_mortality
            self.notes.append(Say.TYPED_FISHING(rate=rate))
            rates = given(rate) * gear / gear.max()
        if not 1e-6 < rates.max() <= cohorts.MOST_F:
            problem = f"Fishing mortality up to {self.year} peaks at {rates.max():.3g}"
            raise InputError({"year": f"{problem}; it must be above 0 and at most 10 a year."})
        return rates

    def _alive(self) -> Floats:
        return survivors(self.natural + self.fishing, self.plus_group)

    def _counts(self) -> Floats:
        tables, name = self.tables, self.tables.counts
        if name is None:
            return np.full_like(self.naturals, np.nan)
        counts, unit = self.in_fish(name), self.inputs.numbers_unit
        say = Say.ASSUMED_UNIT if unit == AUTO and not tables.units[name] else Say.COUNT_UNIT
        unit = (unit == AUTO and tables.count_unit(name)) or unit
        label = "single fish" if unit == "fish" else unit
        self.notes.append(say(quantity=WORDS[name].capitalize(), unit=label))
        if name == "numbers":
            return counts
        if "fishing_mortality" in tables.cells:
            self.notes.append(Say.FROM_CATCH_AND_FISHING())
            rates = tables.cells["fishing_mortality"][: self.row + 1]
            return counts / caught(np.where(rates > 0, rates, np.nan), self.naturals)
        self.notes.append(Say.COHORT_ANALYSIS())
        # A catch says little of a year class that the gear has hardly reached.
        young = self.fishing < 0.25 * self.fishing.max()
        counts[-1, young] = np.nan
        return cohorts.back_calculate(counts, self.naturals, self.fishing, self.plus_group)

    def _recruits(self) -> tuple[float, float]:
        first, today, alive = self.counts[:, 0], self.counts[-1], self._alive()
        known, age = np.isfinite(first), self.ages[0]
        if (first > 0).any():
            mean, spread = first[known].mean(), first[known].std(ddof=int(known.sum() > 1))
            years = runs(self.tables.years[: self.row + 1][known])
            self.notes.append(Say.RECRUITS(age=age, mean=Fish(mean), years=years, sd=Fish(spread)))
            return float(mean), float(spread)
        if self.tables.counts is None:
            mean = given(self.inputs.spawning_stock) / np.float64(self.spawners(alive))
        else:
            mean = np.nansum(today) / alive[np.isfinite(today)].sum()
        self.notes.append(Say.STEADY_RECRUITS(age=age, mean=Fish(mean)))
        return float(mean), 0.0

    def _numbers(self) -> Floats:
        numbers, usual = self.counts[-1].copy(), self.recruits * self._alive()
        if self.tables.counts is None:
            self.notes.append(Say.STEADY_NUMBERS())
            return usual
        gaps = ~np.isfinite(numbers)
        if gaps.all():
            problem = f"The numbers at age of {self.year} cannot be worked out. Try another year."
            raise conflict(problem, "year")
        if gaps.any():
            say = Say.FILLED_SURVIVORS if gaps[1:].any() else Say.FILLED_RECRUITS
            self.notes.append(say(ages=runs(self.ages[gaps]), year=self.year))
        return np.where(gaps, usual, numbers)
