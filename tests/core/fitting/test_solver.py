"""The fits on simulated stocks, against the truth and against a plain fit."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cache import codec
from core.data.observations import Index, Observations
from core.fitting import solver
from core.fitting.fitter import FIGURES
from core.fitting.profile import WITHIN
from core.fitting.settings import FitSettings
from core.jobs import Work
from tests.core.fitting import plain
from tests.core.fitting.plain import TRUE_FORMS

THETAS = {"schaefer": 1.0, "fox": 0.0, "pella-tomlinson": 2.5}


def fit(observations, **options):
    chosen = FitSettings(**{"theta": 2.5, "refits": 50} | options)
    return solver.estimate(observations, chosen, Work())


def best(observations, **options):
    model = FitSettings(theta=2.5, **options).model()
    return solver.fitter_for(observations, model).best(Work())


@pytest.mark.parametrize("growth", THETAS)
@pytest.mark.parametrize("fishing", [plain.TWO_WAY, plain.ONE_WAY], ids=["two-way", "one-way"])
@pytest.mark.parametrize(("start", "setting"), [(1.0, 1.0), (0.6, 0.6), (0.6, None)])
def test_a_noise_free_index_gives_the_true_parameters(growth, fishing, start, setting):
    theta = THETAS[growth]
    catch, biomass = plain.simulate(theta=theta, start=start, fishing=fishing)
    data = Observations(1990, catch, (plain.index(biomass[:-1]),))
    found, now = best(data, growth=growth, depletion=setting), biomass[-1]
    truth = {
        "r": 0.4,
        "K": 1e3,
        "depletion": start,
        "msy": plain.msy(0.4, 1e3, theta),
        "biomass": now,
        "stock": now + plain.surplus(now, 0.4, 1e3, theta),
        "f_over_fmsy": fishing[-1],
    }
    assert {name: found.figure(name) for name in truth} == pytest.approx(truth, 1e-3)
    at_peak = plain.surplus(found.figure("bmsy"), 0.4, 1e3, theta)
    assert at_peak == pytest.approx(truth["msy"], 1e-5)


@pytest.mark.parametrize("growth", TRUE_FORMS)
def test_a_noise_free_biomass_gives_the_true_form(growth):
    data = plain.counted_stock(growth, *TRUE_FORMS[growth])
    rows = solver.four_forms(data, FitSettings(), Work()).rows
    row = min(rows, key=lambda row: row.mean_squared_error)
    assert row.growth == growth
    assert (row.alpha, row.beta) == pytest.approx(TRUE_FORMS[growth], 1e-3)
    left = np.linspace(0, row.capacity, 2001)
    net = plain.RECRUITS[growth](left, *TRUE_FORMS[growth]) - 0.2
    assert net[-1] == pytest.approx(0, abs=1e-4)
    assert (row.msy, row.peak_recruitment) == pytest.approx(
        ((left * net).max(), net.max() + 0.2), 1e-3
    )


@pytest.mark.parametrize("growth", THETAS)
def test_the_optimum_and_both_profiles_are_the_plain_ones(growth):
    theta = THETAS[growth]
    data = plain.stock(0.15, theta=theta)
    found = fit(data, growth=growth)
    nll, point = plain.lowest(lambda r, k: plain.nll(data, r, k, theta), (0.3, 2e3), (0.6, 1e3))
    assert found.figures["nll"] == pytest.approx(nll, abs=1e-5)
    assert (found.figures["r"], found.figures["K"]) == pytest.approx(point, 1e-3)
    for end in found.ranges["K"]:
        held, _ = plain.lowest(lambda r, k=end: plain.nll(data, r, k, theta), [0.5], [1.0])
        assert held - nll == pytest.approx(WITHIN, abs=0.01)
    for end in found.ranges["msy"]:
        held, _ = plain.lowest(
            lambda r, msy=end: plain.nll(data, r, msy / plain.msy(r, 1, theta), theta), [0.1], [0.3]
        )
        assert held - nll == pytest.approx(WITHIN, abs=0.01)


def test_the_profile_of_a_form_is_the_plain_one():
    data = plain.counted_stock("ricker", 0.6, 0.0011, noise=15)
    found, stock = fit(data, growth="ricker"), np.array(data.indices[0].values)
    left = (stock - data.catch)[:-1]

    def nll(alpha, beta):
        misses = stock[1:] - left * (0.8 + plain.RECRUITS["ricker"](left, alpha, beta))
        return len(left) / 2 * (np.log(2 * np.pi * np.mean(misses**2)) + 1)

    least, _ = plain.lowest(nll, (0.5, 0.001))
    assert found.figures["nll"] == pytest.approx(least, abs=1e-5)
    for end in found.ranges["K"]:
        held, _ = plain.lowest(lambda alpha, k=end: nll(alpha, np.log(alpha / 0.2) / k), [0.6])
        assert held - least == pytest.approx(WITHIN, abs=0.01)


def test_short_indices_with_gaps_and_standard_errors():
    catch, biomass = plain.simulate()
    errors = np.random.default_rng(5).uniform(0.02, 0.3, len(biomass))
    early, late = (plain.index(biomass, np.hypot(errors, 0.2), seed, 10.0**seed) for seed in (1, 4))
    indices = (
        Index("early", (None, None, *early.values[2:18]), tuple(errors[:18])),
        Index(
            "late",
            tuple(v if t % 2 == 0 < t - 9 else None for t, v in enumerate(late.values)),
            tuple(errors),
        ),
    )
    data = Observations(1990, catch, indices)
    nll, point = plain.lowest(lambda r, k, s: plain.nll(data, r, k, sigma=s), (0.4, 1.1e3, 0.1))
    found = best(data)
    assert found.figure("nll") == pytest.approx(nll, abs=1e-5)
    assert [found.figure(name) for name in ("r", "K", "sigma")] == pytest.approx(point, 2e-3)
    equal, _ = plain.lowest(lambda r, k: plain.nll(data, r, k), (0.4, 1.1e3))
    assert best(data, weights="equal").figure("nll") == pytest.approx(equal, abs=1e-5)


@pytest.mark.parametrize("growth", ["schaefer", "fox", "bh_allee"])
def test_kilograms_change_only_the_scale(growth):
    is_form = growth in TRUE_FORMS
    data = (
        plain.counted_stock(growth, *TRUE_FORMS[growth], noise=9) if is_form else plain.stock(0.1)
    )
    catch = tuple(1e3 * value for value in data.catch)
    tonnes, kilograms = (
        fit(d, growth=growth) for d in (data, replace(data, catch=catch, unit="kg"))
    )
    masses = {"msy", "biomass", "K", "bmsy", "stock", *["sigma"] * is_form}
    for name in FIGURES[:-1] if is_form else FIGURES:
        scale = 1e3 if name in masses else 1.0
        assert kilograms.figures[name] == pytest.approx(scale * tonnes.figures[name], 1e-4)
        assert kilograms.drawn(name) == pytest.approx(scale * tonnes.drawn(name), 1e-3)
    assert kilograms.ranges["msy"] == pytest.approx(1e3 * np.array(tonnes.ranges["msy"]), 1e-4)


def test_decades_of_overfishing_leave_a_valley_that_is_still_followed():
    fishing = np.interp(np.arange(60), (0, 10, 50, 59), (0.3, 1.7, 1.7, 0.5))
    catch, _ = plain.simulate(r=0.5, fishing=fishing)
    assert plain.nll(Observations(0, catch, ()), 0.5, 999.99) == np.inf  # collapse is this near
    exact = best(plain.stock(r=0.5, fishing=fishing))
    assert (exact.figure("r"), exact.figure("K")) == pytest.approx((0.5, 1e3), 1e-3)
    found = fit(plain.stock(0.2, r=0.5, fishing=fishing))
    assert found.converged and not found.failed
    assert found.ranges["msy"][0] < 125 < found.ranges["msy"][1]
    assert found.ranges["msy"] == pytest.approx(found.interval("msy"), 0.03)


def test_the_intervals_cover_the_truth():
    """Of 50 true 95% intervals, fewer than 43 cover it three times in a thousand."""
    truth = {"msy": 100, "K": 1e3, "biomass": plain.simulate()[1][-1]}
    hits = []
    for seed in range(50):
        found = fit(plain.stock(0.15, seed), refits=200, seed=seed)
        ends = [*found.ranges.items(), *((name, found.interval(name)) for name in truth)]
        hits.append([low <= truth[name] <= high for name, (low, high) in ends])
    assert np.sum(hits, axis=0).min() >= 43
    assert np.mean(hits) < 0.995


@settings(max_examples=15)
@given(
    growth=st.sampled_from(list(THETAS)),
    r=st.floats(0.05, 0.8),
    sigma=st.floats(0.01, 0.4),
    knots=st.lists(st.floats(0.05, 1.9), min_size=2, max_size=4),
    years=st.integers(10, 45),
    seed=st.integers(0, 99),
)
def test_no_stock_is_fitted_worse_than_its_truth(growth, r, sigma, knots, years, seed):
    theta = THETAS[growth]
    fishing = np.interp(np.linspace(0, len(knots) - 1, years), range(len(knots)), knots)
    data = plain.stock(sigma, seed, r=r, theta=theta, fishing=np.minimum(fishing, 0.4 / r))
    found = fit(data, growth=growth)
    truth, (low, high) = plain.nll(data, r, 1e3, theta), found.ranges["msy"]
    assert found.figures["nll"] <= truth + 1e-6
    assert low <= found.figures["msy"] <= high and (found.biomass > 0).all()
    if truth < found.figures["nll"] + WITHIN:
        assert low <= plain.msy(r, 1e3, theta) <= high


def test_a_peel_is_the_fit_of_the_shorter_data():
    data = plain.stock(0.15)
    peels = solver.retrospective(data, FitSettings(refits=50), Work())
    whole, gaps = best(data).biomass[0], []
    for years in range(1, 6):
        index = Index("survey", data.indices[0].values[:-years])
        path = best(Observations(1990, data.catch[:-years], (index,))).biomass[0]
        assert peels.biomass[years, :-years] == pytest.approx(path)
        gaps.append(path[-1] / whole[-1 - years] - 1)
    assert peels.rho["biomass"] == pytest.approx(np.mean(gaps), abs=1e-5)


def test_the_seed_moves_only_the_bootstrap():
    first, again, other = (fit(plain.stock(0.1), seed=seed) for seed in (1, 1, 2))
    assert np.array_equal(first.draws, again.draws) and not np.array_equal(first.draws, other.draws)
    assert (first.figures, first.ranges) == (other.figures, other.ranges)


@pytest.mark.parametrize("growth", ["schaefer", "bh"])
def test_jobs_report_progress_and_survive_the_cache(growth):
    data = plain.counted_stock("bh", 0.8, 0.003, noise=10)
    whole = solver.Fit(data, FitSettings(growth=growth).model(), 100, 1)
    for job in (whole, solver.Retrospective(whole), solver.FourForms(data, 0.2)):
        done, key = [], codec.key_for(job)
        result = Work(on_progress=done.append).get(job)
        assert len(done) >= 4 and np.diff([0, *done, 1]).min() > -1e-9
        np.testing.assert_equal(
            vars(codec.decode(key, job, codec.encode(key, result))), vars(result)
        )
