"""What must hold on every model page."""

import csv
import io
import json
from xml.etree import ElementTree

import openpyxl
import pytest
from playwright.sync_api import expect

import harvestlab
from core.catalog import FAMILIES
from core.parameters import STANDARD_SLIDERS
from pages.catalog import MODEL_PAGES

pytestmark = pytest.mark.parametrize("model", MODEL_PAGES)


def sliders(model):
    return [name for name in STANDARD_SLIDERS if name in FAMILIES[model].params.fields()]


def cards_of(model, record):
    return {
        q.name: q.cells(record["summary"][q.name], record["accuracy"]["errors"][q.name])[0]
        for q in FAMILIES[model].quantities
        if q.headline
    }


def solved(model, board):
    fields = FAMILIES[model].params.fields()
    return harvestlab.solve(model, **{name: board.link[name] for name in fields})


def test_the_home_page_leads_to_a_page_that_fits_a_laptop(visit, model):
    board = visit("", wait=False)
    board.page.get_by_role("main").get_by_role("link", name=FAMILIES[model].title).click()
    board.wait()
    for part in [board.page.locator("#answer"), board.plot(), *map(board.control, sliders(model))]:
        expect(part).to_be_in_viewport(ratio=0.99)
    assert board.cards == cards_of(model, harvestlab.solve(model))
    legend, area, title, tick = (
        board.plot().locator(part).first.bounding_box()
        for part in (".legend", ".nsewdrag", ".ytitle", ".ytick:last-child")
    )
    assert legend["y"] + legend["height"] <= area["y"]
    assert title["x"] + title["width"] <= tick["x"]


def test_each_slider_changes_the_result_to_what_python_gives(visit, model):
    board = visit(model)
    for name in sliders(model):
        cards, setting = board.cards, board.link[name]
        board.slide(name, 0.85)
        assert board.link[name] != setting
        assert cards != board.cards == cards_of(model, solved(model, board))
        board.press("Reset")
        assert board.cards == cards


def test_a_copied_link_gives_the_same_numbers_in_a_new_browser(visit, model):
    board = visit(model)
    board.press("Pin as baseline")
    board.type("discount", "4.37")
    board.page.get_by_role("button", name="Copy link").click()
    expect(board.page.get_by_role("button", name="Copied")).to_be_visible()
    other = visit(board.page.evaluate("navigator.clipboard.readText()"))
    assert other.box("discount").input_value() == "4.37"
    assert other.page.locator(".answer").inner_text() == board.page.locator(".answer").inner_text()


def test_downloads_open_and_match_the_screen(visit, model):
    board = visit(f"{model}?discount=0.041")
    record = json.loads(board.download("JSON"))
    assert record.pop("link") == board.page.url
    assert record == solved(model, board)
    assert cards_of(model, record) == board.cards

    rows = csv.reader(io.StringIO(board.download("Results and settings (CSV)").decode("utf-8-sig")))
    book = openpyxl.load_workbook(io.BytesIO(board.download("XLSX")))
    for table in (rows, book["Results"].values):
        figures = {row[1]: float(row[3]) for row in table if row[0] == "result"}
        assert figures == pytest.approx(record["summary"])

    title = board.page.locator("#title-0").inner_text()
    assert book.worksheets[1]["A1"].value == title
    name = board.plot().evaluate("plot => plot.data.at(-1).name")
    rows = csv.reader(io.StringIO(board.download("Data of this view").decode("utf-8-sig")))
    drawn = [float(row[5]) for row in rows if row[:2] == [title, name]]
    assert drawn == pytest.approx(board.trace(name)[1], rel=1e-6)

    png, svg = (
        board.save(board.page.locator("#chart-0").get_by_role("button", name=kind).click)
        for kind in ("PNG", "SVG")
    )
    assert png.startswith(b"\x89PNG")
    assert len(png) > 20_000
    assert title in "".join(ElementTree.fromstring(svg).itertext())


def test_every_tab_draws_on_a_dark_phone(visit, model):
    board = visit(model, viewport={"width": 375, "height": 700}, color_scheme="dark")
    for view in reversed(MODEL_PAGES[model].views):
        board.press(view.label, role="tab")
        expect(board.page.locator("#view :is(.main-svg, mjx-container):visible")).not_to_have_count(
            0
        )
        assert board.page.evaluate("document.documentElement.scrollWidth") <= 375
    assert board.plot().evaluate("plot => plot._fullLayout.paper_bgcolor") == "#242424"
