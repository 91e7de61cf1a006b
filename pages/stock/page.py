"""The Your stock page: one page for each kind of stock, at a shared address."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from dash import html
from dash.development.base_component import Component

from cache.pool import Pending, Pool
from cache.sources import OnlyCached
from core.errors import InputError
from core.jobs import Source
from core.stocks import tables
from core.stocks.family import STOCKS
from core.stocks.stock import AgeStock, EstimatedStock, SeriesStock, Stock
from pages.frame.export.downloads import TABLE
from pages.frame.layout import model_layout
from pages.frame.page import ModelPage, Prose, Update, View
from pages.frame.replies import Reply, Request, StockReply, reply_to
from pages.frame.state import STOCK_ID, State
from pages.stock import assessed, data_tab, doubts, fitted
from pages.stock.answer import DATA_TAB, page_report
from pages.stock.links import comparison_link, model_link, short_link
from pages.stock.offers import offers
from pages.stock.storage import PATH, changes, kept, say_it_differs, shown_before, without_keep
from pages.stock.table import editable_table
from pages.stock.toolbar import extras
from pages.views.about import assumptions
from pages.views.links import PATH as COMPARE

METHOD, ASSESSMENT = (
    Prose(Path(__file__).with_name(name).read_text(encoding="utf-8"))
    for name in ("method.md", "assessment.md")
)
TAKEN_AS_TRUE = ("The figures that were typed or read are taken as true.",)
CLEAR = "To go on, clear the settings kept from the other pages, below."
MODELS = {"biomass": "Find the best policy →", "age-structured": "Find the best path →"}


def _page(
    kind: type[Stock], method: Prose, assumed: tuple[str, ...], *views: View[Any]
) -> ModelPage[Any]:
    return ModelPage(
        STOCKS[kind.kind],
        (*views, View("model", "Method", lambda scene: [method], assumptions=assumed)),
        briefed=("fit", "status", "ranges"),
        link_holds="the estimates and the settings of this page"
        if kind is EstimatedStock
        else "the settings, but not the data, which the saved file has",
        shares=(PATH, kind.kind),
        own_report=page_report,
        variant=_by_method if kind is SeriesStock else None,
    )


def _by_method(stock: SeriesStock) -> ModelPage[Any]:
    return _ASSESSED if stock.is_assessed else _FITTED


def _series_page(method: Prose, *views: View[Any]) -> ModelPage[Any]:
    return _page(SeriesStock, method, assumptions(method.markdown), data_tab.OF_SERIES, *views)


_FITTED = _series_page(METHOD, *fitted.VIEWS)
_ASSESSED = replace(
    _series_page(ASSESSMENT, *assessed.VIEWS, *doubts.VIEWS),
    briefed=("status", "fit", "ranges", "forms"),
    checked_report=partial(page_report, is_checked=True),
)
_PAGES = [
    _ASSESSED,
    _page(AgeStock, METHOD, TAKEN_AS_TRUE, data_tab.BY_AGE),
    _page(EstimatedStock, METHOD, TAKEN_AS_TRUE, data_tab.GROWTH),
]
STOCK_PAGES = {page.family.name: page for page in _PAGES}


def stock_layout(**query: Any) -> Component:
    """Unless the link is of a stock, the script takes the settings from the browser's store."""
    page = STOCK_PAGES.get(f"stock-{query.get('model')}", STOCK_PAGES["stock-series"])
    if not {STOCK_ID, "stock_name"} & query.keys():
        query = {key: text for key, text in query.items() if key.startswith("view")}
    return html.Div(model_layout(page, query, extras=extras()), id="your-stock")


def _next_steps(stock: Stock, source: Source) -> list[Update]:
    is_weak = stock.estimates(source)["origin"] == "weak"
    label = "Explore it anyway →" if is_weak else MODELS[stock.model_name]
    try:
        model, comparison = model_link(stock, source), comparison_link(stock, source)
    except Pending:  # its warnings are still being found, and those pages can wait for them
        model, comparison = (short_link(stock, path) for path in (stock.model_name, COMPARE))
    return [
        ("next-model", {"href": model, "children": label}),
        ("next-compare", {"href": comparison, "children": "Compare rules →"}),
        ("next-steps", {"hidden": False, "className": "page-links" + " anyway" * is_weak}),
    ]


def _overrides(stock: Stock) -> str:
    kinds = stock.model_fields()
    shown = (
        f"{kinds[n].label}: {kinds[n].show(kinds[n].read(x))}" for n, x in stock.overrides.items()
    )
    return "; ".join(shown).replace(" %", "%")


def _without_stock(request: Request, page: ModelPage[Any], pool: Pool) -> Reply:
    """Only the link of a stock that is kept elsewhere has settings worth an address."""
    reply = reply_to(request, page, pool)
    reply["units"] += [("offer", {"children": []}), ("next-steps", {"hidden": True})]
    return reply if State.from_query(page, request.query).stock_id else reply | {"query": ""}


def stock_reply(request: Request, page: ModelPage[Any], pool: Pool) -> Reply:
    """The frame's reply for the stock that came with the request, and what the script keeps."""
    own: StockReply = {}
    try:
        stock = None if request.stock is None else kept(request.stock)
    except InputError as error:
        stock, own["problem"] = None, f"{error} Save it to a file before you replace it."
    if stock is not None and not isinstance(stock, page.family.params):
        return {"status": "refused"}
    request, is_asked = without_keep(request)
    if stock is None:
        return _without_stock(request, page, pool) | {"stock": own}
    given, source = stock.undeclared(), OnlyCached(pool.results)
    before = State.from_query(page, shown_before(request), given)
    differs = bool(before.stock_id and before.params.differences(stock)) and not is_asked
    query = replace(State.from_query(page, request.query, given), stock_id=stock.id).to_query()
    reply = reply_to(request.model_copy(update={"query": query}), page, pool, given)
    state = State.from_query(page, reply["query"], given)
    if differs := differs and bool(state.params.differences(stock)):
        say_it_differs(reply, f"{PATH}?model={stock.kind}&view={state.view}")
    else:
        with suppress(Pending, InputError):
            stock = stock.measured(source)
        stock = stock.with_settings(state.params.to_text())
    own |= {"changes": changes(request.stock, stock), "differs": differs}
    own["overrides"] = _overrides(stock)
    if state.view == DATA_TAB:
        own["table"] = editable_table(stock.data, state.chosen())
    steps: list[Update] = [("next-steps", {"hidden": True})]
    offered: list[Component] = []
    with suppress(Pending):
        report, is_only_data = page_report(state.params, source, state.view), False
        if isinstance(state.params, SeriesStock):
            offered, is_only_data = offers(state.params, state.view, report), state.view == DATA_TAB
        if not (differs or report.is_blocked or is_only_data):
            try:
                own["has_left_out"] = bool(stock.left_out(source))
                steps = _next_steps(stock, source)
            except InputError as error:
                is_kept = error.problems.keys() & stock.overrides.keys()
                own["obstacle"] = str(error.on_page()) + f" {CLEAR}" * bool(is_kept)
    reply["units"] += [("offer", {"children": offered}), *steps]
    if isinstance(state.params, SeriesStock):
        present = tables.names(state.params.is_assessed)
        own["absent_files"] = [TABLE + name for name in tables.OF_SERIES if name not in present]
    return reply | {"stock": own}
