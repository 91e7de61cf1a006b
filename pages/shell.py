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


def shell() -> Component:
    # Plain links: a page's script holds its scenario, and starts afresh with each page.
    links = [
        html.A(page.family.title, href=get_relative_path(f"/{name}"))
        for name, page in MODEL_PAGES.items()
    ]
    links.append(html.A("Compare rules", href=get_relative_path("/compare"), className="tool"))
    links.append(html.A("Your stock", href=get_relative_path("/your-stock")))
    toggle = dmc.ColorSchemeToggle(
        lightIcon=html.Span(className="scheme sun"),
        darkIcon=html.Span(className="scheme moon"),
        variant="default",
        **attributes(aria_label="Switch between light and dark"),
    )
    header = html.Header(
        [
            html.A("Harvest Lab", href=get_relative_path("/"), className="brand"),
            html.Nav(links, **attributes(aria_label="Models")),
            toggle,
        ]
    )
    return dmc.MantineProvider(
        [header, html.Main(page_container)], theme=THEME, defaultColorScheme="auto"
    )
