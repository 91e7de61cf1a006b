"""What a column's name and values say against its being an index of abundance."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from core.reading import words
from core.reading.grid import Found
from core.reading.notes import Seems

# These leave a column out, with a note. Any other doubt is put to the user.
CERTAIN = frozenset({Seems.YEARS, Seems.KEY, Seems.MONEY, Seems.COUNT, Seems.BOUND, Seems.LOG})
_PERCENTILES = {"2.5", "025", "5", "05", "10", "25", "75", "90", "95", "97.5", "975"}
_PLACES = ("area", "zone", "zona", "region", "div", "division", "sd", "gsa", "fu", "fleet")
_NUMBERED = re.compile(r"(.*?)[ _.]*(?:(?<![a-z])p|(?<![a-z])q(?=\d\d))?(\d+(?:\.\d)?)")


def _subject(column: Found) -> set[str]:
    """The words for what is measured, without those for its unit: not the haul of "kg per haul"."""
    found = words.words(column.own_name.partition("/")[0])
    units = words.RATE | {"kg", "t"}
    return set(found[: next((n for n, w in enumerate(found) if n and w in units), len(found))])


def holds_years(column: Found) -> bool:
    values = column.numbers()
    if not values or not all(1800 <= value <= 2200 for value in values.values()):
        return False
    steps = [abs(b - a) for a, b in pairwise(value for _, value in sorted(values.items()))]
    counts_up = len(steps) > 2 and all(0.7 < step < 1.3 for step in steps)
    return counts_up or all(abs(value - year) < 2 for year, value in values.items())


def _by_name(column: Found, values: Sequence[float]) -> Seems | None:
    found = _subject(column)
    whole = all(value.is_integer() for value in values)
    is_rate = (
        found & words.ABUNDANCE
        or found != set(words.words(column.own_name))
        or "/" in column.own_name
    )
    is_yearly = found & {"effect", "by", "series"}
    signs = (
        (Seems.MONEY, found & words.MONEY),
        (Seems.BOUND, found & words.BOUNDS),
        (Seems.LOG, words.names_log(column.own_name)),
        (Seems.KEY, whole and found & words.KEYS),
        (Seems.COUNT, whole and found & words.SAMPLES),
        (Seems.SIZE, whole and found & words.EFFORT_COUNTS),
        (Seems.SIZE, whole and found & {"n", "nb"} and not is_rate),
        (Seems.TIME, whole and "day" in found and not is_rate),
        (Seems.TIME, found & (words.YEAR - {"an", "ar"} | words.TIMES) and not is_yearly),
        (Seems.YOUNG, found & words.YOUNG),
        (Seems.OTHER, found & words.CONDITIONS),
    )
    return next((seems for seems, shown in signs if shown), None)


def _by_values(values: Sequence[float]) -> Seems | None:
    if len(values) < 5:
        return None
    if len(set(values)) == 1:
        return Seems.CONSTANT
    if all(b - a == 1 for a, b in pairwise(values)):
        return Seems.COUNTER
    negative = [value for value in values if value < 0 and not value.is_integer() and value > -99]
    return Seems.NEGATIVE if len(negative) > max(1, len(values) / 5) else None


def doubt_about(column: Found) -> Seems | None:
    if holds_years(column):
        return Seems.YEARS
    if words.key(column.own_name) in words.ABUNDANCE:
        return None  # a plain name is trusted, and its bad cells are reported
    values = [value for _, value in sorted(column.numbers().items())]
    return _by_name(column, values) or _by_values(values)


def _percentiles(columns: Sequence[Found]) -> list[Found]:
    """Index_5 is a percentile beside Index or Index_95, but the fifth index beside Index_4."""
    stems: dict[str, dict[str, Found]] = defaultdict(dict)
    for column in columns:
        name = words.fold(column.own_name)
        match = _NUMBERED.fullmatch(name)
        stems[words.key(match[1] if match else name)][match[2] if match else ""] = column
    found = []
    for stem, group in stems.items():
        has_rival = len(group) > 1 or (stem in words.INDEX and len(columns) > 1)
        if has_rival and not stem.endswith(_PLACES) and group.keys() <= _PERCENTILES | {"", "50"}:
            found += [column for number, column in group.items() if number in _PERCENTILES]
    return found


def doubts_among(columns: Sequence[Found]) -> dict[Found, Seems]:
    """Each column's own doubt, or one that the others raise."""
    doubts = {column: seems for column in columns if (seems := doubt_about(column))}
    sound = [column for column in columns if column not in doubts]
    doubts |= dict.fromkeys(_percentiles(sound), Seems.PERCENTILE)
    # LL is a longline, unless there is an upper limit to go with it.
    names = {tuple(words.words(column.own_name)) for column in columns}
    for column in sound:
        parts = words.words(column.own_name)
        if "ll" in parts and tuple("ul" if word == "ll" else word for word in parts) in names:
            doubts[column] = Seems.BOUND
    species = {
        c: frozenset(words.words(c.own_name)) & words.SPECIES for c in sound if c not in doubts
    }
    if len(set(filter(None, species.values()))) > 1:
        doubts |= {column: Seems.SPECIES for column, named in species.items() if named}
    return doubts
