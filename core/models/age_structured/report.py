"""The age-structured answer in a manager's words, with its warnings."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from core.fields import plain
from core.jobs import Source
from core.messages import Message, Wording
from core.models.age_structured.kernels import MOST_FISHING
from core.models.age_structured.model import long_run, pick
from core.models.age_structured.parameters import AgeStructuredParams
from core.models.age_structured.solver import Solution
from core.models.age_structured.summary import manner, summarise
from core.optimal_control.pulses import Manner, Rhythm
from core.report import Convergence, Figures, Quantity, Report, billions, rate, share

_money = partial(billions, currency="NOK")
_stock = partial(Quantity, unit="Mt", finest=0.01)
QUANTITIES = (
    _money("value", "Value of the best path", headline=True),
    rate("best_constant_f", "Best constant fishing mortality", headline=True),
    share("constant_share", "Share of the value that it keeps", headline=True),
    Quantity(
        "mean_catch",
        "Best path's long-run catch",
        "Mt a year",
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
    Quantity("mean_recruits", "Mean recruits", "million a year"),
)
BY_NAME = {quantity.name: quantity for quantity in QUANTITIES}


class Say(Wording):
    INFEASIBLE = "The spawning floor is infeasible{where}. Lower it (blim) to {most} or less."
    IN_FUTURES = " in {count} of {futures} futures"
    FORESIGHT = (
        "This optimum knows every future year class{food}, as no manager can. It is an upper "
        "bound, not a policy."
    )
    AND_FOOD = " and food supply"
    AT_A_LOSS = "The spawning floor can be met only at a loss."
    DOES_NOT_PAY = (
        "The fishery does not pay in the long run at this price and cost. Any value comes from a "
        "short spell of fishing."
    )
    BELOW_FLOOR = (
        "The floor binds only the last year: the spawning stock is below {blim} in {years:.0f} of "
        "{horizon} years.{recruits}"
    )
    RECRUITS_IGNORE = " This scenario's recruits ignore that."
    AT_CAP = "Fishing mortality hits its cap of {cap:g}: a pulse takes nearly every fish."
    LONG_RUN = "Long-run means are over years {first} to {last}."
    NO_FULL_AGE = "With the gear shifted, no age suffers over {most:.0%} of this fishing mortality."
    FULL_AGE = (
        "Fishing mortality is that of the most heavily fished age ({age}). An assessment's mean "
        "over several ages may be much lower."
    )
    PULSE_DATES = "Other pulse dates are worth nearly as much, so do not quote the dates."
    FLOOR_BINDS = "The spawning floor holds back the last years' fishing."


class Mass(NamedTuple):
    amount: float
    units: str

    def __str__(self) -> str:
        return f"{plain(self.amount, 6)} {self.units}"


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
    return Report(
        summary={name: figures.values[name] for name in BY_NAME},
        errors=figures.errors,
        converged=figures.converged,
        solver=solver,
        accuracy_note=_accuracy_note(params, solution),
        answer=_answer(params, figures, solution),
        warnings=[*_warnings(params, figures, solution)],
        notes=[] if solution.infeasible else [*_notes(params, solution)],
    )


def _where(params: AgeStructuredParams, solution: Solution) -> Message | str:
    count, futures = solution.infeasible, params.futures
    return Say.IN_FUTURES(count=count, futures=futures) if params.is_random else ""


def _accuracy_note(params: AgeStructuredParams, solution: Solution) -> str:
    if solution.infeasible:
        return "No path was found, so there is no value."
    state = "Not converged" if solution.unconverged else "Converged"
    if params.is_random:
        return f"{state} in {params.futures} futures. ± is mainly two standard errors."
    return f"{state}; best of {solution.starts} starts. ± is the search's error only."


def _advice(solution: Solution) -> str:
    (f,), style = pick(solution.series, "f"), manner(solution)
    if style is Manner.CLOSED:
        first, last = np.flatnonzero(f >= f.max() / 100)[[0, -1]] + 1
        when = f"in year {first}" if first == last else f"between years {first} and {last}"
        return f"Fish only {when}"
    years = long_run(len(f))
    beat = Rhythm.of(f[None], years)
    if style is Manner.STEADY and np.ptp(f[: years.start]) > 1.5 * f[years].mean():
        return f"Vary fishing from year to year at first, and later fish {beat.adverb}"
    if style is Manner.PULSES and beat.period:
        return f"Fish {beat.adverb}, about every {beat.period:.0f} years"
    return f"Fish {beat.adverb}"


def _answer(params: AgeStructuredParams, figures: Figures, solution: Solution) -> str:
    if solution.infeasible:
        floor, when = Mass(params.blim, params.units), f"{params.horizon}{_where(params, solution)}"
        return f"Infeasible: no path of fishing leaves a spawning stock of {floor} in year {when}."
    if not pick(solution.series, "f").any():
        return "Do not fish: the fishery does not pay in any year."
    value = figures.show(params.in_units(BY_NAME["value"]))
    if params.is_own:  # whose price may be no more than a placeholder
        value += f" at {plain(params.prices()[0], 4)} {params.currency}/kg"
    if not (best := figures.values["best_constant_f"]):
        simple = f"No constant fishing mortality {'pays' if best == 0 else 'meets the floor'}."
    else:
        level: str = BY_NAME["best_constant_f"].digits(best, figures.errors["best_constant_f"])
        if params.is_own and (age := params.full_age()) is not None:
            level += f" at age {age}"
        earns = figures.show(params.in_units(BY_NAME["constant_value"]))
        keeps = figures.amount(BY_NAME["constant_share"])
        simple = (
            f"Without foresight, a constant fishing mortality of {level} earns {earns}."
            if params.is_random
            else f"A constant fishing mortality of {level} keeps {keeps} of that."
        )
    if params.is_random:
        known = f"Even with the future known, the fishery is worth at most {value}: an upper bound."
        return f"{known} {simple}"
    return f"{_advice(solution)}. The fishery is then worth {value}. {simple}"


def _highest_floor(params: AgeStructuredParams, solution: Solution) -> Mass:
    """Rounded down, so that it is within reach."""
    most = float(pick(solution.series, "spawners")[:, -1].min())
    digit = 10.0 ** (math.floor(math.log10(most)) - 2) if params.is_own and most > 1e-9 else 0.01
    return Mass(digit * math.floor(most / digit), params.units)


def _warnings(
    params: AgeStructuredParams, figures: Figures, solution: Solution
) -> Iterator[Message]:
    if solution.infeasible:
        yield Say.INFEASIBLE(where=_where(params, solution), most=_highest_floor(params, solution))
        return
    if solution.unconverged:
        yield Convergence.SEARCH()
    if params.is_random:
        yield Say.FORESIGHT(food="" if params.is_own else Say.AND_FOOD())
    if figures["value"] < 0:
        yield Say.AT_A_LOSS()
    elif manner(solution) is Manner.CLOSED:
        yield Say.DOES_NOT_PAY()
    if (low := float((pick(solution.series, "spawners") < params.blim).sum(axis=1).mean())) >= 0.5:
        blim = Mass(params.blim, params.units)
        recruits = "" if params.is_ricker else Say.RECRUITS_IGNORE()
        yield Say.BELOW_FLOOR(blim=blim, years=low, horizon=params.horizon, recruits=recruits)
    if pick(solution.series, "f").max() >= MOST_FISHING * (1 - 1e-6):
        yield Say.AT_CAP(cap=MOST_FISHING)


def _notes(params: AgeStructuredParams, solution: Solution) -> Iterator[Message]:
    years = long_run(params.horizon)
    yield Say.LONG_RUN(first=years.start + 1, last=years.stop)
    if params.is_own:
        age, most = params.full_age(), params.biology().selectivity(1, params.selectivity).max()
        yield Say.NO_FULL_AGE(most=float(most)) if age is None else Say.FULL_AGE(age=age)
    if manner(solution) is Manner.PULSES and not params.is_random:
        yield Say.PULSE_DATES()
    if (pick(solution.series, "spawners")[:, -1] < params.blim * (1 + 1e-4)).any():
        yield Say.FLOOR_BINDS()
