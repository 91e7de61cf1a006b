"""The clam answer in a manager's words, with its warnings."""

from collections.abc import Iterator
from functools import partial

from core.jobs import Source
from core.messages import Message, Wording
from core.models.escapement.model import ADULTS_ONLY, SOME_IMMATURES, regime
from core.models.escapement.parameters import EscapementParams
from core.models.escapement.summary import summarise
from core.models.regimes import Depletion, stage_report
from core.report import Figures, Quantity, Report, share

_biomass = partial(Quantity, unit="kt", finest=1e-5)
_money = partial(Quantity, unit="million $", finest=1e-4)
QUANTITIES = (
    _money("value", "Value of the fishery", headline=True),
    _biomass("immature_catch", "Immatures taken, long run", unit="kt a year", headline=True),
    _biomass("adult_catch", "Adults taken, long run", unit="kt a year", headline=True),
    _biomass("adult_escapement", "Adults left, long run", headline=True),
    _biomass("immature_escapement", "Immatures left, long run"),
    _money("revenue", "Revenue, long run", unit="million $ a year"),
    _biomass("immature_catch_now", "Immatures taken this year"),
    _biomass("adult_catch_now", "Adults taken this year"),
    _biomass("adult_target", "Adults to aim at under noise"),
    _biomass("noise_shift", "Shift of that target by noise"),
    _biomass("mean_immature_escapement", "Mean immatures left under noise"),
    _biomass("adult_cap", "Stock above which adults are taken"),
    _money("rule_value", "Value of the feedback rule"),
    _money("calm_value", "Value without noise"),
    _money("upper_bound", "Upper bound on the value"),
    share("clipped_share", "Years in which the rule is clipped", finest=0.01),
)
BY_NAME = {quantity.name: quantity for quantity in QUANTITIES}
OFTEN = 0.02  # of the years; from here on, clipping moves the best target by more than noise does
LONG_RUN = {
    1: "fish only adults, down to {}",
    2: "fish only immatures, and keep {} of adults",
    3: "take every immature, and leave the {} of adults alone",
    4: "take every immature, and adults down to {}",
}


class Say(Wording):
    EMPTY = "Today's bed is empty, so it never reaches the long-run figures."
    CLIPPED = (
        "In {share:.0%} of the years the rule cannot reach its target, so that target and this "
        "year's catch are approximate."
    )
    BEST_FOUND = (
        "The value is what the best policy found earns. The optimum may be higher by the ±."
    )
    WITHOUT_NOISE = "The long-run figures are those without noise."
    BREAK_EVEN = (
        "Immatures are worth more as adults until they fetch over {price:.3g} $/kg. Below that, "
        "neither their price nor noise moves the policy."
    )
    RAISED = "Noise raises the adult stock to aim at by {per_cent:.2g}%."
    LOWERED = "Noise lowers the adult stock to aim at by {per_cent:.2g}%."
    PRICES = "In this regime prices move the value, but not the long-run catch."


def report(params: EscapementParams, source: Source) -> Report:
    figures, code = summarise(params, source), int(params.model().steady().code)
    path, answer = source.get(params.optimum()), _answer(code, figures)
    warnings, notes = _warnings(params, code, figures), _notes(params, code, figures)
    return stage_report(BY_NAME, figures, path, regime(code), answer, warnings, notes)


def _answer(code: int, figures: Figures) -> str:
    catches = [
        f"{figures.show(quantity)} of {stage}s"
        for stage in ("immature", "adult")
        if figures[(quantity := BY_NAME[f"{stage}_catch_now"]).name] >= quantity.finest
    ]
    now = f"Take {' and '.join(catches)} this year." if catches else "Take nothing this year."
    later = LONG_RUN.get(code, "the bed is fished out")
    return f"{now} In the long run, {later.format(figures.show(BY_NAME['adult_escapement']))}."


def _warnings(params: EscapementParams, code: int, figures: Figures) -> Iterator[Message]:
    if not params.model().unfished()[2]:
        yield Depletion.UNFISHED()
    elif not code:
        yield Depletion.OPTIMAL()
    if not any(params.stock):
        yield Say.EMPTY()
    elif params.volatility and (clipped := figures.values["clipped_share"] or 0.0) > OFTEN:
        yield Say.CLIPPED(share=clipped)
    if figures.errors["value"] > 0.02 * figures["value"]:
        yield Say.BEST_FOUND()


def _notes(params: EscapementParams, code: int, figures: Figures) -> Iterator[Message]:
    yield Say.WITHOUT_NOISE()
    if code == ADULTS_ONLY:
        yield Say.BREAK_EVEN(price=float(params.model().break_even))
    elif code == SOME_IMMATURES:
        if shift := figures["noise_shift"] / figures["adult_escapement"]:
            yield (Say.RAISED if shift > 0 else Say.LOWERED)(per_cent=100 * abs(shift))
        yield Say.PRICES()
