"""How far an assessment can be trusted: what it learnt, its checks, and its other readings."""

from core.assessment.diagnostics import Check, checks
from core.assessment.learning import Learnt, learnt
from core.assessment.phrases import Chance, span
from core.assessment.readings import Outcome, compared, conclusion, counted
from core.assessment.retrospective import retrospective
from core.cells import Cell
from core.data.indices import usable
from core.data.observations import Observations
from core.data.units import mass_label
from core.report import Quantity
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.kobe import STOCK_STATUS
from pages.charts.ranges import Spread, range_chart, ranges
from pages.frame.page import Chart, Panel, Panels, Table
from pages.stock.answer import on_page
from pages.stock.data_tab import DIGITS
from pages.stock.fitted import FitScene, retrospective_chart, series_view

MARKS = {"warned": "⚠ Warning:", "passed": "✓ Yes.", "shown": "For the record:"}
NAMES = {
    "msy": "MSY",
    "r": "Growth rate",
    "K": "Unfished stock",
    "start": "Left at the start",
    "depletion": "Stock left",
    "process_error": "Ups and downs",
}
NONE = Cell("–")


def _checklist(found: list[Check]) -> Table:
    rows = [
        [check.label, f"{MARKS[check.status]} {on_page(check.warning or check.finding)}"]
        for check in sorted(found, key=lambda check: [*MARKS].index(check.status))
    ]
    note = "A model can pass every check and still be wrong, if the catches or an index mislead."
    return Table("Checklist", ["Check", "What was found, and what to do"], rows, [note])


def _grounds(row: Learnt) -> str:
    if row.width_ratio is None:
        return NONE
    return "Mostly beliefs and catches" if row.is_mostly_prior else "The indices too"


def _learnt_table(rows: list[Learnt], mass: str) -> Table:
    def cell(row: Learnt, spread: Spread | None) -> Cell:
        if spread is None:
            return NONE
        low, median, high = spread
        return Cell(str(span(row.figure, spread, mass)), value=median, low=low, high=high)

    cells = [[x.label, cell(x, x.believed), cell(x, x.learnt), _grounds(x)] for x in rows]
    note = "Each range holds 95%. What you were not asked, or did not know, has a wide one."
    headings = ["Figure", "Believed", "Learnt", "It rests on"]
    return Table("What was believed, and what was learnt", headings, cells, [note])


def _learnt_chart(rows: list[Learnt]) -> Chart:
    pairs = [(row, row.believed) for row in rows if row.believed]
    believed, found = dict[int, Spread](), dict[int, Spread]()
    for place, (row, before) in enumerate(pairs):
        for spreads, (low, middle, high) in ((believed, before), (found, row.learnt)):
            spreads[place] = low / before.median, middle / before.median, high / before.median
    traces = [
        ranges("Believed", believed, theme.NEUTRAL, "circle-open"),
        ranges("Learnt", found, theme.BLUE),
    ]
    x = Measure("Value", "× the middle of the belief", ".2f")
    figure = range_chart([NAMES[row.figure] for row, _ in pairs], traces, x, 1.0, is_log=True)
    caption = "Where the two bars are alike, the figure is what was assumed."
    return Chart("Believed beside learnt", figure, caption)


def _sureness(seen: Observations, scene: FitScene) -> Panels:
    given = (*scene.params.to_assess, scene.source)
    rows = learnt(*given)
    panels: list[Panel] = [_checklist(checks(*given)), _learnt_chart(rows)]
    if usable(seen):
        peels = retrospective(*given)
        panels.append(retrospective_chart(seen, peels.dropped, peels.b_over_bmsy, peels.rho_b))
    return [*panels, _learnt_table(rows, mass_label(seen.unit))]


def _spread(outcome: Outcome, name: str) -> Spread:
    return outcome[f"{name}_low"], outcome[name], outcome[f"{name}_high"]


def _reading_row(outcome: Outcome, shown: list[Quantity]) -> list[str]:
    if not outcome.has_figures:
        return [f"{outcome.label} (could not be assessed)", NONE, *[NONE] * len(shown)]
    below = outcome["chance_below_bmsy"]
    cells = [Cell(str(Chance(below)), value=100 * below)]
    for quantity in shown:
        low, median, high = _spread(outcome, quantity.name)
        text = f"{quantity.digits(median)} ({quantity.span(low, high)})"
        cells.append(Cell(text, value=median, low=low, high=high))
    remark = " (rough)" * (outcome.grade == "rough")
    return [
        outcome.label + (" (ruled out by the catches)" if outcome.is_ruled_out else remark),
        *cells,
    ]


def _other_readings(seen: Observations, scene: FitScene) -> Panels:
    outcomes = compared(*scene.params.to_assess, scene.source)
    drawn = counted(outcomes)
    shown = [scene.quantity(name) for name in ("b_over_bmsy", "f_over_fmsy", "msy")]
    msy = Measure("MSY", mass_label(seen.unit), DIGITS)

    def chart(title: str, name: str, x: Measure, mark: float, caption: str) -> Chart:
        spreads = {place: _spread(each, name) for place, each in enumerate(drawn)}
        bars = [ranges("95% range", spreads, theme.BLUE)]
        return Chart(title, range_chart([each.label for each in drawn], bars, x, mark), caption)

    said = str(conclusion(outcomes, seen.unit))
    headings = ["Reading", "Chance below Bmsy", "B/Bmsy", "F/Fmsy", msy.title]
    note = (
        "Each reading changes one thing, and is assessed again. Brackets hold the 95% range. To "
        "take one up, change that answer, or set that index to Not used in the Data tab."
    )
    return [
        Table("Does the answer depend on how the data are read?", [], [], [said]),
        chart("Today's stock", "b_over_bmsy", STOCK_STATUS, 1.0, "The dotted line is Bmsy."),
        chart("MSY", "msy", msy, drawn[0]["msy"], "The dotted line is the MSY as assessed."),
        Table("Each reading", headings, [_reading_row(x, shown) for x in outcomes], [note]),
    ]


VIEWS = (
    series_view("ranges", "How sure?", _sureness),
    series_view("forms", "Other readings", _other_readings),
)
