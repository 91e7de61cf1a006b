"""What a reader is given, and what it may ask in return."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import BeforeValidator, Field

from core.data.records import AgeQuantity, Record
from core.errors import InputError

Name = Annotated[str, Field(max_length=400)]
Names = Annotated[
    tuple[Name, ...],
    BeforeValidator(lambda given: (given,) if isinstance(given, str) else given),
    Field(max_length=1000),
]
Held = Literal[AgeQuantity, "total_catch", "none"]  # by a table by age, or a Lowestoft file
Option = tuple[str, dict[str, Any]]
ALL_SHEETS = "*"
PASTED, FRAME = UNNAMED_FILES = "pasted", "DataFrame"  # what stands for a name, where there is none


class Upload(NamedTuple):
    name: str
    data: bytes


class Answers(Record):
    """Names match in any letter case. None leaves the matter to the reader."""

    stock: Name | None = None
    year: Name | None = None
    catch: Names | None = None  # added up
    index: Names | None = None  # empty for no index
    index_zeros: Literal["missing", "keep"] | None = None
    final_zero: Literal["missing", "keep"] | None = None  # a catch of 0 in the last years
    decimal: Literal[".", ","] | None = None
    sheet: Names | None = None  # each a name, FILE:NAME or `ALL_SHEETS`
    units: dict[Name, Name] = Field(default={}, max_length=1000)  # what a column is in
    rows: dict[Literal["catch", "index"], Name] = Field(default={})  # for several rows in a year
    convert: Name | None = None  # the unit to bring catches to
    quantity: dict[Name, Held] = Field(default={}, max_length=1000)  # by at-age file


class Question(InputError):  # noqa: N818
    """Each option's fields replace those of the answers, and keep what was answered before."""

    def __init__(self, text: str, flag: str, options: Sequence[Option], usage: str) -> None:
        field = flag.lstrip("-").replace("-", "_")
        super().__init__({field: f"{text} Settle it with {flag} {usage}."})
        self.text, self.flag, self.options, self.usage = text, flag, list(options), usage

    def __reduce__(self) -> tuple[Any, ...]:
        return Question, (self.text, self.flag, self.options, self.usage)


def refusal(file: str, message: str) -> InputError:
    return InputError({"file": f"{file}: {message}"})


def listing(names: Sequence[object], most: int = 12) -> str:
    shown = ", ".join(str(name)[:80] for name in names[:most])
    return shown + (f" and {len(names) - most:,} more" if len(names) > most else "")
