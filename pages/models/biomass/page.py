"""The one-stock page."""

from pathlib import Path

from core.models.biomass.family import BIOMASS
from pages.frame.page import ModelPage
from pages.models.biomass.policy import POLICY, VALUE
from pages.models.biomass.tipping import TIPPING
from pages.models.biomass.verdict import OVER_TIME, VERDICT
from pages.views.about import model_view
from pages.views.links import to_comparison
from pages.views.sensitivity import sensitivity_view

BIOMASS_PAGE = ModelPage(
    BIOMASS,
    (
        POLICY,
        VALUE,
        VERDICT,
        OVER_TIME,
        TIPPING,
        sensitivity_view(BIOMASS),
        model_view(Path(__file__).with_name("model.md")),
    ),
    links=(to_comparison("biomass"),),
    briefed=(VERDICT.name,),
)
