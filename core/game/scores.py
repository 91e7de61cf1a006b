"""A finished game beside a simple rule and the optimum, in the same sea."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from core.game.sea import LIMIT, UNFISHED, YEARS, History, Sea
from core.jobs import Source
from core.models.biomass.model import COLLAPSE
from core.models.biomass.solver import Feedback

RULE_RATE, RULE_FULL = 0.11, 500.0  # of the survey, in full from this many kt, and none at `LIMIT`


class Player(Enum):
    USER = "You"
    RULE = "Simple rule"
    OPTIMUM = "Optimum"


class Status(Enum):
    COLLAPSED = "collapsed"
    TIPPED = "past the tipping point"
    LOW = "below the limit"
    SAFE = "above the limit"


@dataclass(frozen=True)
class Score:
    history: History
    profit: float  # discounted
    terminal_value: float  # of the stock that is left, under the optimum, discounted
    error: float  # of their sum, from the solver's grid
    status: Status  # at the end

    @property
    def value(self) -> float:
        return self.profit + self.terminal_value

    @property
    def years_low(self) -> int:
        return int((self.history.stock[1:] < LIMIT).sum())


def simple_rule(year: int, survey: float, stock: float) -> float:
    """A hockey stick. Like the player, it sees only the survey."""
    return survey * float(np.interp(survey, (LIMIT, RULE_FULL), (0.0, RULE_RATE)))


def _status(sea: Sea, stock: float) -> Status:
    if stock < COLLAPSE * UNFISHED:
        return Status.COLLAPSED
    if stock < sea.tipping_point:
        return Status.TIPPED
    return Status.LOW if stock < LIMIT else Status.SAFE


def _on_grid(sea: Sea, quotas: Sequence[float], problem: Feedback, source: Source) -> list[Score]:
    solution, params = source.get(problem), sea.params
    weights = (1 + params.discount) ** -np.arange(YEARS + 1.0)

    def best(year: int, survey: float, stock: float) -> float:
        return UNFISHED * problem.decide(solution, stock / UNFISHED)[0]

    def score(history: History) -> Score:
        end, profit = float(history.stock[-1]), float(weights[:-1] @ history.profit)
        left = params.money * problem.decide(solution, end / UNFISHED)[1]
        return Score(history, profit, float(weights[-1] * left), 0.0, _status(sea, end))

    return [score(sea.play(quotas)), score(sea.run(simple_rule)), score(sea.run(best))]


def scores(sea: Sea, quotas: Sequence[float], source: Source) -> dict[Player, Score]:
    """The stock that is left counts, or the last year's best play would be to take it all."""
    problem = sea.params.feedback()
    grids = (_on_grid(sea, quotas, each, source) for each in (problem, problem.coarser()))
    return {
        player: replace(fine, error=abs(fine.value - coarse.value))
        for player, fine, coarse in zip(Player, *grids, strict=True)
    }
