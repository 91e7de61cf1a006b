"""What a user sets on the Your stock page, for each way of bringing a stock."""

from dataclasses import dataclass, replace

from core.data.units import UNIT_CHOICES
from core.fields import Choice, Field, Number
from core.fitting.settings import FitSettings
from core.models.biomass.parameters import BiomassParams
from core.origins import STOCK_NAME, currency
from core.parameters import ILLUSTRATIVE, Params
from core.stocks.age_inputs import AgeInputs

YOURS = "Your own"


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
class SeriesSettings(Market, FitSettings, Named):
    pass


@dataclass(frozen=True, kw_only=True)
class AgeSettings(AgeInputs, Named):
    @classmethod
    def fields(cls) -> dict[str, Field]:
        """None is folded away, and those that tables can lack come first."""
        kinds = sorted(super().fields().values(), key=lambda k: getattr(k, "blank", "") != "needed")
        return {kind.name: replace(kind, prominent=True) for kind in kinds}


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
