"""The result of asking for advice."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from core.advice import quantities
from core.advice.case import Case
from core.advice.forecast_settings import ForecastSettings
from core.advice.option import Basis
from core.assessment.phrases import Chance
from core.assessment.settings import AssessSettings
from core.fields import Field
from core.jobs import Source
from core.report import Quantity, Report
from core.stocks.advice import ADVICE, case_of, caveat, with_catches
from core.stocks.age_inputs import AgeInputs
from core.stocks.forecast import FOR_ANY_TABLE, FOR_BUILDING
from core.stocks.settings import SeriesSettings
from core.stocks.stock import AgeStock, Stock
from harvestlab.api.fitting import record_of
from harvestlab.api.forecasting import forecasted
from harvestlab.api.printout import Printout, Rows
from harvestlab.api.result import Result, Subject

COLUMNS = ("catch", "quota_change", "f_over_fmsy", "b_over_bmsy_after", "biomass_change", "risk")
SHOWN_YEARS = (0, 1, 2, 3, 5, 10)  # after the advice year


@dataclass(frozen=True, kw_only=True)
class AdviseOptions(ForecastSettings, AssessSettings):
    """All that `advise` takes. `method` is for a stock that was saved with the simple fit."""

    method: str = SeriesSettings.fields()["method"].declared()

    @classmethod
    def fields(cls) -> dict[str, Field]:
        """With those that say how tables by age are taken. To a reader, `year` names a column."""
        names = (name for name in (*FOR_ANY_TABLE, *FOR_BUILDING) if name != "year")
        return super().fields() | {name: AgeInputs.fields()[name] for name in names}


def advised(stock: Stock, changes: Mapping[str, object], source: Source) -> Result:
    if isinstance(stock, AgeStock):
        return forecasted(stock, changes, source)
    stock = with_catches(stock).with_settings(changes)
    case, family = case_of(stock, source), ADVICE[stock.kind]
    report = family.report(stock, source)
    notes = [*map(str, (*stock.series.notes, *report.notes)), caveat(stock)]
    record = record_of("advise", case.assess, case.observations.unit, report, notes)
    record["params"] |= case.settings.to_dict()
    remarks = [*(f"Warning: {each}" for each in report.warnings), *notes, report.accuracy_note]
    printout = Printout(report.answer, [*_body(case, report)], remarks)
    return Result._of(record, Subject(family.name, stock, family.table_names), printout)


def _body(case: Case, report: Report) -> Iterator[Rows | str]:
    details, count = report.details, len(report.warnings)
    if not details["options"]:
        return
    pointer = f" Read the {'warning' if count == 1 else f'{count} warnings'} below." * bool(count)
    yield f"{'What follows is not advice.' if report.is_blocked else details['basis']}{pointer}"
    yield _state(report)
    yield f"Assumed: {details['assumptions']['text']}"
    yield f"Why this number: {' '.join(step['text'] for step in details['why'])}"
    yield _options(case, report)
    yield "The chance of a stock at or above Bmsy with F at or below Fmsy, if each catch is held:"
    yield _matrix(case, details["kobe_matrix"])
    yield _points(case, details["reference_points"])


def _with_error(quantity: Quantity, value: float, error: float) -> str:
    return f"{quantity.cell(value, error)} {quantity.page_unit}".strip()


def _state(report: Report) -> Rows:
    rows = [["", "Estimate", "95% range"]]
    for each in report.quantities:
        if (value := report.summary[each.name]) is not None:
            ends = report.ranges.get(each.name)
            figure = _with_error(each, value, report.errors[each.name])
            rows.append([each.label, figure, each.span(*ends) if ends else ""])
    return rows


def _options(case: Case, report: Report) -> Rows:
    columns = [quantities.of_options(case)[name] for name in COLUMNS]
    rows = [
        ["Option", *(each.label for each in columns)],
        ["", *(each.page_unit for each in columns)],
    ]
    for row in report.details["options"]:
        remarks = " (not advice)" * (report.is_blocked and row["basis"] == Basis.RULE)
        remarks += " (too few fish)" * (row["collapse_risk"] > 0.5 and row["catch"] > 0)
        cells = (x.cell(row[x.name], row.get(f"{x.name}_error", 0.0)) for x in columns)
        rows.append([row["title"] + remarks, *cells])
    return rows


def _matrix(case: Case, cells: list[dict[str, float]]) -> Rows:
    years, catch = [case.year + each for each in SHOWN_YEARS], quantities.mass(case, label="Catch")
    rows: dict[float, list[str]] = {}
    for cell in cells:
        row = rows.setdefault(cell["catch"], [catch.digits(cell["catch"])])
        row += [str(Chance(cell["chance_green"]))] * (cell["year"] in years)
    return [[catch.title, *map(str, years)], *rows.values()]


def _points(case: Case, points: Mapping[str, Any]) -> Rows:
    rows = [["Reference point", "Value", "95% range"]]
    for name, each in quantities.of_points(case).items():
        span = each.span(points[f"{name}_low"], points[f"{name}_high"])
        value = _with_error(each, points[name], points[f"{name}_error"])
        rows.append([each.label, value, "as you gave it" if name in points["given"] else span])
    return rows
