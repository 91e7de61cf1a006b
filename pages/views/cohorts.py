"""Biomass by age over time, for the models that follow year classes."""

import numpy as np

from core.arrays import Floats
from core.numerics.grids import Table2D
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.maps import Plane, change_map, colour_reach, heat_map
from pages.charts.surfaces import surface
from pages.frame.page import Chart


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
