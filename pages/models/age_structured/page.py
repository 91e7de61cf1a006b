"""The age-structured page."""

import re
from dataclasses import replace
from pathlib import Path

from core.models.age_structured.family import AGE_STRUCTURED
from pages.frame.page import ModelPage, Panels, Prose, View
from pages.models.age_structured import ages, combinations, history, policy, value
from pages.views.about import closing_views, figures_table
from pages.views.links import to_comparison

SENSITIVITY, MODEL = closing_views(AGE_STRUCTURED, __file__)
SECTIONS = re.split(r"(?m)^(?=## )", Path(__file__).with_name("model.md").read_text("utf-8"))
MACKEREL = 3  # the place of the built-in stock's section
OWN = Prose("".join(SECTIONS[:MACKEREL] + SECTIONS[MACKEREL + 1 :]))


def _draw_model(scene: policy.AgeScene) -> Panels:
    """The mackerel's section and published results are left to the mackerel."""
    if scene.params.is_own:
        return [OWN, figures_table(scene), ages.own_table(scene.params)]
    return MODEL.draw(scene)


AGE_STRUCTURED_PAGE = ModelPage(
    AGE_STRUCTURED,
    (
        View("policy", "Policy", policy.draw),
        View("value", "Value", value.draw, (value.GEARS,)),
        View("ages", "Ages", ages.draw, (ages.SHOW,)),
        View("cases", "Eight cases", combinations.draw),
        View("stability", "Stability", history.draw_stability),
        View("history", "History", history.draw_history),
        SENSITIVITY,
        replace(MODEL, draw=_draw_model),
    ),
    links=(to_comparison("age-structured"),),
)
