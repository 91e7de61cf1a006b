"""An assessment's whole draws as the advice year opens, each with its own reference points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from core.advice.settings import AdviceSettings
from core.arrays import Floats
from core.assessment.model import grown
from core.assessment.posterior import Posterior
from core.assessment.projection import after_interim, shocks, stepped
from core.assessment.summary import ENDS
from core.closed_loop.world import BPA
from core.numerics.accuracy import chance_error
from core.report import Figures

BLIM, BTRIGGER = 0.3, 0.5  # of Bmsy, as in SPiCT


class State(NamedTuple):
    """By draw: all that a rule reads. `fmsy` is a share of the biomass as the year opens."""

    biomass: Floats
    K: Floats
    msy: Floats
    bmsy: Floats
    fmsy: Floats
    blim: Floats
    btrigger: Floats

    def rows(self, picked: NDArray[np.integer]) -> "State":
        return State(*(each[picked] for each in self))


def _state(found: Posterior, share: Floats, settings: AdviceSettings) -> State:
    """A typed point holds in every draw. Btrigger follows Blim, as it does in a comparison."""
    own, typed = found.figures(), settings.official_btrigger

    def point(given: float | None, usual: Floats) -> Floats:
        return usual if given is None else np.full(len(usual), given)

    bmsy, fmsy = own["bmsy"], point(settings.official_fmsy, own["fmsy"])
    blim = point(settings.blim, BLIM * bmsy)
    usual = np.maximum(BTRIGGER * bmsy, BPA * blim)
    btrigger = point(typed and max(typed, float(np.median(blim))), usual)
    return State(share * found.K, found.K, own["msy"], bmsy, fmsy, blim, btrigger)


@dataclass(frozen=True)
class Draws:
    found: Posterior
    state: State
    collapsed: NDArray[np.bool_]  # the stock failed to supply an interim catch
    shock: Floats  # of the advice year. Every option meets the same, so that none moves another.

    @classmethod
    def of(
        cls, found: Posterior, seed: int, interim: Sequence[float], settings: AdviceSettings
    ) -> Self:
        noise = shocks(found, seed)
        share, collapsed = after_interim(found, interim, noise)
        return cls(found, _state(found, share, settings), collapsed, next(noise))

    def after(self, catch: float) -> tuple[Floats, NDArray[np.bool_]]:
        """The biomass a year on, and whether the stock failed to supply the catch."""
        share, fails = stepped(self.found, self.state.biomass / self.state.K, catch, self.shock)
        return share * self.state.K, fails

    def catch_leaving(self, target: Floats) -> Floats:
        """It is negative in a draw that even a closure leaves below the target."""
        share = grown(self.state.biomass / self.state.K, self.found.r, self.found.theta)
        return share * self.state.K - target / self.shock

    def median(self, each: Floats) -> tuple[float, float]:
        """With its sampling error."""
        found = self.figures({"": each})
        return found[""], found.errors[""]

    def figures(
        self, amounts: dict[str, Floats], events: dict[str, NDArray[np.bool_]] | None = None
    ) -> Figures:
        """Each amount's median and 95% range, and each event's chance, with two standard errors.

        A quantile's error is how far it moves within the error of its level.
        """
        levels, worth = np.array([*ENDS.values()]), self.found.worth
        doubt = 2 * np.sqrt(levels * (1 - levels)) / math.sqrt(worth)
        values, errors = {}, {}
        for name, each in amounts.items():
            places = np.array([levels, levels - doubt, levels + doubt]) * (len(each) - 1)
            middle, low, high = np.interp(places, np.arange(len(each)), np.sort(each))
            for end, value, error in zip(ENDS, middle, (high - low) / 2, strict=True):
                values[name + end], errors[name + end] = float(value), float(error)
        for name, happens in (events or {}).items():
            values[name] = float(happens.mean())
            errors[name] = chance_error(values[name], worth)
        return Figures(values, errors, True)
