"""The moose formula, search and paths against the plain model."""

from itertools import pairwise

import numpy as np
import pytest

from core.jobs import Work
from core.models.moose import anchored, kernels
from core.models.moose.equilibria import sustained_net
from core.models.moose.family import MOOSE
from core.models.moose.parameters import MooseParams
from core.models.moose.solver import turnpike_for
from core.models.moose.steady import MappedModel, best_hunt, constants, regime_code, searched
from core.models.regimes import RegimeSweep
from core.optimal_control.turnpike import Rollout
from tests.core.models.moose import plain
from tests.support.gradients import assert_exact_gradient, plain_optimum

RULES = [{}, {"code_of_conduct": True, "theta": 1.5}, {"selectivity": 0.4, "trophy": 9000}]


def drawn(seed):
    random = np.random.default_rng(seed)
    names = ("price", "theta", "calving_rate", "mating", "migration", "trophy", "selectivity")
    values = {name: random.uniform(*MooseParams.number(name).span) for name in names}
    values["trophy"] *= seed % 4 == 0
    values |= [{}, {"selectivity": 1}, {"selectivity": 1, "code_of_conduct": True}][seed % 3]
    manager, discount = random.choice(["landowner", "society"]), random.uniform(-0.05, 0.15)
    return MooseParams(**values, manager=manager, discount=max(discount, 0))


@pytest.mark.parametrize("changes", RULES, ids=str)
def test_the_adjoints_match_finite_differences(changes):
    params, random = MooseParams(**changes, discount=0.05), np.random.default_rng(1)
    controls, model = random.uniform(0.05, 0.5, (12, 5)), params.model()
    controls[:, kernels.LEVEL] = 1 if params.code_of_conduct else controls[:, kernels.LEVEL]
    rollout = turnpike_for(model, best_hunt(model)).rollout(params.stock)
    steady = Rollout(constants(model), rollout.start, rollout.factor, np.zeros(3), rollout.ledger)
    for module, model, x, prices in [
        (kernels, rollout, controls.ravel(), ()),
        (anchored, steady, np.append(controls[0], 0.4), [7e8]),
    ]:
        # Under the code the level is held at 1, so its gradient is of no use.
        free = np.flatnonzero(x < 1)
        assert_exact_gradient(module, model, x, prices, among=free)


@pytest.mark.parametrize("seed", range(24))
def test_the_steady_hunt_matches_a_plain_search_or_the_page_warns(seed):
    params = drawn(seed)
    report, hunt = MOOSE.report(params, Work.remembering()), best_hunt(params.model())
    assert report.converged
    if hunt.is_ended:
        assert "herd out" in str(report.warnings[0])
        return
    state, rates, net = plain.steady(params)
    assert hunt.herd[1:] == pytest.approx(state, rel=2e-3)
    assert hunt.rates == pytest.approx(rates, abs=2e-3)
    assert hunt.net == pytest.approx(net, rel=1e-3)
    assert searched(params.model()).herd == pytest.approx(hunt.herd, rel=1e-5)
    assert params.selectivity < 1 or report.summary["pulse_gain"] < 1e-6


def test_the_best_herd_can_be_the_smaller_of_two_that_its_rates_sustain():
    biology = {"theta": 3.6, "calving_rate": 1.42, "mating": 15.8}
    params = MooseParams(**biology, manager="society", price=23.6, trophy=26_000, selectivity=0)
    hunt = best_hunt(params.model())
    assert hunt.herd[1:] == pytest.approx(plain.steady(params)[0], rel=1e-3)
    state = 1.01 * hunt.herd[1:]
    for _ in range(2000):
        state = plain.year(params, state, hunt.rates)[0]
    assert state[1] > 1.05 * hunt.herd[2]


def test_a_small_trophy_herd_is_not_lost_to_the_peak_with_no_herd():
    biology = {"theta": 2.76, "calving_rate": 1.485, "mating": 68, "selectivity": 0}
    params = MooseParams(**biology, manager="society", discount=0.132, price=34.2, trophy=29_400)
    assert best_hunt(params.model()).herd[1:] == pytest.approx(plain.steady(params)[0], rel=2e-3)


@pytest.mark.parametrize("changes", [{}, {"manager": "society", "price": 150, "trophy": 8000}])
def test_the_path_matches_a_direct_optimisation(changes):
    params = MooseParams(**changes, discount=0.12, stock=(5000, 20_000, 50_000))
    start = np.tile([0, 0, 0.2, 0.5], (110, 1))
    value, _ = plain_optimum(lambda u: plain.value(params, params.stock, u), start, 0.12)
    assert params.optimum().run(Work()).value == pytest.approx(value, rel=2e-5)


@pytest.mark.parametrize("changes", RULES, ids=str)
def test_a_path_keeps_the_rules_and_the_plain_accounts(changes):
    params = MooseParams(**changes, discount=0.04)
    ledger = params.optimum().run(Work()).ledger
    for row, after in pairwise(ledger):
        bag = row[kernels.BAG : kernels.NET]
        rates = bag / row[kernels.HERD]
        state, net, _ = plain.year(params, row[:3], rates)
        assert [*state, net] == pytest.approx([*after[:3], row[kernels.NET]], rel=1e-9)
        assert plain.rules(params, rates, bag).min() >= -1e-12


@pytest.mark.parametrize("changes", [{}, {"code_of_conduct": True}, {"trophy": 10_000}], ids=str)
def test_the_surface_peaks_at_the_steady_hunt(changes):
    model = MooseParams(**changes).model()
    hunt, nodes = best_hunt(model), np.linspace(0, 120_000, 121)
    assert sustained_net(model, *hunt.herd[2:, None])[0] == pytest.approx(hunt.net)
    assert 0.999 * hunt.net < np.nanmax(sustained_net(model, nodes[:, None], nodes)) <= hunt.net


def test_the_refined_regime_map_agrees_with_single_solves():
    params = MooseParams(code_of_conduct=True)
    found = RegimeSweep.through(params, MappedModel, ("price", "discount")).run(Work())
    assert len(np.unique(found.codes)) == 3
    for i, j in np.random.default_rng(1).integers(0, 129, (300, 2)):
        model = params.replace(price=found.x[i], discount=found.y[j]).model()
        assert found.codes[i, j] == regime_code(model, best_hunt(model))
