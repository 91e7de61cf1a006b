"""A finished game beside a simple rule and the optimum, in the same sea."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.game.sea import LIMIT, UNFISHED, YEARS, History, Sea
from core.jobs import Source
from core.models.biomass.model import COLLAPSE
from core.models.biomass.solver import Feedback

PLAYER, RULE, OPTIMUM = "You", "Simple rule", "Optimum"
RULE_RATE, RULE_FULL = 0.11, 500.0  # of the survey, in full from this many kt, and none at `LIMIT`


@dataclass(frozen=True)
class Score:
    history: History
    profit: float  # discounted
    legacy: float  # what the stock that is left is worth under the optimum, discounted
    error: float  # of their sum, from the solver's grid
    fate: str

    @property
    def value(self) -> float:
        return self.profit + self.legacy

    @property
    def years_low(self) -> int:
        return int((self.history.stock[1:] < LIMIT).sum())


def simple_rule(year: int, survey: float, stock: float) -> float:
    """A hockey stick. Like the player, it sees only the survey."""
    return survey * float(np.interp(survey, (LIMIT, RULE_FULL), (0.0, RULE_RATE)))


def _fate(sea: Sea, stock: float) -> str:
    if stock < COLLAPSE * UNFISHED:
        return "collapsed"
    if stock < sea.tipping_point:
        return "past the tipping point"
    return "below the limit" if stock < LIMIT else "above the limit"


def _scored(
    sea: Sea, quotas: Sequence[float], problem: Feedback, source: Source
) -> dict[str, tuple[History, float, float]]:
    solution, params = source.get(problem), sea.params
    weights = (1 + params.discount) ** -np.arange(YEARS + 1.0)

    def best(year: int, survey: float, stock: float) -> float:
        return UNFISHED * problem.decide(solution, stock / UNFISHED)[0]

    def worth(history: History) -> tuple[History, float, float]:
        left = params.money * problem.decide(solution, history.stock[-1] / UNFISHED)[1]
        return history, float(weights[:-1] @ history.profit), float(weights[-1] * left)

    histories = {PLAYER: sea.play(quotas), RULE: sea.run(simple_rule), OPTIMUM: sea.run(best)}
    return {name: worth(history) for name, history in histories.items()}


def scores(sea: Sea, quotas: Sequence[float], source: Source) -> dict[str, Score]:
    """The stock that is left counts, or the last year's best play would be to take it all."""
    problem = sea.params.feedback()
    fine, rough = (_scored(sea, quotas, each, source) for each in (problem, problem.coarser()))
    return {
        name: Score(
            history,
            profit,
            legacy,
            abs(profit + legacy - rough[name][1] - rough[name][2]),
            _fate(sea, float(history.stock[-1])),
        )
        for name, (history, profit, legacy) in fine.items()
    }
