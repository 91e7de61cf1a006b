"""One row of the table of catch options, for any kind of stock."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any


class Basis(StrEnum):
    """What sets a row's catch, in the table's order. The JSON holds the values."""

    RULE = "rule"
    FMSY = "fmsy"
    NO_CATCH = "no-catch"
    PRESENT_F = "present-f"
    PREVIOUS = "previous-quota"
    LESS = "15%-less"
    MORE = "15%-more"
    BLIM = "blim"
    BTRIGGER = "btrigger"
    BMSY = "bmsy"
    OWN_CATCH = "own-catch"
    OWN_F = "own-f"


STEPS = {Basis.PREVIOUS: 1.0, Basis.LESS: 0.85, Basis.MORE: 1.15}  # times the previous quota
TITLES = {
    Basis.RULE: "The rule",
    Basis.FMSY: "Fmsy",
    Basis.NO_CATCH: "No catch",
    Basis.PRESENT_F: "The present F",
    Basis.PREVIOUS: "The previous quota",
    Basis.LESS: "15% less",
    Basis.MORE: "15% more",
    Basis.BLIM: "Leaves Blim",
    Basis.BTRIGGER: "Leaves Btrigger",
    Basis.BMSY: "Leaves Bmsy",
    Basis.OWN_CATCH: "Your catch",
    Basis.OWN_F: "Your F",
}


@dataclass(frozen=True)
class Option:
    """`values` has `catch`, `f`, `biomass` (in the advice year), `biomass_after` and `changes`."""

    basis: Basis
    values: Mapping[str, float | None]
    errors: Mapping[str, float] = field(default_factory=dict)  # of sampling: two standard errors

    def record(self) -> dict[str, Any]:
        errors = {f"{name}_error": error for name, error in self.errors.items()}
        return {"basis": self.basis.value, "title": TITLES[self.basis], **self.values, **errors}


def change(new: float, old: float | None) -> float | None:
    """As a share of `old`. There is none from nothing."""
    return new / old - 1 if old else None


def changes(catch: float, quota: float | None, advice: float | None) -> dict[str, float | None]:
    """From the previous quota and the previous advice. `biomass_change` is the third change."""
    return {"quota_change": change(catch, quota), "advice_change": change(catch, advice)}
