"""The frame, given a family that it has never seen: the manual's pond."""

import base64
import csv
import importlib
import io
import math
from dataclasses import replace

import openpyxl
import pytest

from core.errors import InputError
from core.models.catalog import FAMILIES
from core.tables import tidy
from pages.catalog import PAGES
from pages.charts.figure import Measure, flat_figure
from pages.frame.layout import model_layout
from pages.frame.page import Chart, Table, View
from pages.frame.panels import panel_updates
from tests.support import pond
from tests.support.replies import figures, text_of, trace, words


@pytest.fixture(scope="module")
def pond_page(tmp_path_factory):
    pond.write_files(folder := tmp_path_factory.mktemp("pond"))
    with pytest.MonkeyPatch.context() as patch:
        for name in ("core", "pages"):
            models = importlib.import_module(f"{name}.models")
            patch.setattr(models, "__path__", [*models.__path__, str(folder / name / "models")])
        return importlib.import_module("pages.models.pond.page").POND_PAGE


@pytest.fixture
def page(pond_page, monkeypatch):
    monkeypatch.setitem(FAMILIES, "pond", pond_page.family)
    monkeypatch.setitem(PAGES, "pond", pond_page)
    return pond_page


def test_a_new_family_needs_no_edit_to_the_frame(ask, page):
    layout = text_of(model_layout(page, {}))
    assert "Price:  It scales the value" in layout
    reply = ask("discount=0.1&pinned.discount=0.05", "pond")
    assert "Leave 400 t" in words(reply)
    assert "−50 t from baseline" in words(reply)
    reply = ask("view=sensitivity&view.figure=escapement", "pond")
    rates, escapement = trace(figures(reply)[0], "Escapement")
    assert escapement == pytest.approx(500 * (1 - rates / 50))


def test_a_view_that_fails_leaves_the_answer(ask, page):
    PAGES["pond"] = replace(page, views=(View("broken", "Broken", lambda scene: 1 / 0),))
    reply = ask("", "pond")
    assert reply["status"] == "failed"
    assert "Leave 450 t" in words(reply)


def test_text_stays_text_in_spreadsheets(ask, page):
    table = Table("T", ["a", "b"], [["=1+1", "@SUM(1)"]])
    PAGES["pond"] = replace(page, views=(View("table", "Table", lambda scene: [table]),))
    view, book = (
        base64.b64decode(ask("", "pond", download=kind)["file"]["content"])
        for kind in ("view", "workbook")
    )
    assert {"'=1+1", "'@SUM(1)"} <= set(list(csv.reader(io.StringIO(view.decode())))[1])
    cell = openpyxl.load_workbook(io.BytesIO(book)).worksheets[1]["A3"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.fixture
def with_tables(ask, monkeypatch):
    """Asks for a download from a family with two tables, of which one cannot be made."""

    def policy(params, source):
        unit = "kt" if params.discount > 0.15 else "t"
        return tidy(name=(["=1+1", "b"], ""), catch=([params.discount, math.nan], unit))

    def fitted_series(params, source):
        raise InputError({"data": "There are too few years."})

    page = PAGES["escapement"]
    family = replace(page.family, tables={"policy": policy, "fitted_series": fitted_series})
    monkeypatch.setitem(PAGES, "escapement", replace(page, family=family))
    return lambda kind, query="discount=0.1": ask(query, "escapement", download=kind)


def rows_in(reply):
    return base64.b64decode(reply["file"]["content"]).decode("utf-8-sig").splitlines()


def test_a_table_is_a_download_with_the_baseline_below(with_tables):
    assert rows_in(with_tables("table.policy")) == ["name,catch (t)", "'=1+1,0.1", "b,"]
    assert rows_in(with_tables("table.policy", "discount=0.1&pinned.discount=0.02")) == [
        "scenario,name,catch (t)",
        *("current,'=1+1,0.1", "current,b,", "baseline,'=1+1,0.02", "baseline,b,"),
    ]


def test_a_baseline_in_other_units_has_its_own_column(with_tables):
    rows = rows_in(with_tables("table.policy", "discount=0.1&pinned.discount=0.2"))
    assert rows[0] == "scenario,name,catch (t),catch (kt)"
    assert rows[1::2] == ["current,'=1+1,0.1,", "baseline,'=1+1,,0.2"]


def test_the_workbook_has_each_table_that_can_be_made(with_tables):
    content = base64.b64decode(with_tables("workbook")["file"]["content"])
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert list(book["Policy"].values) == [("name", "catch (t)"), ("=1+1", 0.1), ("b", None)]
    assert book["Policy"]["A2"].data_type == "s"
    assert "Fitted series" not in book


def test_a_table_that_cannot_be_made_says_why(with_tables):
    reply = with_tables("table.fitted_series")
    assert (reply["status"], reply.get("file")) == ("ready", None)
    assert reply["problems"] == {"download": "There are too few years."}


@pytest.mark.parametrize("kind", ["table.none", "table.", "policy", ""])
def test_an_unknown_download_is_refused(with_tables, kind):
    assert with_tables(kind) == {"status": "refused"}


@pytest.mark.parametrize("kind", ["summary", "record"])
def test_after_stop_a_file_of_results_leaves_the_view_stopped(ask, page, kind):
    drawn = []
    PAGES["pond"] = replace(page, views=(View("slow", "Slow", lambda _: drawn.append(1) or []),))
    reply = ask("", "pond", download=kind, stopped=True)
    assert (reply["status"], drawn) == ("stopped", [])
    assert "escapement" in "".join(rows_in(reply))
    assert (ask("", "pond", download="view", stopped=True)["status"], drawn) == ("ready", [1])


def test_a_zoom_is_kept_only_within_a_view_and_a_kind_of_range():
    def identity(view, limits):
        figure = flat_figure([], Measure("Time", "years"), Measure("Effort", "", limits=limits))
        updates = panel_updates([Chart("Effort", figure)], "light", "", view=view)
        return figures({"view": updates})[0]["layout"]["uirevision"]

    assert identity("policy", (0, 1)) == identity("policy", (0, 2))
    assert identity("pulses", (0, 1)) != identity("policy", (0, 1)) != identity("policy", None)


def test_a_drag_is_coarse_unless_the_sharp_result_is_there(ask):
    query = "price=1.23"
    rough = ask(query, wants="preview")
    assert rough["status"] == "preview"
    assert "Preview. Converged on a 100 × 100 grid" in words(rough)
    assert "grid=200" in rough["query"]
    assert "200 × 200" in words(ask(query))
    assert ask(query, wants="preview")["status"] == "ready"


def test_a_refused_edit_leaves_the_others(ask):
    reply = ask(edits=[("price", "NaN"), ("discount", "4")])
    assert list(reply["problems"]) == ["price"]
    assert "discount=0.04&price=1&" in reply["query"]


@pytest.mark.parametrize("fields", [{"model": "cod"}, {"turn": "x"}, {"query": "x" * 9000}])
def test_a_malformed_request_is_refused(ask, fields):
    assert ask(**fields) == {"status": "refused"}
