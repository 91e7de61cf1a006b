"""The best path of the hunt from a given herd."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.moose import kernels
from core.models.moose.model import MooseModel
from core.models.moose.steady import CLOSE, FIRST_HUNT, Hunt, SteadyHunt, constants, lowest
from core.optimal_control.turnpike import Path, Stock, Turnpike, horizon

# Years of the steady hunt, before the herd is shot out.
WAITS = {"full": (0, 1, 2, 3, 4, 6, 9, 13), "quick": (0, 4)}
PULSES = {"full": (2, 3, 4), "quick": (2,)}  # years between two hunts


def turnpike_for(model: MooseModel, hunt: Hunt) -> Turnpike:
    return Turnpike(
        kernels=kernels,
        constants=constants(model),
        discount=model.discount,
        years=horizon(model.discount),
        stock=hunt.herd[1:],
        controls=hunt.controls,
        prices=np.array(hunt.prices),
        profit=hunt.net,
        low=lowest(model),
    )


def _rebuilding(turnpike: Turnpike, start: Stock) -> int:
    """The years that an unhunted herd takes to reach half the steady one's cows and bulls."""
    rollout = turnpike.rollout(start, turnpike.years)
    kernels.follow(rollout, np.tile(turnpike.low, turnpike.years))
    return int(np.argmax((rollout.ledger[:, 1:3] >= turnpike.stock[1:] / 2).all(axis=1)))


def tries(
    model: MooseModel, hunt: Hunt, turnpike: Turnpike, start: Stock, search: str
) -> list[Floats]:
    """A small herd can be saved or shot out, and a blunt hunt can pulse: each is another peak."""
    steady, years = turnpike.steady_path(), np.arange(turnpike.years)[:, None]
    lasts, discount = turnpike.stock.any(), model.discount
    keeping = steady if lasts else np.full_like(steady, np.maximum(FIRST_HUNT, turnpike.low))
    closures = sorted({0, 10, _rebuilding(turnpike, start)})
    starts = [np.where(years < closure, turnpike.low, keeping) for closure in closures]
    is_close = not lasts or (discount and hunt.ending_gain > -CLOSE * hunt.net / discount)
    waits = WAITS[search] if is_close else [0] * (discount > 0)
    starts += [np.where(years < wait, keeping, 1.0) for wait in waits]
    for gap in PULSES[search] if lasts and model.selectivity < 1 else ():
        starts.append(steady.copy())
        starts[-1][:, kernels.LEVEL] *= gap * (years[:, 0] % gap == 0)
    return starts


@dataclass(frozen=True)
class Optimum(Job[Path]):
    model: MooseModel
    start: tuple[float, ...] | None  # or else the steady herd
    search: str

    def run(self, work: Work) -> Path:
        hunt = work.get(SteadyHunt(self.model))
        turnpike = turnpike_for(self.model, hunt)
        start = turnpike.stock if self.start is None else self.start
        return turnpike.best(start, tries(self.model, hunt, turnpike, start, self.search), work)
