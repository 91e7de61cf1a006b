"""What each kind of fit takes from the observations, and its refusal of what it cannot fit."""

import numpy as np

from core.arrays import Floats
from core.data.indices import by_year, index_table, usable
from core.data.observations import Observations
from core.data.units import MASSES
from core.errors import InputError
from core.fields import plain, quote
from core.fitting.settings import FORMS, Model

SPARE = 3  # values beyond the unknowns, without which sigma means nothing
AS_INDEX = "use it as an index, with the Schaefer or Fox form (--growth schaefer)"


def error_table(observations: Observations) -> tuple[Floats, int]:
    """Standard errors [usable index, year], and how many had to be filled in.

    A missing one is its index's median, or else that of all. As 0 it would count for the most.
    """
    seen = np.isfinite(index_table(observations))
    errors = np.array([by_year(observations, index.errors) for index in usable(observations)])
    given = seen & np.isfinite(errors)
    if not given.any():
        return np.zeros(seen.shape), 0
    overall = np.median(errors[given])
    for row, known in zip(errors, given, strict=True):
        row[~known] = np.median(row[known]) if known.any() else overall
    return errors, int((seen & ~given).sum())


def conversion(observations: Observations) -> float | None:
    """From the index's unit to the catch's, if both are known masses."""
    own, unit = usable(observations)[0].unit, observations.unit
    if own in MASSES and unit in MASSES:
        return MASSES[own].kilograms / MASSES[unit].kilograms
    return None


def biomass(observations: Observations) -> Floats:
    """The only index, in the catch's unit."""
    row: Floats = index_table(observations)[0] * (conversion(observations) or 1.0)
    return row


def check(observations: Observations, model: Model) -> None:
    if not any(observations.catch):
        problem = (
            "There is no catch above zero, and without one nothing shows the size of the stock. "
            "Add the catches, or name their column (--catch)."
        )
        raise InputError({"catch": problem})
    if not usable(observations):
        problem = (
            "There is no index with two values or more, and catches alone cannot be fitted. Add "
            "a survey, a catch rate or a biomass series, or name its column (--index)."
        )
        raise InputError({"index": problem})
    if model.growth in FORMS:
        _check_biomass(observations)
        return
    table = index_table(observations)
    count = np.isfinite(table).sum()
    if count < (needed := 2 + (model.depletion is None) + len(table) + SPARE):
        problem = (
            f"There are {count} index values, and this fit needs at least {needed}. Add more "
            "years; a useful fit takes 15 or more."
        )
        raise InputError({"index": problem})


def _check_biomass(observations: Observations) -> None:
    if (count := len(usable(observations))) > 1:
        problem = (
            f"The Beverton-Holt and Ricker forms take one series as the biomass itself, and there "
            f"are {count} indices. Keep only the biomass (--index), or use the Schaefer or Fox "
            "form (--growth schaefer)."
        )
        raise InputError({"growth": problem})
    stock, catch = biomass(observations), np.array(observations.catch)
    if len(over := np.flatnonzero(catch >= stock[:-1])):
        t, name = over[0], quote(usable(observations)[0].name)
        more = f", as in {len(over) - 1} more of the years" * (len(over) > 1)
        problem = (
            f"In {observations.first_year + t} the catch ({plain(catch[t], 6)}) is at or above "
            f"{name} ({plain(stock[t], 6)}){more}, so that series is not the biomass that is "
            f"fished. Either {AS_INDEX} or, if the two are in different units, state them "
            "(--units NAME=UNIT)."
        )
        raise InputError({"growth": problem})
    if (pairs := np.isfinite(stock[:-1] + stock[1:]).sum()) < 2 + SPARE:
        problem = (
            f"This form needs the biomass in at least {2 + SPARE} pairs of successive years, and "
            f"has {pairs}. Add more years, or {AS_INDEX}."
        )
        raise InputError({"index": problem})
