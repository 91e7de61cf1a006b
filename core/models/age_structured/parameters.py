"""The age-structured model's scenarios, and the problems that they pose."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.models.age_structured.mackerel import THESIS
from core.models.age_structured.model import Setting
from core.models.age_structured.own import OwnStockParams
from core.models.age_structured.solver import Optimum
from core.models.age_structured.wording import wording
from core.parameters import Preset


@dataclass(frozen=True, kw_only=True)
class AgeStructuredParams(OwnStockParams):
    def setting(self) -> Setting:
        food_noise, recruit_noise = self.noises(self.volatility)
        return Setting(
            stock=self.biology(),
            horizon=self.horizon,
            discount=self.discount,
            prices=self.prices(),
            cost=self.cost,
            selectivity=self.selectivity,
            blim=self.blim,
            ricker=self.is_ricker,
            food_noise=food_noise,
            recruit_noise=recruit_noise,
            seed=self.seed if self.is_random else 0,
            futures=self.futures if self.is_random else 1,
        )

    def optimum(self) -> Optimum:
        return Optimum(self.setting(), self.max_change, self.search)

    def wording(self) -> Mapping[str, Mapping[str, Any]]:
        return wording(self)


HISTORICAL = {"horizon": 40, "cost": 11_000, "max_change": 0.25}
PRESETS = (
    Preset("thesis", "The thesis's base case", f"{THESIS}, section 1.4", {}),
    Preset("ricker", "Recruits follow the spawners", f"{THESIS}, scenario DC", {"scenario": "DC"}),
    Preset("random", "Random food and recruits", f"{THESIS}, scenario SR", {"scenario": "SR"}),
    Preset("stable", "Stable effort: 10% a year", "Ours", {"max_change": 0.1}),
    Preset(
        "history",
        "1980 to 2013 again",
        f"{THESIS}, section 1.6, without its noise",
        {"scenario": "DC", **HISTORICAL},
    ),
    Preset(
        "history-random",
        "1980 to 2013, with random food",
        f"{THESIS}, section 1.6",
        {"scenario": "SC", **HISTORICAL},
    ),
)
