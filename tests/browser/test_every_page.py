"""What must hold on every model page.

The frame is shared, so most of it is tried on one or two pages. `--thorough` tries all on all.
"""

import csv
import html
import io
import json
from xml.etree import ElementTree

import openpyxl
import pytest
from playwright.sync_api import expect

import harvestlab
from core.models.catalog import FAMILIES
from core.parameters import STANDARD_SLIDERS
from pages.catalog import MODEL_PAGES
from tests.browser.access import barriers_in_both_themes, clipped_numbers

CAMERA = "plot => Object.values(plot._fullLayout.scene._scene.getCamera().eye)"
BAD_LINK = "discount=0.04&price=abc&theta=99999&<i>x</i>=1&seed=1&seed=2"
# The view with each page's maps, and their mark of this scenario.
MAPS = {
    "age-structured": ("value", "Best with this gear"),
    "continuous-age": ("value", "Best with this gear"),
    "escapement": ("value", "Today"),
    "salmon": ("value", "This scenario"),
    "moose": ("value", "Today"),
}
REDRAWS = {"salmon": ("selectivity", "aria-valuemin")}  # its maps have the price as an axis
REGIME_CLICKS = {
    "escapement": (0.38, 10, "adults only"),
    "salmon": (130, 25, "all old, some young"),
    "moose": (16, 15, "eradication"),
}
# A page's tests share one tab, and so one process.
pytestmark = pytest.mark.parametrize(
    "model", [pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in MODEL_PAGES]
)


@pytest.fixture
def board(reuse, model):
    """The page at its defaults. It was opened from a bad link, whose notice is kept."""
    board = reuse(f"{model}?{BAD_LINK}")
    if not hasattr(board, "opening"):
        board.opening = board.page.locator("#link-notice").inner_text(), board.link
        board.page.get_by_role("button", name="Dismiss").click()
    elif board.link == board.usual:
        return board
    board.usual = board.reset(MODEL_PAGES[model].views[0]).link
    return board


def open_maps(board, model):
    view, mark = MAPS.get(model, (MODEL_PAGES[model].views[0].name, "Today"))
    board.open(MODEL_PAGES[model].view(view))
    return mark


def sliders(model):
    """Those that are in sight when the page opens."""
    return [
        name
        for name, kind in FAMILIES[model].params().shown_fields().items()
        if (name in STANDARD_SLIDERS or (kind.prominent and getattr(kind, "step", None)))
        and not kind.idle
    ]


def cards_of(model, record):
    family = FAMILIES[model]
    return {
        q.name: q.cells(record["summary"][q.name], record["accuracy"]["errors"][q.name])[0]
        for q in family.shown_quantities(family.scenario(record["params"])).values()
        if q.headline
    }


def solved(model, board):
    fields = FAMILIES[model].params.fields()
    return harvestlab.solve(model, **{name: board.link.get(name, "") for name in fields})


@pytest.mark.usually("seasonal", "salmon")
def test_the_page_fits_a_laptop(board, model):
    for part in [board.page.locator("#answer"), board.plot(), *map(board.control, sliders(model))]:
        expect(part).to_be_in_viewport(ratio=0.99)
    assert board.cards == cards_of(model, harvestlab.solve(model))
    assert clipped_numbers(board.page) == []
    legend, area, title, tick = (
        board.plot().locator(part).first.bounding_box()
        for part in (".legend", ".nsewdrag", ".ytitle", ".ytick:last-child")
    )
    assert legend["y"] + legend["height"] <= area["y"]
    assert title["x"] + title["width"] <= tick["x"]


@pytest.mark.usually("seasonal")
def test_each_slider_changes_the_result_to_what_python_gives(board, model):
    usual = board.cards
    for name in reversed(sliders(model)):  # the discount last, as a high one mutes the others
        cards, setting = board.cards, board.link[name]
        board.slide(name, (board.thumb_share(name) + 0.25) % 1)
        assert board.link[name] != setting
        assert cards != board.cards == cards_of(model, solved(model, board))
    board.press("Reset")
    assert board.cards == usual


@pytest.mark.usually("seasonal")
def test_a_drag_is_followed_coarsely_and_sharpens_on_release(board, model):
    board.type(
        "price", f"{1.0137 * float(board.box('price').input_value()):.4f}"
    )  # solved nowhere else
    resting, drag_to, seen = board.cards, board.grab("discount"), []
    for share in (0.3, 0.6):
        board.do(lambda share=share: drag_to(share), "preview")
        seen.append(board.cards)
    assert resting != seen[0] != seen[1]
    expect(board.page.locator(".accuracy")).to_contain_text("Preview")
    board.do(board.release)
    expect(board.page.locator(".accuracy")).not_to_contain_text("Preview")
    assert board.cards == cards_of(model, solved(model, board))


@pytest.mark.usually("salmon")
def test_a_click_on_each_map_sets_its_controls_and_moves_the_mark(board, model):
    name_of_mark, clicks = open_maps(board, model), 0
    for slot, share in enumerate((0.6, 0.4)):
        meta = board.plot(slot).evaluate("plot => plot.layout.meta")
        if not (keys := meta["clickSets"]):
            continue
        ranges = board.plot(slot).evaluate(
            "p => [p._fullLayout.xaxis.range, p._fullLayout.yaxis.range]"
        )
        place, cards = [low + share * (high - low) for low, high in ranges], board.cards
        board.click_map(*place, slot)
        clicks, marks = clicks + 1, board.trace(name_of_mark, slot)
        for key, at, (mark,), origin in zip(keys, place, marks, meta["clickOrigin"], strict=False):
            name, _, part = key.partition(".")
            typed = float(board.box(name, int(part or 0)).input_value())
            assert typed + origin == pytest.approx(mark) == pytest.approx(at, rel=0.15)
        assert cards != board.cards == cards_of(model, solved(model, board))
    assert clicks


@pytest.mark.usually("salmon")
def test_a_click_on_a_regime_moves_both_sliders_there(board, model):
    if model not in REGIME_CLICKS:
        pytest.skip("This model has no regime to click on.")
    price, discount, regime = REGIME_CLICKS[model]
    board.click_map(price, discount)
    place = [float(board.box(name).input_value()) for name in ("price", "discount")]
    assert place == pytest.approx([price, discount], rel=0.08)
    assert [at for (at,) in board.trace("This scenario")] == pytest.approx(place)
    assert solved(model, board).summary["regime"] == regime
    expect(board.plot().locator(".legend")).to_contain_text(regime.capitalize())


@pytest.mark.usually("seasonal")
def test_a_pinned_baseline_shows_the_change_in_figures_and_maps(board, model):
    open_maps(board, model)
    board.press("Pin as baseline")
    changes = board.page.locator(".card .change")
    expect(changes).to_have_text(["no change from baseline"] * len(board.cards))
    before = solved(model, board)
    board.type("discount", "9")
    now, family = solved(model, board), FAMILIES[model]
    for name in board.cards:
        quantity = family.shown_quantities(family.params())[name]
        error = max(record.accuracy["errors"][name] for record in (now, before))
        words = quantity.show_change(now.summary[name], before.summary[name], error)
        expect(board.page.locator(f"[data-quantity={name}] .change")).to_contain_text(words)
    name, end = REDRAWS.get(model, ("price", "aria-valuemax"))
    board.type(name, board.control(name).get_by_role("slider").get_attribute(end))
    assert board.plot(1).evaluate("plot => plot.data[0].name").startswith("Change in")
    board.press("Unpin")
    expect(changes).to_have_count(0)


@pytest.mark.thorough
def test_the_surface_keeps_its_camera_from_the_first_drag(board, model):
    if model not in ("seasonal", "moose"):
        pytest.skip("The frame keeps the camera, and a surface is slow to draw without a GPU.")
    board.open(MODEL_PAGES[model].view("value"))
    start = board.plot().evaluate(CAMERA)
    board.plot().hover()
    board.page.mouse.down()
    box = board.plot().bounding_box()
    board.page.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + 0.5 * box["height"], steps=4)
    board.page.mouse.up()
    board.page.wait_for_timeout(1500)
    turned = board.plot().evaluate(CAMERA)
    assert turned != pytest.approx(start, abs=0.1)
    board.slide("price", 0.8)
    assert board.plot().evaluate(CAMERA) == pytest.approx(turned, abs=0.01)


@pytest.mark.usually("salmon")
def test_bad_input_is_explained_and_the_rest_stays(board, model):
    notice, link = board.opening
    for words in ["price must be", "theta", "<i>x</i>", "'seed' is given twice"]:
        assert words in notice
    assert link["discount"] == "0.04"
    shown = (board.answer, board.link, board.plot().evaluate("plot => plot.layout.meta.turn"))
    board.type("discount", "<b>lots</b>")
    problem = board.control("discount").get_by_role("alert")
    expect(problem).to_contain_text("Discount rate must be a number from ")
    expect(problem).to_contain_text("<b>lots</b>")
    assert shown == (
        board.answer,
        board.link,
        board.plot().evaluate("plot => plot.layout.meta.turn"),
    )
    board.type("discount", "9")
    expect(problem).to_be_empty()
    assert board.answer != shown[0]


@pytest.mark.usually("salmon")
def test_a_copied_link_gives_the_same_numbers(board, visit, model):
    board.press("Pin as baseline")
    board.type("discount", "4.37")
    board.page.get_by_role("button", name="Copy link").click()
    expect(board.page.get_by_role("button", name="Copied")).to_be_visible()
    other = visit(board.page.evaluate("navigator.clipboard.readText()"), color_scheme="dark")
    assert other.box("discount").input_value() == "4.37"
    for part in ("#answer", "#remarks"):
        assert other.page.locator(part).inner_text() == board.page.locator(part).inner_text()
    assert other.plot().evaluate("plot => plot._fullLayout.paper_bgcolor") == "#242424"


@pytest.mark.thorough  # the lessons' tests run axe on each page
def test_the_page_is_accessible_in_both_themes_and_fits_a_phone(board, model):
    assert barriers_in_both_themes(board.page) == []


@pytest.mark.thorough
def test_every_tab_is_accessible_and_fits_a_phone(board, model):
    drawn = board.page.locator("#view :is(.main-svg, mjx-container):visible")
    for view in MODEL_PAGES[model].views[1:]:
        board.open(view)
        expect(drawn).not_to_have_count(0)
        assert barriers_in_both_themes(board.page) == [], view.name


@pytest.mark.usually("seasonal")
def test_downloads_open_and_match_the_screen(board, model):
    board.type("discount", "4.37")
    record = json.loads(board.download("JSON"))
    assert record.pop("link") == board.page.url
    assert record == solved(model, board)
    assert cards_of(model, record) == board.cards

    rows = csv.reader(io.StringIO(board.download("Results and settings (CSV)").decode("utf-8-sig")))
    book = openpyxl.load_workbook(io.BytesIO(board.download("XLSX")))
    for table in (rows, book["Results"].values):
        cells = {row[1]: row[3] for row in table if row[0] == "result"}
        figures = {
            name: cell if name == "regime" else None if cell in ("", None) else float(cell)
            for name, cell in cells.items()
        }
        assert figures == pytest.approx(record["summary"])

    headings, *rows = csv.reader(io.StringIO(board.download("Policy").decode("utf-8-sig")))
    assert headings == [cell.value for cell in book["Policy"][1]]
    assert len(rows) == book["Policy"].max_row - 1 > 0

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

    briefing = html.unescape(board.briefing("Web page").decode())
    for words in (board.answer, board.page.url, f'<img alt="{title}"', *board.cards.values()):
        assert words in briefing
