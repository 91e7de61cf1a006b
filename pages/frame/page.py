"""What a model page declares: its family and its views. The frame does the rest."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic

from core.family import Family, P
from core.fields import Choice
from core.jobs import Source
from core.report import Quantity, Report
from pages.charts.figure import Figure

CHART_SLOTS = 4  # the most charts that a view can have


@dataclass(frozen=True)
class Chart:
    title: str
    figure: Figure
    caption: str = ""
    click_sets: tuple[str, ...] = ()  # the controls that take a click's x, and its y
    click_origin: tuple[float, float] = (0.0, 0.0)  # where on the axes those controls are zero


@dataclass(frozen=True)
class Table:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Prose:
    markdown: str  # ours, never a user's; formulas go between dollar signs


Panel = Chart | Table | Prose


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
        return self.family.shown_quantities(self.params)[name]

    def scenarios(self) -> list[tuple[P, bool]]:
        """This scenario and any baseline, each with whether it is the baseline."""
        return [
            (params, params is self.baseline) for params in (self.params, self.baseline) if params
        ]


@dataclass(frozen=True)
class View(Generic[P]):
    """A tab. Only the open one is drawn. Views that list the same option share its setting."""

    name: str
    label: str
    draw: Callable[[Scene[P]], Sequence[Panel]]
    options: tuple[Choice, ...] = ()


@dataclass(frozen=True)
class ModelPage(Generic[P]):
    family: Family[P]
    views: tuple[View[P], ...]

    def options(self) -> dict[str, Choice]:
        return {option.name: option for view in self.views for option in view.options}

    def tabs(self) -> Choice:
        labels = {view.name: view.label for view in self.views}
        return Choice(name="view", label="View", default=self.views[0].name, options=labels)

    def view(self, name: str) -> View[P]:
        return next(view for view in self.views if view.name == name)
