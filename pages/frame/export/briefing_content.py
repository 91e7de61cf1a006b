"""What a briefing says, in any format. All of it is plain text."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Literal

from core.report import Report
from core.version import VERSION
from pages.frame import answer
from pages.frame.page import Chart, Panels, Scene, Table
from pages.frame.state import State

Style = Literal["title", "heading", "answer", "body", "warning", "item", "small", "link"]
LIMITS = "These results come from simple models. They are no official assessment or advice."


@dataclass(frozen=True)
class Words:
    style: Style
    text: str


@dataclass(frozen=True)
class Picture:
    title: str
    png: bytes
    caption: str


Block = Words | Table | Picture
Section = tuple[str, Panels]  # a view's label, and what it shows


def sections(state: State[Any], scene: Scene[Any]) -> list[Section]:
    """The first view, those that the page always briefs, and the open one."""
    page = state.page
    wanted = {page.views[0].name, *page.briefed, state.view}
    return [(v.label, v.draw(scene)) for v in page.views if v.name in wanted and not v.assumptions]


def contents(
    title: str,
    notes: str,
    state: State[Any],
    report: Report,
    before: Report | None,
    views: Sequence[Section],
    pictures: Sequence[bytes],
    link: str,
) -> list[Block]:
    family, today = state.page.family, datetime.now(UTC).date().isoformat()
    remarks = [Words("body", line) for line in map(_printable, notes.splitlines()) if line]
    assumed = [
        family.caveat_for(state.params),
        *(item for view in state.page.views for item in view.assumptions),
        " ".join(map(str, report.notes)),  # each is short, so they share an item
        LIMITS,
    ]
    seed = getattr(state.params, "seed", None)
    drawn = "No random draws are used." if seed is None else f"Random seed {seed}."
    return [
        Words("title", _printable(title) or family.title_for(state.params)),
        Words("small", f"{today}. {family.question}"),
        Words("answer", report.answer),
        *(Words("warning", f"Warning: {w}") for w in answer.all_warnings(state, report, before)),
        *_headlines(state, report, before),
        *[Words("heading", "Notes")] * bool(remarks),
        *remarks,
        *_views(views, iter(pictures)),
        Words("heading", "Assumptions"),
        *(Words("item", text) for text in assumed if text),
        _settings(state),
        Words("heading", "To repeat this"),
        Words("body", f"Harvest Lab {VERSION}. {drawn} This link holds {state.page.link_holds}:"),
        Words("link", _printable(link)),
    ]


def _printable(text: str) -> str:
    """A Word document cannot hold control characters."""
    kept = (c for c in " ".join(text.split()) if unicodedata.category(c) not in ("Cc", "Cs", "Cn"))
    return "".join(kept)


def _headlines(state: State[Any], report: Report, before: Report | None) -> Iterator[Block]:
    family = state.page.family
    rows = [
        [
            q.label,
            " ".join(answer.cells(q, report)).strip(),
            *([answer.change(q, report, before)] if before else []),
        ]
        for q in family.shown_quantities(state.params, report).values()
        if q.headline
    ]
    notes = [f"{family.caveat_for(state.params)} {report.accuracy_note}"]
    if before:
        notes.append(f"The baseline: {answer.differences(state) or 'this scenario'}.")
    headings = ["Figure", "Value", *["Change"] * bool(before)]
    yield Table("Headline figures", headings, rows, notes) if rows else Words("small", notes[0])


def _views(views: Sequence[Section], pictures: Iterator[bytes]) -> Iterator[Block]:
    for label, panels in views:
        yield Words("heading", label)
        for panel in panels:
            if isinstance(panel, Chart):
                yield Picture(panel.title, next(pictures), panel.caption)
            elif isinstance(panel, Table):
                yield panel


def _settings(state: State[Any]) -> Table:
    """In two columns, to save paper."""
    params = state.params.in_force()
    pairs = [
        [kind.label, kind.show(getattr(params, name))]
        for name, kind in params.shown_fields().items()
        if not kind.idle and not kind.in_view
    ]
    half = (len(pairs) + 1) // 2
    rows = [a + b for a, b in zip(pairs[:half], [*pairs[half:], ["", ""]], strict=False)]
    return Table("Settings", ["Setting", "Value"] * 2, rows)
