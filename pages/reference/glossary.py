"""The page that lists every term."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from pages.frame.terms import TERMS


def glossary(**query: Any) -> Component:
    entries = [
        html.Div([html.Dt(term.name), html.Dd(term.means)], id=term.anchor) for term in TERMS
    ]
    words = (
        "On any page, a word with a dotted line explains itself: point at it, tab to it or tap it."
    )
    parts = [html.H1("Glossary"), html.P(words), html.Dl(entries, className="glossary")]
    return html.Div(parts, className="plain-page")
