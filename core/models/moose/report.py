"""The moose answer in a manager's words, with its warnings."""

from core.jobs import Source
from core.models.moose.model import STAGES
from core.models.moose.parameters import CALLED, MooseParams
from core.models.moose.steady import Hunt, regime_code, regime_name
from core.models.moose.summary import from_steady, summarise
from core.optimal_control.turnpike import NOTABLE_GAIN
from core.report import Convergence, Figures, Quantity, Regime, Report, path_note, share

YEARLY = "million NOK a year"


def _money(name: str, label: str, headline: bool = False, unit: str = YEARLY) -> Quantity:
    return Quantity(name=name, label=label, unit=unit, finest=1e-3, headline=headline)


def _animals(name: str, label: str, headline: bool = False) -> Quantity:
    return Quantity(name=name, label=label, unit="animals", headline=headline)


QUANTITIES = (
    _money("net_benefit", "Yearly net benefit, long run", True, "million NOK"),
    _money("value", "Value of the best path", unit="million NOK"),
    *(_animals(stage, f"{stage.capitalize()}, long run", stage == "cows") for stage in STAGES),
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


def report(params: MooseParams, source: Source) -> Report:
    hunt, figures = source.get(params.steady()), summarise(params, source)
    steady = "exact" if hunt.is_exact else "found by a search"
    return Report(
        summary={name: figures.values[name] for name in BY_NAME},
        errors=figures.errors,
        converged=figures.converged,
        solver=source.get(params.optimum()).solver,
        accuracy_note=path_note(figures.converged, steady),
        answer=_answer(params, hunt, figures),
        regime=Regime(code := regime_code(params.model(), hunt), regime_name(code)),
        warnings=[Convergence.SEARCH()] * (not figures.converged)
        + _warnings(params, figures, source),
        notes=[" ".join(_notes(params, figures))],
    )


def _answer(params: MooseParams, hunt: Hunt, figures: Figures) -> str:
    if not hunt.herd.any():
        return f"For {CALLED[params.manager]}, no lasting herd is worth keeping at these prices."
    *others, last = [
        f"{BY_NAME[f'{stage}_rate'].digits(rate)}% of the {stage}"
        for stage, rate in zip(STAGES, hunt.rates, strict=True)
        if rate >= 5e-4
    ] or ["nothing"]
    shot = f"{', '.join(others)} and " * bool(others) + last
    if params.selectivity == 0:
        shot = f"{last.partition(' of')[0]} of every stage"
    when = "To keep a herd" if hunt.is_ended else "In the long run"
    return f"{when}, shoot {shot} each year. That nets {figures.show(BY_NAME['net_benefit'])}."


def _warnings(params: MooseParams, figures: Figures, source: Source) -> list[str]:
    hunt, warnings = source.get(params.steady()), []
    other, unvalued = from_steady(params, hunt, source), "The model gives a live moose no worth."
    if not hunt.herd.any():
        return [f"This optimum shoots the herd out, as no lasting herd pays as well. {unvalued}"]
    if hunt.is_ended or (other and other.dies_out):
        return [
            "Shooting the herd out pays more. The long-run figures are the best steady hunt, not "
            f"the optimum. {unvalued}"
        ]
    if source.get(params.optimum()).dies_out:
        warnings.append(
            "Today's herd cannot be saved, or is not worth saving: on the best path it dies out, "
            "and never reaches the long-run figures."
        )
    if figures["pulse_gain"] > NOTABLE_GAIN:
        warnings.append(
            f"A hunt that varies between years earns {figures['pulse_gain']:.1%} more. The "
            "long-run figures are the best steady hunt, not the optimum: see Over time."
        )
    return warnings


def _notes(params: MooseParams, figures: Figures) -> list[str]:
    notes = []
    if params.manager == "landowner" and figures["traffic"]:
        traffic = figures.show(BY_NAME["traffic"])
        notes.append(f"The landowner does not pay for this herd's traffic damage of {traffic}.")
    if params.discount == 0:
        notes.append("Without discounting the present value has no end, so none is given.")
    return notes
