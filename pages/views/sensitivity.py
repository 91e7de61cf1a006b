"""The Sensitivity tab: any figure of the summary against one or two parameters."""

from typing import Any

import numpy as np

from core.arrays import Floats
from core.family import Family, P
from core.fields import Choice, Number
from core.models.sweep import Sweep, SweepResult, sweepable
from core.report import PROBABILITY, Quantity
from pages.charts import theme
from pages.charts.figure import Measure, lower
from pages.charts.lines import band, line, line_chart
from pages.charts.maps import Bands, Plane, point
from pages.charts.surfaces import surface_and_map
from pages.frame.page import Chart, Panels, Prose, Scene, View

HERE = "This scenario"
OTHER_RANGE = "The baseline's slider has another range, so no change is shown."


def sensitivity_view(family: Family[P], figure: str = "value") -> View[P]:
    figures = {quantity.name: quantity.label for quantity in family.quantities}
    names = {kind.name: kind.label for kind in sweepable(family.params)}
    options = (
        Choice(name="figure", label="Show", default=figure, options=figures),
        Choice(name="against", label="against", default=next(iter(names)), options=names),
        Choice(name="and", label="and", default="none", options={"none": "Nothing else"} | names),
    )
    return View("sensitivity", "Sensitivity", _draw, options)


def _draw(scene: Scene[Any]) -> Panels:
    chosen = dict.fromkeys([scene.options["against"], scene.options["and"]])
    kinds = [scene.params.shown_fields()[name] for name in chosen if name != "none"]
    names = tuple(kind.name for kind in kinds)
    sweeps = [Sweep.around(scene.family.name, params, names) for params, _ in scene.scenarios()]
    if sweeps[0] == sweeps[-1]:  # a baseline that differs only in what is swept adds nothing
        del sweeps[1:]
    results = [scene.source.get(sweep) for sweep in sweeps]
    quantity = scene.quantity(scene.options["figure"])
    if np.isnan(_shown(scene, quantity, results[0].values)).all():
        swept = " and ".join(lower(kind.label) for kind in kinds)
        return [
            Prose(
                f"**There is nothing to draw.** With all else as it is now, the model gives no "
                f"“{quantity.label}” at any {swept}. The notes below may say why. Change a "
                "setting, or show another figure."
            )
        ]
    return (_curve if len(kinds) == 1 else _map)(scene, kinds, results)


def parameter_axis(kind: Number) -> Measure:
    low, high = kind.span
    return Measure(kind.label, kind.page_unit, ".3~r", (low * kind.scale, high * kind.scale))


def _shown(scene: Scene[Any], quantity: Quantity, table: Floats) -> Floats:
    names = [each.name for each in scene.family.quantities]
    return quantity.drawn(table[names.index(quantity.name)])


def _place(scene: Scene[Any], quantity: Quantity, kinds: list[Number]) -> list[float]:
    """This scenario's place on each axis, and its figure."""
    value = scene.report.summary[quantity.name]
    place = [getattr(scene.params, kind.name) * kind.scale for kind in kinds]
    return [*place, np.nan if value is None else float(quantity.drawn(value))]


def _caption(sweeps: list[SweepResult]) -> str:
    words = "Every point is solved afresh at preview accuracy, with all else as it is now."
    if count := sum(sweep.unconverged for sweep in sweeps):
        words += f" Warning: {count} of the points did not converge."
    if count := sum(sweep.refused for sweep in sweeps):
        words += f" {count} points are left out, as their settings cannot go together."
    return words


def _curve(scene: Scene[Any], kinds: list[Number], sweeps: list[SweepResult]) -> Panels:
    quantity, result = scene.quantity(scene.options["figure"]), sweeps[0]
    (kind,), label = kinds, quantity.label
    x = result.x * kind.scale
    y, error = (_shown(scene, quantity, table)[:, 0] for table in (result.values, result.errors))
    low, high = np.clip([y - error, y + error], *quantity.limits)
    edges = {"less its error": low, "plus its error": high}
    traces = [
        *band(label, x, edges, theme.BLUE),
        line(label, x, y, theme.BLUE) | {"mode": "lines+markers"},
    ]
    for before in sweeps[1:]:
        old = _shown(scene, quantity, before.values)[:, 0]
        traces.append(line(label, before.x * kind.scale, old, theme.BLUE, is_baseline=True))
    traces.append(point(HERE, _place(scene, quantity, kinds)))
    figure = line_chart(traces, parameter_axis(kind), Measure(label, quantity.page_unit, ",.3~r"))
    caption = f"{_caption(sweeps)} The band is the numerical error."
    if scene.options["and"] == scene.options["against"]:
        caption = f"Choose two different parameters to see a map. {caption}"
    if np.isnan(y).any():
        caption = f"There is no such figure where the line is missing. {caption}"
    elif np.all(np.abs(y - y[0]) <= error + error[0]):
        caption = f"{kind.label} makes no clear difference to this figure. {caption}"
    return [Chart(f"{label} against {lower(kind.label)}", figure, caption)]


def _chance_bands(table: Floats) -> Bands:
    """Ten points wide at the least, so that a sure event's colours stay within 100%."""
    low = min(np.nanmin(table), 90.0)
    return Bands.between(low, max(np.nanmax(table), low + 10), theme.VALUE_SCALE)


def _map(scene: Scene[Any], kinds: list[Number], sweeps: list[SweepResult]) -> Panels:
    quantity, result = scene.quantity(scene.options["figure"]), sweeps[0]
    across, up = kinds
    plane = Plane(
        parameter_axis(across), parameter_axis(up), result.x * across.scale, result.y * up.scale
    )
    tables = [_shown(scene, quantity, each.values) for each in sweeps]
    gaps = ""
    if not np.array_equal([result.x, result.y], [sweeps[-1].x, sweeps[-1].y]):
        tables, gaps = tables[:1], f"{OTHER_RANGE} "
    elif np.isnan(tables[0] - tables[-1]).all():
        tables, gaps = tables[:1], "The baseline has no such figure, so no change is shown. "
    if np.isnan(tables[0] - tables[-1]).any():
        gaps += "There is no such figure where the map is blank. "
    x, y, height = _place(scene, quantity, kinds)
    z = Measure(quantity.label, quantity.page_unit, ",.3~r")
    bands = _chance_bands(tables[0]) if quantity.unit == PROBABILITY else None
    surface, flat = surface_and_map(plane, z, tables, (HERE, x, y), bands, height=height)
    error = np.nan_to_num(_shown(scene, quantity, result.errors)).max()
    caption = f"{gaps}{_caption(sweeps)} The largest numerical error is {error:.2g} {z.unit}."
    between = f"Interpolated between {len(result.x)} × {len(result.y)} solved points."
    return [
        Chart(flat.subject, flat, caption, click_sets=(across.name, up.name)),
        Chart(f"{surface.subject} ({z.unit}), as a surface", surface, between),
    ]
