"""The Noise tab: how noise moves the adult stock that is aimed at."""

from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.models.escapement.model import ClamModel
from core.models.escapement.parameters import EscapementParams
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.lines import line, line_chart, vertical_line
from pages.charts.maps import Plane, change_map, colour_reach, outline, point
from pages.charts.marks import told_apart
from pages.frame.page import Chart, Panels
from pages.models.escapement.policy import ADULT, ClamScene
from pages.views.sensitivity import HERE, parameter_axis

DISCOUNT, VOLATILITY = (EscapementParams.number(name) for name in ("discount", "volatility"))
DISCOUNTS, NOISES = np.linspace(*DISCOUNT.span, 59), np.linspace(*VOLATILITY.span, 31)


def _shifts(model: ClamModel) -> Floats:
    """In per cent [discount, volatility]; NaN where noise has no target to move."""
    discounts, noises = np.meshgrid(DISCOUNTS, NOISES, indexing="ij")
    calm, noisy = replace(model, discount=discounts, volatility=noises).adult_targets()
    return 100 * np.divide(noisy - calm, calm, out=0 * noisy, where=calm > 0)


def draw(scene: ClamScene) -> Panels:
    params, x, lines = scene.params, parameter_axis(DISCOUNT), []
    for each, pinned in scene.scenarios():
        calm, noisy = replace(each.model(), discount=DISCOUNTS).adult_targets()
        lines.append(line("Without noise, σ*", 100 * DISCOUNTS, calm, ADULT, pinned))
        if not pinned:
            style = {"line": {"color": theme.PINK, "width": 1.5}}
            lines.append(line("With noise, m*", 100 * DISCOUNTS, noisy, theme.PINK) | style)
    lines.append(vertical_line(HERE, 100 * params.discount, (0, lines[0]["y"].max()), theme.TODAY))
    plane = Plane(x, parameter_axis(VOLATILITY), 100 * DISCOUNTS, 100 * NOISES)
    now, *pinned_shifts = (_shifts(each.model()) for each, _ in scene.scenarios())
    marks = [
        outline(plane, name, np.where(NOISES > 0, table, table[:, 1:2]), 0.0, colour)
        for name, table, colour in zip(
            ("No effect", "No effect, baseline"),
            (now, *pinned_shifts),
            (theme.SLATE, theme.NEUTRAL),
            strict=False,
        )
        if (table > 0).any() and (table < 0).any()
    ]
    marks = told_apart(marks)
    marks.append(point(HERE, (100 * params.discount, 100 * params.volatility)))
    reach, z = max(colour_reach(now), 0.01), Measure("Shift", "%", "+.3f")
    words = "Purple (+): leave more. Orange (−): leave less."
    if np.isnan(now).any():
        words += " Blank: every immature is taken, so there is no target to move."
    elif not now.any():
        words += " Noise changes nothing while only adults are fished."
    return [
        Chart(
            "Adult stock to aim at",
            line_chart(lines, x, Measure("Adults", "kt", ",.5~r")),
            "Under noise the target is next year's expected adult stock. The lines lie close.",
        ),
        Chart(
            "How far noise moves that target",
            change_map(plane, z, now, reach, marks),
            words,
            click_sets=("discount", "volatility"),
        ),
    ]
