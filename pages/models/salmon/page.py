"""The salmon page."""

from core.models.salmon.family import SALMON
from core.models.salmon.simple import compare
from pages.frame.page import ModelPage, View
from pages.models.salmon import over_time, policy, surfaces
from pages.views.about import closing_views
from pages.views.simple_rules import simple_view

SALMON_PAGE = ModelPage(
    SALMON,
    (
        View("policy", "Policy", policy.draw_policy),
        View("value", "Value", surfaces.draw_value),
        View("time", "Over time", over_time.draw),
        View("spawners", "Spawners", surfaces.draw_spawners),
        View("selectivity", "Selectivity", policy.draw_selectivity),
        simple_view(compare),
        *closing_views(SALMON, __file__, "spawning_stock"),
    ),
)
