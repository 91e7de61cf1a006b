"""What a user can set in the moose model. What the slides do not give is marked as ours."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.fields import Choice, Number, Numbers, Share, Switch
from core.models.moose.model import STAGES, MooseModel
from core.models.moose.solver import Optimum
from core.models.moose.steady import SteadyHunt
from core.parameters import ILLUSTRATIVE, Params, Preset, discount_rate, search_depth

SLIDES, OURS = "Skonhoft's slides, parts 3 and 4", "Ours, illustrative"
CALLED = {"landowner": "the landowner", "society": "society"}
MANAGERS = {"landowner": "Landowner: pays for browsing", "society": "Society: pays for traffic too"}


def _damage(label: str, default: tuple[float, ...], help: str) -> Numbers:
    parts = tuple(Number(label=s.capitalize(), low=0.0, high=50_000.0, unit="NOK") for s in STAGES)
    return Numbers(label=label, default=default, parts=parts, help=help, source=SLIDES)


@dataclass(frozen=True, kw_only=True)
class MooseParams(Params):
    manager: str = Choice(
        label="Manager",
        default="landowner",
        options=MANAGERS,
        help="Both get the meat. The landowner bears the browsing on their own land; society "
        "bears all of it, and the road and rail accidents as well.",
        source=SLIDES,
        prominent=True,
    ).declared()
    code_of_conduct: bool = Switch(
        label="Code of conduct",
        default=False,
        options={"no": "No code", "yes": "A calf is shot with each cow"},
        help="Hunters do not leave a calf without its mother. It needs a selectivity of 100%.",
        source=SLIDES,
        prominent=True,
    ).declared()
    discount: float = discount_rate(
        default=0.0,
        low=0.0,
        high=0.2,
        help="At 0 the hunt earns the most each year, and the present value has no end.",
        source=SLIDES,
    ).declared()
    price: float = Number(
        label="Price of meat",
        default=75.0,
        low=10.0,
        high=200.0,
        unit="NOK/kg",
        step=1,
        meaning="Net, and the same for all stages",
        help="Dearer meat pays for more damage, and so for a larger herd.",
        source=SLIDES,
    ).declared()
    selectivity: float = Share(
        label="Selectivity",
        default=1.0,
        step=5,
        meaning="How well hunters pick a stage (illustrative)",
        help="At 70%, no stage is shot at less than 30% of another's rate. At 0, all lose the same "
        "share.",
        source=OURS,
    ).declared()
    theta: float = Number(
        label="θ",
        default=2.0,
        low=1.0,
        high=4.0,
        step=0.1,
        meaning="How abruptly crowding cuts calving",
        help="The power b in the calving rate r / (1 + (cows / K)^b).",
        source=SLIDES,
    ).declared()
    migration: float = Share(
        label="Migration",
        default=0.0,
        step=5,
        meaning="Share that browses elsewhere (illustrative)",
        help="These moose winter on other people's land, and return in spring.",
        source=OURS,
        prominent=True,
    ).declared()
    trophy: float = Number(
        label="Trophy fee",
        default=0.0,
        low=0.0,
        high=30_000.0,
        unit="NOK",
        step=500,
        meaning="For the first bull shot (illustrative)",
        help="It comes on top of the meat, and fades as more bulls are sold.",
        source=OURS,
        prominent=True,
    ).declared()
    stock: tuple[float, ...] = Numbers(
        label="Today's herd",
        default=(30_000.0, 60_000.0, 40_000.0),
        parts=tuple(Number(label=s.capitalize(), low=0.0, high=1e7) for s in STAGES[1:]),
        help="Before this year's calving and hunt.",
        source=ILLUSTRATIVE,
        prominent=True,
    ).declared()
    trophy_market: float = Number(
        label="Trophy market",
        default=10_000.0,
        low=1.0,
        high=1e7,
        unit="bulls",
        help="The yearly bag of bulls at which the fee has faded to 37% of the first one's.",
        source=OURS,
    ).declared()
    calving_rate: float = Number(
        label="Calving rate",
        default=1.15,
        low=0.6,
        high=1.5,
        unit="per cow",
        step=0.01,
        meaning="With no crowding, and bulls enough",
        help="The most calves that a cow has in a year, r.",
        source=SLIDES,
    ).declared()
    capacity: float = Number(
        label="Crowding herd",
        default=80_000.0,
        low=10.0,
        high=1e6,
        unit="cows",
        help="The number of cows at which crowding halves the calving rate, K.",
        source=SLIDES,
    ).declared()
    mating: float = Number(
        label="Ease of mating",
        default=19.2,
        low=8.0,
        high=80.0,
        unit="a × K",
        step=0.4,
        meaning="Higher, and fewer bulls will do (illustrative)",
        help="The share of cows that find a bull is a × bulls / (1 + a × bulls). The slides' a "
        "is 0.00024 at K = 80 000.",
        source=f"The value is from {SLIDES}; the formula is ours, and illustrative",
    ).declared()
    browsing: tuple[float, ...] = _damage(
        "Browsing damage",
        (250.0, 500.0, 750.0, 750.0),
        "To forest, for each animal that is left for the winter.",
    ).declared()
    traffic: tuple[float, ...] = _damage(
        "Traffic damage",
        (800.0, 1700.0, 1900.0, 2100.0),
        "From collisions, for each animal that is left for the winter.",
    ).declared()
    search: str = search_depth().declared()

    def check_together(self) -> None:
        if self.code_of_conduct and self.selectivity < 1:
            raise self.conflict(
                "The code of conduct needs hunters who can pick their animal: set {selectivity} "
                "to {full}, or {code_of_conduct} to {off}.",
                "code_of_conduct",
                "selectivity",
                full=self.value_term("selectivity", 1.0),
                off=self.value_term("code_of_conduct", False),
            )

    def wording(self) -> Mapping[str, Mapping[str, Any]]:
        held = {"idle": True, "meaning": "Held at 100% under the code of conduct"}
        moot = {"idle": True, "meaning": "Society bears the browsing wherever it falls"}
        return {
            "selectivity": held if self.code_of_conduct else {},
            "migration": moot if self.manager == "society" else {},
        }

    def model(self) -> MooseModel:
        return self.part(MooseModel)

    def steady(self) -> SteadyHunt:
        return SteadyHunt(self.model())

    def optimum(self, from_steady: bool = False) -> Optimum:
        return Optimum(self.model(), None if from_steady else self.stock, self.search)


PRESETS = (
    Preset("landowner", "The landowner's hunt", SLIDES, {}),
    Preset("society", "Counting road accidents", SLIDES, {"manager": "society"}),
    Preset("code", "A calf with each cow", SLIDES, {"code_of_conduct": True}),
    Preset("uniform", "All stages shot alike", SLIDES, {"selectivity": 0}),
    Preset("trophy", "Trophy hunting", OURS, {"trophy": 10_000}),
    Preset("migration", "Half winter elsewhere", OURS, {"migration": 0.5}),
    Preset("impatient", "An impatient society", OURS, {"manager": "society", "discount": 0.13}),
)
