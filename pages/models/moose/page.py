"""The moose page."""

from core.models.moose.family import MOOSE
from core.models.moose.simple import compare
from pages.frame.page import ModelPage, View
from pages.models.moose import additions, equilibria, managers, policy
from pages.views.about import closing_views
from pages.views.simple_rules import simple_view

MOOSE_PAGE = ModelPage(
    MOOSE,
    (
        View("policy", "Policy", policy.draw_policy),
        View("managers", "Managers", managers.draw_managers),
        View("value", "Value", equilibria.draw_value),
        View("time", "Over time", policy.draw_paths),
        View("yield", "Yield", equilibria.draw_yield),
        View("additions", "What if", additions.draw),
        simple_view(compare),
        *closing_views(MOOSE, __file__, "net_benefit"),
    ),
)
