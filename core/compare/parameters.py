"""What a user can set in a comparison: a model's own parameters, and the manager's side."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, Self

import numpy as np

from core.arrays import Floats
from core.closed_loop.loop import Errors, Loop
from core.closed_loop.rule_text import LARGEST, Rules
from core.closed_loop.rules import STANDARD, Rule
from core.closed_loop.world import Reference, World
from core.errors import conflict
from core.fields import Choice, Cycle, Number, Share
from core.jobs import Source
from core.models.age_structured.closed_loop import AgeWorld
from core.models.age_structured.own import UNITS
from core.models.age_structured.parameters import AgeStructuredParams
from core.models.age_structured.wording import shown_money
from core.models.biomass.closed_loop import BiomassWorld
from core.models.biomass.model import FORMS
from core.models.biomass.parameters import (
    GROWTH,
    LEAST_THETA,
    MONEY,
    STOCK,
    UNCERTAINTY,
    BiomassParams,
)
from core.models.biomass.solver import LARGEST_START
from core.models.biomass.uncertain import UncertainWorld
from core.parameters import Params, Unit, declare

RATE, OURS, FOLLOWS = "rate units", "Ours", "as above"
# The assessment's noise and memory are those that ICES's reference-point scripts often use.
INFORMATION = {
    "perfect": Errors(),
    "typical": Errors(
        assessment_cv=0.212, assessment_memory=0.423, lag=1, index_cv=0.2, implementation_cv=0.1
    ),
}
OFFICIAL = ("msy", "bmsy", "fmsy", "btrigger")


def _error(label: str, low: float, high: float, help: str, kind: type[Number] = Share) -> Number:
    source = "Set by Information, unless you type it"
    return kind(label=label, low=low, high=high, blank=FOLLOWS, help=help, source=source)


def _official(name: str, unit: str = STOCK, high: float = LARGEST) -> Number:
    return Number(
        label=f"Official {name}",
        low=1e-9,
        high=high,
        unit=unit,
        blank="model's",
        help=f"Replaces the model's own {name} in the indicators and in rules that follow it. The "
        "stock behaves as before.",
        source="Your own assessment",
    )


def _runs(most: int) -> Number:
    return Number(
        label="Runs",
        default=1000,
        low=10,
        high=most,
        whole=True,
        help="Every rule meets the same ones. Four times as many halve the sampling error.",
        source="Numerical setting",
    )


@dataclass(frozen=True, kw_only=True)
class Comparison(Params):
    """Mixed in before a model's parameters, which bring `horizon`, `runs` and `seed`."""

    model: ClassVar[str]
    stock_label: ClassVar[str]
    rate_label: ClassVar[str]
    rate_field: ClassVar[Number]

    rules: tuple[Rule, ...] = declare(
        Rules(
            label="Rules",
            default=STANDARD,
            help="The rules to compare. By default, eight usual ones, each tuned.",
            source="The definitions in FLR's mse, SPiCT, SAMtool, DLMtool and cat3advice",
            in_view=True,
        )
    )
    information: str = declare(
        Choice(
            label="Information",
            default="perfect",
            options={"perfect": "Perfect", "typical": "A typical assessment"},
            help="A typical assessment is a year old and 21% uncertain, with errors that persist; "
            "its survey is 20% uncertain, and the catch misses the quota by 10%. Each can be typed "
            "under More parameters.",
            source="The assessment's noise is ICES's usual one; the rest is illustrative",
            prominent=True,
        )
    )
    risk_limit: float | None = declare(
        Share(
            label="Risk limit",
            default=0.05,
            unit="probability",
            blank="none",
            meaning="Chance of being below Blim, in the worst year",
            help="ICES's risk 3. Tuning keeps within it, and a rule above it is not recommended.",
            source="ICES calls a rule precautionary at 5% or less",
            prominent=True,
        )
    )
    objective: str = declare(
        Choice(
            label="Tune for",
            default="value",
            options={"value": "Value", "catch": "Mean catch"},
            help="What tuning maximises, and what the best rule is chosen by.",
            source=OURS,
        )
    )
    risk_from: int = declare(
        Number(
            label="Risk counts from year",
            default=2,
            low=1,
            high=100,
            whole=True,
            help="Year 1 is today, which no rule can change. A stock below Blim needs a later "
            "year, to give it time to rebuild.",
            source=OURS,
        )
    )
    cap: float | None = declare(
        Share(
            label="Cap on change",
            blank="none",
            help="The most that a quota may rise or fall in a year, for each rule with no cap of "
            "its own. It is lifted after a closure.",
            source=OURS,
        )
    )
    last_catch: float | None = declare(
        Number(
            label="Last year's catch",
            low=0.0,
            high=LARGEST,
            unit=STOCK,
            blank="assumed",
            help="A cap and the survey rules start from it. Unless you type it, it is the catch "
            "that Fmsy takes from today's stock, up to MSY.",
            source="Your own",
        )
    )
    catch_options: tuple[float, ...] = declare(
        Cycle(
            label="Your own options",
            default=(),
            part=Number(label="Catch", low=0.0, high=LARGEST, unit=STOCK),
            longest=8,
            is_list=True,
            meaning="Catches to add, with semicolons between them",
            help="Up to eight catches, with semicolons between them.",
            source="Your own",
            in_view=True,
        )
    )
    assessment_cv: float | None = declare(
        _error("Assessment error", 0, 1, "The coefficient of variation of the estimated stock.")
    )
    assessment_memory: float | None = declare(
        _error(
            "Its memory", 0, 0.95, "The correlation of one year's assessment error with the next."
        )
    )
    assessment_bias: float | None = declare(
        _error("Assessment bias", -0.8, 2, "How far the estimate is above the stock, on average.")
    )
    lag: int | None = declare(
        replace(
            _error("Data lag", 0, 5, "How old the stock is that a quota rests on.", Number),
            whole=True,
            unit="years",
        )
    )
    index_cv: float | None = declare(
        _error(
            "Survey error",
            0,
            1,
            "The coefficient of variation of the index that survey rules read.",
        )
    )
    hyperstability: float | None = declare(
        _error(
            "Survey power",
            0.1,
            2,
            "The index goes as the stock to this power. Below 1 it hides a decline.",
            Number,
        )
    )
    effort_creep: float | None = declare(
        _error("Survey creep", -0.1, 0.1, "How much the index rises each year for the same stock.")
    )
    implementation_cv: float | None = declare(
        _error(
            "Catch error", 0, 1, "The coefficient of variation of the catch round what is allowed."
        )
    )
    overage: float | None = declare(
        _error("Overage", -0.8, 2, "How far the catch is above what is allowed, on average.")
    )
    official_msy: float | None = declare(_official("MSY"))
    official_bmsy: float | None = declare(_official("Bmsy"))
    official_fmsy: float | None = declare(_official("Fmsy", RATE, 10.0))
    official_btrigger: float | None = declare(_official("Btrigger"))

    def with_preset(self, preset: Self) -> Self:
        """The manager's side stays, with its rules fitted to the new stock."""
        own = {item.name for item in fields(Comparison)}
        if set(self.differences(preset)) <= own:
            return self
        names = ["information", "risk_limit", "objective", "cap", *vars(Errors())]
        size = preset.reference().unfished / (self.reference().unfished or 1.0)
        rules = [
            replace(
                rule, tune=True, points=tuple((min(x * size, LARGEST), y) for x, y in rule.points)
            )
            for rule in self.rules
        ]
        return preset.replace(rules=rules, **{name: getattr(self, name) for name in names})

    def world(self) -> World:
        raise NotImplementedError

    def optimal_catch(self, stocks: Floats, source: Source) -> Floats | None:
        """At each stock; None if the optimum is no function of the stock alone."""
        return None

    def official(self) -> dict[str, float]:
        given = {name: getattr(self, f"official_{name}") for name in OFFICIAL}
        return {name: value for name, value in given.items() if value is not None}

    def reference(self) -> Reference:
        return replace(self.world().reference(), **self.official())  # type: ignore[arg-type]

    def errors(self) -> Errors:
        typed = {item.name: getattr(self, item.name) for item in fields(Errors)}
        return replace(
            INFORMATION[self.information], **{n: x for n, x in typed.items() if x is not None}
        )

    def in_force(self) -> Self:
        return self.replace(**vars(self.errors()))

    def loop(self) -> Loop:
        world, reference, last = self.world(), self.reference(), self.last_catch
        if last is None:
            last = float(world.catch_at(np.array(reference.fmsy), np.array(world.today)))
            last = min(last, reference.msy)
        settings: Any = self
        return Loop(
            world=world,
            errors=self.errors(),
            reference=reference,
            last_catch=last,
            risk_from=self.risk_from,
            runs=settings.runs,
            seed=settings.seed,
        )

    def check_together(self) -> None:
        super().check_together()
        if self.risk_from > (horizon := getattr(self, "horizon")):  # noqa: B009
            problem = f"risk_from ({self.risk_from}) must be at most horizon ({horizon})."
            raise conflict(problem, "risk_from")
        rates = [x for rule in self.rules for x in [rule.rate or 0.0, *(y for _, y in rule.points)]]
        for name, rate in [("rules", max(rates)), ("official_fmsy", self.official_fmsy or 0.0)]:
            if rate > self.rate_field.high:
                allowed = self.rate_field.allowed()
                raise conflict(f"A rate in {name} must be {allowed}; got {rate:g}.", name)


@dataclass(frozen=True, kw_only=True)
class BiomassComparison(Comparison, BiomassParams):
    model: ClassVar[str] = "biomass"
    stock_label: ClassVar[str] = "Stock"
    rate_label: ClassVar[str] = "Share taken"
    rate_field: ClassVar[Number] = Share(label="Rate")
    unused: ClassVar[tuple[str, ...]] = ("fractions", "period")

    blim: float | None = declare(
        replace(
            _official("Blim"),
            help="The stock to stay above. Unless you type it, it is 20% of the unfished stock.",
        )
    )
    horizon: int = declare(
        Number(
            label="Years shown",
            default=50,
            low=6,
            high=100,
            unit="years",
            whole=True,
            help="Of the indicators and charts. The value counts the later years too.",
            source=OURS,
        )
    )
    runs: int = declare(_runs(10_000))
    uncertainty: tuple[float, ...] = declare(UNCERTAINTY)

    @property
    def is_uncertain(self) -> bool:
        return any(self.uncertainty[:3])

    def unit_names(self) -> Mapping[str, str]:
        return {**super().unit_names(), RATE: "share"}

    def official(self) -> dict[str, float]:
        return super().official() | ({} if self.blim is None else {"blim": self.blim})

    def optimal_catch(self, stocks: Floats, source: Source) -> Floats:
        solution = source.get(problem := self.feedback())
        catch = np.array([problem.decide(solution, x)[0] for x in stocks / self.capacity])
        return np.where(stocks <= LARGEST_START * self.capacity, catch * self.capacity, np.nan)

    def world(self) -> BiomassWorld:
        own = self.biology()
        bent = replace(own, theta=max(own.theta, LEAST_THETA))
        if not self.uses_msy:
            bent = replace(bent, peak=self.peak_recruitment)
        # The logistic's peak follows from its MSY, and so is not the others'.
        logistic = self.biology("logistic")
        others = [
            (GROWTH[form], logistic if form == "logistic" else replace(bent, growth=form))
            for form in FORMS
            if form != self.growth
        ]
        world = BiomassWorld(
            problem=self.feedback(),
            others=tuple(others),
            capacity=self.capacity,
            money=self.money,
            today=self.stock,
            horizon=self.horizon,
            max_rate=self.selectivity,
        )
        return (
            UncertainWorld(**vars(world), uncertainty=self.uncertainty)
            if self.is_uncertain
            else world
        )


@dataclass(frozen=True, kw_only=True)
class AgeComparison(Comparison, AgeStructuredParams):
    model: ClassVar[str] = "age-structured"
    stock_label: ClassVar[str] = "Spawning stock"
    rate_label: ClassVar[str] = "Fishing mortality"
    rate_field: ClassVar[Number] = Number(label="Rate", low=0, high=10, unit="per year")
    unused: ClassVar[tuple[str, ...]] = ("max_change", "futures")

    max_rate: float = declare(
        Number(
            label="Fleet's limit",
            default=2.0,
            low=0.1,
            high=10.0,
            unit="per year",
            help="The highest fishing mortality that the fleet spends on chasing a rule's quota.",
            source="Illustrative",
        )
    )
    runs: int = declare(_runs(2000))

    def unit_names(self) -> Mapping[str, str]:
        money = f"{UNITS[self.units].word} {self.currency}".strip()
        return {**super().unit_names(), STOCK: self.units, MONEY: money, RATE: "per year"}

    def in_units(self, item: Unit) -> Unit:
        if self.is_own and getattr(item, "unit", "") == MONEY:
            item = replace(item, **shown_money(self))  # type: ignore[type-var]
        if getattr(item, "unit", "") == STOCK and getattr(item, "name", "") == "stock":
            # The indicator, which must not take the words of the parameter of that name.
            return replace(item, unit=self.units)  # type: ignore[type-var]
        return super().in_units(item)

    def wording(self) -> Mapping[str, Mapping[str, Any]]:
        sliders = {
            name: words for name, words in super().wording().items() if name in self.fields()
        }
        scale = "At the most heavily fished age, not a mean"
        sliders["official_fmsy"] = {"meaning": scale * self.is_own}
        if self.is_own and not self.is_random:  # a bare 0% would be quoted
            sliders["best_risk3"] = {"label": "Its risk, with no swings in recruits"}
        return sliders | {"optimum_value": {"label": "Bound on the value, with foresight"}}

    def world(self) -> AgeWorld:
        setting = replace(self.setting(), seed=0, futures=1)
        return AgeWorld(setting=setting, search=self.search, max_rate=self.max_rate)
