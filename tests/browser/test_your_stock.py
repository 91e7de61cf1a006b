"""From a manager's file to an assessment, a comparison and a briefing."""

import json

import pytest
from playwright.sync_api import expect

from core.stocks.example import TEMPLATES
from tests.browser.access import barriers_in_both_themes
from tests.support import real_data

pytestmark = pytest.mark.xdist_group("stock")
OWN_PROFILE = {"locale": "en-GB"}  # any setting gives a browser with nothing stored


def upload(name, content):
    return {"name": name, "mimeType": "text/plain", "buffer": content}


def real_or(folder, template):
    """The real files if they are at hand."""
    if real_data.SHARED.is_dir():
        return sorted(real_data.path(folder).glob("*.csv"))
    return [upload(template, TEMPLATES[template])]


def choose(board, files):
    with board.page.expect_file_chooser() as chooser:
        board.page.get_by_role("button", name="Open files…").click()
    chooser.value.set_files(files)


def arrive(board, action):
    with board.page.expect_navigation(wait_until="load", url=lambda url: "view=" not in url):
        action()
    return board.wait()


def follow_link(board, label, path):
    board.page.locator(".page-links").get_by_role("link", name=label).click()
    board.page.wait_for_url(f"**/{path}?*")
    return board.wait()


def test_a_file_to_an_assessment_a_comparison_and_a_briefing_in_ten_clicks(visit):
    board, clicks = visit("", wait=False, **OWN_PROFILE), []
    board.page.expose_function("count", lambda: clicks.append(1))
    listen = "addEventListener('pointerdown', () => count(), true)"
    board.page.add_init_script(listen)
    board.page.evaluate(listen)
    board.page.get_by_role("link", name="Bring your stock").click()
    board.page.wait_for_url("**/your-stock")
    board.wait()
    arrive(board, lambda: choose(board, real_or("namibian-hake", "catch-and-index.csv")))
    assert board.answer.startswith("Read the catches and ")
    board.press("Show the assessment")
    msy = board.cards["msy"]
    assert "% chance that the stock is below its MSY level" in board.answer
    picture = board.plot().bounding_box()
    assert picture["y"] + picture["height"] <= 768 and picture["width"] > 900
    follow_link(board, "Compare rules", "compare")
    assert any(float(part) for part in board.link["uncertainty"].split(","))
    assert "Assessed from your data" in board.briefing("Web page").decode()
    assert len(clicks) + 2 <= 10  # and two in the file dialog

    # The rules and the stock are kept, in the browser and in a file.
    board.type("discount", "8")
    compared = board.link
    follow_link(board, "← Model", "biomass")
    assert board.link["discount"] == "0.08"
    assert follow_link(board, "Compare rules →", "compare").link == compared
    board.page.get_by_role("link", name="Your stock", exact=True).click()
    saved = board.wait().save(board.page.get_by_role("button", name="Save to a file").click)
    assert (board.link["view"], board.cards["msy"]) == ("status", msy)  # as it was left
    assert json.loads(saved)["overrides"] == {"discount": "0.08", "rules": compared["rules"]}
    expect(board.page.locator("#overrides")).to_contain_text("Discount rate: 8%")
    newer = json.dumps(json.loads(saved) | {"version": 99}).encode()
    choose(board, [upload("next year.json", newer)])
    expect(board.page.locator("#stock-notice")).to_contain_text(
        "'next year.json' has format version '99'"
    )
    assert json.loads(board.page.evaluate("localStorage['harvestlab-stock']")) == json.loads(saved)
    other = visit("your-stock", viewport={"width": 375, "height": 700})
    arrive(other, lambda: choose(other, [upload("stock.json", saved)]))
    for tab in ("Fit", "How sure?", "Other readings"):
        other.press(tab, role="tab")
        assert other.page.evaluate("document.documentElement.scrollWidth") <= 375
        assert other.cards["msy"] == msy


@pytest.mark.thorough
def test_catches_alone_lead_to_a_briefing_and_each_belief_is_live(visit):
    board = visit("your-stock", **OWN_PROFILE)
    rows = [f"{1995 + n},{min(20 * n + 20, 400 - 10 * n)}" for n in range(25)]
    arrive(
        board, lambda: choose(board, [upload("a.csv", "\n".join(["year,catch", *rows]).encode())])
    )
    assert board.answer.endswith("was left in 2019?")
    assert barriers_in_both_themes(board.page) == []
    board.do(lambda: board.page.get_by_role("button", name="Most (").dblclick(delay=80))
    assert (board.link["depletion_level"], board.link["view"]) == ("most", "status")
    most = board.cards["b_over_bmsy"]
    board.choose("How much is left now?", "Some (20 to 60%)")
    assert board.cards["b_over_bmsy"] < most
    board.back()
    assert board.cards["b_over_bmsy"] == most
    for tab in ("How sure?", "Other readings", "Status"):
        board.press(tab, role="tab")
        assert barriers_in_both_themes(board.page) == []
    assert board.download("Checks").decode("utf-8-sig").startswith("check,")
    board.page.get_by_role("button", name="Download", exact=True).click()
    expect(board.page.get_by_role("menuitem", name="Draws")).to_be_visible()
    expect(board.page.get_by_role("menuitem", name="Profile")).to_be_hidden()
    board.page.keyboard.press("Escape")
    briefing = board.briefing("Web page").decode()
    assert all(part in briefing for part in ("With catches alone", "Checklist", "Each reading"))


def test_a_question_is_asked_and_a_slip_is_corrected_in_the_table(visit):
    board = visit("your-stock", **OWN_PROFILE)
    assert barriers_in_both_themes(board.page) == []
    rows = [f"{2000 + n}\t{50 + n}\t{5 + n}\t{9 - n / 2}" for n in range(12)]
    rows[3] = "2003\t5O\t8\t7.5"
    board.page.get_by_role("button", name="Paste", exact=True).click()
    board.page.get_by_label("Paste the cells").fill(
        "\n".join(["Year\tLandings\tCatch\t<b>CPUE</b>", *rows])
    )
    board.page.get_by_role("button", name="Read this").click()
    arrive(
        board,
        board.page.locator("#stock-notice").get_by_role("button", name="Landings").first.click,
    )
    expect(board.page.locator("#remarks")).to_contain_text("row 5: Landings in 2003 is '5O'")
    cell = board.page.get_by_label("Landings in 2003")
    expect(cell).to_have_attribute("aria-invalid", "true")
    assert barriers_in_both_themes(board.page) == []
    cell.fill("53")
    board.do(lambda: cell.press("Enter"))
    board.do(lambda: board.page.get_by_label("Unit of Landings").select_option("kt"))
    board.type("base_price", "3")
    board.page.reload()
    assert board.wait().trace("Catch")[1][3] == 53
    assert board.box("base_price").input_value() == "3"
    expect(board.plot().locator(".ytitle")).to_have_text("Catch (kt)")
    expect(board.plot(1).locator(".legend")).to_contain_text("<b>CPUE</b>")

    arrive(board, board.page.get_by_role("button", name="Type estimates").click)
    for name, text in [("capacity", "1000"), ("msy", "100"), ("stock", "500")]:
        board.type(name, text)
    assert board.cards["r"] == "0.400 per year"
    arrive(board, board.page.get_by_role("button", name="Back to the previous stock").click)
    assert board.trace("Catch")[1][3] == 53


def test_tables_by_age_lead_to_an_optimal_path(visit):
    board = visit("your-stock", **OWN_PROFILE)
    arrive(board, lambda: choose(board, real_or("northeast-arctic-cod-at-age", "at-age.csv")))
    expect(board.control("top_weight")).to_be_hidden()
    board.type("currency", "EUR")
    follow_link(board, "Find the best path", "age-structured")
    assert board.cards["value"].endswith("EUR")
    assert max(board.trace("Best path")[1]) > 0
