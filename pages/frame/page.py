"""What a model page declares: its family and its views. The frame does the rest."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Protocol, TypeVar

from dash.development.base_component import Component

from core.family import Family, P
from core.fields import Choice
from core.jobs import Source
from core.report import Quantity, Report
from pages.charts.figure import Figure

S = TypeVar("S")  # the page's state
CHART_SLOTS = 4  # the most charts that a view can have
Update = tuple[str | dict[str, Any], dict[str, Any]]  # a component's id, and its new properties


@dataclass(frozen=True)
class Chart:
    title: str
    figure: Figure
    caption: str = ""
    click_sets: tuple[str, ...] = ()  # the controls that take a click's x, and its y
    click_origin: tuple[float, float] = (0.0, 0.0)  # where on the axes those controls are zero
    click_hint: str = ""  # what a click does, if it is more than `hint` can tell
    is_wide: bool = False  # it has a row to itself

    @property
    def hint(self) -> str:
        """What the pointer does here. The page puts it before the caption; paper leaves it out."""
        if self.figure.is_surface:
            return "Drag to turn."
        if self.click_hint or not self.click_sets:
            return self.click_hint
        if all(key.partition(".")[0] == "stock" for key in self.click_sets):
            return "Click to set today's stock."
        return "Click to move both sliders." if self.click_sets[1:] else "Click to move the slider."


@dataclass(frozen=True)
class Table:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()
    shades: Sequence[Sequence[float]] = ()  # of the cells after each label, from 0 (pale) to 1
    swatches: Sequence[str] = ()  # each row's colour in the charts

    def shade(self, row: int, column: int) -> float:
        return self.shades[row][column - 1] if self.shades and column else 0.0


@dataclass(frozen=True)
class Prose:
    markdown: str  # ours, never a user's; formulas go between dollar signs


Panel = Chart | Table | Prose
Panels = Sequence[Panel]  # what a view shows


@dataclass(frozen=True, kw_only=True)
class Scene(Generic[P]):
    """What a view draws. During a drag both scenarios are the family's coarse preview."""

    family: Family[P]
    params: P
    report: Report
    baseline: P | None  # the pinned scenario, unless it is the same as this one
    options: Mapping[str, str]
    source: Source  # raises `Pending` for a result that is not ready; let that pass

    def quantity(self, name: str) -> Quantity:
        return self.family.shown_quantities(self.params, self.report)[name]

    def scenarios(self) -> list[tuple[P, bool]]:
        """This scenario and any baseline, each with whether it is the baseline."""
        return [
            (params, params is self.baseline) for params in (self.params, self.baseline) if params
        ]


@dataclass(frozen=True, kw_only=True)
class Pick(Choice):
    """A view's option whose entries depend on the scenario. `options` lists all that can occur."""

    entries: Callable[[Any], Mapping[str, str]]


class Editor(Protocol[S]):
    """A view's own controls, for a parameter that no box can hold. Their keys start with `name`."""

    name: str

    def build(self, state: S) -> Component: ...

    def values(self, state: S) -> dict[tuple[str, str], Any]:
        """What each control reads, by key and widget."""

    def updates(self, state: S) -> list[Update]: ...

    def edit(self, state: S, key: str, text: str) -> S:
        """For a button, `key` is "action" and `text` its name."""


@dataclass(frozen=True)
class PageLink:
    """A link to another page, which takes the scenario along."""

    label: str
    link: Callable[[Any], str]  # from the scenario; relative, so that it holds behind a prefix


@dataclass(frozen=True)
class View(Generic[P]):
    """A tab. Only the open one is drawn. Views that list the same option share its setting."""

    name: str
    label: str
    draw: Callable[[Scene[P]], Panels]
    options: tuple[Choice, ...] = ()
    fields: tuple[str, ...] = ()  # parameters whose controls stand here
    buttons: Mapping[str, str] = field(default_factory=dict)  # labels, by the editor's action
    editor: Editor[Any] | None = None
    assumptions: tuple[str, ...] = ()  # of a view that describes the model, for the briefing
    source: str = ""  # and its citation, for the Evidence page


@dataclass(frozen=True)
class ModelPage(Generic[P]):
    family: Family[P]
    views: tuple[View[P], ...]
    links: tuple[PageLink, ...] = ()
    briefed: tuple[str, ...] = ("simple",)  # in a briefing, besides the first view
    link_holds: str = "the whole scenario"
    shares: tuple[str, str] | None = None  # an address that several pages share, and its `model`
    # In place of the family's. It is told the open view, unless a file is being written.
    own_report: Callable[[P, Source, str | None], Report] | None = None
    # The same with its slow checks, which takes its place once the view has been drawn.
    checked_report: Callable[[P, Source, str], Report] | None = None
    # The page as a scenario has it. Its views keep their names, and may change all else.
    variant: "Callable[[P], ModelPage[P]] | None" = None

    def report(self, params: P, source: Source, view: str | None) -> Report:
        if self.own_report is None:
            return self.family.report(params, source)
        return self.own_report(params, source, view)

    @property
    def path(self) -> str:
        return self.shares[0] if self.shares else self.family.name

    def editors(self) -> dict[str, Editor[Any]]:
        return {view.editor.name: view.editor for view in self.views if view.editor}

    def options(self) -> dict[str, Choice]:
        return {option.name: option for view in self.views for option in view.options}

    def tabs(self) -> Choice:
        labels = {view.name: view.label for view in self.views}
        return Choice(name="view", label="View", default=self.views[0].name, options=labels)

    def view(self, name: str) -> View[P]:
        return next(view for view in self.views if view.name == name)
