"""The list of model pages."""

from typing import Any

from pages.compare.page import COMPARE_PAGES
from pages.frame.page import ModelPage
from pages.models.age_structured.page import AGE_STRUCTURED_PAGE
from pages.models.biomass.page import BIOMASS_PAGE
from pages.models.continuous_age.page import CONTINUOUS_AGE_PAGE
from pages.models.escapement.page import ESCAPEMENT_PAGE
from pages.models.moose.page import MOOSE_PAGE
from pages.models.predator_prey.page import PREDATOR_PREY_PAGE
from pages.models.salmon.page import SALMON_PAGE
from pages.models.seasonal.page import SEASONAL_PAGE

_LISTED: list[ModelPage[Any]] = [
    SEASONAL_PAGE,
    PREDATOR_PREY_PAGE,
    BIOMASS_PAGE,
    AGE_STRUCTURED_PAGE,
    CONTINUOUS_AGE_PAGE,
    ESCAPEMENT_PAGE,
    SALMON_PAGE,
    MOOSE_PAGE,
]
MODEL_PAGES = {page.family.name: page for page in _LISTED}
PAGES = MODEL_PAGES | {page.family.name: page for page in COMPARE_PAGES.values()}
