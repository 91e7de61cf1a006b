"""The clam page."""

from core.models.escapement.family import ESCAPEMENT
from core.models.escapement.simple import compare
from pages.frame.page import ModelPage, View
from pages.models.escapement import noise, over_time, policy
from pages.views.about import closing_views
from pages.views.simple_rules import simple_view

ESCAPEMENT_PAGE = ModelPage(
    ESCAPEMENT,
    (
        View("policy", "Policy", policy.draw_regimes),
        View("catch", "Catch maps", policy.draw_catches, (policy.MAPPED,)),
        View("value", "Value", policy.draw_value, (policy.MAPPED,)),
        View("time", "Over time", over_time.draw, (over_time.PATH,)),
        View("noise", "Noise", noise.draw),
        simple_view(compare),
        *closing_views(ESCAPEMENT, __file__),
    ),
)
