"""What was understood of a user's files. The user can correct it, so a cell may still be wrong."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, FiniteFloat

MOST_YEARS, MOST_COLUMNS, MOST_AGES = 500, 60, 60
Label = Annotated[str, Field(max_length=120)]
Note = Annotated[str, Field(max_length=600)]
Cell = FiniteFloat | Label | None  # text is what could not be read as a number
Role = Literal["catch", "index", "se", "ignored"]
AgeQuantity = Literal[
    "numbers", "catch_numbers", "stock_weight", "catch_weight", "maturity", "natural_mortality",
    "fishing_mortality",
]  # fmt: skip


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Column(Record):
    """Several columns of catch are added up."""

    name: Label  # no two are the same
    role: Role
    unit: Label = ""  # a key of `MASSES`, any other words in the header, or empty if not stated
    of: Label = ""  # for standard errors, the name of their index
    file: Label = ""
    cells: tuple[Cell, ...] = Field(max_length=MOST_YEARS)  # one for each of the years
    rows: tuple[int | None, ...] = Field(default=(), max_length=MOST_YEARS)  # of the file


class Series(Record):
    """Catches and indices by year."""

    kind: Literal["series"] = "series"
    name: Label = ""
    years: tuple[int, ...] = Field(min_length=1, max_length=MOST_YEARS)  # in order; may repeat
    columns: tuple[Column, ...] = Field(max_length=MOST_COLUMNS)
    notes: tuple[Note, ...] = Field(default=(), max_length=100)  # what was skipped or assumed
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
    notes: tuple[Note, ...] = Field(default=(), max_length=100)


Data = Annotated[Series | AtAge, Field(discriminator="kind")]
