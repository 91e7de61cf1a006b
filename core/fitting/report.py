"""A fit in a manager's words, with its intervals and warnings."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

from core.data.indices import usable
from core.data.observations import Index, Observations
from core.data.units import mass_label
from core.fitting import inputs, solver, summary, verdict
from core.fitting.settings import GROWTH, FitSettings
from core.fitting.solver import Estimate
from core.jobs import Source, Work
from core.messages import Message, Wording
from core.report import Quantity, Report, rate, rounded, share


class Say(Wording):
    LONE_VALUES = "Left out, with fewer than two values: {indices}."
    WITHIN_YEAR = "Measured during the year, but taken here as on 1 January: {indices}."
    EXACT_BIOMASS = (
        "{index} is taken as the exact biomass before the catch, in the unit of the catch."
    )
    CONVERTED_BIOMASS = (
        "{index} is taken as the exact biomass before the catch, converted from {own} to {unit}."
    )
    ALLEE = "The tipping point is an assumption: such data do not establish one."
    NO_PROCESS_ERROR = (
        "The model has no good and bad years. On simulated stocks whose biomass also varied by "
        "10% a year, its 95% ranges held the truth only about half the time, or less."
    )
    UNFISHED = (
        "The stock is taken to be unfished in {year}. If it was fished before then, set or "
        "estimate the starting stock (depletion)."
    )
    WEIGHTED = "Index values are weighed by their standard errors.{filled}"
    FILLED = " The {count} without one were given a typical one."
    EXPLORATION = "This is exploration, not a stock assessment."


def _years(observations: Observations, settings: FitSettings) -> tuple[int, int]:
    """Of today's biomass, and of the last harvest rate."""
    after = now = len(observations.catch)
    if settings.takes_biomass and usable(observations):
        now = int(np.flatnonzero(np.isfinite(inputs.biomass(observations)))[-1])
    return observations.first_year + now, observations.first_year + min(now, after - 1)


def quantities(observations: Observations, settings: FitSettings) -> tuple[Quantity, ...]:
    unit, (now, fished) = mass_label(observations.unit), _years(observations, settings)
    mass = partial(Quantity, unit=unit, finest=1e-12)
    ratio = partial(Quantity, unit="× MSY level", finest=0.01, headline=True)
    is_form = settings.takes_biomass
    return (
        mass("msy", "Maximum sustainable yield (MSY)", headline=True),
        mass("biomass", f"Biomass at the start of {now}", headline=True),
        ratio("b_over_bmsy", f"Stock in {now} (B/Bmsy)"),
        ratio("f_over_fmsy", f"Fishing in {fished} (F/Fmsy)"),
        mass("msy_low", "Lowest MSY that fits"),
        mass("msy_high", "Highest MSY that fits"),
        rate("r", "Peak recruitment less mortality (r)" if is_form else "Growth rate (r)"),
        mass("K", "Unfished stock (K)"),
        mass("bmsy", "Biomass that gives MSY (Bmsy)"),
        share("fmsy", "Harvest rate that gives MSY (Fmsy)"),
        mass("stock", "Today's stock" + ", with the year's growth" * (not is_form)),
        share("depletion", "Starting stock, as a share of K", finest=0.01),
        mass("sigma", "Typical miss of next year's biomass (σ)")
        if is_form
        else Quantity("sigma", "Scatter of the index (σ)", "log units", finest=1e-3),
        Quantity("nll", "Negative log likelihood", "", finest=1e-3),
    )


def report(observations: Observations, settings: FitSettings, source: Source) -> Report:
    """Raises `InputError`, with the remedy, for data that cannot be fitted."""
    found = solver.estimate(observations, settings, source)
    peels = solver.retrospective(observations, settings, source)
    reasons = list(verdict.reasons_against(observations, settings, found))
    misfits = list(verdict.misfits(observations, settings, found, peels))
    details: dict[str, Any] = {
        "intervals": summary.intervals(found),
        "retrospective": [{"figure": name, "mohns_rho": rho} for name, rho in peels.rho.items()],
    }
    if settings.takes_biomass:
        forms = solver.four_forms(observations, settings, source)
        misfits += verdict.other_forms(observations, settings, forms)
        details["forms"] = [asdict(row) for row in forms.rows]
    else:
        details["indices"] = _indices(observations, found)
    warnings = [verdict.what_would_help(settings, reasons)] if reasons else []
    return Report(
        summary=summary.summarise(observations, settings, source).values,
        errors={},
        converged=found.converged,
        solver={
            "supported": not reasons,
            "observations": found.count,
            "refits": settings.refits,
            "failed_refits": found.failed,
            "peels": len(peels.dropped) - 1,
        },
        accuracy_note=f"{GROWTH[settings.growth]}, fitted to {found.count} observations. Ranges "
        f"are 95%, by profile likelihood and from {len(found.draws)} bootstrap refits. They take "
        "the model and the catches to be right, so the real uncertainty is larger.",
        answer=_refusal(reasons)
        if reasons
        else _answer(observations, settings, found, bool(misfits)),
        details=details,
        warnings=[*warnings, *misfits, *verdict.cautions(observations, settings, found)],
        notes=[*_notes(observations, settings), Say.EXPLORATION()],
    )


def _indices(observations: Observations, found: Estimate) -> list[dict[str, Any]]:
    return [
        {
            "index": index.name,
            "q": float(fitted[0] / found.biomass[0]),
            "observations": int(np.isfinite(misses).sum()),
            "rms_residual": float(np.sqrt(np.nanmean(misses**2))),
        }
        for index, fitted, misses in zip(
            usable(observations), found.fitted, found.residuals, strict=True
        )
    ]


def _refusal(reasons: list[Message]) -> str:
    why = ", and ".join(map(str, reasons[:2]))
    return f"The data cannot support an estimate: {why}. Do not set a quota from this fit."


def _standing(found: Estimate, name: str) -> str:
    """Above or below the MSY level only if 95% of the refits agree."""
    value = found.figures[name]
    low, high = found.interval(name) or (0.0, np.inf)
    side = "above" if min(low, value) > 1 else "below" if max(high, value) < 1 else ""
    return f"{side or 'not clearly above or below'} its MSY level ({value:.2f} times)"


def _answer(
    observations: Observations, settings: FitSettings, found: Estimate, has_misfits: bool
) -> str:
    msy = f"{rounded(found.figures['msy'])} {mass_label(observations.unit)}"
    now, fished = _years(observations, settings)
    answer = (
        f"The maximum sustainable yield is about {msy} a year (95% range "
        f"{verdict.span(observations, found, 'msy')}, if the model holds). The stock in {now} is "
        f"{_standing(found, 'b_over_bmsy')}, and fishing in {fished} was "
        f"{_standing(found, 'f_over_fmsy')}."
    )
    if found.figures["b_over_bmsy"] < 0.9:
        answer += " The stock cannot yield MSY until it has grown."
    return answer + " The range may be too narrow: read the warnings." * has_misfits


def _notes(observations: Observations, settings: FitSettings) -> Iterator[Message]:
    used = usable(observations)
    if unused := [index.name for index in observations.indices if index not in used]:
        yield Say.LONE_VALUES(indices=", ".join(unused))
    if later := [index.name for index in used if any(index.times or ())]:
        yield Say.WITHIN_YEAR(indices=", ".join(later))
    if settings.takes_biomass:
        is_converted = inputs.conversion(observations) not in (None, 1.0)
        say = Say.CONVERTED_BIOMASS if is_converted else Say.EXACT_BIOMASS
        own, unit = mass_label(used[0].unit), mass_label(observations.unit)
        yield say(index=used[0].name, own=own, unit=unit)
        if settings.growth.endswith("allee"):
            yield Say.ALLEE()
        return
    yield Say.NO_PROCESS_ERROR()
    if settings.depletion == 1:
        yield Say.UNFISHED(year=observations.first_year)
    errors, filled = inputs.error_table(observations)
    if settings.weights == "errors" and errors.any():
        yield Say.WEIGHTED(filled=Say.FILLED(count=filled) if filled else "")


def warm_up() -> None:
    """Runs every kernel once, on a tiny problem."""
    stock = Index("stock", (100.0, 88.0, 83.0, 74.0, 71.0, 77.0, 80.0, 87.0))
    observations = Observations(2000, (12.0, 12.0, 14.0, 12.0, 4.0, 4.0, 3.0, 3.0), (stock,))
    report(observations, FitSettings(refits=50), Work.remembering())
    solver.four_forms(observations, FitSettings(), Work())
