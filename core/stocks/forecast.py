"""From a user's stock by age to its advice."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from core.advice import forecast_report
from core.advice.forecast_advice import ForecastAdvice, forecast_advice
from core.advice.forecast_settings import ForecastSettings
from core.advice.forecast_tables import TABLES
from core.jobs import Source
from core.messages import Message, Wording
from core.report import Report
from core.stocks import advice, ages
from core.stocks.age_inputs import AgeInputs
from core.stocks.forecast_inputs import forecast_inputs
from core.stocks.stock import AgeStock
from core.tables import DataFrame

# The settings of a stock by age that its forecast uses. One that is read needs only the first.
FOR_ANY_TABLE = ("numbers_unit", "weight_unit", "maturity_unit", "plus_group")
FOR_BUILDING = tuple(
    name
    for name in AgeInputs.fields()
    if name not in (*FOR_ANY_TABLE, "price", "currency", "cost_share", "blim", "spawning_stock")
)


class Say(Wording):
    IGNORED = "Ignored, as the tables leave no use for them: {names}."
    PEAK_FMSY = (
        "This stock's Fmsy may have been typed for Compare rules, which takes it at the most "
        "heavily fished age. Here it is the mean over fbar_ages, and a peak value gives too large "
        "a catch. Check official_fmsy."
    )
    CAVEAT = "A forecast from your tables as they stand. Nothing was refitted or reviewed."


def _kept(stock: AgeStock) -> dict[str, object]:
    """What it shares with its comparison. A page notes the unit that an amount was set in."""
    kept: dict[str, object] = {}
    for name in advice.SHARED:
        text, size = stock.overrides.get(name), stock.set_for.get(name)
        if text and size:
            tonnes = [float(x) * (1000 if size.unit == "kt" else 1) for x in text.split(",")]
            kept[name] = tonnes if name == "catch_options" else tonnes[0]
        elif text and name != "blim":  # the model's own Blim is in a unit that is not known here
            kept[name] = text
    return kept


def forecast_of(stock: AgeStock) -> ForecastAdvice:
    own = {n: getattr(stock, n) for n in ForecastSettings.fields() if n in stock.fields()}
    values = own | _kept(stock)
    settings = ForecastSettings.parse(values | {"blim": values["blim"] or None})
    inputs = forecast_inputs(stock.at_age, stock.part(AgeInputs), settings.recruit_years)
    return forecast_advice(inputs, settings)


def used_settings(stock: AgeStock) -> list[str]:
    """Of those that say how its tables are taken."""
    needed = ages.needs(stock.at_age)
    if stock.at_age.is_forecast:
        return [*FOR_ANY_TABLE]
    return [name for name in (*FOR_ANY_TABLE, *FOR_BUILDING) if name in needed] + ["recruit_years"]


def _warnings(stock: AgeStock) -> Iterator[Message]:
    watched = {*stock.estimated, *advice.NOT_FOLLOWED, "blim"} - _kept(stock).keys()
    if names := [name for name, text in stock.overrides.items() if name in watched and text]:
        yield advice.Say.NOT_FOLLOWED(names=", ".join(names))
    if stock.overrides.get("official_fmsy") and "rules" in stock.overrides:
        yield Say.PEAK_FMSY()
    unused = {*FOR_ANY_TABLE, *FOR_BUILDING, "recruit_years"} - {*used_settings(stock)}
    if names := sorted(n for n in unused if getattr(stock, n) != stock.fields()[n].default):
        yield Say.IGNORED(names=", ".join(names))


def _report(stock: AgeStock, source: Source) -> Report:
    found = forecast_report.report(forecast_of(stock))
    return replace(found, warnings=[*found.warnings, *_warnings(stock)])


def _table(of: Callable[[ForecastAdvice], DataFrame], stock: AgeStock, source: Source) -> DataFrame:
    return of(forecast_of(stock))


FORECAST = replace(
    advice.ADVICE["series"],
    name=f"advice-{AgeStock.kind}",
    params=AgeStock,
    summarise=lambda stock, source: forecast_report.summarise(forecast_of(stock)),
    report=_report,
    tables={name: partial(_table, table) for name, table in TABLES.items()},
    caveat=str(Say.CAVEAT()),
)
