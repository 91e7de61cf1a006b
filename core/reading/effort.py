"""Makes an index from a column of fishing effort: the catch per unit of it."""

from collections.abc import Iterator, Sequence

from core.data.records import Cell
from core.messages import Message
from core.reading import words
from core.reading.grid import Found
from core.reading.notes import Say
from core.reading.request import listing


def _fleet(column: Found) -> set[str]:
    parts = {*words.words(column.name), "".join(filter(str.isdigit, column.name))}
    return parts - words.EFFORT - words.EFFORT_UNITS - words.CATCH - words.LANDINGS - {""}


def catches_of(effort: Found, columns: Sequence[Found]) -> list[Found]:
    """Its own fleet's catch, where the format or the names show one; otherwise the whole catch."""
    if effort.of:
        return [effort.of]
    catches = [column for column in columns if column.role == "catch"]
    return [c for c in catches if _fleet(effort) and _fleet(c) == _fleet(effort)] or catches


def catch_rate(caught: float | None, effort: Cell) -> Cell:
    if not isinstance(effort, float) or effort < 0:
        return effort  # a bad cell is kept, to be reported
    if not (caught and caught > 0 and effort):
        return None
    return caught / effort if caught / effort < 1e300 else "too large"


def catch_per_effort(columns: Sequence[Found], notes: list[Message]) -> Iterator[Found]:
    """An index for each effort that was given the role of one. The effort itself is set aside."""
    for effort in [c for c in columns if c.is_effort and c.role == "index"]:
        catches = catches_of(effort, columns)
        effort.role, effort.of = "ignored", None
        if not catches:
            continue
        parts = [column.numbers() for column in catches]
        total = {y: sum(p[y] for p in parts) for y in parts[0] if all(y in p for p in parts)}
        entries = [e._replace(cell=catch_rate(total.get(e.year), e.cell)) for e in effort.entries]
        name = f"Catch per {effort.name[:105]}"
        caught = listing([column.name for column in catches], 4)
        notes.append(Say.CATCH_PER_EFFORT(index=name, catch=caught, effort=effort.name))
        pairs = zip(effort.entries, entries, strict=True)
        if lost := [old.year for old, new in pairs if old.cell is not None and new.cell is None]:
            notes.append(Say.NO_RATE(index=name, years=listing(lost, 6)))
        mid_year = {entry.year: 0.5 for entry in entries}  # it is a mean over the year
        made_from = (effort, *catches)
        yield Found(
            effort.file, name, name, "", entries, "index", times=mid_year, made_from=made_from
        )
