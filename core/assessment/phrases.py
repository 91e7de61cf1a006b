"""Numbers as an assessment's messages show them."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from core.cells import Cell
from core.messages import Message
from core.report import Quantity, chance, rounded

LABELS = {
    "msy": "MSY",
    "b_over_bmsy": "today's stock (B/Bmsy)",
    "f_over_fmsy": "the latest fishing (F/Fmsy)",
    "r": "the growth rate (r)",
    "K": "the unfished stock (K)",
    "start": "the stock left when records began",
    "depletion": "the stock left in the year of your belief",
    "process_error": "the stock's natural ups and downs",
}
SHARES = ("start", "depletion", "process_error")


class Chance(float):
    """It never reads 0% or 100%: no assessment is so sure."""

    def __str__(self) -> str:
        return "under 1%" if self < 0.01 else "over 99%" if self > 0.99 else f"{self:.0%}"


class Odds(Chance):
    """The same with its article, to stand before "chance"."""

    def __str__(self) -> str:
        if not 0.01 <= self <= 0.99:
            return "a less than 1%" if self < 0.5 else "a more than 99%"
        text = super().__str__()
        return f"{'an' if text.startswith(('8', '11', '18')) else 'a'} {text}"


class ChanceQuantity(Quantity):
    """The same in a table of figures."""

    @classmethod
    def named(cls, name: str, label: str) -> Self:
        return cls(**vars(chance(name, label)))

    def digits(self, value: float, error: float = 0.0, sign: str = "") -> Cell:
        if sign:  # a change in a chance
            return super().digits(value, error, sign)
        return Cell(str(Chance(value)).removesuffix("%"), value=self._scaled(value))


class Span(NamedTuple):
    """A range. The unit "%" takes fractions."""

    low: float
    high: float
    unit: str = ""
    digits: int = 3

    def __str__(self) -> str:
        scale, unit = (100, "%") if self.unit == "%" else (1, f" {self.unit}".rstrip())
        ends = dict.fromkeys(rounded(scale * end, self.digits) for end in (self.low, self.high))
        return " to ".join(ends) + unit


def span(figure: str, ends: tuple[float, ...], mass: str) -> Span:
    """From the first of `ends` to the last, in that figure's unit."""
    if figure in ("msy", "K"):
        return Span(ends[0], ends[-1], mass)
    if figure in SHARES:
        return Span(ends[0], ends[-1], "%", 3 if ends[-1] >= 1 else 2)
    return Span(ends[0], ends[-1], "a year" if figure == "r" else "", 2)


class Sentences(tuple[Message, ...]):
    def __str__(self) -> str:
        return " ".join(map(str, self))


@dataclass(frozen=True)
class Advised(Message):
    """A message, and then what to do about it."""

    advice: Message

    def __str__(self) -> str:
        return f"{super().__str__()} {self.advice}"
