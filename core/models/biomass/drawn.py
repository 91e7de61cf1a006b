"""A stock in an assessment's terms, of which each run takes one whole draw.

A draw is a row of ratios to the estimates, so it follows a change to any of those. Each run is
judged against its own reference points; rules keep to the estimates, as a law would.
"""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from core.arrays import Floats
from core.assessment.solver import Assess, Posterior
from core.closed_loop.loop import stream
from core.closed_loop.world import Points, Runs, WorldOptimum
from core.jobs import Work
from core.models.biomass.closed_loop import BLIM
from core.models.biomass.model import Biology, msy_stock
from core.models.biomass.solver import LARGEST_START, Feedback
from core.models.biomass.uncertain import DRAWS, UncertainWorld

# The optimum's rules are solved at levels of ln r, ln sigma and ln(Blim / K), this far apart.
STEPS = np.array([0.4, math.log(3), 0.3])
LEVEL_GRID = 200
FASTEST = 5.0  # the r at which a summary's draws are cut off, if the estimate is not above it
SAFETY = 2.0  # times the estimated loss to those levels


class Stocks(NamedTuple):
    """Of each draw, or each run."""

    capacity: Floats
    msy: Floats
    today: Floats
    sigma: Floats


def _figures(posterior: Posterior) -> tuple[Floats, Floats]:
    """[`Stocks`, draw], and the medians."""
    names, drawn = ("K", "msy", "biomass", "process_error"), posterior.figures()
    return (
        np.array([drawn[name] for name in names]),
        np.array([posterior.median(name) for name in names]),
    )


@dataclass(frozen=True, kw_only=True)
class DrawnWorld(UncertainWorld):
    """With no assessment, the draws are lognormal, from the summary in `uncertainty`."""

    assessment: Assess | None = None  # whose medians the estimates stand for
    reading: Assess | None = None  # whose draws the runs take, if not that one's
    ratios: Floats | None = field(default=None, compare=False, repr=False)  # see `fetched`

    @property
    def has_own_points(self) -> bool:
        return True

    def fetched(self, work: Work) -> Self | None:
        if self.assessment is None:
            return self
        own, drawn = work.get(self.assessment), work.get(self.reading or self.assessment)
        if not (own.has_figures and drawn.has_figures):
            return None
        return replace(self, ratios=_figures(drawn)[0] / _figures(own)[1][:, None])

    def under(self, reading: Assess) -> Self:
        """The stock as another reading of the same data has it."""
        assert self.assessment is not None
        is_reshaped = reading.theta != self.assessment.theta
        return replace(self.reshaped(reading.theta) if is_reshaped else self, reading=reading)

    def stocks(self, seed: int, runs: int) -> Stocks:
        msy = self.reference().msy
        if self.assessment is None:
            normal = self._normal(seed, runs)
            capacity, today = self._sizes(normal[0], normal)
            most = max(FASTEST / self.problem.biology.peak, 1.0)
            growth = np.minimum(np.exp(self.uncertainty[1] * normal[0]), most)
            sigma = np.full(runs, self.problem.volatility)
            return Stocks(capacity, msy * growth * capacity / self.capacity, today, sigma)
        assert self.ratios is not None, "The draws have not been fetched."
        # An order for each seed, so that tuning meets other draws than those reported.
        order = stream(seed, DRAWS, 0).permutation(self.ratios.shape[1])
        estimates = np.array([self.capacity, msy, self.today, self.problem.volatility])
        drawn = Stocks(*(estimates[:, None] * self.ratios[:, np.resize(order, runs)]))
        return drawn._replace(today=np.minimum(drawn.today, LARGEST_START * drawn.capacity))

    def own_points(self, seed: int, runs: int) -> Points:
        capacity, msy = self.stocks(seed, runs)[:2]
        bmsy = msy_stock(self.problem.biology.theta) * capacity
        return Points(capacity, msy, bmsy, msy / bmsy, BLIM * capacity)

    def _growth_rates(self, stocks: Stocks) -> Floats:
        theta = self.problem.biology.theta
        return (1 + theta) * stocks.msy / (msy_stock(theta) * stocks.capacity)

    def process_noise(self, seed: int, runs: int) -> list[Floats]:
        stocks = self.stocks(seed, runs)
        traits = np.array(
            [stocks.capacity, stocks.today, self._growth_rates(stocks), np.ones(runs)]
        )
        return self._with_traits(traits, self._shocks(seed, stocks.sigma))

    def _places(self, stocks: Stocks, blim: Floats | float | None = None) -> Floats:
        """[run, axis], in `STEPS` from the estimates."""
        own, same = self.problem, np.ones_like(stocks.sigma)
        growth = self._growth_rates(stocks) / own.biology.peak
        swings = stocks.sigma / own.volatility if own.volatility else same
        floors = same if blim is None else blim / (BLIM * stocks.capacity)
        places: Floats = np.log([growth, swings, floors]).T / STEPS
        return places.round(9)

    def _problem_at(self, level: list[float], penalty: float) -> Feedback:
        own, (growth, swings, floor) = self.problem, np.exp(STEPS * level).tolist()
        return replace(
            own,
            biology=Biology.of_surplus(own.biology.peak * growth, own.biology.theta),
            economy=own.economy._replace(floor=BLIM * floor if penalty else 0.0, penalty=penalty),
            volatility=own.volatility * swings,
            grid=min(own.grid, LEVEL_GRID),
        )

    def _at_levels(
        self, seed: int, choices: Floats, penalty: float, work: Work
    ) -> tuple[WorldOptimum, Floats]:
        """For levels [choice, run, axis]: the runs under the first choice, and values under all."""
        runs = choices.shape[1]
        simulator, sizes = self._in_shares(seed, runs), self.stocks(seed, runs).capacity
        series, values = np.empty((3, self.horizon, runs)), np.empty((len(choices), runs))
        converged, error = True, 0.0
        for level, part in work.split(np.unique(np.vstack([*choices]), axis=0).tolist()):
            best, ran = self._follow(self._problem_at(level, penalty), simulator, part)
            follows = (choices == level).all(axis=-1)
            series[..., follows[0]] = np.array(ran[:3])[..., follows[0]]
            np.copyto(values, ran.value * sizes, where=follows)
            converged &= best.converged
            error += best.error * float(np.mean(follows[0] * sizes)) / self.capacity
        known = Runs(series[0] * sizes, series[1] * sizes, series[2], values[0])
        return WorldOptimum(None, known, converged, error), values

    def optimum(self, seed: int, runs: int, work: Work) -> WorldOptimum:
        """Each run follows the rule for the level nearest to its own r and sigma.

        What that loses grows as the square of the distance, so following the level on the run's
        other side measures it.
        """
        places = self._places(self.stocks(seed, runs))
        away = places - (nearest := np.rint(places))
        choices = np.array([nearest, *(nearest + np.sign(away) * axis for axis in np.eye(3)[:2])])
        plain = self.sure().optimum(seed, runs, work.part(0, 0.1))
        best, values = self._at_levels(seed, choices, 0.0, work.part(0.1, 1))
        error = best.error
        for other, distance in zip(values[1:], np.abs(away.T[:2]), strict=True):
            farther = max(float(np.mean(1 - 2 * distance)), 0.1)
            error += float(
                SAFETY * abs(np.mean(values[0] - other)) * np.mean(distance**2) / farther
            )
        return WorldOptimum(plain.rule, best.runs, best.converged and plain.converged, error)

    def cautious(
        self, seed: int, runs: int, penalty: float, blim: Floats | float, work: Work
    ) -> WorldOptimum:
        """The optimum that knows its run, and pays `penalty` for each year below its `blim`."""
        places = self._places(self.stocks(seed, runs), blim if penalty else None)
        levels = np.c_[np.rint(places[:, :2]), np.ceil(places[:, 2])]  # a lower floor is no guard
        return self._at_levels(seed, levels[None], penalty, work)[0]
