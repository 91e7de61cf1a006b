"""From a user's stock to its advice."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from core.advice import report as advising
from core.advice.assessed import advice
from core.advice.case import Case
from core.advice.settings import AdviceOnly, AdviceSettings
from core.advice.tables import TABLES
from core.errors import InputError
from core.family import Family
from core.jobs import Source
from core.messages import Message, Wording
from core.origins import CAVEATS
from core.report import Figures, Report, listed
from core.stocks.report import ignored, unused_blim
from core.stocks.stock import SeriesStock, Stock
from core.tables import DataFrame

# Those that a stock keeps among its overrides, as its comparison has them too.
SHARED = tuple(name for name in AdviceSettings.fields() if name not in AdviceOnly.fields())
# Overrides that a user might expect to move the advice, besides those of its estimates.
NOT_FOLLOWED = ("cap", "last_catch", "lowest_index", "official_msy", "official_bmsy")


class Say(Wording):
    NOT_FOLLOWED = (
        "The advice does not follow what was set for the model or Compare rules: {names}."
    )
    LEFT_OUT = (
        "Left out, as they were set for a stock of another size or unit: {names}. Give them again."
    )
    CAVEAT = "Assessed from your data and answers by one simple model, and not reviewed."


def with_catches(stock: Stock) -> SeriesStock:
    if not isinstance(stock, SeriesStock):
        problem = (
            "Typed estimates have no catches and no uncertainty, so they cannot be advised on. "
            "Give a file of catches and an index, or use compare to explore rules."
        )
        raise InputError({"files": problem})
    return stock


def _refuse_unless_assessed(stock: SeriesStock) -> None:
    """Only an assessment has the whole draws that the advice and its risks rest on."""
    if stock.takes_biomass:
        problem = (
            f"Advice needs the assessment, and growth={stock.growth} is always fitted. Give "
            "growth=schaefer, fox or pella-tomlinson."
        )
        raise InputError({"growth": problem})
    if not stock.is_assessed:
        problem = (
            "Advice needs the assessment: the simple fit has no good and bad years, so its risks "
            "are too low. Give method=assessment."
        )
        raise InputError({"method": problem})


def _left_out(stock: Stock, source: Source) -> list[str]:
    with suppress(InputError):  # an assessment that no model takes has no size to judge them by
        return [name for name in stock.left_out(source) if name in SHARED]
    return []


def settings_of(stock: Stock, source: Source) -> AdviceSettings:
    """As in its comparison, a Blim that was set for the model stands for the stock's own."""
    stale = _left_out(stock, source)
    kept = {n: x for n, x in stock.overrides.items() if n in SHARED and n not in stale and x}
    own = {name: getattr(stock, name) for name in AdviceSettings.fields() if name in stock.fields()}
    return AdviceSettings.parse(own | kept)


def case_of(stock: SeriesStock, source: Source) -> Case:
    _refuse_unless_assessed(stock)
    if stock.has_old_scale and (points := stock.overrides.keys() & {*SHARED} - {"catch_options"}):
        problem = (
            f"This stock's model counts it just before the catch, so its {listed(sorted(points))} "
            "is not on the assessment's scale. Clear the kept settings on Your stock."
        )
        raise InputError(dict.fromkeys(points, problem))
    return Case(*stock.to_assess, settings_of(stock, source))


def _stock_warnings(stock: SeriesStock, source: Source) -> Iterator[Message]:
    watched = {*stock.estimated, *NOT_FOLLOWED}
    if names := [name for name, text in stock.overrides.items() if name in watched and text]:
        yield Say.NOT_FOLLOWED(names=", ".join(names))
    if names := _left_out(stock, source):
        yield Say.LEFT_OUT(names=", ".join(names))
    yield from ignored(stock)


def _report(stock: SeriesStock, source: Source) -> Report:
    found = advising.report(case := case_of(stock, source), source)
    return replace(
        found,
        warnings=[*found.warnings, *_stock_warnings(stock, source)],
        notes=[*found.notes, *(unused_blim(stock) if case.settings.blim is None else ())],
    )


def _figures(stock: SeriesStock, source: Source) -> Figures:
    return advising.summarise(case := case_of(stock, source), advice(case, source))


def _table(
    of_case: Callable[[Case, Source], DataFrame], stock: SeriesStock, source: Source
) -> DataFrame:
    return of_case(case_of(stock, source), source)


def caveat(stock: SeriesStock) -> str:
    return CAVEATS["simulated"] if stock.origin == "simulated" else ADVICE[stock.kind].caveat


ADVICE: dict[str, Family[Any]] = {
    SeriesStock.kind: Family(
        name=f"advice-{SeriesStock.kind}",
        title="Advice",
        question="How much should be caught?",
        params=SeriesStock,
        summarise=_figures,
        report=_report,
        tables={name: partial(_table, table) for name, table in TABLES.items()},
        caveat=str(Say.CAVEAT()),
    )
}
