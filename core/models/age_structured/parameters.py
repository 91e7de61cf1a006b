"""What a user can set in the age-structured model, and the problems that those settings pose."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from core.errors import conflict
from core.fields import Choice, Number, Numbers, Share, Switch
from core.models.age_structured import own
from core.models.age_structured import stock as mackerel
from core.models.age_structured.model import Setting
from core.models.age_structured.solver import Optimum
from core.models.age_structured.stock import Stock
from core.models.age_structured.wording import wording
from core.origins import ORIGIN, PRESET, STOCK_NAME, currency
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
            high=own.LARGEST,
            slider_high=50_000.0,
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
            high=own.LARGEST,
            slider_high=5.0,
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
    numbers: tuple[float, ...] = declare(own.NUMBERS)
    weight_at_age: tuple[float, ...] = declare(own.WEIGHTS)
    maturity: tuple[float, ...] = declare(own.MATURITY)
    natural_mortality: tuple[float, ...] = declare(own.MORTALITY)
    selection: tuple[float, ...] = declare(own.SELECTION)
    price_per_kg: float | None = declare(own.PRICE)
    currency: str = declare(currency("NOK"))
    recent_f: float | None = declare(own.RECENT_F)
    recruits: float | None = declare(own.RECRUITS)
    recruits_sd: float = declare(own.RECRUITS_SD)
    ricker_slope: float | None = declare(own.RICKER_SLOPE)
    ricker_peak: float | None = declare(own.RICKER_PEAK)
    past_spawners: tuple[float, ...] = declare(own.PAST_SPAWNERS)
    first_age: int = declare(own.FIRST_AGE)
    first_year: int | None = declare(own.FIRST_YEAR)
    units: str = declare(own.UNIT_CHOICE)
    stock_name: str = declare(STOCK_NAME)
    origin: str = declare(ORIGIN)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.is_own:  # the defaults would put the mackerel's title and caveat on it
            object.__setattr__(self, "stock_name", self.stock_name or "Your stock")
            object.__setattr__(self, "origin", "typed" if self.origin == PRESET else self.origin)

    @classmethod
    def _read(cls, raw: Mapping[str, object]) -> tuple[dict[str, Any], dict[str, str]]:
        values, problems = super()._read(raw)
        for name, neutral in own.UNSHARED.items():
            if values.get("numbers") and name not in values:
                values[name] = neutral
                problems.setdefault(name, f"Your own stock needs its own {name}.")
        # Any other default would be as wrong: a stock with a fault is set aside whole.
        if values.get("numbers") and problems.keys() & {"first_age", "units", "plus_group"}:
            del values["numbers"]
        return values, problems

    def check_together(self) -> None:
        own.check(self)
        for kind in map(self.number, () if self.is_own else ("cost", "blim")):
            if (value := getattr(self, kind.name)) > (most := kind.span[1]):
                allowed = f"from 0 to {most:g} ({kind.unit}) for the mackerel"
                raise conflict(f"{kind.name} must be {allowed}; got {value:g}.", kind.name)

    @property
    def is_own(self) -> bool:
        """Whether the stock is the user's, and not the built-in mackerel."""
        return bool(self.numbers)

    @property
    def has_noise(self) -> bool:
        """Whether there is any for the volatility to scale."""
        return any(self._noises(1.0))

    @property
    def is_random(self) -> bool:
        return any(self._noises(self.volatility))

    def _noises(self, size: float) -> tuple[float, float]:
        food, recruits = self.scenario[0], self.scenario[1]
        feeds = self.weights == "grown" or recruits == "C"
        varies = not self.is_own or self.recruits_sd > 0
        return size * (food == "S" and feeds), size * (recruits == "R" and varies)

    def prices(self) -> tuple[float, float]:
        flat, per_kg = (self.price_per_kg, 0.0) if self.price_per_kg else PRICES[self.price_rule]
        return self.price * flat, self.price * per_kg

    def history(self) -> tuple[float, ...]:
        """Past fishing mortalities, of which the last is held. An own stock may have none."""
        if self.is_own:
            return (self.recent_f,) if self.recent_f else ()
        return mackerel.HISTORY

    def biology(self) -> Stock:
        if self.is_own:
            return own.biology(self)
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
        food_noise, recruit_noise = self._noises(self.volatility)
        return Setting(
            stock=self.biology(),
            horizon=self.horizon,
            discount=self.discount,
            prices=self.prices(),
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
        return wording(self)

    def unit_names(self) -> Mapping[str, str]:
        fish = own.UNITS[self.units].word or "fish"
        return {own.FISH: fish, own.MASS: self.units, own.PER_KG: f"{self.currency}/kg"}

    def can_compare(self, baseline: Self) -> bool:
        return (self.is_own, self.units) == (baseline.is_own, baseline.units)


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
