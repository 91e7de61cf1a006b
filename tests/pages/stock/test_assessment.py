"""Your stock with its assessment: the questions, the views, and what has no figures."""

import base64
import csv
import json
import re
from dataclasses import replace
from urllib.parse import parse_qsl, urlencode

import numpy as np
import plotly.graph_objects as go
import pytest
from plotly.io.json import to_json_plotly

from cache.pool import Pending
from cache.shared import shared_pool
from cache.sources import OnlyCached, Visit
from core.assessment import sampler, solver, summary
from core.assessment.readings import CompareReadings, compared, counted
from core.stocks.example import simulated_example
from core.stocks.saved import to_json
from core.stocks.stock import stock_of
from pages import site
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.ranges import range_chart, ranges
from pages.frame.export.downloads import table_downloads
from pages.stock import assessed
from pages.stock.page import STOCK_PAGES
from tests.pages.stock.test_your_stock import KEPT, ask, next_link
from tests.support.replies import figures, numbers, text_of, trace, words

PAGE, SERIES = STOCK_PAGES["stock-series"], simulated_example()
STOCK = stock_of(SERIES)
EXAMPLE = to_json(STOCK)
BARE = SERIES.model_copy(update={"columns": SERIES.columns[:1]})
CATCHES = to_json(stock_of(BARE, effective_draws=1000, resilience="high"))
QUICK = "effective_draws=1000&resilience=high"


def unit(reply, name):
    return [props for key, props in reply["units"] if key == name][-1]


def offers(reply):
    """The edits of each button under the answer."""
    parts = [vars(each) for each in unit(reply, "offer")["children"]]
    return {x["children"]: json.loads(x["data-edits"]) for x in parts if "data-edits" in x}


def take(saved, reply, label):
    return ask(saved, reply["query"], edits=offers(reply)[label])


def answer(reply):
    return text_of(reply["answer"][0][1]["children"])


def content(reply):
    return base64.b64decode(reply["file"]["content"]).decode("utf-8-sig")


def test_the_three_questions_come_first_and_the_ranges_are_folded_away():
    kinds = [*STOCK.shown_fields().values()]
    assert [kind.name for kind in kinds[:3]] == ["resilience", "start_level", "depletion_level"]
    assert {kind.show(kind.default) for kind in kinds[:3]} == {"I don't know"}
    assert not any(kind.prominent for kind in kinds if kind.name.endswith("_range"))


def test_the_pictures_hold_the_assessment_s_own_numbers():
    reply = take(EXAMPLE, ask(EXAMPLE), "Show the assessment")
    found = summary.summarise(*STOCK.to_assess, shared_pool().results)
    assert re.match(r"There is an? .*% chance that the stock is below its MSY level", answer(reply))
    stock, fishing, kobe = figures(reply)
    for figure, name, key in ((stock, "Stock", "b_over_bmsy"), (fishing, "Fishing", "f_over_fmsy")):
        ends = [trace(figure, name + edge)[1][-1] for edge in (", low", "", ", high")]
        assert ends == pytest.approx([found[key + end] for end in ("_low", "", "_high")], rel=1e-5)
    healthy = kobe["layout"]["annotations"][0]
    assert (healthy["x"], healthy["y"]) == (1, 0)
    assert healthy["text"] == f"Healthy<br><b>{found['chance_green']:.0%}</b>"
    across, up = trace(kobe, "Possible today")
    assert np.mean((across > 1) & (up < 1)) == pytest.approx(found["chance_green"], abs=0.04)

    stocks, yields = figures(ask(EXAMPLE, "view=forms"))
    outcomes = counted(compared(*STOCK.to_assess, shared_pool().results))
    for figure, key in ((stocks, "b_over_bmsy"), (yields, "msy")):
        assert numbers(figure["data"][0]["x"]) == pytest.approx([x[key] for x in outcomes])
    rows = [text.replace("<br>", " ") for text in yields["layout"]["yaxis"]["ticktext"]]
    assert rows == [each.label for each in outcomes]

    fits = figures(ask(EXAMPLE, "view=fit"))[0]
    for column in (each for each in SERIES.columns if each.role == "index"):
        seen, fitted = (trace(fits, f"{column.name}: {part}")[1] for part in ("Observed", "Fitted"))
        values = np.array([cell for cell in column.cells if cell])
        assert seen == pytest.approx(values / values.mean())
        assert abs(np.log(seen / fitted).mean()) < 0.02


def test_saved_figures_have_their_ranges_and_saved_charts_only_the_settings_in_use():
    reply = ask(EXAMPLE, "view=status", download="summary")
    saved = {row[1]: row[3] for row in csv.reader(content(reply).splitlines())}
    found = summary.summarise(*STOCK.to_assess, shared_pool().results)
    for name in ("msy_low", "msy_high", "b_over_bmsy_low"):
        assert float(saved[name]) == pytest.approx(found[name])
    small_print = figures(reply)[0]["layout"]["meta"]["smallPrint"]
    assert "bounce back?: I don't know" in small_print and "Starting stock" not in small_print


@pytest.mark.parametrize(
    ("saved", "query"), [(EXAMPLE, ""), (CATCHES, f"{QUICK}&depletion_level=some")]
)
def test_every_view_is_valid_and_in_plain_words(saved, query):
    for view in PAGE.views:
        reply = ask(saved, f"{query}&view={view.name}")
        shown = words(reply).replace(".", " ").split()
        assert not {"nan", "inf", "None", "posterior"} & {*shown}
        assert not re.search(r"--|_range|_level|then fit", words(reply))
        for figure in figures(reply):
            figure["layout"].pop("template")  # it takes longest, and has a test of its own
            go.Figure(json.loads(to_json_plotly(figure)))


def test_catches_alone_get_a_question_and_then_an_answer_that_owns_to_the_belief():
    for view in ("status", "data"):
        reply = ask(CATCHES, f"{QUICK}&view={view}")
        assert answer(reply).endswith("unfished stock do you think was left in 2024?")
        assert "Warning" not in words(reply) and next_link(reply, "compare") is None
    reply = take(CATCHES, reply, "Some (20 to 60%)")
    assert answer(reply).startswith("With catches alone")
    assert "You believed that 20 to 60%" in answer(reply)
    assert reply["stock"]["changes"]["settings"]["depletion_level"] == "some"
    assert len(figures(reply)) == 3 and next_link(reply, "compare")["msy"]


def test_slow_checks_hold_up_neither_the_answer_nor_the_picture_nor_the_way_on(monkeypatch):
    def hold_back(get):
        def held(self, job):
            if isinstance(job, CompareReadings):
                raise Pending
            return get(self, job)

        return held

    whole = ask(EXAMPLE, "view=status")
    for kind in (OnlyCached, Visit):
        monkeypatch.setattr(kind, "get", hold_back(kind.get))
    request = {"model": "stock-series", "tab": "slow", "turn": 1, "stock": EXAMPLE}
    early, slow = (
        site.reply(request | {"query": f"view={view}"}, shared_pool())
        for view in ("status", "forms")
    )
    assert (early["status"], early["is_checking"], len(figures(early))) == ("working", True, 3)
    assert next_link(early, "compare") == {"model": "biomass", "stock_id": STOCK.id}
    assert (slow["status"], slow["view"], "is_checking" in slow) == ("working", [], False)
    assert answer(early) == answer(slow) and answer(whole).startswith(answer(early))
    assert "is_checking" not in whole


@pytest.fixture
def worth(monkeypatch):
    """Makes a run of the usual length worth so many draws. Its query has a seed of its own."""

    def worth(effective):
        def sample(target, wanted, *rest):
            found = sampler.sample(target, 1000, *rest)
            return found._replace(effective=effective) if wanted == 2000 else found

        monkeypatch.setattr(solver, "sample", sample)
        return f"seed={900_000 + effective}&resilience=high&depletion_level=some"

    return worth


def test_a_rough_run_says_so_and_offers_a_longer_one(worth):
    reply = ask(CATCHES, f"{worth(500)}&view=status")
    assert "The ends of these ranges are approximate" in words(reply)
    assert offers(reply) == {"Run it for longer": [["effective_draws", "8000"]]}


@pytest.mark.parametrize("is_refused", [False, True])
def test_an_assessment_that_fails_shows_no_figure_anywhere(worth, is_refused):
    query = "K_range=10,30" if is_refused else worth(100)
    for view in ("status", "fit", "ranges", "forms"):
        reply = ask(EXAMPLE, f"{query}&view={view}")
        assert not figures(reply) and "MSY" not in words(reply)
        assert next_link(reply, "model") is None
    assert ("would work" in words(reply), bool(offers(reply))) == (is_refused, not is_refused)
    assert not re.search(r"\w_\w", words(reply))  # the page has no name of a link's
    query += "&view=status"
    record = json.loads(content(ask(EXAMPLE, query, download="record")))
    assert {*record["summary"].values()} == {None}
    assert "\nresult," not in content(ask(EXAMPLE, query, download="summary"))
    made = [
        kind
        for kind in table_downloads(PAGE.family)
        if "file" in ask(EXAMPLE, query, download=kind)
    ]
    assert made == ["table.data", "table.checks"]
    charts = ask(EXAMPLE, query, download="html")["figures"]
    assert [each["layout"]["yaxis"]["title"]["text"][:5] for each in charts] == ["Catch", "Index"]


def test_an_old_stock_shows_its_fit_and_is_assessed_in_one_click():
    old = json.loads((KEPT / "series-1.json").read_bytes())
    query = "&".join(f"{name}={text}" for name, text in old["settings"].items())
    fitted = ask(old, f"{query}&view=ranges")
    assert "95% by bootstrap" in words(fitted)
    assert unit(fitted, {"tab": "forms"})["children"] == "Four forms"
    assert "table.checks" in fitted["stock"]["absent_files"]
    saved = fitted["stock"]["changes"]
    new = take(saved, fitted, "Assess it instead")
    assert "chance that the stock is below" in answer(new)
    assert unit(new, {"tab": "forms"})["children"] == "Other readings"
    assert new["stock"]["absent_files"] == ["table.profile"]
    assert new["stock"]["changes"]["settings"]["method"] == "assessment"
    assert next_link(new, "compare")["rules"] == old["comparison"]["rules"]

    ricker = ask(EXAMPLE, "growth=ricker")
    link = dict(parse_qsl(take(EXAMPLE, ricker, "Assess it instead")["query"]))
    assert (link["growth"], link["method"]) == ("schaefer", "assessment")


def test_an_index_s_name_stays_text_in_every_chart():
    name, found = "<b>$x$", summary.series(*STOCK.to_assess, shared_pool().results)
    charts = assessed.index_charts(replace(found, indices=(replace(found.indices[0], name=name),)))
    rows = range_chart([name], [ranges("Range", {0: (1, 2, 3)}, theme.BLUE)], Measure("x", ""), 1)
    for figure in (*(chart.figure for chart in charts), rows):
        assert "&#60;b&#62;&#36;x&#36;" in str(figure.layout) and "<b>" not in str(figure.layout)
    assert [each[0] for each in charts[1].figure.series()] == [f"{name}: Residual"]


def test_the_advice_s_settings_outlive_an_edit_and_are_not_shown():
    stock = STOCK.with_settings({"rule": "40-10,rise:0.2", "override": "A survey saw more"})
    reply = ask(
        to_json(stock), f"{urlencode(stock.to_text())}&view=model", edits=[["base_price", "3"]]
    )
    kept = reply["stock"]["changes"]["settings"]
    assert kept == stock.replace(base_price=3).to_text()
    assert "A survey saw more" not in words(reply) and "Interim catch" not in words(reply)
