"""The game's page, and its half of each reply."""

from typing import Any
from urllib.parse import parse_qsl

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from core.errors import InputError
from core.jobs import Source
from pages.frame.attributes import attributes
from pages.frame.controls import button
from pages.frame.layout import link_notice, view_area
from pages.frame.panels import panel_updates
from pages.frame.replies import Request
from pages.frame.standalone import Reply, standalone_wiring
from pages.frame.terms import Explainer
from pages.teaching.game import views
from pages.teaching.game.state import Game

NAME, TITLE = "play", "Play the manager"
CAVEAT = "The stock and its prices are illustrative."
UNDO = "Your browser's Back button takes back a year, a restart or a change of sea."


def _entry(key: str, label: str, value: str, verb: str, **props: Any) -> Component:
    """A box that counts only once its button, or Enter, is pressed."""
    box = dmc.TextInput(
        id=key, label=label, value=value, autoComplete="off", inputProps={"inputMode": "decimal"}
    )
    problem = html.Div(id={"problem": key}, className="problem", role="alert")
    go = button(verb, "enter", key, size="sm", **props)
    return html.Div([box, go, problem], className="entry", id=f"entry-{key}")


def play_layout(**query: Any) -> Component:
    game, problems = Game.from_link(query)
    explain = Explainer()
    task = [html.Li(explain(line)) for line in views.instructions()]
    sharing = [
        button("Copy this sea's link", "copy", id="copy-sea", **attributes(data_without="quotas")),
        button("Copy my game", "copy", id="copy"),
        button("Start again", "act", "same.sea"),
        button("New sea", "act", "new.sea"),
    ]
    controls = html.Aside(
        [
            _entry("quota", "This year's quota (kt)", "", "Fish", variant="filled"),
            html.Div([html.H2("Your task"), html.Ul(task)], id="task"),
            _entry("seed", "Sea number: the same for a class", str(game.seed), "Go"),
            html.Div(sharing, className="actions"),
            html.P(UNDO, className="note"),
        ],
        className="controls",
        **attributes(aria_label="Your decisions"),
    )
    answer = [
        html.H1([html.B(f"{TITLE}. "), f"Can you beat a simple rule? {CAVEAT}"]),
        *([link_notice(problems)] if problems else []),
        html.Div(html.P("Surveying…", className="advice"), id="answer", role="status"),
        html.Div(id="remarks"),
    ]
    parts = [
        html.Section(answer, className="answer"),
        controls,
        html.Section([view_area(), html.Div(id="notes")], className="views"),
        *standalone_wiring(NAME, game.to_query()),
    ]
    return html.Div(parts, id="model-page", className="game")


def fill_game(request: Request, source: Source, reply: Reply) -> None:
    game, _ = Game.from_link(dict(parse_qsl(request.query)))
    for key, text in request.edits:
        try:
            game = game.edit(key, text)
        except InputError as error:
            reply["problems"][key] = str(error)
    reply["query"] = game.to_query()
    reply["units"] = [
        ("entry-quota", {"hidden": game.is_over}),
        ("task", {"hidden": game.is_over, "className": "" if game.quotas else "unread"}),
        ("seed", {"value": str(game.seed)}),
    ]
    display = views.verdict(game, source) if game.is_over else views.in_play(game)
    explain = Explainer()
    cards = [
        html.Div(
            [html.Div(label, className="label"), html.Span(figure, className="figure")],
            className="card",
        )
        for label, figure in display.cards.items()
    ]
    reply["answer"] = [
        ("answer", {"children": html.P(explain(display.answer), className="advice")}),
        ("remarks", {"children": html.Div(cards, className="cards")}),
        (
            "notes",
            {"children": [html.P(explain(str(note)), className="note") for note in display.notes]},
        ),
    ]
    small_print = f"Sea {game.seed}. {CAVEAT}"
    reply["view"] = panel_updates(display.panels, request.theme, small_print, request.projector)
