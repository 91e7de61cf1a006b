"""How often a page's ± covers the true numerical error, on random scenarios and stocks.

The truth is the same scenario on a far finer grid, with other random draws.
"""

import argparse
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from core.catalog import FAMILIES
from core.jobs import Work
from core.parameters import STANDARD_SLIDERS
from core.seasonal.outlook import look_ahead
from core.seasonal.paths import Policy
from core.seasonal.solver import Optimum

SCENARIOS, STOCKS = 21, 10
LARGEST_STOCK = {"seasonal": (4000, 4000), "predator-prey": (8000, 6000), "biomass": 1200}
OTHER_SETTINGS = {"predator-prey": "plan", "biomass": "growth"}


def _scenario(model: str, random: np.random.Generator, noisy: bool) -> Any:
    kinds: dict[str, Any] = FAMILIES[model].params.fields()
    values = {name: random.uniform(*kinds[name].span) for name in STANDARD_SLIDERS if name in kinds}
    # Evenly drawn rates would fish most stocks out, which is the easy case.
    values["discount"] = np.exp(random.uniform(*np.log(kinds["discount"].span)))
    values["volatility"] *= noisy
    if name := OTHER_SETTINGS.get(model):
        values[name] = random.choice(list(kinds[name].options))
    return FAMILIES[model].scenario(values)


def _truth(model: str, params: Any, source: Work) -> Mapping[str, float | None]:
    if model == "seasonal":  # its catch lattice is no parameter, and must be refined as well
        fine = Optimum.of(params, grid=600, catch_step=0.25)
        return look_ahead(params.replace(seed=2), Policy(fine, source.get(fine))).figures
    finest = params.replace(grid=params.fields()["grid"].high, seed=2)
    return FAMILIES[model].report(finest, source).summary


def _measure(model: str) -> None:
    family, random, ratios = FAMILIES[model], np.random.default_rng(1), defaultdict(list)
    quantities = [q for q in family.quantities if q.headline or q.name == "value"]
    for number in range(SCENARIOS):
        scenario, source = _scenario(model, random, noisy=number % 3 > 0), Work.remembering()
        for _ in range(STOCKS):
            largest = np.array(LARGEST_STOCK[model])
            params = scenario.replace(stock=(largest * random.random(largest.shape) ** 2).tolist())
            ours, truth = family.report(params, source), _truth(model, params, source)
            for q in quantities:
                value, error = ours.summary[q.name] or 0.0, ours.errors[q.name]
                # Where the page shows no ±, it claims its last digit.
                claimed = q.shown_error(value, error) or q.finest / 2
                ratios[q.name].append(abs(value - (truth[q.name] or 0.0)) / claimed)
    print(f"{model}, {SCENARIOS * STOCKS} cases\n{'within ±':>26}{'twice ±':>10}")
    for name, ratio in ratios.items():
        once, twice = (np.mean(np.array(ratio) <= times) for times in (1, 2))
        print(f"{name:16}{once:10.1%}{twice:10.1%}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=list(FAMILIES))
    for model in parser.parse_args().models:
        _measure(model)
