"""The moose page."""

from pathlib import Path

from core.moose.family import MOOSE
from core.moose.simple import compare
from pages.frame.about import model_view
from pages.frame.page import ModelPage
from pages.frame.sensitivity import sensitivity_view
from pages.frame.simple import simple_view
from pages.moose.additions import ADDITIONS
from pages.moose.equilibria import VALUE, YIELD
from pages.moose.managers import MANAGERS
from pages.moose.over_time import OVER_TIME
from pages.moose.policy import POLICY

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
