"""A stock on its model's page and in Compare rules: what it keeps, and what it must not."""

import base64
import json
from urllib.parse import parse_qsl, urlencode

import pytest

from core.stocks.example import simulated_example
from core.stocks.saved import from_json, to_json
from core.stocks.stock import stock_of
from pages.stock.links import comparison_link
from tests.support.replies import words

QUICK = {"runs": 20, "rules": "constant-fraction,tune:yes", "refits": 50, "grid": 200}


class Browser:
    """Follows links and keeps the stock, as the page's script does."""

    def __init__(self, ask, stock, link):
        self.ask, self.saved = ask, to_json(stock)
        self.follow(link)

    def follow(self, link):
        path, _, self.query = link.partition("?")
        self.model = "compare-biomass" if path == "compare" else path
        return self.edit()

    def edit(self, *edits, **more):
        self.reply = self.ask(self.query, self.model, stock=self.saved, edits=edits, **more)
        self.saved |= self.reply.get("stock", {}).get("changes", {})
        self.query = self.reply["query"]
        return self

    @property
    def link(self):
        return dict(parse_qsl(self.query, keep_blank_values=True))

    def cross(self):
        return self.follow(
            dict(x for x in self.reply["units"] if x[0] == "page-link-0")["page-link-0"]["href"]
        )


@pytest.fixture
def stock():
    return stock_of(simulated_example()).with_settings(QUICK | {"blim": 20_000})


@pytest.fixture
def browser(ask, stock, source):
    return Browser(ask, stock, comparison_link(stock, source))


TYPED = [
    ("cap", "15"), ("last_catch", "9000"), ("blim", "30000"), ("discount", "8"), ("risk_from", "3"),
    ("base_price", "2"), ("stock_name", "Ling"), ("seed", "5"), ("action", "rule.add"),
]  # fmt: skip


def test_all_that_is_typed_outlives_the_model_s_page_and_a_saved_file(browser, source):
    shown = browser.edit(*TYPED, ("view.edit", "1")).link
    assert browser.cross().model == "biomass"
    assert browser.cross().link == shown
    reopened = from_json("saved", json.loads(json.dumps(browser.saved)))
    assert (reopened.base_price, reopened.stock_name, reopened.seed) == (2, "Ling", 1)
    assert reopened.comparison(source).to_text().items() <= shown.items()


def test_a_link_that_is_only_opened_changes_nothing(browser, stock):
    browser.follow(f"compare?{urlencode(browser.link | {'discount': 0.2, 'rules': '40-10'})}")
    assert browser.saved["settings"] == stock.to_text()
    assert browser.saved["overrides"].keys() == stock.overrides.keys()
    assert browser.saved["overrides"]["rules"].startswith("constant-fraction")


@pytest.mark.parametrize("other", [{"stock_id": "another"}, {"stock_id": ""}])
def test_another_stock_of_the_same_name_changes_nothing(browser, other):
    before = dict(browser.saved)
    assert browser.follow(f"compare?{urlencode(browser.link | other)}").edit(*TYPED).saved == before


@pytest.mark.parametrize("edit", [("preset", "cod"), ("action", "reset")])
def test_a_preset_leaves_the_stock_behind_unchanged(browser, edit):
    before = dict(browser.cross().saved)
    assert "stock_id" not in browser.edit(edit).link
    assert browser.edit(("discount", "9")).saved == before


def test_an_estimate_that_is_overruled_is_warned_of_on_the_page_and_in_its_file(browser):
    browser.edit(("stock", "12345"), download="record")
    record = json.loads(base64.b64decode(browser.reply["file"]["content"]))
    assert "is set to 12345" in words(browser.reply)
    assert any("is set to 12345" in warning for warning in record["warnings"])
