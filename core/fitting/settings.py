"""What a user can set in a fit."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.assessment.settings import SHAPES, SURPLUS, THETA
from core.fields import Choice, Share
from core.models.biomass.parameters import GROWTH as BIOMASS_GROWTH
from core.parameters import Params, Whole, random_seed

FORMS = {name: BIOMASS_GROWTH[name] for name in ("bh", "ricker", "bh_allee", "ricker_allee")}
GROWTH = SURPLUS | FORMS
DEPLETION = (0.05, 1.5)


@dataclass(frozen=True)
class Model:
    """The settings that a fit depends on. Those that its form does not use keep these defaults."""

    growth: str
    theta: float = 1.0  # 0 is Fox's model
    depletion: float | None = 1.0
    weighted: bool = False
    mortality: float = 0.0


@dataclass(frozen=True, kw_only=True)
class FitSettings(Params):
    growth: str = Choice(
        label="Growth form",
        default="schaefer",
        options=GROWTH,
        meaning="How the stock grows back",
        help="Schaefer, Fox and Pella-Tomlinson need catches and an index, such as a catch "
        "rate or a survey. The Beverton-Holt and Ricker forms need the biomass itself, as the "
        "only index. The data rarely show which form is right, so try more than one.",
        source="Polacheck, Hilborn and Punt (1993); Yakubu, Li, Conrad and Zeeman",
        prominent=True,
    ).declared()
    theta: float = THETA.declared()
    depletion: float | None = Share(
        label="Starting stock",
        default=1.0,
        low=DEPLETION[0],
        high=DEPLETION[1],
        blank="estimated",
        meaning="Of the unfished stock; empty to estimate it",
        help="The stock in the first year of the catches. Keep 100% if they go back to the "
        "start of the fishery. If it was fished before then, give a lower share, or empty the "
        "box to let the data decide.",
        source="An assumption",
        prominent=True,
    ).declared()
    weights: str = Choice(
        label="Weight of index values",
        default="errors",
        options={"errors": "By their standard errors", "equal": "All equal"},
        meaning="A precise value can count for more",
        help="With standard errors, each value's variance is its own plus one that is shared "
        "and estimated. Data without them are weighed equally.",
        source="An assumption",
    ).declared()
    mortality: float = Share(
        label="Natural mortality",
        default=0.2,
        low=0.05,
        high=0.5,
        unit="per year",
        meaning="Share that dies each year, fishing apart",
        help="The Beverton-Holt and Ricker fits take it as known. The other fits do not use it.",
        source="An assumption",
    ).declared()
    refits: int = Whole(
        label="Bootstrap refits",
        default=500,
        low=50,
        high=5000,
        meaning="More give steadier ranges",
        help="The model is fitted again this many times, to data with its misses reshuffled. "
        "The spread of those fits gives the ranges.",
        source="Numerical setting",
    ).declared()
    seed: int = random_seed("In a fit it moves only the bootstrap ranges.").declared()

    @property
    def takes_biomass(self) -> bool:
        """Whether the index is taken as the biomass itself."""
        return self.growth in FORMS

    def wording(self) -> Mapping[str, Mapping[str, Any]]:
        unused = {
            "theta": self.growth != "pella-tomlinson" and "Only Pella-Tomlinson uses it",
            "depletion": self.takes_biomass and "This form takes it from the data",
            "weights": self.takes_biomass and "This form weighs all years equally",
        }
        return {
            name: {"idle": bool(why), "meaning": why or self.fields()[name].meaning}
            for name, why in unused.items()
        }

    def model(self) -> Model:
        if self.takes_biomass:
            return Model(self.growth, mortality=self.mortality)
        theta = SHAPES.get(self.growth, self.theta)
        return Model(self.growth, theta, self.depletion, self.weights == "errors")
