"""The one-stock page when the stock is counted as an assessment counts it."""

import numpy as np
import pytest
from pytest import approx

from core.models.biomass.equilibria import largest_yield
from core.models.biomass.parameters import GROWTH, PRESETS
from pages.catalog import PAGES
from pages.frame.state import State
from tests.support.replies import figures, trace, words

OWN = "growth=logistic&timing=year-start&capacity=1000&msy=150&stock=700&volatility=0.08&grid=200"
FOX = f"{OWN}&theta=0&origin=typed&mortality=0.5"


@pytest.mark.parametrize("name", ["biomass", "compare-biomass"])
def test_no_growth_form_timing_or_preset_is_refused(name):
    state = State.from_query(PAGES[name], FOX)
    assert state.params.year_start
    for form in GROWTH:
        other = state.edit("growth", form)
        assert other.params.year_start == (form == "logistic")
        assert other.params.year_start or other.params.peak_recruitment == approx(0.5 + 0.6)
        assert other.edit("growth", "logistic").params.year_start
    assert state.edit("timing", "before-catch").params.theta == 0.01
    for preset in PRESETS:
        assert not state.edit("preset", preset.name).params.year_start


def test_changing_the_timing_keeps_msy_and_offers_only_what_counts():
    state = State.from_query(PAGES["biomass"], "")
    before = state.edit("growth", "logistic")
    after = before.edit("timing", "year-start")
    hidden = [
        {name for name, kind in each.params.shown_fields().items() if kind.hidden}
        for each in (state, before, after)
    ]
    assert hidden == [{"timing"}, set(), {"mortality", "peak_recruitment"}]
    msy = [largest_yield(each.params.biology())[0] for each in (before, after)]
    assert msy[1] == approx(msy[0], rel=1e-4)


def test_the_long_run_charts_are_schaefers(ask):
    stock, catch = figures(ask(f"{OWN}&view=tipping", "biomass"))
    assert np.interp(30, *trace(stock, "Long run")) == approx(500, rel=1e-4)
    assert np.interp(30, *trace(catch, "Long run")) == approx(150, rel=1e-4)


@pytest.mark.parametrize("view", ["policy", "value", "verdict", "time"])
def test_no_view_speaks_of_recruits(ask, view):
    reply = ask(f"{OWN}&theta=0&view={view}", "biomass")
    assert figures(reply)
    assert "recruit" not in words(reply).lower()


def test_a_baseline_whose_slider_has_another_range_is_not_subtracted(ask):
    reply = ask(f"{OWN}&pinned.timing=before-catch&view.across=theta", "biomass")
    assert "another range, so no change is shown" in words(reply)
