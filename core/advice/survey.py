"""What a rule that reads the survey makes of a stock's real index."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.closed_loop.kernels import PAST, RB_FALL, RB_RISE, RB_TRIGGER
from core.closed_loop.rules import Rule
from core.data.indices import kept_up, usable
from core.data.observations import Observations
from core.errors import InputError


@dataclass(frozen=True)
class Survey:
    """The last `PAST` values of one index."""

    name: str
    years: tuple[int, ...]
    values: tuple[float, ...]
    lowest: float  # of all its values

    @classmethod
    def of(cls, observations: Observations) -> Self:
        """The index that a comparison's rules read; if none is kept up, the one that ends last."""
        seen = {
            index: {observations.first_year + at: x for at, x in enumerate(index.values) if x}
            for index in usable(observations)
        }
        if not (long := tuple(index for index in seen if len(seen[index]) >= PAST)):
            problem = (
                f"This rule reads the last {PAST} values of an index, and no index here has so "
                "many. Add one, or choose a rule that reads the estimated stock, such as ices."
            )
            raise InputError({"rule": problem})
        index = kept_up(replace(observations, indices=long))
        index = index or max(long, key=lambda each: max(seen[each]))
        years, values = zip(*seen[index].items(), strict=True)
        return cls(index.name, years[-PAST:], values[-PAST:], min(values))

    @property
    def ratio(self) -> float:
        """The mean of the last two values over that of the three before."""
        return float(np.mean(self.values[-2:]) / np.mean(self.values[:-2]))

    @property
    def slope(self) -> float:
        """Of its log, a year."""
        return float(np.polyfit(np.subtract(self.years, self.years[0]), np.log(self.values), 1)[0])

    @property
    def safeguard(self) -> float:
        """The rb rule's: under 1 once the index is near its lowest."""
        return min(self.values[-1] / (RB_TRIGGER * self.lowest), 1.0)

    def factor(self, rule: Rule) -> float:
        """On the catch that the rule starts from."""
        gain = rule.settings["gain"]
        if rule.kind == "index-slope":
            return max(1 + gain * self.slope, 0.0)
        change = gain * self.ratio
        if rule.kind == "index-ratio":
            return change
        return change * self.safeguard if self.safeguard < 1 else min(max(change, RB_FALL), RB_RISE)
