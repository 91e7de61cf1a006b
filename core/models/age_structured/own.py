"""The parameters that hold a user's own stock, and what they must satisfy together."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from core.errors import conflict
from core.fields import Choice, Cycle, Number
from core.models.age_structured.stock import Stock

if TYPE_CHECKING:
    from core.models.age_structured.parameters import AgeStructuredParams

YOURS, MOST_AGES, OLDEST_START, LARGEST = "Your own", 60, 30, 1e15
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


def _row(label: str, help: str, low: float, high: float, unit: str = "") -> Row:
    return Row(label=label, help=help, part=Number(label=label, low=low, high=high, unit=unit))


def _optional(label: str, help: str, unit: str, meaning: str = "", high: float = LARGEST) -> Number:
    return Number(
        label=label,
        low=1e-9,
        high=high,
        unit=unit,
        blank="not set",
        meaning=meaning,
        help=help,
        source=YOURS,
    )


NUMBERS = _row("Own stock: numbers", "By age, as the first year opens.", 0, LARGEST, FISH)
WEIGHTS = _row("Own stock: weights", "By age, in the stock and in the catch.", 0, 2000, "kg")
MATURITY = _row("Own stock: maturity", "The share of each age that spawns.", 0, 1)
MORTALITY = _row("Own stock: natural mortality", "By age.", 0.001, 5, "per year")
SELECTION = _row("Own stock: gear", "Fishing mortality by age, over its highest.", 0, 1)
PAST_SPAWNERS = _row(
    "Earlier spawning stocks",
    "Up to the year before the first, oldest first. Their young are still to join the stock. "
    "Today's spawning stock stands in for any that are left out.",
    0,
    LARGEST,
    MASS,
)
FIRST_AGE = Number(
    label="First age",
    default=0,
    low=0,
    high=OLDEST_START,
    unit="years",
    whole=True,
    help="Recruits join at this age, and follow the spawners of so many years before (at least 1).",
    source=YOURS,
)
FIRST_YEAR = Number(
    label="First year",
    low=1000,
    high=3000,
    whole=True,
    blank="not set",
    help="The year of the numbers at age. Changes the labels only.",
    source=YOURS,
)
RECRUITS = _optional("Mean recruits", "The fish that join at the first age each year.", FISH)
RECRUITS_SD = Number(
    label="Spread of recruits",
    default=0.0,
    low=0.0,
    high=LARGEST,
    unit=FISH,
    meaning="Standard deviation, for random recruits",
    help="Random recruits are lognormal, and each year's are drawn afresh.",
    source=YOURS,
)
RICKER_SLOPE = _optional(
    "Ricker slope",
    "Recruits are this × S × exp(−S / peak), for a spawning stock S.",
    "per tonne",
    "Recruits per tonne of a sparse spawning stock",
)
RICKER_PEAK = _optional(
    "Ricker peak",
    "Above it, crowding lowers recruitment.",
    MASS,
    "Spawners that give most recruits",
)
PRICE = _optional(
    "Base price", "The same for every age.", PER_KG, "Costs stay as they are: see Cost", high=1e9
)
RECENT_F = _optional(
    "Recent fishing",
    "For the cost's share of revenue, and the value of fishing on as now. The optimum ignores it.",
    "per year",
    "Mortality at the most heavily fished age",
    high=10,
)
UNIT_CHOICE = Choice(
    label="Units",
    default="Mt",
    options={
        "t": "Tonnes; single fish and money",
        "kt": "kt; thousands of fish and money",
        "Mt": "Mt; millions of fish and money",
    },
    hidden=True,  # on the page it would pass for a conversion
    help="What an own stock's masses, numbers and money are counted in. No number is converted.",
    source=YOURS,
)


def _refuse(problem: str) -> Exception:
    """Blames the whole stock, so that a damaged link never leaves mackerel under its name."""
    return conflict(problem, *NAMES, "cost", "blim", "plus_group")


def check(params: "AgeStructuredParams") -> None:
    kinds = params.fields()
    given = [name for name in NAMES if getattr(params, name) != kinds[name].default]
    if not given:
        return
    if lacking := [name for name in REQUIRED if name not in given]:
        raise _refuse(f"{given[0]} is for your own stock, which also needs {', '.join(lacking)}.")
    sizes: Mapping[str, int] = {name: len(getattr(params, name)) for name in TABLES}
    if len(set(sizes.values())) > 1 or len(params.numbers) < 2:
        got = ", ".join(f"{size} in {name}" for name, size in sizes.items())
        raise _refuse(f"Each table needs the same 2 to {MOST_AGES} ages; got {got}.")
    if abs(max(params.selection) - 1) > 1e-6:
        raise _refuse(f"selection must be 1 at its highest; got {max(params.selection):g}.")
    if max(w * m for w, m in zip(params.weight_at_age, params.maturity, strict=True)) < 1e-9:
        raise _refuse("No age spawns: some age needs both a weight_at_age and a maturity above 0.")
    if params.stock != kinds["stock"].default:
        raise conflict("stock is the built-in stock's. Give your own fish as numbers.", "stock")
    if params.scenario not in SCENARIOS:
        problem = "Your own stock has no food index, so scenario must be DF, DC or DR."
        raise conflict(problem, "scenario")
    if params.scenario == "DC" and None in (params.ricker_slope, params.ricker_peak):
        problem = "Recruits can follow the spawners only with a Ricker slope and a Ricker peak"
        raise conflict(f"{problem} (ricker_slope, ricker_peak).", "scenario")


def biology(params: "AgeStructuredParams") -> Stock:
    slope, peak = params.ricker_slope, params.ricker_peak
    return Stock(
        numbers=params.numbers,
        weights=params.weight_at_age,
        maturity=params.maturity,
        mortality=params.natural_mortality,
        gear=((0, params.selection),),
        plus_group=params.plus_group,
        recruits=params.recruits or 0.0,
        recruits_sd=params.recruits_sd,
        ricker=(slope, 1 / peak) if slope and peak else (0.0, 0.0),
        first_age=params.first_age,
        past_spawners=params.past_spawners,
        is_lognormal=True,
    )


def full_age(params: "AgeStructuredParams") -> int | None:
    """The first age that suffers the whole fishing mortality. A shifted gear may have none."""
    is_full = params.biology().selectivity(1, params.selectivity)[0] >= FULL
    return params.first_age + int(is_full.argmax()) if is_full.any() else None
