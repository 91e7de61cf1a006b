"""Published values and claims, beside what we compute."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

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

    def cells(self) -> list[str]:
        return [
            f"{self.quantity} ({self.unit})" if self.unit else self.quantity,
            f"{self.published:g}",
            f"{self.computed:.4g}" if abs(self.computed) < 1000 else f"{self.computed:.0f}",
            f"± {float(f'{self.tolerance:.3g}'):g}" if self.tolerance else "exact",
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


@dataclass(frozen=True)
class Evidence:
    checks: tuple[Check, ...]
    claims: tuple[Claim, ...] = ()

    @property
    def findings(self) -> tuple[Finding, ...]:
        return (*self.checks, *self.claims)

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
