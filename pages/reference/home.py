"""The home page, and the page for an address that does not exist."""

from typing import Any

from dash import get_relative_path, html
from dash.development.base_component import Component

from core.jobs import Source
from pages.catalog import MODEL_PAGES
from pages.frame.page import Chart
from pages.frame.presolve import solve_view
from pages.frame.replies import Request
from pages.frame.standalone import Reply, listener
from pages.frame.state import State
from pages.frame.terms import explained
from pages.reference.thumbnails import thumbnail

NAME = "home"
WAYS = [
    ("Explore a model", "#models", "Move a slider, and watch the best policy change."),
    (
        "Bring your stock",
        "your-stock",
        "From your catches to an assessment, a quota and a briefing.",
    ),
    ("Teach", "teach", "Ready lessons, and a game for a whole class."),
]
TOOLS = [
    ("Your stock", "your-stock", "You have catches, with or without a survey, or tables by age"),
    ("Compare rules", "compare", "You must choose a harvest rule, within a limit on risk"),
]
_pictures: dict[str, Component] = {}  # of each model's defaults, which do not change


def home(**query: Any) -> Component:
    ways = [
        html.A([html.H2(f"{title} →"), html.P(words)], href=link, className="tile way")
        for title, link, words in WAYS
    ]
    return html.Div(
        [
            html.H1("What is the best way to harvest this stock?"),
            html.P(
                "Harvest Lab finds the harvest policy that makes a fishery worth the most, and "
                "shows how it changes with the discount rate, prices, gear and luck. It then "
                "tells you how much is lost by a simple rule that can be written into law.",
                className="lead",
            ),
            html.Div(ways, className="tiles"),
            html.H2("The models", id="models"),
            html.Div([_models(), _chooser()], className="model-list"),
            html.P(
                [
                    "Your own stock is assessed by one simple model, which does not replace a "
                    "reviewed assessment. The models' own numbers are illustrative. See ",
                    html.A("how well they match their sources", href="evidence"),
                    ".",
                ]
            ),
            listener(NAME, hidden=True),
        ],
        className="plain-page wide",
    )


def not_found(**query: Any) -> Component:
    links = [
        html.Li(html.A(page.family.title, href=get_relative_path(f"/{name}")))
        for name, page in MODEL_PAGES.items()
    ]
    words = [html.H1("There is no page at this address"), html.P("These are the models:")]
    return html.Div([*words, html.Ul(links)], className="plain-page")


def _models() -> Component:
    cards = [
        html.A(
            [
                html.Div(_pictures.get(name), id=f"picture-{name}", className="picture"),
                html.H3(page.family.title),
                html.P(page.family.question),
            ],
            href=name,
            className="tile",
        )
        for name, page in MODEL_PAGES.items()
    ]
    return html.Div(cards, className="tiles")


def _chooser() -> Component:
    rows = [
        (page.family.suits, html.A(page.family.title, href=name))
        for name, page in MODEL_PAGES.items()
    ]
    rows += [(case, html.A(title, href=link)) for title, link, case in TOOLS]
    head = html.Thead(html.Tr([html.Th(words, scope="col") for words in ("If", "Start with")]))
    body = html.Tbody([html.Tr([html.Td(explained(case)), html.Td(link)]) for case, link in rows])
    title = html.H2("Which model fits my fishery?")
    return html.Div([title, html.Table([head, body])], className="table chooser")


def fill_home(request: Request, source: Source, reply: Reply) -> None:
    for name, page in MODEL_PAGES.items():
        if name not in _pictures:
            panels = solve_view(State.from_query(page, ""), source)
            parts: list[Component] = []
            if chart := next((panel for panel in panels if isinstance(panel, Chart)), None):
                parts = [html.Img(src=thumbnail(chart.figure), alt=""), html.Small(chart.title)]
            _pictures[name] = html.Div(parts)
        reply["view"].append((f"picture-{name}", {"children": _pictures[name]}))
