"""The list of model pages."""

from typing import Any

from pages.biomass.page import BIOMASS_PAGE
from pages.frame.page import ModelPage
from pages.predator_prey.page import PREDATOR_PREY_PAGE
from pages.seasonal.page import SEASONAL_PAGE

MODEL_PAGES: dict[str, ModelPage[Any]] = {
    page.family.name: page for page in [SEASONAL_PAGE, PREDATOR_PREY_PAGE, BIOMASS_PAGE]
}
