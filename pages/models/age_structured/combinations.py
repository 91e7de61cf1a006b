"""The Eight cases tab: the best path under each price rule, gear and natural mortality."""

import itertools
from dataclasses import replace

from core.models.age_structured.model import pick
from core.models.age_structured.summary import manner, optimum_figures
from core.optimal_control.pulses import NAMES
from pages.charts import theme
from pages.charts.figure import Trace
from pages.charts.lines import THIS_ROW, small_multiples
from pages.frame.page import Chart, Panels, Prose
from pages.models.age_structured.policy import BEST, FISHING, AgeScene, run_traces, time_axis

RULES = {"constant": "Constant price", "weight": "Price by weight"}
GEARS = {"observed": "Observed gear", "knife-edge": "Knife-edge"}
MORTALITIES = {"constant": "mortality 0.15", "by-age": "mortality by age"}
NO_CASES = Prose(
    "**This tab does not apply to your own stock.** Its eight cases are two price rules, two gears "
    "and two natural mortalities of the built-in stock, and yours has one of each. To try another "
    "gear or price, move those sliders or open the Sensitivity tab."
)


def _row(scene: AgeScene, **case: str) -> tuple[str, list[Trace]]:
    is_here = all(getattr(scene.params, name) == value for name, value in case.items())
    traces, verdicts = [], []
    for params, pinned in scene.scenarios():
        optimum = params.replace(volatility=0, **case).optimum()
        solution, worth = scene.source.get(optimum), optimum_figures(optimum, scene.source)
        f = pick(solution.series, "f") * (not solution.infeasible)
        traces += run_traces("Best path", f, theme.TODAY if is_here else BEST, pinned)
        if solution.infeasible:
            verdicts.append("infeasible")
        else:
            value = scene.quantity("value").digits(worth["value"], worth.errors["value"])
            verdicts.append(f"{NAMES[manner(solution)]}, worth {value}")
    name = f"{GEARS[case['gear']]}, {MORTALITIES[case['mortality']]}"
    return f"{THIS_ROW * is_here}{name}: {verdicts[0]}", traces


def draw(scene: AgeScene) -> Panels:
    if scene.params.is_own:
        return [NO_CASES]
    columns = [
        dict(
            _row(scene, price_rule=rule, gear=gear, mortality=mortality)
            for mortality, gear in itertools.product(MORTALITIES, GEARS)
        )
        for rule in RULES
    ]
    top = max(trace["y"].max() for rows in columns for row in rows.values() for trace in row)
    x, y = time_axis(scene.params), replace(FISHING, limits=(0, 1.05 * top or 0.1))
    money = scene.quantity("value").page_unit  # in the title: a phone's rows have no room for it
    captions = (
        f"Whatever favours old fish favours pulses. {THIS_ROW}marks this scenario's case.",
        "Solved without noise; all else is as it is now.",
    )
    return [
        Chart(f"{rule} (worth in {money})", small_multiples(rows, x, y), caption)
        for rule, rows, caption in zip(RULES.values(), columns, captions, strict=True)
    ]
