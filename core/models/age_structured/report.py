"""The age-structured answer in a manager's words, with its warnings."""

import math
from functools import partial

import numpy as np

from core.fields import plain
from core.jobs import Source
from core.models.age_structured.kernels import MOST_FISHING
from core.models.age_structured.model import long_run, pick
from core.models.age_structured.own import full_age
from core.models.age_structured.parameters import AgeStructuredParams
from core.models.age_structured.solver import Solution
from core.models.age_structured.summary import summarise
from core.optimal_control.pulses import ADVERBS, Manner, Rhythm
from core.report import Convergence, Figures, Quantity, Report, billions, rate, share

_money = partial(billions, currency="NOK")


def _stock(name: str, label: str) -> Quantity:
    return Quantity(name=name, label=label, unit="Mt", finest=0.01)


QUANTITIES = (
    _money("value", "Value of the best path", headline=True),
    rate("best_constant_f", "Best constant fishing mortality", headline=True),
    share("constant_share", "Share of the value that it keeps", headline=True),
    Quantity(
        name="mean_catch",
        label="Best path's long-run catch",
        unit="Mt a year",
        scale=1000,
        shown_unit="kt a year",
        finest=0.001,
        headline=True,
    ),
    _money("constant_value", "Value of the best constant"),
    _money("historical_value", "Value of fishing as in the past"),
    _money("fishing_cost", "Fishing costs"),
    _money("value_sd", "Spread of value over futures"),
    rate("mean_f", "Mean fishing mortality"),
    _stock("mean_spawning_stock", "Mean spawning stock"),
    _stock("lowest_spawning_stock", "Lowest spawning stock"),
    _stock("mean_biomass", "Mean biomass"),
    Quantity(name="mean_recruits", label="Mean recruits", unit="million a year"),
)
BY_NAME = {quantity.name: quantity for quantity in QUANTITIES}


def manner(solution: Solution) -> Manner:
    """How the long run is fished: closed, pulses, waves or steady."""
    years = long_run(solution.series.shape[-1])
    f, profit = (pick(solution.series, name)[:, years] for name in ("f", "profit"))
    return Manner.CLOSED if f.mean() < 1e-3 or profit.mean() <= 0 else Rhythm.of(f).manner


def report(params: AgeStructuredParams, source: Source) -> Report:
    figures, solution = summarise(params, source), source.get(params.optimum())
    solver = {
        "feasible": not solution.infeasible,
        "futures": len(solution.series),
        "starts": solution.starts,
        "iterations": solution.iterations,
        "search_error": solution.error,
        "standard_error": (figures.errors["value"] - solution.error) / 2,
    }
    if solution.infeasible:
        answer, warnings = _infeasible(params, solution)
        note, notes = "No path was found, so there is no value.", []
    else:
        answer, warnings = _answer(params, figures, solution), _warnings(params, figures, solution)
        note, notes = _accuracy_note(params, solution), _notes(params, solution)
    return Report(
        summary={name: figures.values[name] for name in BY_NAME},
        errors=figures.errors,
        converged=figures.converged,
        solver=solver,
        accuracy_note=note,
        answer=answer,
        warnings=warnings,
        notes=notes,
    )


def _mass(params: AgeStructuredParams, amount: float) -> str:
    return f"{plain(amount, 6)} {params.units}"


def _infeasible(params: AgeStructuredParams, solution: Solution) -> tuple[str, list[str]]:
    most = float(pick(solution.series, "spawners")[:, -1].min())
    digit = 10.0 ** (math.floor(math.log10(most)) - 2) if params.is_own and most > 1e-9 else 0.01
    reach = _mass(params, digit * math.floor(most / digit))
    where = f" in {solution.infeasible} of {params.futures} futures" if params.is_random else ""
    return (
        f"Infeasible: no path of fishing leaves a spawning stock of {_mass(params, params.blim)} "
        f"in year {params.horizon}{where}.",
        [f"The spawning floor is infeasible{where}. Lower it (blim) to {reach} or less."],
    )


def _accuracy_note(params: AgeStructuredParams, solution: Solution) -> str:
    state = "Not converged" if solution.unconverged else "Converged"
    if params.is_random:
        return f"{state} in {params.futures} futures. ± is mainly two standard errors."
    return f"{state}; best of {solution.starts} starts. ± is the search's error only."


def _years_fished(solution: Solution) -> str:
    f = pick(solution.series, "f").mean(axis=0)
    first, *_, last = np.repeat(np.flatnonzero(f >= f.max() / 100), 2) + 1
    return f"in year {first}" if first == last else f"between years {first} and {last}"


def _answer(params: AgeStructuredParams, figures: Figures, solution: Solution) -> str:
    value, style = figures.show(params.in_units(BY_NAME["value"])), manner(solution)
    if params.is_own:  # whose price may be no more than a placeholder
        value += f" at {plain(params.prices()[0], 4)} {params.currency}/kg"
    if not pick(solution.series, "f").any():
        return "Do not fish: the fishery does not pay in any year."
    level, kept = (figures.show(BY_NAME[name]) for name in ("best_constant_f", "constant_share"))
    constant = f"a constant fishing mortality of {level.removesuffix(' per year')}"
    if params.is_own and (age := full_age(params)) is not None:
        constant += f" at age {age}"
    best, no_constant = figures.values["best_constant_f"], ""
    if not best:
        no_constant = f"No constant fishing mortality {'pays' if best == 0 else 'meets the floor'}."
    if params.is_random:
        simple = figures.show(params.in_units(BY_NAME["constant_value"]))
        known = f"Even with the future known, the fishery is worth at most {value}: an upper bound."
        return f"{known} " + (no_constant or f"Without foresight, {constant} earns {simple}.")
    period = Rhythm.of(pick(solution.series, "f")[:, long_run(params.horizon)]).period
    advice = (
        f"Fish only {_years_fished(solution)}"
        if style is Manner.CLOSED
        else f"Fish {ADVERBS[style]}"
    )
    years, (f,) = long_run(params.horizon), pick(solution.series, "f")
    if style is Manner.STEADY and np.ptp(f[: years.start]) > 1.5 * f[years].mean():
        advice = f"Vary fishing from year to year at first, and later fish {ADVERBS[style]}"
    if style is Manner.PULSES and period:
        advice += f", about every {period:.0f} years"
    simple = no_constant or f"{constant.capitalize()} keeps {kept.replace(' %', '%')} of that."
    return f"{advice}. The fishery is then worth {value}. {simple}"


def _warnings(params: AgeStructuredParams, figures: Figures, solution: Solution) -> list[str]:
    f, spawners = (pick(solution.series, name) for name in ("f", "spawners"))
    warnings = [Convergence.SEARCH()] if solution.unconverged else []
    if params.is_random:
        known = "year class" if params.is_own else "year class and food supply"
        warnings.append(
            f"This optimum knows every future {known}, as no manager can. It is an upper bound, "
            "not a policy."
        )
    if figures["value"] < 0:
        warnings.append("The spawning floor can be met only at a loss.")
    elif manner(solution) is Manner.CLOSED:
        warnings.append(
            "The fishery does not pay in the long run at this price and cost. Any value comes from "
            "a short spell of fishing."
        )
    if (low := float((spawners < params.blim).sum(axis=1).mean())) >= 0.5:
        warnings.append(
            f"The floor binds only the last year: the spawning stock is below "
            f"{_mass(params, params.blim)} in {low:.0f} of {params.horizon} years."
            + (" This scenario's recruits ignore that." if params.scenario[1] != "C" else "")
        )
    if f.max() >= MOST_FISHING * (1 - 1e-6):
        warnings.append(
            f"Fishing mortality hits its cap of {MOST_FISHING:g}: a pulse takes nearly every fish."
        )
    return warnings


def _scale_note(params: AgeStructuredParams) -> str:
    if (age := full_age(params)) is None:
        most = params.biology().selectivity(1, params.selectivity).max()
        return f"With the gear shifted, no age suffers over {most:.0%} of this fishing mortality."
    return (
        f"Fishing mortality is that of the most heavily fished age ({age}). An assessment's mean "
        "over several ages may be much lower."
    )


def _notes(params: AgeStructuredParams, solution: Solution) -> list[str]:
    years = long_run(params.horizon)
    notes = [f"Long-run means are over years {years.start + 1} to {years.stop}."]
    if params.is_own:
        notes.append(_scale_note(params))
    if manner(solution) is Manner.PULSES and not params.is_random:
        notes.append("Other pulse dates are worth nearly as much, so do not quote the dates.")
    if (pick(solution.series, "spawners")[:, -1] < params.blim * (1 + 1e-4)).any():
        notes.append("The spawning floor holds back the last years' fishing.")
    return [" ".join(notes)]
