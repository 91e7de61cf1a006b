"""The Model tab, which leaves the mackerel's sections and published results to the mackerel."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from pages.frame.page import Panel, Prose
from pages.models.age_structured.ages import own_table
from pages.models.age_structured.policy import AgeScene
from pages.views.about import figures_table, model_view

DESCRIPTION = Path(__file__).with_name("model.md")
SECTIONS = re.split(r"(?m)^(?=## )", DESCRIPTION.read_text(encoding="utf-8"))
MACKEREL = 3  # the place of the built-in stock's section
OWN = Prose("".join(SECTIONS[:MACKEREL] + SECTIONS[MACKEREL + 1 :]))
USUAL = model_view(DESCRIPTION)


def _draw(scene: AgeScene) -> Sequence[Panel]:
    if scene.params.is_own:
        return [OWN, figures_table(scene), own_table(scene.params)]
    return USUAL.draw(scene)


MODEL = replace(USUAL, draw=_draw)
