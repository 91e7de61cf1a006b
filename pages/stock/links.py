"""A stock on its model's page and in Compare rules. Their links hold its id, and never its data."""

from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl, urlencode

from cache.pool import Pending, Pool
from cache.sources import OnlyCached
from core.errors import InputError
from core.jobs import Source
from core.stocks.stock import Stock
from pages.frame.page import ModelPage
from pages.frame.replies import Reply, Request, edited_state, reply_to
from pages.frame.state import STOCK_ID, State
from pages.stock.storage import changes, kept
from pages.views.links import PATH as COMPARE


def _link(path: str, stock: Stock, settings: dict[str, str]) -> str:
    return f"{path}?{urlencode(settings | {STOCK_ID: stock.id}, safe=',:')}"


def model_link(stock: Stock, source: Source, /, **shown: str) -> str:
    return _link(stock.model_name, stock, stock.scenario(source).to_text() | shown)


def comparison_link(stock: Stock, source: Source, /, **shown: str) -> str:
    return _link(
        COMPARE, stock, {"model": stock.model_name} | stock.comparison(source).to_text() | shown
    )


def _owner(request: Request, state: State[Any]) -> Stock | None:
    """The kept stock, if the page shows that one and no other."""
    with suppress(InputError):
        stock = kept(request.stock)
        is_its_model = request.model in (stock.model_name, f"compare-{stock.model_name}")
        return stock if stock.id == state.stock_id and is_its_model else None
    return None


def linked_reply(request: Request, page: ModelPage[Any], pool: Pool) -> Reply:
    """The frame's reply, with what was edited for the stock to keep."""
    edited, _ = edited_state(request, page)
    if (stock := _owner(request, edited)) is None:
        return reply_to(request, page, pool)
    stock = stock.with_edits(State.from_query(page, request.query).params, edited.params)
    reply = reply_to(request, page, pool, rests_on=stock)
    after = State.from_query(page, reply["query"])
    stock = stock.with_tuning(edited.params, after.params)
    reply["stock"] = {"changes": changes(request.stock, stock)}
    # The other page has settings of the stock that this one lacks.
    shown = dict(parse_qsl(page.links[0].link(after.params).partition("?")[2], True))
    link = comparison_link if request.model == stock.model_name else model_link
    with suppress(Pending, InputError):
        href = link(stock, OnlyCached(pool.results), **shown)
        reply["units"] = [each for each in reply["units"] if each[0] != "page-link-0"]
        reply["units"].append(("page-link-0", {"href": href}))
    return reply
