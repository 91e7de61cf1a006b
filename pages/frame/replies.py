"""The server's half of a model page: one request in, one reply out. It keeps no state.

A request holds the page's last link and the user's edits since. The reply holds the new link, what
each control should read, and as much of the answer and the open view as is ready.
"""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from typing import Annotated, Any, Literal, TypedDict

from pydantic import BaseModel, Field

from cache.pool import RETRY_AFTER, Busy, Client, Pending, Pool
from cache.scheduler import Rank
from cache.sources import Deferred, OnlyCached, Visit
from core.errors import InputError
from core.jobs import Source
from core.report import Report
from core.stocks.family import with_warnings
from core.stocks.stock import Stock
from pages.frame import answer
from pages.frame.controls import control_readings, unit_updates
from pages.frame.export.briefing import FORMATS, BriefingForm, brief
from pages.frame.export.downloads import DOWNLOADS, download, table_downloads
from pages.frame.page import ModelPage, Panels, Scene, Update
from pages.frame.panels import panel_updates
from pages.frame.state import LONGEST_LINK, NOTHING, State

log = logging.getLogger(__name__)
PATIENCE = 0.6  # seconds that a request waits for a solve before it reports progress
LONG_PATIENCE = 3.0  # in a crowd, whose reports of progress would take the processor from solves
REST = 0.6  # seconds, at most, before each preview of a drag, while solves are queueing
FILES_OF_THE_VIEW = {"view", "workbook", *FORMATS}  # the others need not wait for it
Short = Annotated[str, Field(max_length=200)]


class Request(BaseModel):
    model: Short
    tab: Short
    user: Short = ""  # the same for all of a browser's tabs
    turn: int
    query: str = Field(max_length=8000)
    previous: str | None = Field(default=None, max_length=8000)  # what Back or Forward has left
    edits: list[tuple[Short, Short]] = Field(default=[], max_length=200)
    wants: Literal["preview", "full", "nothing"] = "full"
    previewed: bool = False  # whether the page has what preview there is of this scenario
    following: bool = False  # whether this drag has had a picture
    theme: Literal["light", "dark"] = "light"
    projector: int | None = Field(default=None, ge=0)  # which of the view's charts it shows
    download: Short | None = None  # a kind of file that the page offers
    stopped: bool = False  # whether the file was asked for after Stop
    briefing: BriefingForm = BriefingForm()
    address: str = Field(default="", max_length=2000)  # of the page, for the link in a download
    stock: Any = None  # as the browser keeps it, if the page shows it

    @property
    def skips_view(self) -> bool:
        """A file that does not hold the open view leaves it stopped."""
        return self.stopped and self.download not in {None, *FILES_OF_THE_VIEW}


class StockReply(TypedDict, total=False):
    """For `assets/stock-store.js` and `assets/stock.js`."""

    changes: dict[str, Any]  # to the kept stock
    differs: bool  # whether the page shows other settings than those that are kept
    is_unopened: bool  # whether the page has yet to get the stock's scenario
    has_left_out: bool  # whether some of its amounts were set for another size
    problem: str  # why the kept stock cannot be read
    obstacle: str  # why it cannot go on to a model
    overrides: str
    absent_files: list[str]  # the downloads that only its other method has
    table: dict[str, Any] | None


class Reply(TypedDict, total=False):
    """A refused request gets a `status` alone. While working or busy, the page asks again."""

    status: Literal["ready", "preview", "working", "busy", "stopped", "failed", "refused"]
    turn: int
    query: str
    title: str
    controls: list[tuple[dict[str, str], Any]]
    problems: dict[str, str]  # why an edit was refused, by its key
    units: list[Update]  # of the controls and links
    answer: list[Update]
    view: list[Update]
    progress: float
    rest: float  # seconds to wait before asking again
    previewed: bool
    is_checking: bool  # the answer and the view stand, and only slow checks are still to come
    file: dict[str, Any]
    figures: list[dict[str, Any]]  # a briefing's charts, for the browser to draw
    stock: StockReply


def offers(page: ModelPage[Any], download: str | None) -> bool:
    return download in {None, *FORMATS, *DOWNLOADS, *table_downloads(page.family)}


def edited_state(
    request: Request, page: ModelPage[Any], undeclared: Mapping[str, Any] = NOTHING
) -> tuple[State[Any], dict[str, str]]:
    """The state once the edits are made, and why any was refused."""
    state = State.from_query(page, request.query, undeclared)
    problems: dict[str, str] = {}
    for key, text in request.edits:
        try:
            state = _fitting(state.edit(key, text), key)
            problems.pop(key, None)
        except InputError as error:
            problems[text if key == "action" else key] = str(error.on_page())
    return state, problems


def reply_to(
    request: Request,
    page: ModelPage[Any],
    pool: Pool,
    undeclared: Mapping[str, Any] = NOTHING,
    rests_on: Stock | None = None,
) -> Reply:
    """The warnings of a stock that the scenario `rests_on` stand beside its answer."""
    state, problems = edited_state(request, page, undeclared)
    reply: Reply = {
        "turn": request.turn,
        **_settings(state),
        "problems": problems,
        "rest": REST * pool.is_crowded,
        "answer": [],
        "view": [],
    }
    with status_if_unfinished(reply, f"A {state.page.family.name} page"):
        reply |= _results(request, state, rests_on, pool, reply)
    return reply


@contextmanager
def status_if_unfinished(reply: Reply, subject: str) -> Iterator[None]:
    """If the block is cut short, `reply` keeps what it has and its status says why."""
    try:
        yield
    except Busy:
        reply |= {"status": "busy", "rest": RETRY_AFTER}
    except Pending as pending:
        reply |= {"status": "working", "progress": pending.fraction}
    except Exception:
        log.exception("%s could not be drawn.", subject)
        reply["status"] = "failed"


def _fitting(state: State[Any], key: str) -> State[Any]:
    if len(state.to_query()) > LONGEST_LINK:
        raise InputError({key: "The link would be too long. Shorten some names, or unpin."})
    return state


def _settings(state: State[Any]) -> Reply:
    return {
        "query": state.to_query(),
        "title": state.page.family.title_for(state.params),
        "controls": control_readings(state),
        "units": unit_updates(state),
    }


def _results(
    request: Request, state: State[Any], stock: Stock | None, pool: Pool, reply: Reply
) -> Reply:
    client, is_crowded = Client(request.tab, request.turn, request.user), pool.is_crowded
    if request.wants == "nothing":
        pool.release(client)
        return {"status": "stopped"}
    # In a crowd, everyone gets a coarse picture before anyone gets a fine one.
    put_off = is_crowded and not request.previewed
    rough = (request.wants == "preview" or put_off) and request.download is None
    if rough:
        # A scenario that is solved already needs no preview.
        with suppress(Pending), OnlyCached(pool.results) as cached:
            _draw(request, state, stock, cached, False, reply)
            pool.release(client)
            return {"status": "ready"}
        client = client._replace(rank=Rank.PREVIEW if request.following else Rank.FIRST)
    visit = Visit(pool, client, LONG_PATIENCE if is_crowded else PATIENCE)
    try:
        # A file can take seconds to write, which would keep others from their turn.
        with (
            pool.cores.preempting(client.rank) if rough else nullcontext(),
            nullcontext() if request.download else visit,
        ):
            _draw(request, state, stock, visit, rough, reply)
    except Deferred:
        if request.wants == "preview":
            raise
        return {"status": "working", "previewed": True}
    pool.release(client)
    if rough:
        return {"status": "preview", "previewed": True}
    return {"status": "stopped" if request.skips_view else "ready"}


def _draw(
    request: Request,
    state: State[Any],
    stock: Stock | None,
    source: Source,
    rough: bool,
    reply: Reply,
) -> None:
    """Fills `reply` as it goes, so that the answer need not wait for a slow view."""
    family, params, baseline = state.page.family, state.params, state.baseline
    if rough:
        params, baseline = family.preview(params), baseline and family.preview(baseline)
    elif (settled := family.settle(params, source)) != params:
        params, state = settled, replace(state, params=settled)
        reply |= _settings(state)
    view = None if request.download else state.view
    report = with_warnings(state.page.report(params, source, view), params, stock, source)
    before = baseline and state.page.report(baseline, source, view)

    def say(report: Report) -> None:
        reply["answer"] = [
            ("answer", {"children": answer.answer(report)}),
            ("remarks", {"children": answer.remarks(state, report, before, rough)}),
            ("notes", {"children": answer.notes(report)}),
        ]

    say(report)
    scene = Scene(
        family=family,
        params=params,
        report=report,
        baseline=None if baseline == params else baseline,
        options=state.chosen(),
        source=source,
    )
    link = f"{request.address}?{state.to_query()}"

    def attach(kind: str, panels: Panels) -> None:
        try:
            reply["file"] = download(kind, state, scene, before, panels, link)
        except InputError as error:
            reply["problems"]["download"] = str(error)

    if request.download and request.download not in FILES_OF_THE_VIEW:
        attach(request.download, [])
    if request.skips_view:
        return
    panels = state.page.view(state.view).draw(scene)
    reply["view"] = panel_updates(
        panels, request.theme, answer.small_print(state), request.projector, view=state.view
    )
    if request.download in FORMATS:
        made = brief(request.download, request.briefing, state, scene, before, link)
        reply |= {"figures": made} if isinstance(made, list) else {"file": made}
    elif request.download in FILES_OF_THE_VIEW:
        attach(request.download, panels)
    elif view and not rough and state.page.checked_report:
        reply["is_checking"] = True
        say(state.page.checked_report(params, source, view))
        del reply["is_checking"]
