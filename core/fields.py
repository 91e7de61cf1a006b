"""The kinds of parameter. Each reads a value from Python, a link or a box, and writes it back."""

import itertools
import math
import numbers
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np

from core.errors import InputError, Term

YES, NO = ("yes", "true", "on", "1"), ("no", "false", "off", "0")


def quote(raw: object) -> str:
    """A user's value, cut short enough to stand in a message."""
    try:
        text = str(raw)
    except ValueError:  # an integer with thousands of digits
        text = "a huge number"
    quoted = repr(text if len(text) <= 40 else text[:37] + "...")
    return quoted if len(quoted) <= 60 else f"{quoted[:56]}...{quoted[0]}"  # escapes are long


def plain(number: float, digits: int = 12) -> str:
    text = f"{number:.{digits}g}"
    return f"{Decimal(text):f}" if "e" in text and 1e-7 <= abs(number) < 1e12 else text  # not 1e+04


@dataclass(frozen=True, kw_only=True)
class Field(ABC):
    label: str
    default: Any = None
    meaning: str = ""  # a few words under the control: what it is in this model
    help: str = ""
    source: str = ""
    prominent: bool = False  # shown beside the five standard sliders, not folded away
    idle: bool = False  # changes nothing in this scenario; `meaning` then says why
    hidden: bool = False  # its control is out of sight in this scenario
    in_view: bool = False  # its control stands in a view, not in the panel
    name: str = ""  # filled in by `Params.fields`

    def declared(self) -> Any:
        """As a field of a `Params`: `discount: float = Number(default=0.05, ...).declared()`."""
        return field(default=self.default, metadata={"kind": self})

    @property
    def is_void(self) -> bool:
        """Whether it has no value to show in this scenario. An idle number keeps its box."""
        return self.idle and (self.hidden or not isinstance(self, Number))

    @abstractmethod
    def read(self, raw: object) -> Any:
        """The checked value, from a Python value or the text of a link or a command."""

    def read_typed(self, text: str) -> Any:
        """The value of what was typed on the page, where the shown unit applies."""
        return self.read(text)

    @abstractmethod
    def write(self, value: Any) -> str:
        """The text that `read` turns back into exactly `value`."""

    def record(self, value: Any) -> Any:
        """The value as JSON holds it."""
        return list(value) if isinstance(value, tuple) else value

    @abstractmethod
    def show(self, value: Any) -> str:
        """The value as the page words it."""

    @abstractmethod
    def allowed(self) -> str: ...

    @property
    def term(self) -> Term:
        return Term(self.name, self.label)

    def value_term(self, value: Any) -> Term:
        return Term(self.write(value), self.show(value))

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
    decimals: int | None = None  # if further ones would be lost in the model's own rounding
    slider_low: float | None = None  # if some scenarios allow less than the slider offers
    slider_high: float | None = None  # if some scenarios allow more
    stops: tuple[float, ...] = ()  # the slider's positions, if not evenly spaced; `step` is then 1
    blank: str = ""  # if the value may be None: what an empty box means

    @property
    def span(self) -> tuple[float, float]:
        """Of the slider, and of a sweep."""
        low = self.low if self.slider_low is None else self.slider_low
        return low, self.high if self.slider_high is None else self.slider_high

    @property
    def page_unit(self) -> str:
        return self.unit if self.shown_unit is None else self.shown_unit

    def _is_blank(self, raw: object) -> bool:
        words = raw.strip().lower() if isinstance(raw, str) else None
        return bool(self.blank) and (raw is None or words in ("", "none", self.blank.lower()))

    def read(self, raw: object) -> Any:
        if self.blank and self._is_blank(raw):
            return None
        value = self._checked(_to_float(raw))
        if value is None:
            raise self.refuse(raw)
        return value

    def read_typed(self, text: str) -> Any:
        if self._is_blank(text):
            return None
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
            allowed = self._range(self.scale, self.page_unit) + ", or empty" * bool(self.blank)
            raise InputError({self.name: f"{self.label} must be {allowed}; got {quote(text)}."})
        return value

    def write(self, value: float | None) -> str:
        return "" if value is None else plain(value)

    def shown(self, value: float | None, digits: int = 6) -> str:
        if value is None:
            return ""
        return plain(value * self.scale, 4 if value == self.default else digits)

    def show(self, value: float | None) -> str:
        unit = "year" if (value, self.page_unit) == (1, "years") else self.page_unit
        return self.blank if value is None else f"{self.shown(value)} {unit}".strip()

    def value_term(self, value: float | None) -> Term:
        in_link = self.blank if value is None else plain(value, 6)
        return Term(in_link, self.show(value).replace(" %", "%"))

    def allowed(self) -> str:
        in_per_cent = self.scale == 100 and self.page_unit == "%"
        hint = " (a fraction: 0.05 is 5%)" if in_per_cent else ""
        return self._range(1.0, "" if hint else self.unit) + hint + ", or empty" * bool(self.blank)

    def _range(self, scale: float, unit: str) -> str:
        kind = "a whole number" if self.whole else "a number"
        ends = f"from {plain(self.low * scale, 6)} to {plain(self.high * scale, 6)}"
        return f"{kind} {ends} ({unit})" if unit else f"{kind} {ends}"

    def _checked(self, number: float) -> float | None:
        return _checked(number, self.default, self.low, self.high, self.decimals, self.whole)


@lru_cache(maxsize=8192)  # a request checks each of its numbers many times
def _checked(
    number: float, default: float | None, low: float, high: float, decimals: int | None, whole: bool
) -> float | None:
    # Twelve digits: a slider, a link and a command then give one value, and one cache key.
    number = float(plain(round(number, decimals) if decimals else number)) + 0.0
    for exact in (default, low, high):
        if exact is not None and number == float(plain(exact)):
            number = float(exact)
    # A limit such as 1/12 is printed to six digits, and what is printed must be accepted.
    if not min(float(plain(low, 6)), low) <= number <= max(float(plain(high, 6)), high):
        return None
    if whole:
        return int(number) if number.is_integer() else None
    return number


@dataclass(frozen=True, kw_only=True)
class Share(Number):
    """A fraction in links and Python, which the page shows in per cent."""

    low: float = 0.0
    high: float = 1.0
    unit: str = "share"
    scale: float = 100.0
    shown_unit: str | None = "%"


def _to_float(raw: object) -> float:
    """A number, its text or a ratio such as 1/3; NaN for anything else."""
    if type(raw) is float:
        return raw
    try:
        if isinstance(raw, str) and "_" not in raw:
            top, slash, bottom = raw.partition("/")
            return float(top) / float(bottom) if slash else float(top)
        if isinstance(raw, numbers.Real) and not isinstance(raw, bool):
            return float(raw)
    except (ValueError, ArithmeticError):
        pass
    return math.nan


def _items(raw: Any, most: int) -> list[object]:
    """The parts of `1000,500` or of a sequence, up to one too many."""
    if isinstance(raw, str):
        raw = raw.strip("()[] ").split(",")
    elif isinstance(raw, numbers.Real):
        raw = [raw]
    elif isinstance(raw, Mapping | set | bytes):
        raise TypeError
    return list(itertools.islice(raw, most + 1))


@dataclass(frozen=True, kw_only=True)
class Numbers(Field):
    """Several numbers that go together, written `1000,500`."""

    parts: tuple[Number, ...]

    def read(self, raw: object) -> tuple[float, ...]:
        try:
            items = _items(raw, len(self.parts))
            return tuple(part.read(item) for part, item in zip(self.parts, items, strict=True))
        except (ValueError, TypeError):
            raise self.refuse(raw) from None

    def write(self, value: tuple[float, ...]) -> str:
        return ",".join(map(plain, value))

    def show(self, value: tuple[float, ...]) -> str:
        pairs = zip(self.parts, value, strict=True)
        return ", ".join(f"{part.show(item)} {part.label.lower()}" for part, item in pairs)

    def allowed(self) -> str:
        first, *_, last = self.parts
        is_table = len(self.parts) > 3 and (first.low, first.high) == (last.low, last.high)
        if is_table:  # whose entries are all alike
            span = f"{first.label.lower()} to {last.label.lower()}"
            count = f"{len(self.parts)} numbers with commas between them"
            return f"{count} ({span}), each {last.allowed()}"
        parts = " and ".join(f"{part.label.lower()}, {part.allowed()}" for part in self.parts)
        return f"{len(self.parts)} numbers with a comma between them: {parts}"


@dataclass(frozen=True, kw_only=True)
class Cycle(Field):
    """One number, or a few that are used in turn: `0,0.25` in a link, and `0; 25` in its box."""

    part: Number
    longest: int
    is_list: bool = False  # not a cycle, and so it may be empty

    def read(self, raw: object) -> tuple[float, ...]:
        if self.is_list and isinstance(raw, str | tuple | list) and not raw:
            return ()
        try:
            values = tuple(map(self.part.read, _items(raw, self.longest)))
        except (ValueError, TypeError):
            values = ()
        if not 1 <= len(values) <= self.longest:
            raise self.refuse(raw)
        return values

    def read_typed(self, text: str) -> tuple[float, ...]:
        if self.is_list and not text.strip():
            return ()
        if pair := re.fullmatch(r"\s*(\d+),(\d+)\s*%?\s*", text):
            first, second = pair.groups()
            both = "two" if self.is_list else "a cycle"
            mend = f"Type {first}.{second}, or {first}; {second} for {both}."
            raise InputError(
                {self.name: f"{self.label}: {quote(text)} can be read two ways. {mend}"}
            )
        # Beside semicolons, a comma is a decimal mark.
        items = re.findall(r"[^;\s%]+" if ";" in text else r"[^,\s%]+", text)
        if not 1 <= len(items) <= self.longest:
            problem = (
                f"{self.label} must be 1 to {self.longest} numbers, like 0; 25. Got {quote(text)}."
            )
            raise InputError({self.name: problem})
        return tuple(map(replace(self.part, name=self.name, label=self.label).read_typed, items))

    def write(self, value: tuple[float, ...]) -> str:
        return ",".join(map(plain, value))

    def shown(self, value: tuple[float, ...]) -> str:
        return "; ".join(map(self.part.shown, value))

    def show(self, value: tuple[float, ...]) -> str:
        return f"{self.shown(value)} {self.part.page_unit}" if value else "none"

    def allowed(self) -> str:
        return f"1 to {self.longest} numbers with commas between them, each {self.part.allowed()}"


@dataclass(frozen=True, kw_only=True)
class Range(Cycle):
    """A low and a high end, or nothing: `0.2,0.6` in a link, and `20; 60` or `20 to 60` typed."""

    default: Any = ()
    longest: int = 2
    is_list: bool = True

    def read(self, raw: object) -> tuple[float, ...]:
        ends = () if raw is None else super().read(raw)
        if len(ends) == 1 or ends != tuple(sorted(ends)):
            raise self.refuse(raw)
        return ends

    def read_typed(self, text: str) -> tuple[float, ...]:
        parted = re.sub(r"(?<=[\d%])\s*(to|[-\u2013])\s*(?=[\d.])", ";", text)
        parted = parted.strip().removesuffix(self.part.page_unit)
        items = parted.split(";") if ";" in parted else re.findall(r"[^,\s%]+", parted)
        part = replace(self.part, name=self.name, label=self.label)
        ends = tuple(map(part.read_typed, items)) if len(items) == 2 else ()
        if text.strip() and (not ends or ends[0] > ends[1]):
            problem = (
                f"{self.label} must be a low and then a high end, with a semicolon between them, "
                f"or empty. Got {quote(text)}."
            )
            raise InputError({self.name: problem})
        return ends

    def show(self, value: tuple[float, ...]) -> str:
        ends = " to ".join(map(self.part.shown, value))
        return f"{ends} {self.part.page_unit}".strip() if value else "not given"

    def allowed(self) -> str:
        return f"empty, or low,high with the low end first, each {self.part.allowed()}"


@dataclass(frozen=True, kw_only=True)
class Text(Field):
    longest: int
    is_unit: bool = False  # one that stands on charts' axes, and so may hold no markup

    def read(self, raw: object) -> str:
        if not isinstance(raw, str) or len(text := " ".join(raw.split())) > self.longest:
            raise self.refuse(raw)
        kinds = [unicodedata.category(letter) for letter in text]
        is_word = all(kind[0] == "L" or kind in ("Sc", "Zs") for kind in kinds) and bool(text)
        # Control characters cannot go into a spreadsheet or a document.
        if {"Cc", "Cs", "Cn"} & set(kinds) or (self.is_unit and not is_word):
            raise self.refuse(raw)
        return text

    def write(self, value: str) -> str:
        return value

    def show(self, value: str) -> str:
        return value or "none"

    def allowed(self) -> str:
        kind = "letters or currency signs" if self.is_unit else "characters of plain text"
        return f"{int(self.is_unit)} to {self.longest} {kind}"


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

    def value_term(self, value: Any) -> Term:
        return Term(self.write(value), f"“{self.show(value)}”")

    def allowed(self) -> str:
        return "one of " + ", ".join(f"{value} ({label})" for value, label in self.options.items())


@dataclass(frozen=True, kw_only=True)
class Switch(Choice):
    """True or false. Its `options` are keyed "no" and "yes", as a link writes them."""

    def read(self, raw: object) -> Any:
        is_short = isinstance(raw, str | np.bool_) or (isinstance(raw, int) and abs(raw) < 2)
        word = str(raw).strip().lower() if is_short else ""
        if word not in YES + NO:
            raise self.refuse(raw)
        return word in YES

    def write(self, value: object) -> str:
        return "yes" if value else "no"

    def show(self, value: object) -> str:
        return self.options[self.write(value)]
