"""The Teach page: the lessons, the game and the projector."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from pages.catalog import PAGES
from pages.frame.terms import explained
from pages.teaching.lessons.lesson import Lesson
from pages.teaching.lessons.library import library

TIPS = [
    ("Share a step.", "Each step has a button that copies its link, without your guess."),
    ("On a projector,", "press Projector at the top: large type, one chart and the main sliders."),
    (
        "Write your own.",
        "A lesson is a plain text file. Put it in the folder that the server's "
        "HARVESTLAB_LESSONS_DIR names, and reload this page. If it does not appear, add "
        "?check=yes to this page's address. docs/guide/teaching.md in the source has an example.",
    ),
]


def _card(name: str, lesson: Lesson) -> Component:
    steps = [
        html.Li(html.A(step.title, href=lesson.link(name, number)))
        for number, step in enumerate(lesson.step, 1)
    ]
    return html.Div(
        [
            html.Small(lesson.page.family.title),
            html.H3(html.A(lesson.title, href=lesson.link(name, 1))),
            html.P(explained(lesson.summary)),
            html.Ol(steps),
        ],
        className="tile",
    )


def _notice(faults: dict[str, str]) -> Component:
    if not faults:
        return html.P("No lesson file has a fault.", id="faults", className="none")
    problems = [html.Li([html.B(f"{file}: "), fault]) for file, fault in faults.items()]
    return html.Div([html.H2("Faults in lesson files"), html.Ul(problems)], id="faults")


def teach(**query: Any) -> Component:
    """Students open it too, so only `?check=yes` names a lecturer's faulty files."""
    lessons, faults = library()
    order = {model: place for place, model in enumerate(PAGES)}
    listed = sorted(lessons.items(), key=lambda item: order[item[1].model])
    game = html.A(
        [
            html.H2("Play the manager →"),
            html.P(
                "Set the quota year by year, with only a noisy survey to go on. Give the class "
                "one link, and all play the same sea and can compare scores."
            ),
        ],
        href="play",
        className="tile way",
    )
    return html.Div(
        [
            html.H1("Teach"),
            *[_notice(faults)] * ("check" in query),
            html.P(
                "Each step of a lesson sets the sliders on a live model, asks for a prediction, "
                "and then shows the result and explains it. Every number comes from the solver.",
                className="lead",
            ),
            html.Div(game, className="tiles"),
            html.H2("Lessons"),
            html.Div([_card(name, lesson) for name, lesson in listed], className="tiles lessons"),
            html.H2("In class"),
            html.Ul([html.Li([html.B(lead), " ", words]) for lead, words in TIPS]),
        ],
        className="plain-page wide",
    )
