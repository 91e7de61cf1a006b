"""The answer above the views: a sentence, the headline figures, the baseline and the warnings."""

import textwrap
from typing import Any

from dash import html
from dash.development.base_component import Component

from core.origins import CAVEATS
from core.parameters import STANDARD_SLIDERS
from core.report import Quantity, Report
from pages.charts.figure import literal
from pages.frame.attributes import attributes
from pages.frame.state import State
from pages.frame.terms import Explainer, explained


def answer(report: Report) -> Component:
    return html.P(explained(report.answer), className="advice")


def remarks(
    state: State[Any], report: Report, before: Report | None, rough: bool
) -> list[Component]:
    """`before` is the baseline's report; a `rough` report is the preview shown during a drag."""
    family, explain = state.page.family, Explainer()
    cards = [
        _card(q, report, before, explain)
        for q in family.shown_quantities(state.params, report).values()
        if q.headline
    ]
    warnings = all_warnings(state, report, before)
    accuracy = f"Preview. {report.accuracy_note}" if rough else report.accuracy_note
    return [
        html.Div(cards, className="cards"),
        html.P(
            [html.B(explain(family.caveat_for(state.params))), " ", html.Span(explain(accuracy))],
            className="accuracy",
        ),
        *([_baseline(state)] if state.baseline is not None else []),
        *(
            html.P([html.B("Warning: "), html.Span(explain(text))], className="warning")
            for text in warnings
        ),
    ]


def all_warnings(state: State[Any], report: Report, before: Report | None) -> list[str]:
    is_weak = getattr(state.params, "origin", "") == "weak"
    warnings = [*[CAVEATS["weak"]] * is_weak, *map(str, report.warnings)]
    if state.baseline is not None and state.baseline.unit_names() != state.params.unit_names():
        warnings.append("The baseline is in other units, so the changes from it mean nothing.")
    if before is not None and not before.converged:
        warnings.append("The baseline did not converge, so the changes from it are unreliable.")
    return warnings


def cells(quantity: Quantity, report: Report) -> tuple[str, str]:
    """A figure, and its error or its range."""
    name = quantity.name
    figure, error = quantity.cells(report.summary[name], report.errors.get(name, 0.0))
    if name in report.ranges:
        return figure, f"({quantity.span(*report.ranges[name])})"
    return figure, error


def change(quantity: Quantity, report: Report, before: Report) -> str:
    value, error = report.summary[quantity.name], report.errors.get(quantity.name, 0.0)
    old, old_error = before.summary[quantity.name], before.errors.get(quantity.name, 0.0)
    if value is None or old is None:
        return f"baseline: {quantity.cells(old, old_error)[0]}"
    return f"{quantity.show_change(value, old, max(error, old_error))} from baseline"


def notes(report: Report) -> list[Component]:
    explain = Explainer()
    return [html.P(explain(str(note)), className="note") for note in report.notes]


def _card(
    quantity: Quantity, report: Report, before: Report | None, explain: Explainer
) -> Component:
    figure, spread = cells(quantity, report)
    lines = [
        html.Div(explain(quantity.label), className="label"),
        html.Div([html.Span(figure, className="figure"), " ", html.Small(spread)]),
    ]
    if before is not None:
        lines.append(html.Div(change(quantity, report, before), className="change"))
    return html.Div(lines, className="card", **attributes(data_quantity=quantity.name))


def small_print(state: State[Any]) -> str:
    """The scenario and its caveat, for a chart that is saved without the page."""
    settings = [
        f"{kind.label}: {kind.show(value).replace(' %', '%')}"
        for name, kind in state.params.shown_fields().items()
        if not kind.hidden
        if (value := getattr(state.params, name)) != kind.default
        or kind.prominent
        or name in STANDARD_SLIDERS
    ]
    pinned = state.baseline and differences(state)
    baseline = f"In the baseline: {pinned}. " if pinned else ""
    words = f"{'; '.join(settings)}. {baseline}{state.page.family.caveat_for(state.params)}"
    return "<br>".join(map(literal, textwrap.wrap(words, 150)))


def differences(state: State[Any]) -> str:
    now, pinned = state.params, state.baseline
    kinds = (pinned or now).shown_fields()
    return "; ".join(
        f"{kinds[name].label} {kinds[name].show(getattr(pinned, name))}"
        for name in now.differences(pinned)
    )


def _baseline(state: State[Any]) -> Component:
    words = differences(state) or "this scenario. Change a setting to see its effect"
    return html.P(
        [
            html.Span([html.B("Baseline: "), f"{words}."]),
            html.Button("Unpin", **attributes(data_action="unpin")),
        ],
        className="baseline",
    )
