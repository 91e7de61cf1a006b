"""The clam formulas, paths and rule against plain methods that share no code with them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.jobs import Work
from core.models.escapement import kernels
from core.models.escapement.family import ESCAPEMENT
from core.models.escapement.feedback import CATCHES, Feedback
from core.models.escapement.parameters import EscapementParams
from core.models.escapement.solver import OptimumMap, RuleMap, turnpike_for
from tests.support.drawing import anywhere
from tests.support.gradients import assert_exact_gradient, plain_optimum

NAMES = ("a11", "a21", "a22", "a31", "a32", "a33", "b1", "price")
CURVES = ["beverton-holt", "logistic"]


def grow(p, b1, s, adults):
    recruits = p.b1 * adults / (1 + p.b2 * adults)
    if p.recruitment == "logistic":
        recruits = p.b1 * adults * (1 - p.b2 * adults) * (p.b2 * np.real(adults) < 1)
    return recruits + p.a11 * b1, p.a21 * b1 + p.a22 * s, p.a31 * b1 + p.a32 * s + p.a33 * adults


def plain_run(p, shares):
    """The value, and each year's adult escapement."""
    (b1, b2, b3), value, left = p.stock, 0.0, []
    for t, (young, old) in enumerate(shares):
        value = value + (p.price * young * b2 + p.adult_price * old * b3) / (1 + p.discount) ** t
        left.append((1 - old) * b3)
        b1, b2, b3 = grow(p, b1, (1 - young) * b2, left[-1])
    return value, left


def plain_rule_value(p, target, cap, runs=20_000):
    """The mean of the revenues themselves, and its standard error."""
    random, value = np.random.default_rng(3), 0.0
    b1, b2, b3 = np.outer(p.stock, np.ones(runs))
    for t in range(120):
        adults = np.minimum(b3, cap or np.inf)
        s = np.clip((target - p.a31 * b1 - p.a33 * adults) / p.a32, 0, b2)
        value += (p.price * (b2 - s) + p.adult_price * (b3 - adults)) / (1 + p.discount) ** t
        shock = 1 + 3**0.5 * p.volatility * random.uniform(-1, 1, runs)
        b1, b2, b3 = shock * np.array(grow(p, b1, s, adults))
    return value.mean(), value.std() / runs**0.5


@pytest.mark.parametrize("recruitment", CURVES)
def test_the_adjoint_matches_finite_differences(recruitment):
    params = EscapementParams(recruitment=recruitment, a31=0.2)
    controls = np.random.default_rng(1).uniform(0.1, 0.9, 50)
    assert_exact_gradient(
        kernels, turnpike_for(params.model().calm()).rollout(params.stock), controls
    )


@pytest.mark.parametrize("seed", range(7))
def test_the_formula_and_the_path_match_a_direct_optimisation(seed):
    random = np.random.default_rng(seed)
    drawn = {name: random.uniform(*EscapementParams.number(name).span) for name in NAMES}
    drawn |= {"discount": random.uniform(0.12, 0.2), "stock": random.uniform(0, 3, 3)}
    drawn["price"] = drawn["price"] if seed % 3 else 0.35
    params = EscapementParams(**drawn, volatility=0, recruitment=CURVES[seed % 2])
    start = np.full((110, 2), 0.6)
    value, shares = plain_optimum(lambda u: plain_run(params, u)[0], start, params.discount)
    summary = ESCAPEMENT.report(params, Work.remembering()).summary
    assert summary["value"] == pytest.approx(value, rel=2e-5)
    assert plain_run(params, shares)[1][45] == pytest.approx(
        summary["adult_escapement"], rel=0.01, abs=0.01
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"volatility": 0.3},
        {"a31": 0.5, "price": 0.7},
        {"recruitment": "logistic", "volatility": 0.3},
    ],
    ids=str,
)
def test_the_rules_value_matches_a_plain_simulation(changes):
    params = EscapementParams(**changes, discount=0.1, stock=(20, 30, 40))
    found = params.best_policy().run(Work())
    value, error = plain_rule_value(params, found.target, found.cap)
    assert found.rule_value == pytest.approx(value, abs=3 * error + 1.5 * found.rule_error)


def test_no_other_target_earns_more_under_noise():
    params = EscapementParams(discount=0.1, price=0.56)
    found = params.best_policy().run(Work())
    less, ours, more = (
        plain_rule_value(params, found.target * x, found.cap)[0] for x in (0.98, 1, 1.02)
    )
    assert less < ours > more
    assert (
        found.target > 1.02 * params.model().golden_stock()
    )  # so the calm target is among the worse


@settings(max_examples=60)
@given(
    recruitment=st.sampled_from(CURVES),
    stock=st.tuples(*[st.floats(0, 80, allow_subnormal=False)] * 3),
    **anywhere(EscapementParams, *NAMES, "discount", "volatility"),
)
def test_the_rule_lies_below_the_optimum_and_that_below_the_bound(**values):
    params = EscapementParams(**values, search="quick")
    calm, path = Feedback.of(params.model().calm()), params.optimum().run(Work())
    ruled, bound = calm.run(params.stock), calm.upper_bound(params.stock)
    assert path.converged
    assert (
        ruled.value - ruled.error - path.error - 1e-9 * bound
        <= path.value
        <= bound * (1 + 1e-7) + 1e-9
    )
    noisy, draws = Feedback.of(params.model()), np.random.default_rng(1).uniform(-1, 1, (20, 60))
    ledgers, losses = np.zeros((1, 61, kernels.COLUMNS)), np.empty_like(draws)
    ledgers[0, 0, :3] = params.stock
    kernels.simulate(noisy.constants, noisy.rule, path.controls[:5], draws, ledgers, losses)
    assert losses.min() >= -1e-7 * bound - 1e-9  # so no policy can beat the bound
    assert ledgers.min() >= -1e-12


def test_the_maps_agree_with_single_solves():
    params = EscapementParams(stock=(10, 30, 70), volatility=0)
    best = OptimumMap(params.model(), 10, 80, "quick").run(Work())
    path = params.optimum().run(Work())
    assert best.value[3, 7] == pytest.approx(path.value, rel=1e-6)
    catches = [best.immature_catch[3, 7], best.adult_catch[3, 7]]
    assert catches == pytest.approx(path.ledger[0, CATCHES], rel=1e-3)
    rule, found = RuleMap(params.model(), 10, 600).run(Work()), params.best_policy().run(Work())
    assert rule.value[3, 7] == pytest.approx(found.upper_bound)
    assert rule.immature_catch[3, 7] == found.rule_ledgers[0, 0, kernels.IMMATURE_CATCH]
