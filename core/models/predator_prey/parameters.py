"""What a user can set in the predator-prey model."""

from dataclasses import dataclass
from typing import Any

from core.fields import Choice, Number, Numbers, Share
from core.models.predator_prey.model import BOXES, COLLAPSED
from core.parameters import Params, Preset, discount_rate, grid_size, random_seed

PAPER = "Ni, Sandal, Kvamsdal and Poudel"
PLAN_NAMES = {"SH": "Simple (SH)", "RH": "Refined (RH)", "TH": "Target (TH)"}
_AREAS = {"SH": "capelin under 4000 kt", "RH": "recovery in doubt", "TH": "super-harvest area"}
PLANS = {plan: f"{name}: {_AREAS[plan]}" for plan, name in PLAN_NAMES.items()}


def _volatility(label: str, **more: Any) -> Number:
    return Share(
        label=label,
        high=0.5,
        unit="per square root of a year",
        source=f"{PAPER}, section 3.2.2",
        **more,
    )


@dataclass(frozen=True, kw_only=True)
class PredatorPreyParams(Params):
    stock: tuple[float, float] = Numbers(
        label="Today's stocks",
        default=(2500.0, 3000.0),
        parts=(
            Number(label="Capelin", unit="kt", low=0, high=BOXES["wide"][0]),
            Number(label="Cod", unit="kt", low=0, high=BOXES["paper"][1]),
        ),
        help="Biomass in thousand tonnes (kt). You can also click a map.",
        source=f"{PAPER}, table 3.1",
        prominent=True,
    ).declared()
    plan: str = Choice(
        label="Recovery plan",
        default="SH",
        options=PLANS,
        help="Where capelin fishing is banned and extra cod is caught. SH: while capelin is "
        "under 4000 kt. RH: while its chance of recovery is under the threshold. TH: as RH, "
        "but only where the best policy already takes more cod than a short-sighted one.",
        source=f"{PAPER}, sections 3.3 to 3.5",
        prominent=True,
    ).declared()
    discount: float = discount_rate(
        default=0.05,
        low=0.01,
        high=0.3,
        help="A continuous rate. The higher it is, the less it pays to save the capelin.",
        source=f"{PAPER}, section 3.2.2",
    ).declared()
    price: float = Number(
        label="Cod price",
        default=12.65,
        low=6.0,
        high=25.0,
        unit="NOK/kg",
        step=0.25,
        meaning="For small landings; large ones fetch less",
        help="The price falls by 0.893 NOK/kg for each 100 kt landed in a year.",
        source=f"{PAPER}, equation 3.10",
    ).declared()
    prey_price: float = Number(
        label="Capelin price",
        default=1.0,
        low=0.0,
        high=3.0,
        unit="NOK/kg",
        step=0.1,
        help="The same however much is landed. At 0, capelin matters only as food for cod.",
        source=f"{PAPER}, equation 3.10",
        prominent=True,
    ).declared()
    theta: float = Number(
        label="Extra cod θ",
        default=1.2,
        low=1.0,
        high=2.5,
        unit="multiplier",
        shown_unit="× best",
        step=0.05,
        meaning="The plan's cod catch over the best one",
        help="Inside its area the plan takes this multiple of the best policy's cod catch, so "
        "that fewer cod eat capelin.",
        source=f"{PAPER}, section 3.3.2",
    ).declared()
    volatility: float = _volatility(
        "Volatility",
        default=0.2,
        step=1,
        meaning="Random swings in both stocks",
        help="The standard deviation of a year's random change, as a share of the stock.",
    ).declared()
    prey_volatility: float | None = _volatility(
        "Capelin volatility", blank="as both", help="For capelin alone, if it differs."
    ).declared()
    predator_volatility: float | None = _volatility(
        "Cod volatility", blank="as both", help="For cod alone, if it differs."
    ).declared()
    plan_threshold: float = Share(
        label="Plan threshold",
        default=0.9,
        low=0.05,
        high=0.99,
        unit="probability",
        step=1,
        meaning="RH and TH act below this chance of recovery",
        help="The chance is that under the best policy. The simple plan does not use it.",
        source=f"{PAPER}, sections 3.4.1 and 3.5.1",
    ).declared()
    plan_stop: float = Number(
        label="Plan gives up at",
        default=COLLAPSED,
        low=0.0,
        high=1000.0,
        unit="kt",
        help="A plan ends once capelin falls below this. The paper's plans run down to 0, but "
        "then their loss keeps changing with the grid.",
        source="Our addition",
    ).declared()
    predation: float = Number(
        label="Predation",
        default=2.1e-4,
        low=0.0,
        high=3e-4,
        unit="per year per kt of cod",
        scale=1e5,
        shown_unit="% a year",
        step=1,
        meaning="Share of the capelin that 1000 kt of cod eat",
        help="The paper's a3.",
        source=f"{PAPER}, equation 3.7",
    ).declared()
    box: str = Choice(
        label="Largest stocks",
        default="paper",
        options={"paper": "The paper's: 10 000 kt capelin", "wide": "Wide: 20 000 kt capelin"},
        help="The solver holds the stocks inside a box. Healthy capelin grows past the paper's "
        "wall; it stays clear of the wide one, where cod is limited to 8000 kt.",
        source=f"{PAPER}, section 3.2.2; the wide box is ours",
    ).declared()
    grid: int = grid_size(
        default=200,
        low=50,
        high=400,
        help="Nodes along each stock axis; the paper has 100. More are slower and more accurate.",
    ).declared()
    seed: int = random_seed().declared()

    def check_together(self) -> None:
        prey, predator = BOXES[self.box]
        if self.stock[0] > prey or self.stock[1] > predator:
            raise self.conflict(
                "{stock} must be at most {prey:.0f} kt of capelin and {predator:.0f} kt of cod "
                "while {box} is {box_value}. Lower the stock, or change {box}.",
                "stock",
                prey=prey,
                predator=predator,
            )


_TABLE, _TEXT = f"{PAPER}, table 3.1", f"{PAPER}, section 3.5"
_TH = {"plan": "TH", "theta": 1.8}
PRESETS = (
    Preset("simple", "Paper: simple plan, θ = 1.2", _TABLE, {}),
    Preset("simple-strong", "Paper: simple plan, θ = 1.5", _TABLE, {"theta": 1.5}),
    Preset("refined", "Paper: refined plan, θ = 1.2", _TABLE, {"plan": "RH"}),
    Preset("refined-strong", "Paper: refined plan, θ = 1.5", _TABLE, {"plan": "RH", "theta": 1.5}),
    Preset("target-narrow", "Paper: target plan, below 50%", _TEXT, _TH | {"plan_threshold": 0.5}),
    Preset("target", "Paper: target plan, below 90%", _TEXT, _TH),
    Preset("wide", "Room for capelin: the wide box", "Our addition", {"box": "wide"}),
)
