"""The one-stock page."""

from core.models.biomass.family import BIOMASS
from pages.frame.page import ModelPage, View
from pages.models.biomass import policy, tipping, verdict
from pages.views.about import closing_views
from pages.views.links import to_comparison

BIOMASS_PAGE = ModelPage(
    BIOMASS,
    (
        View("policy", "Policy", policy.draw_policy, (policy.ACROSS,)),
        View("value", "Value", policy.draw_value, (policy.ACROSS,)),
        View("verdict", "Verdict", verdict.draw_verdict),
        View("time", "Over time", verdict.draw_paths, (verdict.BESIDE, verdict.HORIZON)),
        View("tipping", "Tipping point", tipping.draw),
        *closing_views(BIOMASS, __file__),
    ),
    links=(to_comparison("biomass"),),
    briefed=("verdict",),
)
