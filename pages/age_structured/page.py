"""The age-structured page."""

from core.age_structured.family import AGE_STRUCTURED
from pages.age_structured.about import MODEL
from pages.age_structured.ages import AGES
from pages.age_structured.combinations import CASES
from pages.age_structured.history import HISTORY_VIEW, STABILITY
from pages.age_structured.policy import POLICY
from pages.age_structured.value import VALUE
from pages.compare.doors import to_comparison
from pages.frame.page import ModelPage
from pages.frame.sensitivity import sensitivity_view

AGE_STRUCTURED_PAGE = ModelPage(
    AGE_STRUCTURED,
    (
        POLICY,
        VALUE,
        AGES,
        CASES,
        STABILITY,
        HISTORY_VIEW,
        sensitivity_view(AGE_STRUCTURED),
        MODEL,
    ),
    doors=(to_comparison("age-structured"),),
)
