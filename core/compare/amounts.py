"""Warnings about amounts that do not suit the stock, as when a share is typed for tonnes."""

from collections.abc import Iterator
from typing import NamedTuple

from core.closed_loop.rules import KINDS, titles
from core.closed_loop.world import Range, sensible
from core.compare.parameters import Comparison
from core.messages import Message, Wording
from core.models.biomass.parameters import STOCK
from core.report import Amount, Quantity

MOST_NAMED = 4


class Say(Wording):
    TOO_SMALL = (
        "Next to nothing for an unfished stock of {unfished}: {amounts}. Amounts are in {unit}, "
        "and are not shares: for 10% of that stock, type {tenth}.{tune}"
    )
    TOO_LARGE = (
        "Far too large for an unfished stock of {unfished}: {amounts}. Type amounts in {unit}."
        "{tune}"
    )
    OR_TUNE = " A rule can also be tuned again."
    OF_RULE = "'{setting}' in {rule}"
    LAST_POINT = "the last point of {rule}"
    AND_MORE = "and {count} more"
    TRIGGER_BELOW_BLIM = (
        "Blim ({blim}) is used in place of a trigger that lies below it: {amounts}. Type one that "
        "is at least Blim."
    )


class Given(NamedTuple):
    label: object
    value: float
    sensible: Range
    is_trigger: bool = False
    is_of_rule: bool = False


def _given(params: Comparison) -> Iterator[Given]:
    stocks, catches = sensible(params.world())
    kinds, points = params.shown_fields(), Range(stocks.least, catches.most)
    ranges = dict.fromkeys(("blim", "official_bmsy", "official_btrigger"), points)
    for name, span in (ranges | dict.fromkeys(("official_msy", "last_catch"), catches)).items():
        if value := getattr(params, name):
            yield Given(f"'{kinds[name].label}'", value, span, name == "official_btrigger")
    for catch in params.catch_options:
        yield Given(f"'{kinds['catch_options'].label}'", catch, catches)
    ranges = dict.fromkeys(("escapement", "low", "high"), stocks) | {"catch": catches}
    for rule, title in zip(params.rules, titles(params.rules), strict=True):
        if rule.points:
            yield Given(Say.LAST_POINT(rule=title), max(rule.points)[0], stocks)
        for name, value in rule.settings.items():
            if name in ranges and value is not None and not rule.tune:
                label = Say.OF_RULE(setting=KINDS[rule.kind].settings[name], rule=title)
                is_trigger = (rule.kind, name) == ("ices-msy", "high")
                yield Given(label, value, ranges[name], is_trigger, is_of_rule=True)


def amount_warnings(params: Comparison) -> Iterator[Message]:
    given, ref = list(_given(params)), params.reference()
    figure = Quantity("", "", params.unit_names()[STOCK], finest=1e-12)

    def listed(found: list[Given]) -> str:
        words = [f"{each.label} ({Amount(figure, each.value)})" for each in found[:MOST_NAMED]]
        more = Say.AND_MORE(count=len(found) - MOST_NAMED)
        return ", ".join(words + [str(more)] * (len(found) > MOST_NAMED))

    faults = {
        Say.TOO_SMALL: [each for each in given if 0 < each.value < each.sensible.least],
        Say.TOO_LARGE: [each for each in given if each.value > each.sensible.most > 0],
        Say.TRIGGER_BELOW_BLIM: [e for e in given if e.is_trigger and e.value < ref.blim],
    }
    for code, found in faults.items():
        if found:
            yield code(
                amounts=listed(found),
                unfished=Amount(figure, ref.unfished),
                blim=Amount(figure, ref.blim),
                unit=figure.unit,
                tenth=figure.digits(ref.unfished / 10),
                tune=Say.OR_TUNE() if any(each.is_of_rule for each in found) else "",
            )
