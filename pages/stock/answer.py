"""The Your stock page's answer. What keeps a stock from a result is an answer here, not a fault."""

import re
from collections.abc import Sequence
from dataclasses import replace

from core.errors import InputError
from core.jobs import Source
from core.messages import Message, Wording
from core.report import Report
from core.stocks.checks import problems
from core.stocks.family import STOCKS
from core.stocks.report import counted
from core.stocks.stock import SeriesStock, Stock

DATA_TAB, MOST_PROBLEMS = "data", 4


class Say(Wording):
    AS_GIVEN = "{words}"
    MORE = "There are {count} more."


def on_page(words: object) -> str:
    """Without the command line's flags, which messages give in brackets."""
    return re.sub(r" \(--[^)]*\)", "", str(words))


def _messages(texts: Sequence[object]) -> list[Message]:
    return [Say.AS_GIVEN(words=on_page(text)) for text in texts]


def _blocked(answer: str, faults: Sequence[str]) -> Report:
    more = [Say.MORE(count=len(faults) - MOST_PROBLEMS)] * (len(faults) > MOST_PROBLEMS)
    warnings = _messages(faults[:MOST_PROBLEMS]) + more
    return Report(answer=on_page(answer), warnings=warnings, is_blocked=True)


def _before_fit(stock: SeriesStock) -> Report:
    series = stock.series
    if faults := [problem.message for problem in problems(series)]:
        count = counted(len(faults), "problem", "problems")
        return _blocked(f"The table has {count} to correct before a fit, in the Data tab.", faults)
    catches, indices = (sum(c.role == role for c in series.columns) for role in ("catch", "index"))
    summed = f" (the sum of {catches} columns)" * (catches > 1)
    return Report(
        answer=f"Read the catches{summed} and {counted(indices, 'index', 'indices')}, "
        f"{series.years[0]} to {series.years[-1]}. Check them below, then fit the model."
    )


def page_report(stock: Stock, source: Source, view: str | None) -> Report:
    try:
        unfitted = _before_fit(stock) if isinstance(stock, SeriesStock) else None
        if unfitted and (unfitted.is_blocked or view == DATA_TAB):
            return unfitted
        report = STOCKS[stock.kind].report(stock, source)
    except InputError as error:
        first, *rest = dict.fromkeys(error.on_page().problems.values())
        return _blocked(first, rest)
    return replace(report, answer=on_page(report.answer), warnings=_messages(report.warnings))
