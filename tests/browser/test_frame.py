"""The frame's behaviour, on the seasonal page."""

import re

import pytest
from playwright.sync_api import expect
from pytest import approx

from tests.support.harness import serving

REQUEST = re.compile("_dash-update-component")
pytestmark = pytest.mark.xdist_group("frame")


@pytest.fixture
def board(reuse):
    """The seasonal page at its defaults, in a tab that the tests share."""
    board = reuse("seasonal")
    board.press("Reset")
    return board


def test_a_new_user_sets_a_stock_and_a_rate_and_reads_two_catches(board):
    for label, text in [("Mature", "2000"), ("Immature", "2000"), ("Discount rate (%)", "5.263")]:
        board.page.get_by_role("textbox", name=label, exact=True).fill(text)
        board.do(lambda: board.page.keyboard.press("Tab"))
    assert float(board.cards["catch_first"].split()[0]) == approx(234.6, abs=1.5)
    first, second = board.cards["catch_first"], board.cards["catch_second"]
    assert f"Take {first} in the spawning season and {second} in the rest" in board.answer


def test_the_path_from_a_clicked_stock_ends_in_the_cycle(board):
    for mature in (3000, 2000):
        board.page.mouse.move(*board.pixel(500, 3000))  # so that the way there is on the map
        board.click_map(mature, 500)
        stock = [float(board.box("stock", place).input_value()) for place in (0, 1)]
        assert stock == approx([mature, 500], abs=40)
        x, y = board.trace("Year by year")
        assert [x[0], y[0]] == stock
        assert [x[-1], y[-1]] == approx([315, 602], abs=40)
        if mature == 3000:
            board.do(board.page.get_by_text("Open seasons").click)
    board.do(board.page.get_by_text("Catches", exact=True).click)


def test_quick_keys_end_on_the_last_position(board):
    board.type("price", "0.5")
    board.control("price").get_by_role("slider").focus()
    board.do(lambda: [board.page.keyboard.press("ArrowRight", delay=40) for _ in range(10)])
    assert board.link["price"] == board.box("price").input_value() == "1"
    assert board.cards["value"] == "35.8 billion NOK"


def test_a_late_answer_never_overwrites_a_newer_one(board):
    held = []
    board.type("price", "2")
    board.page.route(REQUEST, lambda route: held.append(route), times=1)
    board.box("price").fill("0.5")
    board.box("price").press("Enter")
    expect(board.page.locator("#view")).to_have_css("opacity", "0.4")
    board.type("price", "1")
    with board.page.expect_response(REQUEST):
        held[0].continue_()
    board.page.wait_for_timeout(500)
    assert (board.link["price"], board.cards["value"]) == ("1", "35.8 billion NOK")


def test_a_map_keeps_its_zoom(board):
    board.page.mouse.move(*board.pixel(500, 500))
    board.page.mouse.down()
    board.page.mouse.move(*board.pixel(2500, 2500), steps=4)
    board.page.mouse.up()
    board.type("price", "1.5")
    assert board.plot().evaluate("plot => plot._fullLayout.xaxis.range") == approx([500, 2500], 0.1)
    board.page.mouse.dblclick(*board.pixel(1000, 1000))  # out again, for the next test


def test_a_value_still_in_its_box_dims_the_answer_and_counts_for_the_next_button(board):
    board.box("price").fill("1.5")
    expect(board.page.locator(".advice")).to_have_css("opacity", "0.4")
    board.press("Pin as baseline")
    assert (board.link["price"], board.link["pinned"]) == ("1.5", "yes")
    board.box("price").fill("1.7")
    board.page.get_by_role("button", name="Copy link").click()
    expect(board.page.get_by_role("button", name="Copied")).to_be_visible()
    assert "&price=1.7&" in board.page.evaluate("navigator.clipboard.readText()")


def test_presets_reload_and_back(board):
    board.page.get_by_label("Preset").first.click()
    board.press("Impatient owner: 8% discount", role="option")
    expect(board.page.locator(".warning")).to_contain_text("extinction")
    answer = board.answer
    board.page.reload()
    assert board.wait().answer == answer
    board.page.get_by_role("link", name="Harvest Lab").click()
    expect(board.page.locator(".lead")).to_be_visible()
    board.page.go_back()
    assert board.wait().answer == answer
    board.press("Reset")
    board.page.evaluate("history.back()")
    expect(board.page.locator("#answer")).to_have_text(answer)


def test_a_sweep_shows_progress_and_can_be_stopped(visit):
    query = "view=sensitivity&view.and=price&volatility=0.35&grid=60"
    board = visit(f"seasonal?{query}", wait=False)
    expect(board.page.locator("#answer")).to_contain_text("Take")  # it does not wait for the sweep
    expect(board.page.locator("#status-bar[value]")).to_be_visible()
    board.page.get_by_role("button", name="Stop").click()
    board.wait("stopped")
    assert b"volatility" in board.download("Results and settings (CSV)", "stopped")
    board.page.get_by_role("button", name="Try again").click()
    board.page.locator("[data-status=ready]").wait_for(timeout=180_000)
    board.click_map(16.5, 1.87)  # between the solved points
    assert float(board.link["discount"]) == approx(0.165, abs=0.001)
    assert float(board.link["price"]) == approx(1.87, abs=0.015)


@pytest.mark.thorough
def test_an_edit_made_while_the_server_is_down_is_kept(visit, faults):
    with serving() as server:
        board = visit("seasonal", server, locale="en-GB")  # a profile, and so a clock, of its own
    board.page.clock.install()
    board.box("price").fill("1.5")
    board.box("price").press("Enter")
    board.page.clock.fast_forward(9_000)
    board.wait("silent")
    with serving(port=int(server.rpartition(":")[2])):
        board.page.clock.fast_forward(17_000)
        board.page.locator("[data-status=ready]").wait_for(timeout=120_000)
    assert board.link["price"] == "1.5"
    faults.clear()  # the browser logs each refused connection


@pytest.fixture
def timed(visit):
    """The seasonal page, with a clock that a test can put forward."""
    board = visit("glossary", wait=False, locale="en")  # a context has one clock for all its tabs
    board.page.clock.install()
    board.page.goto(board.page.url.replace("glossary", "seasonal"))
    return board.wait()


def test_a_chart_that_is_never_drawn_ends_in_a_plain_status(timed):
    page = timed.page
    page.evaluate("() => { window.react = Plotly.react; Plotly.react = async () => {}; }")
    timed.box("price").fill("2")
    timed.box("price").press("Enter")
    page.wait_for_selector("#model-page[data-quality=full][data-answer=fresh][data-view=stale]")
    page.clock.fast_forward(61_000)
    expect(page.locator("#status")).to_contain_text("could not draw the charts")
    expect(page.locator("#view")).to_have_css("opacity", "0.4")
    page.evaluate("() => { Plotly.react = window.react; }")
    timed.press("Try again")
    expect(page.locator("#view")).to_have_css("opacity", "1")


def test_a_picture_that_is_never_drawn_ends_in_a_plain_status(timed):
    page = timed.page
    page.evaluate("() => { Plotly.toImage = () => new Promise(() => (window.asked = true)); }")
    page.get_by_role("button", name="Download", exact=True).click()
    page.get_by_role("menuitem", name="Briefing").click()
    page.get_by_role("button", name="Word").click()
    page.wait_for_function("() => window.asked")
    page.clock.fast_forward(61_000)
    expect(page.locator("#status")).to_contain_text("could not draw the briefing")


def test_a_link_that_lacks_an_edit_is_never_copied(timed):
    page = timed.page
    page.evaluate("navigator.clipboard.writeText('before')")
    page.route(REQUEST, lambda route: None)
    timed.box("price").fill("2")
    page.get_by_role("button", name="Copy link").click()
    page.clock.fast_forward(61_000)
    expect(page.locator("#status")).to_contain_text("did not answer in time")
    assert page.evaluate("navigator.clipboard.readText()") == "before"
    page.unroute(REQUEST)
    timed.press("Try again")
    assert timed.link["price"] == "2"


@pytest.mark.thorough
def test_a_preset_brings_its_units_and_a_click_sets_a_cycle(visit):
    board = visit("biomass?view=verdict")
    board.page.get_by_label("Preset").first.click()
    board.press("Georges Bank cod", role="option")
    expect(board.control("stock")).to_contain_text("kt")
    assert board.cards["catch"] == "0 kt"
    board.click_map(10, 90)
    assert [float(x) for x in board.box("fractions").input_value().split(";")] == approx(
        [10, 90], abs=1
    )
    board.page.get_by_text("More parameters").click()
    board.type("mortality", "50")
    board.type("peak_recruitment", "0.4")
    expect(board.control("peak_recruitment").get_by_role("alert")).to_contain_text("mortality")
    assert board.link["peak_recruitment"] == "1.865"


@pytest.mark.thorough
def test_a_scenario_wakes_its_slider_and_a_random_solve_shows_progress(visit):
    board = visit("age-structured?seed=7")
    expect(board.box("volatility")).to_be_disabled()
    board.type("selectivity", "1")
    expect(board.control("selectivity")).to_contain_text("Age at selection: 4.5, later 4.2")
    board.control("scenario").get_by_label("Scenario").last.click()
    board.page.get_by_role("option", name="SF:").click()
    expect(board.page.locator("#status-bar[value]")).to_be_visible()
    expect(board.page.locator("#answer")).to_contain_text("an upper bound")
    expect(board.box("volatility")).to_be_enabled()


@pytest.mark.thorough
def test_a_slider_with_uneven_stops_steps_through_them(visit):
    board = visit("continuous-age?demand_slope=0.00006")
    board.control("demand_slope").get_by_role("slider").focus()
    for key, slope in [("Home", "0"), ("ArrowRight", "0.00005"), ("End", "0.02")]:
        board.do(lambda key=key: board.page.keyboard.press(key))
        assert board.link["demand_slope"] == board.box("demand_slope").input_value() == slope


def test_an_unknown_address_leads_to_the_models(visit):
    main = visit("nowhere", wait=False).page.get_by_role("main")
    expect(main).to_contain_text("There is no page at this address")
    expect(main.get_by_role("link", name="Seasonal fishery")).to_be_visible()
