"""Brings what older saved stocks hold up to date."""

import hashlib
import json
from contextlib import suppress
from typing import Any

from pydantic import ValidationError

from core.data.records import Series
from core.fitting.settings import FORMS
from core.models.biomass.model import BEFORE_CATCH
from core.stocks.settings import ASSESSMENT, FIT

FORMAT_1_SETTINGS = {"depletion", "weights", "refits"}  # of a series; its links hold them all
# Format 1 kept a note as a bare sentence. These are its words, whatever the readers say today.
FORMAT_1_PHRASES = {
    "unused_columns": ": not used: ",
    "biomass_as_index": "is used as an index",
    "catch_sum": "The catch is the sum",
    "standard_error": "is taken as the standard error",
    "units_may_differ": "units probably differ",
    "units_differ": "; the catch in ",
    "simulated": "Simulated, not a real stock",
}


def _note(text: object) -> object:
    """Only the codes that something acts on are recovered. The rest are `other`."""
    if not isinstance(text, str):
        return text
    code = next((code for code, phrase in FORMAT_1_PHRASES.items() if phrase in text), "other")
    return {"code": code, "text": text}


def format_1_method(data: object) -> str:
    """The fit, which was the only one; but catches with no index never had a fit."""
    has_none = isinstance(data, Series) and all(each.role != "index" for each in data.columns)
    return ASSESSMENT if has_none else FIT


def _with_old_figures(new: dict[str, Any]) -> dict[str, Any]:
    """The method and the scale that its figures and its kept rules had."""
    data, settings, overrides = (new.get(key) for key in ("data", "settings", "overrides"))
    if not (isinstance(settings, dict) and isinstance(overrides, dict)):
        return new
    had_model = data is None
    with suppress(ValidationError):
        method = format_1_method(Series.model_validate(data))
        settings, had_model = settings | {"method": method}, method == FIT
    if overrides and had_model and str(settings.get("growth")) not in FORMS:
        overrides = overrides | {"timing": BEFORE_CATCH}
    return new | {"settings": settings, "overrides": overrides}


def from_format_1(raw: dict[str, Any]) -> dict[str, Any]:
    """As format 2. Whatever is damaged stays so, for the check that follows to name."""
    # From its contents, so that every request that brings it agrees on the id.
    digest = hashlib.sha256(json.dumps(raw, sort_keys=True).encode()).hexdigest()
    new = {"overrides" if key == "comparison" else key: value for key, value in raw.items()}
    if isinstance(data := raw.get("data"), dict) and isinstance(data.get("notes"), list):
        new["data"] = data | {"notes": [*map(_note, data["notes"])]}
    return _with_old_figures(new) | {"version": 2, "id": digest[:12]}
