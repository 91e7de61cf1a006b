"""A view's tables download as numbers, and its maps at a size that can be mailed."""

import base64
import csv
import io
import re
from dataclasses import replace

import openpyxl
import pytest

import harvestlab
from core.report import Figures, billions, share
from pages.catalog import PAGES
from pages.frame.export.numbers import long_rows, table_rows
from pages.frame.page import Table, View
from pages.views.tables import figure_table

VALUE, KEPT = billions("value", "Value", currency="NOK"), share("kept", "Kept")
# A number as a page writes it, alone or with an error, a range or a unit.
WRITTEN_NUMBER = re.compile(r"± .*|'?[−+-]?[\d.]+(\u202f.*| ±.*| to \d.*| \(was.*| %| kt)|−[\d.]+")


def content(reply):
    return base64.b64decode(reply["file"]["content"])


def test_each_number_of_a_cell_has_a_column():
    now = Figures({"value": 1.8123e9, "kept": None}, {"value": 1e7}, True)
    before = Figures({"value": 9e8, "kept": 0.5}, {}, True)
    table = figure_table("T", "Rule", [VALUE, KEPT], {"Mine": now}, {"Mine": before})
    assert table.rows[0][1].replace("\u202f", " ") == "1 810 000 ± 10 000 (was 900 000)"
    assert dict(zip(*table_rows(table), strict=True)) == {
        "Rule": "Mine",
        "Value (billion NOK)": 1_812_300,
        "Value (billion NOK), error": 10_000,
        "Value (billion NOK), baseline": 900_000,
        "Kept (%)": None,
        "Kept (%), baseline": 50,
    }
    headings, first, *_ = long_rows([table])
    row = dict(zip(headings, first, strict=True))
    assert (row["y axis"], row["y"], row["error"]) == ("Value (billion NOK)", 1_812_300, 10_000)


def test_a_row_with_a_unit_of_its_own_says_it():
    rows = [["Kept", *KEPT.cells(0.25, 0.01), KEPT.span(0.2, 0.3)]]
    assert [*table_rows(Table("T", ["Figure", "Value", "Error", "Range"], rows))] == [
        ["Figure", "Value", "Error", "Range, low", "Range, high"],
        ["Kept (%)", 25, 1, 20, 30],
    ]


def view_rows(ask, query, model="seasonal"):
    file = content(ask(query, model, download="view"))
    return [*csv.DictReader(io.StringIO(file.decode("utf-8-sig")))]


@pytest.mark.parametrize(
    ("model", "query"),
    [
        ("salmon", "view=simple&pinned.discount=0.1"),
        ("escapement", "view=model"),
        ("compare-biomass", "grid=200&runs=20&rules=constant-fraction,rate:0.1"),
        ("compare-biomass", "grid=200&runs=20&rules=constant-fraction,rate:0.1&view=reference"),
    ],
)
def test_no_figure_of_a_table_is_text(ask, model, query):
    # A setting's default may be a list or a word.
    cells = [row["y"] for row in view_rows(ask, query, model) if row["y axis"] != "Default"]
    assert sum(bool(re.fullmatch(r"[\d.]{6,}", cell)) for cell in cells) > 3
    assert [cell for cell in cells if WRITTEN_NUMBER.fullmatch(cell)] == []


def test_a_downloaded_figure_is_the_solvers_own(ask):
    first, value, *_ = view_rows(ask, "view=simple", "salmon")
    assert float(first["y"]) == 100
    assert float(value["y"]) == pytest.approx(harvestlab.solve("salmon").summary["value"])


def test_a_workbook_holds_a_tables_numbers_as_numbers(ask, monkeypatch):
    page, rows = PAGES["salmon"], {"Mine": Figures({"value": 1500.5}, {"value": 20.0}, True)}
    view = View("table", "Table", lambda scene: [figure_table("T", "Rule", [VALUE], rows)])
    bare = replace(page, family=replace(page.family, tables={}), views=(view,))
    monkeypatch.setitem(PAGES, "salmon", bare)
    book = openpyxl.load_workbook(io.BytesIO(content(ask("", "salmon", download="workbook"))))
    assert [*book.worksheets[1].values][1:] == [
        ("Rule", "Value (billion NOK)", "Value (billion NOK), error"),
        ("Mine", 1.5005, 0.02),
    ]


def test_a_pinned_map_is_thinned_and_says_so(ask):
    assert len(content(ask("pinned.discount=0.07", download="view"))) < 1e6
    *rows, note = view_rows(ask, "pinned.discount=0.07")
    assert "XLSX" in note["chart"]
    points = {(float(row["x"]), float(row["y"])) for row in rows if row["z"]}
    assert len(points) == 2500 and {(0, 0), (4000, 4000)} <= points
