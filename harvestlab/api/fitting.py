"""The result of a fit."""

from collections.abc import Iterator, Mapping
from typing import Any

from core.data.records import AtAge
from core.errors import InputError
from core.family import accuracy_record
from core.fitting import report as reporting
from core.jobs import Source
from core.parameters import Params
from core.report import Report, rounded
from core.stocks import ages, tables
from core.stocks.family import STOCKS
from core.stocks.settings import FIT
from core.stocks.stock import SeriesStock, Stock
from core.version import VERSION
from harvestlab.api.printout import Printout, Rows
from harvestlab.api.result import Result, Subject


def as_series(stock: Stock, verb: str, needs: str) -> SeriesStock:
    if isinstance(stock, SeriesStock):
        return stock
    if isinstance(stock.data, AtAge) and stock.data.is_forecast:
        raise InputError({"files": str(ages.Say.FORECAST_TABLE())})
    problem = (
        f"These are tables by age, and {needs} by year. Open them on the dashboard's Your stock "
        "page, which takes them to the age-structured model."
        if stock.data
        else f"This stock has typed estimates, and no data to {verb}. Use solve or compare."
    )
    raise InputError({"files": problem})


def record_of(
    model: str, settings: Params, unit: str, report: Report, notes: list[str]
) -> dict[str, Any]:
    """What `--json` prints of a fit, an assessment or advice. One with no answer warns first."""
    return {
        "model": model,
        "version": VERSION,
        "params": settings.to_dict(),
        "answer": report.answer,
        "unit": unit,
        "summary": dict(report.summary),
        "accuracy": accuracy_record(report),
        "warnings": [report.answer] * report.is_blocked + [*map(str, report.warnings)],
        "notes": notes,
        **report.details,
    }


def fitted(stock: Stock, changes: Mapping[str, object], source: Source) -> Result:
    stock = as_series(stock, "fit", "a fit needs catches and an index")
    stock = stock.with_settings({**changes, "method": FIT})
    (observations, settings), family = stock.to_fit, STOCKS[stock.kind]
    report = reporting.report(observations, settings, source)
    notes = [str(note) for note in (*stock.series.notes, *report.notes)]
    record = record_of("fit", settings, observations.unit, report, notes)
    remarks = [*(f"Warning: {each}" for each in report.warnings), *notes, report.accuracy_note]
    printout = Printout(report.answer, [*_tables(stock, report)], remarks)
    return Result._of(
        record, Subject(family.name, stock, tables.names(is_assessed=False)), printout
    )


def _tables(stock: SeriesStock, report: Report) -> Iterator[Rows]:
    heading = "Estimate" if report.solver["supported"] else "Best fit (do not quote)"
    rows = [["", heading, "95% by profile", "95% by bootstrap"]]
    intervals = {(row["figure"], row["method"]): row for row in report.details["intervals"]}
    for quantity in reporting.quantities(*stock.to_fit):
        if quantity.name in ("msy_low", "msy_high"):
            continue
        value = report.summary[quantity.name] or 0.0
        cells = [quantity.label, f"{value:.3f}" if quantity.name == "nll" else quantity.show(value)]
        for method in ("profile", "bootstrap"):
            row = intervals.get((quantity.name, method))
            ends = [
                quantity.digits(row[end]) + words * row[f"{end}_open"]
                for end, words in (("low", " or less"), ("high", " or more"))
                if row and row["low"] < row["high"]
            ]
            cells.append(" to ".join(ends))
        rows.append(cells)
    yield rows
    if forms := report.details.get("forms"):
        keys = ("alpha", "beta", "peak_recruitment", "capacity", "msy", "mean_squared_error")
        rows = [["Form", "alpha", "beta", "G", "K", "MSY", "Mean squared error"]]
        for form in forms:
            figures = ("none" if form[key] is None else rounded(form[key], 4) for key in keys)
            rows.append([form["growth"] + " (on a limit)" * form["on_bound"], *figures])
        yield rows
