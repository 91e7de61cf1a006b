"""A fit's tables, against its figures and the data."""

import numpy as np
import pytest
from pytest import approx

from core.fitting.profile import WITHIN
from core.fitting.settings import FitSettings
from core.fitting.summary import summarise
from core.fitting.tables import TABLES
from tests.core.fitting import plain

CASES = {
    "schaefer": plain.stock(0.1),
    "ricker_allee": plain.counted_stock("ricker_allee", 0.005, 0.0033, noise=8),
}


@pytest.fixture(params=CASES)
def fit(request, source):
    data, settings = CASES[request.param], FitSettings(growth=request.param, refits=50)
    tables = {name: table(data, settings, source) for name, table in TABLES.items()}
    for table in tables.values():
        assert list(table.attrs["units"]) == list(table.columns)
    return data, summarise(data, settings, source), tables


def test_the_fitted_series_end_on_the_headline_figures(fit):
    data, figures, tables = fit
    table = tables["fitted"]
    assert list(table.year) == list(range(1990, 2021))
    assert tuple(table.catch[:-1]) == data.catch
    last = table.ffill().iloc[-1]
    for name in ("biomass", "b_over_bmsy", "f_over_fmsy"):
        assert last[name] == approx(figures[name])
    assert last.harvest_rate == approx(figures["f_over_fmsy"] * figures["fmsy"])
    assert last.biomass_low <= last.biomass <= last.biomass_high


def test_the_residuals_give_sigma(fit):
    data, figures, tables = fit
    table = tables["indices"]
    assert tuple(table.observed.dropna()) == approx(data.indices[0].values)
    scale = np.log if table.attrs["units"]["residual"] == "log units" else np.asarray
    misses = np.asarray(scale(table.observed) - scale(table.fitted))
    assert table.residual.to_numpy() == approx(misses, nan_ok=True)
    assert np.sqrt(np.nanmean(misses**2)) == approx(figures["sigma"])


def test_the_profile_crosses_its_limit_at_the_ends_of_the_interval(fit):
    _, figures, tables = fit
    msy, profile = tables["intervals"].iloc[0], tables["profile"].dropna()
    assert (msy.figure, msy.method, msy.unit) == ("msy", "profile", "t")
    assert (msy.low, msy.high) == (figures["msy_low"], figures["msy_high"])
    assert np.interp([msy.low, msy.high], profile.msy, profile.nll_above_best) == approx(WITHIN)
    assert profile.nll.min() == approx(figures["nll"], abs=1e-3)


def test_each_peel_ends_a_year_sooner(fit):
    _, figures, tables = fit
    ends = tables["retrospective"].groupby("years_dropped").last()
    assert list(ends.year + ends.index) == [tables["fitted"].biomass.last_valid_index() + 1990] * 6
    assert (ends.biomass[0], ends.msy[0]) == approx((figures["biomass"], figures["msy"]))
