"""The Evidence page: what `harvestlab verify` prints, for every model."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from core.evidence import HEADINGS, TOLERANCES, Evidence
from core.family import Family
from core.jobs import Source
from core.models.catalog import FAMILIES
from pages.catalog import MODEL_PAGES
from pages.frame.page import Table
from pages.frame.panels import text_panel
from pages.frame.replies import Request
from pages.frame.standalone import Reply, listener
from pages.frame.terms import Explainer
from pages.views.about import findings_table

NAME = "evidence"
INTRODUCTION = (
    "Each number and claim that the models' sources publish stands here beside what this server "
    "computes now. Agreement shows that we solve the published model, not that the model is true "
    "of any stock."
)
KEY = (
    "A gap that we know of is marked “not reproduced”; “FAILED” would mean a fault of ours. A pair "
    "such as (2500, 3000) is the two stocks in kt, and each model's own Model tab explains its "
    "symbols."
)


def evidence_layout(**query: Any) -> Component:
    sections = [
        html.Section(
            [
                html.H2(html.A(family.title, href=name)),
                html.P("".join(v.source for v in MODEL_PAGES[name].views), className="sources"),
                html.Div(html.P("Computing…", className="note"), id=f"findings-{name}"),
                _departures(family),
            ],
            id=name,
        )
        for name, family in FAMILIES.items()
    ]
    return html.Div(
        [
            html.H1("Evidence"),
            html.P(INTRODUCTION),
            listener(NAME),
            html.Div(_misses({}), id="misses"),
            html.H2("How the tolerances were chosen", id="tolerances"),
            html.P(f"{TOLERANCES} A note under each model's numbers says what it allows for."),
            html.H2("Model by model"),
            html.Div(_summary({}), id="tally"),
            *sections,
        ],
        className="plain-page wide evidence",
    )


def _departures(family: Family[Any]) -> Component:
    explain = Explainer()
    items = [
        html.Li([html.B(f"{each.kind}. "), html.Span(explain(each.words))])
        for each in family.departures
    ]
    return html.Div([html.H3("Errata and substitutes"), html.Ul(items)] if items else [])


def _misses(found: dict[str, Evidence]) -> Component:
    """Each reason is given once, under the number that its rows carry."""
    findings = [(name, x) for name in FAMILIES if name in found for x in found[name].findings]
    missed = [(FAMILIES[name].title, each) for name, each in findings if not each.reproduced]
    reasons = list(dict.fromkeys(each.reason for _, each in missed if each.reason))
    rows = []
    for model, each in missed:
        quantity, *numbers, verdict = each.cells()
        mark = f" [{reasons.index(each.reason) + 1}]" if each.reason else ""
        rows.append([f"{model}. {quantity}", *numbers, verdict + mark])
    title = f"{len(missed)} of {len(findings)} published results are not reproduced"
    if len(found) < len(FAMILIES):
        title = f"What is not reproduced: {len(found)} of {len(FAMILIES)} models checked so far"
    notes = [f"[{number}] {reason}" for number, reason in enumerate(reasons, 1)]
    return text_panel(Table(title, HEADINGS, rows, [*notes, KEY]), Explainer())


def _counts(evidence: Evidence) -> tuple[int, int, int]:
    """Findings that are reproduced, known gaps, and faults."""
    missed = [each for each in evidence.findings if not each.reproduced]
    known = sum(bool(each.known_gap) for each in missed)
    return len(evidence.findings) - len(missed), known, len(missed) - known


def _summary(found: dict[str, Evidence]) -> Component:
    def row(name: str) -> Component:
        cells = map(str, _counts(found[name])) if name in found else ["…"] * 3
        label = html.Th(html.A(FAMILIES[name].title, href=f"#{name}"), scope="row")
        return html.Tr([label, *map(html.Td, cells)])

    words = ("Model", "Reproduced", "Known gaps", "Faults")
    head = html.Thead(html.Tr([html.Th(word, scope="col") for word in words]))
    return html.Div(html.Table([head, html.Tbody([*map(row, FAMILIES)])]), className="table tally")


def _findings(family: Family[Any], evidence: Evidence) -> list[Component]:
    main = [each for each in evidence.findings if not each.is_routine]
    rest = [each for each in evidence.findings if each.is_routine]
    explain = Explainer()
    table = findings_table(f"{family.title}: published results beside ours", main, evidence.notes())
    parts = [text_panel(table, explain, html.H3)]
    if rest:
        table = findings_table(f"{family.title}: further table entries", rest)
        more = text_panel(table, explain, html.H3)
        parts.append(html.Details([html.Summary(f"{len(rest)} more, all reproduced"), more]))
    return parts


def fill_evidence(request: Request, source: Source, reply: Reply) -> None:
    found: dict[str, Evidence] = {}
    for name, family in sorted(FAMILIES.items(), key=lambda item: item[1].evidence.slow):
        found[name] = source.get(family.evidence)
        reply["answer"] = [
            ("misses", {"children": _misses(found)}),
            ("tally", {"children": _summary(found)}),
        ]
        reply["view"].append((f"findings-{name}", {"children": _findings(family, found[name])}))
