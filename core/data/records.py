"""What was understood of a user's files. The user can correct it, so a cell may still be wrong."""

from operator import not_
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, FiniteFloat

from core.messages import Message

MOST_YEARS, MOST_COLUMNS, MOST_AGES, MOST_NOTES = 500, 60, 60, 100
Label = Annotated[str, Field(max_length=120)]
Cell = FiniteFloat | Label | None  # text is what could not be read as a number
Time = Annotated[float, Field(ge=0, le=1)]  # of the year: 0 is 1 January, and 0.5 is mid-year
Role = Literal["catch", "index", "se", "ignored"]
AgeQuantity = Literal[
    "numbers", "catch_numbers", "stock_weight", "catch_weight", "maturity", "natural_mortality",
    "fishing_mortality",
]  # fmt: skip
Mortality = Literal["fishing", "natural"]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Note(Record):
    """What a reader skipped or assumed: a `Message` as a saved stock keeps it."""

    code: Label  # the message's name, in lower case
    text: str = Field(max_length=600)

    @classmethod
    def of(cls, message: Message) -> "Note":
        text, code = str(message), message.code.name.lower()
        return cls(code=code, text=text if len(text) <= 600 else text[:597] + "...")

    def __str__(self) -> str:
        return self.text


class Column(Record):
    """Several columns of catch are added up."""

    name: Label  # no two are the same
    role: Role
    unit: Label = ""  # a key of `MASSES`, any other words in the header, or empty if not stated
    of: Label = ""  # for standard errors, the name of their index
    # For a catch per effort, the names of its effort and then of its catches.
    made_from: tuple[Label, ...] = Field(default=(), max_length=MOST_COLUMNS, exclude_if=not_)
    file: Label = ""
    cells: tuple[Cell, ...] = Field(max_length=MOST_YEARS)  # one for each of the years
    rows: tuple[int | None, ...] = Field(default=(), max_length=MOST_YEARS)  # of the file
    times: tuple[Time | None, ...] = Field(default=(), max_length=MOST_YEARS, exclude_if=not_)


class Series(Record):
    """Catches and indices by year."""

    kind: Literal["series"] = "series"
    name: Label = ""
    years: tuple[int, ...] = Field(min_length=1, max_length=MOST_YEARS)  # in order; may repeat
    columns: tuple[Column, ...] = Field(max_length=MOST_COLUMNS)
    notes: tuple[Note, ...] = Field(default=(), max_length=MOST_NOTES)
    official: dict[Literal["blim", "btrigger", "fmsy"], FiniteFloat] = {}  # if the file has them


class AgeTable(Record):
    file: Label = ""
    unit: Label = ""
    rows: tuple[tuple[FiniteFloat | None, ...], ...] = Field(max_length=MOST_YEARS)  # [year][age]


class AtAge(Record):
    """Tables by year and age. All have every year, with None where one says nothing."""

    kind: Literal["at_age"] = "at_age"
    name: Label = ""
    years: tuple[int, ...] = Field(min_length=1, max_length=MOST_YEARS)
    ages: tuple[int, ...] = Field(min_length=2, max_length=MOST_AGES)
    plus_group: bool | None = None  # None if the files do not say
    tables: dict[AgeQuantity, AgeTable]
    # The share of each mortality that comes before spawning. Only a forecast uses it.
    before_spawning: dict[Mortality, AgeTable] = Field(default={}, exclude_if=not_)
    # A forecast's inputs: the years lie ahead, None is "from the year before", and the fishing
    # mortality may be only a pattern.
    is_forecast: bool = Field(default=False, exclude_if=not_)
    notes: tuple[Note, ...] = Field(default=(), max_length=MOST_NOTES)


Data = Annotated[Series | AtAge, Field(discriminator="kind")]
