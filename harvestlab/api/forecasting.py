"""The result of asking for advice on a stock by age."""

from collections.abc import Iterator, Mapping
from typing import Any

from core.advice.forecast_advice import ForecastAdvice
from core.advice.forecast_tables import INPUT_UNITS, MASS, of_options
from core.advice.option import Basis
from core.assessment.settings import AssessSettings
from core.errors import InputError
from core.jobs import Source
from core.reading.forecast_table import HEADER_WORDS
from core.report import Report, rounded
from core.stocks.forecast import FORECAST, forecast_of, used_settings
from core.stocks.stock import AgeStock
from harvestlab.api.fitting import record_of
from harvestlab.api.printout import Printout, Rows
from harvestlab.api.result import Result, Subject


def forecasted(stock: AgeStock, changes: Mapping[str, object], source: Source) -> Result:
    if names := [name for name in changes if name in AssessSettings.fields() or name == "method"]:
        problem = "{} is a setting of the assessment, and tables by age are not assessed."
        raise InputError({name: f"{problem.format(name)} Leave it out." for name in names})
    stock = stock.with_settings(changes)
    found, report = forecast_of(stock), FORECAST.report(stock, source)
    notes = [*map(str, (*report.notes, *stock.at_age.notes)), FORECAST.caveat]
    record = record_of("advise", found.settings, MASS.unit, report, notes)
    del record["params"]["recruit_years"]
    record["params"] |= {name: stock.to_dict()[name] for name in used_settings(stock)}
    printout = Printout(report.answer, [*_body(found, report)], [*notes, report.accuracy_note])
    return Result._of(record, Subject(FORECAST.name, stock, FORECAST.table_names), printout)


def _body(found: ForecastAdvice, report: Report) -> Iterator[Rows | str]:
    details = report.details
    yield "What follows is not advice." if report.is_blocked else details["basis"]
    yield from (f"Warning: {each}" for each in report.warnings)
    yield f"Assumed: {details['assumptions']['text']}"
    if details["why"]:
        yield f"Why this number: {' '.join(step['text'] for step in details['why'])}"
    columns = of_options(found.year)
    rows = [["Option", *(x.label for x in columns)], ["", *(x.page_unit for x in columns)]]
    for row in details["options"]:
        remark = " (not advice)" * (report.is_blocked and row["basis"] == Basis.RULE)
        remark += " (too few fish)" * (row["f"] is None)
        rows.append([row["title"] + remark, *(x.cell(row[x.name], 0.0) for x in columns)])
    yield rows
    points = {name.capitalize(): x for name, x in found.points._asdict().items() if x is not None}
    if points:
        shown = (f"{n} {x:g}" if n == "Fmsy" else f"{n} {MASS.show(x)}" for n, x in points.items())
        yield f"Reference points: {', '.join(shown)}."
    if not found.inputs.is_read:
        yield f"The input table for {found.inputs.first_year}. Later years differ only in N."
        yield _inputs(details["forecast_inputs"][: len(found.inputs.ages)])


def _inputs(rows: list[dict[str, Any]]) -> Rows:
    cells = ([str(row["age"]), *(rounded(row[name], 4) for name in INPUT_UNITS)] for row in rows)
    return [HEADER_WORDS, ["", *INPUT_UNITS.values()], *cells]
