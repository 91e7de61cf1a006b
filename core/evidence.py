"""Published values and claims, beside what we compute."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from core.cells import Cell
from core.fields import plain
from core.jobs import Job, Work


@dataclass(frozen=True, kw_only=True)
class Finding(ABC):
    quantity: str
    source: str
    known_gap: str = ""  # for what we do not reproduce: what is known of the reason
    minor: bool = False  # one entry of a long table, which a page lists only if it is missed

    @property
    @abstractmethod
    def reproduced(self) -> bool: ...

    @abstractmethod
    def cells(self) -> list[str]:
        """The row under `HEADINGS`."""

    @property
    def verdict(self) -> str:
        if self.reproduced:
            return "reproduced"
        return "not reproduced" if self.known_gap else "FAILED"

    @property
    def is_routine(self) -> bool:
        """A page may leave it out of its main table."""
        return self.minor and self.reproduced

    @property
    def reason(self) -> str:
        return "" if self.reproduced else self.known_gap

    def record(self) -> dict[str, Any]:
        """As `verify --json` gives it. A claim has words for values, and no tolerance."""
        names = ("quantity", "published", "computed", "tolerance", "unit", "source")
        return {name: getattr(self, name, None) for name in (*names, "verdict", "reason")}


@dataclass(frozen=True, kw_only=True)
class Check(Finding):
    """A published number."""

    published: float
    computed: float
    tolerance: float
    unit: str = ""

    @property
    def reproduced(self) -> bool:
        return abs(self.computed - self.published) <= self.tolerance

    def _digits(self) -> tuple[str, str, str]:
        """Two places of the tolerance, and more until the printed numbers give the verdict."""
        numbers = (self.published, self.computed, self.tolerance)
        if all(map(math.isfinite, numbers)):
            first = max(0, 1 - math.floor(math.log10(self.tolerance))) if self.tolerance else 0
            for places in range(first, first + 12):
                published = plain(round(self.published, max(places, 6)))
                computed = f"{self.computed:z.{places}f}"
                tolerance = plain(round(self.tolerance, places))
                gap = abs(Fraction(computed) - Fraction(published))
                # A tie that rounding alone has made would leave the reader in doubt.
                is_tie = gap == Fraction(tolerance) and float(computed) != self.computed
                if (gap <= Fraction(tolerance)) == self.reproduced and not is_tie:
                    return published, computed, tolerance
        return str(self.published), str(self.computed), str(self.tolerance)

    def cells(self) -> list[str]:
        published, computed, tolerance = self._digits()
        return [
            f"{self.quantity} ({self.unit})" if self.unit else self.quantity,
            Cell(published, value=self.published),
            Cell(computed, value=self.computed),
            Cell(f"± {tolerance}" if self.tolerance else "exact", value=self.tolerance),
            self.verdict,
        ]


@dataclass(frozen=True, kw_only=True)
class Claim(Finding):
    """A published statement, beside what we find."""

    published: str
    computed: str
    holds: bool

    @property
    def reproduced(self) -> bool:
        return self.holds

    def cells(self) -> list[str]:
        return [self.quantity, self.published, self.computed, "–", self.verdict]


def listed(values: Iterable[float], digits: str) -> str:
    """For the computed side of a claim."""
    return ", ".join(f"{value:{digits}}" for value in values)


class Departure(NamedTuple):
    """Where we do not follow a source to the letter."""

    kind: str
    words: str

    def __str__(self) -> str:
        return f"{self.kind}: {self.words}"


def erratum(words: str) -> Departure:
    """The source is wrong, or contradicts itself."""
    return Departure("Erratum", words)


def substitute(words: str) -> Departure:
    """The source gives nothing usable, so the choice is ours."""
    return Departure("Substitute", words)


HEADINGS = ["Quantity", "Published", "Computed", "Tolerance", "Verdict"]
TOLERANCES = (
    "The tolerances are ours, and not the sources'. They were set by judgement, with trial results "
    "already in hand, and follow no one rule. So “reproduced” means as near as we thought a "
    "correct solver should come, and is no blind or statistical test. The same goes for where we "
    "draw the line under a claim that is made in words. Judge by the numbers themselves."
)


@dataclass(frozen=True)
class Evidence:
    checks: tuple[Check, ...]
    claims: tuple[Claim, ...] = ()
    tolerances: str = ""  # what they are, and what they allow for

    @property
    def findings(self) -> tuple[Finding, ...]:
        return (*self.checks, *self.claims)

    def notes(self) -> list[str]:
        return [*self.gaps(), *[f"Tolerances: {self.tolerances}"] * bool(self.tolerances)]

    def gaps(self) -> list[str]:
        """What is known of the values that we do not reproduce, each reason once."""
        missed: dict[str, list[str]] = {}
        for check in self.findings:
            if check.reason:
                missed.setdefault(check.reason, []).append(check.quantity)
        return [f"Not reproduced: {'; '.join(names)}. {why}" for why, names in missed.items()]


@dataclass(frozen=True)
class _Unpublished(Job[Evidence]):
    def run(self, work: Work) -> Evidence:
        return Evidence(())


NO_EVIDENCE = _Unpublished()
