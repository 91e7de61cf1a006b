import dataclasses
import json

import pytest

from core.errors import InputError
from core.reading.request import Answers, Upload
from core.stocks.example import TEMPLATES, simulated_example
from core.stocks.opening import open_stock
from core.stocks.saved import from_json, to_json
from core.stocks.stock import stock_of

SERIES = stock_of(simulated_example())
BY_AGE = open_stock([Upload("a.csv", TEMPLATES["at-age.csv"])], Answers())
TYPED = stock_of(None).with_settings({"r": 0.4, "capacity": 1000, "stock": 500})


@pytest.mark.parametrize("stock", [SERIES, BY_AGE, TYPED], ids=lambda stock: stock.kind)
def test_a_stock_is_frozen_and_its_file_holds_all_of_it(stock, source):
    changed = stock.with_settings({"discount": 0.08, "cap": 0.15, "currency": "kr", "blim": 100})
    assert (stock.overrides, stock.currency, changed.id) == ({}, "$", stock.id)
    with pytest.raises(dataclasses.FrozenInstanceError):
        stock.blim = 1
    again = from_json("file", json.loads(json.dumps(to_json(changed))))
    assert (again, again.id) == (changed, changed.id)
    compared = again.comparison(source)
    assert (compared.discount, compared.cap, compared.currency) == (0.08, 0.15, "kr")
    assert again.scenario(source).discount == 0.08


def test_no_two_stocks_have_one_id():
    assert len({stock_of(simulated_example()).id for _ in range(20)}) == 20


def test_a_name_that_both_have_is_the_stock_s_unless_it_says_model(source):
    stock = SERIES.with_settings({"seed": 2, "model_seed": 3, "model_base_price": 4})
    assert (stock.seed, stock.base_price, stock.overrides) == (2, 4, {"seed": "3"})
    assert stock.with_settings({"seed": 5}).comparison(source).seed == 3


def test_a_setting_is_never_hidden_by_an_older_override(source):
    stock = TYPED.with_settings({"model_blim": 400, "model_stock": 900, "discount": 0.1})
    assert stock.comparison(source).blim == 400
    compared = stock.replace(blim=200, stock=250).comparison(source)
    assert (compared.blim, compared.stock, compared.discount) == (200, 250, 0.1)
    priced = BY_AGE.with_settings({"price_per_kg": 9}).replace(price=2)
    assert priced.scenario(source).price_per_kg == 2


def test_every_wrong_setting_is_named_at_once():
    with pytest.raises(InputError) as error:
        SERIES.with_settings({"growth": "x", "discont": 0.1, "cap": 7, "origin": "fitted"})
    assert error.value.problems.keys() == {"growth", "discont", "cap", "origin"}
    assert "Did you mean discount?" in str(error.value)


def test_a_format_1_file_with_another_stock_s_rules_opens_and_names_them(source):
    old = {"format": "harvestlab-stock", "version": 1, "data": None, "settings": TYPED.to_text()}
    stock = from_json("file", old | {"comparison": {"rules": "constant-fraction,rate:1.1"}})
    assert stock.scenario(source).capacity == 1000
    with pytest.raises(InputError, match="A rate in rules"):
        stock.comparison(source)
