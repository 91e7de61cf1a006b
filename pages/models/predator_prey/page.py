"""The cod and capelin page."""

from pathlib import Path

from core.models.predator_prey.family import PREDATOR_PREY
from core.models.predator_prey.simple import compare
from pages.frame.page import ModelPage
from pages.models.predator_prey.over_time import OVER_TIME
from pages.models.predator_prey.policy import POLICY, VALUE_VIEW
from pages.models.predator_prey.recovery import PLANS_VIEW, RISK
from pages.views.about import model_view
from pages.views.sensitivity import sensitivity_view
from pages.views.simple_rules import simple_view

PREDATOR_PREY_PAGE = ModelPage(
    PREDATOR_PREY,
    (
        POLICY,
        VALUE_VIEW,
        RISK,
        PLANS_VIEW,
        OVER_TIME,
        simple_view(compare),
        sensitivity_view(PREDATOR_PREY, "recovery_probability"),
        model_view(Path(__file__).with_name("model.md")),
    ),
)
