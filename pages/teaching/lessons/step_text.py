"""A step's words, with the solver's numbers put in and its claims checked."""

from dataclasses import replace
from typing import Any, NamedTuple

from core.closed_loop.rules import KINDS, OPTIMUM, OPTIMUM_WITH_ERRORS
from core.compare.parameters import Comparison
from core.compare.report import COLUMNS
from core.family import Family
from core.fields import Field, Number
from core.jobs import Source
from core.report import Quantity
from pages.teaching.lessons.formulas import BARE, Figure, Formula, filled, formulas_in
from pages.teaching.lessons.lesson import Lesson, Step

OF_RULES = ("share_of_optimum", "npv", "loss", "risk3")
OF_YEARS = ("catch", "aav", "closed")  # over all years


class StepText(NamedTuple):
    ask: str
    choices: list[str]
    explain: str
    broken: list[str]  # the claims that the solver does not bear out, and figures that it lacks
    params: Any  # as the page settles them


def _rule_name(kind: str, column: str) -> str:
    """Such as hockey_stick.risk3. A name cannot start with a digit."""
    return f"{kind.lower().replace('40-10', 'forty-ten').replace('-', '_')}.{column}"


def figure_names(family: Family[Any]) -> list[str]:
    names = [*(q.name for q in family.quantities), *["regime"] * family.has_regimes]
    if issubclass(family.params, Comparison):
        kinds = (OPTIMUM, OPTIMUM_WITH_ERRORS, *KINDS)
        names += [_rule_name(kind, name) for kind in kinds for name in OF_RULES + OF_YEARS]
    return [*names, *family.params.fields()]


def formulas_of(step: Step) -> list[Formula]:
    texts = [step.ask, *step.choices, step.explain]
    return [
        *(each for text in texts for each in formulas_in(text)),
        *map(Formula.read, step.claims),
    ]


def _figure(quantity: Quantity, value: float | None, error: float | None) -> Figure:
    if value is None:
        return Figure(None, None, 0.0, quantity)
    return Figure(value, quantity.show(value, error or 0.0), error or 0.0, quantity)


def _unit(kind: Field) -> Quantity | None:
    if not isinstance(kind, Number):
        return None
    return replace(BARE, unit=kind.page_unit, scale=kind.scale)


def _figures(family: Family[Any], params: Any, source: Source) -> dict[str, Figure]:
    report = family.report(params, source)
    found = dict.fromkeys(figure_names(family), Figure(None, None))
    for name, kind in params.shown_fields().items():
        found[name] = Figure(value := getattr(params, name), kind.show(value), 0.0, _unit(kind))
    for name, quantity in family.shown_quantities(params).items():
        found[name] = _figure(quantity, report.summary[name], report.errors.get(name))
    for rule in reversed(report.details.get("rules", [])):  # the first of each kind stays
        for name in OF_RULES:
            figure = _figure(params.in_units(COLUMNS[name]), rule[name], rule[f"{name}_error"])
            found[_rule_name(rule["kind"], name)] = figure
        for row in report.details["indicators"]:
            if (row["rule"], row["term"]) == (rule["name"], "all") and row["indicator"] in OF_YEARS:
                quantity = params.in_units(COLUMNS[row["indicator"]])
                figure = _figure(quantity, row["value"], row["error"])
                found[_rule_name(rule["kind"], quantity.name)] = figure
    if report.regime:
        found["regime"] = Figure(report.regime.name, report.regime.name)
    return found | {"converged": Figure(report.converged, "")}


def write_step(lesson: Lesson, number: int, source: Source) -> StepText:
    step, family = lesson.step[number - 1], lesson.page.family
    used = {"", *(name.partition(".")[0] for f in formulas_of(step) for name in f.names)}
    scenarios = lesson.scenarios(number).items()
    settled = {name: family.settle(params, source) for name, params in scenarios if name in used}
    figures = {
        f"{prefix}.{name}".lstrip("."): figure
        for prefix, params in settled.items()
        for name, figure in _figures(family, params, source).items()
    }
    claims = [*step.claims, *(f"{prefix}.converged == 1".lstrip(".") for prefix in settled)]
    broken = [claim for claim in claims if not Formula.read(claim).holds(figures)]
    quoted = (each for each in formulas_of(step) if not each.is_claim)
    broken += [f"{{{each.text}}} has no value" for each in quoted if each.show(figures) is None]
    return StepText(
        filled(step.ask, figures),
        [filled(choice, figures) for choice in step.choices],
        filled(step.explain, figures),
        broken,
        settled[""],
    )
