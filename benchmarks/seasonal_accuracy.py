"""How often the seasonal page's ± covers the true numerical error, on random scenarios.

The truth is taken from a 600 x 600 grid with catches 0.25 kt apart.
"""

from collections import defaultdict
from functools import lru_cache

import numpy as np

from core.fields import Number
from core.jobs import Work
from core.parameters import STANDARD_SLIDERS
from core.seasonal.outlook import look_ahead, with_errors
from core.seasonal.parameters import SeasonalParams
from core.seasonal.paths import Policy
from core.seasonal.solver import Optimum, Solution

SCENARIOS, STOCKS = 30, 10
FIGURES = ["value", "catch_first", "catch_second", "cycle_catch"]


@lru_cache(16)
def _solved(problem: Optimum) -> Solution:
    return Work().get(problem)


def _scenario(random: np.random.Generator, noisy: bool) -> SeasonalParams:
    kinds = [SeasonalParams.fields()[name] for name in STANDARD_SLIDERS]
    values = {k.name: random.uniform(k.low, k.high) for k in kinds if isinstance(k, Number)}
    # Evenly drawn rates would fish most stocks out, which is the easy case.
    values["discount"] = np.exp(random.uniform(np.log(0.005), np.log(0.18)))
    values["volatility"] *= noisy
    return SeasonalParams.parse(values)


def main() -> None:
    random, ratios = np.random.default_rng(1), defaultdict(list)
    source = Work(lambda job, work: _solved(job))
    for number in range(SCENARIOS):
        scenario = _scenario(random, noisy=number % 3 == 0)
        fine = Optimum.of(scenario, grid=600, catch_step=0.25)
        truth = Policy(fine, source.get(fine))
        for stock in 4000 * random.random((STOCKS, 2)) ** 2:
            params = scenario.replace(stock=stock)
            (ours, errors), true = with_errors(params, source), look_ahead(params, truth)
            for name in FIGURES:
                miss = abs(ours.figures[name] - true.figures[name])
                ratios[name].append(miss / max(errors[name], 0.01))
    print(f"{SCENARIOS * STOCKS} cases     within ±   within twice ±")
    for name, ratio in ratios.items():
        once_over, twice_over = (np.mean(np.array(ratio) <= times) for times in (1, 2))
        print(f"{name:14}{once_over:9.1%}{twice_over:17.1%}")


if __name__ == "__main__":
    main()
