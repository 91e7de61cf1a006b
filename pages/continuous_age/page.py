"""The continuous-age page."""

from pathlib import Path

from core.continuous_age.family import CONTINUOUS_AGE
from core.continuous_age.simple import compare
from pages.continuous_age.ages import AGES, VALUE
from pages.continuous_age.policy import POLICY
from pages.continuous_age.pulses import PULSES
from pages.continuous_age.steady import COLLAPSE, STEADY_STATE
from pages.frame.about import model_view
from pages.frame.page import ModelPage
from pages.frame.sensitivity import sensitivity_view
from pages.frame.simple import simple_view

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
