"""Whether the data support an estimate, and the warnings about a fit."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from core.data.indices import index_table, usable
from core.data.observations import Observations
from core.data.units import mass_label
from core.fitting import solver
from core.fitting.profile import WITHIN
from core.fitting.settings import FORMS, FitSettings
from core.fitting.solver import Estimate, FormComparison, Peels
from core.jobs import Source
from core.messages import Message, Wording
from core.numerics import residuals
from core.report import Rounded, listed, rounded

WIDEST = 2.0  # the ratio of the ends of MSY's range
FEWEST_YEARS, FEWEST_SPARE = 10, 7


class Reason(Wording):
    """Why the data cannot support an estimate."""

    UNITS = "no catch reaches 0.5% of the biomass, so the two may be in different units"
    TOO_FEW = "there are too few observations ({count}, in {years} years)"
    WIDE_MSY = "any MSY from {span} fits about as well"
    NOT_CONVERGED = "the search for the best fit did not converge"
    REFITS_FAILED = "most of the bootstrap refits failed"
    # One for each key of `Fitter.on_bounds`.
    R = "the growth rate ran to the limit of the search"
    K = "the unfished stock ran to the limit of the search"
    DEPLETION = "the starting stock ran to the limit of the search"
    CROWDING = "the effect of crowding on growth ran to the limit of the search"
    COLLAPSE = "the best fit has the catches all but empty the stock"


class Remedy(Wording):
    UNITS = "stating the unit of each (--units)"
    MORE_YEARS = "a longer series, of 15 years or more"
    CONTRAST = (
        "years in which the stock both fell under heavy fishing and recovered under light fishing"
    )
    KNOWN_START = "a starting stock set from what is known of the fishery"
    LATEST_DATA = "an index that runs to the last year, and a check of the latest catches"
    OTHER_FORM = "another growth form"
    FIXED_START = "a starting stock that is set, not estimated"
    EARLY_DATA = "catches and an index that go back to the start of the fishery"


REMEDIES: dict[Wording, Remedy] = {  # for any other reason, contrast
    Reason.UNITS: Remedy.UNITS,
    Reason.TOO_FEW: Remedy.MORE_YEARS,
    Reason.DEPLETION: Remedy.KNOWN_START,
    Reason.COLLAPSE: Remedy.LATEST_DATA,
    Reason.NOT_CONVERGED: Remedy.OTHER_FORM,
    Reason.REFITS_FAILED: Remedy.OTHER_FORM,
}


class Say(Wording):
    UNSUPPORTED = (
        "The data cannot support an estimate, so do not quote these figures. What would help: "
        "{remedies}; or estimates from an official assessment."
    )
    CONFLICT = (
        "The indices conflict: they show different trends over the same years ({pairs}). "
        "The fit is a compromise that may match none of them. Fit each alone, and compare."
    )
    RUNS = (
        "The residuals of {indices} come in runs: the fit is too high or too low for years on "
        "end. The model misses something, and its ranges are too narrow."
    )
    RETROSPECTIVE = (
        "There is a strong retrospective pattern (Mohn's rho {rho:+.2f}): fits without the last "
        "few years put {figure} {size:.0%} {side} on average than it now appears. Today's figures "
        "may be revised in the same way."
    )
    BETTER_FORM = (
        "Another form fits clearly better: {form} (mean squared error {best} against {own})."
    )
    FORMS_DIFFER = (
        "MSY depends on the form: those that fit about as well give from {low} to {high} {unit}."
    )
    WIDE_K = (
        "The size of the stock is poorly known: any unfished stock from {span} fits about as well."
    )
    FAILED_REFITS = (
        "{count} of {refits} bootstrap refits failed and are left out, so the bootstrap ranges "
        "are too narrow."
    )
    BOUNDED_REFITS = (
        "{count} of {refits} bootstrap refits ran to a limit of the search, so the bootstrap "
        "ranges depend on those limits."
    )
    OLD_BIOMASS = "The last index value is from {year}: today's stock is that year's."
    OLD_INDEX = (
        "The last index value is from {year}: today's stock rests on the catches since then."
    )
    IGNORED = "{name} is ignored: {why}."


class Span(NamedTuple):
    """A profile range in a message."""

    ends: tuple[float, float]
    are_open: tuple[bool, bool]
    unit: str

    def __str__(self) -> str:
        (low, high), (less, more) = map(rounded, self.ends), self.are_open
        return f"{low}{' or less' * less} to {high} {self.unit}{' or more' * more}"


class Remedies(list[Remedy]):
    def __str__(self) -> str:
        return "; ".join(remedy.value for remedy in self)


def span(observations: Observations, found: Estimate, name: str) -> Span:
    return Span(found.ranges[name], found.open_ends[name], mass_label(observations.unit))


def reasons_against(
    observations: Observations, settings: FitSettings, found: Estimate
) -> Iterator[Message]:
    """Why the data cannot support an estimate. They can if there is no reason."""
    low, high = found.ranges["msy"]
    years = int(np.isfinite(found.residuals).any(axis=0).sum())
    if settings.takes_biomass and np.nanmax(observations.catch / found.biomass[:-1]) < 0.005:
        yield Reason.UNITS()
    if years < FEWEST_YEARS or found.count - found.unknowns < FEWEST_SPARE:
        yield Reason.TOO_FEW(count=found.count, years=years)
    if high > WIDEST * low:
        yield Reason.WIDE_MSY(span=span(observations, found, "msy"))
    yield from (Reason[name.upper()]() for name in found.bounds)
    if not found.converged:
        yield Reason.NOT_CONVERGED()
    if found.failed > settings.refits / 2:
        yield Reason.REFITS_FAILED()


def is_supported(observations: Observations, settings: FitSettings, source: Source) -> bool:
    found = solver.estimate(observations, settings, source)
    return not any(reasons_against(observations, settings, found))


def what_would_help(settings: FitSettings, reasons: Sequence[Message]) -> Message:
    remedies = Remedies(dict.fromkeys(REMEDIES.get(r.code, Remedy.CONTRAST) for r in reasons))
    if not settings.takes_biomass:
        if settings.depletion is None and Remedy.CONTRAST in remedies:
            remedies.append(Remedy.FIXED_START)
        remedies.append(Remedy.EARLY_DATA)
    return Say.UNSUPPORTED(remedies=remedies)


def misfits(
    observations: Observations, settings: FitSettings, found: Estimate, peels: Peels
) -> Iterator[Message]:
    """Signs that the model is wrong for these data, which its ranges do not allow for."""
    names = [index.name for index in usable(observations)]
    if pairs := residuals.conflicts(index_table(observations)):
        yield Say.CONFLICT(pairs=listed([f"{names[a]} against {names[b]}" for a, b in pairs]))
    size = np.nanmax(found.biomass) if settings.takes_biomass else 1.0
    is_exact = np.nanmax(np.abs(found.residuals)) < 1e-3 * size
    if not is_exact and (rows := residuals.with_runs(found.residuals)):
        yield Say.RUNS(indices=listed([names[row] for row in rows]))
    low, high = residuals.RHO
    for name, label in (("biomass", "the biomass"), ("b_over_bmsy", "B/Bmsy")):
        if not low <= (rho := peels.rho.get(name, 0.0)) <= high:
            side = "higher" if rho > 0 else "lower"
            yield Say.RETROSPECTIVE(rho=rho, figure=label, size=abs(rho), side=side)
            break


def cautions(
    observations: Observations, settings: FitSettings, found: Estimate
) -> Iterator[Message]:
    low, high = found.ranges["K"]
    if high > 3 * low:
        yield Say.WIDE_K(span=span(observations, found, "K"))
    if found.failed > 0.02 * settings.refits:
        yield Say.FAILED_REFITS(count=found.failed, refits=settings.refits)
    if found.bounded > 0.025 * settings.refits:
        yield Say.BOUNDED_REFITS(count=found.bounded, refits=settings.refits)
    last = np.flatnonzero(np.isfinite(index_table(observations)).any(axis=0))[-1]
    say, oldest = (Say.OLD_BIOMASS, 1) if settings.takes_biomass else (Say.OLD_INDEX, 3)
    if len(observations.catch) - last > oldest:
        yield say(year=observations.first_year + int(last))
    for name, words in settings.wording().items():
        if words["idle"] and getattr(settings, name) != settings.fields()[name].default:
            yield Say.IGNORED(name=name, why=words["meaning"][0].lower() + words["meaning"][1:])


def other_forms(
    observations: Observations, settings: FitSettings, forms: FormComparison
) -> Iterator[Message]:
    """What the other three forms say of a fit to biomass."""
    own = forms.rows[list(FORMS).index(settings.growth)]
    if (best := min(forms.rows, key=lambda row: row.nll)).nll < own.nll - WITHIN:
        least, error = Rounded(best.mean_squared_error), Rounded(own.mean_squared_error)
        yield Say.BETTER_FORM(form=FORMS[best.growth], best=least, own=error)
    yields = [Rounded(row.msy or 0.0) for row in forms.rows if row.nll < own.nll + WITHIN]
    if max(yields) > 1.5 * min(yields):
        unit = mass_label(observations.unit)
        yield Say.FORMS_DIFFER(low=min(yields), high=max(yields), unit=unit)
