"""Published values beside the ones that we compute."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Check:
    quantity: str
    published: float
    computed: float
    tolerance: float
    unit: str = ""
    source: str
    known_gap: str = ""  # for a value that we do not reproduce: what is known of the reason

    @property
    def reproduced(self) -> bool:
        return abs(self.computed - self.published) <= self.tolerance

    @property
    def verdict(self) -> str:
        if self.reproduced:
            return "reproduced"
        return "not reproduced" if self.known_gap else "FAILED"

    @property
    def reason(self) -> str:
        return "" if self.reproduced else self.known_gap

    def cells(self) -> list[str]:
        """The row under `HEADINGS`."""
        return [
            f"{self.quantity} ({self.unit})" if self.unit else self.quantity,
            f"{self.published:g}",
            f"{self.computed:.4g}" if abs(self.computed) < 1000 else f"{self.computed:.0f}",
            f"± {self.tolerance:.3g}" if self.tolerance else "exact",
            self.verdict,
        ]


HEADINGS = ["Quantity", "Published", "Computed", "Tolerance", "Verdict"]


@dataclass(frozen=True)
class Evidence:
    checks: tuple[Check, ...]

    def gaps(self) -> list[str]:
        """What is known of the values that we do not reproduce, each reason once."""
        missed: dict[str, list[str]] = {}
        for check in self.checks:
            if check.reason:
                missed.setdefault(check.reason, []).append(check.quantity)
        return [f"{'; '.join(names)}. {reason}" for reason, names in missed.items()]
