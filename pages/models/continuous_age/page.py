"""The continuous-age page."""

from core.models.continuous_age.family import CONTINUOUS_AGE
from core.models.continuous_age.simple import compare
from pages.frame.page import ModelPage, View
from pages.models.continuous_age import ages, policy, pulses, steady
from pages.views.about import closing_views
from pages.views.simple_rules import simple_view

CONTINUOUS_AGE_PAGE = ModelPage(
    CONTINUOUS_AGE,
    (
        View("policy", "Policy", policy.draw),
        View("value", "Value", ages.draw_value),
        View("pulses", "Pulses", pulses.draw),
        View("ages", "Ages", ages.draw_ages, (ages.SHOW,)),
        View("steady", "Steady state", steady.draw_steady),
        View("collapse", "Collapse", steady.draw_collapse),
        simple_view(compare),
        *closing_views(CONTINUOUS_AGE, __file__),
    ),
)
