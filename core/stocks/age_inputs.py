"""What a user types or confirms, so that tables by age can become a scenario."""

from dataclasses import dataclass
from typing import Any

from core.fields import Choice, Number, Share
from core.origins import currency
from core.parameters import ILLUSTRATIVE, Params, Whole, Years

AUTO, YOURS = "auto", "Your own"
COUNTS = {"fish": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9}


def _stand_in(label: str, low: float, high: float, unit: str, help: str) -> Any:
    return Number(
        label=label, low=low, high=high, unit=unit, blank="needed", help=help, source=YOURS
    ).declared()


def _choice(label: str, usual: str, options: dict[str, str], help: str) -> Any:
    options = {AUTO: usual} | options
    return Choice(label=label, default=AUTO, options=options, help=help, source=YOURS).declared()


@dataclass(frozen=True, kw_only=True)
class AgeInputs(Params):
    year: int | None = Whole(
        label="Year to start from",
        low=1000,
        high=3000,
        blank="the latest",
        help="The path starts from the numbers at age as this year opens.",
        source=YOURS,
    ).declared()
    numbers_unit: str = _choice(
        "Numbers are in",
        "The table's unit, or thousands",
        {name: "Single fish" if name == "fish" else name.capitalize() for name in COUNTS},
        "Of the stock numbers, or of the catch numbers if there are no others.",
    )
    weight_unit: str = _choice(
        "Weights are in",
        "The table's unit, or kilograms",
        {"kg": "Kilograms", "g": "Grams", "lb": "Pounds"},
        "Of one fish.",
    )
    maturity_unit: str = Choice(
        label="Maturity is in",
        default="share",
        options={"share": "Shares, 0 to 1", "percent": "Per cent"},
        help="The part of each age that spawns.",
        source=YOURS,
    ).declared()
    average: int = Years(
        label="Years to average",
        default=3,
        low=1,
        high=100,
        help="Weights, maturity and mortalities are means of so many years, up to the start.",
        source="Usual in short-term forecasts",
    ).declared()
    plus_group: str = _choice(
        "The oldest age is",
        "As the tables say, or a plus group",
        {"yes": "A plus group", "no": "The last: older fish vanish"},
        "A plus group holds all older fish too.",
    )
    price: float = Number(
        label="Price per kg",
        default=1.0,
        low=1e-6,
        high=1e9,
        help="One for all ages. Costs are a share of revenue, so it scales the value only.",
        source=ILLUSTRATIVE,
    ).declared()
    currency: str = currency("$").declared()
    cost_share: float = Share(
        label="Cost share",
        default=0.5,
        meaning="Of revenue, at the recent fishing mortality",
        help="Costs are in proportion to fishing mortality. The higher they are, the less it "
        "pays to fish.",
        source=ILLUSTRATIVE,
    ).declared()
    blim: float | None = Number(
        label="Blim",
        low=0.0,
        high=1e9,
        unit="t",
        blank="20% of unfished",
        help="The spawning stock to stay above. Type the official one if there is one.",
        source=YOURS,
    ).declared()
    natural_mortality: float | None = _stand_in(
        "Natural mortality", 0.001, 5, "per year", "The same at every age. Often 0.2."
    )
    maturity_age: float | None = _stand_in(
        "Age at 50% maturity", 0, 90, "years", "Half the fish of this age spawn."
    )
    selection_age: float | None = _stand_in(
        "Age at 50% selection", 0, 90, "years", "This age runs half the full risk of capture."
    )
    spread: float = Number(
        label="Years from 50% to 95%",
        default=2.0,
        low=0.1,
        high=30,
        unit="years",
        help="How slowly a typed maturity or selection rises with age.",
        source=ILLUSTRATIVE,
    ).declared()
    fishing_mortality: float | None = _stand_in(
        "Today's fishing mortality",
        0.01,
        3,
        "per year",
        "Of the fully selected ages. If the stock's size comes from catch numbers, halving "
        "this nearly doubles it.",
    )
    spawning_stock: float | None = _stand_in(
        "Today's spawning stock", 0.1, 1e9, "t", "Sets the numbers at every age."
    )
    top_weight: float | None = _stand_in(
        "Full-grown weight", 1e-4, 2000, "kg", "What a fish grows towards."
    )
    weight_age: float | None = _stand_in(
        "Age at half that weight", 0.1, 90, "years", "Sets how fast fish grow."
    )
