"""Every address of the dashboard, and who answers each page's requests."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from urllib.parse import parse_qs

from dash.development.base_component import Component
from pydantic import ValidationError

from cache.pool import Pool
from cache.scheduler import Rank
from pages.catalog import MODEL_PAGES, PAGES
from pages.compare.page import compare_page
from pages.frame.layout import model_layout
from pages.frame.page import ModelPage
from pages.frame.presolve import opening_states
from pages.frame.replies import Reply, Request, offers, reply_to
from pages.frame.standalone import standalone_reply
from pages.frame.state import State
from pages.reference import evidence, home
from pages.reference.glossary import glossary
from pages.stock.links import linked_reply
from pages.stock.page import STOCK_PAGES, stock_layout, stock_reply
from pages.teaching.game import page as play
from pages.teaching.lessons.library import library
from pages.teaching.lessons.overlay import lesson_layout, lesson_reply
from pages.teaching.lessons.teach import teach

Layout = Callable[..., Component]


def _layout(page: ModelPage[Any], query: dict[str, Any], refused: list[str]) -> Component:
    return (lesson_layout if "lesson" in query else model_layout)(page, query, refused)


def _model(page: ModelPage[Any]) -> Layout:
    return lambda **query: _layout(page, query, [])


def _compare(**query: Any) -> Component:
    page, problems = compare_page(query)
    return _layout(page, query, problems)


# By path, each page's title and layout.
SITE: dict[str, tuple[str, Layout]] = {
    "": ("", home.home),
    **{name: (page.family.title, _model(page)) for name, page in MODEL_PAGES.items()},
    "compare": ("Compare rules", _compare),
    "your-stock": ("Your stock", stock_layout),
    "teach": ("Teach", teach),
    play.NAME: (play.TITLE, play.play_layout),
    evidence.NAME: ("Evidence", evidence.evidence_layout),
    "glossary": ("Glossary", glossary),
}
_STANDALONE: dict[str, Callable[[Request, Pool], Reply]] = {
    home.NAME: partial(standalone_reply, fill=home.fill_home, rank=Rank.SPARE),
    play.NAME: partial(standalone_reply, fill=play.fill_game),
    evidence.NAME: partial(standalone_reply, fill=evidence.fill_evidence, rank=Rank.SLOW),
}


def reply(raw: object, pool: Pool) -> Reply:
    try:
        request = Request.model_validate(raw)
    except ValidationError:
        return {"status": "refused"}
    if request.model in _STANDALONE:
        return _STANDALONE[request.model](request, pool)
    page = PAGES.get(request.model) or STOCK_PAGES.get(request.model)
    if page is None or not offers(page, request.download):
        return {"status": "refused"}
    if request.model in STOCK_PAGES:
        return stock_reply(request, page, pool)
    if "lesson" in parse_qs(request.query):
        return lesson_reply(request, page, pool)
    return (reply_to if request.stock is None else linked_reply)(request, page, pool)


def likely_states() -> Iterator[State[Any]]:
    """What is worth solving before anyone asks: defaults, presets, lessons and the evidence."""
    yield from opening_states([*PAGES.values(), STOCK_PAGES["stock-series"]])
    for lesson in library().lessons.values():
        yield from map(lesson.state, range(1, len(lesson.step) + 1))
    yield from (State.from_query(page, "view=model") for page in MODEL_PAGES.values())
