"""Herds that a constant hunt sustains: the yield curves, and net benefit over cows and bulls."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.models.moose.model import CALF_SURVIVAL, MATURING, MEAT, SURVIVAL, MooseModel

YIELD_CAPACITY = 4000.0  # cows, as in the slides' table


class Yield(NamedTuple):
    biomass: Floats  # tonnes
    harvest: Floats
    calves: Floats
    yearlings: Floats
    cows: Floats  # and as many bulls


def sustained_yield(model: MooseModel, rates: Floats, spares_young: bool) -> Yield:
    """Every cow finds a bull, as in the slides' table."""
    young = 0 * rates if spares_young else rates
    per_cow = (1 - SURVIVAL * (1 - rates)) / (MATURING * (1 - young) ** 2)
    cows = YIELD_CAPACITY * np.maximum(model.calving_rate / per_cow - 1, 0) ** (1 / model.theta)
    calves = per_cow * cows
    yearlings = CALF_SURVIVAL * (1 - young) * calves
    young_meat, old_meat = MEAT[0] * calves + MEAT[1] * yearlings, (MEAT[2] + MEAT[3]) * cows
    harvest = young * young_meat + rates * old_meat
    return Yield((young_meat + old_meat) / 1000, harvest / 1000, calves, yearlings, cows)


def sustained_net(model: MooseModel, cows: Floats, bulls: Floats) -> Floats:
    """The most that a selective hunt nets while it holds the adults there; NaN if none can.

    What is free is how many of each sex grow up, and whether the other young are shot as calves
    or as yearlings. Net benefit is linear in both but for the trophies, so the ends nearly suffice.
    """
    s, q, calves = SURVIVAL, MATURING, model.calves(cows, bulls)
    fewest, most = (1 - s) * np.maximum(cows, bulls), np.minimum(cows, bulls)
    most = np.minimum(most, q * calves)
    if model.code_of_conduct:
        most = np.minimum(most, (calves + cows * (1 / s - 1)) / (1 / s + 1 / q))
    best = np.full(calves.shape, -np.inf)
    for share in np.linspace(0, 1, 9 if model.trophy else 2):
        grown = fewest + share * (most - fewest)
        cows_shot, bulls_shot = ((grown - (1 - s) * adults) / s for adults in (cows, bulls))
        for calves_shot in (model.code_of_conduct * cows_shot, calves - grown / q):
            yearlings = CALF_SURVIVAL * (calves - calves_shot)
            bag = (calves_shot, yearlings - CALF_SURVIVAL * grown / q, cows_shot, bulls_shot)
            best = np.maximum(best, model.net((calves, yearlings, cows, bulls), bag))
    return np.where(fewest <= most, best, np.nan)
