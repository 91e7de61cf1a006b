"""The moose page."""

from pathlib import Path

from core.models.moose.family import MOOSE
from core.models.moose.simple import compare
from pages.frame.page import ModelPage
from pages.models.moose.additions import ADDITIONS
from pages.models.moose.equilibria import VALUE, YIELD
from pages.models.moose.managers import MANAGERS
from pages.models.moose.over_time import OVER_TIME
from pages.models.moose.policy import POLICY
from pages.views.about import model_view
from pages.views.sensitivity import sensitivity_view
from pages.views.simple_rules import simple_view

MOOSE_PAGE = ModelPage(
    MOOSE,
    (
        POLICY,
        MANAGERS,
        VALUE,
        OVER_TIME,
        YIELD,
        ADDITIONS,
        simple_view(compare),
        sensitivity_view(MOOSE, "net_benefit"),
        model_view(Path(__file__).with_name("model.md")),
    ),
)
