"""A family's parameters, declared once. Controls, links, commands and reports derive from this."""

import dataclasses
import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from core.arrays import Floats
from core.errors import InputError, Term, conflict
from core.fields import Choice, Cycle, Field, Number, Share, quote

STANDARD_SLIDERS = {
    "discount": "Discount rate",
    "price": "Price",
    "selectivity": "Selectivity",
    "theta": "θ",
    "volatility": "Volatility",
}
ILLUSTRATIVE, NUMERICAL = "Illustrative", "Numerical setting"
Unit = TypeVar("Unit")  # anything with a unit: a field or a quantity
Part = TypeVar("Part")


@dataclass(frozen=True, kw_only=True)
class Whole(Number):
    whole: bool = True


@dataclass(frozen=True, kw_only=True)
class Years(Whole):
    unit: str = "years"


def discount_rate(
    default: float, low: float, high: float, *, help: str, source: str, step: float = 0.5
) -> Number:
    return Share(
        label=STANDARD_SLIDERS["discount"],
        default=default,
        low=low,
        high=high,
        unit="per year",
        step=step,
        decimals=None if low else 9,  # so that a rate is 0, or shows in its discount factor
        meaning="How much less next year's profit counts",
        help=help,
        source=source,
    )


def random_seed(use: str = "The best policy does not use it.") -> Number:
    return Whole(
        label="Random seed",
        default=1,
        low=0,
        high=999_999,
        help=f"Picks the random draws of simulated paths. {use}",
        source=NUMERICAL,
    )


def grid_size(default: int, low: int, high: int, help: str, source: str = NUMERICAL) -> Number:
    kind = Whole(label="Grid size", default=default, low=low, high=high, unit="nodes")
    return dataclasses.replace(kind, help=help, source=source)


def gear_shift(earliest: float, source: str) -> Number:
    return Number(
        label="Selectivity",
        default=0.0,
        low=earliest,
        high=4.0,
        unit="years",
        step=0.1,
        help="Moves the gear's selection curve towards older fish, as a larger mesh would. The "
        "age at selection is that at which a fish runs half the full risk of capture.",
        source=f"{source}; the shift is ours",
    )


def search_depth(
    help: str = "The value has several peaks over the possible paths, so the search starts from "
    "many.",
) -> Choice:
    return Choice(
        label="Search",
        default="full",
        options={"full": "Full: from every start", "quick": "Quick: as during a drag"},
        help=help,
        source=NUMERICAL,
    )


@cache
def _fields_of(cls: Any) -> dict[str, Field]:
    return {
        item.name: dataclasses.replace(item.metadata["kind"], name=item.name)
        for item in dataclasses.fields(cls)
        if "kind" in item.metadata and item.name not in cls.unused
    }


def no_such(what: str, name: object, known: Iterable[str]) -> str:
    lower = {each.lower(): each for each in known}
    close = difflib.get_close_matches(str(name)[:40].lower(), lower, n=1)
    hint = f" Did you mean {lower[close[0]]}?" if close else ""
    return f"There is no {what} {quote(name)}.{hint}"


def unknown_name(what: str, name: object, known: Iterable[str]) -> str:
    known = list(known)
    return f"{no_such(what, name, known)} The names are: {', '.join(known)}."


@dataclass(frozen=True, kw_only=True)
class Params:
    """One scenario. Every instance is valid: building one checks and normalises each value."""

    unused: ClassVar[tuple[str, ...]] = ()  # inherited parameters, which keep their defaults

    def __post_init__(self) -> None:
        values, problems = self._read({name: getattr(self, name) for name in self.fields()})
        if problems:
            raise InputError(problems)
        for name, value in values.items():
            object.__setattr__(self, name, value)
        self.check_together()

    def check_together(self) -> None:
        """Raise `self.conflict` if values that are each allowed cannot go together."""

    def conflict(self, message: str, /, *names: str, **parts: object) -> InputError:
        """A refusal that blames `names`, in a link's words and in the page's.

        In `message`, `{mortality}` is that setting's name and `{mortality_value}` its value.
        `parts` fill any other braces: `most=self.value_term("mortality", 0.3)`.
        """
        for name, kind in self.fields().items():
            parts.setdefault(name, kind.term)
            if f"{{{name}_value}}" in message:
                parts[f"{name}_value"] = self.value_term(name, getattr(self, name))
        return conflict(message, *names, **parts)

    def value_term(self, name: str, value: object) -> Term:
        """Any value of a setting. `wording` is not asked, as it may need a valid scenario."""
        kind = self.fields()[name]
        if isinstance(kind, Number) and (unit := self.unit_names().get(kind.unit)):
            kind = dataclasses.replace(kind, unit=unit)
        return kind.value_term(value)

    def unit_names(self) -> Mapping[str, str]:
        """This scenario's own words for units that are declared in general terms."""
        return {}

    def wording(self) -> Mapping[str, Mapping[str, Any]]:
        """For fields and quantities by name, what this scenario changes: a label, a meaning.

        Every scenario must list the same fields, so that a page can change them back.
        """
        return {}

    def with_preset(self, preset: Self) -> Self:
        """What choosing a preset on the page makes of this scenario."""
        return preset

    def with_setting(self, name: str, value: Any) -> Self:
        """What changing one control on the page makes of it: other settings may have to follow."""
        return self.replace(**{name: value})

    def can_compare(self, baseline: Self) -> bool:
        """Whether a pinned scenario's figures can stand beside this one's."""
        return True

    def in_force(self) -> Self:
        """The same scenario, with what a blank takes from another setting written in."""
        return self

    def in_units(self, item: Unit) -> Unit:
        """A field or a quantity, in this scenario's units and words."""
        words = self.wording().get(getattr(item, "name", ""), {})
        # A figure may share its name with a setting, and has no help.
        changes = {key: text for key, text in words.items() if hasattr(item, key)}
        if unit := self.unit_names().get(getattr(item, "unit", "")):
            changes["unit"] = unit
        if isinstance(item, Cycle):
            changes["part"] = self.in_units(item.part)
        return dataclasses.replace(item, **changes) if changes else item  # type: ignore[type-var]

    def shown_fields(self) -> dict[str, Field]:
        return {name: self.in_units(kind) for name, kind in self.fields().items()}

    @classmethod
    def fields(cls) -> dict[str, Field]:
        return _fields_of(cls)  # type: ignore[arg-type]

    @classmethod
    def number(cls, name: str) -> Number:
        kind = cls.fields()[name]
        assert isinstance(kind, Number), name
        return kind

    @classmethod
    def parse(cls, raw: Mapping[str, object]) -> Self:
        """The defaults with `raw` applied. The error lists every problem at once."""
        values, problems = cls._read(raw)
        if problems:
            raise InputError(problems)
        return cls(**values)

    @classmethod
    def salvage(cls, raw: Mapping[str, object], **undeclared: Any) -> tuple[Self, dict[str, str]]:
        """As much of `raw` as is valid, and what was wrong with the rest, for a page."""
        values, problems = cls._read(raw, for_page=True)
        while True:
            try:
                return cls(**values, **undeclared), problems
            except InputError as error:
                problems |= error.on_page().problems
                blamed = error.problems.keys() & values.keys() or values.keys()
                values = {name: value for name, value in values.items() if name not in blamed}

    @classmethod
    def _read(
        cls, raw: Mapping[str, object], for_page: bool = False
    ) -> tuple[dict[str, Any], dict[str, str]]:
        values, problems, kinds = {}, {}, cls.fields()
        for name, value in raw.items():
            if name not in kinds:
                problems[name] = unknown_name("parameter", name, cls.fields())
                continue
            try:
                values[name] = kinds[name].read(value)
            except InputError as error:
                problems |= (error.on_page() if for_page else error).problems
        return values, problems

    def replace(self, **changes: Any) -> Self:
        return dataclasses.replace(self, **changes)

    def undeclared(self) -> dict[str, Any]:
        """What it holds besides its parameters, and so besides a link: a stock's data."""
        return {f.name: getattr(self, f.name) for f in dataclasses.fields(self) if not f.metadata}

    def part(self, kind: type[Part]) -> Part:
        """A dataclass whose fields take the parameters of the same names."""
        names = [item.name for item in dataclasses.fields(kind)]  # type: ignore[arg-type]
        return kind(**{name: getattr(self, name) for name in names})

    def to_dict(self) -> dict[str, Any]:
        """Values as JSON holds them."""
        return {name: kind.record(getattr(self, name)) for name, kind in self.fields().items()}

    def to_text(self) -> dict[str, str]:
        """Values as a link or a command holds them."""
        return {name: kind.write(getattr(self, name)) for name, kind in self.fields().items()}

    def sweep_points(self, name: str, count: int) -> Floats:
        kind = self.in_units(self.number(name))
        if kind.stops:
            return np.take(kind.stops, np.linspace(0, len(kind.stops) - 1, count).astype(int))
        low, high = kind.span
        # A range that spans a factor of ten, like the discount rate's, bends most at its low end.
        return (np.geomspace if 0 < 10 * low <= high else np.linspace)(low, high, count)

    def differences(self, other: Self) -> list[str]:
        return [name for name in self.fields() if getattr(self, name) != getattr(other, name)]


@dataclass(frozen=True)
class Preset:
    """A named case: the defaults, with `values` applied."""

    name: str
    label: str
    source: str
    values: Mapping[str, object]
