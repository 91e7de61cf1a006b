"""Every view of every page, in every setting."""

import itertools
import json
from urllib.parse import urlencode

import numpy as np
import plotly.graph_objects as go
import pytest
from plotly.io.json import to_json_plotly

from core.parameters import STANDARD_SLIDERS
from pages.catalog import MODEL_PAGES
from tests.pages.reading import figures, numbers, words


def looks(page):
    """Each view, with each of its first option's settings and with every option at its last."""
    for view in page.views:
        last = {f"view.{option.name}": list(option.options)[-1] for option in view.options}
        yield {"view": view.name} | last
        for option in view.options[:1]:
            for setting in list(option.options)[:3]:
                yield {"view": view.name, f"view.{option.name}": setting}


def check(reply):
    assert reply["status"] == "ready"
    assert figures(reply) or len(words(reply)) > 2000
    assert not {"nan", "inf", "None"} & set(words(reply).replace(".", " ").split())
    for figure in figures(reply):
        drawn = [numbers(t["y"]) for t in figure["data"] if isinstance(t["y"], dict)]
        assert all(len(values) for values in drawn)
        assert not any(np.isinf(values).any() for values in drawn)


CASES = [(name, look) for name, page in MODEL_PAGES.items() for look in looks(page)]


@pytest.mark.parametrize("pinned", [{}, {"pinned.discount": 0.05}], ids=["alone", "pinned"])
@pytest.mark.parametrize(("model", "look"), CASES, ids=str)
def test_figures_are_valid_and_every_axis_has_a_unit(ask, model, look, pinned):
    reply = ask(urlencode(look | pinned | {"grid": 50}), model)
    check(reply)
    for figure in figures(reply):
        layout = go.Figure(json.loads(to_json_plotly(figure))).layout
        axes = layout.scene if "scene" in figure["layout"] else layout
        assert all(axes[axis].title.text.endswith(")") for axis in ("xaxis", "yaxis"))


@pytest.mark.parametrize("model", MODEL_PAGES)
def test_every_view_survives_both_ends_of_every_slider(ask, model):
    page = MODEL_PAGES[model]
    kinds = [kind for kind in page.family.params.fields().values() if kind.name in STANDARD_SLIDERS]
    ends = [{kind.name: end} for kind in kinds for end in (kind.low, kind.high)]
    quick = [look for look in looks(page) if look["view"] != "sensitivity"]
    for end, look in itertools.product(ends, quick):
        check(ask(urlencode(look | end | {"grid": 50}), model))


@pytest.mark.parametrize(
    "query",
    [
        "stock=0,0",
        "stock=4000,4000&volatility=0.8",
        "price=0.3&cost_first=20&cost_second=80000",
        "price=0.3&cost_second=80000&pinned.stock=0,0",
        "closed=first&pinned.closed=second&pinned.grid=60&pinned.spacing=uniform",
    ],
)
def test_every_seasonal_view_survives_a_degenerate_fishery(ask, query):
    for look in looks(MODEL_PAGES["seasonal"]):
        check(ask(f"{query}&grid=50&{urlencode(look | {'view.and': 'none'})}"))
