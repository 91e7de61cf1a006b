"""Labels, units and slider ranges, which follow the stock: the built-in mackerel or a user's."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from core.fields import plain
from core.models.age_structured import own
from core.models.age_structured.own import OwnStockParams
from core.parameters import ILLUSTRATIVE

Words = dict[str, dict[str, Any]]
SIZES = {"billion": 1e9, "million": 1e6, "thousand": 1e3, "": 1.0}
MONEY_FIGURES = ("value", "constant_value", "historical_value", "fishing_cost", "value_sd")
STOCK_FIGURES = ("mean_spawning_stock", "lowest_spawning_stock", "mean_biomass")
REPLACED = {
    "price_rule": "Your stock has one price for every age",
    "gear": "Your stock has its own: see the Ages tab",
    "mortality": "Your stock has its own: see the Ages tab",
    "stock": "Your stock has its own: see the Ages tab",
    "weights": "Your stock has its own, which stay fixed",
}
RESTATED = ("scenario", "discount", "max_change", "horizon", "futures", "plus_group")


def _round_up(amount: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(amount))
    return float(plain(next(n * power for n in (1, 2, 5, 10) if n * power >= amount)))


def _counted(params: OwnStockParams, usual: float, noun: str) -> dict[str, Any]:
    """Fish or money, shown in the thousands, millions or billions that suit a `usual` amount."""
    size, word = own.UNITS[params.units]
    shown = next((name for name, each in SIZES.items() if usual * size >= 2 * each), "")
    return {
        "unit": f"{word} {noun}".strip(),
        "scale": size / SIZES[shown],
        "shown_unit": f"{shown} {noun}".strip(),
    }


def _usual_biomass(params: OwnStockParams) -> tuple[float, float]:
    """Within the gear's reach, and spawning. No slider moves them, so they can size sliders."""
    stock = params.biology()
    shares = np.array([stock.gear[0][1], stock.maturity]) * stock.weights / 1000
    fished, spawning = np.maximum(shares @ stock.numbers, shares @ stock.unfished() / 4)
    return max(float(fished), 1e-12), max(float(spawning), 1e-12)


def shown_money(params: OwnStockParams) -> dict[str, Any]:
    """The units of an own stock's money."""
    return _counted(params, _usual_revenue(params), params.currency)


def _usual_revenue(params: OwnStockParams) -> float:
    return 1000 * _usual_biomass(params)[0] * (params.price_per_kg or 0.0)


def _slider(usual: float, scale: float = 1.0) -> dict[str, Any]:
    top = _round_up(1.5 * usual)
    step = float(plain(top * scale / (200 if f"{top:e}".startswith("2") else 100)))
    return {"slider_high": top, "step": step, "default": None, "source": own.YOURS}


def _own_figures(params: OwnStockParams) -> Words:
    fished, spawning = _usual_biomass(params)
    mass = {"unit": params.units, "finest": min(fished, spawning) / 1e4}
    yearly = {"unit": f"{params.units} a year", "scale": 1.0, "shown_unit": None}
    recruits, worth = params.recruits or 0.0, {"finest": _usual_revenue(params) / 1e4}
    words = {name: shown_money(params) | worth for name in MONEY_FIGURES}
    words["historical_value"]["label"] = "Value of fishing as in recent years"
    if (age := params.full_age()) is not None:
        words["best_constant_f"] = {"label": f"Best constant mortality, at age {age}"}
    return words | {
        **dict.fromkeys(STOCK_FIGURES, mass),
        "mean_catch": mass | yearly,
        "mean_recruits": _counted(params, recruits, "fish a year") | {"finest": recruits / 1e4},
    }


def _cost_share(params: OwnStockParams) -> dict[str, str]:
    """A new price leaves the cost as it is, so the page shows how the two now stand."""
    f = params.recent_f or 0.0
    fishing = f * np.array(params.selection)
    total = fishing + params.natural_mortality
    catch = (fishing / total * -np.expm1(-total) * params.numbers) @ params.weight_at_age
    if not catch > 0:
        return {}
    share = params.cost * f / (catch * params.prices()[0])
    return {"meaning": f"At a mortality of 1. Recent fishing costs {share:.0%} of its revenue"}


def _own_fields(params: OwnStockParams) -> Words:
    oldest, in_money = params.first_age + len(params.numbers) - 1, shown_money(params)
    multiple = {"unit": "times your own", "source": own.YOURS}
    words: Words = {name: {"source": ILLUSTRATIVE} for name in RESTATED}
    words["scenario"] |= {
        "options": own.SCENARIOS,
        "help": "Recruits are the fish that join each year: their mean, a Ricker curve of the "
        "spawning stock, or random draws.",
    }
    words["plus_group"] = {"label": f"Fish older than {oldest}", "source": own.YOURS}
    words |= {name: {"idle": True, "meaning": why} for name, why in REPLACED.items()}
    words["stock"]["label"] = "Fish in year 1"
    fetches = f"Every fish fetches {plain(params.prices()[0], 4)} {params.currency}/kg"
    noise = {"meaning": "Size of the swings in recruits", "help": "Scales the spread of recruits."}
    return words | {
        "price": multiple | {"meaning": fetches},
        "selectivity": {"source": own.YOURS},
        "currency": {"default": ""},
        "volatility": multiple | noise,
        "cost": in_money | _slider(_usual_revenue(params), in_money["scale"]) | _cost_share(params),
        "blim": _slider(_usual_biomass(params)[1])
        | {"unit": params.units, "help": "The least spawning stock that the last year opens with."},
    }


def _mackerel(params: OwnStockParams) -> Words:
    flat, per_kg = params.prices()
    return {
        **{name: {} for name in (*RESTATED, *REPLACED, "selectivity", "cost", "blim")},
        "price": {"meaning": f"A 400 g fish fetches {flat + 0.4 * per_kg:.1f} NOK/kg"},
        "volatility": {"meaning": "Size of the swings in food and recruits"},
        "historical_value": {"label": "Value of fishing as in 1980 to 2013"},
        **{name: {"hidden": True, "idle": True} for name in own.NAMES},
    }


@lru_cache(64)
def wording(params: OwnStockParams) -> Words:
    if params.is_own:
        words: Words = {name: {} for name in own.NAMES}
        words |= _own_fields(params) | _own_figures(params)
    else:
        words = _mackerel(params)
    ages = (f"{age + params.selectivity:.1f}" for age in params.biology().selection_ages())
    words["selectivity"]["meaning"] = f"Age at selection: {', later '.join(ages)}"
    if params.is_own and (full := params.full_age()) is not None:
        words["selectivity"]["meaning"] += f". Rates are at age {full}"
    if params.is_random:
        words["value"] = words.get("value", {}) | {"label": "Upper bound on the value"}
        words["constant_share"] = {"label": "Share of the bound that it keeps"}
    elif not params.has_noise:
        mend = "choose a random scenario"
        if params.is_own and params.scenario == "DR":
            mend = "type a spread of recruits"
        words["volatility"] |= {"meaning": f"No noise here: {mend}", "idle": True}
    return words
