"""Gives each column of standard errors or CVs to the index that it is about, if there is one."""

import statistics
from collections.abc import Sequence

from core.messages import Message
from core.reading import words
from core.reading.grid import Found
from core.reading.notes import Say


def _owner(column: Found, columns: Sequence[Found], notes: list[Message]) -> Found | None:
    """The column that its name gives; failing that, the series that it follows."""
    name = column.own_name
    rest = "".join(w for w in words.words(name) if w not in words.ERRORS | words.PER_CENT)
    rest += "".join(filter(str.isdigit, name))
    same_file = [c for c in columns if c.file == column.file]
    near = [c for c in same_file if c.kind != "se"]
    if named := [c for c in near if rest and words.key(c.own_name) == rest]:
        return named[0]
    if rest not in ("", "log", "std", "standard", "type"):
        return None
    earlier = same_file[: same_file.index(column)]
    indices = [c for c in near if c.role == "index" and not c.is_effort]
    if len(indices) != 1 and not (earlier and earlier[-1] in indices):
        return None
    amounts = ("catch", "part", "total", "biomass")
    series = [c for c in earlier if c.role in ("catch", "index") or c.kind in amounts]
    if series and series[-1] not in indices:
        notes.append(Say.NOT_ITS_ERROR(column=name, other=series[-1].name, index=indices[0].name))
        return None
    return (series or indices)[-1]


def _typical(column: Found) -> float:
    return statistics.median([value for value in column.numbers().values() if value > 0] or [0])


def _in_per_cent(column: Found) -> bool:
    """A CV of 3 would be no estimate at all, so one that large is in per cent."""
    label = f"{column.header} {column.unit}"
    found = words.vocabulary(label)
    if "%" in label or found & words.PER_CENT:
        return _typical(column) > 1
    is_cv = "cv" in found or (column.role == "se" and "cv" in words.vocabulary(column.file))
    return is_cv and 3 <= _typical(column) <= 100


def _to_fractions(column: Found, notes: list[Message]) -> None:
    for place, entry in enumerate(column.entries):
        if isinstance(entry.cell, float) and entry.cell > 0:
            column.entries[place] = entry._replace(cell=entry.cell / 100)
    column.unit = ""
    notes.append(Say.PER_CENT(column=column.name))


def settle_errors(columns: Sequence[Found], notes: list[Message]) -> None:
    for column in columns:
        if column.role is None and column.kind == "se":
            owner = _owner(column, columns, notes)
            if not owner or owner.role != "index" or owner.is_effort:
                continue
            if any(other.of is owner for other in columns):
                continue
            if _typical(column) > 1 and not _in_per_cent(column):
                notes.append(Say.LARGE_ERROR(column=column.name))
                continue
            column.role, column.of = "se", owner
            notes.append(Say.STANDARD_ERROR(column=column.name, index=owner.name))
        if column.role == "se" and column.of and column.of.role != "index":
            column.role = "ignored"
        elif column.role == "se" and _in_per_cent(column):
            _to_fractions(column, notes)
