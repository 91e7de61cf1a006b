"""The regime map of every stage-structured page."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from core.models.regimes import HasRegimes, RegimeSweep
from core.report import Regime
from pages.charts import theme
from pages.charts.figure import Trace, lower
from pages.charts.maps import Plane, point
from pages.charts.regions import borders, region_map
from pages.frame.page import Chart, Scene
from pages.views.sensitivity import HERE, parameter_axis


def regime_chart(
    scene: Scene[Any],
    model: type[HasRegimes],
    up_name: str,
    regime: Callable[[int], Regime],
    colours: Sequence[str],
    words: str,
    marks: Sequence[Trace] = (),
) -> Chart:
    """The best regime over price and another parameter. `colours` go by a regime's code."""
    names = ("price", up_name)
    across, up = kinds = tuple(scene.params.fields()[name] for name in names)
    now, *pinned = (
        scene.source.get(RegimeSweep.through(params, model, names))
        for params, _ in scene.scenarios()
    )
    axes = parameter_axis(across), parameter_axis(up)
    plane = Plane(*axes, now.x * across.scale, now.y * up.scale)
    inside: dict[Regime, Any] = {}
    for code in np.unique(now.codes).tolist():  # several of a map's codes can be one regime
        inside[regime(code)] = inside.get(regime(code), False) | (now.codes == code)
    regions = {r.name.capitalize(): (where, colours[r.code]) for r, where in inside.items()}
    here, *there = (
        [getattr(params, kind.name) * kind.scale for kind in kinds]
        for params, _ in scene.scenarios()
    )
    traces = list(marks)
    for old, place in zip(pinned, there, strict=True):
        if np.ptp(old.codes) and not np.array_equal(old.codes, now.codes):
            own = Plane(*axes, old.x * across.scale, old.y * up.scale)
            traces.append(borders(own, "Baseline's borders", old.codes))
        if place != here:
            traces.append(point("Baseline", place, "square", theme.NEUTRAL))
    figure = region_map(plane, regions, [*traces, point(HERE, here)])
    title = f"Best regime by {lower(across.label)} and {lower(up.label)}"
    return Chart(title, figure, words, click_sets=names)
