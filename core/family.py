"""All that the frame needs to know about a model family."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np

from core.errors import InputError
from core.evidence import NO_EVIDENCE, Departure, Evidence
from core.jobs import Job, Source
from core.origins import CAVEATS
from core.parameters import Params, Preset, unknown_name
from core.report import Figures, Quantity, Report
from core.tables import DataFrame, tidy
from core.version import VERSION

P = TypeVar("P", bound=Params)
REGIME = "Regime"


def at_most(**limits: int) -> Callable[[P], P]:
    """A `preview` that caps these parameters."""
    return lambda params: params.replace(
        **{name: min(getattr(params, name), limit) for name, limit in limits.items()}
    )


def accuracy_record(report: Report) -> dict[str, Any]:
    state = {"converged": report.converged, "errors": dict(report.errors)}
    return state | {**report.solver, "note": report.accuracy_note}


@dataclass(frozen=True, kw_only=True)
class Family(Generic[P]):
    name: str  # in addresses and commands
    title: str
    tool: str = ""  # stands before the name of a user's own stock, in place of the title
    question: str
    params: type[P]
    presets: tuple[Preset, ...] = ()
    quantities: tuple[Quantity, ...] = ()
    summarise: Callable[[P, Source], Figures]  # the quantities' values, with no word written
    report: Callable[[P, Source], Report]
    tables: Mapping[str, Callable[[P, Source], DataFrame]]  # what lies behind the charts
    # The same scenario, coarse enough to follow a dragged slider.
    preview: Callable[[P], P] = lambda params: params
    evidence: Job[Evidence] = NO_EVIDENCE
    warm_up: Callable[[], object] = lambda: None  # runs every kernel once, on a tiny problem
    caveat: str  # where the parameters come from; stands beside every answer
    suits: str = ""  # the kind of fishery, for the home page's chooser
    departures: tuple[Departure, ...] = ()
    without: Mapping[str, str] = field(default_factory=dict)  # standard sliders it lacks, and why
    has_regimes: bool = False
    # The scenario with what was still to be found written in, so that it then stays as it is.
    settle: Callable[[P, Source], P] = lambda params, source: params

    def caveat_for(self, params: P) -> str:
        return CAVEATS.get(getattr(params, "origin", ""), self.caveat)

    def title_for(self, params: P) -> str:
        """With the name of the user's own stock, if it has one."""
        name = getattr(params, "stock_name", "")
        return f"{self.tool}{name}" if name else self.title

    def shown_quantities(self, params: P, report: Report | None = None) -> dict[str, Quantity]:
        """By name, in the scenario's own units."""
        own = report.quantities if report else ()
        return {each.name: each for each in own or map(params.in_units, self.quantities)}

    def preset(self, name: object) -> Preset:
        for preset in self.presets:
            if isinstance(name, str) and preset.name == name:
                return preset
        names = (preset.name for preset in self.presets)
        raise InputError({"preset": unknown_name("preset", name, names)})

    def scenario(self, raw: Mapping[str, object]) -> P:
        """The defaults, then the `preset` that `raw` may name, then its other values."""
        values = dict(raw)
        start = self.preset(values.pop("preset")).values if "preset" in values else {}
        return self.params.parse({**start, **values})

    @property
    def table_names(self) -> tuple[str, ...]:
        return ("summary", *self.tables)

    def table(self, name: object, params: P, source: Source) -> DataFrame:
        if name not in self.table_names:
            raise InputError({"table": unknown_name("table", name, self.table_names)})
        if name != "summary":
            return self.tables[str(name)](params, source)
        shown = self.shown_quantities(params, found := self.report(params, source))
        return tidy(
            figure=([*shown], ""),
            label=([each.label for each in shown.values()], ""),
            value=(np.array([found.summary[each] for each in shown], float), ""),
            error=(np.array([found.errors.get(each) for each in shown], float), ""),
            unit=([each.unit for each in shown.values()], ""),
        )

    def figure_rows(self, params: P, report: Report) -> list[list[str]]:
        """Each figure's label, value and error, as text."""
        rows = [
            [q.label, *q.cells(report.summary[q.name], report.errors.get(q.name, 0.0))]
            for q in self.shown_quantities(params, report).values()
        ]
        return [[REGIME, report.regime.name, ""], *rows] if report.regime else rows

    def record(self, params: P, report: Report) -> dict[str, Any]:
        """The result as `solve --json` and the JSON download give it."""
        return {
            "model": self.name,
            "version": VERSION,
            "params": params.to_dict(),
            "summary": {
                **report.summary,
                **({"regime": report.regime.name} if report.regime else {}),
            },
            "accuracy": accuracy_record(report),
            "warnings": [*map(str, report.warnings), self.caveat_for(params)],
            **report.details,
        }
