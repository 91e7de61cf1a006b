"""What the clam, salmon and moose pages draw."""

import base64
import csv
import io

import numpy as np
import pytest

import harvestlab
from tests.support.replies import figures, height, numbers, trace, words


def regime_at(figure, x, y):
    found = []
    for region in (each for each in figure["data"] if each["type"] == "heatmap"):
        xs, ys, inside = trace(figure, region["name"])
        i, j = np.abs(xs - x).argmin(), np.abs(ys - y).argmin()
        is_near = abs(xs[i] - x) < xs[1] - xs[0] and abs(ys[j] - y) < ys[1] - ys[0]
        found += [region["meta"].lower()] * bool(is_near and inside[j, i] == 1)
    return found


def bar(figure, name):
    found = next(each for each in figure["data"] if each["name"] == name)
    return dict(zip(found["x"], numbers(found["y"]), strict=True))


@pytest.mark.parametrize(
    ("model", "settings", "points"),
    [
        ("escapement", {"a31": 0.5}, [(0.35, 5), (0.7, 5), (3, 5)]),
        ("salmon", {}, [(120, 5), (200, 15), (120, 25), (60, 10), (32, 2)]),
        ("salmon", {"productivity": 25, "selectivity": 0.5}, [(60, 3), (200, 3), (150, 25)]),
        ("moose", {"code_of_conduct": True}, [(15, 10), (75, 5), (180, 0.5)]),
    ],
)
def test_the_regime_map_names_what_a_solve_finds(ask, model, settings, points):
    (figure, _) = figures(ask("&".join(f"{k}={v}" for k, v in settings.items()), model))
    regimes = [
        harvestlab.solve(model, **settings, price=price, discount=rate / 100).summary["regime"]
        for price, rate in points
    ]
    assert [regime_at(figure, *point) for point in points] == [[name] for name in regimes]
    assert len(set(regimes)) == len(points)
    colours = [each["colorscale"][0][1] for each in figure["data"] if each["type"] == "heatmap"]
    assert len(set(colours)) == len(colours)


def test_a_baseline_shows_its_own_borders_and_place(ask):
    figure = figures(ask("manager=society&pinned.manager=landowner&pinned.price=100", "moose"))[0]
    x, y = trace(figure, "Baseline's borders")
    assert x[y.argmin()] == pytest.approx(11.65, abs=1.5)
    assert np.ravel(trace(figure, "Baseline")).tolist() == [100, 0]


@pytest.mark.parametrize(
    ("model", "query"),
    [("escapement", "b1=0.19"), ("salmon", "productivity=20&price=60"), ("moose", "price=10")],
)
def test_depletion_gets_a_warning_and_a_path(ask, model, query):
    reply = ask(f"{query}&view=time", model)
    assert "Warning:  This optimum" in words(reply)
    for figure in figures(reply):
        assert any(numbers(each["y"]).any() for each in figure["data"])


def test_the_waterfall_adds_up(ask):
    settings = {"migration": 0.4, "trophy": 5000}
    summary = harvestlab.solve("moose", **settings).summary
    population, _, owner, society = figures(ask("view=managers&migration=0.4&trophy=5000", "moose"))
    assert bar(population, "Landowner")["Cows"] == pytest.approx(summary["cows"])
    nets = {"Landowner's net": summary["net_benefit"], "Society's net": summary["social_benefit"]}
    assert bar(owner, "Net") == pytest.approx(nets)
    steps = [*bar(owner, "Gain").values(), *bar(owner, "Cost").values()]
    assert sum(steps) == pytest.approx(summary["social_benefit"], rel=1e-5)
    best = harvestlab.solve("moose", **settings, manager="society").summary["net_benefit"]
    assert bar(society, "Net")["Society's net"] == pytest.approx(best)


def test_a_download_names_each_bar(ask):
    file = ask("", "moose", download="view")["file"]
    rows = csv.reader(io.StringIO(base64.b64decode(file["content"]).decode("utf-8-sig")))
    population = {row[3]: float(row[5]) for row in rows if row[1] == "Herd"}
    assert population["Cows"] == pytest.approx(64_783, abs=1)


def test_the_clam_maps_pass_through_todays_answer(ask):
    summary = harvestlab.solve("escapement").summary
    young, old = figures(ask("view=catch&view.policy=rule", "escapement"))
    assert height(young, 15, 10) == pytest.approx(summary["immature_catch_now"], rel=1e-4)
    assert height(old, 15, 10) == 0
    value = figures(ask("view=value", "escapement"))[1]
    assert height(value, 15, 10) == pytest.approx(summary["calm_value"], rel=1e-5)
    shift = 100 * summary["noise_shift"] / summary["adult_escapement"]
    assert height(figures(ask("view=noise", "escapement"))[1], 5, 10) == pytest.approx(
        shift, rel=1e-4
    )


def test_the_salmon_surfaces_pass_through_todays_answer(ask):
    summary = harvestlab.solve("salmon").summary
    value, spawners = (figures(ask(f"view={view}", "salmon"))[1] for view in ("value", "spawners"))
    assert height(value, 120, 5) == pytest.approx(summary["value"] / 1e6, rel=2e-3)
    assert height(spawners, 120, 5) == pytest.approx(summary["spawning_stock"], rel=1e-5)
