"""What a user can set in the salmon model. The source gives no values, so all are illustrative."""

from dataclasses import dataclass, replace

from core.fields import Number, Numbers, Share
from core.models.salmon.model import SalmonModel
from core.models.salmon.solver import Optimum, SimpleRule
from core.parameters import ILLUSTRATIVE, Params, Preset, discount_rate, search_depth

SLIDES = "Skonhoft's slides, part 2"
DISCOUNT = discount_rate(
    default=0.05,
    low=0.0,
    high=0.3,
    help="A spared fish pays only when its offspring return, four or five years on.",
    source=ILLUSTRATIVE,
)


@dataclass(frozen=True, kw_only=True)
class SalmonParams(Params):
    discount: float = replace(DISCOUNT, slider_low=0.01).declared()
    price: float = Number(
        label="Price of an old fish",
        default=120.0,
        low=30.0,
        high=240.0,
        unit="EUR",
        step=2,
        meaning="Net, with the price of young fish held",
        help="The class that fetches more for each egg that it would have laid is taken first.",
        source=ILLUSTRATIVE,
    ).declared()
    selectivity: float = Share(
        label="Selectivity",
        default=1.0,
        step=5,
        meaning="How well anglers can pick one class",
        help="At 70%, taking half of one class takes at least 30% of half of the other. At 0, "
        "both lose the same share.",
        source="Ours, illustrative: the slides name it but do not model it",
    ).declared()
    productivity: float = Number(
        label="Productivity",
        default=60.0,
        low=15.0,
        high=250.0,
        unit="fish",
        step=1,
        meaning="One-year-olds per spawner, in an empty river",
        help="The slope of the Beverton-Holt curve at zero, r.",
        source=ILLUSTRATIVE,
        prominent=True,
    ).declared()
    early_share: float = Share(
        label="Early returns",
        default=0.5,
        low=0.1,
        high=0.9,
        step=1,
        meaning="Share that returns young, at age 4",
        help="The rest stay another year at sea, and the survivors return old, at age 5.",
        source=ILLUSTRATIVE,
        prominent=True,
    ).declared()
    stock_share: float = Share(
        label="Today's stock",
        default=1.0,
        low=0.05,
        step=1,
        meaning="Of the fish by age, typed further down",
        help="Scales all five ages at once, to see how a run-down river is rebuilt.",
        source=ILLUSTRATIVE,
        prominent=True,
    ).declared()
    stock: tuple[float, ...] = Numbers(
        label="Fish by age",
        default=(88_000.0, 44_000.0, 22_000.0, 4_400.0, 1_100.0),
        parts=tuple(Number(label=f"Age {age}", low=0.0, high=1e9) for age in range(1, 6)),
        help="Before this year's fishing. The default is the default river, unfished; it does "
        "not follow the other settings.",
        source=ILLUSTRATIVE,
    ).declared()
    young_price: float = Number(
        label="Price of a young fish",
        default=30.0,
        low=0.1,
        high=1000.0,
        unit="EUR",
        help="Net of the cost of catching it.",
        source=ILLUSTRATIVE,
    ).declared()
    fecundity: tuple[float, ...] = Numbers(
        label="Fecundity",
        default=(1.0, 3.0),
        parts=tuple(Number(label=age, low=0.01, high=100.0) for age in ("Young", "Old")),
        help="What each fish counts for in the spawning stock.",
        source=ILLUSTRATIVE,
    ).declared()
    capacity: float = Number(
        label="Crowding stock",
        default=2000.0,
        low=10.0,
        high=1e7,
        unit="spawners",
        help="The spawning stock that gives half of the most recruits that the river holds, K.",
        source=ILLUSTRATIVE,
    ).declared()
    survival: tuple[float, ...] = Numbers(
        label="Yearly survival",
        default=(0.5, 0.5, 0.2, 0.5),
        parts=tuple(
            Number(label=f"Age {age} to {age + 1}", low=0.001, high=1.0) for age in range(1, 5)
        ),
        help="The share that lives to the next age, of those that have not returned to spawn.",
        source=ILLUSTRATIVE,
    ).declared()
    search: str = search_depth(
        "With imperfect selectivity, the search starts from many pulse trains."
    ).declared()

    @property
    def start(self) -> tuple[float, ...]:
        return tuple(self.stock_share * fish for fish in self.stock)

    def model(self) -> SalmonModel:
        return self.part(SalmonModel)

    def optimum(self, from_steady: bool = False) -> Optimum:
        # With perfect selectivity there is one start, so a preview is the full answer.
        search = self.search if self.selectivity < 1 else "full"
        return Optimum(self.model(), None if from_steady else self.start, search)

    def simple_rule(self) -> SimpleRule:
        return SimpleRule(self.model(), self.start)


PRESETS = (
    Preset("old", "Old fish fetch most per egg", ILLUSTRATIVE, {}),
    Preset("young", "Young fish fetch most per egg", ILLUSTRATIVE, {"price": 60}),
    Preset("impatient", "An impatient owner", ILLUSTRATIVE, {"discount": 0.2}),
    Preset("rebuild", "A run-down river", ILLUSTRATIVE, {"stock_share": 0.05}),
    Preset(
        "pulses",
        "A weak stock, fished blindly: pulses",
        ILLUSTRATIVE,
        {"productivity": 25, "price": 240, "selectivity": 0},
    ),
)
