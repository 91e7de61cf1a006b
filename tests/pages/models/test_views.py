"""Every view of every page, in every setting."""

import json
from urllib.parse import parse_qs, urlencode

import numpy as np
import plotly.graph_objects as go
import pytest
from plotly.io.json import to_json_plotly

from core.models.sweep import POINTS
from core.parameters import STANDARD_SLIDERS
from pages.catalog import MODEL_PAGES
from pages.frame.state import State
from tests.support.grey import alike_in_grey
from tests.support.replies import figures, numbers, words


def looks(page):
    """Each view, with each of its first option's settings and with every option at its last."""
    for view in page.views:
        last = {f"view.{option.name}": list(option.options)[-1] for option in view.options}
        yield {"view": view.name} | last
        for option in view.options[:1]:
            for setting in list(option.options)[:3]:
                yield {"view": view.name, f"view.{option.name}": setting}


def pairings(scenarios, looks, is_thorough):
    """Each scenario with every look, or else with a third of them, in rotation."""
    step = 1 if is_thorough else 3
    return [(each, look) for n, each in enumerate(scenarios) for look in looks[n % step :: step]]


def coarse(model):
    kinds = MODEL_PAGES[model].family.params.fields()
    least = {name: kinds[name].low for name in ("grid", "futures") if name in kinds}
    return least | ({"search": "quick"} if "search" in kinds else {})


def check(reply):
    assert reply["status"] == "ready"
    assert figures(reply) or len(words(reply)) > 2000 or "nothing to draw" in words(reply)
    assert not {"nan", "inf", "None"} & set(words(reply).replace(".", " ").split())
    for figure in figures(reply):
        drawn = [numbers(t["y"]) for t in figure["data"] if isinstance(t["y"], dict)]
        assert all(len(values) for values in drawn)
        assert not any(np.isinf(values).any() for values in drawn)


CASES = [(name, look) for name, page in MODEL_PAGES.items() for look in looks(page)]


@pytest.mark.parametrize("pinned", [{}, {"pinned.discount": 0.07}], ids=["alone", "pinned"])
@pytest.mark.parametrize(("model", "look"), CASES, ids=str)
def test_figures_are_valid_and_every_axis_has_a_unit(ask, model, look, pinned):
    reply = ask(urlencode(look | pinned | coarse(model)), model)
    check(reply)
    for figure in figures(reply):
        assert alike_in_grey(figure) == []
        layout = go.Figure(json.loads(to_json_plotly(figure))).layout
        axes = layout.scene if "scene" in figure["layout"] else layout
        titles = [axes.xaxis.title.text, axes.yaxis.title.text or layout.annotations[-1].text]
        titles = titles[axes.xaxis.type == "category" :]
        assert all(title.endswith((")", "θ", "elasticity")) for title in titles)  # pure numbers


@pytest.mark.parametrize("model", MODEL_PAGES)
def test_every_view_survives_both_ends_of_every_slider(ask, model, is_thorough):
    page = MODEL_PAGES[model]
    kinds = [
        kind
        for kind in page.family.params.fields().values()
        if kind.name in STANDARD_SLIDERS or (kind.prominent and getattr(kind, "step", None))
    ]
    ends = [{kind.name: end} for kind in kinds for end in kind.span]
    quick = [look for look in looks(page) if look["view"] != "sensitivity"]
    for end, look in pairings(ends, quick, is_thorough):
        check(ask(urlencode(look | end | coarse(model)), model))


DEGENERATE = {
    "seasonal": [
        "stock=0,0",
        "stock=4000,4000&volatility=0.8",
        "price=0.3&cost_first=20&cost_second=80000",
        "price=0.3&cost_second=80000&pinned.stock=0,0",
        "closed=first&pinned.closed=second&pinned.grid=60&pinned.spacing=uniform",
    ],
    "predator-prey": [
        "stock=0,0&plan=RH",
        "stock=10000,12000&plan=TH&predation=0&prey_price=0",
        "stock=20000,10&box=wide&pinned.box=paper&pinned.stock=1,1&volatility=0",
    ],
    "biomass": [
        "stock=0&fractions=1",
        "stock=8200&growth=bh&fractions=0,1,0,0.5&period=4&cost_share=0",
        "growth=logistic&theta=0.01&msy=50&pinned.growth=bh_allee&pinned.theta=4&period=1",
        "price=0.25&cost_share=1&stock_elasticity=0&effort_elasticity=1&fractions=0",
        "growth=logistic&timing=year-start&theta=0&msy=30000&volatility=1&stock=8200&fractions=1",
        "preset=salmon&peak_recruitment=150&pinned.capacity=1e6&pinned.units=kt",
        "capacity=1e12&stock=1e11&peak_recruitment=0.1575&growth=bh&theta=0.2&volatility=1",
    ],
    "age-structured": [
        "mortality=by-age&blim=5&pinned.blim=0&pinned.horizon=20",
        "scenario=SC&blim=5&max_change=0.02&horizon=20&pinned.scenario=DF&pinned.horizon=30",
        f"stock=0{',0' * 12}&scenario=DC&blim=0&cost=0&horizon=20",
        "cost=50000&price=0.5&max_change=0.1&gear=knife-edge&plus_group=yes&weights=given&horizon=40",
        "cost=0&scenario=SR&volatility=1.5&horizon=20&selectivity=-2",
    ],
    "continuous-age": [
        "juvenile_mortality=3&start=unfished&pinned.horizon=20&pinned.start=printed",
        "cost=40000&price=2&max_effort=0.05&demand_slope=0&horizon=20",
        "juvenile_mortality=1&demand_slope=0.02&max_effort=2&start=two-stage&selectivity=4&cost=0",
        "juvenile_mortality=2.527&cost=0&discount=0.2&horizon=20&pinned.selectivity=-4",
    ],
    "escapement": [
        "stock=0,0,0&b1=0.15&a31=0&pinned.b1=2.4&pinned.volatility=0",
        "recruitment=logistic&stock=500,900,900&b1=5&a33=0.9&a31=0.6&pinned.b2=1000",
        "b1=0.15&a21=0.3&a32=0.2&a11=0&a22=0&adult_price=100&b2=0.0001&volatility=0.3",
    ],
    "salmon": [
        "productivity=15&price=60&pinned.productivity=60&pinned.selectivity=0",
        "discount=0&price=90&stock=0,0,0,0,0&selectivity=0.5",
        "survival=0.001,0.001,0.001,0.001&young_price=1000&selectivity=0&pinned.capacity=10",
    ],
    "moose": [
        "price=10&manager=society&pinned.price=75&pinned.selectivity=0",
        "stock=0,0,0&code_of_conduct=yes&discount=0.2&calving_rate=0.6&mating=8",
        "stock=1e7,1e7,1e7&capacity=10&browsing=0,0,0,0&trophy=30000&migration=1&selectivity=0.5",
    ],
}


@pytest.mark.parametrize("model", DEGENERATE)
def test_every_view_survives_a_degenerate_fishery(ask, model, monkeypatch, is_thorough):
    monkeypatch.setitem(POINTS, 1, 4)  # a sweep's two ends, and two points between
    page = MODEL_PAGES[model]
    for query, look in pairings(DEGENERATE[model], list(looks(page)), is_thorough):
        look.pop("view.and", None)
        check(ask(f"{query}&{urlencode(look | coarse(model))}", model))
        assert State.from_link(page, parse_qs(query))[1] == []
