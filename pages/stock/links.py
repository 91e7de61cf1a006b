"""A stock on its model's page and in Compare rules. Their links hold its id, and never its data."""

from contextlib import suppress
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qsl, urlencode

from dash import html

from cache.pool import Client, Pending, Pool
from cache.sources import OnlyCached, Visit
from core.errors import InputError
from core.jobs import Source
from core.parameters import Params
from core.stocks.stock import Stock
from pages.frame.page import ModelPage
from pages.frame.replies import (
    LONG_PATIENCE,
    Reply,
    Request,
    edited_state,
    reply_to,
    status_if_unfinished,
)
from pages.frame.state import NOTHING, STOCK_ID, State
from pages.stock.storage import PATH, changes, kept, say_it_differs, shown_before, without_keep
from pages.views.links import PATH as COMPARE

NOT_READY = "Your stock is not ready for this page. "
OWN_ORIGIN = "This follows from how your stock was brought in."


def _link(path: str, stock: Stock, settings: dict[str, str]) -> str:
    return f"{path}?{urlencode(settings | {STOCK_ID: stock.id}, safe=',:')}"


def model_link(stock: Stock, source: Source) -> str:
    return _link(stock.model_name, stock, stock.scenario(source).to_text())


def comparison_link(stock: Stock, source: Source) -> str:
    return _link(COMPARE, stock, {"model": stock.model_name} | stock.comparison(source).to_text())


def short_link(stock: Stock, path: str) -> str:
    """It holds no setting, and so opens the stock as it is kept at that time."""
    return _link(path, stock, {"model": stock.model_name} if path == COMPARE else {})


def _is_short(query: str) -> bool:
    return all(key in ("model", "view", STOCK_ID) for key, _ in parse_qsl(query, True))


def _owner(request: Request, state: State[Any]) -> Stock | None:
    """The kept stock, if the page shows that one and no other."""
    with suppress(InputError):
        stock = kept(request.stock)
        is_its_model = request.model in (stock.model_name, f"compare-{stock.model_name}")
        return stock if stock.id == state.stock_id and is_its_model else None
    return None


def _is_shown(own: Params | None, shown: Params) -> bool:
    """A link lacks the stock's jobs, so only the parameters count."""
    return own is not None and not own.differences(shown)


def _blank_reply(request: Request, query: str) -> Reply:
    reply: Reply = {"turn": request.turn, "query": query, "problems": {}, "rest": 0}
    return reply | {"controls": [], "units": [], "answer": [], "view": []}


def linked_reply(request: Request, page: ModelPage[Any], pool: Pool) -> Reply:
    """The frame's reply, with what the stock is to keep of it."""
    request, is_asked = without_keep(request)
    state, problems = edited_state(request, page)
    if (stock := _owner(request, state)) is None:
        return reply_to(request, page, pool)
    fit = Visit(pool, Client(request.tab, request.turn, request.user), LONG_PATIENCE)
    if _is_short(request.query):
        return _opened(request, state, stock, fit, pool)
    family, own = page.family, None
    try:
        own = stock.scenario_in(family, fit)
        if is_asked or _is_shown(own, State.from_query(page, shown_before(request)).params):
            # An old address may hold an old fit, which is no setting.
            new = stock.with_scenario(family, state.params, fit, but=stock.estimated * is_asked)
            stock, own = new, own if new is stock else new.scenario_in(family, fit)
            if not is_asked and own.origin != state.params.origin:
                problems["origin"] = OWN_ORIGIN
            if not _is_shown(own, state.params):  # a change can bring others, such as a warning
                state = replace(state, params=own)
                request = request.model_copy(update={"query": state.to_query(), "edits": []})
    except InputError:
        pass  # the stock cannot have this scenario, so the page will say that it differs
    except Pending as pending:  # its estimates have left the cache
        if request.wants == "nothing":
            return reply_to(request, page, pool)
        # Without its draws, the frame would show other figures, and tune the rules to them.
        reply = _blank_reply(request, state.to_query()) | {"problems": problems}
        with status_if_unfinished(reply, "A stock's scenario"):
            raise pending
        return reply
    jobs, is_own = own.undeclared() if own else NOTHING, _is_shown(own, state.params)
    reply = reply_to(request, page, pool, jobs, rests_on=stock if is_own else None)
    reply["problems"] |= problems
    shown, source = State.from_query(page, reply["query"]), OnlyCached(pool.results)
    if is_own and not _is_shown(own, shown.params):  # tuning has found the rules' settings
        with suppress(Pending):
            stock, own = stock.with_scenario(family, shown.params, source), shown.params
    differs = not _is_shown(own, shown.params)
    reply["stock"] = {"changes": changes(request.stock, stock), "differs": differs}
    if differs:
        kept_link = f"{short_link(stock, page.path)}&view={shown.view}"
        say_it_differs(reply, kept_link, can_keep=own is not None)
    else:
        reply["units"] = [each for each in reply["units"] if each[0] != "page-link-0"]
        reply["units"].append(("page-link-0", {"href": _other_page(stock, page, source)}))
    return reply


def _opened(request: Request, state: State[Any], stock: Stock, fit: Source, pool: Pool) -> Reply:
    """For a short link, which stays as it is until the stock's scenario is known."""
    page, own = state.page, None
    reply = _blank_reply(request, request.query) | {"stock": {"is_unopened": True}}
    with status_if_unfinished(reply, "A stock's scenario"):
        try:
            own = stock.scenario_in(page.family, fit)
        except InputError as error:
            words = html.H1(NOT_READY + next(iter(error.on_page().problems.values())))
            ways = [html.A("Go to Your stock", href=PATH), html.A("See an example", href=page.path)]
            answer = html.Div([words, html.P(ways)], id="not-ready")
            reply |= {"status": "ready", "answer": [("answer", {"children": answer})]}
    if own is None:
        return reply
    query = replace(state, params=own).to_query()
    return linked_reply(request.model_copy(update={"query": query, "edits": []}), page, pool)


def _other_page(stock: Stock, page: ModelPage[Any], source: Source) -> str:
    """It has settings of the stock that this page lacks."""
    is_to_model = page.path == COMPARE
    try:
        return (model_link if is_to_model else comparison_link)(stock, source)
    except (Pending, InputError):
        return short_link(stock, stock.model_name if is_to_model else COMPARE)
