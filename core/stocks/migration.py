"""Brings what older saved stocks hold up to date."""

from core.data.records import Note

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


def note_from_format_1(text: str) -> Note:
    """Only the codes that something acts on are recovered. The rest are `other`."""
    code = next((code for code, phrase in FORMAT_1_PHRASES.items() if phrase in text), "other")
    return Note(code=code, text=text)
