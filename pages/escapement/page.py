"""The clam page."""

from pathlib import Path

from core.escapement.family import ESCAPEMENT
from core.escapement.simple import compare
from pages.escapement.noise import NOISE
from pages.escapement.over_time import OVER_TIME
from pages.escapement.policy import POLICY
from pages.escapement.stocks import CATCH_MAPS, VALUE
from pages.frame.about import model_view
from pages.frame.page import ModelPage
from pages.frame.sensitivity import sensitivity_view
from pages.frame.simple import simple_view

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
