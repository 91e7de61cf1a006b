"""The Verdict and Over time tabs: the user's harvest beside the three optima."""

from dataclasses import replace

import numpy as np

from core.fields import Choice
from core.models.biomass.cycles import TwoYearCycles
from core.models.biomass.equilibria import critical_fraction
from core.models.biomass.model import RISK_YEARS
from core.models.biomass.parameters import BiomassParams
from core.models.biomass.report import percentages
from core.models.biomass.summary import POLICIES, RiskCurves, policies, verdict
from core.models.biomass.trials import BAND
from core.report import Figures, chance
from pages.charts import theme
from pages.charts.figure import Measure, Trace
from pages.charts.lines import line, line_chart, median_and_band
from pages.charts.maps import Bands, Plane, map_or_change, point, shade
from pages.frame.page import Chart, Panels, Table
from pages.models.biomass.common import (
    COLOURS,
    NAMES,
    BiomassScene,
    amount,
    margins,
    stock_label,
    worth,
)
from pages.views.tables import figure_table

BESIDE = Choice(
    name="beside",
    label="Beside your harvest",
    default="feedback",
    options={name: NAMES[name] for name in reversed(POLICIES[1:])},
)
HORIZON = Choice(
    name="years",
    label="Years to show",
    default="50",
    options={years: f"{years} years" for years in ("20", "50", str(RISK_YEARS))},
)
COLUMNS = {"catch": "Catch this year", "value": "Value", "collapse_risk": "Collapse risk"}


def _rows(scene: BiomassScene, params: BiomassParams) -> dict[str, Figures]:
    rows, figures = {}, verdict(params, scene.source)
    for name, policy in policies(params, scene.source).items():
        shares = percentages(policy) if isinstance(policy, tuple) else "reacts to the stock"
        rows[f"{NAMES[name]}: {shares}"] = figures[name]
    return rows


def _table(scene: BiomassScene) -> Table:
    columns = [replace(scene.quantity(name), label=label) for name, label in COLUMNS.items()]
    columns.insert(2, chance("kept", "Share of the best rule's value"))
    rows = [_rows(scene, params) for params, _ in scene.scenarios()]
    note = "The best share and cycle are found without noise; all four are judged with it."
    return figure_table(
        "From today's stock", "Policy", columns, *rows, notes=[f"{note} {margins(scene)}"]
    )


def _cycles(scene: BiomassScene) -> Chart:
    params, best = scene.params, scene.source.get(scene.params.best_cycle(2)).fractions
    # Up to a little past where one year's rest can no longer save the stock.
    widest = max(2.2 * critical_fraction(params.biology()), *best, *params.fractions)
    reach, points = min(params.selectivity, widest), min(41 + params.grid // 20, 81)
    tables = [
        (scene.source.get(TwoYearCycles(scenario.best_cycle(2), reach, points)), scenario.money)
        for scenario, _ in scene.scenarios()
    ]
    found = tables[0][0]
    axes = [
        Measure(f"Share in the {year} year", "%", ".1f", (0, 100 * reach))
        for year in ("first", "second")
    ]
    plane = Plane(axes[0], axes[1], 100 * found.fractions, 100 * found.fractions)
    value, before = (cycles.value * money for cycles, money in (tables[0], tables[-1]))
    marks = [
        shade(plane, "Collapses", found.collapses > 0),
        point("Best", 100 * np.array(best), "star", "white"),
    ]
    if len(own := params.held_fractions) <= 2:
        marks.append(point("Yours", (100 * own[0], 100 * own[-1])))
    low = value.min() if np.median(value) < 0 else 0.0  # most cycles can run at a loss
    bands = Bands.between(low, max(value.max(), params.money / 1000), theme.VALUE_SCALE)
    changed = None if np.array_equal(value, before) else before
    return Chart(
        "Value of a two-year cycle, without noise" + (": change" if changed is not None else ""),
        map_or_change(plane, worth(params), value, changed, bands, marks),
        "The stock collapses in the veiled area.",
        click_sets=("fractions.0", "fractions.1"),
        click_hint="Click to make a cycle your harvest.",
    )


def _risks(scene: BiomassScene) -> Chart:
    traces: list[Trace] = []
    error = 0.0
    for params, pinned in scene.scenarios():
        risks = scene.source.get(RiskCurves(scene.family.preview(params).replace(volatility=0)))
        error = max(error, risks.error.max())
        for name, risk in zip(POLICIES, risks.risk, strict=True):
            trace = line(NAMES[name], 100 * risks.volatility, 100 * risk, COLOURS[name], pinned)
            if name == "constant" and not pinned:  # the best cycle's line often lies on it
                trace["line"]["width"] += 3
            traces.append(trace | {"showlegend": not pinned})
    now = (scene.params.volatility, scene.report.summary["collapse_risk"] or 0.0)
    traces.append(point("Now", 100 * np.array(now)) | {"showlegend": False})
    kind = scene.params.in_units(scene.params.number("volatility"))
    reach = 100 * max(kind.span[1], scene.params.volatility)
    axes = Measure(kind.label, "%", limits=(0, reach)), Measure("Risk", "%", limits=(-2, 102))
    return Chart(
        "Collapse risk against volatility",
        line_chart(traces, *axes),
        f"A collapse is a fall below 1% of the unfished stock within {RISK_YEARS} years. Lines are "
        f"from fewer futures than the table: ± {np.ceil(100 * error):.0f}.",
        click_sets=("volatility",),
    )


def draw_verdict(scene: BiomassScene) -> Panels:
    return [_table(scene), _cycles(scene), _risks(scene)]


def draw_paths(scene: BiomassScene) -> Panels:
    span = int(scene.options["years"])
    years = np.arange(1.0, span + 1)
    traces: list[list[Trace]] = [[], []]
    for params, pinned in scene.scenarios():
        for name in ("own", scene.options["beside"]):
            score = scene.source.get(params.trial(policies(params, scene.source)[name]))
            for lines, levels in zip(traces, (score.stock, score.catch), strict=True):
                levels = params.capacity * levels[:, :span]
                lines += median_and_band(NAMES[name], years, levels, BAND, COLOURS[name], pinned)
    caption = "Add volatility to see the range of what could happen."
    if scene.params.volatility:
        caption = "Lines are medians of the simulated futures; bands hold eight in ten."
    year = Measure("Year", "1 is this year", "d", (1, span), is_numbered=True)
    return [
        Chart(what, line_chart(lines, year, amount(scene.params, what)), caption)
        for what, lines in zip([stock_label(scene.params), "Catch"], traces, strict=True)
    ]
