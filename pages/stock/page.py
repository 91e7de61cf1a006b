"""The Your stock page: one page for each kind of stock, at a shared address."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from dash import html
from dash.development.base_component import Component

from cache.pool import Pending, Pool
from cache.sources import OnlyCached
from core.errors import InputError
from core.jobs import Source
from core.stocks.family import STOCKS
from core.stocks.stock import AgeStock, EstimatedStock, SeriesStock, Stock
from pages.frame.layout import model_layout
from pages.frame.page import ModelPage, Prose, Update, View
from pages.frame.replies import Reply, Request, StockReply, reply_to
from pages.frame.state import State
from pages.stock import data_tab, fitted
from pages.stock.answer import DATA_TAB, page_report
from pages.stock.links import comparison_link, model_link
from pages.stock.storage import PATH, changes, kept
from pages.stock.table import editable_table
from pages.stock.toolbar import extras
from pages.views.about import assumptions

METHOD = Prose(Path(__file__).with_name("method.md").read_text(encoding="utf-8"))
TAKEN_AS_TRUE = ("The figures that were typed or read are taken as true.",)
MODELS = {"biomass": "Find the best policy →", "age-structured": "Find the best path →"}


def _page(kind: type[Stock], assumed: tuple[str, ...], *views: View[Any]) -> ModelPage[Any]:
    return ModelPage(
        STOCKS[kind.kind],
        (*views, View("model", "Method", lambda scene: [METHOD], assumptions=assumed)),
        briefed=("fit", "status", "ranges"),
        link_holds="the settings, but not the data, which the saved file has",
        shares=(PATH, kind.kind),
        own_report=page_report,
    )


_PAGES = [
    _page(SeriesStock, assumptions(METHOD.markdown), data_tab.OF_SERIES, *fitted.VIEWS),
    _page(AgeStock, TAKEN_AS_TRUE, data_tab.BY_AGE),
    _page(EstimatedStock, TAKEN_AS_TRUE, data_tab.GROWTH),
]
STOCK_PAGES = {page.family.name: page for page in _PAGES}


def stock_layout(**query: Any) -> Component:
    """The settings come from the browser's store, and so only the view is read from the link."""
    page = STOCK_PAGES.get(f"stock-{query.get('model')}", STOCK_PAGES["stock-series"])
    looks = {key: text for key, text in query.items() if key.startswith("view")}
    return html.Div(model_layout(page, looks, extras=extras()), id="your-stock")


def _next_steps(stock: Stock, source: Source) -> list[Update]:
    is_weak = stock.estimates(source)["origin"] == "weak"
    label = "Explore it anyway →" if is_weak else MODELS[stock.model_name]
    return [
        ("next-model", {"href": model_link(stock, source), "children": label}),
        ("next-compare", {"href": comparison_link(stock, source), "children": "Compare rules →"}),
        ("next-steps", {"hidden": False, "className": "page-links" + " anyway" * is_weak}),
    ]


def _overrides(stock: Stock) -> str:
    kinds = stock.model_fields()
    shown = (
        f"{kinds[n].label}: {kinds[n].show(kinds[n].read(x))}" for n, x in stock.overrides.items()
    )
    return "; ".join(shown).replace(" %", "%")


def stock_reply(request: Request, page: ModelPage[Any], pool: Pool) -> Reply:
    """The frame's reply for the stock that came with the request, and what the script keeps."""
    own: StockReply = {}
    try:
        stock = None if request.stock is None else kept(request.stock)
    except InputError as error:
        stock, own["problem"] = None, f"{error} Save it to a file before you replace it."
    if stock is not None and not isinstance(stock, page.family.params):
        return {"status": "refused"}
    given = stock.undeclared() if stock else {}
    reply = reply_to(request, page, pool, given)
    reply["stock"] = own
    if stock is None:
        return reply
    state = State.from_query(page, reply["query"], given)
    stock, source = stock.with_settings(state.params.to_text()), OnlyCached(pool.results)
    own |= {"changes": changes(request.stock, stock), "overrides": _overrides(stock)}
    if state.view == DATA_TAB:
        own["table"] = editable_table(stock.data, state.chosen())
    steps: list[Update] = [("next-steps", {"hidden": True})]
    is_to_fit = False
    with suppress(Pending):
        if not page_report(stock, source, state.view).is_blocked:
            is_to_fit = state.view == DATA_TAB and isinstance(stock, SeriesStock)
            try:
                steps = steps if is_to_fit else _next_steps(stock, source)
            except InputError as error:
                own["obstacle"] = str(error)
    reply["units"] += [("to-fit", {"hidden": not is_to_fit}), *steps]
    return reply
