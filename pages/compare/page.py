"""The Compare rules page, which is one page for each model at a shared address."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from core.compare.family import COMPARISONS, comparison_named
from core.errors import InputError
from pages.compare import kobe, over_time, quilt, quota, reference, regret, shapes, tradeoffs
from pages.compare.common import EDITED, RULE, TERM
from pages.compare.editor import BUTTONS, RuleEditor
from pages.frame.page import ModelPage, Prose, View
from pages.models.age_structured.page import AGE_STRUCTURED_PAGE
from pages.models.biomass.page import BIOMASS_PAGE
from pages.views.about import assumptions, parameter_table
from pages.views.links import PATH, from_comparison

PROSE = Prose(Path(__file__).with_name("method.md").read_text(encoding="utf-8"))
VIEWS = (
    View("results", "Results", quilt.draw, (TERM,), buttons=quilt.TUNE_ALL),
    View("rules", "Rules", shapes.draw, (EDITED,), buttons=BUTTONS, editor=RuleEditor()),
    View("trade-offs", "Trade-offs", tradeoffs.draw, (tradeoffs.UP, tradeoffs.ACROSS, TERM)),
    View("over-time", "Over time", over_time.draw, (RULE,)),
    View("kobe", "Kobe", kobe.draw, (RULE,)),
    View("wrong-model", "Wrong model", regret.draw),
    View("options", "Catch options", quota.draw_options, fields=("catch_options",)),
    View("steps", "Steps", quota.draw_steps, (RULE, quota.YEAR)),
    View("points", "Reference points", reference.draw),
)
METHOD = View[Any]("model", "Method", lambda scene: [PROSE, parameter_table(scene)])


def _page(model: ModelPage[Any]) -> ModelPage[Any]:
    name, assumed = model.family.name, assumptions(PROSE.markdown)
    method = replace(METHOD, assumptions=(*assumed, *model.view("model").assumptions))
    return ModelPage(
        COMPARISONS[name],
        (*VIEWS, method),
        links=from_comparison(name),
        briefed=("trade-offs", "over-time", "options", "points"),
        shares=(PATH, name),
    )


COMPARE_PAGES = {page.family.name: _page(page) for page in (BIOMASS_PAGE, AGE_STRUCTURED_PAGE)}


def compare_page(query: Mapping[str, Any]) -> tuple[ModelPage[Any], list[str]]:
    """The page for the model that a link names, and what was wrong with the name."""
    try:
        comparison_named(model := query.get("model", "biomass"))
    except InputError as error:
        return COMPARE_PAGES["biomass"], [str(error)]
    return COMPARE_PAGES[model], []
