"""A stock on its model's page and in Compare rules: what it keeps, and what it must not."""

import base64
import html
import json
from urllib.parse import parse_qsl, urlencode

import pytest

import harvestlab
from cache.shared import shared_pool
from core.assessment import diagnostics
from core.compare.biomass import Say as Compared
from core.fitting import verdict
from core.origins import STOCK_WARNINGS, Doubt
from core.reading.request import Answers, Upload
from core.stocks.corrections import Correction, corrected
from core.stocks.example import TEMPLATES, simulated_example
from core.stocks.opening import open_stock
from core.stocks.saved import from_json, to_json
from core.stocks.stock import Say, stock_of
from harvestlab.api.models import compared_stock
from pages import site
from pages.stock import links
from pages.stock.links import NOT_READY, comparison_link, short_link
from pages.stock.storage import DIFFERS, KEEP
from tests.support.replies import words

QUICK = {"runs": 20, "rules": "constant-fraction,tune:yes", "grid": 200}


class Browser:
    """Follows links and keeps the stock, as the page's script does."""

    def __init__(self, ask, stock, link):
        self.ask, self.saved = ask, stock and to_json(stock)
        self.follow(link)

    def follow(self, link):
        path, _, self.query = link.partition("?")
        shared = {"compare": "compare-", "your-stock": "stock-"}
        self.model = shared[path] + self.link["model"] if path in shared else path
        return self.edit()

    def edit(self, *edits, **more):
        self.reply = self.ask(self.query, self.model, stock=self.saved, edits=edits, **more)
        if self.saved:
            self.saved |= self.reply.get("stock", {}).get("changes", {})
        self.query = self.reply["query"]
        return self

    @property
    def link(self):
        return dict(parse_qsl(self.query, keep_blank_values=True))

    @property
    def stock(self):
        return from_json("saved", json.loads(json.dumps(self.saved)))

    def cross(self, link="page-link-0"):
        return self.follow(dict(x for x in self.reply["units"] if x[0] == link)[link]["href"])

    def restore(self, query):
        """A step of Back or Forward."""
        previous, self.query = self.query, query
        return self.edit(previous=previous)

    def your_stock(self, view="data"):
        own = {"model": self.stock.kind, "view": view, "stock_id": self.saved["id"]}
        return self.follow(f"your-stock?{urlencode(self.saved['settings'] | own)}")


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


def recorded(browser):
    browser.edit(download="record")
    return json.loads(base64.b64decode(browser.reply["file"]["content"]))


def test_the_owner_s_page_has_the_whole_draws_and_a_shared_link_says_it_has_not(ask, browser):
    own, summary = recorded(browser), Compared.SUMMARY.value
    assert own["rules"] == compared_stock(browser.stock, {}, shared_pool().results).rules
    assert summary not in own["warnings"]
    shared = recorded(Browser(ask, None, f"compare?{browser.query}"))
    assert (shared["params"], summary in shared["warnings"]) == (own["params"], True)
    assert shared["rules"] != own["rules"]


def test_no_figure_is_shown_while_the_draws_are_made_again(browser, monkeypatch):
    monkeypatch.setattr(links, "LONG_PATIENCE", 0)
    request = {"model": browser.model, "tab": "again", "turn": 1, "query": browser.query}
    first = site.reply(request | {"stock": to_json(browser.stock.replace(seed=78))}, shared_pool())
    assert (first["status"], first["query"], first["answer"]) == ("working", browser.query, [])


def test_the_timing_and_the_information_can_be_changed_and_put_back(browser):
    before = browser.link
    grown = browser.edit(("timing", "before-catch"), wants="nothing").link
    assert float(grown["stock"]) > 1.05 * float(before["stock"]) and float(grown["blim"]) > 20_000
    assert browser.edit(("information", "perfect"), wants="nothing").link["index_cv"] == ""
    assert browser.edit(("timing", "year-start"), ("information", "typical")).link == before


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


def test_back_and_forward_take_the_kept_stock_along(browser, source):
    steps = [(browser.query, browser.stock)]
    for edit in TYPED:
        steps.append((browser.edit(edit).query, browser.stock))
    for query, stock in [*steps[-2::-1], steps[-1]]:
        assert (browser.restore(query).query, browser.stock) == (query, stock)
        assert not browser.reply["stock"]["differs"]


def test_an_old_address_says_so_and_is_kept_only_when_asked(browser):
    old = browser.query
    newer = browser.edit(("cap", "15")).stock
    assert browser.follow(f"compare?{old}").edit(("discount", "9")).stock == newer
    assert DIFFERS in words(browser.reply)
    assert browser.edit(KEEP).stock.overrides.keys() & {"cap", "discount"} == {"discount"}
    assert DIFFERS not in words(browser.reply)


def test_an_old_address_of_your_stock_does_not_undo_a_new_name(browser, source):
    old = browser.your_stock().query
    browser.follow(comparison_link(browser.stock, source)).edit(("stock_name", "Ling"))
    assert browser.follow(f"your-stock?{old}").stock.stock_name == "Ling"
    assert DIFFERS in words(browser.reply)
    assert browser.edit(KEEP).stock.stock_name == ""


def test_a_short_link_opens_the_stock_as_it_is_kept(browser, stock):
    shown = browser.edit(*TYPED, ("view.edit", "1")).link
    assert browser.follow(short_link(stock, "compare")).link == shown


def test_a_short_link_waits_for_the_fit(ask, stock, monkeypatch):
    monkeypatch.setattr(links, "LONG_PATIENCE", 0)
    unfitted = stock.replace(seed=77)
    query = short_link(unfitted, "biomass").partition("?")[2]
    request = {"model": "biomass", "tab": "short", "turn": 1, "query": query}
    first = site.reply(request | {"stock": to_json(unfitted)}, shared_pool())
    assert (first["status"], first["query"], first["answer"]) == ("working", query, [])
    assert "origin=simulated" in ask(query, "biomass", stock=to_json(unfitted))["query"]


def test_a_stock_s_origin_cannot_be_changed_and_the_page_says_why(browser):
    assert browser.edit(("origin", "fitted")).link["origin"] == "simulated"
    assert browser.reply["problems"] == {"origin": links.OWN_ORIGIN}


def test_a_short_link_to_an_unfinished_stock_shows_no_other(ask):
    blank = stock_of(None)
    browser = Browser(ask, blank, short_link(blank, "compare"))
    assert words(browser.reply).startswith(f"{NOT_READY}Type any two")
    assert browser.link == {"model": "biomass", "stock_id": blank.id}


def test_rules_by_age_in_the_store_of_a_biomass_stock_can_be_cleared(ask):
    typed = stock_of(None).with_settings({"r": 0.4, "capacity": 1000, "stock": 500})
    stock = typed.with_settings({"rules": "constant-fraction,rate:1.1"})
    browser = Browser(ask, stock, short_link(stock, "compare")).your_stock()
    assert browser.reply["status"] == "ready"
    assert "clear the settings kept" in browser.reply["stock"]["obstacle"]
    assert browser.stock == stock


def test_a_link_by_age_changes_nothing_of_a_biomass_stock(browser, stock):
    before = browser.stock
    link = "compare?model=age-structured&rules=constant-fraction,rate:1.1&search=quick&runs=10"
    browser.query, browser.model = f"{link[8:]}&stock_id={stock.id}", "compare-age-structured"
    assert browser.edit(("cap", "15"), wants="nothing").stock == before


AMOUNTS = {"rules": "constant-catch,catch:8580,name:Plan", "last_catch": 9000, "cap": 0.15}


@pytest.mark.parametrize("edit", [("units", "kt"), ("capacity", "200000")])
def test_amounts_are_left_out_with_a_warning_once_the_unit_or_size_changes(ask, edit):
    typed = {"r": 0.4, "capacity": 100_000, "stock": 50_000, "runs": 20, "grid": 200}
    stock = stock_of(None).with_settings(typed | AMOUNTS)
    browser = Browser(ask, stock, short_link(stock, "compare")).your_stock()
    before = browser.query
    assert "are left out of: Rules; Last year's catch" in words(browser.edit(edit).reply)
    assert browser.reply["stock"]["has_left_out"]
    after, link = browser.query, browser.cross("next-compare").link
    assert (link["rules"], link["cap"]) == ("constant-catch,name:Plan", "0.15")
    assert link["last_catch"] == ""
    assert "are left out of" in words(browser.reply)
    # They are not lost: they hold again with the old size.
    link = browser.follow(f"your-stock?{after}").restore(before).cross("next-compare").link
    assert ("catch:8580" in link["rules"], link["last_catch"]) == (True, "9000")


def test_a_new_unit_of_the_catch_leaves_amounts_out_of_the_saved_file_s_results(stock, source):
    measured = stock.with_settings(AMOUNTS).measured(source)
    in_kt = corrected(stock.data, Correction(what="unit", text="kt"))
    reopened = from_json("saved", to_json(measured) | {"data": in_kt.model_dump(mode="json")})
    assert Say.LEFT_OUT in [warning.code for warning in reopened.warnings(source)]
    assert reopened.comparison(source).rules[0].catch is None
    assert reopened.replace(set_for={}).comparison(source).rules[0].catch == 8580


def test_a_stock_by_age_keeps_its_amounts_when_its_price_changes(source):
    by_age = open_stock([Upload("a.csv", TEMPLATES["at-age.csv"])], Answers())
    stock = by_age.with_settings({"last_catch": 5}).measured(source).replace(price=3)
    assert stock.set_for["last_catch"].unfished > 0
    assert stock.comparison(source).last_catch == 5


def test_a_fit_s_warnings_follow_its_link_to_another_browser_and_to_python(ask, stock, source):
    index = stock.data.columns[1]
    waves = [x and x * (1.3 if year // 6 % 2 else 0.8) for year, x in enumerate(index.cells)]
    columns = (stock.data.columns[0], index.model_copy(update={"cells": tuple(waves)}))
    wavy = stock.replace(data=stock.data.model_copy(update={"columns": columns}), method="fit")
    runs = next(each for each in wavy.warnings(source) if each.code is verdict.Say.RUNS)
    own = Browser(ask, wavy, comparison_link(wavy, source))
    assert "runs" in own.link["stock_warnings"].split(",")
    assert str(runs) in words(own.reply)
    assert Doubt.RUNS.value not in words(own.reply)

    reader = Browser(ask, None, f"compare?{own.query}")
    assert Doubt.RUNS.value in words(reader.reply)
    charts = reader.edit(download="html").reply["figures"]
    pictures = [base64.b64encode(b"\x89PNG\r\n\x1a\n").decode()] * len(charts)
    file = reader.edit(download="html", briefing={"pictures": pictures}).reply["file"]
    assert Doubt.RUNS.value in html.unescape(base64.b64decode(file["content"]).decode())
    assert Doubt.RUNS.value in words(reader.cross().reply)
    scenario = {n: x for n, x in own.link.items() if n not in ("model", "view", "stock_id")}
    assert Doubt.RUNS.value in harvestlab.compare("biomass", **scenario).warnings


def test_a_link_can_carry_each_warning_of_a_stock_and_no_words():
    # One is carried as the stock's origin, and the other is about a setting that has no effect.
    warnings = [*verdict.Say.__members__]
    warnings = warnings[warnings.index("UNSUPPORTED") :]
    assert set(warnings) - Doubt.__members__.keys() == {"UNSUPPORTED", "IGNORED"}
    assessed = [*diagnostics.Warn.__members__, "RULED_OUT", "PRIOR_CONFLICT", "AT_LIMIT"]
    assert {*assessed, "STATE_DIFFERS", "MSY_DIFFERS"} - Doubt.__members__.keys() == {"FAILED"}
    assert STOCK_WARNINGS.read(",".join(Doubt.__members__)).count(",") == len(Doubt) - 1
    assert Say.__members__.keys() <= Doubt.__members__.keys()
    with pytest.raises(harvestlab.InputError, match="any of conflict, runs"):
        STOCK_WARNINGS.read("Quote this figure")
