"""The list of model families."""

from typing import Any

from core.errors import InputError
from core.family import Family
from core.models.age_structured.family import AGE_STRUCTURED
from core.models.biomass.family import BIOMASS
from core.models.continuous_age.family import CONTINUOUS_AGE
from core.models.escapement.family import ESCAPEMENT
from core.models.moose.family import MOOSE
from core.models.predator_prey.family import PREDATOR_PREY
from core.models.salmon.family import SALMON
from core.models.seasonal.family import SEASONAL
from core.parameters import unknown_name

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
