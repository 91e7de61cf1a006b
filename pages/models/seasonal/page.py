"""The seasonal fishery's page."""

from pathlib import Path

from core.models.seasonal.family import SEASONAL
from core.models.seasonal.simple import compare
from pages.frame.page import ModelPage
from pages.models.seasonal.closures import CLOSURE_COST
from pages.models.seasonal.over_time import OVER_TIME
from pages.models.seasonal.policy import POLICY
from pages.models.seasonal.value import VALUE
from pages.views.about import model_view
from pages.views.sensitivity import sensitivity_view
from pages.views.simple_rules import simple_view

SEASONAL_PAGE = ModelPage(
    SEASONAL,
    (
        POLICY,
        VALUE,
        OVER_TIME,
        CLOSURE_COST,
        simple_view(compare),
        sensitivity_view(SEASONAL),
        model_view(Path(__file__).with_name("model.md")),
    ),
)
