"""The list of model pages."""

from typing import Any

from pages.frame.page import ModelPage
from pages.seasonal.page import SEASONAL_PAGE

MODEL_PAGES: dict[str, ModelPage[Any]] = {page.family.name: page for page in [SEASONAL_PAGE]}
