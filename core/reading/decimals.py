"""Whether 1,234 and 1.234 are about one or about a thousand: by the other numbers, or by asking."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from core.data.records import Cell
from core.fields import plain, quote
from core.reading.cells import Raw, is_marked, is_missing, number, written
from core.reading.grid import Row, Table
from core.reading.notes import Say
from core.reading.request import Answers, Question, listing


def _evidence(cells: Iterable[Raw]) -> tuple[Counter[str], list[int]]:
    """How many cells can be read with only one of the marks, and which read differently."""
    votes: Counter[str] = Counter()
    ambiguous = []
    for place, cell in enumerate(cells):
        if isinstance(cell, str) and ("." in cell or "," in cell):
            point, comma = number(cell, "."), number(cell, ",")
            if point is not None and comma is not None:
                ambiguous += [place] if point != comma else []
            elif point is not None or comma is not None:
                votes["." if comma is None else ","] += 1
    return votes, ambiguous


def _clear(votes: Counter[str]) -> str | None:
    """A few dissenters are typing slips, and are shown as such."""
    return next((a for a, b in (".,", ",.") if votes[a] > 3 * votes[b]), None)


def _plainly_points(table: Table, cells: Sequence[Raw], ambiguous: Sequence[int]) -> bool:
    """Programs that separate with commas or spaces write points. Yet 987 beside 1.012 is odd."""
    if table.header[table.year].lower() == "time_start":  # SPiCT's input is written by R
        return True
    if table.separator not in (",", " "):
        return False
    whole = [number(cell, ".") or 0 for cell in cells if written(cell).isdigit()]
    return max(whole, default=0) < 20 * min(abs(number(cells[p], ".") or 0) for p in ambiguous)


def values_of(
    table: Table, rows: Sequence[Row], columns: Mapping[int, Sequence[Raw]], answers: Answers
) -> dict[int, list[Cell]]:
    """`columns` holds the cells of `rows` that are to be numbers."""
    evidence = {c: _evidence(cells) for c, cells in columns.items()}
    overall = sum((votes for votes, _ in evidence.values()), Counter[str]())
    overall = overall or _evidence(row.at(c) for row in table.sample for c in columns)[0]
    values, grouped = {}, []
    for c, cells in columns.items():
        votes, ambiguous = evidence[c]
        point = _clear(votes) if votes.total() >= 3 else None
        if point is None and ambiguous:
            # One odd cell is too little to rescale a column by a thousand.
            point = answers.decimal or (_clear(overall) if overall.total() > 1 else None)
        if point is None and ambiguous:
            commas = overall[","] or any("," in written(cells[p]) for p in ambiguous)
            if commas or not (overall["."] or _plainly_points(table, cells, ambiguous)):
                raise _question(table, table.row_of(rows[ambiguous[0]], c), cells[ambiguous[0]])
        point = point or _clear(overall) or answers.decimal or _likelier(votes or overall)
        values[c] = [_value(cell, point) for cell in cells]
        grouped += [(cells[p], values[c][p]) for p in ambiguous if point not in written(cells[p])][
            :1
        ]
        pairs = zip(rows, cells, values[c], strict=True)
        marked = [table.row_of(r, c) for r, x, v in pairs if isinstance(v, float) and is_marked(x)]
        if marked:
            table.note(Say.MARKS, rows=listing(marked))
    if grouped:
        cell, value = grouped[0]
        table.note(Say.THOUSANDS, cell=quote(cell), value=value or 0.0)
    return values


def _likelier(votes: Counter[str]) -> str:
    return "," if votes[","] > votes["."] else "."


def _value(cell: Raw, point: str) -> Cell:
    if is_missing(cell):
        return None
    value = number(cell, point)
    return written(cell) if value is None else value


def _question(table: Table, row: int, cell: Raw) -> Question:
    point, comma = (plain(number(cell, mark) or 0) for mark in ".,")
    return Question(
        f"{table.file}: is {quote(cell)} in row {row} the number {point} or {comma}?",
        "--decimal",
        [
            (f"{point} (decimal point)", {"decimal": "."}),
            (f"{comma} (decimal comma)", {"decimal": ","}),
        ],
        f"point (for {point}) or --decimal comma (for {comma})",
    )
