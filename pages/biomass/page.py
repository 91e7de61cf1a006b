"""The one-stock page."""

from pathlib import Path

from core.biomass.family import BIOMASS
from pages.biomass.policy import POLICY, VALUE
from pages.biomass.tipping import TIPPING
from pages.biomass.verdict import OVER_TIME, VERDICT
from pages.compare.doors import to_comparison
from pages.frame.about import model_view
from pages.frame.page import ModelPage
from pages.frame.sensitivity import sensitivity_view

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
    doors=(to_comparison("biomass"),),
    briefed=(VERDICT.name,),
)
