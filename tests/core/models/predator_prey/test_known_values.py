"""Published values, and reference values from a 400 x 400 grid, at the tolerances for 100 x 100."""

import itertools

import numpy as np
import pytest
from pytest import approx

from core.models.predator_prey.model import prey_catch
from core.models.predator_prey.parameters import PredatorPreyParams
from core.models.predator_prey.plans import Policy, excess_catch, myopic_catch
from core.models.predator_prey.published import Published
from core.models.predator_prey.report import report
from core.models.predator_prey.solver import Optimum

# stock: value, capelin catch, cod catch, recovery probability
REFERENCE = {
    (0, 2000): (37854, 0, 376.4, 0),
    (1000, 3000): (39780, 126.0, 560.9, 0),
    (2500, 3000): (43068, 0, 670.9, 0.354),
    (3000, 1000): (48220, 0, 96.7, 0.983),
    (4000, 2000): (52794, 0, 562.5, 0.960),
    (6000, 3000): (55394, 22.5, 598.9, 0.984),
    (8000, 2000): (55239, 271.6, 452.4, 0.993),
}
TWO_CELLS = 202


def solved(source, grid=100, **settings):
    return report(PredatorPreyParams(grid=grid, **settings), source)


def tables(source, **settings):
    problem = Optimum.of(PredatorPreyParams(grid=100, **settings))
    return problem, source.get(problem)


def super_harvest(source, **settings):
    return excess_catch(*tables(source, **settings)).max()


def along(problem, table, cod):
    return problem.table(table).on(problem.nodes()[0], np.array([cod]))[:, 0]


def valley(problem, solution, cod):
    x = problem.nodes()[0]
    return x[(along(problem, solution.catch[0], cod) == 0) & (x > 0)]


@pytest.mark.parametrize("grid", [100, 200])
@pytest.mark.parametrize("stock", REFERENCE)
def test_reference_values(source, stock, grid):
    value, *catches, recovery = REFERENCE[stock]
    result = solved(source, grid, stock=stock)
    ours = result.summary
    assert ours["value"] == approx(value, rel=0.002)
    assert [ours["prey_catch"], ours["predator_catch"]] == approx(catches, rel=0.02, abs=4)
    assert ours["recovery_probability"] == approx(recovery, abs=0.01)
    assert ours["value"] == approx(value, abs=result.errors["value"] + 0.5)


@pytest.mark.parametrize("grid", [100, 200])
def test_published_values_are_reproduced_but_for_four(source, grid):
    checks = source.get(Published(grid)).checks
    assert len(checks) == 24
    assert [c.published for c in checks if c.verdict == "not reproduced"] == [0.2, 4.36, 4.5, 8.3]
    assert not [c for c in checks if c.verdict == "FAILED"]
    assert [c.computed for c in checks if not c.reproduced] == approx(
        [0.46, 3.62, 5.52, 9.62], 0.03
    )


@pytest.mark.parametrize(
    ("plan", "theta", "threshold", "gain", "loss"),
    [
        ("SH", 1.2, 0.9, 12.81, 1.12),
        ("SH", 1.5, 0.9, 28.78, 5.35),
        ("RH", 1.2, 0.9, 12.27, 1.05),
        ("RH", 1.5, 0.9, 28.07, 4.98),
        ("TH", 1.8, 0.5, 15.8, 4.38),
        ("TH", 1.8, 0.9, 29.1, 7.74),
        ("SH", 2, 0.9, 46, 15),
        ("SH", 2.5, 0.9, 55, 27),
    ],
)
def test_converged_gains_and_losses(source, plan, theta, threshold, gain, loss):
    ours = solved(source, plan=plan, theta=theta, plan_threshold=threshold).summary
    assert ours["plan_gain"] == approx(gain, abs=0.7)
    rounding = 0.5 if isinstance(loss, int) else 0
    assert ours["plan_loss"] == approx(loss, abs=0.03 * loss + rounding)
    assert ours["plan_predator_catch"] == approx(theta * ours["predator_catch"])


def test_theta_of_one_costs_only_the_capelin_ban(source):
    losses = [
        solved(source, plan=plan, theta=1).summary["plan_loss"] for plan in ("SH", "RH", "TH")
    ]
    assert losses == approx([0.075, 0.075, 0], abs=0.03 * 0.075 + 0.0005)


def test_the_wide_box(source):
    ours = solved(source, box="wide").summary
    assert ours["value"] == approx(43569, rel=0.002)
    assert ours["predator_catch"] == approx(688.2, rel=0.02)
    assert ours["recovery_probability"] == approx(0.405, abs=0.01)
    assert solved(source, box="wide", stock=(6000, 3000)).summary["value"] == approx(56977, 0.002)
    assert solved(source, box="wide", stock=(8000, 2000)).summary["prey_catch"] == approx(
        231.7, 0.02
    )
    assert super_harvest(source, box="wide") == approx(221, rel=0.02)


def test_the_super_harvest_and_the_odds_across_the_map(source):
    problem, solution = tables(source)
    (x, y), excess = problem.nodes(), excess_catch(problem, solution)
    i, j = np.unravel_index(excess.argmax(), excess.shape)
    assert excess.max() == approx(183, abs=4)
    assert [x[i], y[j]] == approx([2610, 2050], abs=TWO_CELLS)
    assert x[along(problem, excess, 3000) > 0][[0, -1]] == approx([1920, 5990], abs=TWO_CELLS)
    odds = along(problem, source.get(Policy(optimum=problem)).chances[0], 3000)
    assert np.interp([0.5, 0.9], odds, x) == approx([2785, 4193], abs=TWO_CELLS)
    assert solved(source).summary["collapse_probability"] == approx(0.638, abs=0.01)


@pytest.mark.parametrize(
    ("cod", "ends"), [(2000, [1180, 4870]), (3000, [1560, 5560]), (5000, [1880, 6130])]
)
def test_the_moratorium_valley(source, cod, ends):
    assert valley(*tables(source), cod)[[0, -1]] == approx(ends, abs=TWO_CELLS)


def test_myopic_catches():
    problem = Optimum.of(PredatorPreyParams())
    assert prey_catch(problem.system(), 0.0) == approx(332.6, abs=0.05)
    assert myopic_catch(problem, np.array([3000, 462.3, 0])) == approx([599.1, 0, 0], abs=0.05)


def test_without_noise_the_path_decides(source):
    assert solved(source, volatility=0, stock=(6000, 3000)).summary["value"] == approx(60217, 0.002)
    result = solved(source, volatility=0)
    assert result.summary["recovery_probability"] == 1
    assert result.answer.endswith("too close to call.")
    assert "maps are approximate" in str(result.warnings[0])
    assert "do not quote the chances" in str(result.warnings[1])


def test_at_low_volatility_todays_chances_are_simulated_and_join_the_grids(source):
    calm, noisy = (solved(source, volatility=level, stock=(2800, 3000)) for level in (0.0999, 0.1))
    assert "simulated paths" in str(calm.warnings[0])
    for name in ("recovery_probability", "plan_gain"):
        error = calm.errors[name] + noisy.errors[name]
        assert calm.summary[name] == approx(noisy.summary[name], abs=error)


@pytest.mark.parametrize(
    ("settings", "recovery", "excess"),
    [
        ({"discount": 0.01}, 0.98, 1300),
        ({"discount": 0.1}, 0.19, 29),
        ({"volatility": 0.5}, 0.19, 2),
        ({"price": 6}, 0.015, None),
        ({"price": 25}, 0.95, None),
        ({"prey_price": 3}, 0.98, 870),
        ({"predation": 3e-4}, 0.003, None),
        ({"predation": 0}, 1, 0),
    ],
)
def test_slider_extremes(source, settings, recovery, excess):
    assert solved(source, **settings).summary["recovery_probability"] == approx(recovery, abs=0.01)
    assert excess is None or super_harvest(source, **settings) == approx(excess, rel=0.02, abs=1)


def test_what_the_extremes_do_to_the_valley_and_the_cod(source):
    assert not len(valley(*tables(source, discount=0.2), 3000))
    assert not len(valley(*tables(source, price=6), 3000))
    assert not tables(source, prey_price=0)[1].catch[0].any()
    assert super_harvest(source, prey_price=0) == approx(153, abs=4)
    wild = solved(source, volatility=0.5)
    assert wild.summary["value"] == approx(20155, rel=0.002)
    # From 40,000 simulated paths. Counting whole nodes below the break-even stock gives less.
    assert wild.summary["cod_low_probability"] == approx(0.406, abs=0.01)
    assert "because the cod are gone" in " ".join(map(str, wild.warnings))
    assert "applies nowhere" in " ".join(map(str, solved(source, predation=0, plan="TH").warnings))


SLIDERS = ["discount", "price", "prey_price", "theta", "volatility"]
ENDS = [PredatorPreyParams.fields()[name].span for name in SLIDERS]


@pytest.mark.parametrize("corner", list(itertools.product(*ENDS)))
def test_every_corner_of_the_sliders_solves(source, corner):
    result = solved(source, **dict(zip(SLIDERS, corner, strict=True)))
    assert result.converged
    assert np.isfinite([x for x in result.summary.values() if x is not None]).all()
    assert 0 <= result.summary["plan_loss"] < 1000
