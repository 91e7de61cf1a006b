"""The list of model families."""

from typing import Any

from core.errors import InputError
from core.family import Family
from core.parameters import unknown_name
from core.seasonal.family import SEASONAL

FAMILIES: dict[str, Family[Any]] = {family.name: family for family in [SEASONAL]}


def family_named(name: object) -> Family[Any]:
    if not isinstance(name, str) or name not in FAMILIES:
        raise InputError({"model": unknown_name("model", name, FAMILIES)})
    return FAMILIES[name]
