"""Reference values, computed independently from the model's specification."""

import numpy as np
import pytest
from pytest import approx

import harvestlab
from core.models.continuous_age import steady
from core.models.continuous_age.model import printed_start
from core.models.continuous_age.parameters import COSTS
from core.models.continuous_age.parameters import ContinuousAgeParams as Params
from core.models.continuous_age.published import Published
from core.models.continuous_age.report import report
from core.models.continuous_age.solver import follow

VALUES = {
    0: (29847.1, 15910.9, 3369.78),
    0.0005: (29684.0, 15861.6, 3384.87),
    0.005: (29427.4, 15974.6, 3890.19),
}


def solve(**changes):
    return harvestlab.solve("continuous-age", **changes)


def matches(summary, rel, **expected):
    assert {name: summary[name] for name in expected} == approx(expected, rel=rel)


def test_the_unfished_stock():
    known = {"egg_output": 1.604156, "growth_rate": 0.106721, "unfished_biomass": 4905.20}
    matches(solve().summary, 1e-5, critical_effort=0.466403, **known)
    assert steady.density(Params().biology(), np.zeros(1))[0, 0] == approx(12884.2, rel=1e-5)
    matches(solve(juvenile_mortality=1.6).summary, 1e-5, egg_output=3.26375, critical_effort=1.8228)


def test_a_constant_effort_of_a_tenth():
    biology, effort = Params().biology(), np.array([0.1])
    curves = (steady.egg_output, steady.growth_rate, steady.catch)
    assert [f(biology, effort)[0] for f in curves] == approx([1.406762, 0.0822338, 193.261], 1e-5)
    assert biology.biomass(steady.density(biology, effort)) == approx(2919.61, rel=1e-5)
    fishery = Params().setting().fishery(printed_start(biology.nodes))
    assert follow(fishery, np.full((1, 100), 0.1))[0] == approx(13310.71, rel=1e-5)


@pytest.mark.parametrize("slope", VALUES)
def test_the_nine_cases(slope):
    results = [solve(demand_slope=slope, cost=cost) for cost in COSTS]
    assert all(result.accuracy["converged"] for result in results)
    assert [result.summary["value"] for result in results] == approx(VALUES[slope], rel=1e-4)


@pytest.mark.parametrize(
    ("cost", "state"),
    [
        (5000, (0.11820, 1458.90, 205.04, 2642.1)),
        (10_000, (0.088268, 945.830, 182.69, 3110.5)),
        (20_000, (0.044178, 296.664, 117.54, 3921.3)),
    ],
)
def test_the_steady_optimum(cost, state):
    summary = solve(cost=cost).summary
    names = ("effort", "profit", "catch", "biomass")
    assert [summary[f"steady_{name}"] for name in names] == approx(state, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "value", "warning"),
    [
        ({"start": "unfished"}, 37018.7, ""),
        ({"start": "two-stage"}, 20355.8, ""),
        ({"discount": 0}, 38676.3, ""),
        ({"discount": 0.2}, 1335.06, ""),
        ({"cost": 0}, 53900.0, ""),
        ({"cost": 40_000}, 0, "does not pay"),
        ({"price": 2}, 0, "does not pay"),
        ({"price": 20}, 59493.7, ""),
        ({"max_effort": 0.05}, 11722.2, "capacity"),
        ({"selectivity": -4}, 16487.9, ""),
        ({"selectivity": 4}, 5299.88, ""),
        ({"demand_slope": 0.02}, 18148.4, ""),
        ({"juvenile_mortality": 1}, 457_934, ""),
        ({"juvenile_mortality": 3}, 608.746, "dies out even unfished"),
        ({"cost": 0, "discount": 0.2}, 15406.2, "mines the stock"),
    ],
    ids=str,
)
def test_starts_and_slider_extremes(changes, value, warning):
    result = solve(**changes)
    assert result.accuracy["converged"]
    assert result.summary["value"] == approx(value, rel=1e-4)
    assert warning in result.warnings[0]


def test_the_means_the_critical_efforts_and_the_small_gain_from_pulses():
    matches(solve().summary, 1e-3, mean_effort=0.0990, mean_catch=183.1)
    matches(solve(selectivity=-4).summary, 3e-3, critical_effort=0.187)
    matches(solve(selectivity=4).summary, 1e-3, critical_effort=6.10)
    assert solve(demand_slope=0).summary["pulse_gain"] == approx(0.0014, abs=5e-5)


def test_there_is_no_critical_effort_for_a_doomed_or_an_untouchable_stock():
    doomed, safe = solve(juvenile_mortality=3), solve(juvenile_mortality=1, selectivity=4)
    assert doomed.summary["critical_effort"] is doomed.summary["steady_effort"] is None
    assert safe.summary["critical_effort"] is None
    assert safe.summary["steady_effort"] > 0


def test_the_error_covers_the_distance_to_very_short_steps(source):
    result, optimum = solve(), Params().optimum()
    values = [source.get(job).value for job in (optimum.refined(), optimum.refined().refined())]
    assert values == approx([16461, 16754], rel=1e-4)
    finest = source.get(Params(demand_slope=0).steady(0.01)).figures
    matches(finest, 1e-4, egg_output=1.6244, critical_effort=0.4952)
    assert finest["steady_catch"] == approx(191, abs=0.5)
    limits = {"value": 2 * values[1] - values[0], "critical_effort": finest["critical_effort"]}
    for name, limit in limits.items():
        assert 0.7 < abs(limit - result.summary[name]) / result.accuracy["errors"][name] < 1


def test_every_claim_holds_but_that_of_the_printed_mortality(source):
    claims = source.get(Published()).claims
    assert [place for place, claim in enumerate(claims) if not claim.holds] == [0, 2, 6]
    assert "FAILED" not in [claim.verdict for claim in claims]
    assert claims[-1].computed == "0.0002"
    assert claims[0].computed == "pulses, pulses, smooth"
    # The lesson on pulses calls the second of these smooth too.
    assert claims[2].computed == "pulses, smooth, smooth (variability 1.11, 0.13, 0.11)"


@pytest.mark.parametrize(
    "settings", [{"cost": 20_000}, {"cost": 30_000}, {"horizon": 20, "cost": 12_000}], ids=str
)
def test_a_closure_and_a_smooth_rise_is_called_that(source, settings):
    answer = report(Params(**settings, search="quick"), source).answer
    assert answer.startswith("Let the stock rebuild, then fish with smoothly rising effort.")
