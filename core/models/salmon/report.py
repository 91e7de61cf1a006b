"""The salmon answer in a manager's words, with its warnings."""

from collections.abc import Iterator

from core.jobs import Source
from core.messages import Message, Wording
from core.models.regimes import Depletion, stage_report
from core.models.salmon.model import REGIMES, TIE, SalmonModel
from core.models.salmon.parameters import SalmonParams
from core.models.salmon.summary import summarise
from core.models.simple_rules import per_cent
from core.optimal_control.turnpike import NOTABLE_GAIN
from core.report import Figures, Quantity, Regime, Report, share

QUANTITIES = (
    Quantity("value", "Value of the best path", "EUR", headline=True),
    share("old_fraction", "Old fish taken, long run", headline=True),
    share("young_fraction", "Young fish taken, long run", headline=True),
    Quantity("spawning_stock", "Spawning stock, long run", "fish", headline=True),
    Quantity("revenue", "Revenue, long run", "EUR a year"),
    Quantity("old_catch", "Old fish taken this year", "fish"),
    Quantity("young_catch", "Young fish taken this year", "fish"),
    Quantity("rule_value", "Value of the simple rule", "EUR"),
    share("rule_loss", "Value lost by the simple rule", finest=1e-4),
    share("pulse_gain", "Gain from pulses over the steady state"),
)
BY_NAME = {quantity.name: quantity for quantity in QUANTITIES}


class Say(Wording):
    EXTINCTION = "{warning} The model gives wild salmon no worth but their price."
    EMPTY = "Today's river is empty, so it never reaches the long-run figures."
    PULSES = (
        "In the long run, fishing in pulses earns {gain:.1%} more. The figures above are the best "
        "steady policy, not the optimum: see Over time."
    )
    FECUNDITY = "The spawning stock counts each fish by its fecundity."
    UNDISCOUNTED = "Without discounting the value has no end, so only the revenue is given."
    TIED = (
        "Both classes fetch the same per egg, so any mix that leaves these spawners is as good. We "
        "take the old first."
    )
    ONE_CLASS = (
        "One class is wholly taken and the other is worth more as spawners, so small changes of "
        "price or discount rate leave the policy as it is."
    )
    PART_OF_ONE = "While only a part of one class is taken, prices do not move the policy."


def report(params: SalmonParams, source: Source) -> Report:
    model, figures, path = params.model(), summarise(params, source), source.get(params.optimum())
    code = int(model.steady().code)
    is_tied = model.is_tied and code and model.selectivity > 0
    regime = Regime(TIE, REGIMES[TIE]) if is_tied else model.regime(code)
    warnings, notes = _warnings(params, code, figures), _notes(model, code)
    return stage_report(BY_NAME, figures, path, regime, _answer(code, figures), warnings, notes)


def _portion(fraction: float, fish: str) -> str:
    if fraction in (0, 1):
        return f"{'all' if fraction else 'none of'} the {fish}"
    return f"{per_cent(fraction)} of the {fish}"


def _answer(code: int, figures: Figures) -> str:
    if figures.values["value"] is None:
        worth = f"It then earns {figures.show(BY_NAME['revenue'])}."
    else:
        worth = f"The fishery is worth {figures.show(BY_NAME['value'])}."
    if not code:
        return f"No lasting fishery pays best: the river is fished out. {worth}"
    old, young = figures["old_fraction"], figures["young_fraction"]
    parts = [_portion(old, "old fish"), _portion(young, "young fish")][:: 1 if old >= young else -1]
    return f"In the long run, take {parts[0]} and {parts[1]} that return. {worth}"


def _warnings(params: SalmonParams, code: int, figures: Figures) -> Iterator[Message]:
    if not params.model().spawners(0, 0):
        yield Depletion.UNFISHED()
    elif not code:
        yield Say.EXTINCTION(warning=Depletion.OPTIMAL())
    if not any(params.stock):
        yield Say.EMPTY()
    if figures["pulse_gain"] > NOTABLE_GAIN:
        yield Say.PULSES(gain=figures["pulse_gain"])


def _notes(model: SalmonModel, code: int) -> Iterator[Message]:
    yield Say.FECUNDITY()
    if model.discount == 0:
        yield Say.UNDISCOUNTED()
    if model.is_tied and model.selectivity > 0:
        yield Say.TIED()
    if code % 3 == 2 and model.selectivity > 0:
        yield Say.ONE_CLASS()
    elif code % 3 == 1 and model.selectivity == 1:
        yield Say.PART_OF_ONE()
