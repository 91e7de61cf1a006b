"""For the models that follow year classes: the value of a constant effort, and biomass by age."""

from collections.abc import Sequence

import numpy as np
from scipy.interpolate import CubicSpline

from core.arrays import Floats
from core.numerics.grids import Table2D
from core.optimal_control.constant import ConstantMap
from core.report import Quantity
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.maps import Bands, Plane, change_map, colour_reach, heat_map, shade, trail
from pages.charts.surfaces import surface, surface_and_map
from pages.frame.page import Chart, Panel

HERE = "Best with this gear"


def _ridge(sweep: ConstantMap) -> Floats:
    """The best allowed level at each shift; NaN where none pays, or it is off the map."""
    levels = np.linspace(0, sweep.levels[-1], 400)
    value, slack = (CubicSpline(sweep.levels, z)(levels) for z in (sweep.value, sweep.slack))
    allowed = np.where(slack >= 0, value, -np.inf)
    best = levels[allowed.argmax(axis=0)]
    return np.where((allowed.max(axis=0) > 0) & (best < levels[-1]), best, np.nan)


def constant_panels(
    maps: Sequence[ConstantMap],
    effort: Measure,
    quantity: Quantity,
    best: tuple[float | None, float],
    origin: float,
    words: str = "",
) -> list[Panel]:
    """`maps` are this scenario's and any baseline's, and `best` its effort and shift of the gear.

    `origin` is the age at selection of the unshifted gear.
    """
    now, ages = maps[0], maps[0].shifts + origin
    plane = Plane(
        Measure("Age at selection", "years", ".1f", (ages[0], ages[-1])),
        Measure(effort.label, effort.unit, effort.digits, (0, now.levels[-1])),
        ages,
        now.levels,
    )
    tables = [each.value.T * quantity.scale for each in maps]
    z = Measure("Value", quantity.page_unit, ",.3~r")
    here = (HERE, best[1] + origin, np.nan if best[0] is None else best[0])
    marks = [trail("Best at each age", np.c_[ages, _ridge(now)], theme.PINK, dashed=True)]
    if (now.slack < 0).any():
        marks.append(shade(plane, "Breaks the floor", now.slack.T < 0))
    bands = Bands.from_zero(tables[0].max(), theme.VALUE_SCALE, zero="loss")
    solid, flat = surface_and_map(plane, z, tables, here, bands, marks)
    title = f"{solid.subject} of a constant {effort.label.lower()}"
    return [
        Chart(title, solid, words),
        Chart(
            f"{title}, from above",
            flat,
            click_hint="Click to set the gear's selectivity.",
            click_sets=("selectivity",),
            click_origin=(origin, 0.0),
        ),
    ]


def cohort_charts(time: Measure, z: Measure, tables: list[Table2D], words: str) -> list[Chart]:
    """A heat map and a surface of this scenario's table [time, age], or its change from another."""
    times, ages, table = tables[0]
    plane = Plane(time, Measure("Age", "years", ".3~f", (ages[0], ages[-1])), times, ages)
    change: Floats = table - tables[-1].on(times, ages)
    change[times > tables[-1].x[-1]] = np.nan  # the baseline ends sooner
    is_change = bool(np.nanmax(np.abs(change)) > 1e-9 * table.max())
    if is_change:
        z, table = z.change(), change
        flat = change_map(plane, z, table, colour_reach(table))
    else:
        flat = heat_map(plane, z, table, theme.VALUE_SCALE)
    return [
        Chart(f"{z.label} by age", flat, f"Each year class runs up to the right. {words}"),
        Chart(f"{z.label} by age, as a surface", surface(plane, z, table, is_change=is_change)),
    ]
