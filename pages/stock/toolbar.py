"""The page's own parts: the ways in, the ways on, and a place for the script's table."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from core.reading.folder import NOT_DATA
from core.reading.limits import MOST_BYTES, MOST_FILES
from core.stocks.example import TEMPLATES
from pages.frame.attributes import attributes
from pages.frame.controls import button
from pages.stock.storage import PATH

FORMATS = (
    "A table of years and catches, with or without an index of abundance, as CSV, Excel or ODS; "
    "the files of JABBA, CMSY, SPiCT, ASPIC, RAM Legacy or ICES; tables by age, such as SAM's; or "
    f"a stock that you saved here. Up to {MOST_BYTES >> 20} MB."
)
PRIVACY = (
    "The server reads your files and keeps no copy of them. Your stock stays in this browser. "
    "The assessment is one simple model's, and does not replace a reviewed one."
)


def _way(label: str, way: str, **props: Any) -> Component:
    return button(label, **attributes(data_way=way, data_once=""), **props)


def _ways() -> Component:
    templates = [
        html.A(name.removesuffix(".csv").replace("-", " "), href=f"{PATH}/templates/{name}")
        for name in TEMPLATES
    ]
    buttons = [
        _way("Open files…", "open"),
        _way("Paste", "paste"),
        _way("Type estimates", "estimates"),
        _way("Simulated example", "example"),
        _way("Save to a file", "save", className="once-kept"),
        _way("Back to the previous stock", "previous"),
        _way("Remove", "forget", className="once-kept"),
    ]
    paste = [
        dmc.Textarea(
            id="pasted",
            label="Paste the cells, with their headings",
            autosize=True,
            minRows=6,
            maxRows=10,
        ),
        _way("Read this", "pasted", variant="filled"),
    ]
    return html.Div(
        [
            html.Div(id="other-stock", className="stock-notice question"),
            html.Div(
                [html.H2("Drop files or a folder here"), html.P(FORMATS)], className="opening"
            ),
            html.Div(buttons, className="actions"),
            html.Div(paste, id="paste", hidden=True),
            html.Div(
                [html.P(["Templates: ", templates[0], " or ", templates[1], "."]), html.P(PRIVACY)],
                className="opening",
            ),
            html.Div(id="stock-notice", className="stock-notice", role="alert"),
        ],
        id="ways",
        **attributes(data_not_data=NOT_DATA, data_most_files=str(MOST_FILES)),
    )


def extras() -> dict[str, Component]:
    steps = [html.A(id="next-model"), html.A(id="next-compare")]
    overrides = [
        html.Summary("Settings kept from the other pages"),
        html.P(),
        _way("Clear", "clear"),
    ]
    return {
        "top": _ways(),
        "answer": html.Div(
            [
                html.Div(id="offer"),
                html.Div(_way("Use those amounts anyway", "amounts"), id="left-out", hidden=True),
                html.P(id="obstacle", className="warning"),
                html.Div(steps, id="next-steps", className="page-links", hidden=True),
                html.Details(overrides, id="overrides", hidden=True),
            ]
        ),
        "view": html.Div(id="data-table", hidden=True),
    }
