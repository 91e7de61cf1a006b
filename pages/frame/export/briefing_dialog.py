"""Asks for a briefing's title and notes."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from pages.frame.controls import button
from pages.frame.export.briefing import LONGEST_NOTES, LONGEST_TITLE


def briefing_dialog(title: str) -> Component:
    form = [
        html.P(
            "The answer, the main charts and tables with those of the open tab, the assumptions, "
            "and a link to this scenario."
        ),
        dmc.TextInput(
            id="own-title",
            label="Title",
            placeholder=title,
            inputProps={"maxLength": LONGEST_TITLE},
        ),
        dmc.Textarea(
            id="own-notes",
            label="Your notes",
            description=f"Up to {LONGEST_NOTES:,} characters. They are not kept in the link.",
            autosize=True,
            minRows=4,
            maxRows=12,
            inputProps={"maxLength": LONGEST_NOTES},
        ),
        html.Div(
            [
                button("Web page, to read or print", "brief", "html", variant="filled"),
                button("Word, to edit", "brief", "docx"),
            ],
            className="actions",
        ),
    ]
    return dmc.Modal(
        html.Div(form, className="briefing-form"),
        id="briefing",
        title="Briefing",
        closeButtonProps={"aria-label": "Close"},
    )
