"""A user's own stock, in the optimiser and in the closed loop."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import harvestlab
from core.errors import InputError
from core.models.age_structured import kernels, mackerel
from core.models.age_structured.model import follow, pick
from core.models.age_structured.parameters import AgeStructuredParams as Params
from core.models.age_structured.problem import FishingProblem
from core.models.age_structured.report import report
from tests.support.gradients import assert_exact_gradient

SHARED = {"horizon": 30, "search": "quick", "cost": 12_000, "blim": 1.84}
TYPED = SHARED | {
    "numbers": mackerel.NUMBERS,
    "weight_at_age": mackerel.WEIGHTS,
    "maturity": mackerel.MATURITY,
    "natural_mortality": mackerel.MORTALITY["constant"],
    "selection": mackerel.GEAR["observed"][0][1],
    "recruits": 4500,
    "ricker_slope": 6370,
    "ricker_peak": 1 / 0.52,
    "price_per_kg": 8.46,
    "currency": "EUR",
}
LAGGED = TYPED | {"scenario": "DC", "first_age": 4, "past_spawners": (1.0, 3.0)}


@pytest.mark.parametrize("scenario", ["DF", "DC"])
def test_mackerel_typed_in_is_the_built_in_one(source, scenario):
    built_in = Params(**SHARED, scenario=scenario, weights="given", price_rule="constant")
    known = report(built_in, source).summary
    found = report(Params(**TYPED, scenario=scenario), source).summary
    for name in known.keys() - {"historical_value", "value_sd"}:
        assert found[name] == approx(known[name], rel=1e-6), name


@pytest.mark.parametrize("factor", [1e-3, 1e3])
def test_a_stocks_size_scales_its_value_and_leaves_its_path(source, factor):
    usual = Params(**LAGGED)
    names = ("numbers", "recruits", "cost", "blim", "ricker_peak", "past_spawners")
    scaled = usual.replace(**{name: factor * np.array(getattr(usual, name)) for name in names})
    paths = [pick(source.get(each.optimum()).series, "f") for each in (usual, scaled)]
    assert paths[1] == approx(paths[0], abs=2e-3)
    values = [report(each, source).summary["value"] for each in (usual, scaled)]
    assert values[1] == approx(factor * values[0], rel=1e-6)


def test_recruits_follow_the_spawners_of_their_first_age_ago():
    (fishery,) = Params(**LAGGED).setting().fisheries()
    series = follow(fishery, [np.random.default_rng(0).random(30)])[0]
    spawners = pick(series, "spawners")
    parents = np.r_[spawners[0], 1, 3, spawners[:-4]]  # today's stands in for the missing year
    assert pick(series, "recruits")[1:] == approx(6370 * parents * np.exp(-0.52 * parents))


def test_the_adjoint_follows_the_lag():
    future = FishingProblem(Params(**LAGGED).setting().fisheries()[0], None)
    controls = np.random.default_rng(0).uniform(0.01, 1, 30)
    assert_exact_gradient(kernels, future.problem.model, controls, np.array([500.0]))


def test_the_closed_loop_has_the_same_lag():
    rules = harvestlab.compare("age-structured", **LAGGED, rules="constant-fraction,rate:0.2").rules
    (fishery,) = Params(**LAGGED).setting().fisheries()
    profit = pick(follow(fishery, [np.full(30, 0.2)])[0], "profit")
    assert rules[-1]["npv"] == approx(profit @ fishery.discount, rel=1e-6)


def test_random_recruits_keep_their_mean_however_wide_their_spread():
    setting = Params(**TYPED, scenario="DR", recruits_sd=6000).setting()
    recruits = replace(setting, futures=1000).environment()[1]
    assert (recruits.mean(), recruits.std()) == (approx(4500, rel=0.02), approx(6000, rel=0.1))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"maturity": (0, 1)}, "the same 2 to 60 ages"),
        ({"selection": (0.5,) * 13}, "1 at its highest"),
        ({"maturity": (0,) * 13}, "No age spawns"),
        ({"recruits": None}, "also needs recruits"),
        ({"scenario": "SC"}, "no food index"),
        ({"scenario": "DC", "ricker_peak": None}, "only with a Ricker"),
        ({"stock": (1,) * 13}, "as numbers"),
    ],
)
def test_a_stock_that_cannot_be_solved_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        Params.parse(TYPED | changes)


def test_nothing_of_the_mackerels_is_taken_unawares():
    with pytest.raises(InputError, match="its own cost"):
        Params.parse({name: value for name, value in TYPED.items() if name != "cost"})
    for fault in ({"maturity": "x"}, {"numbers": "x"}, {"first_age": "x"}, {"units": "x"}):
        params, problems = Params.salvage(TYPED | {"stock_name": "Ling"} | fault)
        assert (params, bool(problems)) == (Params(horizon=30, search="quick"), True)
