"""The biomass model when its parameters are estimates: each run draws a true stock of its own."""

from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats
from core.closed_loop.loop import Errors, Loop, Simulator, stream
from core.closed_loop.world import BLOCK, Runs, World, WorldOptimum, blocks
from core.jobs import Work
from core.models.biomass.closed_loop import CAPACITY, START, TRAITS, BiomassWorld
from core.models.biomass.model import Biology
from core.models.biomass.solver import LARGEST_START, Feedback

DRAWS = 4  # its stream
# Productivity takes only these normal scores, so that each run's own optimum can be solved. The
# unfished stock merely scales that optimum.
LEVELS = np.linspace(-3, 3, 13)
FINEST_GRID = 400


@dataclass(frozen=True, kw_only=True)
class UncertainWorld(BiomassWorld):
    """Rules and reference points keep to the estimates, as a law would."""

    # Standard deviations of the logs of the unfished stock, productivity and today's stock, and
    # the correlations of the first with the second, the first with the third, and the last two.
    uncertainty: tuple[float, ...]
    in_shares: bool = False  # of each run's own unfished stock

    @property
    def is_noisy(self) -> bool:
        return True

    def sure(self) -> BiomassWorld:
        return BiomassWorld(
            **{item.name: getattr(self, item.name) for item in fields(BiomassWorld)}
        )

    def _biologies(self) -> list[Biology]:
        own = self.problem.biology
        surplus = (own.peak - own.mortality) * np.exp(self.uncertainty[1] * LEVELS)
        least = min(own.peak - own.mortality, 0.01 * own.mortality)
        return [replace(own, peak=own.mortality + max(float(each), least)) for each in surplus]

    def _normal(self, seed: int, runs: int) -> Floats:
        return np.hstack(
            [stream(seed, DRAWS, n).standard_normal((3, BLOCK)) for n in range(len(blocks(runs)))]
        )[:, :runs]

    def _draws(self, seed: int, runs: int) -> tuple[NDArray[np.intp], Floats, Floats]:
        """Each run's level of productivity, unfished stock and stock today."""
        normal = self._normal(seed, runs)
        levels = np.abs(normal[0, :, None] - LEVELS).argmin(axis=1)
        return levels, *self._sizes(LEVELS[levels], normal)

    def _sizes(self, growth: Floats, normal: Floats) -> tuple[Floats, Floats]:
        """Each run's unfished stock and stock today, given the normal score of its growth."""
        size, _, today, size_growth, size_today, growth_today = self.uncertainty
        free_size, free_today = np.sqrt(1 - np.square([size_growth, growth_today]))
        # Correlations that cannot all hold give way in the one between the two stocks.
        covariance = size_today - size_growth * growth_today
        partial = np.clip(covariance / max(free_size * free_today, 1e-12), -1, 1)
        own = partial * normal[1] + np.sqrt(1 - partial**2) * normal[2]
        capacity = self.capacity * np.exp(size * (size_growth * growth + free_size * normal[1]))
        start = self.today * np.exp(today * (growth_today * growth + free_today * own))
        return capacity, np.minimum(start, LARGEST_START * capacity)

    def process_noise(self, seed: int, runs: int) -> list[Floats]:
        levels, capacity, start = self._draws(seed, runs)
        curves = np.array([(c.height, c.per_stock) for c in map(Biology.curve, self._biologies())])
        traits = np.vstack([capacity, start, *curves[levels].T])
        return self._with_traits(traits, super().process_noise(seed, runs))

    def _with_traits(self, traits: Floats, shocks: list[Floats]) -> list[Floats]:
        if self.in_shares:
            traits[[CAPACITY, START]] /= traits[CAPACITY]
        pairs = zip(blocks(traits.shape[1]), shocks, strict=True)
        return [np.vstack([traits[:, block], each]) for block, each in pairs]

    def _traits_and_shocks(self, draws: Floats) -> tuple[Floats, Floats]:
        return draws[:TRAITS], draws[TRAITS:]

    def _in_shares(self, seed: int, runs: int) -> Simulator:
        shares: World = replace(self, in_shares=True)
        unread = {"reference": self.reference(), "last_catch": 0.0, "risk_from": 1}
        return Simulator(Loop(world=shares, errors=Errors(), runs=runs, seed=seed, **unread))  # type: ignore[arg-type]

    def _follow(
        self, problem: Feedback, in_shares: Simulator, work: Work
    ) -> tuple[WorldOptimum, Runs]:
        """The best rule for `problem`, and every run under it."""
        unit = replace(self.sure(), problem=problem, capacity=1.0, today=self.today / self.capacity)
        best = unit.optimum(in_shares.loop.seed, in_shares.loop.runs, work)
        assert best.rule is not None
        return best, in_shares.run(best.rule)

    def optimum(self, seed: int, runs: int, work: Work) -> WorldOptimum:
        """The runs know their own parameters. The rule is the best one for the estimates."""
        levels, capacity, _ = self._draws(seed, runs)
        simulator = self._in_shares(seed, runs)
        series, value = np.empty((3, self.horizon, runs)), np.empty(runs)
        grid, biologies, found = min(self.problem.grid, FINEST_GRID), self._biologies(), []
        for level, part in work.split(np.unique(levels).tolist()):
            problem = replace(self.problem, biology=biologies[level], grid=grid)
            (best, ran), own = self._follow(problem, simulator, part), levels == level
            series[..., own], value[own] = np.array(ran[:3])[..., own], ran.value[own]
            found.append((best.converged, best.error * own.mean()))
        plain = self.sure().optimum(seed, runs, work.part(1, 1))
        converged, errors = np.transpose(found)
        known = Runs(series[0] * capacity, series[1] * capacity, series[2], value * capacity)
        all_converged = bool(plain.converged and converged.all())
        return WorldOptimum(plain.rule, known, all_converged, float(errors.sum()))
