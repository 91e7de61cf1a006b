"""What a family says of one scenario: headline figures, their accuracy, and words."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Floats
from core.cells import Cell
from core.fields import plain
from core.messages import Message, Wording

PROBABILITY = "probability"  # the unit of a chance
NOISE = 1e-4  # of the last digit worth showing


@dataclass(frozen=True)
class Quantity:
    """A figure of the summary. JSON uses `unit`; people see `value * scale` in `shown_unit`."""

    name: str
    label: str
    unit: str
    _: KW_ONLY
    scale: float = 1.0
    shown_unit: str | None = None
    finest: float = 1.0  # the last digit worth showing, in `unit`, however exact the solve
    headline: bool = False

    @property
    def page_unit(self) -> str:
        return self.unit if self.shown_unit is None else self.shown_unit

    @property
    def title(self) -> str:
        return f"{self.label} ({self.page_unit})"

    @property
    def limits(self) -> tuple[float, float]:
        """What it can be, in `page_unit`."""
        return (0.0, self.scale) if self.unit == PROBABILITY else (-math.inf, math.inf)

    def _scaled(self, value: float | None) -> float | None:
        return None if value is None else float(value * self.scale)

    def _decimals(self, value: float, error: float) -> int:
        """Stop at the error's leading digit, and at three significant digits."""
        grain = max(error, self.finest, abs(value) / 100) * self.scale
        return -math.floor(math.log10(grain) + 1e-9)

    def digits(self, value: float, error: float = 0.0, sign: str = "") -> Cell:
        decimals = self._decimals(value, error)
        rounded = round(value * self.scale, decimals)
        text = f"{rounded:{sign},.{max(decimals, 0)}f}".replace("-", "−").replace(",", "\u202f")
        return Cell(text if rounded else "0", value=self._scaled(value))

    def drawn(self, values: ArrayLike) -> Floats:
        """In `page_unit`. Rounding noise is 0, or a chart's axis would stretch to show it."""
        numbers = np.asarray(values, float)
        return np.where(np.abs(numbers) < self.finest * NOISE, 0.0, numbers * self.scale)

    def show(self, value: float, error: float = 0.0) -> str:
        return f"{self.digits(value, error)} {self.page_unit}".strip()

    def shown_error(self, value: float, error: float) -> float:
        """Rounded up to the last digit shown, so as never to claim too much."""
        digit = 10.0 ** -self._decimals(value, error) / self.scale
        return math.ceil(error / digit - 1e-6) * digit

    def show_error(self, value: float, error: float) -> str:
        shown, decimals = self.shown_error(value, error), max(self._decimals(value, error), 0)
        return f"± {shown * self.scale:,.{decimals}f}".replace(",", "\u202f") if shown else ""

    def show_change(self, value: float, before: float, error: float) -> str:
        """The change from `before`, with no more digits than either figure has."""
        if value == before:
            return "no change"
        if abs(value - before) <= error:
            return "no clear change"
        last_digit = min(max(abs(value), abs(before)) / 100, abs(value - before))
        unit = "points" if self.page_unit == "%" else self.page_unit
        return f"{self.digits(value - before, max(error, last_digit), '+')} {unit}".strip()

    def cells(self, value: float | None, error: float) -> tuple[Cell, Cell]:
        """The figure with its unit, and its error, for a table with a row for each figure."""
        if value is None:
            return Cell("none", self.page_unit, value=None), Cell("", value=None)
        figure = Cell(self.show(value, error), self.page_unit, value=self._scaled(value))
        return figure, Cell(self.show_error(value, error), value=self._scaled(error))

    def cell(self, value: float | None, error: float) -> Cell:
        """With its error and without its unit, for a table with a column for each figure."""
        if value is None:
            return Cell("–", value=None)
        text = f"{self.digits(value, error)} {self.show_error(value, error)}".strip()
        return Cell(text, value=self._scaled(value), error=self._scaled(error))

    def span(self, low: float, high: float) -> Cell:
        """A range, for a table."""
        if math.isnan(low):
            return Cell("–", low=None, high=None)
        text = f"{self.digits(low)} to {self.digits(high)}"
        return Cell(text, low=self._scaled(low), high=self._scaled(high))


def share(name: str, label: str, headline: bool = False, finest: float = 0.001) -> Quantity:
    return Quantity(
        name, label, "share", scale=100, shown_unit="%", finest=finest, headline=headline
    )


def billions(name: str, label: str, headline: bool = False, currency: str = "") -> Quantity:
    """Money that is counted in millions, and shown in billions."""
    unit, shown = (f"{size} {currency}".strip() for size in ("million", "billion"))
    return Quantity(name, label, unit, scale=1e-3, shown_unit=shown, headline=headline)


def rate(name: str, label: str, headline: bool = False) -> Quantity:
    return Quantity(name, label, "per year", finest=0.001, headline=headline)


def chance(name: str, label: str, headline: bool = False) -> Quantity:
    return replace(share(name, label, headline, finest=0.01), unit=PROBABILITY)


def rounded(value: float, digits: int = 3) -> str:
    return f"{float(plain(value, digits)):,.15g}".replace(",", "\u202f")


class Rounded(float):
    """A number that a message shows to three digits."""

    def __str__(self) -> str:
        return rounded(self)


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:4]) + f" and {len(names) - 4} more" * (len(names) > 4)


class Amount(NamedTuple):
    """A figure in a message, which shows it with its unit and the digits that it can bear."""

    quantity: Quantity
    value: float | None
    error: float = 0.0

    def __str__(self) -> str:
        return self.quantity.cells(self.value, self.error)[0].replace(" %", "%")


@dataclass(frozen=True)
class Figures:
    """Figures by name, with their numerical errors."""

    values: Mapping[str, float | None]
    errors: Mapping[str, float]
    converged: bool

    def __getitem__(self, name: str) -> float:
        value = self.values[name]
        assert value is not None, name
        return value

    def show(self, quantity: Quantity) -> str:
        return quantity.cells(self.values[quantity.name], self.errors.get(quantity.name, 0.0))[0]

    def amount(self, quantity: Quantity) -> Amount:
        return Amount(quantity, self.values[quantity.name], self.errors.get(quantity.name, 0.0))

    def cell(self, quantity: Quantity) -> Cell:
        return quantity.cell(self.values.get(quantity.name), self.errors.get(quantity.name, 0.0))


class Convergence(Wording):
    SEARCH = "The search for the best path did not converge. Do not quote these figures."
    SOLVER = (
        "The solver did not converge in {iterations} iterations: the value may be off by "
        "{bound:.2g} {unit}. Do not quote these figures."
    )


class Regime(NamedTuple):
    """Which stages are harvested in the long run."""

    code: int  # the family's own, as on its map of regimes
    # Public and fixed: the JSON and lessons' claims hold it. Each family's are in a `REGIME...`.
    name: str


@dataclass(frozen=True, kw_only=True)
class Report:
    summary: Mapping[str, float | None] = field(default_factory=dict)
    errors: Mapping[str, float] = field(default_factory=dict)  # numerical, in each figure's unit
    converged: bool = True
    # How the answer was reached: grid, iterations, bounds.
    solver: Mapping[str, float | str] = field(default_factory=dict)
    accuracy_note: str = ""
    answer: str
    short_answer: str = ""  # if the answer is long: without what the headline figures say
    is_blocked: bool = False  # the answer is a problem that the user must mend first
    quantities: Sequence[Quantity] = ()  # where they follow from a user's data
    regime: Regime | None = None
    details: Mapping[str, Any] = field(default_factory=dict)  # further keys of the JSON result
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # 95%, of an estimate
    warnings: Sequence[Message] = ()
    notes: Sequence[Message] = ()  # why the answer behaves as it does
