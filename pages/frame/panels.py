"""Puts a view's charts, tables and prose into the page's slots."""

from collections.abc import Callable, Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from pages.charts.figure import enlarged
from pages.frame.attributes import attributes
from pages.frame.page import CHART_SLOTS, Chart, Panels, Prose, Table, Update
from pages.frame.terms import Explainer, link, terms_in


def panel_updates(
    panels: Panels, theme: str, small_print: str, projected: int | None = None, view: str = ""
) -> list[Update]:
    """A projector shows one chart alone: the `projected` one, counting round."""
    charts = [panel for panel in panels if isinstance(panel, Chart)]
    if len(charts) > CHART_SLOTS:
        raise ValueError(f"A view can have at most {CHART_SLOTS} charts.")
    updates: list[Update] = []
    if projected is not None and charts:
        updates.append(("next-0", {"data-more": "yes" if len(charts) > 1 else "no"}))
        charts = [charts[projected % len(charts)]]
        panels = [*charts, *(panel for panel in panels if not isinstance(panel, Chart))]
    first = next((i for i, panel in enumerate(panels) if isinstance(panel, Chart)), len(panels))
    explain = Explainer()

    def texts(part: Panels) -> list[Component]:
        return [text_panel(panel, explain) for panel in part if not isinstance(panel, Chart)]

    updates.append(("above", {"children": texts(panels[:first])}))
    updates += [(f"chart-{slot}", _slot(charts[slot:])) for slot in range(CHART_SLOTS)]
    for slot, chart in enumerate(charts):
        hint = "" if any(chart.hint == other.hint for other in charts[:slot]) else chart.hint
        figure = chart.figure.for_browser(theme, repr((view, chart.figure.axes)))
        figure = figure if projected is None else enlarged(figure)
        figure["layout"]["meta"] |= {
            "clickSets": chart.click_sets,
            "clickOrigin": chart.click_origin,
            "smallPrint": small_print,
        }
        updates += [
            (f"title-{slot}", {"children": explain(chart.title)}),
            (f"caption-{slot}", {"children": explain(f"{hint} {chart.caption}".strip())}),
            ({"graph": slot}, {"figure": figure}),
        ]
    below = texts(panels[first:])
    return [*updates, ("below", {"children": [*_drawn_terms(charts, explain), *below]})]


def _slot(rest: Sequence[Chart]) -> dict[str, Any]:
    """The properties of the slot that holds the first of these charts, if there is one."""
    height = rest and rest[0].figure.least_height
    return {
        "hidden": not rest,
        "className": "wide" if rest and rest[0].is_wide else "",
        "style": {"--least": f"{height}px"} if height else {},
    }


def _drawn_terms(charts: Sequence[Chart], explain: Explainer) -> list[Component]:
    """A word inside a chart cannot explain itself, so it is repeated below."""
    words: list[object] = []
    for figure in (chart.figure for chart in charts):
        words += [figure.x.label, figure.y.label, figure.subject]
        words += [trace.get("name", "") for trace in figure.traces if trace.get("showlegend", True)]
    terms = [term for term in terms_in(", ".join(map(str, words))) if term not in explain.seen]
    links = [part for term in terms for part in (" · ", link(term, term.name))][1:]
    return [html.P(["Terms: ", *links], className="drawn-terms")] if terms else []


def text_panel(
    panel: Table | Prose, explain: Explainer, heading: Callable[..., Component] = html.H2
) -> Component:
    if isinstance(panel, Prose):
        markdown = explain.markdown(panel.markdown)
        return dcc.Markdown(markdown, mathjax=True, className="prose", link_target="_blank")
    title = heading(explain(panel.title))
    head = html.Thead(html.Tr([html.Th(explain(words), scope="col") for words in panel.headings]))
    body = html.Tbody([_row(panel, number, explain) for number in range(len(panel.rows))])
    scroller = html.Div(
        html.Table([head, body]), tabIndex=0, role="region", **attributes(aria_label=panel.title)
    )
    notes = [html.P(explain(note), className="note") for note in panel.notes]
    return html.Div([title, *[scroller] * bool(panel.rows), *notes], className="table")


def _row(table: Table, number: int, explain: Explainer) -> Component:
    label, *texts = map(explain, table.rows[number])
    heading = html.Th(label, scope="row")
    if table.swatches:
        heading = html.Th(
            label, scope="row", className="swatch", style={"--swatch": table.swatches[number]}
        )
    if not table.shades:
        return html.Tr([heading, *map(html.Td, texts)])
    shaded = zip(texts, table.shades[number], strict=True)
    cells = [html.Td(cell, style={"--shade": f"{shade:.2f}"}) for cell, shade in shaded]
    return html.Tr([heading, *cells], className="quilt")
