"""The clam page."""

from pathlib import Path

from core.models.escapement.family import ESCAPEMENT
from core.models.escapement.simple import compare
from pages.frame.page import ModelPage
from pages.models.escapement.noise import NOISE
from pages.models.escapement.over_time import OVER_TIME
from pages.models.escapement.policy import POLICY
from pages.models.escapement.stocks import CATCH_MAPS, VALUE
from pages.views.about import model_view
from pages.views.sensitivity import sensitivity_view
from pages.views.simple_rules import simple_view

ESCAPEMENT_PAGE = ModelPage(
    ESCAPEMENT,
    (
        POLICY,
        CATCH_MAPS,
        VALUE,
        OVER_TIME,
        NOISE,
        simple_view(compare),
        sensitivity_view(ESCAPEMENT),
        model_view(Path(__file__).with_name("model.md")),
    ),
)
