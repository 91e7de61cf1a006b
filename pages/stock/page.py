"""The Your stock page: one page for each way of bringing a stock, at a shared address."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from dash import html
from dash.development.base_component import Component

from cache.pool import Pending, Pool
from cache.sources import OnlyCached
from core.data.records import AtAge, Series
from core.errors import InputError
from core.stocks.saved import Saved
from pages.frame.layout import model_layout
from pages.frame.page import Update
from pages.frame.replies import reply_to, requested_state
from pages.frame.state import State
from pages.stock.storage import kept, links
from pages.stock.studies import DATA, AgeStudy, SeriesStudy, Study, TypedStudy
from pages.stock.toolbar import extras

_BLANK: list[Study] = [SeriesStudy(), AgeStudy(), TypedStudy()]
STOCK_PAGES = {page.family.name: page for page in (study.page() for study in _BLANK)}
MODELS = {"biomass": "Find the best policy →", "age-structured": "Find the best path →"}


def stock_layout(**query: Any) -> Component:
    """The settings come from the browser's store, and so only the view is read from the link."""
    page = STOCK_PAGES.get(f"stock-{query.get('model')}", STOCK_PAGES["stock-series"])
    looks = {key: text for key, text in query.items() if key.startswith("view")}
    return html.Div(model_layout(page, looks, extras=extras()), id="your-stock")


def _study(saved: Saved | None, is_fitted: bool) -> Study:
    if saved is None or isinstance(saved.data, Series):
        return SeriesStudy(saved.data if saved else None, is_fitted)  # type: ignore[arg-type]
    return AgeStudy(saved.data) if isinstance(saved.data, AtAge) else TypedStudy()


def _onward(study: Study, state: State[Any], saved: Saved, pool: Pool) -> list[Update]:
    is_unfitted = isinstance(study, SeriesStudy) and not study.is_fitted
    updates: list[Update] = [("to-fit", {"hidden": study.is_blocked or not is_unfitted})]
    with suppress(Pending):
        if not (study.is_blocked or is_unfitted):
            found = study.onward(state.params, OnlyCached(pool.results))
            model, compare = links(found, saved)
            anyway = found.values.get("origin") == "weak"
            return [
                *updates,
                ("onward", {"hidden": False, "className": "page-links" + " anyway" * anyway}),
                (
                    "onward-model",
                    {
                        "href": model,
                        "children": "Explore it anyway →" if anyway else MODELS[found.model],
                    },
                ),
                ("onward-compare", {"href": compare, "children": "Compare rules →"}),
            ]
    return [*updates, ("onward", {"hidden": True})]


def stock_reply(raw: Mapping[str, Any], pool: Pool) -> dict[str, Any]:
    """The frame's reply for the stock that came with the request, and what the script keeps."""
    if (asked := requested_state(raw, STOCK_PAGES)) is None:
        return {"status": "refused"}
    request, state, _ = asked
    saved, problem = None, None
    try:
        saved = None if raw.get("stock") is None else kept(raw["stock"])
    except InputError as error:
        problem = f"{error} Save it to a file before you replace it."
    study = _study(saved, state.view != DATA or request.download is not None)
    page = study.page()
    reply = reply_to(raw, {page.family.name: page}, pool)
    if "query" not in reply:
        return reply
    state = State.from_query(page, reply["query"])
    own = {"problem": problem, "sheet": study.sheet(state.chosen()) if state.view == DATA else None}
    if saved is not None:
        own["settings"] = state.params.to_text()
        if unused := study.unused():
            names = state.params.fields()
            reply["units"] += [({"control": name}, {"hidden": name in unused}) for name in names]
        try:
            reply["units"] += _onward(study, state, saved, pool)
        except InputError as error:
            reply["units"] += [("to-fit", {"hidden": True}), ("onward", {"hidden": True})]
            own["obstacle"] = str(error)
    return reply | {"stock": own}
