"""The salmon page."""

from pathlib import Path

from core.models.salmon.family import SALMON
from core.models.salmon.simple import compare
from pages.frame.page import ModelPage
from pages.models.salmon.over_time import OVER_TIME
from pages.models.salmon.policy import POLICY, SELECTIVITY
from pages.models.salmon.surfaces import SPAWNERS, VALUE
from pages.views.about import model_view
from pages.views.sensitivity import sensitivity_view
from pages.views.simple_rules import simple_view

SALMON_PAGE = ModelPage(
    SALMON,
    (
        POLICY,
        VALUE,
        OVER_TIME,
        SPAWNERS,
        SELECTIVITY,
        simple_view(compare),
        sensitivity_view(SALMON, "spawning_stock"),
        model_view(Path(__file__).with_name("model.md")),
    ),
)
