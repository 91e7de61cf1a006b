"""The salmon page."""

from pathlib import Path

from core.salmon.family import SALMON
from core.salmon.simple import compare
from pages.frame.about import model_view
from pages.frame.page import ModelPage
from pages.frame.sensitivity import sensitivity_view
from pages.frame.simple import simple_view
from pages.salmon.over_time import OVER_TIME
from pages.salmon.policy import POLICY, SELECTIVITY
from pages.salmon.surfaces import SPAWNERS, VALUE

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
