"""Overrides that are amounts of fish, and so hold only for the size that they were set for."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import Field as Bounded

from core.closed_loop.rule_text import Rules
from core.closed_loop.rules import Rule
from core.data.records import Label, Record
from core.data.units import NO_UNIT, mass_label
from core.fields import Field
from core.models.age_structured.own import FISH, MASS
from core.models.age_structured.parameters import AgeStructuredParams
from core.models.biomass.parameters import STOCK
from core.report import rounded

ALIKE = 1.25  # the ratio of two sizes that one amount can serve; a refit seldom moves K further
OTHERS = ("blim", "cost", "units")  # which go with the size too, whatever unit they declare


class Size(Record):
    """Of the unfished stock; by age, of its spawners."""

    unfished: float = Bounded(ge=0, allow_inf_nan=False)
    unit: Label

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Size":
        """From the parameters of either model."""
        if (unfished := values.get("capacity")) is None:
            stock = AgeStructuredParams.parse(values).biology()
            unfished = np.multiply(stock.maturity, stock.weights) @ stock.unfished() / 1000
        return cls(unfished=float(f"{float(unfished):.5g}"), unit=values["units"])

    def serves(self, now: "Size") -> bool:
        """Naming a unit that was not stated changes no amount's meaning."""
        low, high = sorted((self.unfished, now.unfished))
        return self.unit in (now.unit, NO_UNIT) and high <= ALIKE * low

    def __str__(self) -> str:
        return f"{rounded(self.unfished)} {mass_label(self.unit)}"


def _bare(rule: Rule) -> Rule:
    return replace(rule, catch=None, escapement=None, low=None, high=None, points=())


def is_amount(kind: Field, text: str) -> bool:
    if isinstance(kind, Rules):
        return any(rule != _bare(rule) for rule in kind.read(text))
    unit = getattr(getattr(kind, "part", kind), "unit", "")
    return bool(text) and (unit in (STOCK, FISH, MASS) or kind.name in OTHERS)


def without_amounts(kind: Field, text: str) -> str | None:
    """What remains of an override. Rules keep their kinds, names, rates and caps."""
    if not isinstance(kind, Rules):
        return None
    # Tuning would be kept in their place before the user had chosen.
    return kind.write(tuple(replace(_bare(rule), tune=False) for rule in kind.read(text)))
