"""What a user can set in a comparison: a model's own parameters, and the manager's side."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, NamedTuple, Self

from core.arrays import Floats
from core.closed_loop.loop import Errors, Loop, assumed_catch
from core.closed_loop.rule_text import LARGEST, Rules
from core.closed_loop.rules import STANDARD, Rule
from core.closed_loop.world import Reference, World, usual_btrigger
from core.errors import Term
from core.fields import Choice, Cycle, Number, Share
from core.jobs import Source
from core.messages import Message
from core.models.biomass.frontier import Frontier
from core.models.biomass.parameters import STOCK
from core.parameters import Params, Whole, Years

RATE, OURS, FOLLOWS = "rate units", "Ours", "as above"
# The assessment's noise and memory are those that ICES's reference-point scripts often use.
INFORMATION = {
    "perfect": Errors(),
    "typical": Errors(
        assessment_cv=0.212, assessment_memory=0.423, lag=1, index_cv=0.2, implementation_cv=0.1
    ),
}
OFFICIAL = ("msy", "bmsy", "fmsy", "btrigger")


def _error(
    label: str, low: float, high: float, help: str, kind: Callable[..., Number] = Share
) -> Any:
    source = "Set by Information, unless you type it"
    return kind(label=label, low=low, high=high, blank=FOLLOWS, help=help, source=source).declared()


def official_point(name: str, unit: str = STOCK, high: float = LARGEST) -> Number:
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


def run_count(most: int) -> Number:
    return Whole(
        label="Runs",
        default=1000,
        low=10,
        high=most,
        help="Every rule meets the same ones. Four times as many halve the sampling error.",
        source="Numerical setting",
    )


class Labels(NamedTuple):
    """The words that differ between the models."""

    stock: str
    rate: str
    optimum: str  # the title of its row
    optimum_noun: str
    optimum_value: str
    blim: str  # how the model sets it
    worlds: Mapping[str, str]  # by the codes of `World.alternatives`
    worlds_note: str


class OtherWorlds(NamedTuple):
    """What else might be true of the stock."""

    worlds: tuple[tuple[str, World], ...]  # by code; empty for those of `World.alternatives`
    labels: Mapping[str, str]  # by code
    note: str


@dataclass(frozen=True, kw_only=True)
class Comparison(Params):
    """Mixed in before a model's parameters, which bring `horizon`, `runs` and `seed`."""

    model: ClassVar[str]
    labels: ClassVar[Labels]
    rate_field: ClassVar[Number]
    has_foresight: ClassVar[bool] = False  # whether the optimum is a bound in every single run

    rules: tuple[Rule, ...] = Rules(
        label="Rules",
        default=STANDARD,
        help="The rules to compare. By default, eight usual ones, each tuned.",
        source="The definitions in FLR's mse, SPiCT, SAMtool, DLMtool and cat3advice",
        in_view=True,
    ).declared()
    information: str = Choice(
        label="Information",
        default="perfect",
        options={"perfect": "Perfect", "typical": "A typical assessment"},
        help="A typical assessment is a year old and 21% uncertain, with errors that persist; "
        "its survey is 20% uncertain, and the catch misses the quota by 10%. Each can be typed "
        "under More parameters.",
        source="The assessment's noise is ICES's usual one; the rest is illustrative",
        prominent=True,
    ).declared()
    risk_limit: float | None = Share(
        label="Risk limit",
        default=0.05,
        unit="probability",
        blank="none",
        meaning="Chance of being below Blim, in the worst year",
        help="ICES's risk 3. Tuning keeps within it, and a rule above it is not recommended.",
        source="ICES calls a rule precautionary at 5% or less",
        prominent=True,
    ).declared()
    objective: str = Choice(
        label="Tune for",
        default="value",
        options={"value": "Value", "catch": "Mean catch"},
        help="What tuning maximises, and what the best rule is chosen by.",
        source=OURS,
    ).declared()
    risk_from: int = Whole(
        label="Risk counts from year",
        default=2,
        low=1,
        high=100,
        help="Year 1 is today, which no rule can change. A stock below Blim needs a later "
        "year, to give it time to rebuild.",
        source=OURS,
    ).declared()
    cap: float | None = Share(
        label="Cap on change",
        blank="none",
        help="The most that a quota may rise or fall in a year, for each rule with no cap of "
        "its own. It is lifted after a closure.",
        source=OURS,
    ).declared()
    last_catch: float | None = Number(
        label="Last year's catch",
        low=0.0,
        high=LARGEST,
        unit=STOCK,
        blank="assumed",
        help="A cap and the survey rules start from it. Unless you type it, it is the catch "
        "that Fmsy takes from today's stock, up to MSY.",
        source="Your own",
    ).declared()
    lowest_index: float | None = Share(
        label="Lowest survey so far",
        blank="assumed",
        meaning="As a share of its level today",
        help="The ICES rb rule cuts harder once the survey is under 1.4 times this. For a fitted "
        "stock it comes from the index. Otherwise, unless you type it, it is the survey's level at "
        "Blim, or today's if that is lower.",
        source="Your own",
    ).declared()
    catch_options: tuple[float, ...] = Cycle(
        label="Your own options",
        default=(),
        part=Number(label="Catch", low=0.0, high=LARGEST, unit=STOCK),
        longest=8,
        is_list=True,
        meaning="Catches to add, with semicolons between them",
        help="Up to eight catches, with semicolons between them.",
        source="Your own",
        in_view=True,
    ).declared()
    assessment_cv: float | None = _error(
        "Assessment error", 0, 1, "The coefficient of variation of the estimated stock."
    )
    assessment_memory: float | None = _error(
        "Its memory", 0, 0.95, "The correlation of one year's assessment error with the next."
    )
    assessment_bias: float | None = _error(
        "Assessment bias", -0.8, 2, "How far the estimate is above the stock, on average."
    )
    lag: int | None = _error("Data lag", 0, 5, "How old the stock is that a quota rests on.", Years)
    index_cv: float | None = _error(
        "Survey error", 0, 1, "The coefficient of variation of the index that survey rules read."
    )
    hyperstability: float | None = _error(
        "Survey power",
        0.1,
        2,
        "The index goes as the stock to this power. Below 1 it hides a decline.",
        Number,
    )
    effort_creep: float | None = _error(
        "Survey creep", -0.1, 0.1, "How much the index rises each year for the same stock."
    )
    implementation_cv: float | None = _error(
        "Catch error", 0, 1, "The coefficient of variation of the catch round what is allowed."
    )
    overage: float | None = _error(
        "Overage", -0.8, 2, "How far the catch is above what is allowed, on average."
    )
    official_msy: float | None = official_point("MSY").declared()
    official_bmsy: float | None = official_point("Bmsy").declared()
    official_fmsy: float | None = official_point("Fmsy", RATE, 10.0).declared()
    official_btrigger: float | None = official_point("Btrigger").declared()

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

    def other_worlds(self, loop: Loop) -> OtherWorlds:
        return OtherWorlds((), self.labels.worlds, self.labels.worlds_note)

    def model_warnings(self) -> Iterator[Message]:
        raise NotImplementedError

    def model_notes(self) -> list[Message]:
        raise NotImplementedError

    @property
    def has_floor(self) -> bool:
        """Whether the optimum must end above Blim, as a rule need not."""
        return False

    def safety_frontier(self, loop: Loop, source: Source) -> Frontier | None:
        return None

    def optimal_catch(self, stocks: Floats, source: Source) -> Floats | None:
        """At each stock; None if the optimum is no function of the stock alone."""
        return None

    def official(self) -> dict[str, float]:
        given = {name: getattr(self, f"official_{name}") for name in OFFICIAL}
        return {name: value for name, value in given.items() if value is not None}

    def reference(self) -> Reference:
        """Those in use. Btrigger follows Blim, and never lies below it."""
        world, points = self.world(), self.official()
        own = world.reference()
        blim, lowest = points.get("blim", own.blim), self.lowest_index
        points["btrigger"] = max(points.get("btrigger", usual_btrigger(own.bmsy, blim)), blim)
        if lowest is None:
            lowest = (
                blim / world.today if world.today > blim else 1.0
            ) ** self.errors().hyperstability
        return replace(own, lowest_index=lowest, **points)  # type: ignore[arg-type]

    def errors(self) -> Errors:
        typed = {item.name: getattr(self, item.name) for item in fields(Errors)}
        return replace(
            INFORMATION[self.information], **{n: x for n, x in typed.items() if x is not None}
        )

    def in_force(self) -> Self:
        return self.replace(**vars(self.errors()))

    def loop(self) -> Loop:
        world, reference, last = self.world(), self.reference(), self.last_catch
        settings: Any = self
        return Loop(
            world=world,
            errors=self.errors(),
            reference=reference,
            last_catch=assumed_catch(world, reference) if last is None else last,
            risk_from=self.risk_from,
            runs=settings.runs,
            seed=settings.seed,
            official=tuple(self.official()),
        )

    def check_together(self) -> None:
        super().check_together()
        if self.risk_from > getattr(self, "horizon"):  # noqa: B009
            problem = "{risk_from} ({risk_from_value}) must be at most {horizon} ({horizon_value})."
            raise self.conflict(problem, "risk_from")
        kind = self.rate_field
        rates = [x for rule in self.rules for x in [rule.rate or 0.0, *(y for _, y in rule.points)]]
        if max(rates) > kind.high:
            raise self.conflict(
                "A rate in {rules} must be {allowed}; got {rate}.",
                "rules",
                allowed=Term(kind.allowed(), f"at most {kind.value_term(kind.high).on_page}"),
                rate=kind.value_term(max(rates)),
            )
        if (self.official_fmsy or 0.0) > kind.high:
            problem = (
                "{official_fmsy} is the share taken, and so must be from 0 to 1; got {rate:g}."
            )
            raise self.conflict(problem, "official_fmsy", rate=self.official_fmsy)
