"""The age-structured model under a harvest rule. The stock is the spawning stock.

The manager sees the fish by age as they were `lag` years ago, all scaled by one error. A rate
becomes a quota through those; the fishing mortality then follows from the catch and the true stock.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.closed_loop import kernels
from core.closed_loop.kernels import CATCH, PROFIT, RATE, STOCK, KernelRule, ObservationErrors
from core.closed_loop.world import Reference, Runs, World, WorldOptimum, blocks
from core.jobs import Work
from core.models.age_structured.model import Setting, pick
from core.models.age_structured.reference import reference
from core.models.age_structured.simple import PREVIEW_FUTURES
from core.models.age_structured.solver import Optimum
from core.numerics.baranov import mean_alive
from core.numerics.compiled import lean_kernel, routine
from core.numerics.vector_math import exp

POOR = 0.7  # of the recruits
FOOD, RECRUITS = range(2)  # of the process noise


class Population(NamedTuple):
    start: Floats
    weights: Floats
    maturity: Floats
    mortality: Floats
    selectivity: Floats  # [year, age]
    growth: tuple[float, float]
    grows: bool
    plus_group: bool
    fertility: float
    crowding: float
    delay: int
    prices: tuple[float, float]
    cost: float
    max_rate: float


class Workspace(NamedTuple):
    numbers: Floats  # [age, run]
    weight: Floats
    biomass: Floats  # [lag + 1, age, run]: the last years', in turn
    catch: Floats
    slope: Floats


@routine
def _catch(
    population: Population, year: int, biomass: Floats, f: Floats, catch: Floats, slope: Floats
) -> None:
    for run in range(len(f)):
        catch[run] = slope[run] = 0.0
    for age in range(len(biomass)):
        selected, natural = population.selectivity[year - 1, age], population.mortality[age]
        mass = biomass[age]
        for run in range(len(f) if selected > 0 else 0):
            z = natural + selected * f[run]
            mean = mean_alive(z)
            catch[run] += mass[run] * selected * f[run] * mean
            bend = selected * f[run] * (1 - (1 + z) * mean) / (z + 1e-300)
            slope[run] += mass[run] * selected * (mean + bend)


@routine
def _find_mortality(
    population: Population, year: int, biomass: Floats, history: Floats, space: Workspace
) -> None:
    """By Newton's method from last year's. The catch is concave in it, so this cannot fail."""
    f, before, wanted = history[RATE, year], history[RATE, year - 1], history[CATCH, year]
    for run in range(len(f)):
        f[run] = before[run] if wanted[run] > 0 else 0.0
    for _ in range(50):
        _catch(population, year, biomass, f, space.catch, space.slope)
        moving = 0
        for run in range(len(f)):
            better = f[run] + (wanted[run] - space.catch[run]) / (space.slope[run] + 1e-200)
            better = min(max(better, 0.0), population.max_rate)
            moving += abs(better - f[run]) > 3e-5 * better  # the next step would be its square
            f[run] = better
        if not moving:
            break


@routine
def _fish_and_age(
    population: Population, year: int, draws: Floats, history: Floats, space: Workspace
) -> None:
    f, catch, profit = history[RATE, year], history[CATCH, year], history[PROFIT, year]
    food, oldest = draws[FOOD, year - 1], len(population.start) - 1
    for run in range(len(f)):
        catch[run], profit[run] = 0.0, -population.cost * f[run]
    for age in range(oldest + 1):
        selected, natural = population.selectivity[year - 1, age], population.mortality[age]
        numbers, weight = space.numbers[age], space.weight[age]
        for run in range(len(f)):
            z = natural + selected * f[run]
            mean = mean_alive(z)
            landed = numbers[run] * weight[run] * selected * f[run] * mean
            catch[run] += landed * 1e-3
            profit[run] += landed * (population.prices[0] + population.prices[1] * weight[run])
            numbers[run] *= max(1 - z * mean, 0.0)
    usual_gain, gain_per_food = population.growth
    for age in range(oldest, 0, -1):
        numbers, younger = space.numbers[age], space.numbers[age - 1]
        stays = population.plus_group and age == oldest
        for run in range(len(f)):
            numbers[run] = younger[run] + stays * numbers[run]
        weight, lighter = space.weight[age], space.weight[age - 1]
        for run in range(len(f) if population.grows else 0):
            weight[run] = lighter[run] + usual_gain + gain_per_food * (food[run] - 1)
    born, fixed = space.numbers[0], draws[RECRUITS, year - 1]
    stock = history[STOCK, max(year - population.delay, 1)]
    fertility, crowding = population.fertility * (year > population.delay), population.crowding
    for run in range(len(f)):
        born[run] = fixed[run] + fertility * food[run] * stock[run] * exp(-crowding * stock[run])


@lean_kernel
def _simulate(
    population: Population,
    rule: KernelRule,
    observation: ObservationErrors,
    draws: Floats,
    history: Floats,
    space: Workspace,
) -> None:
    ages, runs = space.numbers.shape
    for age in range(ages):
        for run in range(runs):
            space.numbers[age, run] = population.start[age]
            space.weight[age, run] = population.weights[age]
    for year in range(1, draws.shape[1] + 1):
        biomass, stock = space.biomass[year % len(space.biomass)], history[STOCK, year]
        for run in range(runs):
            stock[run] = 0.0
        for age in range(ages):
            mass, numbers, weight = biomass[age], space.numbers[age], space.weight[age]
            for run in range(runs):
                mass[run] = numbers[run] * weight[run] * 1e-3
                stock[run] += mass[run] * population.maturity[age]
        if kernels.advise(rule, observation, history, year):
            advice = history[kernels.ADVICE, year]
            seen = space.biomass[max(year - observation.lag, 1) % len(space.biomass)]
            noise = observation.noise[kernels.ASSESSMENT, kernels.PAST + year - 1]
            for run in range(runs):
                advice[run] = min(advice[run], 20.0)  # as far as `mean_alive` holds
            _catch(population, year, seen, advice, space.catch, space.slope)
            for run in range(runs):
                advice[run] = space.catch[run] * noise[run]
        kernels.allow(rule, observation, history, year)
        _find_mortality(population, year, biomass, history, space)
        _fish_and_age(population, year, draws, history, space)


@lru_cache(16)
def _population(s: Setting, max_rate: float) -> Population:
    stock = s.stock
    tables = (stock.numbers, stock.weights, stock.maturity, stock.mortality)
    start, weights, maturity, mortality = np.array(tables, float)
    return Population(
        start=start,
        weights=weights,
        maturity=maturity,
        mortality=mortality,
        selectivity=stock.selectivity(s.horizon, s.selectivity),
        growth=stock.growth or (0.0, 0.0),
        grows=stock.growth is not None,
        plus_group=stock.plus_group,
        fertility=float(stock.ricker[0] * s.ricker),
        crowding=float(stock.ricker[1]),
        delay=stock.delay,
        prices=(float(s.prices[0]), float(s.prices[1])),
        cost=float(s.cost),
        max_rate=float(max_rate),
    )


@lru_cache(4)
def _environment(setting: Setting) -> Floats:
    food, recruits = setting.environment()
    return np.array([food.T, recruits.T])


@dataclass(frozen=True, kw_only=True)
class AgeWorld:
    setting: Setting  # whose seed and futures are the loop's to set
    search: str
    max_rate: float

    @property
    def horizon(self) -> int:
        return self.setting.horizon

    @property
    def years(self) -> int:
        """Fish left after the horizon are worth nothing in this model."""
        return self.horizon

    @property
    def has_own_points(self) -> bool:
        return False

    @property
    def is_noisy(self) -> bool:
        return bool(self.setting.food_noise or self.setting.recruit_noise)

    @property
    def today(self) -> float:
        population = _population(self.setting, self.max_rate)
        return float(population.start @ (population.weights * population.maturity)) / 1000

    def is_slow(self, runs: int) -> bool:
        return runs > (PREVIEW_FUTURES if self.is_noisy else 100)

    def reference(self) -> Reference:
        return reference(self.setting)

    def fetched(self, work: Work) -> World:
        return self

    def own_points(self, seed: int, runs: int) -> None:
        return None

    def catch_at(self, rates: Floats, stocks: Floats) -> Floats:
        population = _population(self.setting, self.max_rate)
        fishing = np.multiply.outer(rates, population.selectivity[0])
        z = np.maximum(fishing + population.mortality, 1e-12)
        catch = (fishing / z * -np.expm1(-z)) @ (population.start * population.weights) / 1000
        return catch * (stocks / self.today if self.today else 1.0)

    def _drawn(self, seed: int, runs: int) -> Setting:
        return replace(self.setting, seed=seed, futures=runs) if self.is_noisy else self.setting

    def process_noise(self, seed: int, runs: int) -> list[Floats]:
        draws = np.broadcast_to(_environment(self._drawn(seed, runs)), (2, self.horizon, runs))
        return [draws[..., block].copy() for block in blocks(runs)]

    def simulate(
        self, rule: KernelRule, observation: ObservationErrors, draws: Floats, history: Floats
    ) -> Floats:
        population, runs = _population(self.setting, self.max_rate), history.shape[-1]
        by_age = np.empty((observation.lag + 3, len(population.start), runs))
        space = Workspace(by_age[0], by_age[1], by_age[2:], np.empty(runs), np.empty(runs))
        _simulate(population, rule, observation, draws, history, space)
        return self.setting.weights @ history[PROFIT, 1:-1]

    def optimum(self, seed: int, runs: int, work: Work) -> WorldOptimum:
        """The best path in each future, with that future known. No rule can know as much."""
        setting = self._drawn(seed, runs)
        found = work.get(Optimum(setting, None, self.search, from_noiseless=self.is_noisy))
        if found.infeasible:
            return WorldOptimum(None, None, True)
        stock, catch, f = (pick(found.series, name).T for name in ("spawners", "catch", "f"))
        value = pick(found.series, "profit") @ setting.weights
        return WorldOptimum(None, Runs(stock, catch, f, value), not found.unconverged, found.error)

    def sure(self) -> World:
        return self

    def alternatives(self) -> dict[str, World]:
        # Without the floor, which a poorer world may not be able to meet at all.
        own, stock = replace(self.setting, blim=0.0), self.setting.stock
        fewer = replace(
            stock,
            recruits=POOR * stock.recruits,
            recruits_sd=POOR * stock.recruits_sd,
            ricker=(POOR * stock.ricker[0], stock.ricker[1]),
        )
        other = "fixed" if own.ricker else "ricker"
        settings = {
            "assumed": own,
            other: replace(own, ricker=not own.ricker, recruit_noise=0.0),
            "poor": replace(own, stock=fewer),
        }
        if not stock.ricker[0]:  # an own stock may have no such curve
            del settings[other]
        return {name: replace(self, setting=setting) for name, setting in settings.items()}
