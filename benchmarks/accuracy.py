"""How often a page's ± covers the true numerical error, on random scenarios and stocks."""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.truths import TRUTHS
from core.jobs import Work
from core.models.catalog import FAMILIES
from core.parameters import STANDARD_SLIDERS

SCENARIOS, STOCKS = 21, 10
LARGEST_STOCK = {"seasonal": (4000, 4000), "predator-prey": (8000, 6000), "biomass": 1200}
OTHER_SETTINGS = {
    "predator-prey": ("plan",),
    "biomass": ("growth",),
    "age-structured": ("price_rule", "gear", "mortality"),
    "continuous-age": ("start",),
    "escapement": ("recruitment",),
    "moose": ("manager",),
}
PATH_SCENARIOS = 40  # of a model that must be solved again for each stock


def _scenario(model: str, random: np.random.Generator, noisy: bool) -> Any:
    kinds: dict[str, Any] = FAMILIES[model].params.fields()
    values = {name: random.uniform(*kinds[name].span) for name in STANDARD_SLIDERS if name in kinds}
    # Evenly drawn rates would fish most stocks out, which is the easy case.
    low, high = kinds["discount"].span
    values["discount"] = np.exp(random.uniform(*np.log([low or 0.005, high])))
    if "volatility" in values:
        values["volatility"] *= noisy
    for name in OTHER_SETTINGS.get(model, ()):
        values[name] = random.choice(list(kinds[name].options))
    return FAMILIES[model].scenario(values)


def _cases(model: str) -> Iterator[tuple[Any, Work]]:
    random = np.random.default_rng(1)
    for number in range(SCENARIOS if model in LARGEST_STOCK else PATH_SCENARIOS):
        scenario, source = _scenario(model, random, noisy=number % 3 > 0), Work.remembering()
        if model not in LARGEST_STOCK:
            yield scenario, source
            continue
        for _ in range(STOCKS):
            largest = np.array(LARGEST_STOCK[model])
            stock = largest * random.random(largest.shape) ** 2
            yield scenario.replace(stock=stock.tolist()), source


def _measure(model: str) -> None:
    family, ratios = FAMILIES[model], defaultdict(list)
    quantities = [q for q in family.quantities if q.headline or q.name == "value"]
    for params, source in _cases(model):
        ours, truth = family.report(params, source), TRUTHS[model](params, source)
        for q in quantities:
            if q.name in truth:
                value, error = ours.summary[q.name] or 0.0, ours.errors[q.name]
                # Where the page shows no ±, it claims its last digit.
                claimed = q.shown_error(value, error) or q.finest / 2
                ratios[q.name].append(abs(value - (truth[q.name] or 0.0)) / claimed)
    print(f"{model}\n{'cases':>22}{'within ±':>10}{'twice ±':>10}")
    for name, ratio in ratios.items():
        once, twice = (np.mean(np.array(ratio) <= times) for times in (1, 2))
        print(f"{name:16}{len(ratio):6}{once:10.1%}{twice:10.1%}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=list(TRUTHS))
    for model in parser.parse_args().models:
        _measure(model)
