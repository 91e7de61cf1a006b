"""One stock's biology from its tables and a user's stand-ins, with a note of every choice.

Numbers are single fish, weights kg and masses tonnes.
"""

import math

import numpy as np

from core.arrays import Floats
from core.data.records import AgeQuantity
from core.errors import InputError, conflict
from core.models.age_structured.stock import survivors
from core.stocks import cohorts
from core.stocks.age_inputs import AUTO, COUNTS, AgeInputs
from core.stocks.age_tables import KILOGRAMS, WORDS, Tables, recent, runs

HEAVIEST = 2000.0  # kg


def amount(number: float) -> str:
    """To three digits."""
    rounded = float(f"{number:.3g}")
    return f"{rounded:,.0f}".replace(",", "\u202f") if rounded >= 1000 else f"{rounded:g}"


def fish(number: float) -> str:
    for word, size in [("billion", 1e9), ("million", 1e6)]:
        if number >= size:
            return f"{amount(number / size)} {word}"
    return amount(number)


def given(value: float | None) -> float:
    assert value is not None  # `ages.scenario` has asked for it
    return value


class Biology:
    """Each step uses those before it, and adds to `notes`."""

    def __init__(self, tables: Tables, inputs: AgeInputs, plus_group: bool) -> None:
        self.tables, self.inputs, self.plus_group = tables, inputs, plus_group
        self.notes: list[str] = []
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

    def _mean(self, words: str, table: Floats) -> tuple[Floats, Floats]:
        """The recent mean by age, and the table up to the start with that in its gaps."""
        mean, rows = recent(table, self.row, self.inputs.average)
        if not rows:
            raise InputError({"year": f"The tables give no {words} up to {self.year}."})
        years = runs(self.tables.years[rows])
        note = f"{words.capitalize()}: {'the mean of' if rows[1:] else 'as in'} {years}."
        if (gaps := np.isnan(mean)).any():
            mean = np.interp(self.ages, self.ages[~gaps], mean[~gaps])
            note += f" Age {runs(self.ages[gaps])} has none, and follows the ages beside it."
        self.notes.append(note)
        return mean, np.where(np.isnan(table), mean, table)[: self.row + 1]

    def _steady(self, by_age: Floats) -> tuple[Floats, Floats]:
        return by_age, np.tile(by_age, (self.row + 1, 1))

    def _ogive(self, name: str, words: str) -> Floats:
        age, spread = given(getattr(self.inputs, name)), self.inputs.spread
        if age > self.ages[-1]:
            label = self.inputs.fields()[name].label
            raise InputError({name: f"{label} must be at most {self.ages[-1]:g}, the oldest age."})
        self.notes.append(f"{words} is your stand-in: 50% at age {age:g}, 95% at {age + spread:g}.")
        odds: Floats = np.exp(np.minimum(math.log(19) * (age - self.ages) / spread, 50))
        return 1 / (1 + odds)

    def _weights(self) -> tuple[Floats, Floats]:
        tables, inputs = self.tables, self.inputs
        if (name := tables.weights) is None:
            top, age = given(inputs.top_weight), given(inputs.weight_age)
            self.notes.append(
                f"Weights are your stand-in: a von Bertalanffy curve towards {top:g} kg, with half "
                f"of that at age {age:g}."
            )
            shortfall = (1 - 0.5 ** (1 / 3)) ** ((self.ages + 0.5) / (age + 0.5))
            return self._steady(top * (1 - shortfall) ** 3)
        unit = tables.weight_unit(name) if inputs.weight_unit == AUTO else inputs.weight_unit
        mean, table = self._mean(WORDS[name], tables.cells[name] * KILOGRAMS[unit or "kg"])
        if not 1e-4 <= mean.max() <= HEAVIEST:
            problem = f"The heaviest age would weigh {mean.max():.3g} kg. Check the weights' unit."
            raise InputError({"weight_unit": problem})
        self.notes[-1] += f" They are read as {unit}: the heaviest is {amount(mean.max())} kg."
        if name == "catch_weight":
            self.notes[-1] += " They stand in for stock weights, which may overstate the stock."
        else:
            self.notes[-1] += " They serve for the catch too, which is too low if landed fish are "
            self.notes[-1] += "heavier." + " Catch weights are not used." * (
                "catch_weight" in tables.cells
            )
        return mean, table

    def _maturity(self) -> tuple[Floats, Floats]:
        if "maturity" not in self.tables.cells:
            return self._steady(self._ogive("maturity_age", "Maturity"))
        table, in_per_cent = self.tables.cells["maturity"], self.inputs.maturity_unit == "percent"
        top, least, most = np.nanmax(table), 1.001 * in_per_cent, 100.1 if in_per_cent else 1.001
        if not least < top <= most:
            mend = (
                "Mend the table" if top > 100.1 else "Choose shares" if least else "Choose per cent"
            )
            problem = f"The highest maturity in the table is {top:.4g}. {mend}."
            raise InputError({"maturity_unit": problem})
        mean, table = self._mean("maturity", np.minimum(table / (100 if in_per_cent else 1), 1))
        self.notes[-1] += " It is read as per cent." * in_per_cent
        return mean, table

    def _natural(self) -> tuple[Floats, Floats]:
        if "natural_mortality" not in self.tables.cells:
            rate = given(self.inputs.natural_mortality)
            self.notes.append(f"Natural mortality is your stand-in: {rate:g} at every age.")
            return self._steady(np.full(len(self.ages), rate))
        mean, table = self._mean("natural mortality", self.tables.cells["natural_mortality"])
        if (odd := (mean < 0.001) | (mean > 5)).any():
            problem = f"Natural mortality at age {self.ages[odd][0]:g} is {mean[odd][0]:.3g}"
            raise InputError({"year": f"{problem}; it must be from 0.001 to 5 a year."})
        return mean, np.clip(table, 0.001, 5)

    def _in_fish(self, name: AgeQuantity) -> Floats:
        tables, unit = self.tables, self.inputs.numbers_unit
        # Catch numbers beside stock numbers keep a unit of their own, if they state one.
        stated = name != tables.counts and tables.units[name] and tables.count_unit(name)
        if unit == AUTO:
            unit = tables.count_unit(tables.counts or name) or AUTO
        return tables.cells[name][: self.row + 1] * COUNTS[stated or unit]

    def _fishing(self) -> Floats:
        cells = self.tables.cells
        if "fishing_mortality" in cells:
            rates = self._mean("fishing mortality", cells["fishing_mortality"])[0]
        elif "numbers" in cells and "catch_numbers" in cells:
            shares = self._in_fish("catch_numbers") / self._in_fish("numbers")
            if (recent(shares, self.row, self.inputs.average)[0] > 1).any():
                problem = "More fish are caught than there are. Give both tables in the same unit."
                raise InputError({"numbers_unit": problem})
            rates = self._mean("fishing mortality", cohorts.fishing_for(shares, self.naturals))[0]
            self.notes[-1] += " It is worked out from the catch numbers and the stock numbers."
        else:
            gear, rate = self._ogive("selection_age", "Selection"), self.inputs.fishing_mortality
            self.notes.append(f"Today's fishing mortality is your stand-in: {given(rate):g}.")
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
        counts, unit = self._in_fish(name), self.inputs.numbers_unit
        is_assumed = unit == AUTO and not tables.units[name]
        unit = f"{tables.count_unit(name) if unit == AUTO else unit}".replace("fish", "single fish")
        self.notes.append(
            f"{WORDS[name].capitalize()} are read as {unit}"
            + (", since the table states no unit." if is_assumed else ".")
        )
        if name == "numbers":
            return counts
        if "fishing_mortality" in tables.cells:
            self.notes.append("Stock numbers are worked out from catch and fishing mortality.")
            rates = tables.cells["fishing_mortality"][: self.row + 1]
            return counts / cohorts.caught(np.where(rates > 0, rates, np.nan), self.naturals)
        self.notes.append(
            "There are no stock numbers, so they are worked back from the catch numbers (an "
            "untuned cohort analysis). Today's stock rests on the fishing mortality that you "
            "typed: half of that would nearly double it."
        )
        # A catch says little of a year class that the gear has hardly reached.
        young = self.fishing < 0.25 * self.fishing.max()
        counts[-1, young] = np.nan
        return cohorts.back_calculate(counts, self.naturals, self.fishing, self.plus_group)

    def _recruits(self) -> tuple[float, float]:
        first, today, alive = self.counts[:, 0], self.counts[-1], self._alive()
        known, age = np.isfinite(first), f"age {self.ages[0]:g}"
        if (first > 0).any():
            mean, spread = first[known].mean(), first[known].std(ddof=int(known.sum() > 1))
            years = runs(self.tables.years[: self.row + 1][known])
            self.notes.append(
                f"Recruits at {age} average {fish(mean)} a year over {years}, with a standard "
                f"deviation of {fish(spread)}. The page starts with that mean in every year."
            )
            return float(mean), float(spread)
        if self.tables.counts is None:
            mean = given(self.inputs.spawning_stock) / np.float64(self.spawners(alive))
        else:
            mean = np.nansum(today) / alive[np.isfinite(today)].sum()
        self.notes.append(
            f"The tables give no recruits. {fish(mean)} a year at {age} would keep the stock as it "
            "is, so that is used. Their spread is unknown, and set to 0."
        )
        return float(mean), 0.0

    def _numbers(self) -> Floats:
        numbers, usual = self.counts[-1].copy(), self.recruits * self._alive()
        if self.tables.counts is None:
            self.notes.append("Numbers at age are those of a steady stock of the size you typed.")
            return usual
        gaps = ~np.isfinite(numbers)
        if gaps.all():
            problem = f"The numbers at age of {self.year} cannot be worked out. Try another year."
            raise conflict(problem, "year")
        if gaps.any():
            how = "mean recruitment" + ", less recent mortality," * bool(gaps[1:].any())
            self.notes.append(
                f"There is no usable number for age {runs(self.ages[gaps])} in {self.year}, so "
                f"{how} stands in."
            )
        return np.where(gaps, usual, numbers)
