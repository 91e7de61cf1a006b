"""The best path of the hunt from a given herd."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.control.turnpike import Path, Turnpike, horizon
from core.grids import Floats
from core.jobs import Job, Work
from core.moose import kernels
from core.moose.model import Land
from core.moose.steady import CLOSE, FIRST_HUNT, Hunt, SteadyHunt, constants, lowest

WAITS = {
    "full": (0, 1, 2, 3, 4, 6, 9, 13),
    "quick": (0, 4),
}  # years of the steady hunt, before the herd is shot out
PULSES = {"full": (2, 3, 4), "quick": (2,)}  # years between two hunts


def turnpike(land: Land, hunt: Hunt) -> Turnpike:
    return Turnpike(
        climb=kernels.climb,
        follow=kernels.follow,
        constants=constants(land),
        columns=kernels.COLUMNS,
        discount=land.discount,
        years=horizon(land.discount),
        stock=hunt.herd[1:],
        controls=hunt.controls,
        prices=np.array(hunt.prices),
        profit=hunt.net,
        low=lowest(land),
    )


def _rebuilding(road: Turnpike, start: Sequence[float] | Floats) -> int:
    """The years that an unhunted herd takes to reach half the steady one's cows and bulls."""
    course = road.course(start, road.years)
    kernels.follow(course, np.tile(road.low, road.years))
    return int(np.argmax((course.ledger[:, 1:3] >= road.stock[1:] / 2).all(axis=1)))


def tries(
    land: Land, hunt: Hunt, road: Turnpike, start: Sequence[float] | Floats, search: str
) -> list[Floats]:
    """A small herd can be saved or shot out, and a blunt hunt can pulse: each is another peak."""
    held, years = road.held(), np.arange(road.years)[:, None]
    lasts = road.stock.any()
    keeping = held if lasts else np.full_like(held, np.maximum(FIRST_HUNT, road.low))
    closures = sorted({0, 10, _rebuilding(road, start)})
    starts = [np.where(years < closure, road.low, keeping) for closure in closures]
    is_close = not lasts or (land.discount and hunt.ending_gain > -CLOSE * hunt.net / land.discount)
    waits = WAITS[search] if is_close else [0] * (land.discount > 0)
    starts += [np.where(years < wait, keeping, 1.0) for wait in waits]
    for gap in PULSES[search] if lasts and land.selectivity < 1 else ():
        starts.append(held.copy())
        starts[-1][:, kernels.LEVEL] *= gap * (years[:, 0] % gap == 0)
    return starts


@dataclass(frozen=True)
class Optimum(Job[Path]):
    land: Land
    start: tuple[float, ...] | None  # or else the steady herd
    search: str

    def run(self, work: Work) -> Path:
        hunt = work.get(SteadyHunt(self.land))
        road = turnpike(self.land, hunt)
        start = road.stock if self.start is None else self.start
        return road.best(start, tries(self.land, hunt, road, start, self.search), work)
