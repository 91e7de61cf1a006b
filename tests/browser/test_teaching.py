"""Every step of every lesson, a whole game, and projector mode."""

import pytest
from playwright.sync_api import expect

from core.game.scores import scores
from core.game.sea import YEARS, Sea
from pages.teaching.lessons.library import library
from pages.teaching.lessons.step_text import write_step
from tests.browser.access import barriers_in_both_themes, barriers_on_a_dark_phone, clipped_numbers

LESSONS = library().lessons

IN_CI = ("choosing-a-rule", "pulses", "tipping-point")  # Python checks all their claims


@pytest.mark.parametrize(
    "name", [n if n in IN_CI else pytest.param(n, marks=pytest.mark.thorough) for n in LESSONS]
)
def test_each_step_sets_the_sliders_asks_and_then_explains(visit, source, name, is_thorough):
    lesson = LESSONS[name]
    tellings = [write_step(lesson, number, source) for number in range(1, len(lesson.step) + 1)]
    board = visit(lesson.link(name, 1))
    panel = board.page.locator("#lesson")
    for number, (step, told) in enumerate(zip(lesson.step, tellings, strict=True), 1):
        if number > 1:
            board.press("Next step")
        assert board.link.items() >= {(n, x) for n, x in told.params.to_text().items() if x}
        assert board.box("discount").input_value() == told.params.number("discount").shown(
            told.params.discount
        )
        assert told.ask in panel.inner_text()
        for part in ("#view", "#answer", "#remarks"):
            expect(board.page.locator(part)).to_be_hidden()
        guess = 1 + number % len(step.choices)
        board.press(told.choices[guess - 1])
        assert told.explain in panel.inner_text()
        assert ("You were right" in panel.inner_text()) == (guess == step.right)
        expect(board.page.locator("#view :is(.main-svg, table)").first).to_be_visible()
        expect(panel.locator(".warning, .baseline")).to_have_count(0)
        assert clipped_numbers(board.page) == []
    check = barriers_in_both_themes if is_thorough else barriers_on_a_dark_phone
    assert check(board.page) == []


def test_a_step_has_a_link_and_says_when_the_sliders_have_left_it(visit):
    board = visit("teach", wait=False)
    expect(board.page.locator(".lessons .tile")).to_have_count(len(LESSONS))
    assert barriers_in_both_themes(board.page) == []
    board.page.get_by_role("link", name=LESSONS["closed-season"].step[1].title).click()
    panel = board.wait().page.locator("#lesson")
    expect(panel).to_contain_text("step 2 of")
    assert barriers_in_both_themes(board.page) == []
    board.page.get_by_role("button", name="Just show me").focus()
    board.do(lambda: board.page.keyboard.press("Enter"))
    expect(panel).to_be_focused()
    told, link = panel.locator(".explain").inner_text(), board.link
    board.type("price", "1.5")
    expect(panel).to_contain_text("You have changed the settings")
    assert panel.locator(".explain").inner_text() == told
    board.page.reload()
    assert board.wait().link["price"] == "1.5"
    board.press("Put them back")
    assert board.link == link
    board.page.get_by_role("button", name="Copy this step's link").click()
    expect(board.page.get_by_role("button", name="Copied")).to_be_visible()
    copied = board.page.evaluate("navigator.clipboard.readText()")
    assert copied.endswith("/seasonal?lesson=closed-season&step=2")


def test_a_whole_game_by_keyboard(visit, source):
    board, quotas = visit("play?seed=7"), [40 + 3 * year for year in range(YEARS)]
    box, history = board.page.get_by_label("This year's quota"), Sea(7).play(quotas)
    box.fill("lots")
    board.do(lambda: box.press("Enter"))
    expect(board.page.get_by_role("alert").first).to_contain_text("Quota must be a number from 0")
    for year, quota in enumerate(quotas):
        assert (
            f"Year {year + 1} of 20. The survey finds {history.survey[year]:.0f} kt" in board.answer
        )
        if year == 3:
            assert barriers_in_both_themes(board.page) == []
        board.page.keyboard.type(str(quota))
        board.do(lambda: board.page.keyboard.press("Enter"))
    you, rule, best = scores(Sea(7), quotas, source).values()
    shares = [f"{each.value / best.value:.0%}" for each in (you, rule)]
    assert (
        "You kept {} of the optimum's value, and the simple rule {}".format(*shares) in board.answer
    )
    assert board.trace("You")[1] == pytest.approx(history.stock, rel=1e-6)
    expect(box).to_be_hidden()
    expect(board.page.get_by_role("main")).to_be_focused()
    assert barriers_in_both_themes(board.page) == []
    board.page.get_by_role("button", name="Copy this sea's link").click()
    expect(board.page.get_by_role("button", name="Copied")).to_be_visible()
    assert board.page.evaluate("navigator.clipboard.readText()").endswith("/play?seed=7")
    board.press("Start again")
    assert (board.link, "Year 1 of" in board.answer) == ({"seed": "7"}, True)


def test_a_projector_shows_one_large_chart_and_the_five_sliders(visit):
    board = visit("seasonal")
    titles = board.page.locator(".chart-head h2:visible")
    both, size = titles.all_inner_texts(), "plot => plot._fullLayout.xaxis.tickfont.size"
    small = board.plot().evaluate(size)
    board.press("Projector")
    expect(titles).to_have_text(both[:1])
    assert board.plot().evaluate(size) > 1.5 * small
    expect(board.page.locator(".controls [data-parameter]:visible")).to_have_count(5)
    for part in (board.plot(), board.control("volatility"), board.page.locator(".accuracy")):
        expect(part).to_be_in_viewport(ratio=0.99)
    board.press("Next chart →")
    expect(titles).to_have_text(both[1:])
    assert "projector" not in board.page.url
    board.press("Projector")
    expect(titles).to_have_text(both)
