"""The age-structured page."""

from core.models.age_structured.family import AGE_STRUCTURED
from pages.frame.page import ModelPage
from pages.models.age_structured.about import MODEL
from pages.models.age_structured.ages import AGES
from pages.models.age_structured.combinations import CASES
from pages.models.age_structured.history import HISTORY_VIEW, STABILITY
from pages.models.age_structured.policy import POLICY
from pages.models.age_structured.value import VALUE
from pages.views.links import to_comparison
from pages.views.sensitivity import sensitivity_view

AGE_STRUCTURED_PAGE = ModelPage(
    AGE_STRUCTURED,
    (POLICY, VALUE, AGES, CASES, STABILITY, HISTORY_VIEW, sensitivity_view(AGE_STRUCTURED), MODEL),
    links=(to_comparison("age-structured"),),
)
