"""What a class must see without scrolling: on a projector, and on phones."""

import pytest
from playwright.sync_api import expect

from pages.teaching.lessons.library import library
from tests.browser.access import clipped_numbers

LESSONS = library().lessons
PHONE = {"viewport": {"width": 375, "height": 667}, "has_touch": True, "is_mobile": True}
TIGHTEST = "tipping-point"  # the most words and warnings, and the most controls


@pytest.mark.parametrize(
    "name", [pytest.param(x, marks=[pytest.mark.thorough] * (x != TIGHTEST)) for x in LESSONS]
)
def test_a_projected_step_shows_its_whole_chart_and_its_controls(visit, name):
    lesson = LESSONS[name]
    board = visit(lesson.link(name, 1))
    page, kinds = board.page, lesson.page.family.params.fields()
    page.set_viewport_size({"width": 1280, "height": 720})
    board.press("Projector")
    for number, step in enumerate(lesson.step, 1):
        if number > 1:
            board.press("Next step")
        board.press("Just show me")
        result = page.locator("#view :is(.graph, tbody):visible").first
        box = result.bounding_box()
        assert box["y"] + box["height"] <= 720, number
        assert box["height"] >= 260 or result.locator("tr").count(), number
        for setting in step.set:
            if not kinds[setting].in_view:
                expect(board.control(setting)).to_be_in_viewport(ratio=0.99)
        assert page.evaluate("scrollY") == 0
        assert clipped_numbers(page) == []


def test_the_game_on_a_phone_shows_its_task_and_forgives_a_slip(visit):
    board = visit("play?seed=7", **PHONE)
    page = board.page
    for part in ("#task", "#seed", "#quota"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    page.locator("#quota").fill("50")
    fish = page.get_by_role("button", name="Fish").bounding_box()
    board.do(lambda: [page.touchscreen.tap(fish["x"] + 20, fish["y"] + 15) for _ in range(2)])
    page.evaluate("harvestlab.applied()")
    assert board.link == {"seed": "7", "quotas": "50"}
    assert "Sea 7. Year 2 of" in board.answer
    expect(board.plot()).to_be_in_viewport(ratio=0.5)
    board.do(lambda: page.locator("#seed").press("Enter"))
    expect(page.locator("#entry-seed")).to_contain_text("You are in sea 7")
    assert board.link == {"seed": "7", "quotas": "50"}
    board.do(lambda: page.get_by_role("button", name="New sea").press("Enter"))
    board.back()
    assert (board.link["quotas"], page.locator("#seed").input_value()) == ("50", "7")
    board.back()
    assert "Sea 7. Year 1 of" in board.answer

    page.goto(page.url.partition("play")[0])
    assert page.locator(".chooser").bounding_box()["y"] < 1.2 * PHONE["viewport"]["height"]
