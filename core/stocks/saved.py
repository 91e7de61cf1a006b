"""The file that keeps a stock. The browser's own store holds the same JSON.

A change to what it holds needs a new version, a migration here, and a kept file in the tests.
"""

import json
from typing import Annotated, Any, Literal

from pydantic import Field, ValidationError

from core.data.records import Data, Label, Record
from core.errors import InputError
from core.fields import quote
from core.stocks.migration import note_from_format_1

FORMAT, VERSION = "harvestlab-stock", 1
LARGEST = 8_000_000  # bytes
Texts = Annotated[dict[Label, Annotated[str, Field(max_length=7500)]], Field(max_length=100)]


class Saved(Record):
    """Settings are by name, and written as in a link."""

    format: Literal["harvestlab-stock"] = "harvestlab-stock"
    version: Literal[1] = 1
    data: Data | None = None  # None for typed estimates
    settings: Texts = Field(default={})  # of the fit, the market, or the estimates
    comparison: Texts = Field(default={})  # the rules, and what they were compared under

    @property
    def kind(self) -> str:
        return self.data.kind if self.data else "estimates"

    def to_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json")


def refusal(name: str, reason: str) -> InputError:
    return InputError({"file": f"{quote(name)} {reason} Nothing was changed."})


def looks_saved(name: str, data: bytes) -> bool:
    return name.lower().endswith(".json") or data[:200].lstrip(b"\xef\xbb\xbf \r\n\t")[:1] == b"{"


def open_saved(name: str, data: bytes) -> Saved:
    if len(data) > LARGEST:
        raise refusal(name, f"is over {LARGEST // 10**6} MB, which no saved stock is.")
    try:
        raw = json.loads(data)
    except (ValueError, RecursionError):
        raise refusal(name, "is damaged: it is not whole JSON. Open another copy.") from None
    return checked(name, raw)


def checked(name: str, raw: object) -> Saved:
    if not isinstance(raw, dict) or raw.get("format") != FORMAT:
        raise refusal(name, "is not a stock that Harvest Lab saved. Open a table of data instead.")
    version = raw.get("version")
    if isinstance(version, int) and version > VERSION:
        newer = f"has format version {quote(version)}, and this Harvest Lab reads up to {VERSION}."
        raise refusal(name, f"{newer} Open it in a newer Harvest Lab.")
    try:
        if missing := [key for key in Saved.model_fields if key not in raw]:
            raise refusal(name, f"is damaged: it has no {missing[0]}. Open another copy.")
        if isinstance(data := raw["data"], dict) and isinstance(data.get("notes"), list):
            notes = [note_from_format_1(n) if isinstance(n, str) else n for n in data["notes"]]
            raw = raw | {"data": data | {"notes": notes}}
        saved = Saved.model_validate(raw)
    except ValidationError as error:
        first = error.errors()[0]
        where = quote(".".join(map(str, first["loc"])))
        raise refusal(name, f"is damaged at {where}: {first['msg']}. Open another copy.") from None
    if not _is_whole(saved):
        raise refusal(name, "is damaged: its table is ragged. Open another copy.")
    return saved


def _is_whole(saved: Saved) -> bool:
    if (data := saved.data) is None:
        return True
    if data.kind == "series":
        return all(len(column.cells) == len(data.years) for column in data.columns)
    return bool(data.tables) and all(
        len(table.rows) == len(data.years) and all(len(row) == len(data.ages) for row in table.rows)
        for table in data.tables.values()
    )
