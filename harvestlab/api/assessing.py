"""The result of an assessment."""

from collections.abc import Mapping
from dataclasses import replace

from core.assessment import report as reporting
from core.assessment.settings import AssessSettings
from core.jobs import Source
from core.origins import CAVEATS
from core.report import Report
from core.stocks import tables
from core.stocks.family import STOCKS
from core.stocks.report import ignored, other_fmsy
from core.stocks.settings import ASSESSMENT
from core.stocks.stock import Stock
from harvestlab.api.fitting import as_series, record_of
from harvestlab.api.printout import Printout, Rows
from harvestlab.api.result import Result, Subject


def assessed(stock: Stock, changes: Mapping[str, object], source: Source) -> Result:
    stock = as_series(stock, "assess", "an assessment needs catches")
    AssessSettings.parse(changes)  # whose refusal lists only its own growth forms
    stock = stock.with_settings({**changes, "method": ASSESSMENT})
    observations, settings = stock.to_assess
    report = reporting.report(observations, settings, source)
    report = replace(report, warnings=[*report.warnings, *ignored(stock)])
    notes = [*map(str, (*stock.series.notes, *report.notes, *other_fmsy(report)))]
    notes.append(CAVEATS[stock.origin])
    record = record_of("assess", settings, observations.unit, report, notes)
    remarks = [*(f"Warning: {each}" for each in report.warnings), *notes, report.accuracy_note]
    printout = Printout(report.answer, [] if report.is_blocked else [_figures(report)], remarks)
    subject = Subject(STOCKS[stock.kind].name, stock, tables.names(is_assessed=True))
    return Result._of(record, subject, printout)


def _figures(report: Report) -> Rows:
    rows = [["", "Estimate", "95% range"]]
    for each in report.quantities:
        if each.name.endswith(("_low", "_high")):
            continue
        ends = report.ranges.get(each.name)
        figure = each.cells(report.summary[each.name], report.errors.get(each.name, 0.0))[0]
        rows.append([each.label, figure, each.span(*ends) if ends else ""])
    return rows
