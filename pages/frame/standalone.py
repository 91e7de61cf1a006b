"""For a page that is no model's, but waits for solves: it borrows the frame's script and status."""

from collections.abc import Callable
from typing import Any

from dash import html
from dash.development.base_component import Component

from cache.pool import Client, Pool
from cache.scheduler import Rank
from cache.sources import Visit
from core.jobs import Source
from pages.frame.layout import status_box, stores
from pages.frame.replies import PATIENCE, Reply, Request, status_if_unfinished

Filler = Callable[[Request, Source, Reply], None]  # adds to the reply until a result is `Pending`


def standalone_wiring(name: str, query: str = "") -> list[Component]:
    return stores({"model": name, "path": name, "query": query, "controls": [], "sliders": {}})


def listener(name: str, **props: Any) -> Component:
    """All that such a page needs, if it has no controls."""
    return html.Div(
        [status_box(), *standalone_wiring(name)], id="model-page", className="bare", **props
    )


def standalone_reply(request: Request, pool: Pool, fill: Filler, rank: Rank = Rank.QUICK) -> Reply:
    client = Client(request.tab, request.turn, request.user, rank)
    reply: Reply = {"turn": request.turn, "query": request.query, "problems": {}}
    reply |= {"controls": [], "units": [], "answer": [], "view": []}
    with status_if_unfinished(reply, "A page"):
        if request.wants != "nothing":
            fill(request, Visit(pool, client, PATIENCE), reply)
        pool.release(client)
        reply["status"] = "stopped" if request.wants == "nothing" else "ready"
    return reply
