"""A briefing takes two requests: the first gets its charts, the second brings their pictures."""

from typing import Annotated, Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component
from pydantic import AfterValidator, Base64Bytes, BaseModel, Field

from core.report import Report
from pages.frame.controls import button
from pages.frame.export.briefing_content import contents, sections
from pages.frame.export.briefing_html import web_page
from pages.frame.export.briefing_word import word_document
from pages.frame.page import Chart, Scene
from pages.frame.state import State

FORMATS = {"html": web_page, "docx": word_document}
LONGEST_TITLE, LONGEST_NOTES, MOST_PICTURES, LARGEST_PICTURE = 200, 10_000, 24, 4_000_000


def _png(data: bytes) -> bytes:
    if not data.startswith(b"\x89PNG\r\n\x1a\n") or len(data) > LARGEST_PICTURE:
        raise ValueError("not a chart's picture")
    return data


class BriefingForm(BaseModel):
    title: str = Field(default="", max_length=LONGEST_TITLE)
    notes: str = Field(default="", max_length=LONGEST_NOTES)
    pictures: list[Annotated[Base64Bytes, AfterValidator(_png)]] | None = Field(
        default=None, max_length=MOST_PICTURES
    )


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


def brief(
    kind: str,
    form: BriefingForm,
    state: State[Any],
    scene: Scene[Any],
    before: Report | None,
    link: str,
) -> list[dict[str, Any]] | dict[str, Any]:
    """Its charts, for the browser to draw; or, given their pictures, its file."""
    views = sections(state, scene)
    charts = [panel for _, panels in views for panel in panels if isinstance(panel, Chart)]
    pictures = form.pictures or []
    if len(pictures) != len(charts):
        return [chart.figure.for_browser("light", "") for chart in charts]
    blocks = contents(form.title, form.notes, state, scene.report, before, views, pictures, link)
    name = f"harvestlab-{state.page.family.name}-briefing.{kind}"
    return dcc.send_bytes(FORMATS[kind](blocks), name)
