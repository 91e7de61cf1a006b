"""Puts a view's charts, tables and prose into the page's slots."""

from collections.abc import Sequence

from dash import dcc, html
from dash.development.base_component import Component

from pages.frame.attributes import attributes
from pages.frame.page import CHART_SLOTS, Chart, Panel, Prose, Table, Update


def panel_updates(panels: Sequence[Panel], theme: str, small_print: str) -> list[Update]:
    charts = [panel for panel in panels if isinstance(panel, Chart)]
    if len(charts) > CHART_SLOTS:
        raise ValueError(f"A view can have at most {CHART_SLOTS} charts.")
    first = next((i for i, panel in enumerate(panels) if isinstance(panel, Chart)), len(panels))
    updates: list[Update] = [
        (place, {"children": [_text(panel) for panel in part if not isinstance(panel, Chart)]})
        for place, part in [("above", panels[:first]), ("below", panels[first:])]
    ]
    updates += [(f"chart-{slot}", {"hidden": slot >= len(charts)}) for slot in range(CHART_SLOTS)]
    for slot, chart in enumerate(charts):
        x, y = chart.figure.x, chart.figure.y
        is_surface = "scene" in chart.figure.layout
        # A camera suits any surface on the same axes; a zoom, only the same limits.
        identity = repr((is_surface, x.title, y.title, None if is_surface else x.limits))
        figure = chart.figure.for_browser(theme, identity)
        figure["layout"]["meta"] = {
            "clickSets": chart.click_sets,
            "clickOrigin": chart.click_origin,
            "smallPrint": small_print,
        }
        updates += [
            (f"title-{slot}", {"children": chart.title}),
            (f"caption-{slot}", {"children": chart.caption}),
            ({"graph": slot}, {"figure": figure}),
        ]
    return updates


def _text(panel: Table | Prose) -> Component:
    if isinstance(panel, Prose):
        return dcc.Markdown(panel.markdown, mathjax=True, className="prose", link_target="_blank")
    head = html.Thead(html.Tr([html.Th(heading, scope="col") for heading in panel.headings]))
    body = html.Tbody([_row(panel, number) for number in range(len(panel.rows))])
    scroller = html.Div(
        html.Table([head, body]), tabIndex=0, role="region", **attributes(aria_label=panel.title)
    )
    notes = [html.P(note, className="note") for note in panel.notes]
    return html.Div(
        [html.H2(panel.title), *[scroller] * bool(panel.rows), *notes], className="table"
    )


def _row(table: Table, number: int) -> Component:
    label, *texts = table.rows[number]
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
