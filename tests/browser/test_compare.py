"""From a model's page to a comparison, its rules, its link and its briefing."""

import csv
import io

import docx
import openpyxl
import pytest
from playwright.sync_api import expect

import harvestlab
from core.compare.family import COMPARISONS
from tests.browser.access import PHONE, barriers, overhang

pytestmark = pytest.mark.xdist_group("compare")
SCRIPT, FORMULA = "<script>alert(1)</script> & %{x};", "=1+1"


def setting(board, name):
    return board.page.locator(f"[data-setting={name}] input:visible")


def set_rule(board, name, text):
    setting(board, name).fill(text)
    board.do(lambda: setting(board, name).press("Enter"))


def compared(board):
    model = board.link["model"]
    return harvestlab.compare(
        model, **{n: board.link.get(n, "") for n in COMPARISONS[model].params.fields()}
    )


def table(board):
    return board.page.locator("#above .table").first.inner_text()


def test_from_a_model_to_a_tuned_rule_its_link_and_its_briefing(visit, tmp_path):
    board = visit("biomass?preset=cod")
    board.box("discount").fill("7")  # and no Enter: the link must wait for it
    board.page.get_by_role("link", name="Compare rules →").click()
    board.page.wait_for_url("**/compare?*")
    board.wait()
    assert (board.link["discount"], board.link["capacity"]) == ("0.07", "97")
    assert "tune" not in board.link["rules"]  # the tuned settings are written in

    board.press("Rules", role="tab")
    assert f"constant-catch,catch:{setting(board, 'catch').input_value()};" in board.link["rules"]
    board.press("Add a rule")
    set_rule(board, "name", SCRIPT)
    set_rule(board, "rate", "3")
    before = compared(board).rules[-1]
    board.press("Tune this rule")
    tuned = compared(board).rules[-1]
    assert tuned["name"] == SCRIPT
    assert tuned["share_of_optimum"] > before["share_of_optimum"] + 0.2
    assert float(setting(board, "rate").input_value()) == pytest.approx(
        100 * tuned["settings"]["rate"]
    )
    expect(board.plot().locator(".legend")).to_contain_text(SCRIPT)
    board.choose("Rule", "Constant catch")
    set_rule(board, "name", FORMULA)
    board.press("Results", role="tab")
    assert SCRIPT in table(board)

    other = visit(board.page.url)
    assert (table(other), other.cards) == (table(board), board.cards)

    (file := tmp_path / "briefing.html").write_bytes(other.briefing("Web page", SCRIPT, "One\nTwo"))
    paper = other.page.context.new_page()
    paper.on(
        "request", lambda asked: asked.url.startswith(("file:", "data:")) or pytest.fail(asked.url)
    )
    paper.goto(file.as_uri())
    assert paper.locator("script").count() == 0
    assert paper.title() == paper.locator("h1").inner_text() == SCRIPT
    for words in (
        other.answer,
        FORMULA,
        "Two",
        "Random seed 1",
        harvestlab.__version__,
        other.page.url,
    ):
        assert words in paper.locator("body").inner_text()
    assert paper.evaluate("[...document.images].map(image => image.naturalWidth)") == [1520] * 6
    assert paper.pdf().startswith(b"%PDF")
    paper.close()

    document = docx.Document(io.BytesIO(other.briefing("Word", SCRIPT)))
    assert (document.paragraphs[0].text, len(document.inline_shapes)) == (SCRIPT, 6)
    assert {SCRIPT, FORMULA} <= {row.cells[0].text for row in document.tables[1].rows}
    rows = csv.reader(io.StringIO(other.download("Results and settings (CSV)").decode("utf-8-sig")))
    assert {SCRIPT, f"'{FORMULA}"} <= {row[2] for row in rows if row[0] == "rule"}
    sheet = openpyxl.load_workbook(io.BytesIO(other.download("XLSX")))["Rules"]
    assert (sheet["A3"].value, sheet["A3"].data_type) == (FORMULA, "s")
    assert [c.value for c in sheet["C"][1:]] == pytest.approx(
        [r["npv"] for r in compared(other).rules]
    )


def test_a_rule_is_drawn_by_clicks_and_follows_a_drag(visit):
    board = visit("compare?view=rules&rules=constant-catch,catch:20;hockey-stick&view.edit=2")
    board.choose("Kind", "Drawn rule")
    expect(setting(board, "rate")).to_have_count(0)
    board.click_map(750, 25)
    assert board.trace("Your points")[0] == pytest.approx([164, 499, 750], rel=0.02)
    assert board.trace("Your points")[1][-1] == pytest.approx(25, abs=1)
    link = board.link
    set_rule(board, "points", "100: 0; 300: 150")
    expect(board.page.locator(".editor .problem")).to_contain_text(
        "rate must be a number from 0 to"
    )
    assert board.link == link
    cards, drag_to = board.cards, board.grab("discount")
    board.do(lambda: drag_to(0.5), "preview")
    assert board.cards != cards
    board.do(board.release)
    assert board.link["rules"] == link["rules"]
    board.page.get_by_role("button", name="Undo").click()  # the refused points would stop Remove
    board.press("Remove")
    board.press("Remove")
    expect(board.page.locator(".editor .problem")).to_contain_text("last rule cannot be removed")


@pytest.mark.thorough
def test_the_tabs_are_accessible_and_fit_a_dark_phone(visit):
    board = visit("compare?model=age-structured&horizon=20")
    board.page.set_viewport_size(PHONE)
    board.do(lambda: board.page.emulate_media(color_scheme="dark"))
    for tab in board.page.get_by_role("tab").all()[1:]:
        board.do(tab.click)
        assert barriers(board.page) + overhang(board.page) == []
    board.page.get_by_role("link", name="← Model").click()
    board.page.wait_for_url("**/age-structured?*")
    assert board.wait().link["horizon"] == "20"
