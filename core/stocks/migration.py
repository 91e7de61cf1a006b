"""Brings what older saved stocks hold up to date."""

import hashlib
import json
from typing import Any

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


def from_format_1(raw: dict[str, Any]) -> dict[str, Any]:
    """As format 2. Whatever is damaged stays so, for the check that follows to name."""
    # From its contents, so that every request that brings it agrees on the id.
    digest = hashlib.sha256(json.dumps(raw, sort_keys=True).encode()).hexdigest()
    new = {"overrides" if key == "comparison" else key: value for key, value in raw.items()}
    if isinstance(data := raw.get("data"), dict) and isinstance(data.get("notes"), list):
        new["data"] = data | {"notes": [*map(_note, data["notes"])]}
    return new | {"version": 2, "id": digest[:12]}
