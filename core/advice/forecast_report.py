"""Advice from a forecast by age, in a manager's words."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from core.advice import why
from core.advice.checks import Code
from core.advice.forecast import MOST_F
from core.advice.forecast_advice import ForecastAdvice
from core.advice.forecast_tables import MASS, input_rows, of_summary
from core.advice.option import TITLES, Basis
from core.advice.report import TYPED, Answer, Assumed, Note, Objection, Warn
from core.advice.settings import OneRule
from core.advice.working import Working
from core.assessment.phrases import Sentences
from core.closed_loop.world import BPA
from core.messages import Message, Wording
from core.report import Amount, Figures, Report, Rounded

TINY = 0.002  # of the spawning stock: a smaller amount was probably typed in thousands


class Say(Wording):
    BY_ICES = "The basis is the ICES MSY rule, with a forecast from the numbers at age of {first}."
    BY_RULE = "The basis is your rule, {rule}, with a forecast from the numbers at age of {first}."
    NO_FMSY = (
        "The ICES rule needs the stock's official Fmsy, as a mean over ages {ages}, and a forecast "
        "cannot estimate it. Give official_fmsy, with official_btrigger and blim in tonnes; or "
        "give a rule of your own."
    )
    LARGE_INCREASE = "The rule gives {quota}, over twice the largest recent catch ({largest})."
    GIVE_CAP = (
        "Use a rule with a cap (such as rule=constant-fraction,rise:0.2), or give a written reason "
        "for so large a rise (override)."
    )
    # Assumptions
    INTERIM_CATCH = "The catch in {year} is {catch}, as you gave it, which takes an F of {f}."
    INTERIM_F = "F in {year} is {f}, as you gave it, which takes {catch}."
    RECENT_F = "F in {year} is the tables' recent {f}, which takes {catch}."
    KNOW_BETTER = "If you know better, give interim_catch or interim_f."
    NO_INTERIM = "The advice is for the year of the numbers at age, so there is no interim year."
    NO_PREVIOUS = "No previous {what} was given, and the table has no catch to stand for it."
    OWN_F_AFTER = "Each option's F goes on in {year}, up to spawning."
    F_AFTER = "F in {year} is {f}, as you gave it; but a closure is held."
    # Why this number
    SPAWNERS = "The spawning stock in {year} is {biomass}."
    FIRST_SPAWNERS = "At the F that the rule first gives, {year} has {biomass} of spawners."
    JOINT = (
        "Some fishing comes before spawning, so the rule's F and the spawning stock that it reads "
        "were solved together."
    )
    AT_FMSY = "The rule takes Fmsy, {f}."
    CUT = "That is {factor:.0%} of Btrigger, so the rule cuts Fmsy to {f}."
    TO_BLIM = "That would leave less than Blim in {year}, so F is cut to {f}, which leaves Blim."
    CLOSED = "But any catch would leave less than Blim in {year}, so the rule allows none."
    CATCH = "The catch is then {catch}."
    OWN_RULE = "At that stock, the rule ({rule}) gives {catch}."
    # Warnings
    NO_BTRIGGER = "With no official_btrigger, the rule takes Fmsy at any stock. Give it, in tonnes."
    NO_BLIM = (
        "With no blim, nothing checks that the catch leaves enough spawners. Give it in tonnes."
    )
    BTRIGGER_FOLLOWS = (
        "No official_btrigger was given, so {times:.2f} times Blim stands for it: {btrigger}."
    )
    LOW_BTRIGGER = "official_btrigger is below Blim. Check both."
    BELOW_BLIM = "With the rule's catch, the spawning stock in {year} is {biomass}: below Blim."
    SMALL = (
        "{names}: tiny beside a spawning stock of {biomass}. Amounts are read as tonnes, and not "
        "as thousands of tonnes."
    )
    UNTAKEN = "No F up to {top:g} takes {catch} in {year}: the most is {most}."
    NO_INTERIM_USED = "The interim catch or F is ignored: there is no interim year."
    GIVEN_NUMBERS = (
        "The table's own numbers of older fish in {year} are used, so the catch of the year before "
        "does not change them. Write a dash for the survivors."
    )
    UNUSED_NUMBERS = (
        "The table's numbers of older fish in {year} are not used: each option has its survivors."
    )
    PAST_TABLE = (
        "The table ends in {last}. Its recruits and other values are repeated up to {year}."
    )
    UNCHECKED = "There is no last catch to check the size of this advice by. Give previous_quota."
    # Notes
    MEAN_F = (
        "Every F, with Fmsy and a rule's rate, is the mean over ages {ages}. Biomass is the "
        "spawning stock, at spawning time."
    )
    NO_RISK = (
        "There is no risk column, since the tables hold no uncertainty. For risks, take the "
        "assessment's tables by year and age to Compare rules (harvestlab compare)."
    )
    UNREACHED = "{title}: there is no such option, as {why} in {year}."
    CLOSURE_SHORT = "even a closure leaves fewer spawners"
    ALWAYS_MORE = "any F up to {top:g} leaves more spawners"
    ACCURACY = (
        "The forecast is exact for its inputs, to about ten digits. The error in those inputs is "
        "far larger, and is not shown."
    )


def _tonnes(value: float) -> Amount:
    return Amount(MASS, value)


def _ages(found: ForecastAdvice) -> str:
    return "{} to {}".format(*found.outlook.now.fbar_ages)


def _finding(found: ForecastAdvice, working: Working) -> Message:
    largest = found.checks[0].figures["largest_catch"]
    return Say.LARGE_INCREASE(quota=_tonnes(working.quota), largest=_tonnes(largest))


def _answer(found: ForecastAdvice) -> list[Message]:
    if found.working is None:
        return [Answer.NONE(year=found.year), Say.NO_FMSY(ages=_ages(found))]
    if found.quota is None:
        return [Answer.NONE(year=found.year), _finding(found, found.working), Say.GIVE_CAP()]
    quota = Amount(replace(MASS, shown_unit="tonnes"), found.quota)
    return [(Answer.CATCH if found.quota else Answer.NO_CATCH)(year=found.year, quota=quota)]


def _assumed(found: ForecastAdvice) -> Iterator[Message]:
    settings = found.settings
    say = Say.RECENT_F if settings.interim_f is None else Say.INTERIM_F
    say = say if settings.interim_catch is None else Say.INTERIM_CATCH
    for each in found.interim:
        yield say(year=each.year, f=Rounded(each.f), catch=_tonnes(each.catch))
    if not found.interim:
        yield Say.NO_INTERIM()
    elif say is Say.RECENT_F:
        yield Say.KNOW_BETTER()
    if found.outlook.is_fished_before_spawning_after:
        say = Say.OWN_F_AFTER if settings.f_after is None else Say.F_AFTER
        yield say(year=found.year + 1, f=Rounded(settings.f_after or 0))
    given = {"quota": settings.previous_quota, "advice": settings.previous_advice}
    if {*given.values()} == {None}:
        given = {"quota or advice": None}
    for what, catch in given.items():
        if catch is not None:
            yield Assumed.PREVIOUS(what=what, catch=_tonnes(catch))
        elif found.catches:
            last = max(found.catches)
            yield Assumed.NO_PREVIOUS(what=what, last=last, catch=_tonnes(found.catches[last]))
        else:
            yield Say.NO_PREVIOUS(what=what)


def _by_rule(found: ForecastAdvice, working: Working) -> Iterator[Message]:
    steps, catch = working.steps, _tonnes(working.catch)
    if working.rule:
        yield Say.OWN_RULE(rule=why.shown(working.rule), catch=catch)
        return
    say = Say.CUT if steps["factor"] < 1 else Say.AT_FMSY
    yield say(f=Rounded(steps["rate"]), factor=steps["factor"])
    if (f := steps.get("rate_for_blim")) is not None:
        yield (Say.TO_BLIM if f else Say.CLOSED)(year=found.year + 1, f=Rounded(f))
    if working.catch:
        yield Say.CATCH(catch=catch)


def _why(found: ForecastAdvice, working: Working) -> list[dict[str, Any]]:
    biomass, as_run = working.steps["biomass"], OneRule(label="").write(working.rule)
    quota = (why.Say.WITHHELD if found.withheld else why.Say.QUOTA)(quota=_tonnes(working.quota))
    is_final = np.isclose(biomass, found.options[0].values["biomass"] or 0.0)
    say = Say.SPAWNERS if is_final else Say.FIRST_SPAWNERS
    return [
        why.step("estimate", biomass, say(year=found.year, biomass=_tonnes(biomass))),
        why.step("rule", working.catch, *_by_rule(found, working), rule=as_run, **working.steps),
        why.cap(working, found.previous_quota or 0.0, _tonnes),
        why.step("quota", found.quota, quota),
    ]


def _rule_warnings(found: ForecastAdvice, working: Working) -> Iterator[Message]:
    settings, points = found.settings, found.points
    if settings.override and found.objections:
        yield Objection.OVERRIDDEN(finding=_finding(found, working), reason=settings.override)
    if not found.checks:
        yield Say.UNCHECKED()
    if not (working.rule or points.btrigger):
        yield Say.NO_BTRIGGER()
    if points.blim is None:
        yield Say.NO_BLIM()
    for year, name in enumerate(("biomass", "biomass_after"), found.year):
        if (biomass := found.options[0].values[name] or 0.0) < (points.blim or 0.0) * (1 - 1e-9):
            yield Say.BELOW_BLIM(year=year, biomass=_tonnes(biomass))
    if working.rule and (working.rule.interval or 1) > 1:
        yield Warn.FIRST_YEAR(year=found.year)


def _setting_warnings(found: ForecastAdvice) -> Iterator[Message]:
    settings, points, now = found.settings, found.points, found.outlook.now
    if points.btrigger and not settings.official_btrigger:
        yield Say.BTRIGGER_FOLLOWS(times=BPA, btrigger=_tonnes(points.btrigger))
    if points.btrigger and points.btrigger < (points.blim or 0.0):
        yield Say.LOW_BTRIGGER()
    names = ("interim_catch", "previous_quota", "previous_advice", "official_btrigger", "blim")
    amounts = {name: [getattr(settings, name)] for name in names}
    amounts["catch_options"] = [*settings.catch_options]
    if rule := settings.rule:
        amounts["rule"] = [rule.catch, rule.low, rule.high, *(x for x, _ in rule.points)]
    biomass = now.spawners(0.0)
    if tiny := [n for n, given in amounts.items() if any(x and x < TINY * biomass for x in given)]:
        yield Say.SMALL(names=", ".join(tiny), biomass=_tonnes(biomass))
    if not found.interim and {settings.interim_catch, settings.interim_f} != {None}:
        yield Say.NO_INTERIM_USED()
    if len(found.interim) > 2:
        yield Warn.UNSEEN_YEARS(count=len(found.interim))
    for catch in (row.values["catch"] for row in found.options if row.values["f"] is None):
        most = _tonnes(now.catch(MOST_F))
        yield Say.UNTAKEN(top=MOST_F, catch=_tonnes(catch or 0.0), year=found.year, most=most)


def _table_warnings(found: ForecastAdvice) -> Iterator[Message]:
    inputs, after = found.inputs, found.year + 1
    for year in range(inputs.first_year + 1, after + 1):
        if np.isfinite(inputs.block(year).numbers[1:]).any():
            yield (Say.UNUSED_NUMBERS if year == after else Say.GIVEN_NUMBERS)(year=year)
    if inputs.is_read and (last := inputs.first_year + len(inputs.blocks) - 1) < after:
        yield Say.PAST_TABLE(last=last, year=after)
    yield from inputs.warnings


def _notes(found: ForecastAdvice) -> Iterator[Message]:
    settings, outlook, working = found.settings, found.outlook, found.working
    yield Say.MEAN_F(ages=_ages(found))
    yield Say.NO_RISK()
    rule = settings.rule
    reads_stock = not rule.kind.startswith("constant") if rule else found.points.btrigger
    if working and reads_stock and outlook.now.is_fished_before_spawning:
        yield Say.JOINT()
    for basis in found.unreached:
        target = (found.points.blim if basis is Basis.BLIM else found.points.btrigger) or 0.0
        is_short = target > outlook.spawners_after(MOST_F)
        reason = (Say.CLOSURE_SHORT if is_short else Say.ALWAYS_MORE)(top=MOST_F)
        yield Say.UNREACHED(title=TITLES[basis], why=reason, year=found.year + 1)
    if rule and rule.carry_over:
        yield Note.CARRY_OVER()
    if settings.override and working and not found.objections:
        yield Note.UNUSED_OVERRIDE()
    yield from found.inputs.notes


def _details(found: ForecastAdvice) -> dict[str, Any]:
    settings, rule = found.settings, found.settings.rule
    say = Say.BY_RULE if rule else Say.BY_ICES
    checks = [
        {"check": each.code.value, "status": "passed", **each.figures}
        | ({"status": "withheld" if found.withheld else "overridden"} if each.is_tripped else {})
        for each in found.checks
    ]
    return {
        "basis": str(say(rule=rule and (rule.name or rule.label), first=found.inputs.first_year)),
        "withheld": [code.value for code in found.withheld],
        "checks": checks
        if found.working
        else [{"check": Code.NO_FMSY.value, "status": "withheld"}],
        "assumptions": {
            "interim_years": [each.year for each in found.interim],
            "interim_catches": [each.catch for each in found.interim],
            "previous_quota": found.previous_quota,
            "previous_advice": found.previous_advice,
            "text": str(Sentences(_assumed(found))),
        },
        "interim": [each._asdict() for each in found.interim],
        "why": _why(found, found.working) if found.working else [],
        "options": [each.record() for each in found.options],
        "reference_points": {
            **found.points._asdict(),
            "given": [name for name, x in TYPED.items() if getattr(settings, x) is not None],
        },
        "forecast_inputs": input_rows(found),
    }


def summarise(found: ForecastAdvice) -> Figures:
    """The figures are the rule's, and are None if its advice is withheld."""
    row = {} if found.withheld else found.options[0].values
    values = {name: row.get(name) for name in ("f", "biomass", "biomass_after")}
    return Figures({"advice": found.quota, "advice_year": found.year, **values}, {}, True)


def report(found: ForecastAdvice) -> Report:
    """One that is withheld `is_blocked`."""
    of_rule = _rule_warnings(found, found.working) if found.working else ()
    return Report(
        answer=str(Sentences(_answer(found))),
        is_blocked=found.quota is None,
        summary=summarise(found).values,
        quantities=of_summary(found.year),
        details=_details(found),
        warnings=[*of_rule, *_setting_warnings(found), *_table_warnings(found)],
        notes=[*_notes(found)],
        accuracy_note=str(Say.ACCURACY()),
    )
