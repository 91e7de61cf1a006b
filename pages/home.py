"""The home page, and the page for an address that does not exist."""

from typing import Any

from dash import get_relative_path, html
from dash.development.base_component import Component

from pages.catalog import MODEL_PAGES

STEPS = [
    ("Choose a case.", "Pick a preset, type your own numbers, or click a map."),
    ("Move a slider.", "The best policy is solved again as you drag."),
    ("Pin a baseline.", "Figures and charts then show what your next change gains or costs."),
    ("Hand it on.", "Copy the link, or download a briefing or the numbers."),
]


def home(**query: Any) -> Component:
    steps = [html.Li([html.B(step), " ", detail]) for step, detail in STEPS]
    return html.Div(
        [
            html.H1("What is the best way to harvest this stock?"),
            html.P(
                "Harvest Lab finds the harvest policy that makes a fishery worth the most, and "
                "shows how it changes with the discount rate, prices, gear and uncertainty. "
                "Every figure comes with its numerical error."
            ),
            _models(),
            html.P(
                [
                    "Or ",
                    html.A("bring your own stock", href=get_relative_path("/your-stock")),
                    ", or ",
                    html.A("compare simple rules", href=get_relative_path("/compare")),
                    " with the optimum.",
                ]
            ),
            html.H2("How to use a model"),
            html.Ol(steps),
            html.P("This is a tool for exploring and teaching, not a stock assessment."),
        ],
        className="plain-page",
    )


def not_found(**query: Any) -> Component:
    words = [html.H1("There is no page at this address"), html.P("These are the models:")]
    return html.Div([*words, _models()], className="plain-page")


def _models() -> Component:
    cards = [
        html.A(
            [html.H2(page.family.title), html.P(page.family.question), html.B("Open the model →")],
            href=get_relative_path(f"/{name}"),
            className="model-card",
        )
        for name, page in MODEL_PAGES.items()
    ]
    return html.Div(cards, className="model-cards")
