"""The kinds of parameter. Each reads a value from Python, a link or a box, and writes it back."""

import math
import numbers
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from core.errors import InputError


def quote(raw: object) -> str:
    """A user's value, cut short enough to stand in a message."""
    try:
        text = str(raw)
    except ValueError:  # an integer with thousands of digits
        text = "a huge number"
    return repr(text if len(text) <= 40 else text[:37] + "...")


def plain(number: float, digits: int = 12) -> str:
    return f"{number:.{digits}g}"


@dataclass(frozen=True, kw_only=True)
class Field(ABC):
    label: str
    default: Any = None
    meaning: str = ""  # a few words under the control: what it is in this model
    help: str = ""
    source: str = ""
    prominent: bool = False  # shown beside the five standard sliders, not folded away
    name: str = ""  # filled in by `Params.fields`

    @abstractmethod
    def read(self, raw: object) -> Any:
        """The checked value, from a Python value or the text of a link or a command."""

    @abstractmethod
    def write(self, value: Any) -> str:
        """The text that `read` turns back into exactly `value`."""

    @abstractmethod
    def show(self, value: Any) -> str:
        """The value as the page words it."""

    @abstractmethod
    def allowed(self) -> str: ...

    def refuse(self, raw: object) -> InputError:
        return InputError({self.name: f"{self.name} must be {self.allowed()}; got {quote(raw)}."})


@dataclass(frozen=True, kw_only=True)
class Number(Field):
    """Links and Python use `unit`. The page shows `value * scale` in `shown_unit`."""

    low: float
    high: float
    unit: str = ""
    step: float | None = None  # of the slider, as shown; without one there is only a box
    scale: float = 1.0
    shown_unit: str | None = None
    whole: bool = False

    @property
    def page_unit(self) -> str:
        return self.unit if self.shown_unit is None else self.shown_unit

    def read(self, raw: object) -> float:
        value = self._checked(_to_float(raw))
        if value is None:
            raise self.refuse(raw)
        return value

    def read_typed(self, text: str) -> float:
        """The value of what was typed in the page's box, where the shown unit applies."""
        digits = text.strip().removesuffix(self.page_unit).removesuffix("%").strip()
        digits = re.sub(r"(?<=\d)\s(?=\d{3}(?!\d))", "", digits)  # as the page groups thousands
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
            whole, decimal = digits.replace(",", ""), plain(float(digits.replace(",", ".")))
            problem = (
                f"{self.label}: {quote(text)} can be read two ways. Type {whole} or {decimal}."
            )
            raise InputError({self.name: problem})
        number = _to_float(digits.replace(",", "."))
        # The box shows four digits of the default; typing those back means the default itself.
        is_default = self.default is not None and number == float(self.shown(self.default, 4))
        value = self.default if is_default else self._checked(number / self.scale)
        if value is None:
            allowed = self._range(self.scale, self.page_unit)
            raise InputError({self.name: f"{self.label} must be {allowed}; got {quote(text)}."})
        return value

    def write(self, value: float) -> str:
        return plain(value)

    def shown(self, value: float, digits: int = 6) -> str:
        return plain(value * self.scale, 4 if value == self.default else digits)

    def show(self, value: float) -> str:
        return f"{self.shown(value)} {self.page_unit}".strip()

    def allowed(self) -> str:
        in_per_cent = self.scale == 100 and self.page_unit == "%"
        hint = " (a fraction: 0.05 is 5%)" if in_per_cent else ""
        return self._range(1.0, "" if hint else self.unit) + hint

    def _range(self, scale: float, unit: str) -> str:
        kind = "a whole number" if self.whole else "a number"
        ends = f"from {plain(self.low * scale, 6)} to {plain(self.high * scale, 6)}"
        return f"{kind} {ends} ({unit})" if unit else f"{kind} {ends}"

    def _checked(self, number: float) -> float | None:
        # Twelve digits: a slider, a link and a command then give one value, and one cache key.
        number = float(plain(number)) + 0.0
        for exact in (self.default, self.low, self.high):
            if exact is not None and number == float(plain(exact)):
                number = float(exact)
        # A limit such as 1/12 is printed to six digits, and what is printed must be accepted.
        low, high = (float(plain(end, 6)) for end in (self.low, self.high))
        if not min(low, self.low) <= number <= max(high, self.high):
            return None
        if self.whole:
            return int(number) if number.is_integer() else None
        return number


def _to_float(raw: object) -> float:
    """A number, its text or a ratio such as 1/3; NaN for anything else."""
    try:
        if isinstance(raw, str) and "_" not in raw:
            top, slash, bottom = raw.partition("/")
            return float(top) / float(bottom) if slash else float(top)
        if isinstance(raw, numbers.Real) and not isinstance(raw, bool):
            return float(raw)
    except (ValueError, ArithmeticError):
        pass
    return math.nan


@dataclass(frozen=True, kw_only=True)
class Numbers(Field):
    """Several numbers that go together, written `1000,500`."""

    parts: tuple[Number, ...]

    def read(self, raw: object) -> tuple[float, ...]:
        items = raw.strip("()[] ").split(",") if isinstance(raw, str) else raw
        if not isinstance(items, Iterable) or isinstance(items, Mapping | set | bytes):
            raise self.refuse(raw)
        try:
            return tuple(part.read(item) for part, item in zip(self.parts, items, strict=True))
        except (ValueError, TypeError):
            raise self.refuse(raw) from None

    def write(self, value: tuple[float, ...]) -> str:
        return ",".join(map(plain, value))

    def show(self, value: tuple[float, ...]) -> str:
        pairs = zip(self.parts, value, strict=True)
        return ", ".join(f"{part.show(item)} {part.label.lower()}" for part, item in pairs)

    def allowed(self) -> str:
        parts = " and ".join(f"{part.label.lower()}, {part.allowed()}" for part in self.parts)
        return f"{len(self.parts)} numbers with a comma between them: {parts}"


@dataclass(frozen=True, kw_only=True)
class Choice(Field):
    options: Mapping[str, str] = field(hash=False)  # value: label

    def read(self, raw: object) -> str:
        for option in self.options:
            if isinstance(raw, str) and raw.strip().lower() == option.lower():
                return option
        raise self.refuse(raw)

    def write(self, value: str) -> str:
        return value

    def show(self, value: str) -> str:
        return self.options[value]

    def allowed(self) -> str:
        return "one of " + ", ".join(f"{value} ({label})" for value, label in self.options.items())
