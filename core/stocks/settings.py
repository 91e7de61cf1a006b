"""What a user sets on the Your stock page, for each way of bringing a stock."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from core.advice.forecast_settings import ForecastOnly
from core.advice.settings import AdviceOnly, is_kept
from core.assessment.settings import OVERRULED_BY, AssessSettings
from core.data.units import UNIT_CHOICES
from core.fields import Choice, Field, Number
from core.fitting.settings import FitSettings
from core.models.biomass.parameters import BiomassParams
from core.origins import STOCK_NAME, currency
from core.parameters import ILLUSTRATIVE, Params, random_seed
from core.stocks.age_inputs import AgeInputs

YOURS = "Your own"
ASSESSMENT, FIT = "assessment", "fit"
ONLY_FIT = tuple(name for name in FitSettings.fields() if name not in AssessSettings.fields())
ONLY_ASSESSMENT = tuple(n for n in AssessSettings.fields() if n not in FitSettings.fields())


def _estimate(label: str, help: str, high: float = 1e12, unit: str = "") -> Number:
    return Number(
        label=label,
        low=1e-6,
        high=high,
        unit=unit,
        blank="not set",
        help=help,
        source=YOURS,
        prominent=True,
    )


@dataclass(frozen=True, kw_only=True)
class Named(Params):
    stock_name: str = replace(STOCK_NAME, prominent=True).declared()


@dataclass(frozen=True, kw_only=True)
class Market(Params):
    """What a biomass model needs besides the stock's growth."""

    blim: float | None = replace(
        _estimate("Blim", "The biomass to stay above. Unless you type it, it is 20% of K."),
        blank="20% of K",
        meaning="Of the whole fished stock, in the catch's unit",
    ).declared()
    base_price: float = Number(
        label="Price",
        default=1.0,
        low=1e-9,
        high=1e9,
        meaning="Per kg; per lb if the catch is in pounds",
        help="Costs are a share of revenue, so the price scales the value and not the quota.",
        source=ILLUSTRATIVE,
        prominent=True,
    ).declared()
    currency: str = replace(currency("$"), prominent=True).declared()
    cost_share: float = replace(BiomassParams.number("cost_share"), prominent=True).declared()


@dataclass(frozen=True, kw_only=True)
class SeriesSettings(AdviceOnly, Market, FitSettings, AssessSettings, Named):
    """The fit and the assessment share `growth`, `theta` and `seed`."""

    seed: int = random_seed("It moves the ranges a little.").declared()
    method: str = Choice(
        label="Method",
        default=ASSESSMENT,
        options={ASSESSMENT: "Assessment", FIT: "Simple fit"},
        meaning="The assessment allows for good and bad years",
        help="The simple fit needs an index and has no good and bad years, so its ranges are too "
        "narrow. It is for stocks that were saved with it, and for the Beverton-Holt and Ricker "
        "forms, which are always fitted.",
        source=YOURS,
    ).declared()

    @classmethod
    def fields(cls) -> dict[str, Field]:
        """The assessment's three questions come first."""
        return dict(sorted(super().fields().items(), key=lambda each: each[0] not in OVERRULED_BY))

    @property
    def is_assessed(self) -> bool:
        return self.method == ASSESSMENT and not self.takes_biomass

    def wording(self) -> Mapping[str, Mapping[str, Any]]:
        words = {**FitSettings.wording(self), **AssessSettings.wording(self)}
        unused = ONLY_FIT if self.is_assessed else ONLY_ASSESSMENT
        for name in (*ONLY_FIT, *ONLY_ASSESSMENT):
            words[name] = {"hidden": False, **words.get(name, {})}
            if name in unused:
                words[name] = {**words[name], "hidden": True, "idle": True}
            else:
                words[name] = {"idle": False, **words[name]}
        why = "This growth form is always fitted" * self.takes_biomass
        words["method"] = {"idle": bool(why), "meaning": why or self.fields()["method"].meaning}
        return words


@dataclass(frozen=True, kw_only=True)
class AgeSettings(ForecastOnly, AgeInputs, Named):
    @classmethod
    def fields(cls) -> dict[str, Field]:
        """None is folded away, and those that tables can lack come first."""
        kinds = sorted(super().fields().values(), key=lambda k: getattr(k, "blank", "") != "needed")
        return {kind.name: replace(kind, prominent=not is_kept(kind)) for kind in kinds}


@dataclass(frozen=True, kw_only=True)
class _Typed(Params):
    units: str = Choice(
        label="Unit",
        default="t",
        options=UNIT_CHOICES,
        help="Of every amount below. Changing it converts nothing.",
        source=YOURS,
        prominent=True,
    ).declared()
    r: float | None = _estimate(
        "Growth rate r", "The surplus-production model's r.", 5, "per year"
    ).declared()
    capacity: float | None = _estimate("Unfished stock K", "Also called B0.").declared()
    msy: float | None = _estimate("MSY", "The maximum sustainable yield, a year.").declared()
    stock: float | None = _estimate(
        "Today's biomass", "Of the whole fished stock, as the year opens."
    ).declared()
    growth: str = Choice(
        label="Growth form",
        default="schaefer",
        options={"schaefer": "Schaefer", "fox": "Fox"},
        help="Schaefer's MSY is rK/4, at half of K. Fox's is rK/e, at 37% of K.",
        source="An assumption",
    ).declared()
    mortality: float = FitSettings.number("mortality").declared()


@dataclass(frozen=True, kw_only=True)
class Estimates(Market, _Typed, Named):
    pass
