"""Each kind of stock, as the frame sees it."""

from dataclasses import replace
from typing import Any

from core.assessment import report as assessing
from core.family import Family
from core.fitting import report as fitting
from core.jobs import Source
from core.origins import STOCK_WARNINGS
from core.parameters import Params
from core.report import Figures, Report
from core.stocks import report, tables
from core.stocks.stock import AgeStock, EstimatedStock, SeriesStock, Stock


def _family(kind: type[Stock], question: str, **parts: Any) -> Family[Any]:
    caveat = str(fitting.Say.EXPLORATION())
    name = f"stock-{kind.kind}"
    return Family(
        name=name, title="Your stock", question=question, params=kind, caveat=caveat, **parts
    )


def _warm_up() -> None:
    assessing.warm_up()
    fitting.warm_up()


STOCKS = {
    SeriesStock.kind: _family(
        SeriesStock,
        "What do its catches and indices say that it can yield?",
        summarise=report.series_figures,
        report=report.series_report,
        tables=tables.OF_SERIES,
        warm_up=_warm_up,
    ),
    AgeStock.kind: _family(
        AgeStock,
        "What model do its tables by age make?",
        summarise=lambda stock, source: Figures({}, {}, True),
        report=report.age_report,
        tables={"data": tables.at_age},
    ),
    EstimatedStock.kind: _family(
        EstimatedStock,
        "What do its official estimates make of it?",
        summarise=report.estimated_figures,
        report=report.estimates_report,
        tables={},
    ),
}


def with_warnings(found: Report, params: Params, stock: Stock | None, source: Source) -> Report:
    """A model's report, with the warnings about its stock: in full, or as `params` carry them."""
    carried = getattr(params, "stock_warnings", "")
    own = stock.warnings(source) if stock else STOCK_WARNINGS.messages(carried)
    return replace(found, warnings=[*own, *found.warnings]) if own else found
