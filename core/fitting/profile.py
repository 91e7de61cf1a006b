"""The profile likelihood: how well the data can be fitted with MSY, or K, held at each level."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.fitting.fitter import Fits, Fitter
from core.jobs import Work

WITHIN = 1.92  # half the 95% point of chi-squared with one degree of freedom
OFFSETS = np.concatenate([np.geomspace(1e-5, 0.03, 6), np.geomspace(0.06, 25, 24)])  # in logs


@dataclass(frozen=True)
class Profile:
    levels: Floats  # rising
    nll: Floats
    points: Floats

    def inside(self) -> tuple[int, int]:
        """The outermost levels that fit nearly as well as the best. There may be gaps between."""
        rows = np.flatnonzero(self.nll <= self.nll.min() + WITHIN)
        return int(rows[0]), int(rows[-1])

    def ends(self) -> tuple[float, float]:
        first, last = self.inside()
        return self._crossing(first, first - 1), self._crossing(last, last + 1)

    def _crossing(self, inner: int, outer: int) -> float:
        if not 0 <= outer < len(self.levels):
            return float(self.levels[inner])
        part = (self.nll.min() + WITHIN - self.nll[inner]) / (self.nll[outer] - self.nll[inner])
        return float(self.levels[inner] + part * (self.levels[outer] - self.levels[inner]))

    def with_levels(self, levels: Floats, nll: Floats, points: Floats) -> "Profile":
        every, nll = np.append(self.levels, levels), np.append(self.nll, nll)
        order = np.lexsort((nll, every))
        order = order[np.append(True, np.diff(every[order]) > 0)]
        return Profile(every[order], nll[order], np.vstack([self.points, points])[order])


def profile(fitter: Fitter, best: Fits, name: str, work: Work) -> Profile:
    centre, limits = best.figure(name), fitter.limits(name)
    found = Profile(np.array([centre]), best.figures["nll"], best.points)
    levels = np.unique((centre * np.exp(np.append(-OFFSETS, OFFSETS))).clip(*limits))
    for stage, part in work.split(range(4)):
        near = np.vstack([best.points, found.points[list(found.inside())]])
        found = found.with_levels(levels, *fitter.fixed(name, levels, near, part))
        first, last = found.inside()
        below, above = found.levels[[max(first - 1, 0), min(last + 1, len(found.levels) - 1)]]
        if stage == 0:  # evenly, for a smooth curve
            levels = np.geomspace(below, above, 30)
        else:
            gaps = (below, found.levels[first]), (found.levels[last], above)
            levels = np.unique([np.geomspace(*gap, 6) for gap in gaps])
    return found
