"""From a user's tables by age to a scenario of the age-structured model."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.data.records import AtAge
from core.errors import InputError
from core.fields import quote
from core.messages import Message, Wording
from core.models.age_structured.biology import survivors
from core.models.age_structured.own import FULL, UNITS
from core.models.age_structured.parameters import AgeStructuredParams
from core.numerics.baranov import caught
from core.report import Rounded, rounded
from core.stocks import cohorts
from core.stocks.age_biology import Biology
from core.stocks.age_inputs import AUTO, COUNTS, AgeInputs
from core.stocks.age_tables import KILOGRAMS, WORDS, Tables, runs

LIGHTEST, HEAVIEST = 0.1, 1e8  # tonnes of spawners; the largest stocks have had 2e7
IN_TONNES = 20_000  # up to this biomass


class Say(Wording):
    START = (
        "The path starts in {year}, from a spawning stock of {spawners} t as the year opens.{own}"
    )
    OWN_WEIGHTS = " With that year's own weights and maturity it is {spawners} t."
    PLUS_GROUP = "Age {age:g} is a plus group."
    ASSUMED_PLUS_GROUP = "Age {age:g} is a plus group, though the tables do not say so."
    NO_PLUS_GROUP = "Fish older than {age:g} vanish."
    PEAK_FISHING = (
        "Fishing mortality is quoted for the most heavily fished age, {age:g}, where it has been "
        "{rate:.3g}. An assessment's mean over several ages, and so its Fmsy, may be on a much "
        "lower scale."
    )
    MARKET = (
        "Every fish fetches {price:g} {currency}/kg{placeholder}. Recent fishing would land "
        "{catch} t in {year}, and costs are set to {per_cent:g}% of that revenue. The share is "
        "illustrative, and the best fishing mortality depends on it."
    )
    PLACEHOLDER = ", a placeholder: type your own before quoting a value"
    NO_CROWDING = (
        "Unfished, this stock would grow to {unfished} t of spawners, against at most {most} t in "
        "the tables. Crowding would probably stop it sooner, so the gains from light fishing may "
        "be overstated."
    )
    DEFAULT_BLIM = (
        "Blim is set to {blim} t, 20% of the unfished spawning stock{above}. That is not an "
        "official Blim: type yours if there is one."
    )
    ABOVE_TODAY = ", which is more than there is today"
    NO_RICKER = (
        "The tables show no clear Ricker curve, so recruits cannot be made to follow the "
        "spawners unless you type one on the model's page."
    )
    RICKER = (
        "For the scenario in which recruits follow the spawners, a Ricker curve was fitted to "
        "{pairs} years of recruits and {parents}. It peaks at {peak} t of spawners."
    )
    SAME_YEAR = "the same year's spawners (in the model they join a year later)"
    YEAR_BEFORE = "the spawners of 1 year before"
    YEARS_BEFORE = "the spawners of {lag} years before"
    NEGATIVE_CELLS = "Negative cells in the {quantity} count as missing."
    FORECAST_TABLE = (
        "This is a forecast's input table. It gives catch options, through the command harvestlab "
        "advise. A policy or a comparison of rules needs the stock's history: bring the "
        "assessment's tables by year and age."
    )


def _lacking(tables: Tables) -> dict[str, str]:
    """The inputs that have no usable default, and why."""
    cells, counts, weights, asked = tables.cells, tables.counts, tables.weights, {}
    if counts is None:
        asked["spawning_stock"] = "There are no stock numbers or catch numbers."
    elif tables.count_unit(counts) is None:
        asked["numbers_unit"] = f"The numbers' unit, {quote(tables.units[counts])}, is not known."
    if weights is None:
        asked |= dict.fromkeys(("top_weight", "weight_age"), "There are no weights.")
    elif tables.weight_unit(weights) is None:
        unit = tables.units[weights]
        asked["weight_unit"] = (
            f"The weights' unit, {quote(unit)}, is not known."
            if unit
            else f"Weights reach {np.nanmax(cells[weights]):.4g}, which may be grams."
        )
    if "maturity" not in cells:
        asked["maturity_age"] = "There is no table of maturity."
    elif (top := np.nanmax(cells["maturity"])) > 1.001:
        asked["maturity_unit"] = f"Maturity reaches {top:.4g}, which may be per cent."
    if "natural_mortality" not in cells:
        asked["natural_mortality"] = "There is no table of natural mortality."
    if "fishing_mortality" not in cells and not {"numbers", "catch_numbers"} <= cells.keys():
        why = "There is no table of fishing mortality."
        asked |= dict.fromkeys(("fishing_mortality", "selection_age"), why)
    return asked


def lacking(data: AtAge) -> tuple[str, ...]:
    """The fields of `AgeInputs` that must be typed or chosen for these tables."""
    try:
        return tuple(_lacking(Tables.of(data)))
    except InputError:
        return ()


def needs(data: AtAge) -> tuple[str, ...]:
    """The fields of `AgeInputs` to show for these tables, with those that are lacking first."""
    if data.is_forecast:
        return ()
    first = lacking(data)
    applies = {
        "spread": bool({"maturity_age", "selection_age"} & set(first)),
        "year": True,
        "numbers_unit": "spawning_stock" not in first,
        "weight_unit": "top_weight" not in first,
    }
    usual = ("average", "plus_group", "price", "currency", "cost_share", "blim")
    return tuple(dict.fromkeys([*first, *(name for name in applies if applies[name]), *usual]))


def scenario(data: AtAge, inputs: AgeInputs) -> tuple[dict[str, object], list[str]]:
    """For programs that were written against version 0.1.0, whose manual named it."""
    values, notes = model_values(data, inputs)
    return values, [*map(str, notes)]


def biology(data: AtAge, inputs: AgeInputs) -> Biology:
    """Raises `InputError`, keyed by a field that `needs` lists, if anything is lacking."""
    if data.is_forecast:
        raise InputError({"files": str(Say.FORECAST_TABLE())})
    tables, kinds = Tables.of(data), AgeInputs.fields()
    if "maturity_unit" not in (asked := _lacking(tables)):
        inputs = inputs.replace(maturity_unit="share")  # it may be left over from other tables
    problems = {
        name: f"{why} {'Choose' if name.endswith('_unit') else 'Type'} “{kinds[name].label}”."
        for name, why in asked.items()
        if getattr(inputs, name) == kinds[name].default
    }
    if problems:
        raise InputError(problems)
    plus_group = {"yes": True, "no": False}.get(inputs.plus_group, data.plus_group is not False)
    with np.errstate(all="ignore"):  # a gap or a wild cell gives NaN or inf, which is refused
        return Biology(tables, inputs, plus_group)


def model_values(data: AtAge, inputs: AgeInputs) -> tuple[dict[str, object], list[Message]]:
    """Values for `AgeStructuredParams.parse`, and notes: the start, then every choice made.

    Raises `InputError`, keyed by a field that `needs` lists, if anything is lacking or implausible.
    """
    stock = biology(data, inputs)
    with np.errstate(all="ignore"):
        notes = [_start(stock), *stock.notes, oldest(stock, data), _peak(stock)]
        values = _values(stock, notes) | {"stock_name": _name(data)}
    notes += negative_cells(stock.tables)
    try:
        AgeStructuredParams.parse(values)
    except InputError as error:
        raise InputError({"year": f"These tables give an impossible stock. {error}"}) from None
    return values, notes


def _name(data: AtAge) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in data.name).strip()[:60]


def _start(stock: Biology) -> Message:
    today, own = stock.spawners(stock.numbers), stock.past_spawners()[-1]
    if not (stock.weight * stock.maturity).max() > 1e-9:
        raise InputError({"year": f"No age has both a weight and a maturity up to {stock.year}."})
    if not LIGHTEST <= today <= HEAVIEST:
        name = "numbers_unit" if stock.tables.counts else "spawning_stock"
        problem = f"The spawning stock would be {today:.3g} t. Check the units of the tables."
        raise InputError({name: problem})
    differs = np.isfinite(own) and rounded(own) != rounded(today)
    other = Say.OWN_WEIGHTS(spawners=Rounded(own)) if differs else ""
    return Say.START(year=stock.year, spawners=Rounded(today), own=other)


def negative_cells(tables: Tables) -> list[Message]:
    return [Say.NEGATIVE_CELLS(quantity=WORDS[name]) for name in tables.negative]


def oldest(stock: Biology, data: AtAge) -> Message:
    is_assumed = stock.inputs.plus_group == AUTO and data.plus_group is None
    say = Say.ASSUMED_PLUS_GROUP if is_assumed else Say.PLUS_GROUP
    return (say if stock.plus_group else Say.NO_PLUS_GROUP)(age=stock.ages[-1])


def _peak(stock: Biology) -> Message:
    top = stock.fishing.max()
    return Say.PEAK_FISHING(age=stock.ages[(stock.fishing >= FULL * top).argmax()], rate=top)


def _short(values: Floats, digits: int = 6) -> tuple[float, ...]:
    """Few enough digits for a link."""
    return tuple(float(f"{value:.{digits}g}") for value in np.round(values, 12))


def _values(stock: Biology, notes: list[Message]) -> dict[str, object]:
    units = "t" if stock.numbers @ stock.weight / 1000 <= IN_TONNES else "kt"
    size, inputs, top = UNITS[units].size, stock.inputs, stock.fishing.max()
    amounts = {
        "recruits": stock.recruits,
        "recruits_sd": stock.recruits_sd,
        "cost": _cost(stock, notes),
        "blim": _blim(stock, notes),
    }
    return {
        "numbers": _short(stock.numbers / size, 8),
        "weight_at_age": _short(stock.weight),
        "maturity": _short(stock.maturity),
        "natural_mortality": _short(stock.natural),
        "selection": _short(stock.fishing / top, 4),
        **{name: float(f"{value / size:.6g}") for name, value in amounts.items()},
        **_ricker(stock, size, notes),
        "recent_f": float(f"{top:.4g}"),
        "first_age": int(stock.ages[0]),
        "first_year": stock.year,
        "plus_group": stock.plus_group,
        "price_per_kg": inputs.price,
        "currency": inputs.currency,
        "units": units,
        "origin": "typed",
    }


def _cost(stock: Biology, notes: list[Message]) -> float:
    inputs = stock.inputs
    catch = caught(stock.fishing, stock.natural) @ (stock.numbers * stock.weight)
    note = Say.MARKET(
        price=inputs.price,
        currency=inputs.currency,
        placeholder=Say.PLACEHOLDER() if inputs.price == inputs.fields()["price"].default else "",
        catch=Rounded(catch / 1000),
        year=stock.year,
        per_cent=100 * inputs.cost_share,
    )
    notes.append(note)
    return float(f"{inputs.cost_share * inputs.price * catch / stock.fishing.max():.3g}")


def _blim(stock: Biology, notes: list[Message]) -> float:
    unfished = stock.spawners(stock.recruits * survivors(stock.natural, stock.plus_group))
    past, blim = stock.past_spawners(), stock.inputs.blim
    if np.isfinite(past).sum() >= cohorts.LEAST_PAIRS and unfished > 2 * np.nanmax(past):
        notes.append(Say.NO_CROWDING(unfished=Rounded(unfished), most=Rounded(np.nanmax(past))))
    if blim is not None:
        return blim
    blim = float(f"{0.2 * unfished:.3g}")
    above = Say.ABOVE_TODAY() if blim > stock.spawners(stock.numbers) else ""
    notes.append(Say.DEFAULT_BLIM(blim=Rounded(blim), above=above))
    return blim


def _ricker(stock: Biology, size: float, notes: list[Message]) -> dict[str, object]:
    spawners, lag = stock.past_spawners(), int(stock.ages[0])
    fit = cohorts.fit_ricker(spawners[: max(len(spawners) - lag, 0)], stock.counts[lag:, 0])
    if fit is None:
        notes.append(Say.NO_RICKER())
        return {}
    slope, peak, pairs = fit
    parents = {0: Say.SAME_YEAR, 1: Say.YEAR_BEFORE}.get(lag, Say.YEARS_BEFORE)
    notes.append(Say.RICKER(pairs=pairs, parents=parents(lag=lag), peak=Rounded(peak)))
    earlier = spawners[:-1][::-1][: max(lag - 1, 0)][::-1]
    earlier = np.where(np.isfinite(earlier), earlier, stock.spawners(stock.numbers))
    return {
        "ricker_slope": float(f"{slope:.5g}"),
        "ricker_peak": float(f"{peak / size:.5g}"),
        "past_spawners": _short(earlier / size),
    }


class Overview(NamedTuple):
    """Each series has a value or NaN for every year, or is None if the tables do not give it."""

    years: tuple[int, ...] = ()
    spawning_stock: Floats | None = None  # tonnes
    recruits: Floats | None = None  # thousands, at the first age
    fishing_mortality: Floats | None = None  # the mean over `fished_ages`
    fished_ages: str = ""  # as in "5 to 10": those fished at least half as hard as any


def overview(data: AtAge, inputs: AgeInputs | None = None) -> Overview:
    """What the tables themselves say, in the units that they state or that `inputs` chooses."""
    if data.is_forecast:  # which has no history
        return Overview()
    try:
        tables, inputs = Tables.of(data), inputs or AgeInputs()
    except InputError:
        return Overview()
    cells, found = tables.cells, Overview(tuple(map(int, tables.years)))
    with np.errstate(all="ignore"):
        if "fishing_mortality" in cells:
            rates = cells["fishing_mortality"]
            usual = np.nansum(rates, axis=0) / np.maximum(np.isfinite(rates).sum(axis=0), 1)
            fished = usual >= usual.max() / 2
            mean, ages = _series(rates[:, fished].mean(axis=1)), runs(tables.ages[fished])
            found = found._replace(fishing_mortality=mean, fished_ages=ages)
        if "numbers" not in cells:
            return found
        unit = tables.count_unit("numbers") if inputs.numbers_unit == AUTO else inputs.numbers_unit
        numbers = cells["numbers"] * COUNTS.get(unit or "", np.nan)
        spawners = _spawners(tables, inputs, numbers)
        return found._replace(spawning_stock=spawners, recruits=_series(numbers[:, 0] / 1000))


def _spawners(tables: Tables, inputs: AgeInputs, numbers: Floats) -> Floats | None:
    if (name := tables.weights) is None or "maturity" not in tables.cells:
        return None
    maturity = tables.cells["maturity"]
    if np.nanmax(maturity) > 1.001:
        maturity = maturity / (100 if inputs.maturity_unit == "percent" else np.nan)
    unit = tables.weight_unit(name) if inputs.weight_unit == AUTO else inputs.weight_unit
    masses = numbers * tables.cells[name] * KILOGRAMS.get(unit or "", np.nan) * maturity / 1000
    return _series(np.where((maturity == 0) | (numbers == 0), 0, masses).sum(axis=1))


def _series(values: Floats) -> Floats | None:
    return np.where(np.isfinite(values), values, np.nan) if np.isfinite(values).any() else None
