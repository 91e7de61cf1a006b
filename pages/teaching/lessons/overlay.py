"""A lesson on a model's page: `/seasonal?lesson=closed-season&step=2`, and `&guess=1` once made.

The frame knows nothing of it: a lesson sets the frame's scenario, and adds a panel.
"""

import threading
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self
from urllib.parse import parse_qsl, urlencode

from cachetools import LRUCache
from dash import html
from dash.development.base_component import Component

from cache.pool import Client, Pool
from cache.sources import Visit
from core.errors import InputError
from core.fields import Number, quote
from pages.frame.attributes import attributes
from pages.frame.controls import button
from pages.frame.layout import model_layout
from pages.frame.page import ModelPage
from pages.frame.replies import PATIENCE, Reply, Request, reply_to, status_if_unfinished
from pages.frame.state import State
from pages.frame.terms import Explainer
from pages.teaching.lessons.lesson import BEFORE, Lesson
from pages.teaching.lessons.library import library
from pages.teaching.lessons.step_text import StepText, write_step

KEYS = ("lesson", "step", "guess")
UNDECIDED = 0  # the guess of one who only wants to be shown


def _count(name: str, raw: object, low: int, high: int) -> int:
    return int(Number(name=name, label=name, low=low, high=high, whole=True).read(raw))


@dataclass(frozen=True)
class Place:
    name: str
    lesson: Lesson
    number: int = 1
    guess: int | None = None

    @classmethod
    def from_link(cls, page: ModelPage[Any], query: Mapping[str, object]) -> Self:
        name = str(query["lesson"])
        if (lesson := library().lessons.get(name)) is None or lesson.page is not page:
            raise InputError({"lesson": f"This page has no lesson {quote(name)}. See Teach."})
        place = cls(name, lesson).moved("step", query.get("step", 1))
        return place.moved("guess", query["guess"]) if "guess" in query else place

    def moved(self, what: str, raw: object) -> Self:
        if what == "step":
            return replace(self, number=_count(what, raw, 1, len(self.lesson.step)), guess=None)
        choices = self.lesson.step[self.number - 1].choices
        return replace(self, guess=_count("guess", raw, UNDECIDED, len(choices)))

    def to_query(self) -> str:
        values = dict(zip(KEYS, (self.name, self.number, self.guess), strict=True))
        return urlencode({key: value for key, value in values.items() if value is not None})

    @property
    def look(self) -> str:
        """The style hides the page's results while a prediction is asked for."""
        chart = self.lesson.step[self.number - 1].chart
        return f"{'asking' if self.guess is None else 'told'} from-{chart}"


def _settings(place: Place) -> str:
    scenarios = place.lesson.scenarios(place.number)
    now, before = scenarios[""], scenarios.get(BEFORE, place.lesson.page.family.params())
    kinds = now.shown_fields()
    changes = [
        f"{kinds[name].label}: {kinds[name].show(getattr(now, name))}".replace(" %", "%")
        for name in now.differences(before)
    ]
    unchanged = "The same settings as before" if place.number > 1 else "The model's defaults"
    return f"Now set: {'; '.join(changes)}." if changes else f"{unchanged}."


def _go(label: str, what: str, number: int, **props: Any) -> Component:
    return button(label, "act", f"lesson.{what}.{number}", **props)


def _verdict(guess: int, right: int, step_text: StepText) -> str:
    answer = step_text.choices[right - 1].rstrip(".")
    if step_text.broken:
        return f"The lesson expects: {answer}. "
    if guess in (UNDECIDED, right):
        return f"{'You were right' if guess else 'The answer'}: {answer}. "
    return f"You said “{step_text.choices[guess - 1].rstrip('.')}”. The answer: {answer}. "


def _body(place: Place, step_text: StepText, params: Any) -> list[Component]:
    explain, step = Explainer(), place.lesson.step[place.number - 1]
    parts: list[Component]
    if place.guess is None:
        choices = [_go(x, "guess", n, size="sm") for n, x in enumerate(step_text.choices, 1)]
        choices.append(_go("Just show me", "guess", UNDECIDED, size="sm", variant="subtle"))
        parts = [
            html.P(explain(_settings(place)), className="settings"),
            html.P(explain(step_text.ask), className="ask"),
            html.Div(choices, className="actions choices"),
        ]
    else:
        verdict = html.B(_verdict(place.guess, step.right, step_text))
        parts = [
            html.P(step_text.ask, className="asked"),
            html.P([verdict, html.Span(explain(step_text.explain))], className="explain"),
        ]
    if params != step_text.params:
        words = "You have changed the settings. These words are about the step's own. "
        back = html.Button(
            "Put them back", **attributes(data_action="act", data_name="lesson.back")
        )
        parts.append(html.P([words, back], className="baseline"))
    if step_text.broken:
        claims = "" if place.guess is None else f": {'; '.join(step_text.broken)}"  # no hint
        words = f"The solver does not bear this step out{claims}."
        parts.append(html.P([html.B("Warning: "), words], className="warning"))
    return parts


def _panel(place: Place, body: list[Component]) -> list[Component]:
    lesson, number, last = place.lesson, place.number, len(place.lesson.step)
    onward = {"variant": "filled"} if place.guess is not None else {}
    step_link = attributes(data_link=lesson.link(place.name, number))  # which holds no guess
    ways = [
        *[_go("Back", "step", number - 1)] * (number > 1),
        *[_go("Next step", "step", number + 1, **onward)] * (number < last),
        button("Copy this step's link", "copy", id="copy-step", **step_link),
        html.A("All lessons" if number == last else "Leave", href="teach"),
    ]
    title = f"{lesson.title} · step {number} of {last}: {lesson.step[number - 1].title}"
    return [
        html.Div([html.H2(title), html.Div(ways, className="actions")], className="head"),
        *body,
    ]


def lesson_layout(page: ModelPage[Any], query: Mapping[str, Any], refused: list[str]) -> Component:
    """The frame's layout, with the panel of the lesson that the link names."""
    rest = {key: value for key, value in query.items() if key not in KEYS}
    try:
        place = Place.from_link(page, query)
    except InputError as error:
        return model_layout(page, rest, [*refused, str(error)])
    own = dict(parse_qsl(place.lesson.state(place.number).to_query(), keep_blank_values=True))
    panel = html.Section(
        _panel(place, []), id="lesson", className=place.look, tabIndex=-1,
        **attributes(aria_label="Lesson", aria_live="polite"),
    )  # fmt: skip
    layout = model_layout(page, own | rest, refused, {"top": panel}, place.to_query())
    _bring_forward(layout, place.lesson.subjects)
    return layout


def _bring_forward(layout: Any, names: set[str]) -> None:
    """Unfolds these parameters' controls, and marks them for a projector, which shows few."""
    panel: Any = next(part for part in layout.children if isinstance(part, html.Aside))
    controls = []
    for part in panel.children:
        if isinstance(part, html.Details):
            folded = part.children or []
            controls += [each for each in folded if _parameter(each) in names]
            part.children = [each for each in folded if _parameter(each) not in names]
        controls.append(part)
    for control in controls:
        if _parameter(control) in names:
            control.className = f"{getattr(control, 'className', '')} taught"
    panel.children = controls


def _parameter(control: Component) -> str | None:
    named = getattr(control, "id", None)
    return named.get("control", named.get("key")) if isinstance(named, dict) else None


# By the lesson's text, so that an edited file is told anew.
_step_texts: LRUCache[tuple[str, int], StepText] = LRUCache(256)
_step_texts_lock = threading.Lock()


def lesson_reply(request: Request, page: ModelPage[Any], pool: Pool) -> Reply:
    """The frame's reply, with the lesson's moves made and its panel filled."""
    link = dict(parse_qsl(request.query, keep_blank_values=True))
    try:
        place = Place.from_link(page, link)
    except InputError:  # its file has gone
        reply = reply_to(request, page, pool)
        return reply | {"units": [*reply["units"], ("lesson", {"hidden": True, "className": ""})]}
    place, request = _moved(place, request)
    if request.projector is not None:
        first = place.lesson.step[place.number - 1].chart - 1
        request = request.model_copy(update={"projector": request.projector + first})
    reply = reply_to(request, page, pool)
    reply["query"] += f"&{place.to_query()}"
    key, body = (place.lesson.model_dump_json(), place.number), []
    with _step_texts_lock:
        step_text = _step_texts.get(key)
    if step_text is None and reply["status"] == "ready":
        client = Client(request.tab, request.turn, request.user)
        with status_if_unfinished(reply, "A lesson's step"):
            step_text = write_step(place.lesson, place.number, Visit(pool, client, PATIENCE))
            with _step_texts_lock:
                _step_texts[key] = step_text
    if step_text is not None:
        params = State.from_query(place.lesson.page, reply["query"]).params
        is_own = params == place.lesson.scenarios(place.number)[""]
        body = _body(place, step_text, step_text.params if is_own else params)
    panel = {"children": _panel(place, body), "className": place.look}
    reply["units"].insert(0, ("lesson", panel))
    return reply


def _moved(place: Place, request: Request) -> tuple[Place, Request]:
    """The place after the lesson's own edits, and the request with the others."""
    query, edits = request.query, []
    for key, text in request.edits:
        owner, what, number = [*text.split(".", 2), "", ""][:3]
        if (key, owner) != ("action", "lesson"):
            edits.append((key, text))
            continue
        try:
            place = place if what == "back" else place.moved(what, number)
        except InputError:
            continue
        if what != "guess":
            query, edits = place.lesson.state(place.number).to_query(), []
    return place, request.model_copy(update={"query": query, "edits": edits})
