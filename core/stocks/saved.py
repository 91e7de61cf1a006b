"""The file that keeps a stock. The browser's own store holds the same JSON.

A change to what it holds needs a new version, a migration, and a kept file in the tests.
"""

import json
from typing import Annotated, Any, Literal

from pydantic import Field, ValidationError

from core.data.records import Data, Label, Record
from core.errors import InputError
from core.fields import quote
from core.stocks.amounts import Size
from core.stocks.migration import from_format_1
from core.stocks.stock import MODEL, Stock, stock_of

FORMAT, VERSION = "harvestlab-stock", 2
LARGEST = 8_000_000  # bytes
ID = "[a-z0-9]{1,32}"
Texts = Annotated[dict[Label, Annotated[str, Field(max_length=7500)]], Field(max_length=100)]


class _Saved(Record):
    """Settings are by name, and written as in a link."""

    format: Literal["harvestlab-stock"]
    version: Literal[2]
    id: str = Field(pattern=f"^{ID}$")
    data: Data | None  # None for typed estimates
    settings: Texts
    overrides: Texts
    set_for: dict[Label, Size] = Field(default={}, max_length=100)


def to_json(stock: Stock) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "id": stock.id,
        "data": stock.data and stock.data.model_dump(mode="json"),
        "settings": stock.to_text(),
        "overrides": dict(stock.overrides),
        "set_for": {name: size.model_dump() for name, size in stock.set_for.items()},
    }


def refusal(name: str, reason: str) -> InputError:
    return InputError({"file": f"{quote(name)} {reason} Nothing was changed."})


def looks_saved(name: str, data: bytes) -> bool:
    return name.lower().endswith(".json") or data[:200].lstrip(b"\xef\xbb\xbf \r\n\t")[:1] == b"{"


def open_saved(name: str, data: bytes) -> Stock:
    if len(data) > LARGEST:
        raise refusal(name, f"is over {LARGEST // 10**6} MB, which no saved stock is.")
    try:
        raw = json.loads(data)
    except (ValueError, RecursionError):
        raise refusal(name, "is damaged: it is not whole JSON. Open another copy.") from None
    return from_json(name, raw)


def from_json(name: str, raw: object) -> Stock:
    if not isinstance(raw, dict) or raw.get("format") != FORMAT:
        raise refusal(name, "is not a stock that Harvest Lab saved. Open a table of data instead.")
    version = raw.get("version")
    if isinstance(version, int) and version > VERSION:
        newer = f"has format version {quote(version)}, and this Harvest Lab reads up to {VERSION}."
        raise refusal(name, f"{newer} Open it in a newer Harvest Lab.")
    try:
        saved = _Saved.model_validate(from_format_1(raw) if version == 1 else raw)
    except ValidationError as error:
        first = error.errors()[0]
        where = quote(".".join(map(str, first["loc"])))
        raise refusal(name, f"is damaged at {where}: {first['msg']}. Open another copy.") from None
    if not _is_whole(saved):
        raise refusal(name, "is damaged: its table is ragged. Open another copy.")
    try:
        overrides = {MODEL + name: text for name, text in saved.overrides.items()}
        stock = stock_of(saved.data, id=saved.id).with_settings(saved.settings | overrides)
        return stock.replace(set_for=saved.set_for)
    except InputError as error:
        raise refusal(name, f"is damaged: {error}") from None


def _is_whole(saved: _Saved) -> bool:
    if (data := saved.data) is None:
        return True
    if data.kind == "series":
        count = len(data.years)
        return all(len(c.cells) == count and len(c.times) in (0, count) for c in data.columns)
    return bool(data.tables) and all(
        len(table.rows) == len(data.years) and all(len(row) == len(data.ages) for row in table.rows)
        for table in (*data.tables.values(), *data.before_spawning.values())
    )
