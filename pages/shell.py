"""What surrounds every page: the document, the theme and the header."""

import dash_mantine_components as dmc
from dash import get_relative_path, html, page_container
from dash.development.base_component import Component

from pages.catalog import MODEL_PAGES
from pages.frame.attributes import attributes

DOCUMENT = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>
<link rel="icon" href="assets/logo.svg">{%css%}</head>
<body>
<noscript>Harvest Lab needs JavaScript.</noscript>
{%app_entry%}
<footer>{%config%}{%scripts%}{%renderer%}</footer>
</body>
</html>"""
THEME = {"primaryColor": "blue", "primaryShade": {"light": 9, "dark": 8}, "defaultRadius": "sm"}
PLACES = {
    "compare": "Compare rules",
    "your-stock": "Your stock",
    "teach": "Teach",
    "evidence": "Evidence",
    "glossary": "Glossary",
}


def _link(path: str, label: str, kind: str = "") -> Component:
    # Plain links: a page's script holds its scenario, and starts afresh with each page.
    return html.A(label, href=get_relative_path(f"/{path}"), className=kind)


def shell() -> Component:
    models = [_link(name, page.family.title) for name, page in MODEL_PAGES.items()]
    menu = html.Details([html.Summary("Models"), html.Div(models)], className="menu")
    places = [_link(path, label, "tool" * (path == "compare")) for path, label in PLACES.items()]
    toggle = dmc.ColorSchemeToggle(
        lightIcon=html.Span(className="scheme sun"),
        darkIcon=html.Span(className="scheme moon"),
        variant="default",
        **attributes(aria_label="Switch between light and dark"),
    )
    header = html.Header(
        [
            html.A("Skip to the page", href="#page", className="skip"),
            _link("", "Harvest Lab", "brand"),
            html.Nav([menu, *places], **attributes(aria_label="Pages")),
            # Only the browser knows its stock: see assets/stock-marker.js.
            html.A(id="open-stock", href=get_relative_path("/your-stock"), hidden=True),
            html.Button("Projector", id="projector", title="Large type, one chart, five sliders"),
            toggle,
        ]
    )
    main = html.Main(page_container, id="page", tabIndex=-1)
    return dmc.MantineProvider([header, main], theme=THEME, defaultColorScheme="auto")
