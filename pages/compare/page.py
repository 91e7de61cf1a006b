"""The Compare rules page, which is one page for each model at a shared address."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from core.compare.family import COMPARISONS, comparison_named
from core.errors import InputError
from pages.compare.kobe import KOBE
from pages.compare.over_time import OVER_TIME
from pages.compare.quilt import TABLE
from pages.compare.quota import CATCH_OPTIONS, QUOTA_STEPS
from pages.compare.reference import REFERENCE_POINTS
from pages.compare.regret import WRONG_MODEL
from pages.compare.shapes import RULES
from pages.compare.tradeoffs import TRADE_OFFS
from pages.frame.page import ModelPage, Prose, View
from pages.models.age_structured.page import AGE_STRUCTURED_PAGE
from pages.models.biomass.page import BIOMASS_PAGE
from pages.views.about import assumptions, parameter_table
from pages.views.links import PATH, from_comparison

PROSE = Prose(Path(__file__).with_name("method.md").read_text(encoding="utf-8"))
METHOD = View[Any]("model", "Method", lambda scene: [PROSE, parameter_table(scene)])


def _page(model: ModelPage[Any]) -> ModelPage[Any]:
    name, assumed = model.family.name, assumptions(PROSE.markdown)
    method = replace(METHOD, assumptions=(*assumed, *model.view("model").assumptions))
    views = [TABLE, RULES, TRADE_OFFS, OVER_TIME, KOBE, WRONG_MODEL, CATCH_OPTIONS, QUOTA_STEPS]
    return ModelPage(
        COMPARISONS[name],
        (*views, REFERENCE_POINTS, method),
        links=from_comparison(name),
        briefed=(TRADE_OFFS.name, OVER_TIME.name, CATCH_OPTIONS.name, REFERENCE_POINTS.name),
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
