"""The closed loop in vectorised NumPy, from the rules' definitions and the models' equations.

It shares the random numbers, the reference points and the stock's tables with ours, and no more.
Years count from 0, and tables are [year, run].
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from core.arrays import Floats
from core.closed_loop.loop import Loop, stream
from core.closed_loop.rules import Rule
from core.closed_loop.world import BLOCK, Reference, Runs
from core.compare.age_structured import AgeComparison
from core.compare.biomass import BiomassComparison
from core.compare.parameters import Comparison

HISTORY = 5  # survey values that are known in year 0, the last of them that year's
SURVEY_RULES = ("index-ratio", "ices-rb", "index-slope")
SLOPE = np.linalg.pinv(np.vander(np.arange(5.0), 2))[0]  # least squares, as weights


class Draws(NamedTuple):
    assessment: Floats
    survey: Floats
    implementation: Floats
    process_noise: Floats


def draws(loop: Loop) -> Draws:
    e, runs, years = loop.errors, loop.distinct_runs, HISTORY + loop.world.years

    def noise(source: int, cv: float, memory: float = 0.0) -> Any:
        streams = (stream(loop.seed, source, block) for block in range(-(-runs // BLOCK)))
        z = np.hstack([each.standard_normal((years, BLOCK)) for each in streams])[:, :runs]
        sigma = np.sqrt(np.log(1 + cv**2))
        logs = [sigma * z[0]]
        for new in z[1:]:
            logs.append(memory * logs[-1] + sigma * np.sqrt(1 - memory**2) * new)
        return np.exp(np.array(logs) - sigma**2 / 2)

    return Draws(
        (1 + e.assessment_bias) * noise(0, e.assessment_cv, e.assessment_memory)[HISTORY:],
        noise(1, e.index_cv),
        (1 + e.overage) * noise(2, e.implementation_cv)[HISTORY:],
        np.concatenate(loop.world.process_noise(loop.seed, runs), axis=-1),
    )


def _ramp(x: Floats, low: float, high: float) -> Any:
    return np.clip((x - low) / (high - low), 0, 1) if high > low else 1.0 * (x >= high)


def output(rule: Rule, ref: Reference, estimate: Floats) -> tuple[Any, bool]:
    """What a rule makes of the estimated stock, and whether that is a rate."""
    s = rule.settings
    match rule.kind:
        case "constant-catch":
            return s["catch"], False
        case "constant-escapement":
            return np.maximum(estimate - s["escapement"], 0), False
        case "hockey-stick-catch":
            return s["catch"] * _ramp(estimate, s["low"], s["high"]), False
        case "hockey-stick":
            return s["rate"] * _ramp(estimate, s["low"], s["high"]), True
        case "ices-msy":
            return s["rate"] * _ramp(estimate, 0, s["high"]) * (estimate >= ref.blim), True
        case "40-10":
            return s["rate"] * _ramp(estimate / ref.unfished, 0.1, 0.4), True
        case "40-10-catch":
            d = np.clip(estimate / ref.unfished, 0.1, 0.4)
            return s["rate"] * (0.4 / d) * (d - 0.1) / 0.3, True
        case "drawn":
            stocks, rates = zip(*sorted(rule.points), strict=True)
            return s["gain"] * np.interp(estimate, stocks, rates), True
    return s["rate"], True


class Manager:
    """Turns what is seen into the catch that the fleet tries to take."""

    def __init__(self, loop: Loop, rule: Rule, noise: Draws) -> None:
        self.loop, self.rule, self.noise = loop, rule, noise
        self.quota: Any = loop.last_catch
        self.owed: Any = 0.0
        self.index = np.empty_like(noise.survey)

    def _survey(self, year: int, seen: int, stock: Floats) -> None:
        e, new = self.loop.errors, slice(year + HISTORY - 1 if year else 0, year + HISTORY)
        level = (stock + 1e-30) ** e.hyperstability * (1 + e.effort_creep) ** seen
        self.index[new] = level * self.noise.survey[new]
        if not year:
            self.today = level

    def _from_survey(self, year: int, catch: Floats) -> Any:
        rule, recent = self.rule, self.index[year : year + HISTORY]
        gain, before = rule.settings["gain"], rule.catch
        if year:
            last = catch[year - 1] if rule.kind == "index-ratio" else self.quota
            before = np.where(last > 0, last, before * np.minimum(recent[-1] / self.today, 1))
        if rule.kind == "index-slope":
            return before * np.maximum(1 + gain * (SLOPE @ np.log(recent)), 0)
        change = gain * recent[3:].mean(axis=0) / recent[:3].mean(axis=0)
        if rule.kind == "index-ratio":
            return before * change
        b = recent[-1] / (1.4 * self.loop.reference.lowest_index * self.today)
        return before * np.where(b < 1, change * b, np.clip(change, 0.7, 1.2))

    def _capped(self, advice: Any, estimate: Floats) -> Any:
        rule, ref, last = self.rule, self.loop.reference, self.quota
        if rule.rise is None and rule.fall is None:
            return advice
        least = None if rule.fall is None else (1 - rule.fall) * last
        most = None if rule.rise is None else (1 + rule.rise) * last
        is_lifted = last <= 0.01 * ref.msy
        if rule.lift:
            is_lifted = is_lifted | (estimate < ref.btrigger)
        return np.where(is_lifted, advice, np.clip(advice, least, most))

    def wanted(
        self, year: int, stock: Floats, catch: Floats, catch_at: Callable[[Any, int], Any]
    ) -> Any:
        """`catch_at` gives the catch that a rate would take from the true stock of a past year."""
        rule, seen = self.rule, max(year - self.loop.errors.lag, 0)
        if rule.kind in SURVEY_RULES:
            self._survey(year, seen, stock[seen])
        since_opening = year % rule.period - (rule.closed or 0) if rule.period else 1
        if since_opening < 0:
            self.quota = 0.0
        elif year % (rule.interval or 1) == 0 or (rule.closed and since_opening == 0):
            error = self.noise.assessment[year]
            estimate = stock[seen] * error
            if rule.kind in SURVEY_RULES:
                advice = self._from_survey(year, catch)
            else:
                advice, is_rate = output(rule, self.loop.reference, estimate)
                advice = catch_at(advice, seen) * error if is_rate else advice
            self.quota = self._capped(advice, estimate)
        allowed = self.quota
        if rule.carry_over:
            allowed = np.maximum((1 + rule.carry_over) * self.quota - self.owed, 0)
            self.owed = self.owed + allowed - self.quota
        return allowed * self.noise.implementation[year]


def _recruitment(p: BiomassComparison) -> Callable[[Any], Any]:
    m, theta, peak = p.mortality, p.theta, p.peak_recruitment

    def bent(u: Any) -> Any:
        return u if theta == 1 else u**theta

    if p.growth == "logistic":
        r = (p.msy / p.capacity if p.msy else (peak - m) / 4) * (1 + theta) ** (1 + 1 / theta)
        return lambda s: np.maximum(0, m + r / theta * (1 - bent(s / p.capacity)))
    shapes: dict[str, tuple[Callable[[Any], Any], float]] = {
        "bh": (lambda u: 1 / (1 + bent(u)), 0.0),
        "ricker": (lambda u: np.exp(-bent(u)), 0.0),
        "bh_allee": (lambda u: u / (1 + u * bent(u)), theta ** (-1 / (1 + theta))),
        "ricker_allee": (lambda u: u * np.exp(-bent(u)), theta ** (-1 / theta)),
    }
    shape, top = shapes[p.growth]
    height = peak / shape(top)
    unfished = brentq(lambda u: height * shape(u) - m, top, 1e20, xtol=1e-300, maxiter=500)
    return lambda s: height * shape(s * (unfished / p.capacity))


def _biomass(p: BiomassComparison, loop: Loop, rule: Rule, noise: Draws) -> Runs:
    (years, runs), size, g = noise.process_noise.shape, p.capacity, _recruitment(p)
    manager, (stock, catch) = Manager(loop, rule, noise), np.empty((2, years + 1, runs))
    stock[0], value = p.stock, np.zeros(runs)
    weights = (1 + p.discount) ** -np.arange(years, dtype=float)
    weights[-24:] += weights[-1] / p.discount / 24  # the last years' mean profit goes on for ever
    for year in range(years):
        x = stock[year]
        wanted = manager.wanted(year, stock, catch, lambda rate, seen: rate * stock[seen])
        reached = p.selectivity * x
        y = np.minimum(wanted, reached, out=catch[year])
        density = (reached / size + 1e-100) ** p.stock_elasticity
        effort = (y * (10 / size) / density) ** (1 / p.effort_elasticity)
        value += weights[year] * (p.price * y - (0.1 * size * p.cost_share) * effort)
        s = x - y
        stock[year + 1] = s * (
            1 - p.mortality + noise.process_noise[year] * g(s) * (x >= 0.01 * size)
        )
    stock, catch = stock[: p.horizon], catch[: p.horizon]
    return Runs(stock, catch, catch / np.maximum(stock, 1e-300), p.base_price * value)


def _ages(p: AgeComparison, loop: Loop, rule: Rule, noise: Draws) -> Runs:
    setting, (food, recruits) = p.setting(), noise.process_noise
    fish, (years, runs), manager = setting.stock, food.shape, Manager(loop, rule, noise)
    gear = fish.selectivity(years, p.selectivity)[..., None]
    m, maturity = np.array(fish.mortality)[:, None], np.array(fish.maturity)
    x, w = (np.tile(np.array(t, float)[:, None], runs) for t in (fish.numbers, fish.weights))
    (stock, catch, rate), value = np.empty((3, years, runs)), np.zeros(runs)
    biomass: list[Floats] = []  # of each year so far
    f = np.zeros(runs)

    def shares(f: Any) -> tuple[Any, Any, Any]:
        """Caught, surviving, and the total mortality, in the newest year."""
        fishing = gear[len(biomass) - 1] * f
        z = m + fishing
        survival = np.exp(-z)
        return fishing / z * (1 - survival), survival, z

    def catch_at(f: Any, seen: int) -> Any:
        caught = shares(f)[0]
        return np.einsum("ar,ar->r", caught, biomass[seen])

    for year in range(years):
        biomass.append(there := x * w * 1e-3)
        stock[year] = maturity @ there
        wanted = manager.wanted(year, stock, catch, catch_at)
        f, within_reach = f * (wanted > 0), gear[year] * there
        for _ in range(50):  # Newton's method, from last year's and to our tolerance
            caught, survival, z = shares(f)
            slope = (m * (1 - survival) / z + (z - m) * survival) / z
            gap = wanted - np.einsum("ar,ar->r", caught, there)
            step = gap / (np.einsum("ar,ar->r", slope, within_reach) + 1e-200)
            f, before = np.clip(f + step, 0, p.max_rate), f
            if (np.abs(f - before) <= 3e-5 * f).all():
                break
        caught, survival, _ = shares(f)
        landed = caught * there
        catch[year], rate[year] = landed.sum(axis=0), f
        revenue = setting.prices[0] * catch[year]
        revenue += setting.prices[1] * np.einsum("ar,ar->r", landed, w)
        value += (1000 * revenue - p.cost * f) / (1 + p.discount) ** (year + 1)
        left = x * survival
        x[1:] = left[:-1]
        if p.plus_group:
            x[-1] += left[-1]
        x[0] = recruits[year]
        if setting.ricker:
            x[0] = 6370 * food[year] * stock[year] * np.exp(-0.52 * stock[year])
        if p.weights == "grown":
            w[1:] = w[:-1] + (0.055 + 0.036 * (food[year] - 1))
    return Runs(stock, catch, rate, value)


def simulate(params: Comparison, loop: Loop, rule: Rule, noise: Draws) -> Runs:
    """`rule` must be filled."""
    if isinstance(params, BiomassComparison):
        return _biomass(params, loop, rule, noise)
    assert isinstance(params, AgeComparison)
    return _ages(params, loop, rule, noise)
