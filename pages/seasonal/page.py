"""The seasonal fishery's page."""

from pathlib import Path

from core.seasonal.family import SEASONAL
from core.seasonal.simple import compare
from pages.frame.about import model_view
from pages.frame.page import ModelPage
from pages.frame.sensitivity import sensitivity_view
from pages.frame.simple import simple_view
from pages.seasonal.closures import CLOSURE_COST
from pages.seasonal.over_time import OVER_TIME
from pages.seasonal.policy import POLICY
from pages.seasonal.value import VALUE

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
