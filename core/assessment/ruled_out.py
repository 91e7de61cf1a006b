"""Which priors the catches rule out, and the ranges that would work."""

import math
from dataclasses import dataclass, replace

from core.assessment.priors import LogNormal
from core.assessment.solver import Assess
from core.assessment.survival import RULED_OUT, survival
from core.jobs import Job, Work

WORKS = 0.5  # the share of its stocks that must bear the catches, for a range to work
SETTINGS = {"K": "K_range", "r": "r_range", "start": "start_range"}
MOST_R, MOST_START = 1.5, 1.1  # the high ends of the highest answers
HALVINGS = 9


@dataclass(frozen=True)
class Mend:
    prior: str  # a key of `SETTINGS`
    stated: tuple[float, float]  # its 95% range
    works: tuple[float, float]  # the same range, moved up just far enough
    survival: float  # with that range, and the other priors as they are


@dataclass(frozen=True)
class Mends:
    survival: float  # with the priors as stated
    mends: tuple[Mend, ...]  # any one would do; K's comes first, and none if there is no conflict


def _rounded_up(value: float) -> float:
    """To two digits."""
    unit = 10.0 ** (math.floor(math.log10(value)) - 1)
    return float(f"{math.ceil(value / unit - 1e-9) * unit:.2g}")


@dataclass(frozen=True)
class RuledOut(Job[Mends]):
    assess: Assess

    def _survival(self, **priors: LogNormal) -> float:
        job = self.assess
        changed = replace(job.priors, **priors)  # type: ignore[arg-type]
        return survival(job.observations.catch, job.theta, changed, job.catch_cv)

    def _mend(self, name: str, most: float, work: Work) -> Mend | None:
        """`most` is the furthest that the range's high end may go."""
        prior: LogNormal = getattr(self.assess.priors, name)

        def moved(log_factor: float) -> LogNormal:
            return replace(prior, median=prior.median * math.exp(log_factor))

        low, high = 0.0, math.log(most / prior.ends[1])
        if high <= 0 or self._survival(**{name: moved(high)}) < WORKS:
            return None
        for _ in work.split(range(HALVINGS)):
            middle = (low + high) / 2
            is_enough = self._survival(**{name: moved(middle)}) >= WORKS
            low, high = (low, middle) if is_enough else (middle, high)
        first, last = (min(_rounded_up(end), most) for end in moved(high).ends)
        found = self._survival(**{name: LogNormal.between((first, last), prior.limits)})
        return Mend(name, prior.ends, (first, last), found)

    def run(self, work: Work) -> Mends:
        if (stated := self._survival()) >= RULED_OUT:
            return Mends(stated, ())
        job = self.assess
        ample = 100 * sum(job.observations.catch) / job.priors.start.median
        most = {"K": ample * job.priors.K.ends[1] / job.priors.K.median, "start": MOST_START}
        most["r"] = MOST_R
        found = (self._mend(name, most[name], part) for name, part in work.split(tuple(SETTINGS)))
        return Mends(stated, tuple(mend for mend in found if mend))
