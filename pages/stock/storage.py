"""The stock that a browser keeps: as a request brings it, and what a reply changes in it."""

from typing import Any

from core.stocks.saved import from_json, to_json
from core.stocks.stock import Stock

PATH, KEPT = "your-stock", "The stock in this browser"


def kept(raw: object) -> Stock:
    return from_json(KEPT, raw)


def changes(raw: dict[str, Any], stock: Stock) -> dict[str, Any]:
    """Only what differs, so that it undoes no edit made meanwhile; or all, in a newer format."""
    now = to_json(stock)
    if raw["version"] != now["version"]:
        return now
    return {key: now[key] for key in ("settings", "overrides") if now[key] != raw[key]}
