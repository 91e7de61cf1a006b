"""What a user can set in the mackerel model, and the problems that those settings pose."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.age_structured import stock as mackerel
from core.age_structured.model import Setting
from core.age_structured.solver import Optimum
from core.age_structured.stock import Stock
from core.fields import Choice, Number, Numbers, Share, Switch
from core.parameters import Params, Preset, declare, discount_rate, random_seed, search_depth

THESIS = "Ni, Essays on fishery management"
PRICES = {"weight": (0.0, 19.87), "constant": (8.46, 0.0)}
SCENARIOS = {
    "DF": "DF: steady food, fixed recruits",
    "DC": "DC: steady food, recruits by spawners",
    "DR": "DR: steady food, random recruits",
    "SF": "SF: random food, fixed recruits",
    "SC": "SC: random food, recruits by spawners",
    "SR": "SR: random food, random recruits",
}


@dataclass(frozen=True, kw_only=True)
class AgeStructuredParams(Params):
    scenario: str = declare(
        Choice(
            label="Scenario",
            default="DF",
            options=SCENARIOS,
            help="Food sets how fast fish grow. Recruits are the fish born each year: a fixed "
            "number, a Ricker curve of the spawning stock, or random.",
            source=f"{THESIS}, Table 1.1",
            prominent=True,
        )
    )
    discount: float = declare(
        discount_rate(
            default=0.05,
            low=0.0,
            high=0.2,
            help="The higher the rate, the less it pays to close the fishery and let fish grow.",
            source=f"{THESIS}, section 1.3.1",
        )
    )
    price: float = declare(
        Number(
            label="Price",
            default=1.0,
            low=0.5,
            high=3.0,
            unit="times the thesis's",
            shown_unit="×",
            step=0.05,
            help="Multiplies the price of fish of every age. Costs stay as they are.",
            source=f"{THESIS}, section 1.3.1",
        )
    )
    selectivity: float = declare(
        Number(
            label="Selectivity",
            default=0.0,
            low=-2.0,
            high=4.0,
            unit="years",
            step=0.1,
            help="Moves the gear's selection curve towards older fish, as a larger mesh would. The "
            "age at selection is that at which a fish runs half the full risk of capture.",
            source=f"{THESIS}, Table 1.2; the shift is ours",
        )
    )
    volatility: float = declare(
        Number(
            label="Volatility",
            default=1.0,
            low=0.0,
            high=1.5,
            unit="times the thesis's",
            shown_unit="×",
            step=0.05,
            help="Scales both noises. At 1, recruits have a standard deviation of 2000 million, "
            "and the food index steps by 0.02 a year.",
            source=f"{THESIS}, section 1.2",
        )
    )
    max_change: float | None = declare(
        Share(
            label="Change limit",
            low=0.02,
            high=0.5,
            unit="per year",
            blank="none",
            meaning="Most that fishing may change in a year",
            help="A promise of stable effort: fishing mortality may differ from last year's by at "
            "most this share. Leave it empty for no limit. The first year is free.",
            source=f"{THESIS}, section 1.6",
            prominent=True,
        )
    )
    cost: float = declare(
        Number(
            label="Cost",
            default=23_000.0,
            low=0.0,
            high=50_000.0,
            unit="million NOK",
            scale=1e-3,
            shown_unit="bn NOK",
            step=0.5,
            meaning="Of a fishing mortality of 1 for a year",
            help="Costs are in proportion to fishing mortality, whatever the catch.",
            source=f"{THESIS}, section 1.3.1: set so that costs are about 70% of revenue",
        )
    )
    price_rule: str = declare(
        Choice(
            label="Price rule",
            default="weight",
            options={"weight": "By weight: 19.87 NOK/kg per kg", "constant": "8.46 NOK/kg for all"},
            help="By weight, a heavier fish fetches more per kilo.",
            source=f"{THESIS}, section 1.3.1",
        )
    )
    gear: str = declare(
        Choice(
            label="Gear",
            default="observed",
            options={"observed": "Observed", "knife-edge": "Knife-edge: all from age 1"},
            help="The observed gear catches young fish less readily, and changes after year 35.",
            source=f"{THESIS}, Table 1.2",
        )
    )
    mortality: str = declare(
        Choice(
            label="Natural mortality",
            default="constant",
            options={"constant": "0.15 a year", "by-age": "By age: 0.32 falling to 0.08"},
            help="By age it is higher than 0.15 up to age 8, so the stock is much smaller.",
            source=f"{THESIS}, section 1.3.1",
        )
    )
    blim: float = declare(
        Number(
            label="Spawning floor",
            default=1.84,
            low=0.0,
            high=5.0,
            unit="Mt",
            step=0.02,
            meaning="Blim: holds in the last year only",
            help="The least spawning stock, in million tonnes, that the last year must open with.",
            source=f"{THESIS}, section 1.3.1, after ICES (2014)",
        )
    )
    horizon: int = declare(
        Number(
            label="Horizon",
            default=100,
            low=20,
            high=100,
            unit="years",
            whole=True,
            step=1,
            help="Fish left after the last year are worth nothing.",
            source=f"{THESIS}, section 1.3.1",
        )
    )
    stock: tuple[float, ...] = declare(
        Numbers(
            label="Fish in year 1 (millions)",
            default=tuple(map(float, mackerel.NUMBERS)),
            parts=tuple(
                Number(label=f"Age {age}", low=0, high=100_000, unit="millions", shown_unit="")
                for age in range(len(mackerel.NUMBERS))
            ),
            help="Numbers at age at the start of the first year.",
            source="ICES's spring 2014 estimate for 1980, a substitute: the thesis prints none",
        )
    )
    weights: str = declare(
        Choice(
            label="Weights",
            default="grown",
            options={"grown": "Grow 55 g a year, with food", "given": "Fixed at those of 1980"},
            help="Fixed weights by age ignore the food index.",
            source=f"{THESIS}, section 1.2.2; the 1980 catch weights are ICES's",
        )
    )
    plus_group: bool = declare(
        Switch(
            label="Fish older than 12",
            default=False,
            options={"no": "Vanish", "yes": "Stay in a plus group"},
            help="In a plus group, survivors stay in the oldest class, at its weight.",
            source="The thesis has no plus group",
        )
    )
    futures: int = declare(
        Number(
            label="Random futures",
            default=500,
            low=10,
            high=1000,
            whole=True,
            help="Each is optimised on its own. Four times as many halve the standard error.",
            source="Numerical setting; the thesis has 1000",
        )
    )
    search: str = declare(search_depth())
    seed: int = declare(random_seed("They stay the same while any other setting moves."))

    @property
    def is_random(self) -> bool:
        return any(self._noises())

    def _noises(self) -> tuple[float, float]:
        food, recruits = self.scenario[0], self.scenario[1]
        feeds = self.weights == "grown" or recruits == "C"
        return self.volatility * (food == "S" and feeds), self.volatility * (recruits == "R")

    def biology(self) -> Stock:
        return Stock(
            numbers=self.stock,
            weights=mackerel.WEIGHTS,
            maturity=mackerel.MATURITY,
            mortality=mackerel.MORTALITY[self.mortality],
            gear=mackerel.GEAR[self.gear],
            plus_group=self.plus_group,
            growth=mackerel.GROWTH if self.weights == "grown" else None,
            recruits=mackerel.RECRUITS,
            recruits_sd=mackerel.RECRUITS_SD,
            ricker=mackerel.RICKER,
        )

    def setting(self) -> Setting:
        (food_noise, recruit_noise), (flat, per_kg) = self._noises(), PRICES[self.price_rule]
        return Setting(
            stock=self.biology(),
            horizon=self.horizon,
            discount=self.discount,
            prices=(self.price * flat, self.price * per_kg),
            cost=self.cost,
            selectivity=self.selectivity,
            blim=self.blim,
            ricker=self.scenario[1] == "C",
            food_noise=food_noise,
            recruit_noise=recruit_noise,
            seed=self.seed if self.is_random else 0,
            futures=self.futures if self.is_random else 1,
        )

    def optimum(self) -> Optimum:
        return Optimum(self.setting(), self.max_change, self.search)

    def wording(self) -> Mapping[str, Mapping[str, Any]]:
        ages = (f"{age:.1f}" for age in mackerel.selection_ages(self.gear, self.selectivity))
        flat, per_kg = (self.price * part for part in PRICES[self.price_rule])
        fetches = f"A 400 g fish fetches {flat + 0.4 * per_kg:.1f} NOK/kg"
        noise: dict[str, Any] = {"meaning": "Size of the swings in food and recruits"}
        if self.scenario in ("DF", "DC") or (self.scenario, self.weights) == ("SF", "given"):
            noise = {"meaning": "No noise here: choose a random scenario", "idle": True}
        bound = {
            "value": {"label": "Upper bound on the value"},
            "constant_share": {"label": "Share of the bound that it keeps"},
        }
        return {
            "price": {"meaning": fetches},
            "selectivity": {"meaning": f"Age at selection: {', later '.join(ages)}"},
            "volatility": noise,
            **(bound if self.is_random else {}),
        }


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
