"""One request's stock: what the page answers and draws for it, and where it can go next.

The frame takes a page whose family is fixed. A user's data is no part of a link, so each request
makes a page of its own round the data that came with it.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from core.data.records import AtAge, Series
from core.data.units import mass_label
from core.errors import InputError
from core.family import Family
from core.fields import Choice
from core.fitting import report as fitting
from core.fitting.settings import FitSettings
from core.jobs import Source
from core.models.biomass.family import BIOMASS
from core.models.biomass.parameters import BiomassParams
from core.report import Quantity, Report
from core.stocks import ages
from core.stocks import scenario as onward
from core.stocks.age_inputs import AgeInputs
from core.stocks.age_tables import WORDS
from core.stocks.checks import observations, problems
from core.stocks.example import simulated_example
from core.stocks.scenario import Onward
from core.stocks.settings import SETTINGS, AgeSettings, Estimates, SeriesSettings
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.lines import line, line_chart
from pages.charts.maps import point
from pages.frame.page import Chart, ModelPage, Panel, Pick, Prose, Scene, View
from pages.stock import data_tab as understood
from pages.stock import fitted
from pages.stock.data_tab import on_page
from pages.stock.storage import PATH
from pages.stock.table import Sheet, age_sheet, series_sheet
from pages.views.about import assumptions

DATA, MOST_WARNINGS = "data", 4
METHOD = Prose(Path(__file__).with_name("method.md").read_text(encoding="utf-8"))
BLOCKED = Prose("There is nothing to show until the problem above is mended.")


def _words(answer: str, warnings: Sequence[str] = (), **more: Any) -> Report:
    extra = [f"There are {len(warnings) - MOST_WARNINGS} more."] * (len(warnings) > MOST_WARNINGS)
    blank: dict[str, Any] = {"summary": {}, "errors": {}, "solver": {}, "accuracy_note": ""}
    shown = [*warnings[:MOST_WARNINGS], *extra]
    return Report(answer=answer, warnings=shown, converged=True, **blank | more)


@dataclass(frozen=True, kw_only=True)
class _Family(Family[Any]):
    study: "Study"

    def shown_quantities(self, params: Any) -> dict[str, Quantity]:
        return {quantity.name: quantity for quantity in self.study.quantities}


class Study(ABC):
    kind: ClassVar[str]
    question: ClassVar[str]
    caveat = str(fitting.Say.EXPLORATION())

    def __init__(self) -> None:
        self.quantities: tuple[Quantity, ...] = ()  # of the last report
        self.is_blocked = False

    @abstractmethod
    def views(self) -> list[View[Any]]: ...

    @abstractmethod
    def answer(self, params: Any, source: Source) -> Report:
        """May raise `InputError`, whose words then become the answer."""

    @abstractmethod
    def onward(self, params: Any, source: Source) -> Onward: ...

    def sheet(self, options: dict[str, str]) -> Sheet | None:
        return None

    def unused(self) -> list[str]:
        """Settings that this stock has no need of."""
        return []

    def _report(self, params: Any, source: Source) -> Report:
        try:
            report = self.answer(params, source)
        except InputError as error:
            self.is_blocked, self.quantities = True, ()
            first, *rest = dict.fromkeys(error.problems.values())
            report = _words(first, rest)
        return replace(
            report, answer=on_page(report.answer), warnings=[*map(on_page, report.warnings)]
        )

    def page(self) -> ModelPage[Any]:
        family = _Family(
            name=f"stock-{self.kind}",
            title="Your stock",
            question=self.question,
            params=SETTINGS[self.kind],
            presets=(),
            quantities=(),
            summarise=BIOMASS.summarise,
            tables={},
            report=self._report,
            preview=lambda params: params,
            evidence=BIOMASS.evidence,
            warm_up=fitting.warm_up,
            caveat=self.caveat,
            study=self,
        )
        method = View[Any]("model", "Method", lambda scene: [METHOD], assumptions=self.assumed())
        return ModelPage(
            family,
            (*self.views(), method),
            briefed=("fit", "status", "ranges"),
            link_holds="the settings, but not the data, which the saved file has",
            shares=(PATH, self.kind),
        )

    def assumed(self) -> tuple[str, ...]:
        return ("The figures that were typed or read are taken as true.",)


class SeriesStudy(Study):
    kind, question = "series", "What do its catches and indices say that it can yield?"

    def __init__(self, data: Series | None = None, is_fitted: bool = False) -> None:
        super().__init__()
        self.data, self.is_fitted = data, is_fitted
        if data and data.name == simulated_example().name:
            self.caveat = "This stock is simulated: it is an example, not advice."

    def _series(self) -> Series:
        if self.data is None:
            raise InputError({"data": "Bring your stock's data."})
        return self.data

    def views(self) -> list[View[Any]]:
        def view(name: str, label: str, draw: Callable[..., Sequence[Panel]]) -> View[Any]:
            def guarded(scene: Scene[Any]) -> Sequence[Panel]:
                return [BLOCKED] if self.is_blocked else draw(observations(self._series()), scene)

            return View(name, label, guarded)

        return [
            View(
                DATA,
                "Data",
                lambda _: understood.series_panels(self.data) if self.data else [BLOCKED],
            ),
            view("fit", "Fit", fitted.fit),
            view("status", "Status", fitted.status),
            view("ranges", "How sure?", fitted.ranges),
            view("forms", "Four forms", fitted.forms),
        ]

    def answer(self, params: SeriesSettings, source: Source) -> Report:
        series = self._series()
        if faults := [problem.message for problem in problems(series)]:
            self.is_blocked, count = True, understood.counted(len(faults), "problem", "problems")
            return _words(
                f"The table has {count} to correct before a fit, in the Data tab.", faults
            )
        if not self.is_fitted:
            return _words(
                f"{understood.series_words(series)} Check them below, then fit the model."
            )
        seen, settings = observations(series), params.part(FitSettings)
        report = fitting.report(seen, settings, source)
        # A fit that the data cannot support gets no figures in large type.
        self.quantities = tuple(
            replace(quantity, headline=quantity.headline and bool(report.solver["supported"]))
            for quantity in fitting.quantities(seen, settings)
        )
        ranges = {
            row["figure"]: (row["low"], row["high"])
            for row in report.details["intervals"][::-1]
            if row["low"] < row["high"]
        }
        notes = [note for note in report.notes if note.code is not fitting.Say.EXPLORATION]
        if (blim := series.official.get("blim")) and params.blim is None:
            notes.append(
                f"The file's Blim of {blim:,.0f} is not used, as it is for the spawning stock and "
                "the fit is of the whole fished stock. Type Blim if the two are the same here."
            )
        return replace(report, ranges=ranges, notes=notes)

    def onward(self, params: SeriesSettings, source: Source) -> Onward:
        return onward.from_fit(self._series(), params, source)

    def sheet(self, options: dict[str, str]) -> Sheet | None:
        return series_sheet(self.data) if self.data else None

    def assumed(self) -> tuple[str, ...]:
        return assumptions(METHOD.markdown)


class AgeStudy(Study):
    kind, question = "at_age", "What model do its tables by age make?"

    def __init__(self, data: AtAge | None = None) -> None:
        super().__init__()
        self.data, self.choices = data, list[str]()

    def _tables(self) -> AtAge:
        if self.data is None:
            raise InputError({"data": "Bring your stock's data."})
        return self.data

    def views(self) -> list[View[Any]]:
        def draw(scene: Scene[AgeSettings]) -> Sequence[Panel]:
            return understood.age_panels(self._tables(), scene.params.part(AgeInputs), self.choices)

        labels: dict[str, str] = {name: words.capitalize() for name, words in WORDS.items()}
        held = {str(name): labels[name] for name in self.data.tables} if self.data else labels
        table: Choice = Pick(
            name="table",
            label="Table to correct",
            default="numbers",
            options=labels,
            entries=lambda _: held,
        )
        return [View(DATA, "Data", draw, (table,))]

    def answer(self, params: AgeSettings, source: Source) -> Report:
        data = self._tables()
        start, *self.choices = ages.scenario(data, params.part(AgeInputs))[1]
        tables = understood.counted(len(data.tables), "table", "tables")
        span = f"ages {data.ages[0]} to {data.ages[-1]}, {data.years[0]} to {data.years[-1]}"
        unofficial = [note for note in self.choices if params.blim is None and "Blim" in note]
        return _words(f"Read {tables} for {span}. {start}", unofficial)

    def onward(self, params: AgeSettings, source: Source) -> Onward:
        return onward.from_ages(self._tables(), params)

    def sheet(self, options: dict[str, str]) -> Sheet | None:
        return age_sheet(self.data, options["table"]) if self.data else None

    def unused(self) -> list[str]:
        needed = ages.needs(self.data) if self.data else ()
        return [name for name in AgeInputs.fields() if name not in needed]


class TypedStudy(Study):
    kind, question = "estimates", "What do its official estimates make of it?"

    def views(self) -> list[View[Any]]:
        return [View(DATA, "Growth", self._draw)]

    def answer(self, params: Estimates, source: Source) -> Report:
        stock, unit = self.onward(params, source).values["stock"], mass_label(params.units)
        r, capacity, msy = onward.completed(params)
        share = 0.5 if params.growth == "schaefer" else 1 / np.e
        figures = {
            "msy": msy,
            "K": capacity,
            "r": r,
            "b_over_bmsy": (params.stock or 0) / (share * capacity),
        }
        labels = {
            "msy": ("MSY", unit),
            "K": ("Unfished stock K", unit),
            "r": ("Growth rate r", "per year"),
            "b_over_bmsy": ("Today's biomass", "× Bmsy"),
        }
        self.quantities = shown = tuple(
            Quantity(name=name, label=label, unit=words, finest=1e-12, headline=True)
            for name, (label, words) in labels.items()
        )
        note = (
            "The models count the stock just before the catch, with the year's growth in it. "
            f"Today's is therefore {shown[0].show(stock)} there, and Blim moves likewise. Typed "
            "estimates have no uncertainty, so risks will read low."
        )
        most, best = shown[0].show(msy), shown[0].show(share * capacity)
        answer = f"The stock can yield {most} a year, from a biomass of {best}."
        odd = [f"An r of {r:.3g} a year is beyond nearly any fish. Check K and MSY."] * (r > 1.5)
        return _words(answer, odd, summary=figures, notes=[note])

    def onward(self, params: Estimates, source: Source) -> Onward:
        return onward.from_estimates(params)

    def _draw(self, scene: Scene[Estimates]) -> Sequence[Panel]:
        if self.is_blocked:
            return [Prose("The stock's growth is drawn here once the estimates are complete.")]
        params, unit = scene.params, mass_label(scene.params.units)
        model, today = (
            BiomassParams.parse(onward.from_estimates(params).values),
            params.stock or 0.0,
        )
        stocks = np.linspace(0, max(model.capacity, today), 101)
        growth = np.array([onward.with_growth(model, stock) for stock in stocks]) - stocks
        traces = [
            line("Growth", stocks, growth, theme.BLUE),
            point("Today", (today, model.stock - today)),
        ]
        x, y = (
            Measure(label, unit, understood.DIGITS) for label in ("Biomass", "Growth in a year")
        )
        return [Chart("The catch that each biomass can bear", line_chart(traces, x, y))]
