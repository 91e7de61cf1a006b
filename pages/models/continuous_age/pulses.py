"""The Pulses tab: the best effort at three costs and three demand slopes, and what pulses gain."""

from dataclasses import replace

from core.models.continuous_age.parameters import COSTS, SLOPES
from core.models.continuous_age.solver import Pulses
from core.models.continuous_age.summary import rhythm
from core.optimal_control.pulses import NAMES
from pages.charts import theme
from pages.charts.figure import Trace
from pages.charts.lines import THIS_ROW, small_multiples, thin_line
from pages.frame.page import Chart, Panels
from pages.models.continuous_age.policy import BEST, EFFORT, CodScene, last_years, time_axis


def _row(scene: CodScene, cost: float, slope: float) -> tuple[str, list[Trace]]:
    is_here = (scene.params.cost, scene.params.demand_slope) == (cost, slope)
    traces, headings = [], []
    for params, pinned in scene.scenarios():
        optimum = params.replace(cost=cost, demand_slope=slope).optimum()
        solution, colour = scene.source.get(optimum), theme.TODAY if is_here else BEST
        times = optimum.setting.times
        traces.append(thin_line("Best path", times, solution.effort, colour, pinned))
        beat = rhythm(optimum, scene.source)
        swing = f"{NAMES[beat.manner]}, variability {beat.variability:.2f}"
        name = f"Slope {slope:g}" if slope else "Constant price"
        headings.append(f"{name}: {swing if solution.converged else 'not converged'}")
    return THIS_ROW * is_here + headings[0], traces


def _gain(scene: CodScene, cost: float) -> str:
    gain = scene.source.get(Pulses(scene.params.replace(cost=cost, demand_slope=0).optimum()))
    if gain.share is None:
        return "Smooth fishing does not pay at this cost."
    words = f"At a constant price, pulses earn {gain.share:.2%} more than the middle row's path."
    return words if gain.converged else f"Not converged. {words}"


def draw(scene: CodScene) -> Panels:
    params = scene.params
    columns = [dict(_row(scene, cost, slope) for slope in SLOPES) for cost in COSTS]
    top = max(trace["y"].max() for rows in columns for row in rows.values() for trace in row)
    y = replace(EFFORT, limits=(0, 1.05 * top or 0.1))
    first, last = params.setting().settled_years
    remarks = (
        f"Variability is effort's s.d. over its mean in years {first:g} to {last:g}.",
        f"The pulses follow the model's half-year step. {THIS_ROW}marks this scenario.",
        "The shaded last years are not advice.",
    )
    return [
        Chart(
            f"Cost {cost:,.0f}".replace(",", "\u202f"),
            small_multiples(rows, time_axis(params), y, [last_years(params)]),
            f"{_gain(scene, cost)} {remark}",
        )
        for cost, rows, remark in zip(COSTS, columns, remarks, strict=True)
    ]
