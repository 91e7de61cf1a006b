"""The game's stock: the one-stock model, whose shocks and hidden growth form come from a seed.

Each year runs: survey, quota, catch, growth. All the numbers are illustrative.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.closed_loop.loop import lognormal, stream
from core.models.biomass import equilibria
from core.models.biomass.model import Curve, Economy, cost_scale, next_stock, profit
from core.models.biomass.parameters import BiomassParams
from core.numerics.compiled import kernel

YEARS = 20
UNFISHED, LIMIT = 1000.0, 200.0  # kt
SURVEY_CV = 0.25
FORM, SHOCKS, SURVEY = 11, 12, 13  # streams of draws; a shared link depends on them
_COMMON = {
    "capacity": UNFISHED, "stock": 600.0, "mortality": 0.3, "volatility": 0.4, "base_price": 2.0,
    "selectivity": 0.6, "cost_share": 0.15, "units": "kt",
}  # fmt: skip
# Both have nearly the same maximum sustainable yield, so that the instructions reveal nothing.
FORGIVING = BiomassParams.parse(_COMMON | {"growth": "bh", "peak_recruitment": 0.8})
TIPPING = BiomassParams.parse(_COMMON | {"growth": "ricker_allee", "peak_recruitment": 0.425})

Manager = Callable[[int, float, float], float]  # the quota, from the year, the survey and the truth


@kernel
def _year(
    curve: Curve, economy: Economy, stock: float, catch: float, shock: float
) -> tuple[float, float]:
    earned = profit(economy, cost_scale(economy, stock), stock, catch)
    return earned, next_stock(curve, stock, stock - catch, shock)


class History(NamedTuple):
    """`stock` and `survey` have one more year than the rest."""

    stock: Floats
    survey: Floats
    quota: Floats
    catch: Floats
    profit: Floats


@dataclass(frozen=True)
class Sea:
    seed: int

    @property
    def params(self) -> BiomassParams:
        return TIPPING if stream(self.seed, FORM, 0).random() < 0.5 else FORGIVING

    @property
    def tipping_point(self) -> float:
        """With no fishing; 0 if there is none."""
        return UNFISHED * (equilibria.threshold(self.params.biology(), (0.0,)) or 0.0)

    def draws(self) -> tuple[Floats, Floats]:
        """Each year's factor on recruitment, and on the survey."""
        shocks = stream(self.seed, SHOCKS, 0).uniform(-1, 1, YEARS)
        errors = stream(self.seed, SURVEY, 0).standard_normal(YEARS + 1)
        return 1 + self.params.volatility * shocks, lognormal(errors, SURVEY_CV)

    def run(self, manager: Manager, years: int = YEARS) -> History:
        params, (shocks, errors) = self.params, self.draws()
        curve, economy = params.biology().curve(), params.economy()
        stock, (quota, catch, earned) = np.full(years + 1, params.stock), np.zeros((3, years))
        for year in range(years):
            now = float(stock[year])
            quota[year] = manager(year, float(np.round(now * errors[year])), now)
            catch[year] = min(quota[year], params.selectivity * now)
            gain, left = _year(curve, economy, now / UNFISHED, catch[year] / UNFISHED, shocks[year])
            earned[year], stock[year + 1] = params.money * gain, UNFISHED * left
        return History(stock, np.round(stock * errors[: years + 1]), quota, catch, earned)

    def play(self, quotas: Sequence[float]) -> History:
        return self.run(lambda year, survey, stock: quotas[year], len(quotas))
