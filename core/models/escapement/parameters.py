"""What a user can set in the clam model. Our copy of the paper has no data: all is illustrative."""

from dataclasses import dataclass, replace

from core.fields import Choice, Number, Numbers, Share
from core.models.escapement.model import ClamModel
from core.models.escapement.solver import BestPolicy, Optimum
from core.parameters import (
    ILLUSTRATIVE,
    Params,
    Preset,
    discount_rate,
    random_seed,
    search_depth,
)

PAPER = "Holden and Conrad (2015)"
STAGES = ("Juveniles", "Immatures", "Adults")


def _flow(label: str, default: float, low: float, high: float, meaning: str) -> Number:
    return Number(
        label=label,
        default=default,
        low=low,
        high=high,
        unit="kt/kt",
        step=0.01,
        meaning=meaning,
        help="Next year's biomass for each unit that is left this year: survival times growth.",
        source=ILLUSTRATIVE,
    )


@dataclass(frozen=True, kw_only=True)
class EscapementParams(Params):
    discount: float = discount_rate(
        default=0.05,
        low=0.01,
        high=0.3,
        help="A higher rate leaves fewer adults, and can turn the effect of noise round.",
        source=ILLUSTRATIVE,
    ).declared()
    price: float = Number(
        label="Price of immatures",
        default=2.2,
        low=0.3,
        high=4.0,
        unit="$/kg",
        step=0.02,
        meaning="Net, with the price of adults held",
        help="Immatures are fished once they fetch more than the adults they would become.",
        source=ILLUSTRATIVE,
    ).declared()
    recruitment: str = Choice(
        label="Recruitment",
        default="beverton-holt",
        options={"beverton-holt": "Beverton-Holt: levels off", "logistic": "Logistic: falls"},
        help="What becomes of the juveniles as the adults grow crowded.",
        source=PAPER,
        prominent=True,
    ).declared()
    volatility: float = Share(
        label="Volatility",
        default=0.1,
        high=0.3,
        step=1,
        meaning="Standard deviation of the yearly shock",
        help="One shock a year scales all three stages, after the catch. It is uniform.",
        source="Ours, illustrative: our copy of the paper does not say how noise enters",
    ).declared()
    a31: float = replace(
        _flow("Early maturing", 0.02, 0.0, 0.6, "Juveniles that become adults at once, a31"),
        prominent=True,
    ).declared()
    stock: tuple[float, ...] = Numbers(
        label="Today's stock",
        default=(10.0, 15.0, 10.0),
        parts=tuple(Number(label=stage, low=0.0, high=1e6, unit="kt") for stage in STAGES),
        help="Biomass before this year's fishing. Juveniles cannot be caught.",
        source=ILLUSTRATIVE,
        prominent=True,
    ).declared()
    adult_price: float = Number(
        label="Price of adults",
        default=0.55,
        low=0.01,
        high=100.0,
        unit="$/kg",
        help="Net of the cost of catching them.",
        source=ILLUSTRATIVE,
    ).declared()
    a11: float = _flow(
        "Juveniles staying", 0.3, 0.0, 0.6, "Still juvenile next year, a11"
    ).declared()
    a21: float = _flow("Juveniles growing", 1.2, 0.3, 2.0, "Immature next year, a21").declared()
    a22: float = _flow(
        "Immatures staying", 0.5, 0.0, 0.8, "Still immature next year, a22"
    ).declared()
    a32: float = _flow("Immatures maturing", 0.6, 0.2, 1.2, "Adult next year, a32").declared()
    a33: float = _flow("Adults surviving", 0.7, 0.3, 0.9, "Still there next year, a33").declared()
    b1: float = Number(
        label="Productivity",
        default=2.4,
        low=0.15,
        high=5.0,
        unit="kt/kt",
        step=0.05,
        meaning="Juveniles per adult in an empty bed, b1",
        help="The slope of the recruitment curve at zero.",
        source=ILLUSTRATIVE,
    ).declared()
    b2: float = Number(
        label="Crowding",
        default=0.25,
        low=1e-4,
        high=1000.0,
        unit="per kt",
        help="Sets the size of the bed: halving b2 doubles every long-run biomass.",
        source=ILLUSTRATIVE,
    ).declared()
    search: str = search_depth("How many runs are simulated, and how fine the maps are.").declared()
    seed: int = random_seed("The targets do not use it.").declared()

    def model(self) -> ClamModel:
        return self.part(ClamModel)

    def optimum(self) -> Optimum:
        return Optimum(self.model().calm(), self.stock)

    def best_policy(self) -> BestPolicy:
        return BestPolicy(self.model(), self.stock, self.search, self.seed)


_UNFISHED = tuple(round(float(kt), 3) for kt in EscapementParams().model().unfished())
PRESETS = (
    Preset("clam", "Immatures fetch most", ILLUSTRATIVE, {}),
    Preset("adults", "Cheap immatures: fish adults", ILLUSTRATIVE, {"price": 0.4}),
    Preset("early", "Many mature early", ILLUSTRATIVE, {"a31": 0.5}),
    Preset("both", "Both stages are fished", ILLUSTRATIVE, {"a31": 0.5, "price": 0.7}),
    Preset("logistic", "Logistic recruitment", ILLUSTRATIVE, {"recruitment": "logistic"}),
    Preset("stormy", "A stormy coast", ILLUSTRATIVE, {"volatility": 0.3}),
    Preset("unfished", "An unfished bed", ILLUSTRATIVE, {"stock": _UNFISHED}),
)
