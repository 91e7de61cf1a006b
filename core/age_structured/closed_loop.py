"""The age-structured model under a harvest rule. The stock is the spawning stock.

The manager sees the fish by age as they were `lag` years ago, all scaled by one error. A rate
becomes a quota through those; the fishing mortality then follows from the catch and the true stock.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.age_structured.model import Setting, pick
from core.age_structured.reference import reference
from core.age_structured.simple import PREVIEW_FUTURES
from core.age_structured.solver import Optimum
from core.baranov import mean_alive
from core.compare import kernels
from core.compare.kernels import ADVICE, ASSESSMENT, CATCH, PAST, PROFIT, RATE, STOCK, Plan, Sight
from core.compare.world import Best, Reference, Runs, World, blocks
from core.compiled import lean_kernel, routine
from core.grids import Floats
from core.jobs import Work
from core.vector_math import exp

POOR = 0.7  # of the recruits
FOOD, RECRUITS = range(2)  # of nature


class Herd(NamedTuple):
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


class Pad(NamedTuple):
    numbers: Floats  # [age, run]
    weight: Floats
    biomass: Floats  # [lag + 1, age, run]: the last years', in turn
    catch: Floats
    slope: Floats


@routine
def _catch(herd: Herd, year: int, biomass: Floats, f: Floats, catch: Floats, slope: Floats) -> None:
    for run in range(len(f)):
        catch[run] = slope[run] = 0.0
    for age in range(len(biomass)):
        reach, natural, there = herd.selectivity[year - 1, age], herd.mortality[age], biomass[age]
        for run in range(len(f) if reach > 0 else 0):
            z = natural + reach * f[run]
            mean = mean_alive(z)
            catch[run] += there[run] * reach * f[run] * mean
            slope[run] += (
                there[run] * reach * (mean + reach * f[run] * (1 - (1 + z) * mean) / (z + 1e-300))
            )


@routine
def _find_mortality(herd: Herd, year: int, biomass: Floats, book: Floats, pad: Pad) -> None:
    """By Newton's method from last year's. The catch is concave in it, so this cannot fail."""
    f, before, wanted = book[RATE, year], book[RATE, year - 1], book[CATCH, year]
    for run in range(len(f)):
        f[run] = before[run] if wanted[run] > 0 else 0.0
    for _ in range(50):
        _catch(herd, year, biomass, f, pad.catch, pad.slope)
        moving = 0
        for run in range(len(f)):
            better = f[run] + (wanted[run] - pad.catch[run]) / (pad.slope[run] + 1e-200)
            better = min(max(better, 0.0), herd.max_rate)
            moving += abs(better - f[run]) > 3e-5 * better  # the next step would be its square
            f[run] = better
        if not moving:
            break


@routine
def _fish_and_age(herd: Herd, year: int, nature: Floats, book: Floats, pad: Pad) -> None:
    f, catch, profit = book[RATE, year], book[CATCH, year], book[PROFIT, year]
    food, oldest = nature[FOOD, year - 1], len(herd.start) - 1
    for run in range(len(f)):
        catch[run], profit[run] = 0.0, -herd.cost * f[run]
    for age in range(oldest + 1):
        reach, natural = herd.selectivity[year - 1, age], herd.mortality[age]
        numbers, weight = pad.numbers[age], pad.weight[age]
        for run in range(len(f)):
            z = natural + reach * f[run]
            mean = mean_alive(z)
            landed = numbers[run] * weight[run] * reach * f[run] * mean
            catch[run] += landed * 1e-3
            profit[run] += landed * (herd.prices[0] + herd.prices[1] * weight[run])
            numbers[run] *= max(1 - z * mean, 0.0)
    for age in range(oldest, 0, -1):
        numbers, younger, stays = (
            pad.numbers[age],
            pad.numbers[age - 1],
            herd.plus_group and age == oldest,
        )
        for run in range(len(f)):
            numbers[run] = younger[run] + stays * numbers[run]
        weight, lighter = pad.weight[age], pad.weight[age - 1]
        for run in range(len(f) if herd.grows else 0):
            weight[run] = lighter[run] + herd.growth[0] + herd.growth[1] * (food[run] - 1)
    born, fixed = pad.numbers[0], nature[RECRUITS, year - 1]
    stock, fertility = book[STOCK, max(year - herd.delay, 1)], herd.fertility * (year > herd.delay)
    for run in range(len(f)):
        born[run] = fixed[run] + fertility * food[run] * stock[run] * exp(
            -herd.crowding * stock[run]
        )


@lean_kernel
def _simulate(herd: Herd, plan: Plan, sight: Sight, nature: Floats, book: Floats, pad: Pad) -> None:
    ages, runs = pad.numbers.shape
    for age in range(ages):
        for run in range(runs):
            pad.numbers[age, run], pad.weight[age, run] = herd.start[age], herd.weights[age]
    for year in range(1, nature.shape[1] + 1):
        biomass, stock = pad.biomass[year % len(pad.biomass)], book[STOCK, year]
        for run in range(runs):
            stock[run] = 0.0
        for age in range(ages):
            there, numbers, weight = biomass[age], pad.numbers[age], pad.weight[age]
            for run in range(runs):
                there[run] = numbers[run] * weight[run] * 1e-3
                stock[run] += there[run] * herd.maturity[age]
        if kernels.advise(plan, sight, book, year):
            advice, seen = (
                book[ADVICE, year],
                pad.biomass[max(year - sight.lag, 1) % len(pad.biomass)],
            )
            noise = sight.noise[ASSESSMENT, PAST + year - 1]
            for run in range(runs):
                advice[run] = min(advice[run], 20.0)  # as far as `mean_alive` holds
            _catch(herd, year, seen, advice, pad.catch, pad.slope)
            for run in range(runs):
                advice[run] = pad.catch[run] * noise[run]
        kernels.allow(plan, sight, book, year)
        _find_mortality(herd, year, biomass, book, pad)
        _fish_and_age(herd, year, nature, book, pad)


@lru_cache(16)
def _herd(s: Setting, max_rate: float) -> Herd:
    stock = s.stock
    tables = (stock.numbers, stock.weights, stock.maturity, stock.mortality)
    start, weights, maturity, mortality = np.array(tables, float)
    return Herd(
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
def _luck(setting: Setting) -> Floats:
    food, recruits = setting.luck()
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
    def is_noisy(self) -> bool:
        return bool(self.setting.food_noise or self.setting.recruit_noise)

    @property
    def today(self) -> float:
        herd = _herd(self.setting, self.max_rate)
        return float(herd.start @ (herd.weights * herd.maturity)) / 1000

    def is_slow(self, runs: int) -> bool:
        return runs > (PREVIEW_FUTURES if self.is_noisy else 100)

    def reference(self) -> Reference:
        return reference(self.setting)

    def catch_at(self, rates: Floats, stocks: Floats) -> Floats:
        herd = _herd(self.setting, self.max_rate)
        fishing = np.multiply.outer(rates, herd.selectivity[0])
        z = np.maximum(fishing + herd.mortality, 1e-12)
        catch = (fishing / z * -np.expm1(-z)) @ (herd.start * herd.weights) / 1000
        return catch * (stocks / self.today if self.today else 1.0)

    def _drawn(self, seed: int, runs: int) -> Setting:
        return replace(self.setting, seed=seed, futures=runs) if self.is_noisy else self.setting

    def nature(self, seed: int, runs: int) -> list[Floats]:
        luck = np.broadcast_to(_luck(self._drawn(seed, runs)), (2, self.horizon, runs))
        return [luck[..., block].copy() for block in blocks(runs)]

    def simulate(self, plan: Plan, sight: Sight, nature: Floats, book: Floats) -> Floats:
        herd, runs = _herd(self.setting, self.max_rate), book.shape[-1]
        by_age = np.empty((sight.lag + 3, len(herd.start), runs))
        pad = Pad(by_age[0], by_age[1], by_age[2:], np.empty(runs), np.empty(runs))
        _simulate(herd, plan, sight, nature, book, pad)
        return self.setting.weights @ book[PROFIT, 1:-1]

    def best(self, seed: int, runs: int, work: Work) -> Best:
        """The best path in each future, with that future known. No rule can know as much."""
        setting = self._drawn(seed, runs)
        found = work.get(Optimum(setting, None, self.search, from_calm=self.is_noisy))
        if found.infeasible:
            return Best(None, None, True)
        stock, catch, f = (pick(found.series, name).T for name in ("spawners", "catch", "f"))
        value = pick(found.series, "profit") @ setting.weights
        return Best(None, Runs(stock, catch, f, value), not found.unconverged, found.doubt)

    def rivals(self) -> dict[str, World]:
        # Without the floor, which a poorer world may not be able to meet at all.
        own, stock = replace(self.setting, blim=0.0), self.setting.stock
        fewer = replace(
            stock,
            recruits=POOR * stock.recruits,
            recruits_sd=POOR * stock.recruits_sd,
            ricker=(POOR * stock.ricker[0], stock.ricker[1]),
        )
        other = "Recruits ignore spawners" if own.ricker else "Recruits follow spawners"
        settings = {
            "As assumed": own,
            other: replace(own, ricker=not own.ricker, recruit_noise=0.0),
            "Poor recruitment": replace(own, stock=fewer),
        }
        if not stock.ricker[0]:  # an own stock may have no such curve
            del settings[other]
        return {name: replace(self, setting=setting) for name, setting in settings.items()}
