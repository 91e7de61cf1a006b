"""The parameters that hold a user's own stock, and what they must satisfy together."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from core.errors import InputError, Term
from core.fields import Choice, Cycle, Number
from core.models.age_structured.biology import Biology
from core.models.age_structured.mackerel import LARGEST, MackerelParams
from core.origins import ORIGIN, PRESET, STOCK_NAME, STOCK_WARNINGS, currency
from core.parameters import Whole, Years

YOURS, MOST_AGES, OLDEST_START = "Your own", 60, 30
FISH, MASS, PER_KG = "fish units", "mass units", "money per kg"


class Units(NamedTuple):
    """A thousand fish of 1 kg make a tonne, so one choice fixes numbers, masses and money."""

    size: float  # of a unit of fish or of money; and of a unit of mass, in tonnes
    word: str


FULL = 0.995  # the selectivity from which an age counts as fully fished
UNITS = {"t": Units(1.0, ""), "kt": Units(1e3, "thousand"), "Mt": Units(1e6, "million")}
SCENARIOS = {"DF": "Fixed recruits", "DC": "Recruits follow the spawners", "DR": "Random recruits"}
TABLES = ("numbers", "weight_at_age", "maturity", "natural_mortality", "selection")
REQUIRED = (*TABLES, "recruits", "price_per_kg")
# These have defaults of the mackerel's, which no other stock should take unawares.
UNSHARED = {"cost": 0.0, "blim": 0.0, "currency": "money"}
NAMES = (
    *REQUIRED, "first_age", "first_year", "recruits_sd", "ricker_slope", "ricker_peak",
    "past_spawners", "recent_f", "units", "currency", "stock_name", "origin",
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Row(Cycle):
    """A row of a table. It is too long for a box, so only a link or a command sets it."""

    default: tuple[float, ...] = ()
    longest: int = MOST_AGES
    is_list: bool = True
    hidden: bool = True
    source: str = YOURS

    def show(self, value: tuple[float, ...]) -> str:
        if len(value) < 4:
            return super().show(value).strip()
        first, last = self.part.shown(value[0]), self.part.show(value[-1])
        return f"{first}; …; {last} ({len(value)} values)"


def _row(label: str, help: str, low: float, high: float, unit: str = "") -> Any:
    part = Number(label=label, low=low, high=high, unit=unit)
    return Row(label=label, help=help, part=part).declared()


def _optional(label: str, help: str, unit: str, meaning: str = "", high: float = LARGEST) -> Any:
    kind = Number(label=label, low=1e-9, high=high, unit=unit, blank="not set", source=YOURS)
    return replace(kind, meaning=meaning, help=help).declared()


@dataclass(frozen=True, kw_only=True)
class OwnStockParams(MackerelParams):
    """Once `numbers` is given, these replace the mackerel."""

    numbers: tuple[float, ...] = _row(
        "Own stock: numbers", "By age, as the first year opens.", 0, LARGEST, FISH
    )
    weight_at_age: tuple[float, ...] = _row(
        "Own stock: weights", "By age, in the stock and in the catch.", 0, 2000, "kg"
    )
    maturity: tuple[float, ...] = _row(
        "Own stock: maturity", "The share of each age that spawns.", 0, 1
    )
    natural_mortality: tuple[float, ...] = _row(
        "Own stock: natural mortality", "By age.", 0.001, 5, "per year"
    )
    selection: tuple[float, ...] = _row(
        "Own stock: gear", "Fishing mortality by age, over its highest.", 0, 1
    )
    price_per_kg: float | None = _optional(
        "Base price",
        "The same for every age.",
        PER_KG,
        "Costs stay as they are: see Cost",
        high=1e9,
    )
    currency: str = currency("NOK").declared()
    recent_f: float | None = _optional(
        "Recent fishing",
        "For the cost's share of revenue, and the value of fishing on as now. The optimum "
        "ignores it.",
        "per year",
        "Mortality at the most heavily fished age",
        high=10,
    )
    recruits: float | None = _optional(
        "Mean recruits", "The fish that join at the first age each year.", FISH
    )
    recruits_sd: float = Number(
        label="Spread of recruits",
        default=0.0,
        low=0.0,
        high=LARGEST,
        unit=FISH,
        meaning="Standard deviation, for random recruits",
        help="Random recruits are lognormal, and each year's are drawn afresh.",
        source=YOURS,
    ).declared()
    ricker_slope: float | None = _optional(
        "Ricker slope",
        "Recruits are this × S × exp(−S / peak), for a spawning stock S.",
        "per tonne",
        "Recruits per tonne of a sparse spawning stock",
    )
    ricker_peak: float | None = _optional(
        "Ricker peak",
        "Above it, crowding lowers recruitment.",
        MASS,
        "Spawners that give most recruits",
    )
    past_spawners: tuple[float, ...] = _row(
        "Earlier spawning stocks",
        "Up to the year before the first, oldest first. Their young are still to join the stock. "
        "Today's spawning stock stands in for any that are left out.",
        0,
        LARGEST,
        MASS,
    )
    first_age: int = Years(
        label="First age",
        default=0,
        low=0,
        high=OLDEST_START,
        help="Recruits join at this age, and follow the spawners of so many years before "
        "(at least 1).",
        source=YOURS,
    ).declared()
    first_year: int | None = Whole(
        label="First year",
        low=1000,
        high=3000,
        blank="not set",
        help="The year of the numbers at age. Changes the labels only.",
        source=YOURS,
    ).declared()
    units: str = Choice(
        label="Units",
        default="Mt",
        options={
            "t": "Tonnes; single fish and money",
            "kt": "kt; thousands of fish and money",
            "Mt": "Mt; millions of fish and money",
        },
        hidden=True,  # on the page it would pass for a conversion
        help="What an own stock's masses, numbers and money are counted in. No number is "
        "converted.",
        source=YOURS,
    ).declared()
    stock_name: str = STOCK_NAME.declared()
    origin: str = ORIGIN.declared()
    stock_warnings: str = STOCK_WARNINGS.declared()

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.is_own:  # the defaults would put the mackerel's title and caveat on it
            object.__setattr__(self, "stock_name", self.stock_name or "Your stock")
            object.__setattr__(self, "origin", "typed" if self.origin == PRESET else self.origin)

    @classmethod
    def _read(
        cls, raw: Mapping[str, object], for_page: bool = False
    ) -> tuple[dict[str, Any], dict[str, str]]:
        values, problems = super()._read(raw, for_page)
        for name, neutral in UNSHARED.items():
            if values.get("numbers") and name not in values:
                values[name] = neutral
                problems.setdefault(name, f"Your own stock needs its own {name}.")
        # Any other default would be as wrong: a stock with a fault is set aside whole.
        if values.get("numbers") and problems.keys() & {"first_age", "units", "plus_group"}:
            del values["numbers"]
        return values, problems

    def check_together(self) -> None:
        kinds = self.fields()
        if given := [name for name in NAMES if getattr(self, name) != kinds[name].default]:
            return self._check_own(given)
        for kind in map(self.number, ("cost", "blim")):
            if (value := getattr(self, kind.name)) > (most := kind.span[1]):
                raise self.conflict(
                    "{name} must be from 0 to {most} for the mackerel; got {got}.",
                    kind.name,
                    name=kind.term,
                    most=kind.value_term(most),
                    got=kind.value_term(value),
                )

    def _refuse(self, problem: str, **parts: object) -> InputError:
        """Blames the whole stock, so that a damaged link never leaves mackerel under its name."""
        return self.conflict(problem, *NAMES, "cost", "blim", "plus_group", **parts)

    def _check_own(self, given: list[str]) -> None:
        kinds = self.fields()
        if lacking := [kinds[name].term for name in REQUIRED if name not in given]:
            problem = "{first} is for your own stock, which also needs {needs}."
            raise self._refuse(problem, first=kinds[given[0]].term, needs=Term.listing(lacking))
        sizes = {kinds[name].term: len(getattr(self, name)) for name in TABLES}
        if len(set(sizes.values())) > 1 or len(self.numbers) < 2:
            got = Term.listing(Term(*(f"{n} in {x}" for x in term)) for term, n in sizes.items())
            problem = "Each table needs the same 2 to {most} ages; got {got}."
            raise self._refuse(problem, most=MOST_AGES, got=got)
        if abs((top := max(self.selection)) - 1) > 1e-6:
            raise self._refuse("{selection} must be 1 at its highest; got {top:g}.", top=top)
        if max(w * m for w, m in zip(self.weight_at_age, self.maturity, strict=True)) < 1e-9:
            problem = "No age spawns: some age must be above 0 in {weight_at_age} and {maturity}."
            raise self._refuse(problem)
        if self.stock != kinds["stock"].default:
            problem = "{stock} is the built-in stock's. Give your own fish as {numbers}."
            raise self.conflict(problem, "stock")
        if self.scenario not in SCENARIOS:
            problem = "Your own stock has no food index, so {scenario} must be {allowed}."
            allowed = Term("DF, DC or DR", "one without random food")
            raise self.conflict(problem, "scenario", allowed=allowed)
        if self.is_ricker and None in (self.ricker_slope, self.ricker_peak):
            problem = (
                "Recruits can follow the spawners only with a Ricker curve: set {ricker_slope} "
                "and {ricker_peak}."
            )
            raise self.conflict(problem, "scenario")

    @property
    def is_own(self) -> bool:
        """Whether the stock is the user's, and not the built-in mackerel."""
        return bool(self.numbers)

    @property
    def has_noise(self) -> bool:
        """Whether there is any for the volatility to scale."""
        return any(self.noises(1.0))

    @property
    def is_random(self) -> bool:
        return any(self.noises(self.volatility))

    @property
    def is_ricker(self) -> bool:
        """Whether recruits follow the spawning stock."""
        return self.scenario[1] == "C"

    def noises(self, size: float) -> tuple[float, float]:
        """Of food, and of recruits."""
        food, recruits = self.scenario[0], self.scenario[1]
        feeds = self.weights == "grown" or self.is_ricker
        varies = not self.is_own or self.recruits_sd > 0
        return size * (food == "S" and feeds), size * (recruits == "R" and varies)

    def prices(self) -> tuple[float, float]:
        return (self.price * self.price_per_kg, 0.0) if self.price_per_kg else super().prices()

    def history(self) -> tuple[float, ...]:
        if not self.is_own:
            return super().history()
        return (self.recent_f,) if self.recent_f else ()

    def biology(self) -> Biology:
        if not self.is_own:
            return super().biology()
        slope, peak = self.ricker_slope, self.ricker_peak
        return Biology(
            numbers=self.numbers,
            weights=self.weight_at_age,
            maturity=self.maturity,
            mortality=self.natural_mortality,
            gear=((0, self.selection),),
            plus_group=self.plus_group,
            recruits=self.recruits or 0.0,
            recruits_sd=self.recruits_sd,
            ricker=(slope, 1 / peak) if slope and peak else (0.0, 0.0),
            first_age=self.first_age,
            past_spawners=self.past_spawners,
            is_lognormal=True,
        )

    def full_age(self) -> int | None:
        """The first age that suffers the whole fishing mortality. A shifted gear may have none."""
        is_full = self.biology().selectivity(1, self.selectivity)[0] >= FULL
        return self.first_age + int(is_full.argmax()) if is_full.any() else None

    def unit_names(self) -> Mapping[str, str]:
        fish = UNITS[self.units].word or "fish"
        return {FISH: fish, MASS: self.units, PER_KG: f"{self.currency}/kg"}

    def can_compare(self, baseline: Self) -> bool:
        return (self.is_own, self.units) == (baseline.is_own, baseline.units)
