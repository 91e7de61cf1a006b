"""A picture claims no more than its numbers do, and needs no colour."""

from dataclasses import replace

import numpy as np
import pytest

from core.models.sweep import POINTS
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.maps import Plane, change_map
from pages.charts.regions import region_map
from tests.support.replies import figures, numbers

RISK = "view=sensitivity&view.figure=collapse_risk&view.against=volatility&grid=200"
SIDE = Measure("Stock", "kt", limits=(0, 1))
NODES = np.linspace(0, 1, 60) ** 2  # uneven, as a solver's are
PLANE = Plane(SIDE, replace(SIDE, label="Other"), NODES, NODES)
ACROSS = np.broadcast_to(NODES[:, None], (60, 60))


@pytest.mark.parametrize(("share", "sure"), [(0, 0), (1, 100)])
def test_a_chance_and_its_band_stay_between_0_and_100(ask, monkeypatch, share, sure):
    monkeypatch.setitem(POINTS, 1, 3)
    (figure,) = figures(ask(f"{RISK}&fractions={share}", "biomass"))
    low, high, line = (numbers(each["y"]) for each in figure["data"][:3])
    assert sure in line[1:] and (high > low)[1:].all()
    assert low.min() >= 0 and high.max() <= 100


def test_the_colours_of_a_sure_event_stop_at_100(ask, monkeypatch):
    monkeypatch.setitem(POINTS, 2, 2)
    flat, _ = figures(ask(f"{RISK}&view.and=discount&fractions=1", "biomass"))
    assert numbers(flat["data"][0]["z"]).min() == 100
    assert max(flat["data"][0]["colorbar"]["tickvals"]) <= 100


def test_rounding_noise_is_no_bar(ask):
    (figure,) = figures(ask("price=10&manager=society&view=simple", "moose"))
    bars = figure["data"][0]
    shown = zip(bars["text"], numbers(bars["y"]), strict=True)
    assert {height for text, height in shown if text == "0"} == {0}


def test_a_region_has_its_name_on_it_or_else_a_number():
    inside = {"Wide": ACROSS > 0.02, "Too narrow for this": ACROSS <= 0.02}
    figure = region_map(PLANE, {name: (where, theme.BLUE) for name, where in inside.items()})
    wide, narrow = figure.layout["annotations"]
    assert (wide["text"], narrow["text"]) == ("Wide", "1")
    assert wide["x"] == pytest.approx(0.5, abs=0.05) and narrow["x"] <= 0.02
    assert [each["name"] for each in figure.traces] == ["Wide", "1: Too narrow for this"]


def test_a_map_of_changes_shows_their_signs():
    signs = change_map(PLANE, SIDE.change(), ACROSS - 0.5, 0.5).traces[1]
    assert set(signs["text"]) == {"+", "−"}
    assert signs["text"] == ["+" if x > 0.5 else "−" for x in signs["x"]]
    assert 0.5 not in signs["x"]
