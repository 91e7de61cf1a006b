"""The Your stock page's answer. What keeps a stock from a result is an answer here, not a fault."""

import re
from collections.abc import Sequence
from dataclasses import replace

from core.assessment.settings import AssessSettings
from core.data.indices import usable
from core.errors import FLAG, InputError
from core.jobs import Source
from core.messages import Message, Wording
from core.report import Report
from core.stocks.checks import problems
from core.stocks.family import STOCKS
from core.stocks.report import counted, series_report
from core.stocks.stock import SeriesStock, Stock

DATA_TAB, MOST_PROBLEMS = "data", 4
SETTING = re.compile(rf" \(({'|'.join(AssessSettings.fields())})(=[^)]*)?\)")


class Say(Wording):
    AS_GIVEN = "{words}"
    MORE = "There are {count} more."


def on_page(words: object) -> str:
    """Without the command line's flags and settings, which messages give in brackets."""
    return SETTING.sub("", FLAG.sub("", str(words)))


def _messages(texts: Sequence[object]) -> list[Message]:
    return [Say.AS_GIVEN(words=on_page(text)) for text in texts]


def _blocked(answer: str, faults: Sequence[str]) -> Report:
    more = [Say.MORE(count=len(faults) - MOST_PROBLEMS)] * (len(faults) > MOST_PROBLEMS)
    warnings = _messages(faults[:MOST_PROBLEMS]) + more
    return Report(answer=on_page(answer), warnings=warnings, is_blocked=True)


def table_faults(stock: SeriesStock) -> list[str]:
    return [problem.message for problem in problems(stock.series)]


def lacks_depletion(stock: SeriesStock) -> bool:
    return stock.is_assessed and not stock.depletion_belief and not usable(stock.to_fit[0])


def _what_was_read(stock: SeriesStock) -> str:
    series = stock.series
    catches, indices = (sum(c.role == role for c in series.columns) for role in ("catch", "index"))
    summed = f" (the sum of {catches} columns)" * (catches > 1)
    return (
        f"Read the catches{summed} and {counted(indices, 'index', 'indices')}, "
        f"{series.years[0]} to {series.years[-1]}."
    )


def _question(stock: SeriesStock) -> Report:
    seen, year = stock.to_fit[0], stock.depletion_year
    when = f"in {seen.first_year + len(seen.catch) - 1 if year is None else year}"
    asked = f"How much of the unfished stock do you think was left {when}?"
    return Report(answer=f"{_what_was_read(stock)} {asked}", is_blocked=True)


def _shortened(report: Report) -> Report:
    """To leave room for the picture. The cards have the figures, and the checklist the advice."""
    findings = [Message(each.code, each.values) for each in report.warnings]
    return replace(report, answer=report.short_answer, warnings=findings)


def _series_report(stock: SeriesStock, source: Source, view: str | None, is_quick: bool) -> Report:
    if faults := table_faults(stock):
        count = counted(len(faults), "problem", "problems")
        return _blocked(f"The table has {count} to correct first, in the Data tab.", faults)
    if lacks_depletion(stock):
        return _question(stock)
    if view == DATA_TAB:
        return Report(answer=f"{_what_was_read(stock)} You can check and correct them below.")
    report = series_report(stock, source, is_quick)
    return _shortened(report) if view and report.short_answer else report


def page_report(stock: Stock, source: Source, view: str | None, is_checked: bool = False) -> Report:
    """Unless it is for a file or `is_checked`, it leaves out an assessment's slow checks."""
    try:
        if isinstance(stock, SeriesStock):
            report = _series_report(stock, source, view, is_quick=bool(view) and not is_checked)
        else:
            report = STOCKS[stock.kind].report(stock, source)
    except InputError as error:
        first, *rest = dict.fromkeys(error.on_page().problems.values())
        return _blocked(first, rest)
    return replace(report, answer=on_page(report.answer), warnings=_messages(report.warnings))
