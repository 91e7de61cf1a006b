"""What a family says of one scenario: headline figures, their accuracy, and words."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Quantity:
    """A figure of the summary. JSON uses `unit`; people see `value * scale` in `shown_unit`."""

    name: str
    label: str
    unit: str
    scale: float = 1.0
    shown_unit: str | None = None
    finest: float = 1.0  # the last digit worth showing, in `unit`, however exact the solve
    headline: bool = False

    @property
    def page_unit(self) -> str:
        return self.unit if self.shown_unit is None else self.shown_unit

    def _decimals(self, value: float, error: float) -> int:
        """Stop at the error's leading digit, and at three significant digits."""
        grain = max(error, self.finest, abs(value) / 100) * self.scale
        return -math.floor(math.log10(grain) + 1e-9)

    def digits(self, value: float, error: float = 0.0, sign: str = "") -> str:
        decimals = self._decimals(value, error)
        rounded = round(value * self.scale, decimals)
        if rounded == 0:
            return "0"
        return f"{rounded:{sign},.{max(decimals, 0)}f}".replace("-", "−").replace(",", "\u202f")

    def show(self, value: float, error: float = 0.0, sign: str = "") -> str:
        return f"{self.digits(value, error, sign)} {self.page_unit}".strip()

    def show_error(self, value: float, error: float) -> str:
        """Rounded up to the last digit shown, so as never to claim too much."""
        decimals = self._decimals(value, error)
        steps = math.ceil(error * self.scale * 10**decimals - 1e-6)
        return f"± {steps / 10**decimals:.{max(decimals, 0)}f}" if steps else ""

    def show_change(self, value: float, before: float, error: float) -> str:
        """The change from `before`, with no more digits than either figure has."""
        if value == before:
            return "no change"
        if abs(value - before) <= error:
            return "no clear change"
        last_digit = min(max(abs(value), abs(before)) / 100, abs(value - before))
        return self.show(value - before, max(error, last_digit), "+")

    def cells(self, value: float | None, error: float) -> tuple[str, str]:
        """The figure and its error, for a table."""
        if value is None:
            return "none", ""
        return self.show(value, error), self.show_error(value, error)


@dataclass(frozen=True, kw_only=True)
class Report:
    summary: Mapping[str, float | None]
    errors: Mapping[str, float]  # the estimated numerical error of each figure, in its own unit
    converged: bool
    solver: Mapping[str, float | str]  # how the answer was reached: grid, iterations, bounds
    accuracy_note: str
    answer: str
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # why the answer behaves as it does
