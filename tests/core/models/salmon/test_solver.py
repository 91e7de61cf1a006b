"""The salmon formulas and paths against a plain optimisation that shares no code with them."""

import numpy as np
import pytest
from hypothesis import given, settings

from core.jobs import Work
from core.models.salmon import kernels
from core.models.salmon.family import SALMON
from core.models.salmon.parameters import SalmonParams
from core.models.salmon.solver import ValueMap, turnpike_for
from core.numerics.grids import Table2D
from tests.support.drawing import anywhere
from tests.support.gradients import assert_exact_gradient, plain_optimum

SLIDERS = ("price", "selectivity", "productivity", "early_share")


def plain_run(p, start, young, old):
    """The value and each year's spawners. `young` and `old` are [year, ...]."""
    n1, n2, n3, n4, n5 = start
    value, spawners = 0.0, []
    for t, (f4, f5) in enumerate(zip(young, old, strict=True)):
        back = p.early_share * n4
        value = value + (30 * back * f4 + p.price * n5 * f5) / (1 + p.discount) ** t
        eggs = back * (1 - f4) + 3 * n5 * (1 - f5)
        recruits = p.productivity * eggs / (1 + eggs / 2000)
        n1, n2, n3, n4, n5 = recruits, 0.5 * n1, 0.5 * n2, 0.2 * n3, 0.5 * (n4 - back)
        spawners.append(eggs)
    return value, spawners


@pytest.mark.parametrize("changes", [{}, {"price": 60, "selectivity": 0.4}, {"selectivity": 0}])
def test_the_adjoint_matches_finite_differences(changes):
    params = SalmonParams(**changes)
    controls = np.random.default_rng(1).uniform(0.1, 0.9, 50)
    assert_exact_gradient(kernels, turnpike_for(params.model()).rollout(params.start), controls)


@pytest.mark.parametrize("seed", range(6))
def test_the_formula_and_the_path_match_a_direct_optimisation(seed):
    random, years = np.random.default_rng(seed), 110
    drawn = {name: random.uniform(*SalmonParams.number(name).span) for name in SLIDERS}
    params = SalmonParams(**drawn | {"selectivity": 1}, discount=random.uniform(0.12, 0.25))

    def run(u):
        return plain_run(params, params.start, u[:, 0], u[:, 1])

    value, controls = plain_optimum(lambda u: run(u)[0], np.full((years, 2), 0.5), params.discount)
    summary = SALMON.report(params, Work.remembering()).summary
    assert summary["value"] == pytest.approx(value, rel=2e-5)
    assert run(controls)[1][30] == pytest.approx(summary["spawning_stock"], rel=5e-3, abs=1)


@given(**anywhere(SalmonParams, *SLIDERS))
def test_without_discounting_the_formula_earns_the_most_of_all_allowed_fractions(**values):
    model, bycatch = SalmonParams(**values, discount=0).model(), 1 - values["selectivity"]
    one, more = np.meshgrid(*[np.linspace(0, 1, 300)] * 2)
    other = one * (bycatch + (1 - bycatch) * more)
    young, old = np.r_[one, other], np.r_[other, one]
    n4, n5 = 0.05 * values["early_share"], 0.025 * (1 - values["early_share"])
    eggs = n4 * (1 - young) + 3 * n5 * (1 - old)
    recruits = 2000 * np.maximum(values["productivity"] - 1 / np.maximum(eggs, 1e-9), 0)
    best = (recruits * (30 * n4 * young + values["price"] * n5 * old)).max()
    assert best - 1e-6 <= model.steady().revenue <= 1.005 * best + 1


@settings(max_examples=40)
@given(**anywhere(SalmonParams, "discount", *SLIDERS))
def test_the_steady_state_is_the_optimum_or_the_page_warns(**values):
    params, source = SalmonParams(**values), Work.remembering()
    report, steady = SALMON.report(params, source), params.model().steady()
    turnpike = turnpike_for(params.model(), 60)
    # From random starts, not the solver's own.
    starts = np.random.default_rng(1).random((8, 60, 2)).round()
    gain = turnpike.best(turnpike.stock, [turnpike.steady_path(), *starts], Work()).gain
    assert report.converged
    assert gain < 3e-3 or "pulses" in str(report.warnings[-1])
    ledger = source.get(params.optimum()).ledger
    young, old = ledger[:, kernels.YOUNG_FRACTION], ledger[:, kernels.OLD_FRACTION]
    assert (
        np.minimum(young, old) >= (1 - params.selectivity) * np.maximum(young, old) - 1e-9
    ).all()
    assert plain_run(params, params.start, young, old)[1] == pytest.approx(
        ledger[:, kernels.SPAWNERS], abs=1e-6
    )
    assert report.summary["rule_value"] <= report.summary["value"] + report.errors["value"]
    assert bool(steady.code) == (report.regime.name != "depletion")


def test_the_value_map_agrees_with_single_solves():
    params = SalmonParams()
    table = ValueMap(params.model(), params.start, (30, 240), (0.01, 0.3), "full").run(Work())
    for price, discount in [(120, 0.05), (47, 0.013), (200, 0.27)]:
        value = params.replace(price=price, discount=discount).optimum().run(Work()).value
        mapped = Table2D(table.prices, table.discounts, table.value).at(price, discount)
        assert mapped == pytest.approx(value, rel=0.005)
