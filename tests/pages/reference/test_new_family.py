"""The pages that list every model must not fail for a new one, however little it has."""

from dataclasses import replace

import pytest

from pages.catalog import MODEL_PAGES
from pages.charts import theme
from pages.charts.bars import bar_chart, bars
from pages.charts.figure import Measure
from pages.frame.page import Chart, Prose, View
from pages.reference import home
from pages.reference.evidence import evidence_layout
from tests.support.replies import text_of

BARS = Chart("Bars", bar_chart([bars("Catch", ["Old"], [1], theme.BLUE)], "Age", Measure("C", "t")))


def page_with(panel):
    return replace(MODEL_PAGES["salmon"], views=(View("only", "Only", lambda scene: [panel]),))


@pytest.mark.parametrize("panel", [BARS, Prose("No chart.")], ids=["bars", "prose"])
def test_home_needs_no_map_or_line(panel, source, monkeypatch):
    monkeypatch.setattr(home, "MODEL_PAGES", {"new": page_with(panel)})
    monkeypatch.setattr(home, "_pictures", {})
    home.fill_home(None, source, reply := {"view": []})
    assert [place for place, _ in reply["view"]] == ["picture-new"]


def test_the_evidence_needs_no_model_tab(monkeypatch):
    monkeypatch.setitem(MODEL_PAGES, "salmon", page_with(BARS))
    assert MODEL_PAGES["salmon"].family.title in text_of(evidence_layout())
