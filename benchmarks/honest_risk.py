"""Whether a catch that is given a 10% risk has that risk, from a stock's data to its comparison.

Each true stock is simulated here, apart from the product, which sees its catches and index.
The catch is the largest constant one whose chance of ever being below Blim
within ten years is at most 10% in Compare rules. It is then taken from the true stock.
"""

import math
import os
import sys
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from core.arrays import Flags, Floats
from core.assessment.diagnostics import tried_yield
from core.closed_loop import indicators
from core.closed_loop.kernel_rules import kernel_rule
from core.closed_loop.loop import Simulator
from core.closed_loop.rules import Rule
from core.data.records import Column, Series
from core.errors import InputError
from core.jobs import Source, Work
from core.messages import Message
from core.numerics.accuracy import sampling_error
from core.stocks.stock import SeriesStock
from tests.support.harness import machine

STOCKS, FUTURES = 300, 1000
SEED = int(os.environ.get("SEED", 17))
YEARS, AHEAD, RISK, BLIM = 30, 10, 0.1, 0.2
FIT = {"method": "fit", "timing": "before-catch"}
PRIORS = {
    "r_range": (0.2, 0.8),
    "K_range": (500, 2000),
    "start_range": (0.8, 1.1),
    "process_range": (0.025, 0.26),
    "observation_range": (0.04, 0.6),
}


class Biology(NamedTuple):
    r: float
    capacity: float
    sigma: float

    def next(self, stock: Floats | float, catch: float, normal: Floats | float) -> Floats:
        left = np.maximum(stock + self.r * stock * (1 - stock / self.capacity) - catch, 0.0)
        return np.asarray(left * np.exp(self.sigma * normal))


class Truth(NamedTuple):
    biology: Biology
    today: float
    data: Series
    normal: Floats  # [year, future]; the first future is the one that is counted


class Outcome(NamedTuple):
    has_catch: bool  # whether any catch, even none, met the risk
    is_supported: bool
    went_below: bool
    chance: float  # of that, over all the futures


class Unchecked(SeriesStock):
    """Its warnings change no figure, and would take most of the time."""

    def warnings(self, source: Source) -> list[Message]:
        return []


def _observed(
    biology: Biology, stock: list[float], catch: list[float], scatter: float, random: Generator
) -> Truth:
    index = np.array(stock[:-1]) / 1000 * np.exp(scatter * random.standard_normal(YEARS))
    columns = (
        Column(name="catch", role="catch", cells=tuple(catch)),
        Column(name="survey", role="index", cells=tuple(index.tolist())),
    )
    data = Series(years=tuple(range(1990, 1990 + YEARS)), columns=columns)
    return Truth(biology, stock[-1], data, random.standard_normal((AHEAD, FUTURES)))


def fixed(number: int) -> Truth:
    """Fishing rises throughout in the even ones, and rises and then eases in the odd ones."""
    random = np.random.default_rng([SEED, number])
    biology = Biology(math.exp(random.uniform(math.log(0.2), math.log(0.8))), 1000.0, 0.1)
    if number % 2:
        corners = (0, 17, 22), (0.1, random.uniform(1.2, 2.0), random.uniform(0.4, 0.9))
    else:
        corners = (0, 15, YEARS - 1), tuple(np.linspace(0.1, random.uniform(0.8, 1.6), 3))
    normal, rates = random.standard_normal(YEARS + 1), np.interp(range(YEARS), *corners)
    stock, catch = [float(biology.next(biology.capacity, 0.0, normal[0]))], []
    for rate, shock in zip(biology.r / 2 * rates, normal[1:], strict=True):
        catch.append(float(rate * stock[-1]))
        stock.append(float(biology.next(stock[-1], catch[-1], shock)))
    return _observed(biology, stock, catch, 0.15, random)


def from_priors(number: int) -> Truth:
    """The catches are set beforehand, and a stock that could not bear them is drawn again."""
    random, ends = np.random.default_rng([SEED, number]), np.log([*PRIORS.values()])
    corners = ((0, 17, 22), (10, 140, 60)) if number % 2 else ((0, YEARS - 1), (10, 130))
    catch = np.interp(range(YEARS), *corners).tolist()
    while True:
        drawn = np.exp(random.normal(ends.mean(axis=1), np.ptp(ends, axis=1) / 3.92))
        r, capacity, start, sigma, scatter = drawn.tolist()
        biology, stock = (
            Biology(r, capacity, sigma),
            [capacity * start * random.lognormal(0, sigma)],
        )
        for taken in catch:
            stock.append(float(biology.next(stock[-1], taken, random.standard_normal())))
        if min(stock) > 0.001 * capacity:
            return _observed(biology, stock, catch, scatter, random)


CASES: dict[str, tuple[Callable[[int], Truth], Mapping[str, object]]] = {
    "Assessment, told nothing": (fixed, {}),
    "Fit, as first released": (fixed, FIT),
    "Assessment, told the resilience": (fixed, {"resilience": "medium"}),
    "Assessment, with truth from its priors": (from_priors, PRIORS),
    "Fit, on those same stocks": (from_priors, FIT),
}


def advised(data: Series, settings: Mapping[str, object]) -> tuple[float | None, bool]:
    """The catch, if any meets the risk, and whether no warning says that the risk is too low."""
    work, asked = Work.remembering(), {"information": "perfect", "horizon": AHEAD + 1}
    params = Unchecked(data=data).with_settings({**settings, **asked}).comparison(work)
    loop = params.loop().fetched(work)
    simulator = Simulator(loop, years=params.horizon)

    def risk(catch: float) -> float:
        """Risk 2 of the comparison's indicators."""
        rule = loop.filled(Rule(kind="constant-catch", catch=catch), None)
        stock = simulator.run(kernel_rule(rule, loop.reference)).stock[loop.risk_from - 1 :]
        return indicators.risks(indicators.is_below(stock, simulator.points))[1][0]

    low, high = 0.0, max(params.capacity, params.stock)
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (middle, high) if risk(middle) <= RISK else (low, middle)
    is_supported = params.origin != "weak"
    if job := params.assessment:
        is_supported = tried_yield(job.observations, work.get(job)).status == "passed"
    return low if risk(low) <= RISK else None, is_supported


def goes_below(truth: Truth, catch: float) -> Flags:
    stock, below = np.full(FUTURES, truth.today), np.zeros(FUTURES, bool)
    for shock in truth.normal:
        stock = truth.biology.next(stock, catch, shock)
        below |= stock < BLIM * truth.biology.capacity
    return below


def outcome(truth: Truth, settings: Mapping[str, object]) -> Outcome | None:
    """None if the stock is refused. One that no catch can keep to the risk is not fished."""
    try:
        catch, is_supported = advised(truth.data, settings)
    except InputError:
        return None
    below = goes_below(truth, catch or 0.0)
    return Outcome(catch is not None, is_supported, bool(below[0]), float(below.mean()))


def _row(method: str, group: str, found: list[Outcome]) -> str:
    if not found:
        return f"| {method} | {group} | 0 | | |"
    count, chances = sum(e.went_below for e in found), np.array([e.chance for e in found])
    return (
        f"| {method} | {group} | {len(found)} | {count} ({count / len(found):.1%}) | "
        f"{chances.mean():.1%} ± {100 * sampling_error(chances):.1f} |"
    )


def main(count: int = STOCKS) -> None:
    print(machine())
    print("| Method | Stocks | Number | Went below Blim | Over 1,000 futures each |")
    print("|---|---|---|---|---|")
    for method, (simulated, settings) in CASES.items():
        outcomes = [outcome(simulated(number), settings) for number in range(count)]
        found = [each for each in outcomes if each]
        groups = {
            "Given a catch": [each for each in found if each.has_catch],
            "Those of them not warned of": [e for e in found if e.has_catch and e.is_supported],
            "Those warned of": [e for e in found if e.has_catch and not e.is_supported],
            "No catch meets 10%; not fished": [each for each in found if not each.has_catch],
            "All": found,
        }
        for group, members in groups.items():
            print(_row(method, group, members))
        print(f"| {method} | Refused | {count - len(found)} | | |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
