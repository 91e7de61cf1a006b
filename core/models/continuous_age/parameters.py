"""What a user can set in the continuous-age model, and the problems that those settings pose."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.fields import Choice, Number
from core.models.continuous_age.model import OLDEST, STEP, Biology, Market
from core.models.continuous_age.solver import Optimum, Setting
from core.models.continuous_age.steady import Steady
from core.parameters import Params, Preset, Years, discount_rate, gear_shift, search_depth

PAPER = "Steinshamn and Golubtsov (2015)"
SECTION = f"{PAPER}, section 4"
COSTS, SLOPES = (5_000.0, 10_000.0, 20_000.0), (0.0, 0.0005, 0.005)  # of the paper's Figure 8
SLOPE_STOPS = (
    0.0, 0.00005, 0.00007, 0.0001, 0.00015, 0.0002, 0.0003, 0.0005, 0.0007, 0.001, 0.0015, 0.002,
    0.003, 0.005, 0.007, 0.01, 0.015, 0.02,
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class ContinuousAgeParams(Params):
    discount: float = discount_rate(
        default=0.03,
        low=0.0,
        high=0.2,
        help="A continuous rate. The higher it is, the less it pays to let the stock rebuild.",
        source=SECTION,
    ).declared()
    price: float = Number(
        label="Price",
        default=10.0,
        low=2.0,
        high=20.0,
        unit="per kg",
        step=0.25,
        meaning="When 200 kt a year are landed",
        help="The paper names no currency. Larger landings fetch less, by the demand slope.",
        source=SECTION,
    ).declared()
    demand_slope: float = Number(
        label="Demand slope",
        default=0.0005,
        low=0.0,
        high=0.02,
        unit="per kg per kt",
        shown_unit="per kt",
        step=1,
        stops=SLOPE_STOPS,
        meaning="Fall in price for each extra kt landed",
        help="At 0 the price is constant, and pulses are best. The slider is logarithmic.",
        source=f"{SECTION}, which has 0, 0.0005 and 0.005",
        prominent=True,
    ).declared()
    cost: float = Number(
        label="Cost",
        default=10_000.0,
        low=0.0,
        high=40_000.0,
        unit="million",
        step=500,
        meaning="Of an effort of 1 for a year",
        help="Effort is the yearly fishing mortality of a fish that the gear selects fully.",
        source=f"{SECTION}, which has 5000, 10 000 and 20 000",
        prominent=True,
    ).declared()
    selectivity: float = gear_shift(earliest=-4.0, source=SECTION).declared()
    max_effort: float = Number(
        label="Fleet capacity",
        default=0.5,
        low=0.05,
        high=2.0,
        unit="per year",
        step=0.05,
        meaning="The largest effort",
        help="The most effort that the fleet can put in.",
        source=SECTION,
    ).declared()
    juvenile_mortality: float = Number(
        label="Young mortality",
        default=2.15,
        low=1.0,
        high=3.0,
        unit="per year",
        step=0.05,
        meaning="A substitute: the paper's 16 kills the stock",
        help="Extra mortality at age 0, which fades with age. With the printed 16 the stock "
        "dies out unfished, as it does above 2.53. We chose 2.15 to put the catch near the "
        "200 kt that the paper's prices imply. 1.6, a lost decimal point, is another reading.",
        source="Ours, a substitute",
    ).declared()
    horizon: int = Years(
        label="Horizon",
        default=50,
        low=20,
        high=100,
        step=1,
        help="Fish left at the end are worth nothing, so effort climbs in the last years.",
        source=f"{PAPER}: inferred from its appendix",
    ).declared()
    start: str = Choice(
        label="Starting stock",
        default="printed",
        options={
            "printed": "As printed: a small stock",
            "unfished": "Unfished",
            "two-stage": "Two-stage: as a first run leaves it",
        },
        help="The paper's figures solve once, and then again from the stock that is left.",
        source=SECTION,
    ).declared()
    search: str = search_depth().declared()

    def biology(self, step: float = STEP) -> Biology:
        return Biology(self.juvenile_mortality, self.selectivity, step)

    def market(self) -> Market:
        return Market(self.price, self.demand_slope, self.cost)

    def setting(self) -> Setting:
        return Setting(
            biology=self.biology(),
            market=self.market(),
            discount=self.discount,
            horizon=self.horizon,
            max_effort=self.max_effort,
        )

    def optimum(self) -> Optimum:
        return Optimum(self.setting(), self.start, self.search)

    def steady(self, step: float = STEP) -> Steady:
        return Steady(self.biology(step), self.market(), self.max_effort)

    @property
    def selection_age(self) -> float:
        return OLDEST / 2 + self.selectivity

    def wording(self) -> Mapping[str, Mapping[str, Any]]:
        return {"selectivity": {"meaning": f"Age at selection: {self.selection_age:.1f}"}}


PRESETS = (
    Preset("slight", "Price falls slightly with landings", f"{PAPER}, Figure 8", {}),
    Preset("constant", "Constant price: pulses", f"{PAPER}, Figure 8", {"demand_slope": 0}),
    Preset("steep", "Price falls steeply", f"{PAPER}, Figure 8", {"demand_slope": 0.005}),
    Preset("unfished", "A new fishery on an unfished stock", "Ours", {"start": "unfished"}),
    Preset("mining", "Free effort, impatient owner", "Ours", {"cost": 0, "discount": 0.2}),
)
