"""Comparisons whose runs draw on a fit's uncertainty."""

import numpy as np
import pytest

from core.closed_loop.kernel_rules import kernel_rule
from core.closed_loop.loop import Simulator
from core.closed_loop.rules import Rule
from core.compare.biomass import BiomassComparison
from core.compare.summary import compare_rules
from core.jobs import Work
from core.models.biomass.frontier import SafetyFrontier

HAKE = {"growth": "logistic", "capacity": 2800, "msy": 260, "stock": 1500, "grid": 200, "runs": 200}
FIT = (0.15, 0.2, 0.1, -0.9, 0.6, -0.4)
RULES = "constant-catch,catch:240;hockey-stick;constant-escapement,tune:yes"


def scenario(**changes):
    return BiomassComparison.parse(HAKE | {"uncertainty": FIT, "rules": RULES} | changes)


def test_the_draws_have_the_spreads_and_correlations_that_were_asked_for():
    capacity, start, height, _ = np.hstack(scenario().world().process_noise(1, 10_000))[:4]
    logs = np.log([capacity, height, start])
    found = [*logs.std(axis=1), *np.corrcoef(logs)[np.triu_indices(3, 1)]]
    assert found == pytest.approx(FIT, abs=0.02)
    assert np.exp(logs.mean(axis=1)) == pytest.approx([2800, 4 * 260 / 2800, 1500], rel=0.01)


def test_a_run_is_the_plain_model_with_that_runs_parameters(source):
    params, rule = scenario(volatility=0, runs=10), Rule(kind="constant-catch", catch=200.0)
    loop = params.loop()
    runs, best = (
        Simulator(loop).run(kernel_rule(rule, loop.reference)),
        loop.world.optimum(1, 10, Work.remembering()),
    )
    for run, (capacity, start, r, _) in enumerate(loop.world.process_noise(1, 10)[0][:4].T[:3]):
        own = params.replace(
            uncertainty=[0] * 6, capacity=capacity, stock=start, msy=r * capacity / 4
        )
        found = compare_rules(own.replace(rules=[rule]), source)
        values = [row.figures()["npv"] for row in found.rows]
        assert [best.runs.value[run], runs.value[run]] == pytest.approx(values, rel=1e-6)


def test_nothing_beats_the_optimum_that_knows_its_stock_and_risk_grows(source):
    sure, unsure = (compare_rules(scenario(uncertainty=u), source) for u in ([0] * 6, FIT))
    assert unsure.scores.optima == ("optimum", "optimum-with-errors")
    assert all(row.figures()["loss"] > 0 for row in unsure.rows[1:])
    assert unsure.rules[0].figures()["risk3"] > sure.rules[0].figures()["risk3"] + 0.05
    richest = source.get(SafetyFrontier(unsure.loop)).share[-1]
    assert richest == pytest.approx(unsure.rows[1].figures()["share_of_optimum"], abs=1e-3)


def test_a_hair_of_uncertainty_changes_nothing(source):
    both = [compare_rules(scenario(uncertainty=[hair] * 3 + [0] * 3), source) for hair in (0, 1e-9)]
    for sure, unsure in zip(*([found.rows[0], *found.rules] for found in both), strict=True):
        assert unsure.figures()["npv"] == pytest.approx(sure.figures()["npv"], rel=1e-5)


@pytest.mark.parametrize("growth", ["logistic", "bh", "ricker_allee"])
def test_the_wildest_uncertainty_leaves_no_nan(source, growth):
    wild = scenario(growth=growth, uncertainty=(2, 2, 2, 1, -1, 1), runs=40, rules="40-10")
    assert all(np.isfinite(row.figures()["npv"]) for row in compare_rules(wild, source).rows)
