"""What a user can set in the biomass model, and the problems that those settings pose."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, Self

from core.data.units import MASSES, UNIT_CHOICES
from core.fields import Choice, Cycle, Number, Numbers, Share
from core.models.biomass.cycles import BestCycle
from core.models.biomass.model import BEFORE_CATCH, YEAR_START, Biology, Economy, msy_stock
from core.models.biomass.solver import LARGEST_START, Feedback
from core.models.biomass.trials import Policy, Trial
from core.models.biomass.wording import USUAL_YIELD, Words, wording
from core.origins import ORIGIN, PRESET, STOCK_NAME, STOCK_WARNINGS, currency
from core.parameters import Params, Preset, Years, discount_rate, grid_size, random_seed

SLIDES = "Yakubu, Li, Conrad and Zeeman"
FITTED = "Fitted by us to Pacific halibut, 1996 to 2014"
STOCK, MONEY, PRICE = "stock units", "money units", "money per stock unit"
GROWTH = {
    "ricker_allee": "Ricker, with a tipping point",
    "bh_allee": "Beverton-Holt, with a tipping point",
    "ricker": "Ricker",
    "bh": "Beverton-Holt",
    "logistic": "Logistic (surplus production)",
}
TIMING = {BEFORE_CATCH: "After growth, before the catch", YEAR_START: "As in an assessment"}
LEAST_THETA, LEAST_RECRUITMENT = 0.2, 1.05
NEARLY_FOX = 0.01  # the least theta with `BEFORE_CATCH`
_UNCERTAIN = ("K", "Growth", "Stock")
UNCERTAINTY = Numbers(
    label="Uncertainty of the fit",
    default=(0.0,) * 6,
    parts=(
        *(Number(label=f"{name} s.d.", low=0.0, high=2.0) for name in _UNCERTAIN),
        *(
            Number(label=f"{a}, {b.lower()}", low=-1.0, high=1.0)
            for a, b in combinations(_UNCERTAIN, 2)
        ),
    ),
    help="For Compare rules, where each run draws its own unfished stock (K), growth and stock "
    "today: the standard deviations of their logs, and then their correlations.",
    source="The bootstrap of a fit on the Your stock page",
)


def unit_names(units: str, currency: str) -> dict[str, str]:
    if units not in MASSES:
        return {STOCK: "units", MONEY: "money units", PRICE: "a unit"}
    mass = MASSES[units]
    money = f"{mass.money} {currency}".strip()
    return {STOCK: mass.label, MONEY: money, PRICE: f"{currency}/{mass.per}"}


@dataclass(frozen=True, kw_only=True)
class BiomassParams(Params):
    stock: float = Number(
        label="Today's stock",
        default=170.0,
        low=0.0,
        high=1e13,
        unit=STOCK,
        help="Biomass before this year's catch. You can also click a chart.",
        source="Pacific halibut's exploitable biomass in 2014",
        prominent=True,
    ).declared()
    fractions: tuple[float, ...] = Cycle(
        label="Your harvest",
        default=(0.1277,),
        part=Share(label="Year"),
        longest=4,
        meaning="Share taken each year, or a cycle: 0; 25",
        help="The policy that you want to test. One share is taken every year; up to four, "
        "with semicolons between them, are taken in turn.",
        source=f"{SLIDES}, slide 35",
        prominent=True,
    ).declared()
    growth: str = Choice(
        label="Growth form",
        default="ricker_allee",
        options=GROWTH,
        help="How recruitment depends on the fish that are left. With a tipping point (an "
        "Allee effect) a small stock cannot replace itself. The data rarely show which form "
        "is right.",
        source=f"{SLIDES}, slides 11 to 20 and 34; the logistic form is ours",
        prominent=True,
    ).declared()
    timing: str = Choice(
        label="Stock is counted",
        default=BEFORE_CATCH,
        options=TIMING,
        help="An assessment counts the stock as the year opens; the year's growth is then added "
        "and its catch taken, and good and bad years act on the whole stock. That is for the "
        "logistic form only. Otherwise the year's growth is already counted in, so the same "
        "fishery has a larger stock and a smaller share taken.",
        source="Our addition; the default is the published model",
        prominent=True,
    ).declared()
    discount: float = discount_rate(
        default=0.05,
        low=0.01,
        high=0.3,
        help="The higher the rate, the more it pays to catch fish now.",
        source="Illustrative",
    ).declared()
    price: float = Number(
        label="Price",
        default=1.0,
        low=0.25,
        high=4.0,
        unit="multiplier",
        shown_unit="× base",
        step=0.05,
        meaning="Scales the fish price; costs stay put",
        help="The base price is under More parameters.",
        source="Illustrative",
    ).declared()
    selectivity: float = Share(
        label="Selectivity",
        default=1.0,
        low=0.1,
        step=5,
        meaning="Share the gear can reach; there are no ages",
        help="No more than this share can be caught in a year, and the less of the stock the "
        "gear reaches, the more each fish costs. The model has no ages or sizes.",
        source="Our addition",
    ).declared()
    theta: float = Number(
        label="Crowding θ",
        default=1.0,
        low=0.0,
        slider_low=LEAST_THETA,
        high=4.0,
        step=0.1,
        meaning="How abruptly crowding sets in",
        help="Bends the growth curve, keeping the unfished stock and peak recruitment (for the "
        "logistic form, MSY). Only the logistic form goes below 0.2. Fox's model is 0, or 0.01 "
        "unless the stock is counted as in an assessment.",
        source="Our addition; 1 gives the published forms",
    ).declared()
    volatility: float = Share(
        label="Volatility",
        default=0.25,
        unit="share of average recruitment",
        step=5,
        meaning="Recruitment swings up to this much a year",
        help="Each year's recruitment is drawn evenly from this far below its average to this "
        "far above, after the catch is set.",
        source=f"Illustrative; the form is from {SLIDES}, slide 39",
    ).declared()
    period: int = Years(
        label="Cycle length",
        default=2,
        low=1,
        high=4,
        step=1,
        help="The length of the best cycle that is searched for.",
        source="Illustrative",
    ).declared()
    mortality: float = Share(
        label="Natural mortality",
        default=0.15,
        low=0.05,
        high=0.5,
        unit="per year",
        step=1,
        help="The share of the fish left after fishing that die in a year (m).",
        source=f"{SLIDES}, slide 11",
    ).declared()
    peak_recruitment: float = Number(
        label="Peak recruitment",
        default=0.3625,
        low=0.0,
        high=150.0,
        unit="per year",
        meaning="The most recruits per unit of fish left",
        help="G. It must be above natural mortality, or no stock can live.",
        source=FITTED,
    ).declared()
    capacity: float = Number(
        label="Unfished stock",
        default=820.0,
        low=1e-6,
        high=1e12,
        unit=STOCK,
        help="K, at which recruits just replace deaths. Under 1% of it, a stock has collapsed.",
        source=FITTED,
    ).declared()
    msy: float | None = Number(
        label="MSY",
        low=1e-9,
        high=1e12,
        unit=STOCK,
        blank="not set",
        meaning="For the logistic form only",
        help="The maximum sustainable yield, which then replaces peak recruitment. Unless it "
        "is set, it is (G − m) K / 4.",
        source="A surplus-production fit of your own",
    ).declared()
    base_price: float = Number(
        label="Base price",
        default=4.0,
        low=1e-9,
        high=1e9,
        unit=PRICE,
        help="Costs are set as a share of revenue at this price, so it scales the value only.",
        source="Illustrative",
    ).declared()
    cost_share: float = Share(
        label="Cost share",
        default=0.25,
        step=5,
        meaning="Of revenue, in taking 10% of a full stock",
        help="κ: cost over revenue when a tenth of the unfished stock is taken at the base price.",
        source="Illustrative",
    ).declared()
    stock_elasticity: float = Number(
        label="Stock elasticity",
        default=0.8,
        low=0.0,
        high=1.0,
        step=0.05,
        meaning="At 0, scarce fish cost no more to catch",
        help="b: the per cent more that the same effort catches from 1% more fish.",
        source=f"Illustrative; the form is from {SLIDES}, slide 48",
    ).declared()
    effort_elasticity: float = Number(
        label="Effort elasticity",
        default=0.8,
        low=0.5,
        high=1.25,
        step=0.05,
        meaning="Above 1, fishing in pulses pays",
        help="d: the per cent more that is caught with 1% more effort.",
        source=f"Illustrative; the form is from {SLIDES}, slide 48",
    ).declared()
    units: str = Choice(
        label="Units",
        default="Mlb",
        options=UNIT_CHOICES,
        help="Changes the labels only. No number is converted.",
        source="The preset's data",
    ).declared()
    currency: str = currency("$").declared()
    stock_name: str = STOCK_NAME.declared()
    origin: str = ORIGIN.declared()
    stock_warnings: str = STOCK_WARNINGS.declared()
    uncertainty: tuple[float, ...] = replace(UNCERTAINTY, in_view=True).declared()
    grid: int = grid_size(
        default=800,
        low=200,
        high=3200,
        help="Nodes of the feedback rule; five times as many futures are simulated.",
    ).declared()
    seed: int = random_seed().declared()

    def check_together(self) -> None:
        if self.year_start and self.growth != "logistic":
            raise self.conflict(
                "{timing} can be {timing_value} only if {growth} is {form}; got {growth_value}.",
                "timing",
                form=self.value_term("growth", "logistic"),
            )
        least = LEAST_RECRUITMENT * self.mortality
        if not (self.uses_msy or self.year_start) and self.peak_recruitment < least * (1 - 1e-9):
            raise self.conflict(
                "{peak_recruitment} ({peak_recruitment_value}) must be at least {times} times "
                "{mortality} ({mortality_value}), or no stock can live. Raise it to {least} or "
                "more, or lower {mortality}.",
                "peak_recruitment",
                "mortality",
                times=LEAST_RECRUITMENT,
                least=self.value_term("peak_recruitment", least),
            )
        if self.theta < LEAST_THETA and self.growth != "logistic":
            raise self.conflict(
                "{theta} must be from {least} to 4 unless {growth} is {form}; got {theta_value}.",
                "theta",
                least=LEAST_THETA,
                form=self.value_term("growth", "logistic"),
            )
        if self.theta < NEARLY_FOX and not self.year_start:
            raise self.conflict(
                "{theta} must be from {least} to 4 unless {timing} is {other}; got {theta_value}.",
                "theta",
                least=NEARLY_FOX,
                other=self.value_term("timing", YEAR_START),
            )
        if self.stock > LARGEST_START * self.capacity:
            raise self.conflict(
                "{stock} ({stock_value}) must be at most {times:g} times {capacity} "
                "({capacity_value}). Lower {stock} first, or raise {capacity}.",
                "stock",
                "capacity",
                times=LARGEST_START,
            )
        if self.uses_msy and not 1e-4 <= self._yield_share() <= 40:
            raise self.conflict(
                "{msy} must be from 0.0001 to 40 times {capacity} ({capacity_value}); got "
                "{msy_value}.",
                "msy",
            )

    def unit_names(self) -> Mapping[str, str]:
        return unit_names(self.units, self.currency)

    def wording(self) -> Words:
        return wording(self.growth, self.year_start)

    def with_setting(self, name: str, value: Any) -> Self:
        """Only the logistic form has both timings, so each of the two may move the other."""
        if name not in ("growth", "timing") or value == getattr(self, name):
            return super().with_setting(name, value)
        msy = self.msy or float(f"{self._yield_share() * self.capacity:.5g}")
        if name == "timing":
            theta = max(self.theta, NEARLY_FOX)
            return self.replace(timing=value, growth="logistic", theta=theta, msy=msy)
        if value == "logistic":
            # A user's stock that has an MSY came from an assessment's scale, and returns to it.
            is_own = self.origin != PRESET and self.msy is not None
            return self.replace(growth=value, timing=YEAR_START if is_own else BEFORE_CATCH)
        theta, peak = max(self.theta, LEAST_THETA), self.peak_recruitment
        if self.year_start:  # which left peak recruitment out of sight, and unrelated to the stock
            peak = max(self.mortality + 4 * self._yield_share(), LEAST_RECRUITMENT * self.mortality)
            peak = min(peak, self.number("peak_recruitment").high)
        return self.replace(growth=value, timing=BEFORE_CATCH, theta=theta, peak_recruitment=peak)

    @property
    def year_start(self) -> bool:
        return self.timing == YEAR_START

    @property
    def uses_msy(self) -> bool:
        return self.growth == "logistic" and self.msy is not None

    @property
    def money(self) -> float:
        """What the solvers' unit of money is worth."""
        return self.capacity * self.base_price

    @property
    def share(self) -> float:
        """Today's stock, in the solvers' unit."""
        return self.stock / self.capacity

    @property
    def held_fractions(self) -> tuple[float, ...]:
        return tuple(min(fraction, self.selectivity) for fraction in self.fractions)

    def _yield_share(self) -> float:
        if self.msy is None:
            return USUAL_YIELD if self.year_start else (self.peak_recruitment - self.mortality) / 4
        return self.msy / self.capacity

    def biology(self, growth: str | None = None) -> Biology:
        peak, theta, growth = self.peak_recruitment, self.theta, growth or self.growth
        if growth == "logistic" and self.year_start:
            return Biology.of_surplus(self._yield_share() * (1 + theta) / msy_stock(theta), theta)
        if growth == "logistic":
            peak = self.mortality + self._yield_share() * (1 + theta) ** (1 + 1 / theta) / theta
        return Biology(growth=growth, mortality=self.mortality, peak=peak, theta=theta)

    def economy(self) -> Economy:
        names = [name for name in Economy._fields if name not in Economy._field_defaults]
        return Economy(*(float(getattr(self, name)) for name in names))

    def feedback(self) -> Feedback:
        return Feedback.of(self, biology=self.biology(), economy=self.economy())

    def best_cycle(self, period: int) -> BestCycle:
        return BestCycle(
            biology=self.biology(), economy=self.economy(), stock=self.share, period=period
        )

    def trial(self, policy: Policy, risk_only: bool = False) -> Trial:
        return Trial.of(
            self,
            biology=self.biology(),
            economy=self.economy(),
            stock=self.share,
            policy=policy,
            runs=5 * self.grid,
            risk_only=risk_only,
        )


PRESETS = (
    Preset(
        "halibut",
        "Pacific halibut",
        "Growth is our fit of the Ricker form with a tipping point to the International Pacific "
        "Halibut Commission's figures for 1996 to 2014; other forms fit them better.",
        {},
    ),
    Preset(
        "cod",
        "Georges Bank cod",
        "Growth is our fit to NOAA's spawning biomass for 1978 to 2011, which is less than the "
        "fished biomass and so inflates every share. The price is that of 1999; costs are "
        "illustrative.",
        {"mortality": 0.2, "peak_recruitment": 1.865, "capacity": 97, "stock": 22.2,
         "base_price": 2.45, "fractions": [0.2], "units": "kt"},
    ),
    Preset(
        "salmon",
        "Salmon-like: boom and bust",
        f"The form and mortality are from {SLIDES}, slide 18. All other numbers are illustrative.",
        {"growth": "ricker", "mortality": 0.2, "peak_recruitment": 54.6, "capacity": 5.609,
         "stock": 5.609, "base_price": 1, "fractions": [0.6], "units": "none"},
    ),
)  # fmt: skip
