"""The cod and capelin page."""

from core.models.predator_prey.family import PREDATOR_PREY
from core.models.predator_prey.simple import compare
from pages.frame.page import ModelPage, View
from pages.models.predator_prey import over_time, policy, recovery
from pages.views.about import closing_views
from pages.views.simple_rules import simple_view

PREDATOR_PREY_PAGE = ModelPage(
    PREDATOR_PREY,
    (
        View("policy", "Policy", policy.draw_policy, (policy.SHOW,)),
        View("value", "Value", policy.draw_value),
        View("risk", "Risk", recovery.draw_risk, (recovery.WHOSE,)),
        View("plans", "Plans", recovery.draw_plans, (recovery.SHOW,)),
        View("time", "Over time", over_time.draw, (over_time.SHOW,)),
        simple_view(compare),
        *closing_views(PREDATOR_PREY, __file__, "recovery_probability"),
    ),
)
