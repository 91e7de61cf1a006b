"""The continuous-age page."""

from pathlib import Path

from core.models.continuous_age.family import CONTINUOUS_AGE
from core.models.continuous_age.simple import compare
from pages.frame.page import ModelPage
from pages.models.continuous_age.ages import AGES, VALUE
from pages.models.continuous_age.policy import POLICY
from pages.models.continuous_age.pulses import PULSES
from pages.models.continuous_age.steady import COLLAPSE, STEADY_STATE
from pages.views.about import model_view
from pages.views.sensitivity import sensitivity_view
from pages.views.simple_rules import simple_view

CONTINUOUS_AGE_PAGE = ModelPage(
    CONTINUOUS_AGE,
    (
        POLICY,
        VALUE,
        PULSES,
        AGES,
        STEADY_STATE,
        COLLAPSE,
        simple_view(compare),
        sensitivity_view(CONTINUOUS_AGE),
        model_view(Path(__file__).with_name("model.md")),
    ),
)
