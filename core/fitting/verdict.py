"""Whether the data support an estimate, and what else should give a reader pause."""

from typing import NamedTuple

import numpy as np

from core.data.observations import Observations
from core.data.units import mass_label
from core.fields import plain
from core.fitting import diagnostics, inputs
from core.fitting.profile import WITHIN
from core.fitting.settings import FORMS, FitSettings
from core.fitting.solver import Estimate, Peels, SideBySide

WIDEST = 2.0  # the ratio of the ends of MSY's range
FEWEST_YEARS, FEWEST_SPARE = 10, 7
CONTRAST = (
    "years in which the stock both fell under heavy fishing and recovered under light fishing"
)
BOUNDS = {
    "r": "the growth rate ran to the limit of the search",
    "K": "the unfished stock ran to the limit of the search",
    "depletion": "the starting stock ran to the limit of the search",
    "crowding": "the effect of crowding on growth ran to the limit of the search",
    "cliff": "the best fit has the catches all but empty the stock",
}


class Doubt(NamedTuple):
    reason: str
    remedy: str


def rounded(value: float, digits: int = 3) -> str:
    return f"{float(plain(value, digits)):,.15g}".replace(",", "\u202f")


def span(observations: Observations, found: Estimate, name: str) -> str:
    """A profile range in words."""
    (low, high), (is_low_open, is_high_open) = found.ranges[name], found.open_ends[name]
    ends = f"{rounded(low)}{' or less' * is_low_open} to {rounded(high)}"
    return f"{ends} {mass_label(observations.unit)}{' or more' * is_high_open}"


def doubts(observations: Observations, settings: FitSettings, found: Estimate) -> list[Doubt]:
    """Why the data cannot support an estimate. They can if there is no reason."""
    reasons, (low, high) = [], found.ranges["msy"]
    years = int(np.isfinite(found.residuals).any(axis=0).sum())
    if settings.takes_biomass and np.nanmax(observations.catch / found.biomass[:-1]) < 0.005:
        reason = "no catch reaches 0.5% of the biomass, so the two may be in different units"
        reasons.append(Doubt(reason, "stating the unit of each (--units)"))
    if years < FEWEST_YEARS or found.count - found.unknowns < FEWEST_SPARE:
        reason = f"there are too few observations ({found.count}, in {years} years)"
        reasons.append(Doubt(reason, "a longer series, of 15 years or more"))
    if high > WIDEST * low:
        reason = f"any MSY from {span(observations, found, 'msy')} fits about as well"
        reasons.append(Doubt(reason, CONTRAST))
    for name in found.bounds:
        remedy = {
            "depletion": "a starting stock set from what is known of the fishery",
            "cliff": "an index that runs to the last year, and a check of the latest catches",
        }
        reasons.append(Doubt(BOUNDS[name], remedy.get(name, CONTRAST)))
    if not found.converged:
        reasons.append(Doubt("the search for the best fit did not converge", "another growth form"))
    if found.failed > settings.refits / 2:
        reasons.append(Doubt("most of the bootstrap refits failed", "another growth form"))
    return reasons


def what_would_help(settings: FitSettings, reasons: list[Doubt]) -> str:
    remedies = list(dict.fromkeys(doubt.remedy for doubt in reasons))
    if not settings.takes_biomass:
        if settings.depletion is None and CONTRAST in remedies:
            remedies.append("a starting stock that is set, not estimated")
        remedies.append("catches and an index that go back to the start of the fishery")
    return (
        "The data cannot support an estimate, so do not quote these figures. What would help: "
        f"{'; '.join(remedies)}; or estimates from an official assessment."
    )


def _listed(names: list[str]) -> str:
    return ", ".join(names[:4]) + f" and {len(names) - 4} more" * (len(names) > 4)


def misfits(
    observations: Observations, settings: FitSettings, found: Estimate, peels: Peels
) -> list[str]:
    """Signs that the model is wrong for these data, which its ranges do not allow for."""
    warnings, names = [], [index.name for index in inputs.usable(observations)]
    if pairs := diagnostics.conflicts(inputs.index_table(observations)):
        listed = _listed([f"{names[first]} against {names[second]}" for first, second in pairs])
        warnings.append(
            f"The indices conflict: they show different trends over the same years ({listed}). "
            "The fit is a compromise that may match none of them. Fit each alone, and compare."
        )
    size = np.nanmax(found.biomass) if settings.takes_biomass else 1.0
    is_exact = np.nanmax(np.abs(found.residuals)) < 1e-3 * size
    if not is_exact and (rows := diagnostics.with_runs(found.residuals)):
        warnings.append(
            f"The residuals of {_listed([names[row] for row in rows])} come in runs: the fit is "
            "too high or too low for years on end. The model misses something, and its ranges "
            "are too narrow."
        )
    low, high = diagnostics.RHO
    for name, words in (("biomass", "the biomass"), ("b_over_bmsy", "B/Bmsy")):
        if not low <= (rho := peels.rho.get(name, 0.0)) <= high:
            warnings.append(
                f"There is a strong retrospective pattern (Mohn's rho {rho:+.2f}): fits without "
                f"the last few years put {words} {abs(rho):.0%} {'higher' if rho > 0 else 'lower'} "
                "on average than it now appears. Today's figures may be revised in the same way."
            )
            break
    return warnings


def cautions(observations: Observations, settings: FitSettings, found: Estimate) -> list[str]:
    warnings, (low, high) = [], found.ranges["K"]
    if high > 3 * low:
        warnings.append(
            f"The size of the stock is poorly known: any unfished stock from "
            f"{span(observations, found, 'K')} fits about as well."
        )
    if found.failed > 0.02 * settings.refits:
        warnings.append(
            f"{found.failed} of {settings.refits} bootstrap refits failed and are left out, so "
            "the bootstrap ranges are too narrow."
        )
    if found.bounded > 0.025 * settings.refits:
        warnings.append(
            f"{found.bounded} of {settings.refits} bootstrap refits ran to a limit of the search, "
            "so the bootstrap ranges depend on those limits."
        )
    last = np.flatnonzero(np.isfinite(inputs.index_table(observations)).any(axis=0))[-1]
    if len(observations.catch) - last > (1 if settings.takes_biomass else 3):
        since = "is that year's" if settings.takes_biomass else "rests on the catches since then"
        warnings.append(
            f"The last index value is from {observations.first_year + last}: today's stock {since}."
        )
    for name, words in settings.wording().items():
        if words["idle"] and getattr(settings, name) != settings.fields()[name].default:
            warnings.append(
                f"{name} is ignored: {words['meaning'][0].lower()}{words['meaning'][1:]}."
            )
    return warnings


def rivals(observations: Observations, settings: FitSettings, forms: SideBySide) -> list[str]:
    """What the other three forms say of a fit to biomass."""
    warnings, own = [], forms.rows[list(FORMS).index(settings.growth)]
    if (best := min(forms.rows, key=lambda row: row.nll)).nll < own.nll - WITHIN:
        warnings.append(
            f"Another form fits clearly better: {FORMS[best.growth]} (mean squared error "
            f"{rounded(best.mean_squared_error)} against {rounded(own.mean_squared_error)})."
        )
    yields = [row.msy or 0.0 for row in forms.rows if row.nll < own.nll + WITHIN]
    if max(yields) > 1.5 * min(yields):
        warnings.append(
            f"MSY depends on the form: those that fit about as well give from "
            f"{rounded(min(yields))} to {rounded(max(yields))} {mass_label(observations.unit)}."
        )
    return warnings
