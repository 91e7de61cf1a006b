"""No slip loses a stock's work: typing without Enter, clicking twice, Back, or another's link."""

import json
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from core.stocks.example import simulated_example
from core.stocks.saved import to_json
from core.stocks.stock import stock_of
from tests.browser.access import barriers_in_both_themes
from tests.browser.conftest import open_tab
from tests.browser.test_your_stock import arrive, choose, upload

pytestmark = pytest.mark.xdist_group("stock")
QUICK = {"runs": 20, "rules": "constant-catch,catch:8580", "grid": 200, "effective_draws": 1000}
LING = stock_of(simulated_example()).with_settings(QUICK | {"stock_name": "Ling"})
TYPED = stock_of(None).with_settings({"r": 0.4, "capacity": 1000, "stock": 500})


@pytest.fixture
def holding(visit, address):
    """Opens a link in a browser that keeps that stock."""

    def holding(stock, link):
        store = [{"name": "harvestlab-stock", "value": json.dumps(to_json(stock))}]
        return visit(link, storage_state={"origins": [{"origin": address, "localStorage": store}]})

    return holding


def kept(board, key="harvestlab-stock"):
    return json.loads(board.page.evaluate("key => localStorage[key]", key))


def button(board, name):
    return board.page.get_by_role("button", name=name, exact=True)


def saved_file(board):
    return json.loads(board.save(button(board, "Save to a file").click))


def test_the_table_saves_what_is_typed_and_undoes_each_slip(holding):
    board = holding(LING.with_settings({"model_blim": 30_000}), "your-stock?model=series")
    page, (catch, *_), years = board.page, LING.data.columns, list(LING.data.years)
    cell = page.get_by_label(f"{catch.name} in {years[1]}", exact=True)
    cell.fill("1234")
    assert saved_file(board)["data"]["columns"][0]["cells"][1] == 1234
    for name, text in [("base_price", "7"), ("stock_name", "Tusk")]:
        board.box(name).fill(text)
        assert saved_file(board)["settings"][name] == text
    expect(page.locator("#open-stock")).to_have_text("Your stock: Tusk")

    # A correction that fails stays marked, stops a save, and is tried again by Enter.
    page.route("**/correct", lambda route: route.fulfill(body="Bad gateway"), times=1)
    cell.fill("4321")
    board.do(lambda: cell.press("Enter"))
    button(board, "Save to a file").click()
    expect(cell).to_be_focused()
    expect(page.locator("#data-table .problem")).to_contain_text("It was not applied.")
    board.do(lambda: cell.press("Enter"))
    assert (board.trace("Catch")[1][1], cell.get_attribute("aria-invalid")) == (4321, "false")

    board.do(lambda: button(board, f"Remove {years[0]}").dblclick(delay=80))
    assert kept(board)["data"]["years"] == years[1:]
    board.press("Undo")
    board.do(lambda: page.keyboard.press("Control+z"))
    assert (kept(board)["data"]["years"], cell.input_value()) == (years, "1234")
    board.press("Redo")
    assert kept(board)["data"]["columns"][0]["cells"][1] == 4321

    # Back undoes a setting, and brings back the override that it replaced.
    before = kept(board)
    board.type("blim", "25000")
    assert "blim" not in kept(board)["overrides"]
    board.do(page.go_back)
    assert (kept(board), board.box("blim").input_value()) == (before, "")

    # From the Data tab, the header's link opens this stock.
    page.locator("header").get_by_role("link", name="Compare rules").click()
    page.wait_for_url("**/compare?*rules=*")
    assert (board.wait().link["stock_name"], board.link["blim"]) == ("Tusk", "30000")
    board.type("discount", "8")
    assert kept(board)["overrides"]["discount"] == "0.08"
    board.do(page.go_back)
    assert ("discount" in kept(board)["overrides"], board.link["discount"]) == (False, "0.05")
    board.press("Reset")
    expect(page.locator("#open-stock small")).to_have_text("not on this page")


def test_another_s_link_keeps_its_settings_and_no_stock_is_dropped_unasked(holding):
    theirs = TYPED.to_text() | {"model": "estimates", "stock_id": TYPED.id, "stock_name": "Cusk"}
    board = holding(LING, f"your-stock?{urlencode(theirs)}")
    board.type("r", "0.2")
    assert (board.link["capacity"], board.cards["msy"].split()[0]) == ("1000", "50.0")
    assert kept(board) == to_json(LING)
    expect(board.page.locator("#open-stock small")).to_have_text("not on this page")

    arrive(board, button(board, "Show my stock: Ling").click)
    for way in ("Simulated example", "Type estimates"):
        arrive(board, button(board, way).click)
    assert kept(board, "harvestlab-previous-stock")["id"] == LING.id
    board.type("r", "0.3")
    button(board, "Simulated example").click()
    expect(board.page.locator("#stock-notice")).to_contain_text("remove the earlier one: 'Ling'")
    assert json.loads(board.save(button(board, "Save it to a file").click))["id"] == LING.id
    button(board, "Cancel").click()
    assert kept(board)["settings"]["r"] == "0.3"


@pytest.mark.thorough
def test_a_briefing_s_link_waits_for_its_stock_s_file(holding):
    theirs = LING.to_text() | {"model": "series", "stock_id": LING.id, "growth": "fox"}
    board = holding(TYPED, f"your-stock?{urlencode(theirs)}")
    expect(board.page.locator("#other-stock")).to_contain_text("This link is for 'Ling'")
    assert (board.link["growth"], kept(board)) == ("fox", to_json(TYPED))
    assert barriers_in_both_themes(board.page) == []
    choose(board, [upload("ling.json", json.dumps(to_json(LING)).encode())])
    expect(board.page.locator("#differs")).to_be_visible()
    assert (board.wait().link["growth"], kept(board)["settings"]["growth"]) == ("fox", "schaefer")
    assert barriers_in_both_themes(board.page) == []
    board.press("Keep these settings")
    assert kept(board)["settings"]["growth"] == "fox"


@pytest.mark.thorough
def test_two_tabs_do_not_overwrite_each_other(holding, address, faults):
    first = holding(TYPED.with_settings({"last_catch": 80}), "your-stock?model=estimates")
    second = open_tab(first.page.context, "your-stock?model=estimates", address, faults).wait()
    second.type("capacity", "5000")
    expect(first.page.locator("#open-stock small")).to_have_text("changes here are not kept")
    first.wait().type("r", "0.2")
    assert {"r": "0.4", "capacity": "5000"}.items() <= kept(first)["settings"].items()

    expect(second.page.locator("#remarks")).to_contain_text("left out of: Last year's catch")
    second.press("Use those amounts anyway")
    assert kept(second)["set_for"] == {"last_catch": {"unfished": 5000, "unit": "t"}}
    arrive(second, button(second, "Simulated example").click)
    expect(button(first, "Open it again")).to_be_visible()
