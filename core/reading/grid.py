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
    name: str = ""  # of the stock, by the title
    label: str = ""  # after its columns' names, where another table has the same
    below: list[Row] = field(default_factory=list)  # the rows from where the next table starts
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
class Split:
    """What tells a year's rows apart, in a table that has several."""

    columns: dict[int, str]  # by place in the table
    labels: dict[int, tuple[str, ...]]  # by row, one for each of the columns
    periods: list[int]  # which of the labels are parts of the year; the others are fleets
    seasons: dict[int, str]  # by row, its month or quarter, to show whether a year is whole
    is_known: bool  # all are named as parts of a whole, like Month or Gear
    times: dict[int, float]  # by row, as a share of the year

    @property
    def name(self) -> str:
        return " and ".join(self.columns.values()) or "row"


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
    made_from: "tuple[Found, ...]" = field(default=(), kw_only=True)  # see `Column`
    row_units: list[str] = field(default_factory=list)  # only where they differ
    is_effort: bool = False  # as an "index", it gives the catch (or the column `of`) per effort
    times: dict[int, float] = field(default_factory=dict)  # by year, as a share of it, where stated
    split: Split | None = None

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
