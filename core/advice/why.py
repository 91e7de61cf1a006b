"""Why this number, step by step: each step's figures, and its sentence."""

from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from typing import Any

from core.advice import quantities
from core.advice.assessed import Advice
from core.advice.option import Basis
from core.advice.quantities import amount
from core.advice.settings import OneRule
from core.advice.working import FRACTILE, Working
from core.assessment.phrases import Sentences, Span
from core.closed_loop.kernels import RB_FALL, RB_RISE
from core.closed_loop.rules import Rule
from core.messages import Message, Wording
from core.report import Amount, rounded, share


class Say(Wording):
    ESTIMATE = (
        "The stock opens {year} at about {biomass}, which is {status} times its MSY level (95% "
        "range {span})."
    )
    FRACTILE = (
        "Fishing at Fmsy would take about {median}. To allow for doubt, the rule takes the "
        "{level:.0f}th percentile of that catch: {fractile}."
    )
    IN_FULL = "The stock is not below Btrigger, so that stands."
    CUT = "The stock is at {factor:.0%} of Btrigger, so the rule cuts that to {catch}."
    CLOSED = "But the stock is below Blim, so the rule allows no catch."
    ON_MEDIAN = "At that stock, the rule ({rule}) takes {rate}: {catch}."
    RATIO = (
        "From {first} to {last}, the last two values of {index} average {ratio:.2f} times the "
        "three before."
    )
    SLOPE = "From {first} to {last}, the log of {index} changed by {slope:+z.3f} a year."
    SAFEGUARD = "It is near its lowest, so a safeguard of {safeguard:.2f} applies."
    RB_LIMITS = "The rule keeps its factor between {low:g} and {high:g}."
    ON_SURVEY = "The rule ({rule}) multiplies {start} by {factor:.3f}: {catch}."
    NO_CAP = "The rule has no cap on the change in the quota."
    LIFTED = "The cap is lifted, for a closure or for a stock below Btrigger."
    WITHIN = "That is within the cap on the change from {previous}."
    HELD_DOWN = "The cap allows a rise of {rise:.0%} from {previous}, to {quota}."
    HELD_UP = "The cap allows a fall of only {fall:.0%} from {previous}, to {quota}."
    QUOTA = "So the advice is {quota}."
    WITHHELD = "A check withholds the result, so it is not advice."


def step(name: str, value: float | None, *said: Message, **figures: Any) -> dict[str, Any]:
    return {"step": name, "value": value, **figures, "text": str(Sentences(said))}


def _estimate(advice: Advice) -> dict[str, Any]:
    state, shown = advice.state, quantities.of_summary(advice.case)
    said = Say.ESTIMATE(
        year=advice.case.year,
        biomass=state.amount(shown["biomass"]),
        status=state.amount(shown["b_over_bmsy"]),
        span=Span(state["b_over_bmsy_low"], state["b_over_bmsy_high"], digits=2),
    )
    return step("estimate", state["biomass"], said, b_over_bmsy=state["b_over_bmsy"])


def _rule(advice: Advice) -> dict[str, Any]:
    case, working, survey = advice.case, advice.working, advice.case.terms.survey
    steps, catch, more = working.steps, amount(case, working.catch), {}
    if (rule := working.rule) is None:
        at_fmsy = next(each for each in advice.options if each.basis is Basis.FMSY).values["catch"]
        factor = steps["factor"]
        last = Say.IN_FULL if factor == 1 else Say.CUT if factor else Say.CLOSED
        median, fractile = (amount(case, x or 0) for x in (at_fmsy, steps["fractile_catch"]))
        said = [
            Say.FRACTILE(median=median, fractile=fractile, level=100 * FRACTILE),
            last(factor=factor, catch=catch),
        ]
    elif survey is None:
        rate = Amount(share("", ""), steps["rate"])
        said = [Say.ON_MEDIAN(rule=shown(rule), rate=rate, catch=catch)]
    else:
        read = {"ratio": survey.ratio, "slope": survey.slope, "safeguard": survey.safeguard}
        more = {"survey": asdict(survey) | {"years": [*survey.years], "values": [*survey.values]}}
        more["survey"] |= read
        trend = Say.SLOPE if rule.kind == "index-slope" else Say.RATIO
        guard = Say.SAFEGUARD if survey.safeguard < 1 else Say.RB_LIMITS
        start = amount(case, steps["start"])
        said = [
            trend(index=survey.name, first=survey.years[0], last=survey.years[-1], **read),
            *[guard(**read, low=RB_FALL, high=RB_RISE)] * (rule.kind == "ices-rb"),
            Say.ON_SURVEY(rule=shown(rule), start=start, factor=steps["factor"], catch=catch),
        ]
    as_run = OneRule(label="").write(working.rule)
    return step("rule", working.catch, *said, rule=as_run, **steps, **more)


def shown(rule: Rule) -> str:
    """The rule's kind and settings, with those that followed the reference points written in."""
    words = [f"{name} {rounded(value)}" for name, value in rule.settings.items()]
    words += [f"{rounded(rate)} at {rounded(stock)}" for stock, rate in sorted(rule.points)]
    return ", ".join([rule.kind, *words])


def cap(working: Working, previous: float, in_unit: Callable[[float], Amount]) -> dict[str, Any]:
    if not (rule := working.rule) or (rule.rise is None and rule.fall is None):
        said = Say.NO_CAP()
    elif working.is_lifted:
        said = Say.LIFTED()
    else:
        say = Say.HELD_DOWN if working.quota < working.catch else Say.HELD_UP
        said = (Say.WITHIN if working.quota == working.catch else say)(
            previous=in_unit(previous),
            quota=in_unit(working.quota),
            rise=rule.rise,
            fall=rule.fall,
        )
    limits = {"least": working.least, "most": working.most, "is_lifted": working.is_lifted}
    return step("cap", working.quota, said, **limits)


def steps(advice: Advice) -> list[dict[str, Any]]:
    """The estimate, the rule, the cap and the quota. Each `value` is a biomass or a catch."""
    say = Say.WITHHELD if advice.withheld else Say.QUOTA
    quota = say(quota=amount(advice.case, advice.working.quota, advice.doubt.error))
    capped = cap(advice.working, advice.case.previous_quota, partial(amount, advice.case))
    return [_estimate(advice), _rule(advice), capped, step("quota", advice.quota, quota)]
