"""The stock that a browser keeps: as a request brings it, and what a reply changes in it.

A page's changes are kept only if it showed the stock as it is kept. An old address, from a bookmark
or another tab, says that it differs, and so never overwrites newer work unasked.
"""

from typing import Any

from dash import html

from core.stocks.saved import from_json, to_json
from core.stocks.stock import Stock
from pages.frame.attributes import attributes
from pages.frame.replies import Reply, Request

PATH, KEPT = "your-stock", "The stock in this browser"
KEEP = ("action", "stock.keep")
DIFFERS = "This page differs from your stock as it is now kept, so changes here are not kept."


def kept(raw: object) -> Stock:
    return from_json(KEPT, raw)


def changes(raw: dict[str, Any], stock: Stock) -> dict[str, Any]:
    """Only what differs, so that it undoes no edit made meanwhile; or all, in a newer format."""
    now = to_json(stock)
    if raw["version"] != now["version"]:
        return now
    parts = ("settings", "overrides", "set_for")
    return {key: now[key] for key in parts if now[key] != raw.get(key, {})}


def shown_before(request: Request) -> str:
    """The page's link before this request's edits, or its step of Back or Forward."""
    return request.query if request.previous is None else request.previous


def without_keep(request: Request) -> tuple[Request, bool]:
    """The request for the frame, and whether the user asked to keep what the page shows."""
    edits = [edit for edit in request.edits if edit != KEEP]
    return request.model_copy(update={"edits": edits}), KEEP in request.edits


def say_it_differs(reply: Reply, kept_link: str, can_keep: bool = True) -> None:
    """Above the figures, with the two ways out."""
    keep = html.Button("Keep these settings", **attributes(data_action="act", data_name=KEEP[1]))
    parts = [html.Span(DIFFERS), html.A("Show the kept stock", href=kept_link), *[keep] * can_keep]
    for name, props in reply["answer"]:
        if name == "remarks":
            props["children"] = [html.Div(parts, id="differs"), *props["children"]]
