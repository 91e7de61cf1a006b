"""What the page offers to do next for a stock with a series, each in one click."""

import json
from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from core.assessment.settings import LEVEL_OPTIONS, STOCK_LEVELS
from core.report import Report
from core.stocks.settings import ASSESSMENT
from core.stocks.stock import SeriesStock
from pages.frame.attributes import attributes
from pages.frame.controls import button
from pages.stock.answer import DATA_TAB, lacks_depletion, table_faults

FIRST_TAB = "status"
WHY_ASKED = (
    "The assessment needs your answer: catches alone cannot tell a large stock that is lightly "
    "fished from a small one that is nearly gone. If you don't know, ask how catch rates compare "
    "with those of the early years, or try each answer and see what changes."
)
NARROW = "This simple fit has no good and bad years, so its ranges are too narrow."


def _offer(label: str, edits: Mapping[str, object], variant: str = "filled") -> Component:
    listed = json.dumps([[key, str(text)] for key, text in edits.items()])
    data = attributes(data_way="offered", data_edits=listed, data_once="")
    return button(label, variant=variant, **data)


def offers(stock: SeriesStock, view: str, report: Report) -> list[Component]:
    if stock.data is None or table_faults(stock):
        return []
    onward = {"view": FIRST_TAB} if view == DATA_TAB else {}
    if not stock.is_assessed:
        edits = {"method": ASSESSMENT} | ({"growth": "schaefer"} if stock.takes_biomass else {})
        return [
            *[_offer("Show the fit", {"view": "fit"})] * (view == DATA_TAB),
            _offer("Assess it instead", edits | {"view": FIRST_TAB}, "default"),
            *[html.Span(NARROW)] * (not stock.takes_biomass),
        ]
    if lacks_depletion(stock):
        levels = [_offer(LEVEL_OPTIONS[x], {"depletion_level": x} | onward) for x in STOCK_LEVELS]
        return [*levels, html.P(WHY_ASKED)]
    if (draws := report.solver.get("longer_run")) and report.solver["grade"] != "refused":
        return [_offer("Run it for longer", {"effective_draws": draws})]
    return [_offer("Show the assessment", onward)] if onward else []
