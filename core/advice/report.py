"""Advice on an assessed stock, in a manager's words."""

from collections.abc import Iterator, Sequence
from typing import Any

from core.advice import quantities, why
from core.advice.assessed import Advice, advice
from core.advice.case import Case
from core.advice.checks import Check, Code
from core.advice.draws import BLIM, BTRIGGER
from core.advice.option import TITLES, Basis
from core.advice.quantities import amount, in_full
from core.advice.working import start_of
from core.assessment import report as assessing
from core.assessment.phrases import Odds, Sentences
from core.closed_loop.world import BPA
from core.jobs import Source
from core.messages import Message, Wording
from core.report import Figures, Report, Rounded

RISKY = 0.05  # the chance of being below Blim that ICES calls precautionary
SUMMARY = (
    *(name + end for name in ("biomass", "b_over_bmsy") for end in ("", "_low", "_high")),
    "chance_below_bmsy",
    "chance_below_blim",
)
TYPED = {"blim": "blim", "btrigger": "official_btrigger", "fmsy": "official_fmsy"}
EXAMPLES = {
    "very-low": "orange roughy and many sharks",
    "low": "long-lived fish that mature late",
    "medium": "most cods and tunas",
    "high": "anchovy",
}


class Answer(Wording):
    CATCH = "Catches in {year} should be no more than {quota}."
    NO_CATCH = "There should be no catch in {year}."
    NONE = "No advice can be given for {year}."
    BY_ICES = "The basis is the ICES rule for a surplus-production assessment of data to {last}."
    BY_RULE = "The basis is your rule, {rule}, with an assessment of data to {last}."


class Objection(Wording):
    OLD_INDEX = "The newest index value is from {year}, {age} years before the last catch."
    OLD_BELIEF = (
        "There is no index, and your belief about how much is left is for {year}, {age} years "
        "before the last catch."
    )
    LARGE_INCREASE = (
        "The rule gives {quota}, over twice the largest of the last five catches ({largest})."
    )
    RESILIENCE_DECIDES = (
        "The data do not tell how fast the stock bounces back, and that decides the catch: the "
        "rule gives {cases}."
    )
    CLASS = "about {quota} with {name} resilience"
    OVERRIDDEN = "A check would withhold this advice. {finding} It was overridden: “{reason}”"


class Mend(Wording):
    """Each is the namesake of a check."""

    OLD_INDEX = "Add a newer index, or say how much is left today (depletion_range)."
    LARGE_INCREASE = (
        "Use a rule with a cap (such as rule=ices-msy,rise:0.2), or give a written reason for so "
        "large a rise (override)."
    )
    RESILIENCE_DECIDES = "Give its class (resilience): {examples}."


class Assumed(Wording):
    INTERIM = "The catch in {years} is taken to be {catch}, as you gave it."
    LAST_AS_INTERIM = (
        "The catch in {years} is taken to be {catch}, as in {last}. If you know better, give "
        "interim_catch."
    )
    NO_INTERIM = "The advice year follows the last catch, so no interim catch is assumed."
    PREVIOUS = "The previous {what} was {catch}."
    NO_PREVIOUS = "No previous {what} was given, so the catch of {last} stands for it: {catch}."


class Warn(Wording):
    RISKY = (
        "With the rule's catch, there is {risk} chance that the stock is below Blim as {year} "
        "opens. ICES calls {most:.0%} or less precautionary."
    )
    TOO_FEW_FISH = "There is {risk} chance that the stock cannot supply the rule's catch at all."
    HEAVY_INTERIM = "There is {risk} chance that the stock cannot supply the interim catch."
    MAY_CLOSE = (
        "The stock is so near the level at which the rule closes the fishery that sampling error "
        "decides whether it does. A closure and a small catch are equally well founded."
    )
    UNSEEN_YEARS = "The advice rests on {count} years of assumed catches. Add newer data."
    UNUSED_INTERIM = "interim_catch is ignored: there is no year between the data and {year}."
    PATCHY_SURVEY = (
        "The rule is meant for five yearly values up to today, but those of {index} are from "
        "{years}."
    )
    OWN_START = (
        "The rule starts from its own catch of {own}, where the last catch or quota was {usual}. "
        "To start from that, leave catch out of the rule."
    )
    FIRST_YEAR = (
        "The rule runs over several years, and {year} is taken as the first. In the others, do "
        "not ask for advice by it afresh."
    )
    LOW_BTRIGGER = "official_btrigger is below Blim, so Blim stands for it."
    UNTESTED_CLASS = (
        "With {name} resilience, which the data allow, the assessment gave no figures. Whether "
        "that class would change the advice is not known."
    )


class Note(Wording):
    OWN_POINTS = (
        "Each possible stock is judged against its own reference points, but for any that you gave."
    )
    USUAL_BLIM = (
        "Blim is {share:g} Bmsy here. Compare rules takes 20% of the unfished stock, so its risks "
        "differ from these. Give blim to have one limit in both."
    )
    USUAL_BTRIGGER = "Btrigger is {share:g} Bmsy, and at least {least:.2f} times Blim."
    NO_ROW = "{title}: there is no such option, as even a closure leaves the median stock lower."
    CARRY_OVER = "The advice is the quota, before any carry-over."
    UNUSED_OVERRIDE = "No check withheld this advice, so the override was not needed."
    NO_UNIT = "The catches state no unit. To name it, give one such as --units catch=t."


def _finding(found: Advice, check: Check) -> Message:
    case, figures = found.case, check.figures
    if check.code is Code.OLD_INDEX:
        say = Objection.OLD_BELIEF if figures["index_year"] is None else Objection.OLD_INDEX
        year = figures["belief_year" if figures["index_year"] is None else "index_year"]
        return say(year=year, age=case.last_year - year)
    if check.code is Code.LARGE_INCREASE:
        quota = amount(case, found.working.quota, found.doubt.error)
        return Objection.LARGE_INCREASE(quota=quota, largest=amount(case, figures["largest_catch"]))
    cases = [
        # These runs are short, and bear two digits.
        Objection.CLASS(quota=amount(case, quota, quota / 10), name=_named(each))
        for each in figures["classes"]
        if (quota := each["advice"]) is not None
    ]
    return Objection.RESILIENCE_DECIDES(cases="; ".join(map(str, cases)))


def _named(of_class: dict[str, Any]) -> str:
    return str(of_class["resilience"]).replace("-", " ")


def _mend(code: Code) -> Message:
    examples = "; ".join(f"{name} for {kinds}" for name, kinds in EXAMPLES.items())
    return Mend[code.name](examples=examples)


def _objections(found: Advice) -> list[Check]:
    return [each for each in found.checks if each.code in found.objections]


def _answer(found: Advice) -> Iterator[Message]:
    case, quota = found.case, found.quota
    if quota is None:
        yield Answer.NONE(year=case.year)
        for check in _objections(found):
            yield from (_finding(found, check), _mend(check.code))
    elif quota:
        yield Answer.CATCH(year=case.year, quota=in_full(case, quota, found.doubt.error))
    else:
        yield Answer.NO_CATCH(year=case.year)


def _assumed(case: Case) -> Iterator[Message]:
    settings, last = case.settings, case.last_year
    if case.interim:
        say = Assumed.LAST_AS_INTERIM if settings.interim_catch is None else Assumed.INTERIM
        years = f"each of {last + 1} to {case.year - 1}" if case.interim[1:] else last + 1
        yield say(years=years, catch=amount(case, case.interim[0]), last=last)
    else:
        yield Assumed.NO_INTERIM()
    given = {"quota": settings.previous_quota, "advice": settings.previous_advice}
    for what, catch in (
        {"quota or advice": None} if {*given.values()} == {None} else given
    ).items():
        say = Assumed.NO_PREVIOUS if catch is None else Assumed.PREVIOUS
        shown = amount(case, case.observations.catch[-1] if catch is None else catch)
        yield say(what=what, catch=shown, last=last)


def _rule_warnings(case: Case, found: Advice) -> Iterator[Message]:
    if (rule := found.working.rule) is None:
        return
    if survey := case.terms.survey:
        first, *_, last = survey.years
        if last < case.last_year or last - first >= len(survey.years):
            yield Warn.PATCHY_SURVEY(index=survey.name, years=", ".join(map(str, survey.years)))
        own, usual = rule.settings["catch"], start_of(rule, case.terms)
        if abs(own - usual) > 0.01 * usual:  # a comparison writes it to three digits
            yield Warn.OWN_START(own=amount(case, own), usual=amount(case, usual))
    if rule.closed or (rule.interval or 1) > 1:
        yield Warn.FIRST_YEAR(year=case.year)


def _warnings(found: Advice) -> Iterator[Message]:
    case, row = found.case, Figures(found.options[0].values, {}, True)
    if reason := case.settings.override:
        for check in _objections(found):
            yield Objection.OVERRIDDEN(finding=_finding(found, check), reason=reason)
    if row["catch"] and row["risk"] > RISKY:
        yield Warn.RISKY(risk=Odds(row["risk"]), year=case.year + 1, most=RISKY)
    if row["catch"] and row["collapse_risk"] > RISKY:
        yield Warn.TOO_FEW_FISH(risk=Odds(row["collapse_risk"]))
    if (risk := found.state["interim_collapse_risk"]) > RISKY:
        yield Warn.HEAVY_INTERIM(risk=Odds(risk))
    if found.doubt.may_close:
        yield Warn.MAY_CLOSE()
    if len(case.interim) > 2:
        yield Warn.UNSEEN_YEARS(count=len(case.interim))
    if not case.interim and case.settings.interim_catch is not None:
        yield Warn.UNUSED_INTERIM(year=case.year)
    if (case.settings.official_btrigger or found.points["btrigger"]) < found.points["btrigger"]:
        yield Warn.LOW_BTRIGGER()
    yield from _rule_warnings(case, found)
    for check in found.checks:
        lost = (each for each in check.figures.get("classes", ()) if each["advice"] is None)
        yield from (Warn.UNTESTED_CLASS(name=_named(each)) for each in lost)


def _notes(found: Advice) -> Iterator[Message]:
    settings, present = found.case.settings, {each.basis for each in found.options}
    yield Note.OWN_POINTS()
    if settings.blim is None:
        yield Note.USUAL_BLIM(share=BLIM)
    if settings.official_btrigger is None:
        yield Note.USUAL_BTRIGGER(share=BTRIGGER, least=BPA)
    for basis in (Basis.BLIM, Basis.BTRIGGER, Basis.BMSY):
        if basis not in present:
            yield Note.NO_ROW(title=TITLES[basis])
    if settings.rule and settings.rule.carry_over:
        yield Note.CARRY_OVER()
    if settings.override and not found.objections:
        yield Note.UNUSED_OVERRIDE()
    if not found.case.observations.unit:
        yield Note.NO_UNIT()


def _check_rows(checks: Sequence[Check], found: Advice | None) -> list[dict[str, Any]]:
    """A check that is `tripped` stood against a closure, which it cannot withhold."""

    def status(check: Check) -> str:
        if found is None or check.code in found.withheld:
            return "withheld"
        if check.code in found.objections:
            return "overridden"
        return "tripped" if check.is_tripped else "passed"

    return [{"check": each.code.value, "status": status(each), **each.figures} for each in checks]


def _details(case: Case, found: Advice | None) -> dict[str, Any]:
    rule = case.settings.rule
    say = Answer.BY_RULE if rule else Answer.BY_ICES
    checks = _check_rows(found.checks if found else [Check(Code.FAILED, True)], found)
    points = found.points if found else Figures({}, {}, False)
    return {
        "basis": str(say(rule=rule and (rule.name or rule.label), last=case.last_year)),
        "withheld": [row["check"] for row in checks if row["status"] == "withheld"],
        "checks": checks,
        "assumptions": {
            "interim_years": [*range(case.last_year + 1, case.year)],
            "interim_catches": [*case.interim],
            "previous_quota": case.previous_quota,
            "previous_advice": case.previous_advice,
            "text": str(Sentences(_assumed(case))),
        },
        "why": why.steps(found) if found else [],
        "options": [each.record() for each in found.options] if found else [],
        "kobe_matrix": [*found.matrix_rows()] if found else [],
        "reference_points": {
            **points.values,
            **{f"{name}_error": error for name, error in points.errors.items()},
            "given": [name for name, x in TYPED.items() if getattr(case.settings, x) is not None],
        },
    }


def summarise(case: Case, found: Advice | None) -> Figures:
    """`advice` and its `risk` are None if it is withheld; all are if the assessment failed."""
    values: dict[str, float | None] = {"advice": None, "advice_year": case.year, "risk": None}
    if found is None:
        return Figures(values | dict.fromkeys(SUMMARY), {}, False)
    values |= {name: found.state[name] for name in SUMMARY}
    errors = {name: found.state.errors[name] for name in SUMMARY}
    if not found.withheld:
        row = found.options[0]
        values |= {"advice": found.quota, "risk": row.values["risk"]}
        errors |= {"advice": found.doubt.error, "risk": row.errors["risk"]}
    return Figures(values, errors, True)


def report(case: Case, source: Source) -> Report:
    """With the assessment's own warnings and notes. One that is withheld `is_blocked`."""
    found = advice(case, source)
    assessed = assessing.report(case.observations, case.assess, source)
    figures = summarise(case, found)
    if found is None:
        answer = f"{Answer.NONE(year=case.year)} {assessed.answer}"
    else:
        answer = str(Sentences(_answer(found)))
    return Report(
        answer=answer,
        is_blocked=figures.values["advice"] is None,
        summary=figures.values,
        errors=figures.errors,
        converged=figures.converged,
        solver=assessed.solver,
        quantities=[*quantities.of_summary(case).values()],
        ranges={
            name: (figures[f"{name}_low"], figures[f"{name}_high"])
            for name in ("biomass", "b_over_bmsy")
            if found
        },
        details=_details(case, found),
        warnings=[*(_warnings(found) if found else ()), *assessed.warnings],
        notes=[*(_notes(found) if found else ()), *assessed.notes],
        accuracy_note=f"{assessed.accuracy_note} Each ± is two standard errors of sampling, for "
        f"draws worth {Rounded(found.worth)}; error in the model is likely to be far larger."
        if found
        else "",
    )
