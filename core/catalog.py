"""The list of model families."""

from typing import Any

from core.biomass.family import BIOMASS
from core.errors import InputError
from core.family import Family
from core.parameters import unknown_name
from core.predator_prey.family import PREDATOR_PREY
from core.seasonal.family import SEASONAL

_LISTED: list[Family[Any]] = [SEASONAL, PREDATOR_PREY, BIOMASS]
FAMILIES = {family.name: family for family in _LISTED}


def family_named(name: object) -> Family[Any]:
    if not isinstance(name, str) or name not in FAMILIES:
        raise InputError({"model": unknown_name("model", name, FAMILIES)})
    return FAMILIES[name]
