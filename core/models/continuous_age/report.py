"""The continuous-age answer in a manager's words, with its warnings."""

from collections.abc import Iterator

from core.jobs import Source
from core.messages import Message, Wording
from core.models.continuous_age.model import STEP
from core.models.continuous_age.parameters import ContinuousAgeParams
from core.models.continuous_age.solver import Solution
from core.models.continuous_age.summary import rhythm, summarise
from core.optimal_control.pulses import Manner, Rhythm
from core.report import Convergence, Figures, Quantity, Report, billions, rate, share

QUANTITIES = (
    billions("value", "Value of the best path", headline=True),
    share("constant_share", "Share that a constant effort keeps", headline=True),
    rate("steady_effort", "Best steady effort", headline=True),
    rate("critical_effort", "Effort that collapses the stock", headline=True),
    rate("mean_effort", "Mean effort on the best path"),
    Quantity("mean_catch", "Mean catch on the best path", "kt a year"),
    Quantity("mean_biomass", "Mean biomass on the best path", "kt"),
    Quantity("variability", "Variability of effort", "s.d. / mean", finest=0.01),
    share("pulse_gain", "Gain from pulses, at a constant price", finest=1e-4),
    rate("best_constant_effort", "Best constant effort from this start"),
    billions("constant_value", "Value of that constant effort"),
    Quantity("steady_profit", "Best steady profit", "million a year"),
    Quantity("steady_catch", "Catch at the best steady effort", "kt a year"),
    Quantity("steady_biomass", "Biomass at the best steady effort", "kt"),
    Quantity("unfished_biomass", "Unfished biomass", "kt"),
    Quantity("egg_output", "Unfished egg output", "per recruit", finest=0.001),
    rate("growth_rate", "Growth rate of a sparse, unfished stock"),
)
BY_NAME = {quantity.name: quantity for quantity in QUANTITIES}


class Say(Wording):
    DIES_OUT = (
        "The stock dies out even unfished, so there is no steady state: a recruit leaves only "
        "{eggs:.2f} eggs in its life. Lower the mortality of young fish."
    )
    MINED = "This optimum mines the stock: its effort is above the level that collapses it."
    BORDERLINE = "Whether this stock persists at all is within the numerical error."
    UNPROFITABLE = "The fishery does not pay at this price and cost: no steady effort does."
    AT_CAPACITY = "Effort is held back by the fleet's capacity for most of the time."
    NEGATIVE_PRICE = "Landings are so large at times that this demand curve's price is negative."
    PULSES = "The pulses follow the half-year step, so their timing is not advice."
    SMALL_GAIN = "They earn only {gain:.2%} more than a smooth path."
    NO_COLLAPSE = "No effort collapses this stock: enough spawners are too young for the gear."
    SUBSTITUTE = (
        "The paper's mortality of young fish (16 a year) kills the stock even unfished, so 2.15 "
        "stands in for it by default: it puts the catch near the 200 kt that the paper's prices "
        "imply."
    )


def report(params: ContinuousAgeParams, source: Source) -> Report:
    figures, solution = summarise(params, source), source.get(params.optimum())
    beat = rhythm(params.optimum(), source)
    state = "Converged" if solution.converged else "Not converged"
    return Report(
        summary={name: figures.values[name] for name in BY_NAME},
        errors=figures.errors,
        converged=solution.converged,
        solver={
            "step": STEP,
            "starts": solution.starts,
            "iterations": solution.iterations,
            "search_error": solution.error,
        },
        accuracy_note=f"{state} in half-year steps. ± is numerical error only, from shorter steps.",
        answer=_answer(params, figures, solution, beat),
        warnings=[*_warnings(params, figures, solution)],
        notes=[*_notes(figures, beat.manner)],
    )


def _answer(params: ContinuousAgeParams, figures: Figures, path: Solution, beat: Rhythm) -> str:
    if figures["value"] <= 0:
        return "Do not fish: no path of effort earns anything."
    worth = f"The fishery is worth about {figures.show(BY_NAME['value'])}."
    if (mean := figures["mean_effort"]) < 1e-3:
        return f"Fish only for a short spell, and leave the stock alone otherwise. {worth}"
    setting, verb = params.setting(), "Fish"
    if path.effort[: setting.settled.start].mean() < 0.7 * mean:
        verb = "Let the stock rebuild, then fish"
        if path.effort[0] > mean / 2:
            verb = "Fish briefly, let the stock rebuild, then fish"
    first, last = setting.settled_years
    effort = BY_NAME["mean_effort"].digits(mean, figures.errors["mean_effort"])
    return (
        f"{verb} {beat.adverb}. In years {first:g} to {last:g}, effort averages {effort} and "
        f"the catch {figures.show(BY_NAME['mean_catch'])}. {worth}"
    )


def _warnings(params: ContinuousAgeParams, figures: Figures, path: Solution) -> Iterator[Message]:
    eggs, critical = figures["egg_output"], figures.values["critical_effort"]
    if not path.converged:
        yield Convergence.SEARCH()
    if eggs <= 1:
        yield Say.DIES_OUT(eggs=eggs)
    elif critical is not None and figures["mean_effort"] > critical:
        yield Say.MINED()
    if abs(eggs - 1) < figures.errors["egg_output"]:
        yield Say.BORDERLINE()
    if eggs > 1 and figures["steady_profit"] <= 0:
        yield Say.UNPROFITABLE()
    if (path.effort[params.setting().settled] >= params.max_effort).mean() > 0.5:
        yield Say.AT_CAPACITY()
    if (params.market().price_at(path.catch) < 0).any():
        yield Say.NEGATIVE_PRICE()


def _notes(figures: Figures, manner: Manner) -> Iterator[Message]:
    if manner is Manner.PULSES:
        yield Say.PULSES()
        if (gain := figures.values["pulse_gain"]) and gain < 0.02:
            yield Say.SMALL_GAIN(gain=gain)
    if figures["egg_output"] > 1 and figures.values["critical_effort"] is None:
        yield Say.NO_COLLAPSE()
    yield Say.SUBSTITUTE()
