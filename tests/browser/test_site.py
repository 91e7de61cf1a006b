"""The home page, the evidence and the glossary."""

from playwright.sync_api import expect

import harvestlab
from core.models.catalog import FAMILIES
from pages.frame.terms import TERMS
from tests.browser.access import barriers_in_both_themes, barriers_on_a_dark_phone

MEANINGS = {term.name: term.means for term in TERMS}


def test_home_has_three_ways_in_and_a_picture_of_each_model(visit):
    board = visit("")
    main = board.page.get_by_role("main")
    for way in ("Explore a model", "Bring your stock", "Teach"):
        expect(main.get_by_role("link", name=way)).to_be_in_viewport(ratio=1)
    for name, family in FAMILIES.items():
        card = main.locator(f"a.tile[href={name}]")
        expect(card).to_contain_text(family.question)
        assert card.locator("img").evaluate(
            "image => image.decode().then(() => image.naturalWidth)"
        )
        expect(main.locator(".chooser tr", has_text=family.title)).to_contain_text(family.suits)
    assert barriers_in_both_themes(board.page) == []
    board.page.get_by_text("Models", exact=True).press("Enter")
    board.page.keyboard.press("Tab")
    board.page.keyboard.press("Enter")
    expect(board.page.get_by_role("heading", level=1)).to_contain_text("Seasonal fishery")


def test_the_evidence_is_what_verify_gives(visit, is_thorough):
    findings, page = harvestlab.verify(), visit("evidence#moose").page
    page.wait_for_function("() => Math.abs(moose.getBoundingClientRect().top) < 40", timeout=5000)
    assert sum(bool(family.departures) for family in FAMILIES.values()) >= 8
    for name, family in FAMILIES.items():
        rows = page.locator(f"#findings-{name} tbody tr")
        shown = rows.evaluate_all("rows => rows.map((row) => row.cells[4].textContent)")
        assert sorted(shown) == sorted(f["verdict"] for f in findings if f["model"] == name)
        for each in family.departures:
            expect(page.locator(f"#{name}")).to_contain_text(each.words)
    check = barriers_in_both_themes if is_thorough else barriers_on_a_dark_phone
    assert check(page) == []


def test_a_term_explains_itself_on_hover_focus_and_tap(visit):
    board = visit("biomass", has_touch=True)
    page, tip = board.page, board.page.get_by_role("tooltip")
    page.locator("#answer").get_by_role("link", name="collapse risk").hover()
    expect(tip).to_have_text(MEANINGS["Collapse"])
    page.keyboard.press("Escape")
    expect(tip).to_be_hidden()
    page.locator(".accuracy").get_by_role("link", name="numerical error").focus()
    expect(tip).to_have_text(MEANINGS["Numerical error"])
    page.get_by_role("heading", level=1).locator("b").tap()
    expect(tip).to_be_hidden()
    board.control("discount").get_by_role("link", name="Discount rate").tap()
    expect(tip).to_have_text(MEANINGS["Discount rate"])
    assert "/biomass?" in page.url
    page.goto(page.url.partition("biomass")[0] + "glossary#tipping-point")
    expect(page.locator("#tipping-point")).to_be_in_viewport()
    assert barriers_in_both_themes(page) == []
