"""The figures of advice on an assessed stock, with their labels and units."""

from dataclasses import replace
from functools import partial

from core.advice.case import Case
from core.assessment.phrases import ChanceQuantity
from core.data.units import MASSES, mass_label
from core.report import Amount, Quantity, share

_ratio = partial(Quantity, unit="", finest=0.01)
_chance = ChanceQuantity.named


def mass(case: Case, name: str = "", label: str = "") -> Quantity:
    return Quantity(name, label, mass_label(case.observations.unit), finest=1e-12)


def amount(case: Case, value: float, error: float = 0.0) -> Amount:
    """It keeps two digits whatever its error, or 6 ± 10 would read as 10."""
    return Amount(mass(case), value, min(error, value / 10))


def in_full(case: Case, value: float, error: float) -> Amount:
    """With its unit spelt out."""
    unit = MASSES.get(case.observations.unit)
    named = replace(mass(case), shown_unit=unit.name.lower() if unit else None)
    return amount(case, value, error)._replace(quantity=named)


def _by_name(*quantities: Quantity) -> dict[str, Quantity]:
    return {each.name: each for each in quantities}


def of_summary(case: Case) -> dict[str, Quantity]:
    year = case.year
    return _by_name(
        replace(mass(case, "advice", f"Advised catch in {year}"), headline=True),
        mass(case, "biomass", f"Biomass at the start of {year}"),
        _ratio("b_over_bmsy", f"Stock in {year} (B/Bmsy)", headline=True),
        _chance("chance_below_bmsy", f"Chance of being below Bmsy in {year}"),
        _chance("chance_below_blim", f"Chance of being below Blim in {year}"),
        _chance("risk", f"Chance of being below Blim in {year + 1}, after that catch"),
    )


def of_options(case: Case) -> dict[str, Quantity]:
    now, after = case.year, case.year + 1
    return _by_name(
        mass(case, "catch", f"Catch {now}"),
        share("f", f"F {now}"),
        _ratio("f_over_fmsy", "F/Fmsy"),
        mass(case, "biomass", f"Biomass {now}"),
        mass(case, "biomass_after", f"Biomass {after}"),
        _ratio("b_over_bmsy_after", f"B/Bmsy {after}"),
        _chance("risk", f"Below Blim {after}"),
        _chance("collapse_risk", "Too few fish for the catch"),
        share("biomass_change", "Change in biomass", finest=0.01),
        share("quota_change", "Change in quota", finest=0.01),
        share("advice_change", "Change in advice", finest=0.01),
    )


def of_points(case: Case) -> dict[str, Quantity]:
    return _by_name(
        mass(case, "blim", "Blim"),
        mass(case, "btrigger", "Btrigger"),
        mass(case, "bmsy", "Bmsy"),
        share("fmsy", "Fmsy"),
        mass(case, "msy", "MSY"),
    )
