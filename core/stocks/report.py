"""What is said of a stock itself, before any model is solved."""

from collections.abc import Iterator
from dataclasses import replace

from core.assessment import report as assessing
from core.assessment import summary as assessed
from core.data.units import mass_label
from core.fitting import report as fitting
from core.fitting.summary import summarise
from core.jobs import Source
from core.messages import Message, Wording
from core.report import Amount, Figures, Quantity, Report
from core.stocks import ages
from core.stocks.age_inputs import AgeInputs
from core.stocks.scenario import GROWTH_FORMS, completed
from core.stocks.settings import ONLY_ASSESSMENT, ONLY_FIT
from core.stocks.stock import AgeStock, EstimatedStock, SeriesStock, Stock


class Say(Wording):
    OFFICIAL_BLIM = (
        "The file's Blim of {blim:,.0f} is not used, as it is for the spawning stock and this "
        "model is of the whole fished stock. Type Blim if the two are the same here."
    )
    OTHER_FMSY = (
        "The policy and Compare rules take Fmsy as MSY over Bmsy, which is {ratio}. The {own} here "
        "is the middle of its own range, and middle values do not divide exactly."
    )
    NO_UNCERTAINTY = "Typed estimates have no uncertainty, so risks will read low."
    ONLY_FIT = "{name} is ignored: only the simple fit uses it (method=fit), and this is assessed."
    ONLY_ASSESSMENT = "{name} is ignored: only the assessment uses it, and this stock is fitted."
    NO_MORTALITY = "mortality is ignored: a surplus-production model's growth is net of it."


def counted(count: int, one: str, many: str) -> str:
    return f"{count or 'no'} {one if count <= 1 else many}"


def ignored(stock: Stock) -> list[Message]:
    """For each setting that was given, though the stock's method has no use for it."""
    says = dict.fromkeys(ONLY_FIT, Say.ONLY_FIT) | dict.fromkeys(
        ONLY_ASSESSMENT, Say.ONLY_ASSESSMENT
    )
    says["mortality"] = Say.NO_MORTALITY
    return [
        says[name](name=name)
        for name, kind in stock.shown_fields().items()
        if name in says and kind.hidden and getattr(stock, name) != kind.default
    ]


def series_figures(stock: SeriesStock, source: Source) -> Figures:
    if stock.is_assessed:
        return assessed.summarise(*stock.to_assess, source)
    return summarise(*stock.to_fit, source)


def series_report(stock: SeriesStock, source: Source, is_quick: bool = False) -> Report:
    """A quick one leaves out what needs the assessment's refits and its other readings."""
    if stock.is_assessed:
        report = (assessing.quick_report if is_quick else assessing.report)(
            *stock.to_assess, source
        )
    else:
        report = _fit_report(stock, source)
    notes = [*report.notes, *(other_fmsy(report) if stock.is_assessed else ())]
    notes += unused_blim(stock)
    warnings = [*report.warnings, *stock.override_warnings(source)]
    return replace(report, warnings=warnings, notes=notes)


def unused_blim(stock: SeriesStock) -> Iterator[Message]:
    if (blim := stock.series.official.get("blim")) and stock.blim is None:
        yield Say.OFFICIAL_BLIM(blim=blim)


def other_fmsy(report: Report) -> Iterator[Message]:
    """A model can have only two of the three medians."""
    if not report.is_blocked:
        figures = Figures(report.summary, {}, True)
        fmsy = next(each for each in report.quantities if each.name == "fmsy")
        own, ratio = figures["fmsy"], figures["msy"] / figures["bmsy"]
        if fmsy.digits(own) != fmsy.digits(ratio):
            yield Say.OTHER_FMSY(own=Amount(fmsy, own), ratio=Amount(fmsy, ratio))


def _fit_report(stock: SeriesStock, source: Source) -> Report:
    report = fitting.report(*stock.to_fit, source)
    return replace(
        report,
        # A fit that the data cannot support gets no figures in large type.
        quantities=[
            replace(each, headline=each.headline and bool(report.solver["supported"]))
            for each in fitting.quantities(*stock.to_fit)
        ],
        ranges={
            row["figure"]: (row["low"], row["high"])
            for row in report.details["intervals"][::-1]
            if row["low"] < row["high"]
        },
        notes=[note for note in report.notes if note.code is not fitting.Say.EXPLORATION],
    )


def age_report(stock: AgeStock, source: Source) -> Report:
    data = stock.at_age
    start = ages.model_values(data, stock.part(AgeInputs))[1][0]
    tables = counted(len(data.tables), "table", "tables")
    span = f"ages {data.ages[0]} to {data.ages[-1]}, {data.years[0]} to {data.years[-1]}"
    return Report(answer=f"Read {tables} for {span}. {start}", warnings=stock.warnings(source))


def estimated_figures(stock: EstimatedStock, source: Source) -> Figures:
    r, capacity, msy = completed(stock)
    status = (stock.stock or 0) / (GROWTH_FORMS[stock.growth].bmsy * capacity)
    return Figures({"msy": msy, "K": capacity, "r": r, "b_over_bmsy": status}, {}, True)


def estimates_report(stock: EstimatedStock, source: Source) -> Report:
    stock.estimates(source)  # refuses those that cannot be right
    figures = estimated_figures(stock, source)
    mass, *_ = quantities = [
        Quantity(name, label, unit, finest=1e-12, headline=True)
        for name, label, unit in [
            ("msy", "MSY", mass_label(stock.units)),
            ("K", "Unfished stock K", mass_label(stock.units)),
            ("r", "Growth rate r", "per year"),
            ("b_over_bmsy", "Today's biomass", "× Bmsy"),
        ]
    ]
    bmsy = mass.show(GROWTH_FORMS[stock.growth].bmsy * figures["K"])
    return Report(
        summary=figures.values,
        quantities=quantities,
        answer=f"The stock can yield {figures.show(mass)} a year, from a biomass of {bmsy}.",
        warnings=stock.warnings(source),
        notes=[Say.NO_UNCERTAINTY()],
    )
