"""Slips of the hand lose nothing: text left in a box, a second click, Back, and a swipe."""

import json
from urllib.parse import parse_qsl

import pytest
from playwright.sync_api import expect
from pytest import approx

pytestmark = pytest.mark.xdist_group("frame")
RANGE = "(plot, axis) => plot._fullLayout[axis].range"
# As Safari does, but at once.
RATIONED_HISTORY = """() => {
    Object.assign(window, { calls: 0, allowed: 0 });
    for (const name of ["pushState", "replaceState"]) {
        history[name] = (...given) => {
            if (window.calls >= window.allowed) throw new DOMException("", "SecurityError");
            window.calls += 1;
            History.prototype[name].apply(history, given);
        };
    }
}"""


@pytest.fixture
def board(reuse):
    board = reuse("seasonal")
    board.press("Reset")
    return board


def tab(board, name):
    return board.page.get_by_role("tab", name=name, exact=True)


def test_an_action_first_applies_what_is_typed(board):
    board.box("discount").fill("4")
    board.page.mouse.click(*board.pixel(2000, 500))
    board.page.wait_for_url(lambda _: board.link["stock"].startswith(("19", "20")))
    assert board.wait().link["discount"] == "0.04"

    board.box("price").fill("1.5")
    record = json.loads(board.download("JSON"))
    assert record["params"]["price"] == 1.5

    board.box("price").fill("1")
    tab(board, "Over time").click()
    board.page.wait_for_url(lambda _: board.link["view"] != "policy")
    assert board.wait().link["price"] == "1"
    board.press("Policy", role="tab")


def test_an_action_stops_at_what_is_refused(board):
    page, link, files = board.page, board.link, []
    problem = board.control("discount").get_by_role("alert")
    page.once("download", files.append)

    def download():
        page.get_by_role("button", name="Download", exact=True).click()
        page.get_by_role("menuitem", name="JSON").click()

    board.box("discount").fill("40")
    for action in [
        page.get_by_role("button", name="Pin as baseline").click,
        lambda: page.mouse.click(*board.pixel(2000, 500)),
        tab(board, "Over time").click,
        page.get_by_role("link", name="Harvest Lab").click,
        download,
    ]:
        action()
        expect(problem).to_contain_text("It was not applied")
        expect(board.box("discount")).to_be_focused()
        expect(tab(board, "Policy")).to_have_attribute("aria-selected", "true")
        assert (board.wait().link, board.box("discount").input_value(), files) == (link, "40", [])

    problem.get_by_role("button", name="Undo").click()
    expect(board.box("discount")).to_have_value("3.093")
    board.press("Pin as baseline")
    assert board.link == link | {"pinned": "yes"}


def test_each_settled_change_is_one_step_of_back(board):
    def seen():
        return board.link, board.answer, board.box("price").input_value()

    def drag():
        drag_to = board.grab("price")
        for share in (0.5, 0.8):
            drag_to(share)
            expect(board.page.locator("#model-page[data-answer=fresh]")).to_be_visible()
        board.release()
        board.wait()

    steps = []
    for change in (lambda: board.press("Pin as baseline"), drag, lambda: board.press("Unpin")):
        steps.append(seen())
        change()
    board.page.evaluate("window.isSamePage = true")
    board.box("price").fill("99")  # Back drops it
    for step in reversed(steps):
        board.back()
        assert seen() == step
    with board.page.expect_request(lambda sent: sent.method == "POST") as asked:
        board.forward()
    assert seen() == steps[1]
    left = asked.value.post_data_json["inputs"][0]["value"]["previous"]
    assert dict(parse_qsl(left)) == steps[0][0]
    assert board.page.evaluate("window.isSamePage")


def test_a_browser_that_rations_its_history_stops_nothing(board):
    page, before = board.page, board.link
    page.evaluate(RATIONED_HISTORY)
    try:
        board.slide("price", 0.8)
        price = board.box("price").input_value()
        page.get_by_role("button", name="Copy link").click()
        expect(page.get_by_role("button", name="Copied")).to_be_visible()
        assert f"&price={price}&" in page.evaluate("navigator.clipboard.readText()")
        assert board.link == before
        page.evaluate("window.allowed = 30")
        page.wait_for_url(lambda _: board.link["price"] == price)
        assert page.evaluate("window.calls") == 1
    finally:
        page.evaluate("() => { delete history.pushState; delete history.replaceState; }")


def test_a_chart_that_fails_says_so_and_the_next_is_drawn(board):
    page = board.page
    page.evaluate("""() => {
        const { error } = console, plot = document.querySelector("#chart-0 .js-plotly-plot");
        console.error = () => (console.error = error);
        plot.once("plotly_beforeplot", () => { throw new Error("broken"); });
    }""")
    board.type("price", "1.5")
    expect(board.plot()).to_contain_text("This chart could not be drawn")
    expect(board.plot(1).locator(".contour").first).to_be_attached()
    board.click_map(2000, 500, slot=1)
    board.click_map(3000, 500)
    assert board.trace("Today")[0] == approx([3000], abs=40)


def count_clicks(page):
    page.evaluate("""() => {
        const button = Object.assign(document.createElement("button"), { id: "once", value: 0 });
        button.toggleAttribute("data-once");
        button.style = "position: fixed; z-index: 999; top: 0; width: 60px; height: 40px";
        button.onclick = () => button.value++;
        document.body.append(button);
    }""")
    return page.locator("#once")


def test_a_double_click_acts_once(board):
    button = count_clicks(board.page)
    button.dblclick()
    assert button.get_attribute("value") == "1"
    button.click()
    button.press("Enter")
    assert button.get_attribute("value") == "3"
    button.evaluate("button => button.remove()")


def test_on_a_phone_a_swipe_scrolls_and_a_tap_or_a_drag_across_acts(visit):
    board = visit(
        "seasonal", viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True
    )
    page, link = board.page, board.link
    session = page.context.new_cdp_session(page)

    def swipe(part, across, down):
        """How far the page scrolled."""
        part.evaluate("part => part.scrollIntoView({ block: 'center' })")
        box, top = part.bounding_box(), page.evaluate("scrollY")
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        for kind, share in [("Start", 0), *(("Move", step / 4) for step in (1, 2, 3, 4, 4))]:
            points = [{"x": x + share * across, "y": y + share * down}]
            session.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points}
            )
            page.wait_for_timeout(40)  # or it would be a fling
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        return page.evaluate("scrollY") - top

    slider = board.control("price").locator(".mantine-Slider-root")
    ranges = [board.plot().evaluate(RANGE, axis) for axis in ("xaxis", "yaxis")]
    for part in (slider, slider.get_by_role("slider"), board.plot()):
        assert swipe(part, 25, -120) > 50
    assert [board.plot().evaluate(RANGE, axis) for axis in ("xaxis", "yaxis")] == ranges
    assert (board.wait().link, board.box("price").input_value()) == (link, "1")

    swipe(board.plot(), 80, 25)
    assert board.plot().evaluate(RANGE, "xaxis") != ranges[0]
    page.get_by_role("button", name="Reset zoom").tap()
    expect(page.get_by_role("button", name="Reset zoom")).to_have_count(0)
    assert board.plot().evaluate(RANGE, "xaxis") == ranges[0]

    board.do(lambda: page.touchscreen.tap(*board.pixel(3000, 500)))
    assert board.trace("Today")[0] == approx([3000], abs=60)
    board.do(lambda: swipe(slider.get_by_role("slider"), 80, 5))
    assert float(board.link["price"]) > 1.2

    button = count_clicks(page)
    box = button.bounding_box()
    for offset in (20, 26):
        page.touchscreen.tap(box["x"] + offset, box["y"] + 20)
    assert button.get_attribute("value") == "1"


@pytest.mark.thorough
def test_a_chart_keeps_nothing_of_another_views_axes(visit):
    board = visit("continuous-age?cost=20000")
    script = """() => [...document.querySelectorAll("figure:not([hidden]) .js-plotly-plot")].map(
        ({ _fullLayout: { xaxis, yaxis } }) => [...xaxis.range, ...yaxis.range])"""
    first = board.page.evaluate(script)
    board.press("Pulses", role="tab")
    board.press("Policy", role="tab")
    assert board.page.evaluate(script) == [approx(ends, rel=0.02) for ends in first]
