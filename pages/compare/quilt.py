"""The tables of indicators: the main ones shaded, and all of them with their spread."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.closed_loop.indicators import INDICATORS, TERMS
from core.compare.parameters import Comparison
from core.compare.report import describe
from core.compare.summary import Row, Summary
from core.report import Figures
from pages.compare.common import (
    CompareScene,
    column,
    found_in,
    pinned_rows,
    swatch,
    term_labels,
)
from pages.frame.page import Panels, Table
from pages.views.tables import figure_table

MAIN = ("share_of_optimum", "npv", "risk3", "catch", "aav", "stock", "green", "closed")
MORE = ("risk1", "risk2", "catch_over_msy", "limited", "rebuilding")
SPREAD = ("catch", "aav", "stock")
TUNE_ALL = {"rule.tune-all": "Tune all rules"}


def _ranges(found: Summary) -> dict[str, tuple[float, float]]:
    """From worst to best. They are fixed, so that a trivial gap stays pale."""
    ref, top = found.loop.reference, found.optimum.figures()["npv"] if found.optimum else 0.0
    return {
        "share_of_optimum": (0.5, 1.0),
        "npv": (top / 2, top),
        "risk3": (0.2, 0.0),
        "catch": (0.0, ref.msy),
        "aav": (0.5, 0.0),
        "stock": (ref.blim, max(ref.unfished, ref.blim)),
        "green": (0.0, 1.0),
        "closed": (0.5, 0.0),
    }


def shade(value: float | None, worst: float, best: float) -> float:
    if value is None or worst == best:
        return 0.0
    return float(np.clip((value - worst) / (best - worst), 0, 1))


def _label(row: Row, params: Comparison) -> str:
    return row.title + " (over the limit)" * (not row.meets(params.risk_limit))


def _table(scene: CompareScene, found: Summary, title: str, names: Sequence[str]) -> Table:
    term, params, pinned = scene.options["term"], scene.params, pinned_rows(scene)
    rows = {_label(row, params): row.figures(term) for row in found.rows}
    before = {row.name: pinned.get(row.name, row).figures(term) for row in found.rows}
    table = figure_table(title, "Rule", [column(params, name) for name in names], rows, before)
    return replace(table, swatches=[swatch(row) for row in found.rows])


def _quilt(scene: CompareScene, found: Summary) -> Table:
    term, ranges, params = scene.options["term"], _ranges(found), scene.params
    has_shares = found.best.figures().values["share_of_optimum"] is not None
    names = MAIN if has_shares else ("loss", *MAIN[1:])
    figures: list[Figures] = [row.figures(term) for row in found.rows]
    blim = column(params, "stock").show(found.loop.reference.blim)
    blim = f"each run's own, about {blim}" if found.loop.is_own("blim") else blim
    notes = [
        f"Bluer is better. Risk 3 is the chance of being below Blim ({blim}) in the worst year, "
        f"from year {found.loop.risk_from}. Catch swings are the average yearly change in catch. "
        "Kobe green is the share of years with the stock at or above Bmsy and fishing at or below "
        "Fmsy. Share, value and the risk limit are for all years; catch, swings and stock are "
        "medians over the runs. A year is closed if its catch is under 1% of MSY. "
        "Even a risk that no run met has a ±, which says how large it may be."
    ]
    table = _table(scene, found, f"Indicators. {term_labels(params)[term]}", names)
    shades = [[shade(f.values[n], *ranges.get(n, (0, 0))) for n in names] for f in figures]
    return replace(table, shades=shades, notes=[*table.notes, *notes])


def _settings(params: Comparison, found: Summary) -> Table:
    rows = [[row.title, describe(params, row.rule)] for row in found.rows if row.rule]
    note = "A rule keeps its settings when the scenario changes, until it is tuned again."
    swatches = [swatch(row) for row in found.rules]
    return Table("The rules", ["Rule", "Settings"], rows, [note], swatches=swatches)


def draw(scene: CompareScene) -> Panels:
    found = found_in(scene)
    return [_quilt(scene, found), _settings(scene.params, found), _rest(scene, found)]


def _rest(scene: CompareScene, found: Summary) -> Table:
    table, term = _table(scene, found, "More indicators", MORE), scene.options["term"]
    columns = [column(scene.params, name) for name in SPREAD]

    def spreads(row: Row) -> list[str]:
        by_name = dict(
            zip(INDICATORS, row.scores.by_term[row.place, TERMS.index(term)], strict=True)
        )
        ends = [(quantity, by_name[quantity.name][2:]) for quantity in columns]
        return [quantity.span(low, high) for quantity, (low, high) in ends]

    fastest = found.scores.fastest_rebuilding
    unfished = "not within them" if fastest is None else f"{fastest:.0f}"
    note = (
        "Risk 1 is the mean yearly chance of being below Blim, and risk 2 the chance of ever being "
        "below it. Time to Bmsy is until half the runs are there, and a dash is not within the "
        f"years shown; with no fishing it is {unfished}. The ranges hold nine runs in ten."
    )
    return replace(
        table,
        headings=[*table.headings, *(f"{q.label}, range ({q.page_unit})" for q in columns)],
        rows=[[*cells, *spreads(row)] for cells, row in zip(table.rows, found.rows, strict=False)],
        notes=[note],
    )
