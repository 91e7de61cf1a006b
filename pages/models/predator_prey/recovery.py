"""The Risk and Plans tabs: the chances of each stock, and what a recovery plan gains and costs."""

from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.fields import Choice
from core.models.predator_prey.model import COLLAPSED, HORIZON, RECOVERED
from core.models.predator_prey.parameters import PLAN_NAMES, PLANS, PredatorPreyParams
from core.models.predator_prey.summary import TradeOff, loss_share, summarise
from core.report import Figures
from pages.charts import theme
from pages.charts.figure import Measure, Trace, flat_figure, hover_text
from pages.charts.lines import line, line_chart
from pages.charts.maps import Bands, outline, point
from pages.charts.marks import told_apart
from pages.charts.regions import region_map
from pages.frame.page import Chart, Panels, Table
from pages.models.predator_prey.stocks import PLAN, STOCK, Case, PreyScene, Stocks
from pages.views.tables import figure_table

WHOSE = Choice(
    name="risk",
    label="Whose risk",
    default="capelin",
    options={"capelin": "Capelin", "cod": "Cod"},
)
SHOW = Choice(
    name="plans",
    label="What to show",
    default="today",
    options={"today": "Plans compared", "maps": "Gain and loss", "theta": "As θ runs"},
)
GAIN, LOSS = Measure("Gain in recovery", "points", ".1f"), Measure("Loss of value", "%", ".2f")
CHANCE = Measure("Chance", "%")
GOOD, BAD = (Bands.between(0, 100, scale, 10) for scale in (theme.CHANCE_SCALE, theme.LOSS_SCALE))
PLAN_COLOURS = [theme.ORANGE, theme.GREEN, theme.PINK]
COLUMNS = {
    "plan_prey_catch": "Capelin quota",
    "plan_predator_catch": "Cod quota",
    "plan_recovery_probability": "Recovery",
    "plan_gain": "Gain",
    "plan_cost": "Cost",
    "plan_loss": "Loss",
    "plan_elasticity": "Gain per loss",
}


def draw_risk(scene: PreyScene) -> Panels:
    stocks = Stocks(scene)
    if scene.options["risk"] == "capelin":
        maps = [
            ("Capelin recovers", "best", 0, GOOD, f"At least {RECOVERED:.0f} kt"),
            ("Capelin collapses", "best", 1, BAD, f"Under {COLLAPSED:.0f} kt"),
        ]
    else:
        scarce = f"Under the break-even stock of {stocks.now.problem.break_even:.0f} kt"
        maps = [
            ("Cod ends too scarce to fish", whose, 2, BAD, scarce) for whose in ("best", "plan")
        ]
    return [
        stocks.chart(
            f"{event} under the {'best policy' if whose == 'best' else 'plan'}",
            CHANCE,
            lambda case, whose=whose, index=index: 100 * getattr(case, whose).chances[index],  # type: ignore[misc]
            bands,
            stocks.marks(),
            f"{meaning} in year {HORIZON}, from each starting point.",
        )
        for event, whose, index, bands, meaning in maps
    ]


def _rows(scene: PreyScene, params: PredatorPreyParams) -> dict[str, Figures]:
    rows = {plan: summarise(params.replace(plan=plan), scene.source) for plan in PLANS}
    names = {column: column.removeprefix("plan_") for column in list(COLUMNS)[:3]}
    usual = rows[params.plan]
    best = Figures(
        {column: usual[name] for column, name in names.items()},
        {column: usual.errors[name] for column, name in names.items()},
        usual.converged,
    )
    return {"Best policy": best} | {PLANS[plan]: row for plan, row in rows.items()}


def _table(scene: PreyScene) -> Table:
    columns = [replace(scene.quantity(name), label=label) for name, label in COLUMNS.items()]
    rows = [_rows(scene, params) for params, _ in scene.scenarios()]
    title = f"From today's stocks, with θ = {scene.params.theta:g}"
    return figure_table(title, "Policy", columns, *rows)


def _chance_contours(stocks: Stocks) -> list[Trace]:
    """Two contours of the chance of recovery under the best policy."""
    table = stocks.read(lambda case: case.best.chances[0])
    levels = {0.5: theme.NEUTRAL, 0.9: theme.BLUE}
    lines = [outline(stocks.plane, f"Best: {at:.0%}", table, at, hue) for at, hue in levels.items()]
    return told_apart(lines)


def _today(stocks: Stocks) -> Panels:
    plan, inside = stocks.scene.params.plan, stocks.read(lambda case: case.plan.area) > 0.5
    regions = {"Plan": (inside, PLAN), "Best policy": (~inside, "#e8f1f8")}
    marks = stocks.marks()
    if (before := stocks.pinned(lambda case: case.plan.area)) is not None:
        marks.insert(0, outline(stocks.plane, "Baseline's plan", before))
    return [
        _table(stocks.scene),
        Chart(
            f"Where plan {plan} applies",
            region_map(stocks.plane, regions, marks),
            "Inside its area, capelin is closed and θ times the best cod catch is taken.",
            click_sets=STOCK,
        ),
        stocks.chart(
            f"Capelin recovers under plan {plan}",
            CHANCE,
            lambda case: 100 * case.plan.chances[0],
            GOOD,
            [*_chance_contours(stocks), *stocks.marks()],
            "The lines are the chances under the best policy.",
        ),
    ]


def _maps(stocks: Stocks) -> Panels:
    def gain(case: Case) -> Floats:
        return 100 * (case.plan.chances[0] - case.best.chances[0])

    def gain_bands(table: Floats) -> Bands:
        return Bands.between(min(table.min(), 0), max(table.max(), 1), theme.CHANCE_SCALE)

    plan, marks = stocks.scene.params.plan, stocks.marks(stocks.now.plan.catch)
    return [
        stocks.chart(
            f"Plan {plan}'s gain in recovery",
            GAIN,
            gain,
            gain_bands,
            marks,
            "Percentage points more than under the best policy. The path is the plan's.",
        ),
        stocks.chart(
            f"Plan {plan}'s loss of value",
            LOSS,
            lambda case: loss_share(case.plan.loss, case.solution.value),
            lambda table: Bands.from_zero(max(table.max(), 0.1), theme.LOSS_SCALE),
            marks,
            "As a share of the best policy's value.",
        ),
    ]


def _trade_off(stocks: Stocks) -> Panels:
    scene, against_loss, against_theta = stocks.scene, [], []
    hover = hover_text("%{fullData.name}, θ = %{customdata:.2f}", GAIN.hover("y"), LOSS.hover("x"))
    for params, pinned in scene.scenarios():
        job = TradeOff.around(scene.family.preview(params))
        if pinned and job == TradeOff.around(scene.family.preview(scene.params)):
            continue
        curves = scene.source.get(job)
        dots = {"mode": "lines+markers", "customdata": curves.theta, "hovertemplate": hover}
        plans = zip(PLAN_NAMES.values(), PLAN_COLOURS, curves.gain, curves.loss, strict=True)
        for name, colour, gain, loss in plans:
            against_loss.append(line(name, loss, gain, colour, pinned) | dots)
            against_theta.append(line(name, curves.theta, gain, colour, pinned))
    here = np.array([scene.report.summary[name] for name in ("plan_loss", "plan_gain")], float)
    against_loss.append(point("This plan", here))
    against_theta.append(point("This plan", (scene.params.theta, here[1])))
    return [
        Chart(
            "Gain against loss, from today's stocks",
            flat_figure(told_apart(against_loss), LOSS, GAIN),
            "Dots are values of θ from 1 to 2.5, at preview accuracy. Higher and further left is "
            "better.",
        ),
        Chart(
            "Gain against θ",
            line_chart(against_theta, Measure("Extra cod θ", "× best", ".2f"), GAIN),
            click_sets=("theta",),
        ),
    ]


def draw_plans(scene: PreyScene) -> Panels:
    draw = {"today": _today, "maps": _maps, "theta": _trade_off}[scene.options["plans"]]
    return draw(Stocks(scene))
