"""A forecast's input table on the Your stock page."""

from urllib.parse import urlencode

from plotly.io.json import to_json_plotly

from core.reading.request import Answers, Upload
from core.stocks.opening import open_stock
from core.stocks.saved import to_json
from pages.frame.layout import model_layout
from pages.stock.page import STOCK_PAGES
from tests.pages.stock.test_your_stock import ask, next_link
from tests.support.forecasts import table


def test_the_page_says_what_it_is_for_and_leads_to_no_model():
    stock = open_stock([Upload("input.csv", table().encode())], Answers())
    reply = ask(to_json(stock), urlencode({"stock_id": stock.id}))
    assert "harvestlab advise" in to_json_plotly(reply)
    assert not next_link(reply, "model") and not next_link(reply, "compare")


def test_the_page_by_age_is_laid_out_with_the_forecasts_settings_hidden():
    page = STOCK_PAGES["stock-at_age"]
    assert "numbers_unit" in to_json_plotly(model_layout(page, {}))
    assert page.family.params.fields()["fbar_ages"].hidden
