"""What every family's simple rules have in common: a row, its share of the optimum, and a search.

Each family's `simple.py` has `compare(params, source)`, which returns a `RuleTable`.
"""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize

from core.arrays import Floats
from core.messages import Message, Wording
from core.numerics.accuracy import ROUNDING
from core.report import Figures, Quantity, share

SHARE = share("share", "Share of the optimum")
OPTIMUM, CONSTANT, MYOPIC = "Optimum", "Best constant", "Short-sighted"
RESTARTS = 8


class Measured(Wording):
    """Notes on how the rules' values were found."""

    UNDISCOUNTED = (
        "Without discounting the value has no end, so the policies are compared by their yearly "
        "profit in the long run, starting from today's stock. What they earn on the way does not "
        "count."
    )
    NOISY = "Values are averages over random years."
    BEST_FOUND = "The optimum's is that of the best policy found, and may be higher by its ±."
    FINITE = "Every policy runs for {horizon} years. Fish left at the end are worth nothing."


@dataclass(frozen=True, kw_only=True)
class Policy:
    name: str  # short enough to stand under a bar
    setting: str
    meaning: str = ""
    value: float | None  # none if this scenario has no such rule
    error: float = 0.0
    # Given where the rule and the optimum err together, so that their ratio is known better.
    share_error: float | None = None
    converged: bool = True

    @property
    def label(self) -> str:
        return f"{self.name}: {self.setting}"


@dataclass(frozen=True)
class RuleTable:
    """A family has the same rules in the same order in every scenario, and the optimum first."""

    measure: Quantity  # of each value
    rules: Sequence[Policy]
    notes: Sequence[Message] = ()

    @property
    def has_shares(self) -> bool:
        best = self.rules[0]
        return (best.value or 0.0) > max(2 * best.error, self.measure.finest)

    def figures(self, rule: Policy) -> Figures:
        best, kept, error = self.rules[0], None, 0.0
        if self.has_shares and best.value and rule.value is not None:
            kept = rule.value / best.value
            if rule.share_error is not None:
                error = rule.share_error
            elif rule is not best:
                error = (rule.error + abs(kept) * best.error) / (best.value - best.error)
        name = self.measure.name
        return Figures(
            {name: rule.value, SHARE.name: kept},
            {name: rule.error, SHARE.name: error},
            rule.converged and best.converged,
        )

    def above_optimum(self) -> list[Policy]:
        """Rules that earn more than both errors allow, which shows that the solver fell short."""
        best = self.rules[0]
        top = (best.value or 0.0) + best.error
        top += max(ROUNDING * abs(top), self.measure.finest)
        return [r for r in self.rules if r.value is not None and r.value - r.error > top]


@dataclass(frozen=True)
class Trials:
    """A job's rules, in rows."""

    settings: Floats
    values: Floats
    errors: Floats

    @classmethod
    def of(
        cls, settings: Sequence[Floats], score: Callable[[Floats], tuple[float, float]]
    ) -> "Trials":
        values, errors = np.transpose([score(setting) for setting in settings])
        return cls(np.array(settings), values, errors)

    def rule(self, row: int, name: str, setting: str, meaning: str, unit: float = 1.0) -> Policy:
        value, error = float(self.values[row]) / unit, float(self.errors[row]) / unit
        return Policy(name=name, setting=setting, meaning=meaning, value=value, error=error)

    def two_shares(self, row: int, setting: str) -> Policy:
        meaning = "takes the same two shares every year, chosen for today's stock."
        return self.rule(row, CONSTANT, setting, meaning)

    def myopic(self, row: int, setting: str) -> Policy:
        meaning = "takes what earns most this year, with no thought for the stock."
        return self.rule(row, MYOPIC, setting, meaning)


def optimum(value: float, error: float, converged: bool, control: str = "catch") -> Policy:
    setting = f"the best {control} in every year"
    return Policy(name=OPTIMUM, setting=setting, value=value, error=error, converged=converged)


def absent(rule: Policy, reason: str) -> Policy:
    return replace(rule, setting=reason, value=None, error=0.0)


def per_cent(fraction: float) -> str:
    return f"{SHARE.digits(fraction)}%"


def shares_of_first(values: Floats) -> Floats:
    """Of values [resolution, rule] that begin with the optimum's; 0 where that is worth nothing."""
    first = values[:, :1]
    return np.divide(values, first, out=np.zeros_like(values), where=first > 0)


def lattice(size: int, nodes: int) -> Floats:
    """Points [point, share] over every mix of `size` shares, closer together near 0 and 1."""
    return np.array(
        [*itertools.product(np.sin(np.linspace(0, np.pi / 2, nodes)) ** 2, repeat=size)]
    )


def best_shares(
    score: Callable[[Floats], float],
    *groups: Floats | Sequence[Floats],
    first_step: float = 0.1,
    within: float = 1e-4,
) -> Floats:
    """The shares with the highest score, searching from the best point of each group.

    By the simplex method, as a collapse is a cliff in the score. It moves in angles whose squared
    sines are the shares, so that it cannot flatten against a bound.
    """

    def local_search(shares: Floats, side: int = 1) -> Floats:
        start = np.arcsin(np.sqrt(shares))
        simplex = start + side * first_step * np.eye(len(start) + 1, len(start), -1)
        options = {"initial_simplex": simplex, "xatol": within, "fatol": np.inf}
        found = optimize.minimize(
            lambda angles: -score(np.sin(angles) ** 2), start, method="Nelder-Mead", options=options
        )
        top: Floats = np.sin(found.x) ** 2
        return top

    best = max((local_search(max(group, key=score)) for group in groups), key=score)
    # In more dimensions a simplex can stall along a cliff. A fresh one, facing about, goes on.
    for turn in range(1, RESTARTS + 1 if len(best) > 2 else 0):
        before, best = score(best), local_search(best, (-1) ** turn)
        if turn > 1 and score(best) - before <= within**2 * abs(before):
            break
    return best
