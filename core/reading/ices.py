"""What is particular to ICES's tables: catches beside landings, and reference points' units."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Literal

from core.data.units import MASSES
from core.messages import Message
from core.reading import words
from core.reading.cells import is_missing, written
from core.reading.grid import Found, Table
from core.reading.notes import Say
from core.reading.request import listing

Point = Literal["blim", "btrigger", "fmsy"]
_POINTS: dict[str, Point] = {
    "blim": "blim", "msybtrigger": "btrigger", "btrigger": "btrigger", "fmsy": "fmsy",
}  # fmt: skip
RELATIVE, PER_CENT = "relative", "%"
RELATIVE_WORDS = re.compile(r"relativ|/ ?[bf] ?_?msy|\brel\b|\b[bf] ?_?(?:b|f)msy")
PER_CENT_WORDS = re.compile(r"%|per ?cent")
HIGHEST_F = 3.0


def _completed(catches: Found, parts: Sequence[Found], notes: list[Message]) -> Found | None:
    """With the landings, and any discards, in the years that have no catch."""
    landings, known = parts[0], {e.year for e in catches.entries if e.cell not in (None, 0)}
    lost = {year for year, landed in landings.numbers().items() if landed > 0} - known
    names = {"file": catches.file, "catch": catches.name, "landings": landings.name}
    if not lost:
        return None
    units = {part.unit for part in [catches, *parts]} - {""}
    if len(units) > 1 or any(part.row_units or part.split for part in [catches, *parts]):
        notes.append(Say.LANDINGS_LONGER(count=len(lost), **names))
        return None
    values = [part.numbers() for part in parts]
    sums = {year: sum(max(each.get(year, 0), 0) for each in values) for year in values[0]}
    entries = [e for e in catches.entries if e.year not in lost]
    entries += [e._replace(cell=sums[e.year]) for e in landings.entries if e.year in lost]
    both = {y: caught for y, caught in catches.numbers().items() if caught > 0 and y in values[0]}
    share = sum(values[0][year] for year in both) / sum(both.values()) if both else 1.0
    has_discards = len(values) > 1 and lost <= values[1].keys()
    is_short = not has_discards and not math.isclose(share, 1, abs_tol=0.01)
    short = Say.LANDINGS_SHORT(share=share) if is_short else ""
    notes.append(Say.LANDINGS_FILL(years=listing(sorted(lost), 6), short=short, **names))
    name = f"{catches.name[:50]} or {landings.name[:50].lower()}"
    return Found(catches.file, name, name, "".join(units), entries, "catch")


def name_catch(columns: Mapping[str, Found], notes: list[Message]) -> list[Found]:
    """Catches are the total; landings and discards stand in for them. Returns any new column."""
    catches = columns.get("catches") or columns.get("catch")
    landings, discards = columns.get("landings"), columns.get("discards")
    parts = [part for part in (landings, discards) if part]
    if catches and landings and (whole := _completed(catches, parts, notes)):
        return [whole]
    if catches:
        catches.role = "catch"
    elif landings:
        landings.role = "catch"
        if discards and discards.numbers().keys() == landings.numbers().keys():
            discards.role = "catch"
        elif discards:
            notes.append(Say.NO_DISCARDS(file=discards.file))
    return []


def state_units(table: Table, header: Sequence[str], columns: Mapping[str, Found]) -> None:
    """A reference point is in the unit of the series that it is drawn against."""

    def stated(*names: str) -> str:
        places = [c for c, name in enumerate(header) if words.key(name) in names]
        cells = {row.at(c): 0 for row in table.rows[:500] for c in places}
        return " ".join(written(cell) for cell in cells if not is_missing(cell))

    def unit_of(*names: str) -> str:
        return next((columns[name].unit for name in names if name in columns), "")

    keys = set(map(words.key, header))
    fishing = stated("fishingpressureunits", "funits") or unit_of("fishingpressure", "f")
    size = stated("stocksizeunits") or unit_of("ssb", "stocksize")
    for key, column in columns.items():
        if key not in _POINTS or column.unit:
            continue
        is_rate = _POINTS[key] == "fmsy"
        unit, series = (fishing, "fishingpressure") if is_rate else (size, "stocksize")
        text = words.fold(f"{stated(series + 'description')} {unit}")
        only_ratio = ("ffmsy" if is_rate else "bbmsy") in keys and not keys & {series, "f", "ssb"}
        if RELATIVE_WORDS.search(text) or only_ratio:
            column.unit = RELATIVE
        elif is_rate:
            is_one = set(column.numbers().values()) == {1} and "ratio" in text
            column.unit = PER_CENT if PER_CENT_WORDS.search(text) else RELATIVE * is_one
        else:
            column.unit = words.mass(unit) or unit


def official_points(found: Sequence[Found], notes: list[Message]) -> dict[Point, float]:
    """Only a mass and a yearly rate can be set beside a model's."""
    points: dict[Point, float] = {}
    for column in found:
        name, values = _POINTS.get(words.key(column.name)), set(column.numbers().values())
        if not name or len(values) != 1 or (value := min(values)) <= 0:
            continue
        said = {"file": column.file, "point": column.name, "value": value}
        if name == "fmsy" and column.unit == PER_CENT:
            points[name] = value / 100
            notes.append(Say.POINT_PER_CENT(rate=value / 100, **said))
        elif column.unit == RELATIVE:
            notes.append(Say.POINT_RELATIVE(**said))
        elif (name == "fmsy" and value > HIGHEST_F) or (
            name != "fmsy" and column.unit not in MASSES and (column.unit or value <= 1)
        ):
            notes.append(Say.POINT_UNIT(unit=column.unit or "an unstated unit", **said))
        else:
            points[name] = value
    return points
