"""The built-in stock, Northeast Atlantic mackerel, and what a user can set for it."""

from dataclasses import dataclass

from core.fields import Choice, Number, Numbers, Share, Switch
from core.models.age_structured.biology import Biology
from core.parameters import (
    Params,
    Whole,
    Years,
    discount_rate,
    gear_shift,
    random_seed,
    search_depth,
)

# Ni, Table 1.2.
MATURITY = (0, 0.106, 0.539, 0.913, 0.998, 0.999, 0.999, *[1.0] * 6)
GEAR = {
    "observed": (
        (0, (0.03, 0.10, 0.18, 0.37, 0.64, 0.73, 0.90, *[1.0] * 6)),
        (35, (0.01, 0.04, 0.18, 0.43, 0.72, 0.82, 0.83, *[1.0] * 6)),
    ),
    "knife-edge": ((0, (0.0, *[1.0] * 12)),),
}
MORTALITY = {"constant": (0.15,) * 13, "by-age": tuple(0.32 - 0.02 * age for age in range(13))}
GROWTH, RICKER = (0.055, 0.036), (6370.0, 0.52)
RECRUITS, RECRUITS_SD = 4500.0, 2000.0

# The thesis prints none of these. They are from ICES's assessment of spring 2014: the numbers and
# catch weights of 1980 (age 0 set to zero), and the mean fishing mortality of ages 4 to 8.
FIRST_YEAR = 1980
NUMBERS = (6440, 4435, 1977, 830, 1393, 3079, 2466, 869, 335, 897, 258, 374, 721)
WEIGHTS = (0, 0.131, 0.249, 0.285, 0.345, 0.378, 0.454, 0.498, 0.520, 0.542, 0.574, 0.590, 0.580)
HISTORY = (
    0.166, 0.167, 0.167, 0.168, 0.169, 0.175, 0.183, 0.193, 0.204, 0.224, 0.250, 0.287, 0.325,
    0.360, 0.376, 0.343, 0.289, 0.260, 0.266, 0.297, 0.343, 0.394, 0.432, 0.462, 0.423, 0.311,
    0.281, 0.333, 0.287, 0.240, 0.221, 0.212, 0.190, 0.190,
)  # fmt: skip

LARGEST = 1e15  # of any amount of an own stock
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
class MackerelParams(Params):
    scenario: str = Choice(
        label="Scenario",
        default="DF",
        options=SCENARIOS,
        help="Food sets how fast fish grow. Recruits are the fish born each year: a fixed "
        "number, a Ricker curve of the spawning stock, or random.",
        source=f"{THESIS}, Table 1.1",
        prominent=True,
    ).declared()
    discount: float = discount_rate(
        default=0.05,
        low=0.0,
        high=0.2,
        help="The higher the rate, the less it pays to close the fishery and let fish grow.",
        source=f"{THESIS}, section 1.3.1",
    ).declared()
    price: float = Number(
        label="Price",
        default=1.0,
        low=0.5,
        high=3.0,
        unit="times the thesis's",
        shown_unit="×",
        step=0.05,
        help="Multiplies the price of fish of every age. Costs stay as they are.",
        source=f"{THESIS}, section 1.3.1",
    ).declared()
    selectivity: float = gear_shift(earliest=-2.0, source=f"{THESIS}, Table 1.2").declared()
    volatility: float = Number(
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
    ).declared()
    max_change: float | None = Share(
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
    ).declared()
    cost: float = Number(
        label="Cost",
        default=23_000.0,
        low=0.0,
        high=LARGEST,
        slider_high=50_000.0,
        unit="million NOK",
        scale=1e-3,
        shown_unit="bn NOK",
        step=0.5,
        meaning="Of a fishing mortality of 1 for a year",
        help="Costs are in proportion to fishing mortality, whatever the catch.",
        source=f"{THESIS}, section 1.3.1: set so that costs are about 70% of revenue",
    ).declared()
    price_rule: str = Choice(
        label="Price rule",
        default="weight",
        options={"weight": "By weight: 19.87 NOK/kg per kg", "constant": "8.46 NOK/kg for all"},
        help="By weight, a heavier fish fetches more per kilo.",
        source=f"{THESIS}, section 1.3.1",
    ).declared()
    gear: str = Choice(
        label="Gear",
        default="observed",
        options={"observed": "Observed", "knife-edge": "Knife-edge: all from age 1"},
        help="The observed gear catches young fish less readily, and changes after year 35.",
        source=f"{THESIS}, Table 1.2",
    ).declared()
    mortality: str = Choice(
        label="Natural mortality",
        default="constant",
        options={"constant": "0.15 a year", "by-age": "By age: 0.32 falling to 0.08"},
        help="By age it is higher than 0.15 up to age 8, so the stock is much smaller.",
        source=f"{THESIS}, section 1.3.1",
    ).declared()
    blim: float = Number(
        label="Spawning floor",
        default=1.84,
        low=0.0,
        high=LARGEST,
        slider_high=5.0,
        unit="Mt",
        step=0.02,
        meaning="Blim: holds in the last year only",
        help="The least spawning stock, in million tonnes, that the last year must open with.",
        source=f"{THESIS}, section 1.3.1, after ICES (2014)",
    ).declared()
    horizon: int = Years(
        label="Horizon",
        default=100,
        low=20,
        high=100,
        step=1,
        help="Fish left after the last year are worth nothing.",
        source=f"{THESIS}, section 1.3.1",
    ).declared()
    stock: tuple[float, ...] = Numbers(
        label="Fish in year 1 (millions)",
        default=tuple(map(float, NUMBERS)),
        parts=tuple(
            Number(label=f"Age {age}", low=0, high=100_000, unit="millions", shown_unit="")
            for age in range(len(NUMBERS))
        ),
        help="Numbers at age at the start of the first year.",
        source="ICES's spring 2014 estimate for 1980, a substitute: the thesis prints none",
    ).declared()
    weights: str = Choice(
        label="Weights",
        default="grown",
        options={"grown": "Grow 55 g a year, with food", "given": "Fixed at those of 1980"},
        help="Fixed weights by age ignore the food index.",
        source=f"{THESIS}, section 1.2.2; the 1980 catch weights are ICES's",
    ).declared()
    plus_group: bool = Switch(
        label="Fish older than 12",
        default=False,
        options={"no": "Vanish", "yes": "Stay in a plus group"},
        help="In a plus group, survivors stay in the oldest class, at its weight.",
        source="The thesis has no plus group",
    ).declared()
    futures: int = Whole(
        label="Random futures",
        default=500,
        low=10,
        high=1000,
        help="Each is optimised on its own. Four times as many halve the standard error.",
        source="Numerical setting; the thesis has 1000",
    ).declared()
    search: str = search_depth().declared()
    seed: int = random_seed("They stay the same while any other setting moves.").declared()

    def prices(self) -> tuple[float, float]:
        flat, per_kg = PRICES[self.price_rule]
        return self.price * flat, self.price * per_kg

    def history(self) -> tuple[float, ...]:
        """Past fishing mortalities, of which the last is held."""
        return HISTORY

    def biology(self) -> Biology:
        return Biology(
            numbers=self.stock,
            weights=WEIGHTS,
            maturity=MATURITY,
            mortality=MORTALITY[self.mortality],
            gear=GEAR[self.gear],
            plus_group=self.plus_group,
            growth=GROWTH if self.weights == "grown" else None,
            recruits=RECRUITS,
            recruits_sd=RECRUITS_SD,
            ricker=RICKER,
        )
