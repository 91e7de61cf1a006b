"""Comparisons in an assessment's terms, whose runs each take one whole draw."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from pytest import approx

from cache.cluster.messages import read_job, write_job
from cache.codec import key_for
from core.assessment.readings import Reading
from core.assessment.settings import AssessSettings
from core.assessment.solver import Assess, assessment
from core.closed_loop.kernel_rules import kernel_rule
from core.closed_loop.loop import Simulator
from core.closed_loop.regret import WrongModel
from core.closed_loop.trial import Trial
from core.closed_loop.tuning import Tuning
from core.compare.biomass import BiomassComparison, Say
from core.compare.family import COMPARISONS
from core.compare.options import CatchOptions
from core.compare.report import report
from core.compare.summary import compare_rules
from core.data.observations import Observations
from core.jobs import Work
from core.models.biomass.frontier import SafetyFrontier
from core.models.biomass.model import COLLAPSE, next_stock
from pages.compare import kobe, over_time, regret
from pages.frame.page import Scene
from tests.core.compare.scenarios import filled, run_one, scenario

YEAR_START = {"growth": "logistic", "timing": "year-start", "capacity": 1000, "msy": 150}
SEEN = Observations(2000, tuple(np.linspace(20, 130, 20).tolist()), ())
BELIEFS = AssessSettings(resilience="medium", depletion_level="some")
JOB = assessment(SEEN, BELIEFS)
SUMMARY = (0.3, 0.3, 0.4, -0.8, 0.8, -0.5)


@dataclass(frozen=True)
class Failing(Assess):
    def run(self, work):
        return replace(work.get(JOB), grade="failed")


@pytest.fixture(scope="module")
def work():
    return Work.remembering()


def assessed(work, **changes):
    median = work.get(JOB).median
    names = {"capacity": "K", "msy": "msy", "stock": "biomass", "volatility": "process_error"}
    values = YEAR_START | {ours: median(name) for ours, name in names.items()}
    values |= {
        "uncertainty": SUMMARY,
        "rules": "constant-catch,catch:90",
        "runs": 200,
        "horizon": 11,
    }
    return scenario(**values | changes).replace(assessment=JOB, assessed_uncertainty=SUMMARY)


def simulated(params, work):
    """The first rule's runs, and each run's stock."""
    loop = params.loop().fetched(work)
    runs = Simulator(loop).run(kernel_rule(filled(params)[0], loop.reference))
    return runs, loop.world.stocks(loop.seed, loop.runs)


def view(page, params, work):
    rest = {"report": report(params, work), "baseline": None, "options": {"rule": "best"}}
    return page.draw(Scene(family=COMPARISONS["biomass"], params=params, source=work, **rest))


@pytest.mark.parametrize("official", [{}, {"official_fmsy": 0.3, "official_bmsy": 500}])
def test_fishing_at_fmsy_settles_at_bmsy(official):
    values = YEAR_START | {"stock": 800, "volatility": 0, "blim": 250} | official
    runs, ref = run_one("constant-fraction", **values), scenario(**values).reference()
    assert runs.rate == approx(0.3)
    assert (runs.stock[-1, 0], runs.catch[-1, 0]) == approx((500, 150))
    assert (ref.msy, ref.bmsy, ref.fmsy, ref.blim) == approx((150, 500, 0.3, 250))


@pytest.mark.parametrize("theta", [0, 0.188, 1, 2])
def test_the_loop_is_the_model_through_collapse_and_overcrowding(theta):
    params = scenario(**YEAR_START, theta=theta, stock=1900, volatility=0.5, runs=10)
    params = params.replace(msy=60, rules="constant-catch,catch:170")
    loop, curve = params.loop(), params.biology().curve()
    runs = Simulator(loop).run(kernel_rule(filled(params)[0], loop.reference))
    (shocks,), stock, catch = loop.world.process_noise(1, 10), runs.stock / 1000, runs.catch / 1000
    step = np.vectorize(lambda x, y, shock: next_stock.py_func(curve, x, x - y, shock))
    assert stock[1:] == approx(step(stock, catch, shocks[:50])[:-1], rel=1e-9, abs=1e-12)
    assert (stock[-1] < 0.01).any()


def test_with_no_costs_mey_is_msy():
    ref = scenario(**YEAR_START, theta=0, cost_share=0, base_price=1).reference()
    assert (ref.mey, ref.bmey, ref.fmey) == approx((150, 1000 / np.e, 0.15 * np.e), rel=1e-5)


def test_each_run_is_one_whole_draw_exactly(work):
    posterior, params = work.get(JOB), assessed(work, runs=4000)
    runs, stocks = simulated(params, work)
    r = 4 * stocks.msy / stocks.capacity
    ours = np.array([stocks.capacity, r, stocks.sigma, runs.stock[0]])
    theirs = np.array([posterior.K, posterior.r, posterior.sigma, posterior.figures()["biomass"]])
    assert ours[:, ours[0].argsort()] == approx(theirs[:, theirs[0].argsort()], rel=1e-9)
    now, then = runs.stock[:2]
    left = now + r * now * (1 - now / stocks.capacity) - runs.catch[0]
    is_alive = now >= COLLAPSE * stocks.capacity
    sigma = stocks.sigma[is_alive]
    normal, calm = np.log(then[is_alive] / left[is_alive]) / sigma, sigma < np.median(sigma)
    assert [normal.mean(), normal[calm].std(), normal[~calm].std()] == approx([0, 1, 1], abs=0.05)


def test_the_draws_follow_the_sliders_and_tuning_meets_others(work):
    params = assessed(work)
    own = np.array(simulated(params, work)[1])
    moved = params.replace(capacity=2 * params.capacity, volatility=params.volatility / 2)
    assert simulated(moved, work)[1] == approx(own * [[2], [1], [1], [0.5]])
    assert simulated(params.replace(runs=50), work)[1] == approx(own[:, :50])
    assert np.isin(simulated(params.replace(seed=2), work)[1].capacity, own[0]).mean() < 0.3


@pytest.mark.parametrize("official", [{}, {"blim": 250, "official_fmsy": 0.2}])
def test_each_run_is_judged_against_its_own_points_unless_they_are_typed(work, official):
    params = assessed(work, **official)
    (runs, stocks), found = simulated(params, work), compare_rules(params, work)
    below = runs.stock < official.get("blim", 0.2 * stocks.capacity)
    stock = runs.stock / (stocks.capacity / 2)
    rate = runs.rate / official.get("official_fmsy", 2 * stocks.msy / stocks.capacity)
    row, worst = found.best, below[1:].mean(axis=1).max()
    assert found.scores.risk[row.place] == approx(below.mean(axis=1))
    assert row.figures()["green"] == approx(((stock >= 0.999) & (rate <= 1.001)).mean())
    assert row.figures()["catch_over_msy"] == approx(
        np.median(runs.catch.mean(axis=0) / stocks.msy), rel=0.01
    )
    medians = np.percentile([stock, rate], 50, axis=-1, method="nearest")
    assert found.scores.status[row.place, :2, 2] == approx(medians)
    loop, rules = params.loop(), filled(params)
    assert work.get(WrongModel(loop, rules, (("own", loop.world),))).risk[0, 0] == worst
    options = work.get(CatchOptions(loop, rules))
    assert options.risk[0, 0] == below[1].mean()
    assert options.change[0, 0] == approx(np.median(runs.stock[1] / runs.stock[0]) - 1, abs=0.005)
    if not official:
        assert worst != (runs.stock[1:] < loop.reference.blim).mean(axis=1).max()


def test_tuning_counts_the_risk_as_the_table_does(work):
    params = assessed(work, rules="constant-catch,tune:yes", risk_limit=0.2, grid=200)
    job = Tuning.around(params.loop(), *filled(params), "catch", 0.2)
    loop, rule = job.loop.fetched(work), work.get(job).applied(job.rule)
    stock = Simulator(loop).run(kernel_rule(rule, loop.reference)).stock
    risk = (stock[1:] < 0.2 * loop.world.stocks(loop.seed, 200).capacity).mean(axis=1).max()
    assert 0.15 <= risk <= 0.2 - np.sqrt(0.2 * 0.8 / 200)


@pytest.mark.parametrize("official", [{}, {"blim": 300}])
def test_the_frontier_runs_from_the_optimum_to_the_risk_of_not_fishing(work, official):
    values = {"discount": 0.3, "cost_share": 0, "runs": 20, "risk_from": 6} | official
    params = assessed(work, rules="constant-catch,catch:0", **values)
    frontier, found = work.get(SafetyFrontier(params.loop())), compare_rules(params, work)
    assert 1 <= frontier.share[-1] < 1 + frontier.share_error[-1]
    assert 0.3 < frontier.risk[-1] <= found.optimum.figures()["risk3"]
    assert frontier.risk[0] <= found.best.figures()["risk3"] + 0.05


def test_the_optimums_error_covers_what_its_levels_lose(work):
    """Without noise, each run's own optimum has a value that needs no sampling."""
    params = assessed(work, volatility=0, runs=12, grid=400)
    world = params.loop().fetched(work).world
    best, exact = world.optimum(1, 12, work), []
    for capacity, msy, today, _ in np.transpose(world.stocks(1, 12)):
        own = params.replace(uncertainty=[0] * 6, capacity=capacity, msy=msy, stock=today)
        exact.append(own.world().optimum(1, 1, work).value)
    assert 0 < np.mean(exact) - best.runs.value.mean() < best.error < 0.01 * np.mean(exact)


def test_a_link_draws_from_its_summary_and_says_so(work):
    whole = assessed(work, runs=20)
    link = BiomassComparison.parse(whole.to_text())
    typed = whole.replace(uncertainty=(0.2, 0.3, 0.4, 0, 0, 0))
    for params, is_summary in ((whole, False), (link, True), (typed, True)):
        assert (params.world().assessment is None) == is_summary
        assert (Say.SUMMARY in [each.code for each in params.model_warnings()]) == is_summary
    assert Say.SUMMARY in [each.code for each in report(link, work).warnings]
    stocks = link.world().stocks(1, 10_000)
    logs = np.log([stocks.capacity, stocks.msy / stocks.capacity, stocks.today])
    found = [*logs.std(axis=1), *np.corrcoef(logs)[np.triu_indices(3, 1)]]
    assert found == approx(SUMMARY, abs=0.02)
    assert len(np.unique(logs[1])) == 10_000


def test_the_draws_stay_with_their_stock_and_no_other(work):
    params, family = assessed(work), COMPARISONS["biomass"]
    assert family.preview(params).has_draws
    assert family.settle(params.replace(rules="40-10,tune:yes", runs=10), work).has_draws
    assert params.with_preset(family.scenario({"preset": "cod"})).assessment is None
    assert not BiomassComparison(**params.undeclared()).replace(**YEAR_START).has_draws
    assert not params.replace(timing="before-catch").has_draws


def with_readings(work):
    jobs = {
        "growth-fox": assessment(SEEN, BELIEFS.replace(growth="fox")),
        "resilience-low": assessment(SEEN, BELIEFS.replace(resilience="low")),
    }
    readings = [Reading(code, "growth", f"<{code}>", job) for code, job in jobs.items()]
    return assessed(work, runs=20).replace(readings=tuple(readings))


def test_the_other_worlds_are_the_readings_each_with_its_own_draws(work):
    params = with_readings(work)
    worlds = dict(params.other_worlds(params.loop()).worlds)
    assert [*worlds] == ["assumed", "growth-fox", "resilience-low"]
    for reading in params.readings:
        points = worlds[reading.code].fetched(work).own_points(1, 4000)
        for name in ("msy", "bmsy", "fmsy"):
            drawn = work.get(reading.job).figures()[name]
            assert np.sort(getattr(points, name)) == approx(np.sort(drawn), rel=1e-9)


def test_a_failed_reading_is_left_out_and_named(work):
    params = with_readings(work)
    failed = Reading("without-1", "index", "Without <b>", Failing(**vars(JOB)))
    losses, risks = view(regret, params.replace(readings=(failed, params.readings[0])), work)
    assert [row[0] for row in risks.rows] == ["As assessed", "<growth-fox>"]
    assert "Left out, because the assessment failed: Without <b>." in losses.notes


def test_with_no_readings_the_worlds_keep_to_the_msy():
    worlds = scenario(**YEAR_START).world().alternatives()
    points = {code: (each.reference().msy, each.reference().bmsy) for code, each in worlds.items()}
    assert points == {
        "assumed": approx((150, 500)),
        "fox": approx((150, 1000 / np.e)),
        "late-peak": approx((150, 1000 / np.sqrt(3))),
        "poor": approx((105, 500)),
    }


def test_the_jobs_reach_a_worker_unchanged(work):
    params = with_readings(work)
    loop, rules = params.loop(), filled(params)
    for job in (Trial(loop, rules), WrongModel(loop, rules, params.other_worlds(loop).worlds)):
        arrived = read_job(write_job(job))
        assert arrived == job and key_for(arrived) == key_for(job)
    other = params.replace(assessment=replace(JOB, seed=2))
    assert key_for(Trial(other.loop(), rules)) != key_for(Trial(loop, rules))


def test_no_picture_sets_runs_against_a_line_that_is_not_theirs(work):
    def lines(chart):
        return {each["name"]: each["y"][0] for each in chart.figure.traces if len(each["y"]) == 2}

    params = assessed(work)
    charts = view(over_time, params, work)
    assert lines(charts[0]) == approx({"Bmsy": 50, "Blim": 20})
    assert [*lines(charts[2])] == ["Estimated Bmsy", "Estimated Blim"]
    assert "its own Bmsy and Fmsy" in view(kobe, params, work)[0].caption
    typed = view(over_time, assessed(work, blim=250, official_fmsy=0.2), work)[0]
    assert lines(typed) == approx({"Estimated Bmsy": params.capacity / 2, "Blim": 250})
