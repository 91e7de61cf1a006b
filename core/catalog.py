"""The list of model families."""

from typing import Any

from core.age_structured.family import AGE_STRUCTURED
from core.biomass.family import BIOMASS
from core.continuous_age.family import CONTINUOUS_AGE
from core.errors import InputError
from core.escapement.family import ESCAPEMENT
from core.family import Family
from core.moose.family import MOOSE
from core.parameters import unknown_name
from core.predator_prey.family import PREDATOR_PREY
from core.salmon.family import SALMON
from core.seasonal.family import SEASONAL

_LISTED: list[Family[Any]] = [
    SEASONAL,
    PREDATOR_PREY,
    BIOMASS,
    AGE_STRUCTURED,
    CONTINUOUS_AGE,
    ESCAPEMENT,
    SALMON,
    MOOSE,
]
FAMILIES = {family.name: family for family in _LISTED}


def family_named(name: object) -> Family[Any]:
    if not isinstance(name, str) or name not in FAMILIES:
        raise InputError({"model": unknown_name("model", name, FAMILIES)})
    return FAMILIES[name]
