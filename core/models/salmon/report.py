"""The salmon answer in a manager's words, with its warnings."""

from core.jobs import Source
from core.models.salmon.model import TIE, SalmonModel, Steady
from core.models.salmon.parameters import SalmonParams
from core.models.salmon.summary import summarise
from core.optimal_control.turnpike import NOTABLE_GAIN
from core.report import Convergence, Figures, Quantity, Regime, Report, path_note, share

QUANTITIES = (
    Quantity(name="value", label="Value of the best path", unit="EUR", headline=True),
    share("old_fraction", "Old fish taken, long run", headline=True),
    share("young_fraction", "Young fish taken, long run", headline=True),
    Quantity(name="spawning_stock", label="Spawning stock, long run", unit="fish", headline=True),
    Quantity(name="revenue", label="Revenue, long run", unit="EUR a year"),
    Quantity(name="old_catch", label="Old fish taken this year", unit="fish"),
    Quantity(name="young_catch", label="Young fish taken this year", unit="fish"),
    Quantity(name="rule_value", label="Value of the simple rule", unit="EUR"),
    share("rule_loss", "Value lost by the simple rule", finest=1e-4),
    share("pulse_gain", "Gain from pulses over the steady state"),
)
BY_NAME = {quantity.name: quantity for quantity in QUANTITIES}


def report(params: SalmonParams, source: Source) -> Report:
    model, figures = params.model(), summarise(params, source)
    code = int((steady := model.steady()).code)
    is_tied = model.is_tied and steady.code and model.selectivity > 0
    return Report(
        summary=figures.values,
        errors=figures.errors,
        converged=figures.converged,
        solver=source.get(params.optimum()).solver,
        accuracy_note=path_note(figures.converged),
        answer=_answer(steady, figures),
        regime=Regime(code, TIE if is_tied else model.regime_name(code)),
        warnings=[Convergence.SEARCH()] * (not figures.converged) + _warnings(params, figures),
        notes=[" ".join(_notes(model, steady))],
    )


def _portion(fraction: float, fish: str) -> str:
    if fraction in (0, 1):
        return f"{'all' if fraction else 'none of'} the {fish}"
    return f"{BY_NAME['old_fraction'].digits(fraction)}% of the {fish}"


def _answer(steady: Steady, figures: Figures) -> str:
    if figures.values["value"] is None:
        worth = f"It then earns {figures.show(BY_NAME['revenue'])}."
    else:
        worth = f"The fishery is worth {figures.show(BY_NAME['value'])}."
    if not steady.code:
        return f"No lasting fishery pays best: the river is fished out. {worth}"
    old, young = figures["old_fraction"], figures["young_fraction"]
    parts = [_portion(old, "old fish"), _portion(young, "young fish")][:: 1 if old >= young else -1]
    return f"In the long run, take {parts[0]} and {parts[1]} that return. {worth}"


def _warnings(params: SalmonParams, figures: Figures) -> list[str]:
    model, warnings = params.model(), []
    if not model.spawners(0, 0):
        warnings.append("This stock dies out even unfished. Raise its productivity or survival.")
    elif not model.steady().code:
        warnings.append(
            "This optimum fishes the stock to extinction, as it grows more slowly than money. The "
            "model gives wild salmon no worth but their price."
        )
    if not any(params.stock):
        warnings.append("Today's river is empty, so it never reaches the long-run figures.")
    if figures["pulse_gain"] > NOTABLE_GAIN:
        warnings.append(
            f"In the long run, fishing in pulses earns {figures['pulse_gain']:.1%} more. The "
            "figures above are the best steady policy, not the optimum: see Over time."
        )
    return warnings


def _notes(model: SalmonModel, steady: Steady) -> list[str]:
    notes = ["The spawning stock counts each fish by its fecundity."]
    if model.discount == 0:
        notes.append("Without discounting the value has no end, so only the revenue is given.")
    if model.is_tied and model.selectivity > 0:
        notes.append(
            "Both classes fetch the same per egg, so any mix that leaves these spawners is as "
            "good. We take the old first."
        )
    if steady.code % 3 == 2 and model.selectivity > 0:
        notes.append(
            "One class is wholly taken and the other is worth more as spawners, so small changes "
            "of price or discount rate leave the policy as it is."
        )
    elif steady.code % 3 == 1 and model.selectivity == 1:
        notes.append("While only a part of one class is taken, prices do not move the policy.")
    return notes
