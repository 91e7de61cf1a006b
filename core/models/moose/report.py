"""The moose answer in a manager's words, with its warnings."""

from collections.abc import Iterator
from functools import partial

from core.jobs import Source
from core.messages import Message, Wording
from core.models.moose.model import STAGES
from core.models.moose.parameters import CALLED, MooseParams
from core.models.moose.steady import Hunt, regime, regime_code
from core.models.moose.summary import from_steady, summarise
from core.models.regimes import stage_report
from core.models.simple_rules import per_cent
from core.optimal_control.turnpike import NOTABLE_GAIN
from core.report import Figures, Quantity, Report, share

_money = partial(Quantity, unit="million NOK a year", finest=1e-3)
_animals = partial(Quantity, unit="animals")
QUANTITIES = (
    _money("net_benefit", "Yearly net benefit, long run", unit="million NOK", headline=True),
    _money("value", "Value of the best path", unit="million NOK"),
    *(_animals(s, f"{s.capitalize()}, long run", headline=s == "cows") for s in STAGES),
    _animals("bag", "Shot each year, long run", headline=True),
    _animals("bag_now", "Shot this year", headline=True),
    *(_animals(f"{stage}_shot", f"{stage.capitalize()} shot, long run") for stage in STAGES),
    *(share(f"{stage}_rate", f"Share of {stage} shot, long run") for stage in STAGES),
    _money("meat", "Meat"),
    _money("trophies", "Trophy fees"),
    _money("browsing", "Browsing damage, on all land"),
    _money("traffic", "Traffic damage"),
    _money("social_benefit", "Net benefit to society"),
    share("pulse_gain", "Gain from a varying hunt over the steady one"),
)
BY_NAME = {quantity.name: quantity for quantity in QUANTITIES}


class Say(Wording):
    NO_HERD = "This optimum shoots the herd out, as no lasting herd pays as well. {why}"
    ENDING_PAYS = (
        "Shooting the herd out pays more. The long-run figures are the best steady hunt, not the "
        "optimum. {why}"
    )
    UNVALUED = "The model gives a live moose no worth."
    DIES_OUT = (
        "Today's herd cannot be saved, or is not worth saving: on the best path it dies out, and "
        "never reaches the long-run figures."
    )
    PULSES = (
        "A hunt that varies between years earns {gain:.1%} more. The long-run figures are the best "
        "steady hunt, not the optimum: see Over time."
    )
    TRAFFIC = "The landowner does not pay for this herd's traffic damage of {damage}."
    UNDISCOUNTED = "Without discounting the present value has no end, so none is given."


def report(params: MooseParams, source: Source) -> Report:
    hunt, figures = source.get(params.steady()), summarise(params, source)
    path, found = source.get(params.optimum()), regime(regime_code(params.model(), hunt))
    warnings, notes = _warnings(params, hunt, figures, source), _notes(params, figures)
    steady = "exact" if hunt.is_exact else "found by a search"
    answer = _answer(params, hunt, figures)
    return stage_report(BY_NAME, figures, path, found, answer, warnings, notes, steady)


def _answer(params: MooseParams, hunt: Hunt, figures: Figures) -> str:
    if not hunt.herd.any():
        return f"For {CALLED[params.manager]}, no lasting herd is worth keeping at these prices."
    *others, last = [
        f"{per_cent(rate)} of the {stage}"
        for stage, rate in zip(STAGES, hunt.rates, strict=True)
        if rate >= 5e-4
    ] or ["nothing"]
    shot = f"{', '.join(others)} and " * bool(others) + last
    if params.selectivity == 0:
        shot = f"{per_cent(hunt.rates[-1])} of every stage"
    when = "To keep a herd" if hunt.is_ended else "In the long run"
    return f"{when}, shoot {shot} each year. That nets {figures.show(BY_NAME['net_benefit'])}."


def _warnings(params: MooseParams, hunt: Hunt, figures: Figures, source: Source) -> list[Message]:
    if not hunt.herd.any():
        return [Say.NO_HERD(why=Say.UNVALUED())]
    if hunt.is_ended or ((other := from_steady(params, hunt, source)) and other.dies_out):
        return [Say.ENDING_PAYS(why=Say.UNVALUED())]
    gain, dies_out = figures["pulse_gain"], source.get(params.optimum()).dies_out
    return [Say.DIES_OUT()] * dies_out + [Say.PULSES(gain=gain)] * (gain > NOTABLE_GAIN)


def _notes(params: MooseParams, figures: Figures) -> Iterator[Message]:
    if params.manager == "landowner" and figures["traffic"]:
        yield Say.TRAFFIC(damage=figures.amount(BY_NAME["traffic"]))
    if params.discount == 0:
        yield Say.UNDISCOUNTED()
