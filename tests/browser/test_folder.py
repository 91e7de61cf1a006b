"""A whole folder, dropped as the browser itself delivers one."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.test_your_stock import OWN_PROFILE, arrive
from tests.core.reading.test_lowestoft import SAM, TABLES

pytestmark = pytest.mark.xdist_group("stock")


def drop(page, folder):
    session = page.context.new_cdp_session(page)
    data = {"items": [], "files": [str(folder)], "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": step, "x": 200, "y": 300, "data": data})


@pytest.mark.thorough
def test_a_dropped_folder_is_read_and_asked_about(visit, tmp_path):
    (folder := tmp_path / "sole").mkdir()
    (folder / "fit.RData").write_bytes(bytes(21 * 2**20))
    board = visit("your-stock", **OWN_PROFILE)
    notice = board.page.locator("#stock-notice")
    drop(board.page, folder)
    expect(notice).to_contain_text("sole has 0 files that may be data")
    for name, text in SAM.items():
        (folder / name.replace("sw.", "x.")).write_text(text)
    drop(board.page, folder)
    expect(notice).to_contain_text("x.dat is a table by age. What does it hold?")
    arrive(board, notice.get_by_role("button", name="Stock weight").click)
    kept = json.loads(board.page.evaluate("localStorage['harvestlab-stock']"))
    assert kept["data"]["tables"].keys() == TABLES.keys()
