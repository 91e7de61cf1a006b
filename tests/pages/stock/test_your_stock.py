"""The Your stock page's server: its routes, its replies and the saved file."""

import base64
import io
import json
from pathlib import Path
from urllib.parse import parse_qsl, urlencode, urlsplit

import flask
import plotly.graph_objects as go
import pytest
from plotly.io.json import to_json_plotly

import harvestlab
from cache.shared import shared_pool
from core.compare.family import COMPARISONS
from core.reading.read import Answers, Upload, read
from core.stocks.corrections import Correction, corrected
from core.stocks.example import TEMPLATES, simulated_example
from core.stocks.saved import VERSION, to_json
from core.stocks.stock import stock_of
from pages import site
from pages.stock.page import STOCK_PAGES
from pages.stock.routes import routes
from tests.support.replies import figures, words

KEPT = Path(__file__).with_name("saved")
EXAMPLE, ESTIMATES = to_json(stock_of(simulated_example())), to_json(stock_of(None))


@pytest.fixture(scope="module")
def bring():
    server = flask.Flask(__name__)
    server.register_blueprint(routes)

    def bring(**files):
        form = {"files": [(io.BytesIO(data), name) for name, data in files.items()]}
        return server.test_client().post("/your-stock/read", data=form).json

    return bring


def ask(saved, query="", **fields):
    kind = saved["data"]["kind"] if isinstance(saved, dict) and saved.get("data") else None
    model = f"stock-{kind or ('estimates' if isinstance(saved, dict) else 'series')}"
    request = {"model": model, "tab": "stock", "turn": 1, "query": query, "stock": saved}
    while (reply := site.reply(request | fields, shared_pool()))["status"] == "working":
        pass
    assert reply["status"] == "ready"
    return reply


def next_link(reply, which):
    href = next((props["href"] for name, props in reply["units"] if name == f"next-{which}"), None)
    return href and dict(parse_qsl(urlsplit(href).query, keep_blank_values=True))


def flat(count=20):
    rows = [f"{2000 + n},{100 + n % 3},{1 + 0.02 * (-1) ** n}" for n in range(count)]
    return "\n".join(["year,catch,cpue", *rows]).encode()


@pytest.mark.parametrize("version", range(1, VERSION + 1))
@pytest.mark.parametrize("kind", ["series", "at_age", "estimates"])
def test_a_file_of_every_version_opens_whole(bring, version, kind):
    content = (KEPT / f"{kind}-{version}.json").read_bytes()
    saved = bring(**{"stock.json": content})["saved"]
    old = json.loads(content)
    overrides = old["comparison" if version == 1 else "overrides"]
    old_scale = {"timing": "before-catch"} if version == 1 and kind != "at_age" else {}
    assert saved["settings"].items() >= old["settings"].items()
    assert saved["overrides"] == overrides | old_scale
    if version == 1 and saved["data"]:
        saved["data"]["notes"] = [note["text"] for note in saved["data"]["notes"]]
    assert saved["data"] == old["data"]

    # The browser's store holds the same, and is brought up to date by the first reply.
    reply = ask(old, urlencode(old["settings"]) + "&view=fit" * (kind == "series"))
    compared = next_link(reply, "compare")
    assert (compared["rules"], compared["currency"]) == (overrides["rules"], "EUR")
    if kind == "series":
        method = (old | reply["stock"]["changes"])["settings"]["method"]
        assert method == ("fit" if version == 1 else "assessment")
    assert compared["stock_id"] == (old | reply["stock"]["changes"])["id"] == saved["id"]
    assert (compared["origin"] == "simulated") == (kind == "series")


DAMAGE = [
    (lambda text: text[:-40], "not whole JSON"),
    (lambda text: "[" * 100_000, "not whole JSON"),
    (lambda text: text.replace('"version": 2', '"version": 7'), "has format version '7'"),
    (
        lambda text: text.replace('"harvestlab-stock"', '"other"'),
        "not a stock that Harvest Lab saved",
    ),
    (lambda text: text.replace('"catch"', '"cash"'), "damaged at 'data.series.columns.0.role'"),
    (lambda text: text.replace("[1990, ", "["), "ragged"),
    (lambda text: text.replace('"schaefer"', '"x"'), "growth must be"),
    (lambda text: text.replace('"overrides": {}', '"overrides": {"rules": "x"}'), "kind of rule"),
    (lambda text: text.replace(', "overrides": {}', ""), "damaged at 'overrides'"),
]


@pytest.mark.parametrize(("damage", "reason"), DAMAGE, ids=[reason for _, reason in DAMAGE])
def test_a_damaged_or_newer_file_is_refused_by_name(bring, damage, reason):
    reply = bring(**{"my cod.json": damage(json.dumps(EXAMPLE)).encode()})
    assert list(reply) == ["problem"]
    assert reply["problem"].startswith("'my cod.json' ")
    assert reason in reply["problem"]


def test_a_damaged_store_is_named_and_not_written_over():
    own = ask("{ruin")["stock"]
    assert "The stock in this browser" in own["problem"]
    assert "changes" not in own


def test_an_upload_past_the_limit_is_refused(bring):
    assert "20 MB" in bring(**{"big.csv": b"1," * 11_000_000})["problem"]


@pytest.mark.parametrize("growth", ["schaefer", "fox", "ricker"])
def test_every_view_is_valid_for_sound_and_hopeless_data(bring, growth):
    weak, gappy = (
        bring(**{"a.csv": data})["saved"] for data in (flat(), flat().replace(b"2004", b"2003"))
    )
    for saved in (EXAMPLE, weak, gappy, None):
        for view in STOCK_PAGES["stock-series"].views:
            reply = ask(saved, f"method=fit&growth={growth}&refits=50&view={view.name}")
            assert not {"nan", "inf", "None"} & set(words(reply).replace(".", " ").split())
            assert "--" not in words(reply)  # no flag of the command line
            for figure in figures(reply):
                go.Figure(json.loads(to_json_plotly(figure)))


def test_a_fit_that_the_data_cannot_support_has_no_cards_and_says_so_in_the_model(bring):
    reply = ask(bring(**{"flat.csv": flat()})["saved"], "view=fit&method=fit&refits=50")
    assert words(reply).startswith("The data cannot support an estimate")
    assert "Maximum sustainable yield (MSY)" not in words(reply)
    assert (
        "Do not quote"
        in harvestlab.solve("biomass", **_scenario(next_link(reply, "model"), grid=200)).warnings[
            -1
        ]
    )


def _scenario(link, **changes):
    return {
        name: text for name, text in link.items() if name not in ("model", "stock_id")
    } | changes


def test_a_fit_takes_its_msy_units_and_price_to_the_comparison(bring):
    saved = bring(**{"a.csv": TEMPLATES["catch-and-index.csv"]})["saved"]
    reply = ask(saved, "view=fit&method=fit&base_price=2.5&currency=kr", download="record")
    params = COMPARISONS["biomass"].scenario(_scenario(next_link(reply, "compare")))
    fit = json.loads(base64.b64decode(reply["file"]["content"]))["summary"]
    assert params.reference().msy == pytest.approx(fit["msy"], rel=1e-4)
    assert params.reference().bmsy == pytest.approx(fit["bmsy"], rel=1e-4)
    assert (params.base_price, params.last_catch) == (2.5, simulated_example().columns[0].cells[-1])
    assert set(params.unit_names().values()) >= {"t", "thousand kr", "kr/kg"}
    assert params.is_uncertain


@pytest.mark.parametrize("given", ["r=0.4&capacity=1000", "r=0.4&msy=100", "capacity=1000&msy=100"])
def test_any_two_estimates_give_the_third(given):
    link = next_link(ask(ESTIMATES, f"{given}&stock=500&blim=200"), "compare")
    found = [float(link[name]) for name in ("capacity", "msy", "stock", "blim")]
    assert found == pytest.approx([1000, 100, 500, 200])


@pytest.mark.parametrize(
    ("query", "problem"),
    [
        ("r=0.4&capacity=1000&msy=150&stock=1", "do not agree"),
        ("r=0.4&capacity=1000", "Type today's biomass"),
        ("r=0.4&capacity=1000&stock=500000", "same unit"),
        ("r=0.4&capacity=1000&stock=500&blim=220000", "Blim must be below"),
    ],
)
def test_estimates_that_cannot_be_right_lead_nowhere(query, problem):
    reply = ask(ESTIMATES, query)
    assert problem in words(reply)
    assert next_link(reply, "model") is None


@pytest.mark.parametrize("text", ["", "-1", "1,234", "1e400", "x" * 300])
def test_a_table_that_was_corrected_for_the_worse_is_still_shown(text):
    series = simulated_example()
    for fix in [
        Correction(what="cell", text=text),
        Correction(what="year", row=1, text="0"),
        Correction(what="unit", column=1, text=text[:100]),
        Correction(what="role", column=2, text="se:x"),
        Correction(what="add"),
        Correction(what="role", column=0, text="index"),
    ]:
        series = corrected(series, fix)
        assert ask(to_json(stock_of(series)))["stock"]["table"]["years"] == series.years


def test_the_data_tab_follows_a_correction(bring):
    rows = [f"{2000 + n},{10 + n},{n + 1},{90 - n},{500 - n}" for n in range(12)]
    text = "\n".join(["year,landings,catch,cpue,records", *rows]).encode()
    assert [label for label, _ in bring(**{"a.csv": text})["options"]] == ["catch", "landings"]
    series = read([Upload("a.csv", text)], Answers(catch=["landings", "catch"]))
    series = corrected(series, Correction(what="role", column=3, text="index"))
    shown = words(ask(to_json(stock_of(series))))
    assert "Indices: cpue, records." in shown
    assert "not used" not in shown.lower()
