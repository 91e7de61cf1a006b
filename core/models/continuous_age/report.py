"""The continuous-age answer in a manager's words, with its warnings."""

from core.jobs import Source
from core.models.continuous_age.model import STEP
from core.models.continuous_age.parameters import ContinuousAgeParams
from core.models.continuous_age.summary import rhythm, summarise
from core.optimal_control.pulses import ADVERBS, Manner
from core.report import Convergence, Figures, Quantity, Report, billions, rate, share

QUANTITIES = (
    billions("value", "Value of the best path", headline=True),
    share("constant_share", "Share that a constant effort keeps", headline=True),
    rate("steady_effort", "Best steady effort", headline=True),
    rate("critical_effort", "Effort that collapses the stock", headline=True),
    rate("mean_effort", "Mean effort on the best path"),
    Quantity(name="mean_catch", label="Mean catch on the best path", unit="kt a year"),
    Quantity(name="mean_biomass", label="Mean biomass on the best path", unit="kt"),
    Quantity(name="variability", label="Variability of effort", unit="s.d. / mean", finest=0.01),
    share("pulse_gain", "Gain from pulses, at a constant price", finest=1e-4),
    rate("best_constant_effort", "Best constant effort from this start"),
    billions("constant_value", "Value of that constant effort"),
    Quantity(name="steady_profit", label="Best steady profit", unit="million a year"),
    Quantity(name="steady_catch", label="Catch at the best steady effort", unit="kt a year"),
    Quantity(name="steady_biomass", label="Biomass at the best steady effort", unit="kt"),
    Quantity(name="unfished_biomass", label="Unfished biomass", unit="kt"),
    Quantity(name="egg_output", label="Unfished egg output", unit="per recruit", finest=0.001),
    rate("growth_rate", "Growth rate of a sparse, unfished stock"),
)
BY_NAME = {quantity.name: quantity for quantity in QUANTITIES}
SUBSTITUTE = (
    "The paper's mortality of young fish (16 a year) kills the stock even unfished, so 2.15 stands "
    "in for it by default: it puts the catch near the 200 kt that the paper's prices imply."
)


def report(params: ContinuousAgeParams, source: Source) -> Report:
    figures, solution = summarise(params, source), source.get(params.optimum())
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
        answer=_answer(params, figures, source),
        warnings=[Convergence.SEARCH()] * (not solution.converged)
        + _warnings(params, figures, source),
        notes=[" ".join([*_notes(params, figures, source), SUBSTITUTE])],
    )


def _answer(params: ContinuousAgeParams, figures: Figures, source: Source) -> str:
    if figures["value"] <= 0:
        return "Do not fish: no path of effort earns anything."
    effort, catch, value = (
        figures.show(BY_NAME[name]) for name in ("mean_effort", "mean_catch", "value")
    )
    worth, setting = f"The fishery is worth about {value}.", params.setting()
    if figures["mean_effort"] < 1e-3:
        return f"Fish only for a short spell, and leave the stock alone otherwise. {worth}"
    (first, last), manner = setting.settled_years, rhythm(params.optimum(), source).manner
    early = source.get(params.optimum()).effort[: setting.settled.start].mean()
    verb = "Let the stock rebuild, then fish" if early < 0.7 * figures["mean_effort"] else "Fish"
    if verb != "Fish" and source.get(params.optimum()).effort[0] > figures["mean_effort"] / 2:
        verb = "Fish briefly, let the stock rebuild, then fish"
    return (
        f"{verb} {ADVERBS[manner]}. In years {first:g} to {last:g}, effort averages "
        f"{effort.removesuffix(' per year')} and the catch {catch}. {worth}"
    )


def _warnings(params: ContinuousAgeParams, figures: Figures, source: Source) -> list[str]:
    warnings, critical = [], figures.values["critical_effort"]
    solution, years = source.get(params.optimum()), params.setting().settled
    persists = figures["egg_output"] > 1
    if not persists:
        warnings.append(
            "The stock dies out even unfished, so there is no steady state: a recruit leaves only "
            f"{figures['egg_output']:.2f} eggs in its life. Lower the mortality of young fish."
        )
    elif critical is not None and figures["mean_effort"] > critical:
        warnings.append(
            "This optimum mines the stock: its effort is above the level that collapses it."
        )
    if abs(figures["egg_output"] - 1) < figures.errors["egg_output"]:
        warnings.append("Whether this stock persists at all is within the numerical error.")
    if persists and figures["steady_profit"] <= 0:
        warnings.append("The fishery does not pay at this price and cost: no steady effort does.")
    if (solution.effort[years] >= params.max_effort).mean() > 0.5:
        warnings.append("Effort is held back by the fleet's capacity for most of the time.")
    if (params.market().price_at(solution.catch) < 0).any():
        warnings.append(
            "Landings are so large at times that this demand curve's price is negative."
        )
    return warnings


def _notes(params: ContinuousAgeParams, figures: Figures, source: Source) -> list[str]:
    notes = []
    if rhythm(params.optimum(), source).manner is Manner.PULSES:
        gain = figures.values["pulse_gain"]
        earn = (
            f" They earn only {gain:.2%} more than a smooth path." if gain and gain < 0.02 else ""
        )
        notes.append(f"The pulses follow the half-year step, so their timing is not advice.{earn}")
    if figures["egg_output"] > 1 and figures.values["critical_effort"] is None:
        notes.append("No effort collapses this stock: enough spawners are too young for the gear.")
    return notes
