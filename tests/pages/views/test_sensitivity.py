"""Sweeps of a figure that is missing in places. The moose has no present value undiscounted."""

import numpy as np
import pytest

from core.models import sweep
from pages.charts.figure import Measure
from pages.charts.maps import Plane
from pages.charts.surfaces import surface_and_map
from tests.support.replies import figures, trace, words

# No other test has this scenario, so none meets these short sweeps in the cache.
VALUE = "migration=0.123&view=sensitivity&view.figure=value&view.against=price"
LABEL = "Value of the best path"


@pytest.fixture(autouse=True)
def few_points(monkeypatch):
    monkeypatch.setattr(sweep, "POINTS", {1: 2, 2: 2})


@pytest.mark.parametrize("second", ["none", "theta"])
def test_a_figure_that_is_nowhere_gets_words_and_no_chart(ask, second):
    reply = ask(f"{VALUE}&view.and={second}", "moose")
    assert (reply["status"], figures(reply)) == ("ready", [])
    assert f"gives no “{LABEL}” at any" in words(reply)
    assert "Without discounting" in words(reply)


def test_a_gap_in_a_map_is_explained(ask):
    reply = ask(f"{VALUE}&view.and=discount", "moose")
    assert np.isnan(trace(figures(reply)[0], LABEL)[2]).tolist() == [[True, True], [False, False]]
    assert "no such figure where the map is blank" in words(reply)


def test_a_baseline_without_the_figure_leaves_the_map_as_it_is(ask):
    reply = ask(f"{VALUE}&view.and=theta&discount=0.1&pinned.discount=0", "moose")
    assert np.isfinite(trace(figures(reply)[0], LABEL)[2]).all()
    assert "The baseline has no such figure" in words(reply)


def test_plotly_is_never_given_a_table_without_a_number():
    axis, nodes = Measure("Stock", "t"), np.arange(3.0)
    plane, table = Plane(axis, axis, nodes, nodes), np.full((3, 3), np.nan)
    for figure in surface_and_map(plane, axis, [table], ("Today", 1, 1)):
        assert not any("z" in each for each in figure.for_browser("light", "")["data"])
