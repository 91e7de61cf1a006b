"""The shapes that a file passes through: a grid of cells, a table, and columns by year."""

from dataclasses import dataclass, field
from typing import NamedTuple

from core.data.records import Cell, Role
from core.messages import Message
from core.reading import words
from core.reading.cells import Raw, written
from core.reading.notes import Say


def unnamed(column: int) -> str:
    """What a column with no header is called, in notes and in answers."""
    return f"column {column + 1}"


class Row(NamedTuple):
    number: int  # in the file, from 1
    cells: tuple[Raw, ...]

    def at(self, place: int) -> Raw:
        return self.cells[place] if place < len(self.cells) else ""

    def text(self) -> str:
        return " ".join(written(cell) for cell in self.cells[:20] if cell != "")


@dataclass
class Grid:
    """A sheet or a text file, without its empty rows."""

    file: str  # FILE:SHEET where a workbook has several
    rows: list[Row]
    separator: str = ""  # none in a workbook


@dataclass
class Table:
    """Below the header, years run down the column `year`."""

    file: str
    header: list[str]
    rows: list[Row]
    year: int
    separator: str = ""
    title: str = ""
    across: list[int] | None = None  # if it was transposed, the file's row for each column
    stock: str = ""
    sample: list[Row] = field(default_factory=list)  # of all stocks, to show the decimal mark
    notes: list[Message] = field(default_factory=list)

    def note(self, say: Say, **values: object) -> None:
        self.notes.append(say(file=self.file, **values))

    def row_of(self, row: Row, column: int) -> int:
        return row.number if self.across is None else self.across[column]

    def place(self, row: Row) -> str:
        return f"{'row' if self.across is None else 'column'} {row.number}"


class Entry(NamedTuple):
    year: int
    cell: Cell
    row: int


@dataclass(eq=False)
class Found:
    """A column of numbers. A known format gives its role; otherwise that is None at first."""

    file: str
    header: str
    name: str
    unit: str
    entries: list[Entry]
    role: Role | None = None
    of: "Found | None" = None
    row_units: list[str] = field(default_factory=list)  # only where they differ
    is_effort: bool = False  # as an "index", it gives the catch (or the column `of`) per effort
    times: dict[int, float] = field(default_factory=dict)  # by year, as a share of it, where stated

    @property
    def own_name(self) -> str:
        """Without the file or number that `name` gains to tell it from its namesakes."""
        return words.split_unit(self.header)[0]

    @property
    def kind(self) -> words.Kind:
        """What its name says that it is."""
        return words.kind_of(self.name, self.unit) if self.header else "unknown"

    def numbers(self) -> dict[int, float]:
        return {year: cell for year, cell, _ in self.entries if isinstance(cell, float)}
