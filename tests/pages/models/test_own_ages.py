"""Both age-structured pages, with a user's own stock."""

import json
import re
from urllib.parse import urlencode

import pytest
from plotly.io.json import to_json_plotly

from core.models.age_structured.parameters import AgeStructuredParams
from core.stocks.ages import AgeInputs, model_values
from pages.catalog import PAGES
from pages.frame.state import LONGEST_LINK, State
from pages.models.age_structured.page import OWN
from tests.support.at_age import made_up
from tests.support.replies import figures, trace, words

MODEL, COMPARISON = "age-structured", "compare-age-structured"
STOCKS = {2: made_up(2, 1, 400), 60: made_up(60, 5, 2e6)}  # some 60 t, and some 10 Mt
QUICK = {"horizon": 20, "search": "quick"}
RULES = {"rules": "constant-fraction,rate:0.2;ices-msy", "runs": 10}
BORROWED = re.compile(r".{0,60}(?:ackerel|NOK|1980|thesis|\bnan\b|\binf\b|\bNone\b)")


def link(ages, **more):
    values, _ = model_values(STOCKS[ages], AgeInputs(currency="EUR"))
    texts = AgeStructuredParams.parse(values).to_text()
    return urlencode({name: texts[name] for name in values} | QUICK | more)


def looks(model):
    for view in PAGES[model].views:
        yield {"view": view.name} | ({"view.against": "cost"} if view.name == "sensitivity" else {})
    if model == MODEL:
        yield {"view": "ages", "view.ages": "inputs"}
        yield {"view": "value", "view.gears": "this"}
        yield {"scenario": "DR", "futures": 10}


@pytest.mark.parametrize("ages", STOCKS)
@pytest.mark.parametrize("model", [MODEL, COMPARISON])
def test_every_view_draws_and_borrows_no_label(ask, model, ages):
    for look in looks(model):
        reply = ask(link(ages, **look, **(RULES if model == COMPARISON else {})), model)
        assert reply["status"] == "ready", look
        layouts = [json.loads(to_json_plotly(figure["layout"])) for figure in figures(reply)]
        titles = re.findall(r"'(?:text|smallPrint)': '[^']*", str(layouts))
        said = f"{words(reply)} {titles} {to_json_plotly(reply['units'])}"
        if (model, look.get("view")) != (COMPARISON, "model"):  # which describes both models
            assert not BORROWED.findall(said), look


def test_the_model_tab_leaves_out_only_the_mackerels_section():
    headings = [line for line in OWN.markdown.splitlines() if line.startswith("## ")]
    assert headings == ["## The stock", "## Your own stock", "## Assumptions", "## Sources"]


def test_the_link_has_room_for_sixty_ages():
    for model in (MODEL, COMPARISON):
        state = State.from_query(PAGES[model], link(60))
        assert len(state.params.numbers) == 60
        assert len(state.to_query()) < LONGEST_LINK / 2


def test_ages_start_at_the_first_and_add_up_in_the_stocks_unit(ask):
    _, ages, table = trace(figures(ask(link(60, view="ages"), MODEL))[0], "Biomass")
    stock = State.from_query(PAGES[MODEL], link(60)).params.biology()
    assert (ages[0], ages[-1]) == (5, 64)
    today = sum(n * w for n, w in zip(stock.numbers, stock.weights, strict=True)) / 1000
    assert table[:, 0].sum() == pytest.approx(today, rel=1e-5)


@pytest.mark.parametrize("ages", STOCKS)
def test_the_sliders_fit_the_stock(ages):
    params = State.from_query(PAGES[MODEL], link(ages)).params
    for name in ("cost", "blim"):
        assert 0.03 < getattr(params, name) / params.shown_fields()[name].span[1] < 0.9


def test_a_preset_brings_back_the_mackerel_without_the_other_baseline():
    state = State.from_query(PAGES[MODEL], link(2, pinned="yes")).edit("preset", "thesis")
    assert (state.params, state.baseline) == (AgeStructuredParams(), None)
