"""The seasonal fishery's page."""

from core.models.seasonal.family import SEASONAL
from core.models.seasonal.simple import compare
from pages.frame.page import ModelPage, View
from pages.models.seasonal import closures, over_time, policy, stocks
from pages.views.about import closing_views
from pages.views.simple_rules import simple_view

SEASONAL_PAGE = ModelPage(
    SEASONAL,
    (
        View("policy", "Policy", policy.draw_policy, (policy.SHOW, stocks.ZOOM)),
        View("value", "Value", policy.draw_value, (stocks.ZOOM,)),
        View("time", "Over time", over_time.draw, (over_time.SHOW, over_time.HORIZON)),
        View("closures", "Closures", closures.draw, (stocks.ZOOM,)),
        simple_view(compare),
        *closing_views(SEASONAL, __file__),
    ),
)
