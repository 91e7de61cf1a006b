"""A forecast's inputs, from its own table or from an assessment's tables by year and age."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from core.advice.checks import RECENT
from core.advice.forecast import Block, ForecastInputs, only_recruits
from core.arrays import Floats
from core.data.records import AgeQuantity, AtAge, Mortality
from core.errors import InputError
from core.messages import Message, Wording
from core.numerics.baranov import caught
from core.reading.notes import Say as Reader
from core.stocks import age_biology, ages
from core.stocks.age_biology import Biology, Fish
from core.stocks.age_inputs import AUTO, COUNTS, AgeInputs
from core.stocks.age_tables import KILOGRAMS, WORDS, Tables, recent, runs

USUAL_FILES: dict[Mortality, str] = {"fishing": "pf.dat", "natural": "pm.dat"}
# The least and the most of each column, with its name in the table.
LIMITS = {
    "numbers": ("N", 0, 1e15), "natural_mortality": ("M", 0.001, 5), "maturity": ("Mat", 0, 1),
    "f_before_spawning": ("PF", 0, 1), "m_before_spawning": ("PM", 0, 1),
    "stock_weight": ("SWt", 0, age_biology.HEAVIEST), "selection": ("Sel", 0, 100),
    "catch_weight": ("CWt", 0, age_biology.HEAVIEST),
}  # fmt: skip
_Biology = age_biology.Say
STAND_INS = (
    _Biology.TYPED_OGIVE, _Biology.TYPED_WEIGHTS, _Biology.TYPED_NATURAL, _Biology.TYPED_FISHING,
    _Biology.CATCH_WEIGHTS, _Biology.STOCK_WEIGHTS, _Biology.FILLED_SURVIVORS,
)  # fmt: skip
ABOUT_RECRUITS = (_Biology.RECRUITS, _Biology.FILLED_RECRUITS)


class Say(Wording):
    UNITS = "Numbers are read as {numbers} and weights as {weights}, so amounts are in tonnes."
    RECRUITS = (
        "Recruits at age {age} are {mean} a year from {first} on: the geometric mean of {years}."
    )
    CATCH_WEIGHTS = "Catch weights: the mean of {years}."
    NO_CATCH_WEIGHT = "Age {ages} has no catch weight, so its stock weight stands in."
    BEFORE_SPAWNING = "The share of {kind} mortality before spawning: the mean of {years}."
    NONE_BEFORE = (
        "No table gives the share of {kinds} mortality before spawning ({files}), so it is taken "
        "as 0. If the official reference points count spawners later in the year, the spawning "
        "stock here is too high for them."
    )
    PAST_CATCHES = (
        "Past catches are worked out from the tables, and may differ from the reported ones."
    )
    NO_PLUS_GROUP = "Fish older than {age} vanish, where an ICES forecast keeps a plus group."


def forecast_inputs(data: AtAge, inputs: AgeInputs, recruit_years: int) -> ForecastInputs:
    """Raises `InputError` if the tables cannot give a forecast."""
    with np.errstate(all="ignore"):  # a gap or a wild cell gives NaN or inf, which is refused
        found = _as_read(data, inputs) if data.is_forecast else _built(data, inputs, recruit_years)
    for year, block in enumerate(found.blocks, found.first_year):
        _check(block, year, found)
    first = found.blocks[0]
    spawners = first.numbers * first.maturity @ first.stock_weight
    if not ages.LIGHTEST <= spawners <= ages.HEAVIEST:
        problem = f"The spawning stock would be {spawners:.3g} t. Check the units of the tables."
        raise InputError({"numbers_unit": problem})
    return found


def _check(block: Block, year: int, found: ForecastInputs) -> None:
    for name, values in block._asdict().items():
        title, low, high = LIMITS[name]
        is_odd = ~((low <= values) & (values <= high))
        if name == "numbers" and year > found.first_year:
            is_odd &= ~np.isnan(values)
        if is_odd.any():
            age, value = found.ages[is_odd.argmax()], values[is_odd][0]
            problem = f"{title} is {value:.4g} for age {age} in {year}, and must be from {low:g}"
            raise InputError({"files": f"{problem} to {high:g}. Mend the table, or its unit."})
    both = (block.stock_weight > 0) & (block.catch_weight > 0)
    ratios = block.catch_weight[both] / block.stock_weight[both]
    if not (both.any() and 0.2 < np.median(ratios) < 5):
        problem = f"The catch weights and the stock weights of {year} are far apart."
        raise InputError({"files": f"{problem} Give both in the same unit."})


def _kilograms(tables: Tables, name: AgeQuantity, inputs: AgeInputs) -> str:
    """The unit of a table of weights. Catch weights keep one of their own, if they state it."""
    own = tables.weight_unit(name) if name in tables.cells else "kg"
    is_stated = name != tables.weights and tables.units[name] and own
    unit = own if inputs.weight_unit == AUTO or is_stated else inputs.weight_unit
    if unit is None:
        problem = f"The unit of the {WORDS[name]} is not known, and they may be in grams."
        raise InputError({"weight_unit": f"{problem} Give weight_unit: kg, g or lb."})
    return unit


def _as_read(data: AtAge, inputs: AgeInputs) -> ForecastInputs:
    tables = Tables.of(data)
    if len(data.tables) < 6 or len(data.before_spawning) < 2 or "catch_numbers" in data.tables:
        raise InputError({"files": "The forecast's table lacks a column. Open its file again."})
    count = tables.count_unit("numbers") if inputs.numbers_unit == AUTO else inputs.numbers_unit
    if count is None:
        problem = f"The unit of N is not known. Give numbers_unit: {', '.join(COUNTS)}."
        raise InputError({"numbers_unit": problem})
    weights = [_kilograms(tables, name, inputs) for name in ("stock_weight", "catch_weight")]
    cells = {name: np.array(table.rows, float) for name, table in data.tables.items()}
    shares = {kind: np.array(table.rows, float) for kind, table in data.before_spawning.items()}
    columns = Block(
        cells["numbers"] * COUNTS[count] / 1000,
        cells["natural_mortality"],
        cells["maturity"] / (100 if inputs.maturity_unit == "percent" else 1),
        shares["fishing"],
        shares["natural"],
        cells["stock_weight"] * KILOGRAMS[weights[0]],
        cells["fishing_mortality"],
        cells["catch_weight"] * KILOGRAMS[weights[1]],
    )
    blocks = [Block(*(column[0] for column in columns))]
    for row in range(1, len(data.years)):
        pairs = zip(columns, only_recruits(blocks[-1]), strict=True)
        blocks.append(Block(*(np.where(np.isnan(x[row]), before, x[row]) for x, before in pairs)))
    numbers = "single fish" if count == "fish" else count
    plus_group = inputs.plus_group != "no"
    return ForecastInputs(
        first_year=data.years[0],
        ages=range(data.ages[0], data.ages[-1] + 1),
        blocks=blocks,
        plus_group=plus_group,
        notes=[Say.UNITS(numbers=numbers, weights=" and ".join(dict.fromkeys(weights)))],
        warnings=[Say.NO_PLUS_GROUP(age=data.ages[-1])] * (not plus_group),
    )


def _built(data: AtAge, inputs: AgeInputs, recruit_years: int) -> ForecastInputs:
    known = Tables.of(data).cells.keys()
    if "numbers" not in known and not {"catch_numbers", "fishing_mortality"} <= known:
        problem = (
            "A forecast starts from an assessment's stock numbers at age, and these tables have "
            "none. Add them, with its fishing mortality at age, or give the forecast's input table."
        )
        raise InputError({"files": problem})
    if unread := [n.text for n in data.notes if n.code == Reader.SPAWNING_UNREAD.name.lower()]:
        raise InputError({"files": f"The forecast needs it mended or removed: {unread[0]}"})
    stock = ages.biology(data, inputs)
    said = [*_biology_notes(stock), ages.oldest(stock, data), *ages.negative_cells(stock.tables)]
    recruits = _recruits(stock, recruit_years, said)
    numbers = stock.numbers / 1000
    if np.isnan(stock.counts[-1, 0]):
        numbers[0] = recruits
    catch_weight, catch_weights = _catch_weights(stock, said)
    f_before, m_before = (_before_spawning(data, stock, k, said) for k in USUAL_FILES)
    if lacking := {k: file for k, file in USUAL_FILES.items() if k not in data.before_spawning}:
        said.append(Say.NONE_BEFORE(kinds=" or ".join(lacking), files=", ".join(lacking.values())))
    if catches := _catches(stock, catch_weights):
        said.append(Say.PAST_CATCHES())
    first = Block(
        numbers, stock.natural, stock.maturity, f_before, m_before, stock.weight, stock.fishing,
        catch_weight,
    )  # fmt: skip
    later = only_recruits(first._replace(numbers=np.full_like(numbers, recruits)))
    doubts = (*STAND_INS, Say.NONE_BEFORE)
    return ForecastInputs(
        first_year=stock.year,
        ages=range(data.ages[0], data.ages[-1] + 1),
        blocks=[first, later],
        plus_group=stock.plus_group,
        is_read=False,
        catches=catches,
        notes=[each for each in said if each.code not in doubts],
        warnings=[each for each in said if each.code in doubts],
    )


def _biology_notes(stock: Biology) -> Iterator[Message]:
    """Less what holds only for the age-structured model."""
    for note in stock.notes:
        if note.code is _Biology.CATCH_WEIGHTS_UNUSED:
            while note.code in (_Biology.CATCH_WEIGHTS_UNUSED, _Biology.STOCK_WEIGHTS):
                note = cast(Message, note.values["note"])
        if note.code not in ABOUT_RECRUITS:
            yield note


def _recruits(stock: Biology, window: int, said: list[Message]) -> float:
    """In thousands."""
    counts = stock.counts[:, 0]
    rows = np.flatnonzero(counts > 0)[-window:]
    if not len(rows):
        problem = f"The tables give no recruits at age {stock.ages[0]:g} up to {stock.year}."
        raise InputError({"files": f"{problem} Add them, or give the forecast's input table."})
    mean = float(np.exp(np.log(counts[rows]).mean()))
    first, years = stock.year + int(np.isfinite(counts[-1])), runs(stock.tables.years[rows])
    said.append(Say.RECRUITS(age=int(stock.ages[0]), mean=Fish(mean), first=first, years=years))
    return mean / 1000


def _catch_weights(stock: Biology, said: list[Message]) -> tuple[Floats, Floats]:
    """The recent mean by age, and the table up to the start with that in its gaps."""
    tables = stock.tables
    if not {"stock_weight", "catch_weight"} <= tables.cells.keys():
        return stock.weight, stock.weights
    unit = _kilograms(tables, "catch_weight", stock.inputs)
    table = tables.cells["catch_weight"][: stock.row + 1] * KILOGRAMS[unit]
    mean, rows = recent(table, stock.row, stock.inputs.average)
    if rows:
        said.append(Say.CATCH_WEIGHTS(years=runs(tables.years[rows])))
    if (gaps := np.isnan(mean)).any():
        said.append(Say.NO_CATCH_WEIGHT(ages=runs(stock.ages[gaps])))
    mean = np.where(gaps, stock.weight, mean)
    return mean, np.where(np.isnan(table), mean, table)


def _before_spawning(data: AtAge, stock: Biology, kind: Mortality, said: list[Message]) -> Floats:
    if kind not in data.before_spawning:
        return np.zeros_like(stock.ages)
    given, table = data.before_spawning[kind], np.full_like(stock.naturals, np.nan)
    for year, row in zip(data.years, given.rows, strict=True):
        if year <= stock.year:
            table[year - int(stock.tables.years[0])] = np.array(row, float)
    mean, rows = recent(table, stock.row, stock.inputs.average)
    if (gaps := np.isnan(mean)).any():
        problem = f"{given.file} has no value for age {runs(stock.ages[gaps])} up to {stock.year}."
        raise InputError({"files": f"{problem} Give it the other tables' ages and years."})
    said.append(Say.BEFORE_SPAWNING(kind=kind, years=runs(stock.tables.years[rows])))
    return mean


def _catches(stock: Biology, weights: Floats) -> dict[int, float]:
    """Tonnes in the last years before the start: as reported, or else as the assessment has it."""
    cells = stock.tables.cells
    if "catch_numbers" in cells:
        fish = stock.in_fish("catch_numbers")
    elif "fishing_mortality" in cells:
        fish = stock.counts * caught(cells["fishing_mortality"][: stock.row + 1], stock.naturals)
    else:
        return {}
    tonnes = np.nansum(fish * weights, axis=1) / 1000
    rows = np.flatnonzero(np.isfinite(fish[:-1]).mean(axis=1) > 0.5)[-RECENT:]
    return {int(stock.tables.years[row]): float(tonnes[row]) for row in rows}
