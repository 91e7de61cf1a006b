"""The skeleton of a model page. `assets/protocol.js` fills it with the server's replies."""

from collections.abc import Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from pages.frame.attributes import attributes
from pages.frame.controls import (
    button,
    control_id,
    control_panel,
    control_readings,
    slider_defaults,
    view_options,
)
from pages.frame.export.briefing import briefing_dialog
from pages.frame.export.downloads import DOWNLOADS, table_downloads
from pages.frame.page import CHART_SLOTS, ModelPage
from pages.frame.state import State
from pages.frame.terms import explained

GRAPH_CONFIG: Any = {
    "showSendToCloud": False,
    "displaylogo": False,
    "showTips": False,  # they advise a double click, whose first click would set the stock
    "modeBarButtonsToRemove": [
        "toImage", "select2d", "lasso2d", "autoScale2d", "resetCameraLastSave3d", "orbitRotation",
    ],
}  # fmt: skip
MOST_PROBLEMS = 8


def model_layout(
    page: ModelPage[Any],
    query: dict[str, Any],
    refused: Sequence[str] = (),
    extras: Mapping[str, Component] | None = None,
    own_query: str = "",
) -> Component:
    """`extras` are a page's own parts, to stand at the "top", after the "answer" or the "view".

    `own_query` is what such a part adds to the link.
    """
    extra = {place: [part] for place, part in (extras or {}).items()}
    state, problems = State.from_link(page, query)
    problems = [*refused, *problems]
    title = page.family.title_for(state.params)
    start = {
        "model": page.family.name,
        "path": page.path,
        "query": "&".join(filter(None, [state.to_query(), own_query])),
        "controls": control_readings(state),
        "sliders": slider_defaults(state),
    }
    answer = html.Section(
        [
            html.H1(
                [html.B(f"{title}. ", id="page-title"), html.Span(explained(page.family.question))]
            ),
            *([link_notice(problems)] if problems else []),
            *extra.get("top", []),
            html.Div(html.P("Solving…", className="advice"), id="answer", role="status"),
            html.Div(id="remarks"),
            *extra.get("answer", []),
        ],
        className="answer",
    )
    return html.Div(
        [
            answer,
            control_panel(state),
            _views(state, extra.get("view", [])),
            briefing_dialog(title),
            *stores(start),
            dcc.Download(id="download"),
        ],
        id="model-page",
    )


def stores(start: Mapping[str, Any]) -> list[Component]:
    """What the script talks to the server through."""
    return [dcc.Store(id="request"), dcc.Store(id="reply"), dcc.Store(id="start", data=dict(start))]


def link_notice(problems: list[str]) -> Component:
    lines = problems[:MOST_PROBLEMS]
    if len(problems) > MOST_PROBLEMS:
        lines.append(f"And {len(problems) - MOST_PROBLEMS} more.")
    return dmc.Alert(
        html.Ul([html.Li(line) for line in lines]),
        title="Part of this link was set aside, and the default used instead",
        id="link-notice",
        color="red",
        withCloseButton=True,
        closeButtonLabel="Dismiss",
    )


def _menu_items(labels: Mapping[str, str]) -> list[Component]:
    return [
        dmc.MenuItem(label, **attributes(data_action="download", data_file=kind))
        for kind, label in labels.items()
    ]


def _actions(page: ModelPage[Any]) -> Component:
    files = _menu_items(DOWNLOADS)
    if tables := _menu_items(table_downloads(page.family)):
        heading = dmc.MenuLabel("One table (CSV)", c="var(--quiet)")
        files += [heading, html.Div(tables, className="table-files")]
    briefing = dmc.MenuItem("Briefing, to print or edit…", **attributes(data_action="compose"))
    # The menu puts its ARIA attributes on the target's wrapper, so that has to be the button.
    wrapper = {"component": "button", "type": "button", "className": "menu-button"}
    target = dmc.MenuTarget(html.Span("Download"), boxWrapperProps=wrapper)
    menu = [target, dmc.MenuDropdown([briefing, *files])]
    return html.Div(
        [
            button("Pin as baseline", "pin"),
            button("Copy link", "copy", id="copy"),
            # A variant's script may hide some items, which must then exist while it is closed.
            dmc.Menu(menu, position="bottom-end", keepMounted=bool(page.variant)),
            button("Reset", "reset"),
        ],
        className="actions",
    )


def _views(state: State[Any], extra: list[Component]) -> Component:
    views = state.page.views
    tabs = dmc.TabsList([dmc.TabsTab(v.label, value=v.name, id={"tab": v.name}) for v in views])
    options = [
        dmc.TabsPanel(
            html.Div([*view_options(state, view.name)], className="options"), value=view.name
        )
        for view in views
    ]
    return html.Section(
        [
            dmc.Tabs(
                [html.Div([tabs, _actions(state.page)], className="tab-bar"), *options],
                id=control_id("view", "tabs"),
                value=state.view,
                keepMountedMode="display-none",  # or a hidden tab's boxes would miss new values
            ),
            html.Div(id={"problem": "download"}, className="problem", role="alert"),
            view_area(),
            *extra,
            html.Div(id="notes"),
        ],
        className="views",
        **attributes(aria_label="Views"),
    )


def status_box() -> Component:
    return html.Div(
        [
            html.Span(id="status-text", role="status"),
            html.Progress(id="status-bar", max=1, **attributes(aria_label="Progress")),
            button("Stop", "stop"),
            button("Try again", "resume"),
        ],
        id="status",
    )


def view_area() -> Component:
    # The graphs outlive each reply and each tab: a new one would lose its zoom and camera.
    panels = [
        html.Div(id="above"),
        html.Div([_chart_slot(slot) for slot in range(CHART_SLOTS)], className="charts"),
        html.Div(id="below"),
    ]
    return html.Div([status_box(), html.Div(panels, id="view")], className="view-area")


def _chart_slot(slot: int) -> Component:
    exports = [
        html.Button(
            kind.upper(),
            title=f"Download this chart as {kind.upper()}",
            **attributes(data_action="image", data_format=kind),
        )
        for kind in ("png", "svg")
    ]
    exports.insert(0, html.Button("Reset zoom", **attributes(data_action="unzoom")))
    exports.append(html.Button("Next chart →", id=f"next-{slot}", **attributes(data_action="next")))
    return html.Figure(
        [
            html.Div([html.H2(id=f"title-{slot}"), *exports], className="chart-head"),
            dcc.Graph(id={"graph": slot}, config=GRAPH_CONFIG, responsive=True, className="graph"),
            html.Figcaption(id=f"caption-{slot}"),
        ],
        id=f"chart-{slot}",
        hidden=True,
    )
